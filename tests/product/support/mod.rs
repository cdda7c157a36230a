//! Builds the product and runs it.

pub mod layout;
mod max;
mod patch;
mod pd;
pub mod player;
mod rig;
pub mod sound;
pub mod studio;

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::Command,
    sync::OnceLock,
};

pub use max::Max;
pub use patch::Patch;
pub use pd::Pd;
pub use rig::Rig;
use tempfile::TempDir;

/// Pd, or the stand-in for Max.
pub trait Host {
    fn at_rate(self, sample_rate: u32) -> Self;

    /// See [`Pd::play`].
    fn play(self, folder: &Folder, patch: &Patch, script: &[String]) -> Vec<String>;
}

/// A path in the project.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What a command prints, which must succeed.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{command:?} ended with {}:\n{out}{err}", output.status);
    out
}

/// `build/pd/gomax`, brought up to date by the same commands that users run.
pub fn library() -> &'static Path {
    static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
    LIBRARY.get_or_init(|| {
        // Some test runners give each test a process of its own.
        let lock = File::create(Path::new(env!("CARGO_TARGET_TMPDIR")).join("cmake.lock")).unwrap();
        lock.lock().unwrap();
        for arguments in [["-B", "build"], ["--build", "build"]] {
            run(Command::new("cmake").args(arguments).current_dir(source("")));
        }
        source("build/pd/gomax")
    })
}

/// A temporary folder with an awkward name, as users have.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::with_prefix("my sons é 音 ").unwrap())
    }

    /// Another with the same files.
    pub fn copy(&self) -> Self {
        let copy = Self::new();
        assert!(Command::new("cp").arg("-a").arg(self.path(".")).arg(copy.path("")).status().unwrap().success());
        copy
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }
}
