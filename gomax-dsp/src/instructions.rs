//! The choice of vector instructions, made at run time.

use fearless_simd::{Level, dispatch};

/// The instructions that an engine's inner loops use. All choices agree to within rounding.
#[derive(Clone, Copy, Debug)]
pub struct Instructions {
    name: &'static str,
    level: Option<Level>,
}

impl Instructions {
    /// Scalar loops: slow and simple, to check the others against.
    pub const PLAIN: Self = Self { name: "plain", level: None };

    /// The fastest that this processor has.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::PLAIN)
    }

    /// All that this processor has, from [`Self::PLAIN`] to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        let vectors = vector_levels().into_iter().filter(|(_, level)| level.is_some());
        std::iter::once(Self::PLAIN).chain(vectors.map(|(name, level)| Self { name, level }))
    }

    /// `plain`, `sse2`, `sse4.2`, `avx2`, `avx512` or `neon`.
    pub fn name(self) -> &'static str {
        self.name
    }

    pub(crate) fn level(self) -> Option<Level> {
        self.level
    }

    /// Runs a loop that the compiler can vectorize by itself. `work` must be marked `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.level {
            Some(level) => dispatch!(level, _simd => work()),
            None => work(),
        }
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fn vector_levels() -> [(&'static str, Option<Level>); 4] {
    let best = Level::new();
    [
        ("sse2", best.as_sse2().map(Level::Sse2)),
        ("sse4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("avx2", best.as_avx2().map(Level::Avx2)),
        ("avx512", best.as_avx512().map(Level::Avx512)),
    ]
}

#[cfg(target_arch = "aarch64")]
fn vector_levels() -> [(&'static str, Option<Level>); 1] {
    [("neon", Level::new().as_neon().map(Level::Neon))]
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
fn vector_levels() -> [(&'static str, Option<Level>); 0] {
    []
}
