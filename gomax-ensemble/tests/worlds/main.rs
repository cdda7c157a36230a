//! Worlds against closed forms. Every sample is made with allocation forbidden, and checked to be clean.

mod addresses;
mod clapping;
mod commands;
mod files;
mod framework;
mod hearing;
mod movement;
mod propagation;
mod rig;
mod typing;
