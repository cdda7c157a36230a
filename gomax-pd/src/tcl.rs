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
    let mut word = String::with_capacity(text.len() + 2);
    word.push('"');
    for character in text.chars() {
        match u16::try_from(u32::from(character)) {
            Ok(code) if !character.is_ascii_alphanumeric() && !"/._-".contains(character) => {
                word.push_str("\\u");
                word.extend(
                    [12, 8, 4, 0].map(|shift| char::from(b"0123456789abcdef"[usize::from(code >> shift & 15)])),
                );
            }
            // Tcl 8.6 has no escape past 16 bits, and no character there is special.
            _ => word.push(character),
        }
    }
    word + "\""
}

/// Pd's own `menu_openfile` hands the name to a shell, and knows no program for an unknown extension.
pub fn edit_file(path: &Path) -> String {
    format!("apply {{{{path}} {{\n{}}}}} {}\n", include_str!("edit_file.tcl"), word(&path.to_string_lossy()))
}
