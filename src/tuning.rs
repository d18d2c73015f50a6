//! The thresholds that decide whether a rewrite pays, each with its reason or measurement.
//!
//! Any of them may change without making a program wrong. Limits of the JVM, and bounds that keep
//! a pass linear, stand beside the code that relies on them. Sizes are bytes of code as
//! `methods::size` estimates them.

// Values and cells.

/// Shorter constant output is not worth the two slots of the constant pool that a string takes.
pub const MIN_JOINED_WRITES: usize = 3;

/// A longer body is worth skipping, even at the price of a mispredicted branch.
pub const MAX_UNGUARDED_STATEMENTS: usize = 8;

/// How many cells a loop may hold in locals: about as many as there are registers.
pub const MAX_HELD_CELLS: usize = 12;

/// Loading and storing a held cell are two accesses, so with this many even one round is no loss.
pub const ACCESSES_PER_HELD_CELL: usize = 3;

// Loops that move along an array.

/// A loop with more nodes than this in its body gains too little from unrolling for its size.
pub const MAX_STRIDE_NODES: usize = 36;

// Methods.

/// What the statements of one method may come to. The rest of the 8,000 bytes that HotSpot
/// compiles is for passing variables in and out.
pub const METHOD_BUDGET: usize = 7200;

/// HotSpot stops inlining in a method that has grown too much, and shared helpers are slow unless
/// their constant arguments are inlined into them.
pub const METHOD_BUDGET_WITH_HELPERS: usize = 1100;

/// A loop that needs more parameters than this is cheaper left where it is: HotSpot passes six
/// numbers in registers on x86-64.
pub const MAX_LOOP_PARAMS: u32 = 6;

/// A larger statement, such as a long `if`, becomes a method as a loop does.
pub const LARGE_STATEMENT: usize = 600;

/// In a larger cycle of tail calls, all members are reached through one label: a method that is
/// split pays for each label that it can exit to.
pub const MAX_DIRECT_MEMBERS: usize = 16;

/// A shared helper with more parameters takes about as much code to call as it saves.
pub const MAX_HELPER_PARAMS: usize = 8;

// Code generation.

/// A loop condition of up to this many nodes is emitted twice, before the loop and after its body, which
/// saves a jump in each round.
pub const MAX_REPEATED_CONDITION_NODES: usize = 7;

/// A switch with no more keys than this is a chain of comparisons, which is shorter than a table.
pub const MAX_SWITCH_COMPARISONS: usize = 3;

/// How many fixed arrays a method keeps in locals. More would push each other out of the slots
/// that have one-byte loads.
pub const MAX_FIXED_IN_SLOTS: usize = 2;
