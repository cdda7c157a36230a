//! Scripts for Pd's windows, in which users' text stays text.

use std::path::Path;

use crate::atoms;

/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn run(script: &str) {
    // SAFETY: Pd only reads the script.
    unsafe { pd_sys::sys_gui(atoms::c_string(script).as_ptr().cast_mut()) }
}

/// One Tcl word that stands for `text`, whatever is in it.
pub fn word(text: &str) -> String {
    let escape = |c: char| match u16::try_from(u32::from(c)) {
        Ok(code) if !c.is_ascii_alphanumeric() && !"/._-".contains(c) => format!("\\u{code:04x}"),
        // Tcl 8.6 has no escape past 16 bits, and no character there is special.
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// Pd's own `menu_openfile` hands the name to a shell, and knows no program for an unknown extension.
pub fn edit_file(path: &Path) -> String {
    format!("apply {{{{path}} {{\n{}}}}} {}\n", include_str!("edit_file.tcl"), word(&path.to_string_lossy()))
}
