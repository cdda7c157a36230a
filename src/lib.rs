//! The planner as a C library. The build writes its header, `gomax.h`, from these functions and their comments.

mod c_api;
