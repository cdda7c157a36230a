//! The Max package's patches. Max cannot run here, so they are checked as files, and played in a model of Max.

mod boxes;
mod cases;
mod faults;
mod model;
mod playing;
mod structure;

use std::{collections::BTreeMap, sync::OnceLock};

use gomax_patches::Package;

use crate::support::{Folder, Patch, Pd, source};

fn shipped() -> &'static Package {
    static PACKAGE: OnceLock<Package> = OnceLock::new();
    PACKAGE.get_or_init(|| Package::translate(&source("")).unwrap_or_else(|faults| panic!("{faults}")))
}

fn pd() -> Pd {
    Pd::bare().option("-r", model::SAMPLE_RATE.to_string().as_ref())
}

/// Translates the patches in `help-patches` of a folder.
fn translate(folder: &Folder) -> Result<Package, String> {
    std::fs::create_dir_all(folder.path("models")).unwrap();
    Package::translate(&folder.path(""))
}

/// The package of the patch `mine` and its abstractions.
fn translated(patch: &str, abstractions: &[(&str, &Patch)]) -> Result<Package, String> {
    let folder = Folder::new();
    folder.write("help-patches/mine.pd", patch);
    for (name, abstraction) in abstractions {
        folder.write(&format!("help-patches/abstractions/{name}.pd"), abstraction.to_string());
    }
    translate(&folder)
}

/// The messages that were printed under each name.
fn by_name(console: &[String]) -> BTreeMap<&str, Vec<&str>> {
    let mut names = BTreeMap::<_, Vec<_>>::new();
    for (name, message) in console.iter().filter_map(|line| line.split_once(": ")) {
        names.entry(name).or_default().push(message);
    }
    names
}

/// The numbers and words of a line, without what only Pd has: words for types, `#` in colours, and its own `$0`.
fn meaning(line: &str) -> Vec<Result<f64, String>> {
    let word = |word: &str| match word.strip_prefix('#').and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        Some(color) => Ok(color.into()),
        None => word.parse().map_err(|_| {
            word.split_once('-').filter(|(id, _)| id.parse::<u32>().is_ok()).map_or(word, |it| it.1).into()
        }),
    };
    line.replace(['\\', '"'], "").split(' ').filter(|word| !matches!(*word, "symbol" | "list" | "")).map(word).collect()
}

/// The first place at which two lists of messages differ by more than Pd's six digits.
fn difference(pd: &[&str], max: &[&str]) -> Option<String> {
    let agree = |(pd, max): &(&&str, &&str)| {
        let (pd, max) = (meaning(pd), meaning(max));
        pd.len() == max.len()
            && pd.iter().zip(&max).all(|pair| match pair {
                (Ok(pd), Ok(max)) => (pd - max).abs() <= 1e-5 * pd.abs().max(1.0),
                (pd, max) => pd == max,
            })
    };
    let same = pd.iter().zip(max).take_while(agree).count();
    let rest = |all: &[&str]| all.iter().skip(same).take(4).copied().collect::<Vec<_>>().join(", ");
    (same < pd.len().max(max.len()))
        .then(|| format!("after {same} alike, Pd has {{{}}} and Max {{{}}}", rest(pd), rest(max)))
}

fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
