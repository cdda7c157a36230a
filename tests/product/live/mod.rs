//! `[gomax]` on stage. In these transcripts `>MS` lets that much logical time go by.

mod background;
mod controllers;
mod deadline;
mod masters;
mod natural;
mod outside;
mod pace;
mod phrases;
mod questions;

/// Steps up and down, one at a time.
const STAIRS: &str = "var n: 0..9 operator Step(by: {1, -1}) out(at &(n + by)) post(n := n + by)";

/// No search can show in millions of states that the product of `a`, `b` and `d` keeps its residue. `c` is easy.
const HOPELESS: &str = "
    var a, b, d: 1..10006; var c: 0..9
    operator Ab post(a := a * 5 % 10007, b := b * 4003 % 10007)
    operator Bd post(b := b * 5 % 10007, d := d * 4003 % 10007)
    operator C out(c &(c + 1)) post(c := c + 1)";
