//! `[gomax_gui]`.

mod desk;
mod editing;
mod files;
mod gliding;
mod hosting;
mod joining;
mod pointer;
mod watching;

/// The stored format: dawn and midi lead to one another, and midi leads to été at a cost of 4.
const SAMPLE: &str = include_str!("format-1.gomax");
/// The second format: low and high lead to one another in 1000 and 500 ms, high leads to far in 200 ms, and any scene
/// to any other in 100 ms at a cost of 9.
const GLIDING_SAMPLE: &str = include_str!("format-2.gomax");
