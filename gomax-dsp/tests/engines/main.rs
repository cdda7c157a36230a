//! The engines against their formulas.

mod aliasing;
mod descriptors;
mod draws;
mod frames;
mod grains;
mod onsets;
mod real_time;
mod reference;
mod rig;
mod sounds;
mod taps;
mod timing;
mod voices;
