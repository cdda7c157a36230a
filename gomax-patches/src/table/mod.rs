//! The table that says what each Pd object becomes. `tables/objects.txt` explains its rows.

mod recipe;

pub use recipe::Piece;

use crate::max::text::float;

/// The lines of a table, without its comments and blank lines.
pub fn lines(table: &str) -> impl Iterator<Item = &str> {
    table.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
}

/// `PATTERN takes WORDS => RECIPE`
pub struct Row {
    pub pattern: &'static str,
    takes: Vec<&'static str>,
    pub recipe: String,
}

/// What a name in braces stands for.
type Bindings<'a> = Vec<(&'a str, Vec<&'a str>)>;

impl Row {
    pub fn all_in(table: &'static str) -> Vec<Self> {
        let mut rows: Vec<Self> = Vec::new();
        for line in lines(table) {
            match (line.split_once(" =>").filter(|_| !line.starts_with(' ')), rows.last_mut()) {
                (Some((head, recipe)), _) => {
                    let (pattern, takes) = head.split_once(" takes ").unwrap_or((head, ""));
                    rows.push(Self {
                        pattern: pattern.trim(),
                        takes: takes.split(' ').collect(),
                        recipe: recipe.into(),
                    });
                }
                (None, Some(row)) => row.recipe += &format!(";{line}"),
                (None, None) => panic!("a table starts with {line}"),
            }
        }
        rows
    }

    pub fn is_for(&self, class: &str) -> bool {
        self.pattern.split(' ').next().is_some_and(|classes| classes.split(',').any(|name| name == class))
    }

    /// Whether what it becomes understands a message that starts with this word.
    pub fn takes(&self, selector: &str) -> bool {
        self.takes.contains(&"anything") || self.takes.contains(&selector)
    }

    /// The recipe for a box of these words, as Max writes them, if the row fits it.
    pub fn apply(&self, words: &[String]) -> Option<String> {
        let bindings = self.bind(words)?;
        let mut parts = self.recipe.split('{');
        let mut recipe = parts.next()?.to_string();
        for (name, rest) in parts.filter_map(|part| part.split_once('}')) {
            let values = &bindings.iter().find(|binding| binding.0 == name.trim_end_matches('.'))?.1;
            let write = |value: &&str| {
                if name.ends_with('.') { value.parse().ok().map(float) } else { Some(value.to_string()) }
            };
            recipe += &(values.iter().map(write).collect::<Option<Vec<_>>>()?.join(" ") + rest);
        }
        Some(recipe)
    }

    fn bind<'a>(&self, words: &'a [String]) -> Option<Bindings<'a>> {
        let mut bindings = vec![("class", vec![words.first()?.as_str()])];
        let mut words = words.iter().map(String::as_str);
        for part in self.pattern.split_whitespace() {
            match part.strip_prefix('{').and_then(|part| part.strip_suffix('}')) {
                None => _ = words.next().filter(|word| part.split(',').any(|choice| choice == *word))?,
                Some(name) => bindings.push(match (name.strip_suffix('*'), name.split_once('=')) {
                    (Some(name), _) => (name, words.by_ref().collect()),
                    (_, Some((name, default))) => (name, vec![words.next().unwrap_or(default)]),
                    _ => (name, vec![words.next()?]),
                }),
            }
        }
        words.next().is_none().then_some(bindings)
    }
}
