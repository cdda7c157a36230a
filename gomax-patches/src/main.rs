//! `gomax-patches SOURCE_ROOT OUT_DIR`

use std::{path::PathBuf, process::ExitCode};

use gomax_patches::Package;

fn main() -> ExitCode {
    let folders: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [source, out] = folders.as_slice() else {
        eprintln!("usage: gomax-patches SOURCE_ROOT OUT_DIR");
        return ExitCode::from(2);
    };
    match Package::translate(source).and_then(|package| package.write(out)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(faults) => {
            eprintln!("{faults}\nThe Max package was not written. See docs/max-patches.md.");
            ExitCode::FAILURE
        }
    }
}
