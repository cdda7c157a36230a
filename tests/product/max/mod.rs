//! The Max wrapper in a strict stand-in host. Most transcripts of the other tests are played through it as well.

mod documents;
mod editor;
mod ensemble;
mod loading;
mod messages;
mod pieces;
mod sound;
mod threads;
