//! Facts about the IR, each computed in one place. Nothing here rewrites a program or says whether
//! a rewrite pays: passes ask what is legal, and keep no such facts of their own.
//!
//! | Question | Answer |
//! |---|---|
//! | Who calls whom, and what may a call change? | [`CallGraph`], [`Context`] |
//! | May these be the same array, row or cell? | [`Places`], [`affine`] |
//! | What may these statements change? | [`Footprint`]; for loops of any size, [`Writes`] |
//! | What values can this have, and is this index valid? | [`Facts`], [`Range`] |
//! | Which cells have been checked, or are about to be? | [`checks`], [`Spans`] |
//! | Which arrays must be equally wide, and what can they hold? | [`Families`], [`Contents`] |
//! | How long will this loop go on taking the same path? | [`Laps`] |
//! | Does this loop walk along an array, and what does it find? | [`Stride`], [`Trail`] |
//! | What do these assignments come to? | [`Effect`], [`Polynomial`] |
//! | Is this loop counted, and how do its rounds depend on each other? | [`Counted`], [`dependence`], [`Sums`] |
//! | What test before a loop puts all its accesses in range? | [`RangeTest`] |
//!
//! Each answer takes constant time, or time in proportion to a bounded piece of the program.

pub mod affine;
mod aliasing;
mod call_graph;
mod changes;
pub mod checks;
mod conditions;
mod contents;
mod context;
mod counted;
mod degree;
pub mod dependence;
mod effect;
mod facts;
mod families;
mod footprint;
mod laps;
mod place;
mod polynomial;
mod range;
mod range_test;
mod single_round;
mod span;
mod stride;
mod trail;
mod writes;

pub use affine::Overlap;
pub use aliasing::Places;
pub use call_graph::CallGraph;
pub use contents::{Contents, Stored};
pub use context::{Context, Summaries};
pub use counted::{Count, Counted, Sweep};
pub use degree::Sums;
pub use effect::Effect;
pub use facts::Facts;
pub use families::{Families, Family, each_handover, each_handover_mut};
pub use footprint::Footprint;
pub use laps::{Lap, Laps, Test};
pub use place::{Cell, MAX_OFFSET, Place};
pub use polynomial::Polynomial;
pub use range::{MAX, MIN, Range};
pub use range_test::RangeTest;
pub use span::Spans;
pub use stride::Stride;
pub use trail::Trail;
pub use writes::Writes;
