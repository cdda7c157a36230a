//! What an object needs from Pd, Max or a terminal.

use std::path::{Path, PathBuf};

use crate::Atom;

/// The surroundings of one object.
pub trait Host {
    /// Sends a message from an outlet, counted from the left. One that starts with a number is a float or a
    /// list; any other goes under its first word. It may come back to this object, or delete it, before it returns.
    fn send(&self, outlet: usize, message: &[Atom]);

    /// Posts one line in the console as this object's error.
    fn complain(&self, line: &str);

    /// Looks for a file beside the patch and then on the search path.
    fn find_file(&self, name: &str) -> Option<PathBuf>;

    /// Shows a text file to the user, in an editor if there is one.
    fn edit_file(&self, path: &Path);
}
