//! The experiments, learning on the real audio loop.
