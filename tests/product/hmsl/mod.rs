//! `[hmsl]` and `[hmsl_gui]` in a real Pd, and through the Max wrapper.

mod cases;
mod hosting;
mod midi;
mod pieces;
mod view;

use crate::support::Rig;

fn rig() -> Rig {
    Rig::with_box("hmsl", &[])
}
