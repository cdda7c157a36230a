//! What users download or build, put where they would put it.

mod binaries;
mod clone;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use clone::{Workshop, copy_cache};

use crate::support::{Folder, Patch, Pd, run, sound::Sound, source};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const PROCESSOR: &str = if cfg!(target_arch = "aarch64") { "arm64" } else { "amd64" };
const EXTERNALS: &str = ".local/lib/pd/extra";

/// The objects are those that have a help patch.
fn objects() -> Vec<String> {
    let names = fs::read_dir(source("help-patches")).unwrap().map(|entry| entry.unwrap().file_name());
    names.filter_map(|name| name.to_str()?.strip_suffix("-help.pd").map(String::from)).collect()
}

fn externals(library: &Path) -> Vec<PathBuf> {
    objects().iter().map(|name| library.join(format!("{name}.pd_linux"))).collect()
}

fn unpack(archive: &Path, folder: &Path) {
    fs::create_dir_all(folder).unwrap();
    run(Command::new("unzip").arg("-q").arg(archive).current_dir(folder));
}

fn assert_plays_meta_piano(home: &Folder) {
    let (folder, mut patch) = (Folder::new(), Patch::default());
    patch.object("gomax/examples/meta-piano");
    objects().iter().for_each(|name| _ = patch.object(&format!("gomax/{name}")));
    let file = folder.path("sound.wav");
    let record = format!("gomax.output record {} 2", file.to_str().unwrap().replace(' ', "\\ "));
    let console = Pd::at_home(&home.path("")).play(&folder, &patch, &[&record, "meta-piano demo", "2100"]);

    let last_number = |line: &String| line.rsplit(' ').next()?.parse::<i32>().ok();
    let [goal, plan, ..] = &console[..] else { panic!("{console:?}") };
    assert!(!console.iter().any(|line| line.contains("error") || line.contains("create")), "{console:?}");
    assert!(goal.contains(&format!(" {} ", last_number(plan).unwrap())), "{console:?}");
    assert!(Sound::read(&file).peak() > 0.05);
}

fn assert_plans(command: &Path) {
    let plan = run(Command::new(command).arg("plan").arg(source("models/three-knobs.gomax")).arg("drive=9"));
    assert_eq!(plan, "drive 8\ndrive 9\n");
}

fn assert_is_ready_for_deken(dek: &Path) {
    let beside = |ending: &str| fs::read_to_string(format!("{}.{ending}", dek.display())).unwrap();
    assert_eq!(beside("sha256"), run(Command::new("sha256sum").arg(dek))[..64]);
    let list = beside("txt");
    assert_eq!(list.lines().count(), objects().len());
    assert!(list.contains("gomax\tplan the messages that reach a goal\n"), "{list}");
    let files = run(Command::new("unzip").arg("-Z1").arg(dek));
    assert!(files.lines().all(|file| file.starts_with("gomax/")), "{files}");
    for file in ["LICENSE.txt", "NOTICES.txt", "sources.tar.gz"] {
        assert!(files.contains(&format!("gomax/{file}\n")), "{files}");
    }
}

#[test]
fn a_fresh_clone_installs_and_packs_what_plays_without_it() {
    let workshop = Workshop::new();
    let clone = workshop.fresh_clone("my gomax é");
    let [installed, unpacked] = [Folder::new(), Folder::new()];
    let cmake = |arguments: &[&str]| run(Command::new("cmake").args(arguments).current_dir(&clone));
    cmake(&["-B", "build"]);
    cmake(&["--build", "build", "--target", "packages"]);
    cmake(&["--install", "build", "--prefix", installed.path(".local").to_str().unwrap()]);
    let dek = clone.join(format!("build/dist/gomax[v{VERSION}](Linux-{PROCESSOR}-32)(Sources).dek"));
    assert_is_ready_for_deken(&dek);
    let copy = unpacked.write("download.dek", fs::read(dek).unwrap());
    unpack(&copy, &unpacked.path(EXTERNALS));
    unpack(&clone.join(format!("build/dist/gomax-{VERSION}-tools-linux-{PROCESSOR}.zip")), &unpacked.path(""));

    // The two precisions live side by side.
    cmake(&["-B", "build", "-DPD_FLOATSIZE=64"]);
    cmake(&["--build", "build"]);
    cmake(&["--install", "build", "--component", "pd", "--prefix", installed.path(".local").to_str().unwrap()]);
    let double = installed.path(&format!("{EXTERNALS}/gomax/gomax.linux-{PROCESSOR}-64.so"));
    let imports = binaries::symbols(&double, "--undefined-only");
    assert!(imports.contains("class_new64") && !imports.contains("class_new"));

    drop(workshop);
    for (home, command) in [(installed, ".local/bin/gomax"), (unpacked, "gomax/bin/gomax")] {
        // The cache was compiled in this checkout, so nothing may lead back to it either.
        let mut search = Command::new("grep");
        search.args(["--recursive", "--files-with-matches", "--fixed-strings", env!("CARGO_MANIFEST_DIR")]);
        assert_eq!(String::from_utf8_lossy(&search.arg(home.path("")).output().unwrap().stdout), "");
        assert_plays_meta_piano(&home);
        assert_plans(&home.path(command));
    }
}

#[test]
fn cargo_installs_the_command_from_a_git_url() {
    let (workshop, root) = (Workshop::new(), Folder::new());
    copy_cache(&workshop.path("cargo"));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["install", "--locked", "--git", &workshop.url(), "--root"]).arg(root.path(""));
    // The cache serves only with the settings that it was made with, and `install` would not look for those.
    for settings in source("").ancestors().map(|folder| folder.join(".cargo/config.toml")).filter(|file| file.exists())
    {
        cargo.arg("--config").arg(settings);
    }
    // The project's own crates cannot come from it, and are compiled the quick way.
    let folders = fs::read_dir(source("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    for name in folders.filter(|name| name.starts_with("gomax-")).chain(["gomax".into()]) {
        cargo.arg(format!("--config=profile.release.package.{name}.opt-level=0"));
    }
    run(cargo.arg("--target-dir").arg(workshop.path("cargo")));

    assert_eq!(fs::read_dir(root.path("bin")).unwrap().count(), 1);
    assert_plans(&root.path("bin/gomax"));
}
