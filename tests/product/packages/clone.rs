//! A git repository of the project as it is now, and builds from it that compile no more than they must.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;

use crate::support::{library, run, source};

/// A folder within the project, where cargo has the same settings as for the build whose cache it is given.
pub struct Workshop(TempDir);

impl Workshop {
    pub fn new() -> Self {
        let workshop = Self(TempDir::with_prefix_in("clone", env!("CARGO_TARGET_TMPDIR")).unwrap());
        let origin = workshop.path("origin");
        run(Command::new("git").args(["init", "--quiet", "--bare"]).arg(&origin));
        let author = ["-c", "user.name=gomax", "-c", "user.email=", "-c", "commit.gpgsign=false"];
        for step in [&["add", "--all"][..], &["commit", "--quiet", "--no-verify", "--message=All"]] {
            let mut git = Command::new("git");
            run(git.args(author).arg("--git-dir").arg(&origin).arg("--work-tree=.").args(step).current_dir(source("")));
        }
        workshop
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn url(&self) -> String {
        format!("file://{}", self.path("origin").display())
    }

    /// A clone whose files count as older than the cache. Cargo still notices any that is missing.
    pub fn fresh_clone(&self, name: &str) -> PathBuf {
        let clone = self.path(name);
        run(Command::new("git").args(["clone", "--quiet", &self.url()]).arg(&clone));
        run(Command::new("find").arg(&clone).args(["-exec", "touch", "--date=2001-01-01", "{}", "+"]));
        copy_cache(&clone.join("build/cargo"));
        clone
    }
}

pub fn copy_cache(to: &Path) {
    library();
    fs::create_dir_all(to).unwrap();
    run(Command::new("cp").arg("--archive").arg(source("build/cargo/release")).arg(to));
}
