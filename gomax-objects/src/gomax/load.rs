//! From a file to a model, for the command and the C library.

use std::{
    fmt, io,
    path::{Path, PathBuf},
};

use gomax_core::{Model, ModelError, limits::MAX_FILE_BYTES};

use crate::files;

/// Why a model file cannot be used.
#[derive(Debug)]
pub enum LoadError {
    /// It cannot be read.
    File(PathBuf, io::Error),
    /// It does not compile.
    Parse(PathBuf, ModelError),
}

impl LoadError {
    /// The word for it in `error KIND`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::File(..) => "file",
            Self::Parse(..) => "parse",
        }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path, cause) => f.write_str(&files::read_error(path.display(), cause)),
            Self::Parse(path, error) if error.position.is_some() => write!(f, "{}:{error}", path.display()),
            Self::Parse(path, error) => write!(f, "{}: {error}", path.display()),
        }
    }
}

impl std::error::Error for LoadError {}

/// Reads and checks the model in a file.
pub fn read_model(path: &Path) -> Result<Model, LoadError> {
    let bytes = files::read(path, MAX_FILE_BYTES).map_err(|cause| LoadError::File(path.into(), cause))?;
    let model = bytes.ok_or_else(ModelError::too_large).and_then(|bytes| Model::parse(&bytes));
    model.map_err(|error| LoadError::Parse(path.into(), error))
}
