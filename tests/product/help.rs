//! The front pages of the help patches, played.
