//! The planner as a C library. The build writes its header, `gomax.h`, from these functions and their comments.

#[expect(clippy::enum_variant_names, reason = "C has one scope for the values of all enums")]
mod c_api;
