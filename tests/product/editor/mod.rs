//! `[gomax_gui]`.

mod desk;
mod editing;
mod files;
mod hosting;
mod pointer;
mod watching;

/// The stored format: dawn and midi lead to one another, and midi leads to été at a cost of 4.
const SAMPLE: &str = include_str!("format-1.gomax");
