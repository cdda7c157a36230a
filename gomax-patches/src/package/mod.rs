//! The files of the package.

mod outline;
mod reference;

use std::{
    collections::{BTreeMap, HashMap},
    fs, io,
    path::{Path, PathBuf},
};

pub(crate) use outline::{Outline, outline};
use serde_json::json;

use crate::{
    Result,
    max::Ports,
    pd::Canvas,
    table::{Piece, Row},
    translate::{Library, Source},
};

/// Those that this tool fills. Max has them all on its search path.
const FOLDERS: [&str; 5] = ["docs", "examples", "help", "media", "patchers"];
const INFO: &str = "package-info.json";
/// Max counts the `#0` of abstractions from 1000.
const FIRST_ID: usize = 101;

/// The contents of each file, by its path in the package.
#[derive(Default)]
pub struct Package(pub BTreeMap<String, Vec<u8>>);

fn at<T>(path: &Path, outcome: io::Result<T>) -> Result<T> {
    outcome.map_err(|error| format!("{}: {error}", path.display()))
}

/// Every file below `folder` but the hidden ones, in order.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in at(folder, fs::read_dir(folder))? {
        match at(folder, entry)?.path() {
            path if name_of(&path).starts_with('.') => {}
            path if path.is_dir() => files.extend(files_in(&path)?),
            path => files.push(path),
        }
    }
    files.sort();
    Ok(files)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

fn ports_of(abstraction: &Canvas) -> Ports {
    let outlets =
        abstraction.ports("outlet").into_iter().map(|it| if it.class() == Some("outlet~") { '~' } else { 'a' });
    Ports { inlets: abstraction.ports("inlet").len(), outlets: outlets.collect() }
}

impl Package {
    /// From `help-patches/` and `models/` in `root`. The error has a line for each fault.
    pub fn translate(root: &Path) -> Result<Self> {
        let (mut package, mut patches, mut media, mut faults) = (Self::default(), Vec::new(), Vec::new(), Vec::new());
        for folder in ["help-patches", "models"].map(|folder| root.join(folder)) {
            for path in files_in(&folder)? {
                if name_of(&path).ends_with(".pd") {
                    patches.push(path);
                    continue;
                }
                // A model may name its sounds by their folder.
                let below = path.strip_prefix(&folder).unwrap_or(&path).to_string_lossy().replace('\\', "/");
                package.add("media", &below, at(&path, fs::read(&path))?)?;
                media.push(below);
            }
        }
        let mut abstractions = package.add_own_abstractions()?;
        let mut sources = Vec::new();
        for (path, id) in patches.iter().zip(FIRST_ID..) {
            let patch = Canvas::try_read(path, &patches)?;
            let name = patch.name.trim_end_matches(".pd").to_string();
            let is_abstraction = path.starts_with(root.join("help-patches/abstractions"));
            let (folder, file) = match name.strip_suffix("-help") {
                Some(object) => ("help", format!("{object}.maxhelp")),
                None => (if is_abstraction { "patchers" } else { "examples" }, format!("{name}.maxpat")),
            };
            match (folder == "patchers").then(|| abstractions.insert(name, ports_of(&patch))) {
                Some(Some(own)) if own == ports_of(&patch) => {}
                Some(Some(_)) => {
                    faults.push(format!("{}: its ports are not as in tables/abstractions.txt", patch.name))
                }
                _ => sources.push((folder, file, patch, (folder != "patchers").then_some(id))),
            }
        }
        let rows = Row::all_in(include_str!("../../tables/objects.txt"));
        let library = Library { rows, abstractions, media };
        for (folder, file, patch, id) in sources {
            let patcher = Source { library: &library, patch: &patch, id }.translate();
            faults.extend(patcher.and_then(|patcher| package.add(folder, &file, patcher.file())).err());
        }
        for object in outline::OBJECTS.iter() {
            let page = reference::page(object);
            faults
                .extend(page.and_then(|page| package.add("docs", &format!("{}.maxref.xml", object.name), page)).err());
        }
        package.0.insert(INFO.into(), info().into());
        if faults.is_empty() { Ok(package) } else { Err(faults.join("\n")) }
    }

    /// Returns the ports of each.
    fn add_own_abstractions(&mut self) -> Result<HashMap<String, Ports>> {
        let mut known = HashMap::new();
        for Row { pattern: name, recipe, .. } in Row::all_in(include_str!("../../tables/abstractions.txt")) {
            let patcher = Piece::abstraction(&recipe, &known).map_err(|fault| format!("{name}: {fault}"))?;
            known.insert(name.into(), patcher.ports());
            self.add("patchers", &format!("{name}.maxpat"), patcher.file())?;
        }
        Ok(known)
    }

    fn add(&mut self, folder: &str, name: &str, contents: impl Into<Vec<u8>>) -> Result<()> {
        if self.0.keys().any(|path| name_of(path.as_ref()).eq_ignore_ascii_case(&name_of(name.as_ref()))) {
            return Err(format!("{name}: two files have this name, and Max finds files by name alone"));
        }
        self.0.insert(format!("{folder}/{name}"), contents.into());
        Ok(())
    }

    /// Where `out` holds this package already, nothing old is left in the folders that this tool fills.
    pub fn write(&self, out: &Path) -> Result<()> {
        let was_written = fs::read_to_string(out.join(INFO)).is_ok_and(|info| info.contains("\"name\": \"gomax\""));
        for folder in FOLDERS.map(|folder| out.join(folder)).iter().filter(|folder| was_written && folder.exists()) {
            at(folder, fs::remove_dir_all(folder))?;
        }
        self.0.iter().try_for_each(|(path, contents)| {
            let path = out.join(path);
            at(&path, fs::create_dir_all(path.parent().unwrap_or(out)).and_then(|()| fs::write(&path, contents)))
        })
    }
}

fn info() -> String {
    let info = json!({
        "name": "gomax",
        "displayname": "gomax",
        "version": env!("CARGO_PKG_VERSION"),
        "author": "The gomax contributors",
        "description": "Objects for music that is steered by saying what is wanted",
        "tags": ["planning", "agents", "granular", "analysis", "learning"],
        "homepatcher": "overview.maxpat",
        "max_version_min": "8.3",
        "max_version_max": "none",
        "os": {
            "macintosh": { "platform": ["x64", "aarch64"], "min_version": "none" },
            "windows": { "platform": ["x64"], "min_version": "none" },
        },
    });
    format!("{info:#}\n")
}
