//! The Max wrapper in a strict stand-in host. Most transcripts of the other tests are played through it as well.

mod ensemble;
mod messages;
mod sound;
mod threads;
