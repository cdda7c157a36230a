//! `[gomax]` on stage. In these transcripts `>MS` lets that much logical time go by.

mod background;
mod deadline;
mod masters;
mod outside;
mod pace;
mod questions;

/// Steps up and down, one at a time.
const STAIRS: &str = "var n: 0..9 operator Step(by: {1, -1}) out(at &(n + by)) post(n := n + by)";

/// No search can show in millions of states that `a` and `b` never differ by an odd number. `c` is easy.
const HOPELESS: &str = "
    var a, b: 0..1000000; var c: 0..9
    operator Both(x: {0, 1, 3, 8}, y: {0, 2, 6}) post(a := a + x, b := b + x + y)
    operator C out(c &(c + 1)) post(c := c + 1)";
