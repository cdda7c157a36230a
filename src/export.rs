//! `gomax export`

use std::{io::Write, path::Path};

use gomax_core::sas;
use gomax_objects::{files, read_model};
use serde_json::json;

use crate::{arguments::atoms, failure::Failure};

pub fn export(
    path: &Path,
    goal: &[String],
    output: Option<&Path>,
    as_json: bool,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let model = read_model(path)?;
    let goal = model.goal(&atoms(goal))?;
    let text = sas::export(model, &goal).map_err(|error| Failure::new("export", error))?;
    deliver(("sas", &text), path, output, as_json, out)
}

/// Prints a text of some `format` that was made from the model at `path`, or saves it in the file `output`.
pub fn deliver(
    (format, text): (&str, &str),
    path: &Path,
    output: Option<&Path>,
    as_json: bool,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let Some(output) = output else {
        return Ok(if as_json {
            writeln!(out, "{}", json!({ format: text }))
        } else {
            out.write_all(text.as_bytes())
        }?);
    };
    let cannot_write =
        |cause: &dyn std::fmt::Display| Failure::new("file", format!("cannot write {}: {cause}", output.display()));
    if output.canonicalize().is_ok_and(|output| path.canonicalize().is_ok_and(|model| model == output)) {
        return Err(cannot_write(&"it is the model itself; choose another name"));
    }
    files::save(output, text.as_bytes()).map_err(|cause| cannot_write(&cause))?;
    if as_json {
        writeln!(out, "{}", json!({ "file": output.display().to_string() }))?;
    }
    Ok(())
}
