//! Facts about the IR, each computed in one place. Nothing here rewrites a program or says whether
//! a rewrite pays: passes ask what is legal, and keep no such facts of their own.
//!
//! | Question | Answer |
//! |---|---|
//! | Who calls whom, and what may a call change? | [`CallGraph`], [`Context`] |
//! | May these be the same array, row or cell? | [`Aliases`], [`affine`] |
//! | What may these statements change? | [`ModRef`]; for loops of any size, [`Writes`] |
//! | What values can this have, and is this index valid? | [`Facts`], [`Range`] |
//! | What do these assignments come to? | [`SymbolicState`], [`Polynomial`] |
//! | What does this loop count, and how often does it run? | [`CountedLoop`], [`TripCount`] |
//! | How do its iterations depend on each other? | [`dependence`] |
//! | Which of its cells stay the same ones throughout? | [`InvariantCell`] |
//! | What test before it puts all its accesses in range? | [`RangeTest`] |
//! | How long will it go on taking the same path? | [`Repetitions`] |
//! | Does it walk along an array, and what does it find? | [`Stride`], [`Trail`] |
//! | Which cells have been checked, or are about to be? | [`checks`], [`Spans`] |
//! | Which arrays must be equally wide, and what can they hold? | [`Families`], [`Contents`] |
//!
//! Each answer takes constant time, or time in proportion to a bounded piece of the program.

pub mod affine;
mod aliasing;
mod call_graph;
mod calls;
pub mod checks;
mod conditions;
mod contents;
mod context;
pub mod dependence;
mod facts;
mod families;
mod induction;
mod invariant_cells;
mod mod_ref;
mod place;
mod polynomial;
mod range;
mod range_test;
mod repetition;
mod single_iteration;
mod span;
mod stride;
mod symbolic;
#[cfg(test)]
mod tests;
mod trail;
mod writes;

pub use affine::Overlap;
pub use aliasing::Aliases;
pub use call_graph::CallGraph;
pub use contents::{Contents, Stored};
pub use context::{Context, Summaries};
pub use facts::Facts;
pub use families::{Families, Family, each_handover, each_handover_mut};
pub use induction::{CountedLoop, IterationRange, TripCount};
pub use invariant_cells::InvariantCell;
pub use mod_ref::ModRef;
pub use place::{Cell, MAX_OFFSET, Place};
pub use polynomial::Polynomial;
pub use range::{MAX, MIN, Range};
pub use range_test::RangeTest;
pub use repetition::{Repetition, Repetitions, Test};
pub use span::Spans;
pub use stride::Stride;
pub use symbolic::SymbolicState;
pub use trail::Trail;
pub use writes::Writes;
