//! Runs a real Pd without windows, with logical time going flat out.

use std::{ffi::OsString, path::Path, process::Command};

use super::{Folder, Host, Patch};

/// Pd's command line up to the patches.
pub struct Pd(Vec<OsString>);

impl Pd {
    /// With no search path.
    pub fn bare() -> Self {
        let program = std::env::var_os("PD").unwrap_or("pd".into());
        let flags = "-nogui -batch -noaudio -nomidi -noprefs -nostdpath -stderr -r 44100".split(' ');
        Self([program].into_iter().chain(flags.map(OsString::from)).collect())
    }

    /// With the library on the search path.
    pub fn with_library() -> Self {
        Self::bare().option("-path", super::library())
    }

    /// With Pd's standard paths, as for a user whose home folder is `home`.
    pub fn at_home(home: &Path) -> Self {
        let mut pd = Self::bare().under(&["env", &format!("HOME={}", home.display())]);
        pd.0.retain(|flag| flag != "-nostdpath");
        pd
    }

    pub fn option(mut self, flag: &str, value: &Path) -> Self {
        self.0.extend([flag.into(), value.into()]);
        self
    }

    /// Runs Pd inside another program, such as valgrind.
    pub fn under(mut self, wrapper: &[&str]) -> Self {
        self.0.splice(..0, wrapper.iter().map(OsString::from));
        self
    }

    /// Makes Pd fail if any memory is misused or leaked.
    pub fn checking_memory(self) -> Self {
        let leaks = ["--leak-check=full", "--show-leak-kinds=definite", "--errors-for-leak-kinds=definite"];
        let suppressions = format!("--suppressions={}", super::source("tests/product/support/pd.supp").display());
        self.under(&leaks).under(&[&suppressions]).under(&["valgrind", "-q", "--error-exitcode=9"])
    }

    /// Opens `patch` in `folder`, plays `script` and returns the console's lines.
    ///
    /// Each line of the script is a receiver and a message, after a wait in ms if it starts with a number.
    pub fn play(self, folder: &Folder, patch: &Patch, script: &[impl AsRef<str>]) -> Vec<String> {
        let mut driver = Patch::default();
        driver.chain(&["loadbang", "delay 0", "read script.txt, bang(", "qlist"]);
        let lines = script.iter().map(AsRef::as_ref).chain(["1 pd quit"]);
        folder.write("script.txt", lines.map(|line| format!("{line};\n")).collect::<String>());
        let pd = self.option("-open", &folder.write("main.pd", patch.to_string()));
        let pd = pd.option("-open", &folder.write("driver.pd", driver.to_string()));

        let output = Command::new("timeout").arg("120").args(pd.0).current_dir("/").output().unwrap();
        let console = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "Pd ended with {}:\n{console}", output.status);
        console.lines().map(|line| line.trim_end().to_string()).collect()
    }
}

impl Host for Pd {
    fn at_rate(self, sample_rate: u32) -> Self {
        self.option("-r", sample_rate.to_string().as_ref())
    }

    fn play(self, folder: &Folder, patch: &Patch, script: &[String]) -> Vec<String> {
        self.play(folder, patch, script)
    }
}
