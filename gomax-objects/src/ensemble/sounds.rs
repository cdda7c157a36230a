//! Finding a world's sound files.

use std::{
    ffi::OsStr,
    fs,
    path::{Component, Path, PathBuf},
};

use gomax_ensemble::{Recording, World};
use gomax_text::{composed, suggest::quoted};

use crate::{
    files,
    sound_file::{MAX_FRAMES, Sound, read_sound, too_long},
};

#[derive(Clone, PartialEq)]
pub(super) struct Order {
    pub name: String,
    /// Whether the name came from the network, and so must lead to a file within the world's folder.
    pub is_confined: bool,
}

/// A sound's samples and any warning about its file, or why there are none.
type Outcome = Result<(Recording, Option<String>), String>;

/// For each sound its name and its outcome.
pub(super) struct Delivery(Vec<(String, Outcome)>);

impl Delivery {
    /// Returns a line for each sound that stays silent or is not whole.
    pub fn hand_to(self, world: &mut World) -> Vec<String> {
        let hand = |(name, outcome): (String, Outcome)| match outcome {
            Ok((recording, warning)) => {
                world.supply_sound(&name, recording);
                warning.map(|warning| format!("the sound {} plays, but {warning}", quoted(&name)))
            }
            Err(cause) => Some(format!("the sound {} is silent: {cause}", quoted(&name))),
        };
        self.0.into_iter().filter_map(hand).collect()
    }
}

pub(super) fn fetch(orders: Vec<Order>, folders: &Folders, sample_rate: f64) -> Delivery {
    let folder = &folders.own;
    let load = |order: &Order| {
        let path = match order.is_confined {
            true => find_in(folder, &order.name)
                .filter(|path| is_within(path, folder))
                .ok_or("it is not in the world's folder")?,
            false => {
                folders.find(&order.name).ok_or("it is neither beside the world's file nor in the folder above")?
            }
        };
        let Sound { samples, sample_rate: own_rate, warning } = read_sound(&path)?;
        if samples.len() as f64 * sample_rate / own_rate > MAX_FRAMES as f64 {
            return Err(too_long());
        }
        let mut recording = Recording::new(samples, own_rate);
        recording.fit(sample_rate);
        Ok((recording, warning))
    };
    Delivery(orders.into_iter().map(|order| (order.name.clone(), load(&order))).collect())
}

/// Whether a name, by its spelling alone, leads out of the folder that it starts in.
pub(super) fn leads_out(name: &str) -> bool {
    let has_drive = matches!(name.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic());
    name.starts_with(['/', '\\', '~']) || has_drive || name.split(['/', '\\']).any(|part| part == "..")
}

/// Where a world's sounds are looked for.
#[derive(Clone, PartialEq)]
pub(super) struct Folders {
    /// That of its file, or else of the patch.
    pub own: PathBuf,
    /// That of the library's models, whose sounds are found from anywhere.
    pub library: Option<PathBuf>,
}

impl Folders {
    /// With the first of the `candidates` that has the most of these sounds.
    pub fn holding(names: &[String], candidates: &[PathBuf], library: Option<PathBuf>) -> Self {
        let missing = |folder: &&PathBuf| names.iter().filter(|name| find(folder, name).is_none()).count();
        let own = if let [only] = candidates { Some(only) } else { candidates.iter().min_by_key(missing) };
        Self { own: own.cloned().unwrap_or_default(), library }
    }

    fn find(&self, name: &str) -> Option<PathBuf> {
        // A path through the library's folder may have been written where that was somewhere else.
        let name_there = name.replace('\\', "/");
        let through = ["gomax/models/", "gomax/media/"].into_iter().find_map(|way| name_there.rsplit_once(way));
        let name_there = through.map_or(&*name_there, |(_, rest)| rest);
        find(&self.own, name).or_else(|| find_in(self.library.as_ref()?, name_there))
    }

    /// The name by which a world in the folder `new` finds the sound that this one knows by `name`.
    pub fn name_from(&self, new: &Path, name: &str) -> String {
        let moved = Self { own: new.into(), library: self.library.clone() };
        let real = |folders: &Self, name: &str| folders.find(name)?.canonicalize().ok();
        let (Some(sound), Ok(start)) = (real(self, name), new.canonicalize()) else { return name.into() };
        let library = self.library.as_ref().and_then(|library| library.canonicalize().ok());
        let in_library = library.and_then(|library| Some(sound.strip_prefix(library).ok()?.display().to_string()));
        let mut plain_names = in_library.into_iter().chain([name.to_string()]);
        if let Some(name) = plain_names.find(|name| real(&moved, name).as_ref() == Some(&sound)) {
            return name;
        }
        // A path from the new folder keeps working when both are moved together.
        let way = |(ups, above): (usize, &Path)| {
            Some(format!("{}{}", "../".repeat(ups), sound.strip_prefix(above).ok()?.display()))
        };
        start.ancestors().enumerate().find_map(way).unwrap_or(sound.display().to_string())
    }
}

fn is_within(path: &Path, folder: &Path) -> bool {
    path.canonicalize().is_ok_and(|path| folder.canonicalize().is_ok_and(|folder| path.starts_with(folder)))
}

fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    find_in(folder, name).or_else(|| find_in(&folder.join(".."), name))
}

/// A world from Windows or macOS may have backslashes, or the wrong letter case or form of accents.
fn find_in(folder: &Path, name: &str) -> Option<PathBuf> {
    let step = |path: PathBuf, part: Component| {
        if path.join(part).exists() {
            return Some(path.join(part));
        }
        let folded = |name: &OsStr| composed(&name.to_string_lossy()).to_lowercase();
        let wanted = folded(part.as_os_str());
        let mut entries = fs::read_dir(path).ok()?.flatten();
        entries.find(|entry| folded(&entry.file_name()) == wanted).map(|entry| entry.path())
    };
    let loosely = || Path::new(&name.replace('\\', "/")).components().try_fold(folder.into(), step);
    // A pipe or a device could hold the host up for ever.
    Some(files::beside(folder, name)).filter(|path| path.is_file()).or_else(loosely).filter(|path| path.is_file())
}

/// The files of the sounds of a world that was read from `file`.
pub fn sound_files(world: &World, file: &Path) -> Vec<PathBuf> {
    world.sounds().filter_map(|name| find(&files::folder_of(file), name)).collect()
}
