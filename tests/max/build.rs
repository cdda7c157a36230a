//! The wrapper finds Max's functions in this program, as it would in Max.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-examples=-Wl,--export-dynamic");
    }
}
