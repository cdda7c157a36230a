//! The engines against their formulas. One binary holds all the tests, since each would link the FFT anew.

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
mod timing;
mod voices;
