//! Runs a real Pd without windows, with logical time going flat out.

use std::{ffi::OsString, path::Path, process::Command};

use super::{Folder, Host, Patch};

/// Pd's command line up to the patches.
pub struct Pd {
    line: Vec<OsString>,
    /// It is ended after so many seconds of real time.
    patience: u32,
}

impl Pd {
    /// With no search path.
    pub fn bare() -> Self {
        let program = std::env::var_os("PD").unwrap_or("pd".into());
        // With real-time priority, a watchdog writes to the console once a run has taken some seconds.
        let flags = "-nogui -batch -nrt -noaudio -nomidi -noprefs -nostdpath -stderr -r 44100".split(' ');
        Self { line: [program].into_iter().chain(flags.map(OsString::from)).collect(), patience: 120 }
    }

    /// With the library on the search path.
    pub fn with_library() -> Self {
        Self::bare().option("-path", super::library())
    }

    /// With Pd's standard paths, as for a user whose home folder is `home`.
    pub fn at_home(home: &Path) -> Self {
        let mut pd = Self::bare().under(&["env", &format!("HOME={}", home.display())]);
        pd.line.retain(|flag| flag != "-nostdpath");
        pd
    }

    pub fn option(mut self, flag: &str, value: &Path) -> Self {
        self.line.extend([flag.into(), value.into()]);
        self
    }

    pub fn taking_up_to(self, seconds: u32) -> Self {
        Self { patience: seconds, ..self }
    }

    /// Runs Pd inside another program, such as valgrind.
    pub fn under(mut self, wrapper: &[&str]) -> Self {
        self.line.splice(..0, wrapper.iter().map(OsString::from));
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

        let output =
            Command::new("timeout").arg(pd.patience.to_string()).args(pd.line).current_dir("/").output().unwrap();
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
