//! The objects under a real mouse pointer, in a Pd with windows.

use std::{
    ffi::OsStr,
    fs,
    io::{BufRead, BufReader},
    os::unix::fs::symlink,
    process::{Child, Command, Stdio},
    thread::sleep,
    time::Duration,
};

use crate::support::{Folder, Patch, library};

/// Tcl and a shell would each run part of this.
pub const HOSTILE: &str = "it's [exit] $x {a \"b\" `c` é 音 🎹";

/// Is ended when it is dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Pd on a screen of its own, showing a patch. It finds only the programs in `bin/`.
pub struct Desktop {
    pub folder: Folder,
    display: String,
    _processes: [Process; 2],
}

impl Desktop {
    /// With a patch that holds one box.
    pub fn new(folder: Folder, text: &str) -> Self {
        let mut patch = Patch::default();
        patch.object(text);
        Self::showing(folder, &patch)
    }

    pub fn showing(folder: Folder, patch: &(impl ToString + ?Sized)) -> Self {
        let mut screen =
            Command::new("Xvfb").args(["-displayfd", "1", "-nolisten", "tcp"]).stdout(Stdio::piped()).spawn().unwrap();
        let number = BufReader::new(screen.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (screen, display) = (Process(screen), format!(":{number}"));

        folder.write(&format!("{HOSTILE}/m.gomax"), "var key: 0..9");
        let patch = folder.write("main.pd", patch.to_string());
        fs::create_dir_all(folder.path("bin")).unwrap();
        let installed = |name| {
            std::env::split_paths(&std::env::var_os("PATH").unwrap())
                .map(|path| path.join(name))
                .find(|path| path.exists())
        };
        symlink(installed("wish").unwrap(), folder.path("bin/wish")).unwrap();
        let mut pd = Command::new(installed("pd").unwrap());
        pd.args(["-noaudio", "-nomidi", "-noprefs", "-nrt", "-stderr", "-path"])
            .arg(library())
            .arg("-path")
            .arg(folder.path(HOSTILE))
            .arg(patch)
            .stderr(fs::File::create(folder.path("console.txt")).unwrap());
        let pd =
            pd.env("DISPLAY", &display).env("HOME", folder.path("")).env("PATH", folder.path("bin")).spawn().unwrap();
        Self { folder, display, _processes: [Process(pd), screen] }
    }

    pub fn xdotool(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Option<String> {
        let output = Command::new("xdotool").args(arguments).env("DISPLAY", &self.display).output().unwrap();
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
    }

    pub fn window(&self, title: &str) -> Option<String> {
        self.xdotool(["search", "--onlyvisible", "--name", title])
    }

    /// Does `gesture` on the box until `outcome` has something to show, since Pd may not have drawn it yet.
    pub fn on_the_box<T>(&self, gesture: &str, outcome: impl Fn() -> Option<T>) -> T {
        let attempt = |_| {
            if let Some(window) = self.window("^main.pd") {
                self.xdotool(format!("windowraise {window} mousemove --window {window} 50 62 {gesture}").split(' '));
            }
            sleep(Duration::from_millis(500));
            outcome()
        };
        (0..60).find_map(attempt).expect("Pd answers the mouse")
    }
}

#[test]
fn each_objects_menu_opens_its_help_patch() {
    for name in gomax_objects::reference::all().iter().map(|object| object.name) {
        let desktop = Desktop::new(Folder::new(), name);
        // Help is the third entry.
        let choose_help = "click 3 sleep 0.3 mousemove_relative 20 55 sleep 0.1 click 1";
        let window = desktop.on_the_box(choose_help, || desktop.window(&format!("^{name}-help.pd")));
        assert!(desktop.xdotool(["getwindowname", &window]).unwrap().contains("pd/gomax"));
    }
}
