//! The engines of an optimal search, by name.

/// One of the ways to the canonical plan. [`Effort::engine`](crate::Effort::engine) can force one, to test or to
/// measure it; otherwise they are chosen by the model's structure, and take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The pattern databases that were prepared with the model.
    PatternDatabases,
    /// Projections that are made for the goal, refined so many times.
    Abstraction(u32),
    /// The cheapest end state that keeps the model's invariants.
    EndState,
    /// A linear program over how often each step is taken.
    OperatorCounting,
    /// The landmark-cut heuristic.
    LandmarkCut,
    /// Distances between permutations.
    Permutation,
}
