//! An object's reference, written from its table for the manual and for each host.

mod markdown;
mod pd;

pub use markdown::markdown;
pub use pd::pd_subpatch;

use crate::Object;

/// A heading, with the form and the description of each thing under it.
struct Section {
    title: String,
    rows: Vec<(String, String)>,
}

fn sections<T: Object>() -> Vec<Section> {
    let section = |title: String, rows: &[(&str, &str)]| Section {
        title,
        rows: rows.iter().map(|&(form, help)| (form.into(), help.into())).collect(),
    };
    let inlet = Section {
        title: "Inlet".into(),
        rows: T::MESSAGES.iter().map(|message| (message.form(), message.description())).collect(),
    };
    let outlets = T::OUTLETS
        .iter()
        .zip(1..)
        .map(|(outlet, place)| section(format!("Outlet {place}: {}", outlet.name), outlet.sends));
    [inlet].into_iter().chain(outlets).chain([section("Arguments".into(), T::ARGUMENTS)]).collect()
}
