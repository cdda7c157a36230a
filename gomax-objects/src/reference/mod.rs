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
    let owned = |rows: &[(&str, &str)]| rows.iter().map(|&(form, help)| (form.into(), help.into())).collect::<Vec<_>>();
    let signal = |help: &&str| owned(&[("signal", help)]);

    let mut inlets: Vec<_> = T::SIGNALS.inlets.iter().map(signal).collect();
    inlets.resize(inlets.len().max(1), Vec::new());
    inlets[0].extend(T::MESSAGES.iter().map(|message| (message.form(), message.description())));
    inlets.extend(T::SIDE_INLETS.iter().map(|inlet| owned(&[("float", inlet.help)])));
    let has_several = inlets.len() > 1;
    let inlets = inlets.into_iter().zip(1..).map(|(rows, place)| Section {
        title: if has_several { format!("Inlet {place}") } else { "Inlet".into() },
        rows,
    });

    let signals = T::SIGNALS.outlets.iter().map(|help| ("sound", signal(help)));
    let outlets = signals.chain(T::OUTLETS.iter().map(|outlet| (outlet.name, owned(outlet.sends)))).zip(1..);
    let outlets = outlets.map(|((name, rows), place)| Section { title: format!("Outlet {place}: {name}"), rows });
    let arguments = Section { title: "Arguments".into(), rows: owned(T::ARGUMENTS) };
    inlets.chain(outlets).chain([arguments]).filter(|section| !section.rows.is_empty()).collect()
}
