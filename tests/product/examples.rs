//! The example patches, played.
