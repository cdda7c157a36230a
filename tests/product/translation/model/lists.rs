//! Objects that sort messages, or take them apart.

use gomax_objects::Atom::{self, Float, Integer, Symbol};

use super::{
    At, Message, Understood,
    text::{atoms, bang, is_bang, shown, sprintf},
};

/// As an argument of `[pack]` or `[unpack]` asks.
fn typed(atom: &Atom, kind: &Atom) -> Option<Atom> {
    match (kind, kind.to_string().as_str()) {
        (Integer(_), _) | (_, "i") => Some(Integer(atom.number()? as i64)),
        (Float(_), _) | (_, "f") => Some(Float(atom.number()?)),
        _ => atom.number().is_none().then(|| atom.clone()),
    }
}

impl At<'_> {
    pub(super) fn list(self, inlet: usize, message: &[Atom]) -> Option<Understood> {
        let class = self.node.class.as_str();
        let classes = "t route sel gate pack unpack prepend append sprintf fromsymbol listfunnel";
        (classes.split(' ').any(|known| known == class) || class.starts_with("zl."))
            .then(|| if class.starts_with("zl.") { self.zl(inlet, message) } else { self.sort(inlet, message) })
    }

    fn sort(self, inlet: usize, message: &[Atom]) -> Understood {
        let arguments: Message = (0..).map_while(|place| self.argument(place)).collect();
        let (first, rest) = message.split_first()?;
        match (self.node.class.as_str(), first.to_string().as_str()) {
            ("t", _) => {
                for (outlet, kind) in arguments.iter().enumerate().rev() {
                    let output = match (kind.to_string().as_str(), message) {
                        ("b", _) => bang(),
                        ("l", _) => message.into(),
                        ("i" | "f" | "s", [atom]) => vec![typed(atom, kind)?],
                        ("i" | "f" | "s", _) => return None,
                        _ => vec![kind.clone()],
                    };
                    self.out(outlet, &output);
                }
            }
            ("route", _) if shown(&arguments) == "float" && matches!(message, [Float(_)]) => self.out(0, message),
            ("route", _) => match arguments.iter().position(|choice| choice == first) {
                Some(outlet) => self.out(outlet, &if rest.is_empty() { bang() } else { rest.into() }),
                None => self.out(arguments.len(), message),
            },
            ("sel", _) => {
                let may_match = !matches!(first, Float(_)) || shown(&self.node.arguments).ends_with("@matchfloat 1");
                match arguments.iter().position(|choice| may_match && choice == first) {
                    Some(outlet) => self.out(outlet, &bang()),
                    None => self.out(arguments.len(), message),
                }
            }
            ("gate", _) if inlet == 0 => self.keep(0, &[Float(first.number()?)]),
            ("gate", _) => {
                let open = (self.value(0, 1) as usize).min(self.node.cords.len());
                open.checked_sub(1).into_iter().for_each(|outlet| self.out(outlet, message));
            }
            ("pack", "set" | "send" | "nth") | ("prepend" | "append", "set" | "bang") => return None,
            ("pack", _) => {
                for (place, atom) in (inlet..arguments.len()).zip(message).filter(|_| !is_bang(message)) {
                    self.keep(place, &[typed(atom, &arguments[place])?]);
                }
                let unset = |kind: &Atom| typed(kind, kind).or(typed(&Integer(0), kind));
                let item = |(place, kind)| self.kept(place).map(|mut it| it.remove(0)).or(unset(kind));
                let list = arguments.iter().enumerate().map(item).collect::<Option<Message>>()?;
                (inlet == 0).then(|| self.out(0, &list));
            }
            ("unpack", _) => {
                let stored = self.kept(0).unwrap_or(vec![Integer(0); arguments.len()]);
                let list = if is_bang(message) { &stored } else { message };
                self.keep(0, list);
                for (outlet, (atom, kind)) in list.iter().zip(&arguments).enumerate().rev() {
                    self.out(outlet, &[typed(atom, kind)?]);
                }
            }
            ("prepend", _) => self.out(0, &[&arguments, message].concat()),
            ("append", _) => self.out(0, &[message, &arguments].concat()),
            ("sprintf", _) => match shown(&arguments).strip_prefix("symout ") {
                Some(format) => self.out(0, &[Symbol(sprintf(format, first)?)]),
                None => self.out(0, &atoms(&sprintf(&shown(&arguments), first)?)),
            },
            ("fromsymbol", _) => self.out(0, &atoms(&shown(message))),
            ("listfunnel", "offset") => self.keep(0, rest),
            _ => message
                .iter()
                .zip(self.value(0, 0) as i64..)
                .for_each(|(atom, it)| self.out(0, &[Integer(it), atom.clone()])),
        }
        Some(())
    }

    fn zl(self, inlet: usize, message: &[Atom]) -> Understood {
        let mode = &self.node.class[3..];
        if inlet == 1 {
            let is_count = matches!(mode, "slice" | "rot" | "nth");
            let fits = if is_count { matches!(message, [Integer(_)]) } else { !is_bang(message) };
            return fits.then(|| self.keep(usize::from(mode != "reg"), message));
        }
        let count = self.value(1, 0) as i64;
        let list = match (mode, is_bang(message)) {
            ("group", true) => self.node.kept.borrow_mut().remove(&0).unwrap_or_default(),
            ("group", false) => {
                self.node.kept.borrow_mut().entry(0).or_default().extend_from_slice(message);
                return Some(());
            }
            ("reg", true) => self.kept(0).or(self.argument(0).map(|word| vec![word])).unwrap_or_default(),
            (_, true) => return None,
            (_, false) => message.to_vec(),
        };
        let output = match mode {
            "change" if self.kept(0).as_ref() == Some(&list) => Vec::new(),
            "reg" | "change" => {
                self.keep(0, &list);
                list
            }
            "group" => list,
            "join" => [list, self.kept(1).unwrap_or_default()].concat(),
            "len" => vec![Integer(list.len() as i64)],
            "sum" => vec![Float(list.iter().filter_map(Atom::number).sum())],
            "compare" => vec![Integer((self.kept(1) == Some(list)).into())],
            "nth" => vec![list.get(usize::try_from(count - 1).ok()?)?.clone()],
            "rot" => list
                .iter()
                .cycle()
                .skip((-count).rem_euclid(list.len() as i64) as usize)
                .take(list.len())
                .cloned()
                .collect(),
            "slice" => {
                let (left, right) = list.split_at(usize::try_from(count).ok().filter(|it| *it > 0)?.min(list.len()));
                (!right.is_empty()).then(|| self.out(1, right));
                left.into()
            }
            _ => return None,
        };
        (!output.is_empty()).then(|| self.out(0, &output));
        Some(())
    }
}
