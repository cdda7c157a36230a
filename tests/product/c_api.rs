//! C programs, built against the installed library and run under valgrind.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;

use crate::{
    cases::cases,
    support::{library, run, source},
};

const STRICT: [&str; 4] = ["-Wall", "-Wextra", "-pedantic", "-Werror"];
/// The cheapest ways from 60 and on from 65, by the costs in that model.
const MELODY: [&str; 3] = ["tests/cases/costs.gomax", "key=65", "key<54 key>52"];
const PRINTED: &str = "step 1 of 3: 62\nstep 2 of 3: 64\nstep 3 of 3: 65\nstep 1 of 1: 53\n";

/// The C library, installed and then moved. pkg-config has no way to tell of a path with blanks.
pub struct Installed(TempDir);

impl Installed {
    pub fn new() -> Self {
        library();
        let installed = Self(TempDir::new().unwrap());
        let mut install = Command::new("cmake");
        run(install
            .arg("--install")
            .arg(source("build"))
            .args(["--component", "c", "--prefix"])
            .arg(installed.path("first")));
        fs::rename(installed.path("first"), installed.path("prefix")).unwrap();
        installed
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Builds a program with the flags that pkg-config gives for `package`.
    pub fn compile(&self, compiler: &[&str], file: &str, package: &str) -> PathBuf {
        let mut query = Command::new("pkg-config");
        let flags =
            run(query.args(["--cflags", "--libs", package]).env("PKG_CONFIG_PATH", self.path("prefix/lib/pkgconfig")));
        let (program, mut command) = (self.path(package), Command::new(compiler[0]));
        command.args(&compiler[1..]).args(STRICT).arg(source(file)).args(["-x", "none", "-o"]).arg(&program);
        run(command.args(flags.split_whitespace()).arg(format!("-Wl,-rpath,{}", self.path("prefix/lib").display())));
        program
    }
}

/// Fails if any memory is misused, or is left at the end.
fn under_valgrind(program: &Path) -> Command {
    let mut command = Command::new("valgrind");
    command.args([
        "-q",
        "--error-exitcode=9",
        "--leak-check=full",
        "--show-leak-kinds=all",
        "--errors-for-leak-kinds=all",
    ]);
    // Cargo's own path for tests leads to another build of the library.
    command.arg(program).current_dir(source("")).env_remove("LD_LIBRARY_PATH");
    command
}

#[test]
fn the_example_builds_with_the_cmake_package() {
    let installed = Installed::new();
    let (build, prefix) =
        (installed.path("build"), format!("-DCMAKE_PREFIX_PATH={}", installed.path("prefix").display()));
    run(Command::new("cmake").arg("-S").arg(source("examples/c")).arg("-B").arg(&build).arg(prefix));
    run(Command::new("cmake").arg("--build").arg(&build));

    assert_eq!(run(under_valgrind(&build.join("melody")).args(MELODY)), PRINTED);
    fs::remove_dir_all(installed.path("prefix")).unwrap();
    assert_eq!(run(under_valgrind(&build.join("melody-static")).args(MELODY)), PRINTED);
}

#[test]
fn the_example_builds_with_pkg_config_as_c_and_as_cpp() {
    let installed = Installed::new();
    let shared = installed.compile(&["cc", "-std=c99"], "examples/c/melody.c", "gomax");
    let whole = installed.compile(&["c++", "-std=c++11", "-x", "c++"], "examples/c/melody.c", "gomax-static");

    let failed = under_valgrind(&shared).args(MELODY).arg("key=99").output().unwrap();
    assert_eq!((failed.status.code(), &*failed.stdout), (Some(1), PRINTED.as_bytes()));
    assert!(String::from_utf8_lossy(&failed.stderr).contains("48..72"));
    fs::remove_dir_all(installed.path("prefix")).unwrap();
    assert_eq!(run(Command::new(whole).args(MELODY).current_dir(source(""))), PRINTED);
}

#[test]
fn misuse_is_an_error_and_all_else_is_as_the_header_says() {
    let installed = Installed::new();
    let contract = installed.compile(&["cc", "-std=c99", "-pthread"], "tests/c/contract.c", "gomax");
    assert_eq!(run(&mut under_valgrind(&contract)), "");
}

#[test]
fn every_case_plays_the_same_on_any_budget() {
    let installed = Installed::new();
    let player = installed.compile(&["cc"], "tests/c/player.c", "gomax-static");
    let is_query = |line: &&str| ["> state", "= state", "> get", "= value"].iter().any(|start| line.starts_with(start));
    for (name, _, transcript) in cases() {
        let expected: Vec<_> = transcript.lines().filter(|line| !is_query(line)).collect();
        let messages = expected.iter().filter_map(|line| line.strip_prefix("> "));
        for budget in ["0", "1", "10000"] {
            let model = source(&format!("tests/cases/{name}.gomax"));
            let found = run(Command::new(&player).arg(model).arg(budget).args(messages.clone()));
            assert_eq!(found.lines().collect::<Vec<_>>(), expected, "{name} on {budget}");
        }
    }
}
