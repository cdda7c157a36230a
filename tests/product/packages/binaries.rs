//! What the Linux binaries need and offer.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use super::{externals, objects};
use crate::support::{library, run, source};

pub fn symbols(binary: &Path, kind: &str) -> BTreeSet<String> {
    let listing = run(Command::new("nm").args(["--dynamic", "--format=just-symbols", kind]).arg(binary));
    listing.lines().map(String::from).collect()
}

fn c_library() -> PathBuf {
    library();
    source("build/c/lib/libgomax.so")
}

#[test]
fn they_need_only_the_c_librarys_own_parts() {
    const PARTS: [&str; 7] = ["libc.so", "libm.so", "libdl.so", "libpthread.so", "librt.so", "libutil.so", "ld-linux"];
    for binary in externals(library()).into_iter().chain([c_library(), source("build/bin/gomax")]) {
        let section = run(Command::new("readelf").arg("--dynamic").arg(&binary));
        let needed = section.lines().filter(|line| line.contains("(NEEDED)"));
        let needed: Vec<_> = needed.filter_map(|line| line.split('[').nth(1)).collect();
        let is_part = |name: &&str| PARTS.iter().any(|part| name.starts_with(part));
        assert!(!needed.is_empty() && needed.iter().all(is_part), "{}: {needed:?}", binary.display());
        assert!(!section.contains("PATH)"), "{} has a search path of its own", binary.display());
    }
}

#[test]
fn the_externals_export_only_their_entry_points() {
    let entries = objects().iter().map(|name| format!("{}_setup", name.replace('~', "_tilde"))).collect();
    externals(library()).iter().for_each(|external| assert_eq!(symbols(external, "--defined-only"), entries));
}

#[test]
fn the_c_library_exports_just_what_its_header_declares() {
    let exports = symbols(&c_library(), "--defined-only");
    let header = fs::read_to_string(source("build/c/include/gomax.h")).unwrap();
    let declarations = header.lines().filter(|line| !line.starts_with([' ', '/']));
    let names = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    assert_eq!(exports, names.map(String::from).collect());
    assert!(exports.contains("gomax_agent_goal"));
}

#[test]
fn the_externals_import_none_of_pds_globals_and_windows_knows_of_each_import() {
    let declared =
        ["mod", "imports"].map(|name| fs::read_to_string(source(&format!("gomax-pd/src/sys/{name}.rs"))).unwrap());
    let declared: Vec<_> = declared.iter().flat_map(|text| text.split([' ', '\n', '(', ':'])).collect();
    for external in externals(library()) {
        let mut imports = symbols(&external, "--undefined-only");
        // Those of the C library have versions, and those of the compiler start with a bar.
        imports.retain(|name| !name.contains('@') && !name.starts_with('_'));
        assert!(imports.contains("gensym"));
        for name in imports {
            assert!(!name.starts_with("s_") && name != "pd_this", "plugdata and libpd lack {name}");
            assert!(declared.contains(&&*name), "add {name} to gomax-pd/src/sys/imports.rs");
        }
    }
}

#[test]
fn the_notices_hold_the_licences_of_what_is_linked_in() {
    let notices = fs::read_to_string(library().join("NOTICES.txt")).unwrap();
    for part in ["\nrustfft 6.", "\npd-sys 0.1.1: BSD-3-Clause", "\nclap 4.", "Geoffroy Couprie", "WHATWG"] {
        assert!(notices.contains(part), "{part}");
    }
    let (list, _) = notices.split_once("=====").unwrap();
    assert!(!list.contains("cbindgen") && !list.contains("GPL"), "{list}");
}
