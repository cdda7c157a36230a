//! `gomax check`

use std::{
    io::{self, Write},
    path::Path,
    sync::Arc,
};

use gomax_core::{Planner, Value};
use gomax_objects::read_model;
use serde_json::json;

use crate::{failure::Failure, json};

pub fn check(path: &Path, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let planner = Arc::new(Planner::new(read_model(path)?));
    let model = planner.model();
    let operators = model.operator_names().len();
    let literals = model.facts(model.start()).filter(|(_, value)| matches!(value, Value::Truth(_))).count();
    let variables = model.domain_sizes().len() - literals;
    let states = state_count(model.domain_sizes().map(|(_, size)| size).collect());
    let warnings: Vec<_> = planner.warnings().into_iter().chain(planner.slowness()).collect();

    if as_json {
        let summary = json!({
            "file": path.display().to_string(),
            "operators": operators,
            "variables": variables,
            "literals": literals,
            "states": states,
            "start": json::state(model, model.start()),
            "warnings": warnings,
        });
        return Ok(writeln!(out, "{summary}")?);
    }
    warnings.iter().try_for_each(|warning| writeln!(io::stderr(), "warning: {warning}"))?;
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let counts = [counted(operators, "operator"), counted(variables, "variable"), counted(literals, "literal")];
    Ok(writeln!(
        out,
        "{}: ok, {}, {states} state{}",
        path.display(),
        counts.join(", "),
        if states == "1" { "" } else { "s" }
    )?)
}

/// The product of `sizes`: exactly, or in the form 2.4e24 where no number type would hold it.
fn state_count(sizes: Vec<u32>) -> String {
    let exact = sizes.iter().try_fold(1_u64, |product, &size| product.checked_mul(size.into()));
    exact.map(|count| count.to_string()).unwrap_or_else(|| {
        let digits: f64 = sizes.iter().map(|&size| f64::from(size).log10()).sum();
        format!("{:.1}e{}", 10_f64.powf(digits.fract()), digits.floor())
    })
}
