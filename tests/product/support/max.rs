//! Runs the real Max wrapper in the stand-in host of `tests/max`, whose `script.rs` lists what a script may ask.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    process::Command,
    sync::OnceLock,
};

use gomax_objects::reference;

use super::{Folder, Host, Patch, source};

/// The stand-in's options, and any program that it runs inside.
#[derive(Default)]
pub struct Max {
    options: Vec<OsString>,
    under: &'static [&'static str],
}

/// The folder of the wrapper and the stand-in, built as the tests are.
fn binaries() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
        // A narrower choice would give the dependencies other features than the tests have, and a rebuild.
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args("build --locked --workspace --lib --examples --target-dir".split(' ')).arg(target);
        let output = cargo.current_dir(source("")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        target.join("debug")
    })
}

impl Max {
    /// How late an object's signal outlets are, in samples.
    pub const LATENCY: usize = 512;

    pub fn new() -> Self {
        Self::default()
    }

    pub fn with(mut self, option: impl Into<OsString>) -> Self {
        self.options.push(option.into());
        self
    }

    /// Makes it fail if any memory is misused.
    pub fn checking_memory(self) -> Self {
        Self { under: &["valgrind", "-q", "--error-exitcode=9"], ..self }
    }

    /// Whether all that the patch has around our objects is simple wiring.
    pub fn can_open(patch: &Patch) -> bool {
        let wiring = ["r", "s", "print", "route", "select", "list prepend", "list trim", "table"];
        let names: Vec<_> = reference::all().iter().map(|object| object.name).chain(wiring).collect();
        patch.objects().all(|text| names.iter().any(|name| format!("{text} ").starts_with(&format!("{name} "))))
    }

    /// Plays a script in a patch or a saved patcher that is in the folder, and returns the console.
    pub fn open(self, folder: &Folder, file: &str, script: &[String]) -> Vec<String> {
        let script: String =
            script.iter().map(String::as_str).chain(["1 pd quit"]).map(|line| format!("{line};\n")).collect();
        let mut max = Command::new("timeout");
        max.arg("120")
            .args(self.under)
            .args(["examples/max-stand-in", "libgomax_max.so"].map(|name| binaries().join(name)));
        max.arg(folder.path(file)).arg(folder.write("script.txt", script)).args(self.options);
        let output = max.env("HOME", folder.path("")).current_dir("/").output().unwrap();
        let (console, verdict) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success(), "the stand-in ended with {}:\n{console}\n{verdict}", output.status);
        console.lines().map(String::from).collect()
    }
}

impl Host for Max {
    fn at_rate(self, sample_rate: u32) -> Self {
        self.with("-r").with(sample_rate.to_string())
    }

    fn play(self, folder: &Folder, patch: &Patch, script: &[String]) -> Vec<String> {
        folder.write("main.pd", patch.to_string());
        self.open(folder, "main.pd", script)
    }
}
