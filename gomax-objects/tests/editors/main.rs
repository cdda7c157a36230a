//! The screens of `[hmsl_gui]`, used by finding their controls in the picture.

mod desk;
mod hierarchy;
mod shape;
