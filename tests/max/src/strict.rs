//! The two things that every part of the stand-in does: check a rule, and call the wrapper.

/// Ends the program unless the wrapper has kept to a rule.
macro_rules! require {
    ($holds:expr, $($rule:tt)+) => {
        if !$holds {
            misuse!($($rule)+)
        }
    };
}

macro_rules! misuse {
    ($($rule:tt)+) => {{
        crate::thread::PHASE.set(crate::thread::Phase::Idle);
        eprintln!("MISUSE: {}", format_args!($($rule)+));
        std::process::exit(70)
    }};
}

/// Calls the C function at an address, which must have this signature.
macro_rules! call {
    ($address:expr, fn($($parameter:ty),*) $(-> $result:ty)?, $($argument:expr),*) => {
        std::mem::transmute::<usize, unsafe extern "C" fn($($parameter),*) $(-> $result)?>($address)($($argument),*)
    };
}
