//! Compiled models.

use std::{
    ffi::{c_char, c_void},
    ptr::null_mut,
    slice,
};

use gomax_core::{Model, ModelError, Planner, limits::MAX_FILE_BYTES};
use gomax_objects::read_model;

use super::{
    handles::{self, Kind},
    pointers,
    status::{Failure, Status, guard},
};

/// A compiled model. It never changes, so any number of agents and threads can share it.
pub struct ModelHandle;

impl Kind for ModelHandle {
    const NAME: &str = "model";
    type Target = Planner;
}

/// Compiles the model in the `size` bytes at `bytes`, which may be in any encoding that a file may be.
/// If that fails, `*model` is null, and the cause of a mistake in the text starts with "LINE:COLUMN: ".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_model_parse(bytes: *const c_void, size: usize, model: *mut *mut ModelHandle) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for a handle, or null.
        let model = unsafe { pointers::result(model, "model", null_mut()) }?;
        if bytes.is_null() {
            return Err(pointers::null("bytes"));
        }
        let parsed = match size {
            // SAFETY: the caller gives this many bytes.
            ..=MAX_FILE_BYTES => Model::parse(unsafe { slice::from_raw_parts(bytes.cast(), size) }),
            _ => Err(ModelError::too_large()),
        };
        *model = handles::add(Planner::new(parsed.map_err(|error| Failure::new(Status::GomaxErrorParse, error))?));
        Ok(Status::GomaxOk)
    })
}

/// Compiles the model in a file. If that fails, `*model` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_model_read(path: *const c_char, model: *mut *mut ModelHandle) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for a handle and a string, or nulls.
        let (model, path) = unsafe { (pointers::result(model, "model", null_mut())?, pointers::text(path, "path")?) };
        *model = handles::add(Planner::new(read_model(path.as_ref())?));
        Ok(Status::GomaxOk)
    })
}

/// Frees a model's handle. The agents that were made from it play on.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_model_free(model: *mut ModelHandle) -> Status {
    guard(|| handles::remove(model))
}
