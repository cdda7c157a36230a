//! The references are written from the objects' tables. `UPDATE=1 cargo test --test product generated` renews them.

use std::fs;

use gomax_objects::reference;

use crate::support::source;

fn check(file: &str, fresh: &str) {
    if std::env::var_os("UPDATE").is_some() {
        fs::write(source(file), fresh).unwrap();
    }
    let stored = fs::read_to_string(source(file)).unwrap();
    assert!(stored == fresh, "{file} is stale; run: UPDATE=1 cargo test --test product generated");
}

#[test]
fn help_patches_hold_the_present_reference() {
    for object in reference::all() {
        let file = format!("help-patches/{}-help.pd", object.name);
        let patch = fs::read_to_string(source(&file)).unwrap();
        let start = patch[..patch.find(" reference 0;").expect("a [pd reference]")].rfind("#N canvas").unwrap();
        let end = patch[..patch.find(" pd reference;").unwrap()].rfind("#X restore").unwrap();
        check(&file, &format!("{}{}{}", &patch[..start], object.pd_subpatch(), &patch[end..]));
    }
}

#[test]
fn the_manual_holds_the_present_reference() {
    let heading =
        "# Reference\n\n<!-- Written from the objects' tables by: UPDATE=1 cargo test --test product generated -->\n";
    let objects: Vec<_> = reference::all().iter().map(|object| object.markdown()).collect();
    check("docs/reference.md", &format!("{heading}\n{}", objects.join("\n")));
}
