//! Writes the C header, and gives the shared library the name that it is installed under.

use std::{env, path::Path};

fn main() {
    println!("cargo::rerun-if-changed=src/c_api");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    config.after_includes = Some(format!("\n#define GOMAX_VERSION \"{}\"", env!("CARGO_PKG_VERSION")));
    let header = cbindgen::Builder::new().with_config(config).with_src("src/c_api/mod.rs").generate();
    let folder = env::var_os("OUT_DIR").expect("cargo runs this");
    header.expect("the C API can be read").write_to_file(Path::new(&folder).join("gomax.h"));

    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libgomax.so.{}", env!("CARGO_PKG_VERSION_MAJOR"))
        }
        Ok("macos") => println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libgomax.dylib"),
        _ => {}
    }
}
