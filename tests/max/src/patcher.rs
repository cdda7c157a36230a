//! The patcher as a document: opening, saving, and the Edit menu. Each box is made from a dictionary, as in Max.

use std::{fs, sync::Mutex};

use serde_json::{Value, json};

use crate::{
    api::{
        attributes,
        dictionaries::{self, Entries},
    },
    boxes::{self, Node},
    message::{Atom, CAtom, bind, parse, symbol},
    patch, scheduler,
    thread::{Phase, in_phase},
    world::{Address, world},
};

/// Boxes by their numbers, and cords.
#[derive(Clone)]
struct Clipping(Vec<(usize, Entries)>, Vec<[usize; 4]>);

static CLIPBOARD: Mutex<Option<Clipping>> = Mutex::new(None);

/// The dictionary of a box into which this has just been typed.
fn typed(kind: &str, text: &str, node: usize) -> Entries {
    let mut entries = Entries::new();
    let atoms = parse(text).remove(0);
    let is_view = kind == "obj" && world().classes.values().any(|class| class.is_jbox && class.name == atoms[0].word());
    if is_view {
        let (arguments, attributes) = attributes::split(&atoms[1..]);
        entries.insert("maxclass".into(), atoms[0].word().into());
        for (name, values) in [("args".into(), arguments)].into_iter().chain(attributes) {
            entries.insert(name, values.iter().map(Atom::to_json).collect());
        }
    } else {
        entries.insert("maxclass".into(), if kind == "obj" { "newobj" } else { "message" }.into());
        entries.insert("text".into(), text.into());
    }
    entries.insert("patching_rect".into(), json!([20.0, 20.0 + 30.0 * node as f64, 100.0, 22.0]));
    entries
}

/// The records of a Pd file that has no subpatch.
fn read_pd(file: &str) -> Clipping {
    let (mut boxes, mut cords) = (Vec::new(), Vec::new());
    for record in file.lines().filter_map(|line| line.strip_prefix("#X ")?.strip_suffix(';')) {
        let (kind, rest) = record.split_once(' ').unwrap();
        if kind == "connect" {
            cords.push(rest.split(' ').map(|number| number.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap());
        } else {
            let text = rest.splitn(3, ' ').nth(2).unwrap().replace("\\,", ",").replace("\\$", "$");
            boxes.push((boxes.len(), typed(kind, &text, boxes.len())));
        }
    }
    Clipping(boxes, cords)
}

fn read_max(file: &str) -> Clipping {
    let file: Value = serde_json::from_str(file).unwrap();
    let all = |list: &str, key: &'static str| file["patcher"][list].as_array().unwrap().iter().map(move |it| &it[key]);
    let node = |id: &Value| id.as_str().unwrap().trim_start_matches("obj-").parse::<usize>().unwrap();
    let cord = |line: &Value| {
        let [from, to] = [&line["source"], &line["destination"]];
        [node(&from[0]), from[1].as_u64().unwrap() as usize, node(&to[0]), to[1].as_u64().unwrap() as usize]
    };
    let boxes = all("boxes", "box").map(|entries| (node(&entries["id"]), entries.as_object().unwrap().clone()));
    Clipping(boxes.collect(), all("lines", "patchline").map(cord).collect())
}

pub fn open(file: &str) {
    load(if file.starts_with('{') { read_max(file) } else { read_pd(file) });
    scheduler::serve_main_thread();
    // The scheduler has had its turn before the user can do anything.
    let now = world().now;
    while scheduler::run_clock(now, true) {
        scheduler::serve_main_thread();
    }
}

/// Makes the boxes, then the cords, and then has each `[loadbang]` among them send.
fn load(Clipping(boxes, cords): Clipping) {
    world().is_loading = true;
    for (node, entries) in &boxes {
        make(*node, entries.clone());
        scheduler::let_loading_take_time();
    }
    world().cords.extend(cords);
    for (node, _) in boxes {
        if matches!(world().nodes[node], Node::Loadbang) {
            boxes::bang_from(node);
        }
    }
    world().is_loading = false;
}

fn make(node: usize, entries: Entries) {
    {
        let mut world = world();
        let count = world.nodes.len().max(node + 1);
        world.nodes.resize(count, Node::Gone);
        let own = ["maxclass", "text", "patching_rect"].map(|key| Some((key.into(), entries.get(key)?.clone())));
        world.boxes.insert(node, own.into_iter().flatten().collect());
        world.newest_node = node;
    }
    let text = || parse(entries["text"].as_str().unwrap());
    let made = match entries["maxclass"].as_str().unwrap() {
        "message" => Node::Message(text()),
        "newobj" => {
            let atoms = text().remove(0);
            boxes::make(&atoms).unwrap_or_else(|| create(&atoms[0].word(), &atoms[1..], &entries))
        }
        view => create(view, &[], &entries),
    };
    world().nodes[node] = made;
}

fn create(name: &str, arguments: &[Atom], entries: &Entries) -> Node {
    let class = world().classes.values().find(|class| class.name == name).cloned();
    let class = class.unwrap_or_else(|| panic!("the stand-in has no box {name}"));
    let dictionary = dictionaries::make(entries.clone());
    let atoms =
        if class.is_jbox { vec![CAtom::object(dictionary)] } else { arguments.iter().map(Atom::to_c).collect() };
    bind("#D", if class.is_jbox { 0 } else { dictionary });
    // SAFETY: that is the signature of a new method with `A_GIMME`.
    let object = in_phase(Phase::Creating, || unsafe {
        call!(class.new, fn(Address, i64, *const CAtom) -> Address, symbol(name), atoms.len() as i64, atoms.as_ptr())
    });
    bind("#D", 0);
    dictionaries::take(dictionary);
    if object == 0 {
        println!("error: {name}: couldn't create");
        return Node::Gone;
    }
    let mut world = world();
    let made = world.object(object);
    require!(made.signal_inlets.is_some() == class.has_dsp, "{name} did not call dsp_setup");
    require!(made.jbox.as_ref().is_some_and(|jbox| jbox.is_ready) == class.is_jbox, "{name} did not call jbox_ready");
    Node::External(object)
}

/// What Max knows of a box, and what its object adds.
fn describe(node: usize) -> Entries {
    let mut entries = world().boxes[&node].clone();
    let Node::External(object) = world().nodes[node] else { return entries };
    let class = world().class_of(object).clone();
    for name in class.attributes.values().filter(|attribute| attribute.is_saved).map(|attribute| &attribute.name) {
        entries.insert(name.clone(), attributes::get(object, name).iter().map(Atom::to_json).collect());
    }
    let dictionary = dictionaries::make(entries);
    if let Some(&method) = class.methods.get(if class.is_jbox { "jsave" } else { "appendtodictionary" }) {
        // SAFETY: that is the signature of both.
        in_phase(Phase::Saving, || unsafe { call!(method, fn(Address, Address), object, dictionary) });
    }
    dictionaries::take(dictionary)
}

/// These boxes, with every cord that touches one.
fn clip(nodes: &[usize]) -> Clipping {
    let cords =
        world().cords.iter().filter(|cord| nodes.contains(&cord[0]) || nodes.contains(&cord[2])).copied().collect();
    Clipping(nodes.iter().map(|&node| (node, describe(node))).collect(), cords)
}

/// Saves it beside its present file, and goes by the new one from now on.
pub fn save(name: &str) {
    let nodes: Vec<_> =
        (0..).zip(&world().nodes).filter(|(_, node)| !matches!(node, Node::Gone)).map(|it| it.0).collect();
    let (Clipping(boxes, cords), id) = (clip(&nodes), |node: usize| format!("obj-{node}"));
    let boxes = boxes.into_iter().map(|(node, mut entries)| {
        entries.insert("id".into(), id(node).into());
        json!({ "box": entries })
    });
    let lines = cords.into_iter().map(|[from, outlet, to, inlet]| {
        json!({ "patchline": { "source": [id(from), outlet], "destination": [id(to), inlet] } })
    });
    let file = json!({ "patcher": { "boxes": Value::from_iter(boxes), "lines": Value::from_iter(lines) } });
    let mut world = world();
    world.patch_file.set_file_name(name);
    fs::write(&world.patch_file, format!("{file:#}\n")).unwrap();
    world.is_dirty = false;
}

pub fn copy(nodes: &[usize]) {
    *CLIPBOARD.lock().unwrap() = Some(clip(nodes));
}

pub fn cut(nodes: &[usize]) {
    copy(nodes);
    for &node in nodes {
        patch::delete(node);
    }
}

/// Takes back the last cut.
pub fn undo() {
    load(CLIPBOARD.lock().unwrap().clone().unwrap());
}

/// The new boxes get the next numbers, and the cords among them.
pub fn paste() {
    let (Clipping(boxes, cords), first) = (CLIPBOARD.lock().unwrap().clone().unwrap(), world().nodes.len());
    let renumbered = |old: usize| Some(first + boxes.iter().position(|(node, _)| *node == old)?);
    let cord = |[from, outlet, to, inlet]: [usize; 4]| Some([renumbered(from)?, outlet, renumbered(to)?, inlet]);
    let cords = cords.into_iter().filter_map(cord).collect();
    load(Clipping((first..).zip(boxes.into_iter().map(|(_, entries)| entries)).collect(), cords));
}

/// The old box is saved for undo. The new one gets its place and its cords, and nothing else.
pub fn retype(node: usize, text: &str) {
    let Clipping(_, cords) = clip(&[node]);
    patch::delete(node);
    load(Clipping(vec![(node, typed("obj", text, node))], cords));
}
