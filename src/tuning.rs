//! The thresholds that decide whether a rewrite pays, each with its reason or measurement.
//!
//! Any of them may change without making a program wrong. Limits of the JVM, and bounds that keep
//! a pass linear, stand beside the code that relies on them. Sizes are bytes of code as
//! `methods::size` estimates them.

// Long Brainfuck programs. A run of `+` and `-`, or of `<` and `>`, counts as one command.

/// A shorter program compiles in a tenth of a second, even if it is written out in full.
pub const MIN_LONG_PROGRAM_COMMANDS: usize = 15_000;

/// How readily the recurring passages of a long program become functions.
#[derive(Clone, Copy)]
pub struct Procedures {
    /// A shorter passage is written out wherever it recurs, so that it is optimised in its context.
    pub min_lines: usize,
    /// Calls hide from the optimiser what the cells hold. So a program with no chain stays in full
    /// unless they leave at most this many lines in a hundred.
    pub max_percent: u64,
}

/// For a class that is kept. Calls halve Lost Kingdom, but its text is then no longer constant, and
/// its class at `-Os` is nearly twice as large.
pub const PROCEDURES_TO_KEEP: Procedures = Procedures { min_lines: 32, max_percent: 33 };

/// For a class that is run once, where the time to compile counts and the size does not.
pub const PROCEDURES_TO_RUN_ONCE: Procedures = Procedures { min_lines: 6, max_percent: 66 };

/// A loop of up to this many commands may be hot and have a closed form, so it is never divided.
pub const MAX_WHOLE_LOOP_COMMANDS: usize = 80;

/// A shorter chain is run through as soon as it is skipped through.
pub const MIN_CHAIN_STEPS: usize = 16;

// Values and cells.

/// Shorter constant output is not worth the two slots of the constant pool that a string takes.
pub const MIN_JOINED_WRITES: usize = 3;

/// A variable is a pointer if it is read this many times as an index for each other read.
pub const INDEX_READS_PER_OTHER: u32 = 4;

/// A longer body is worth skipping, even at the price of a mispredicted branch.
pub const MAX_UNGUARDED_STATEMENTS: usize = 8;

/// How many cells a loop may hold in locals: about as many as there are registers.
pub const MAX_REPLACED_CELLS: usize = 12;

/// Loading and storing a replaced cell are two accesses, so with this many even one iteration is no
/// loss.
pub const ACCESSES_PER_REPLACED_CELL: usize = 3;

// Counted loops and calls. Sizes here are numbers of statements and nodes of the IR.

/// What all the copies of loops and functions may add to a program. It is enough for a few hundred
/// loops, and keeps a generated program with thousands from growing several times over.
pub const MAX_GROWTH: usize = 20_000;

/// In a larger body, the checks and branches that a fast version saves are a small part of the
/// work.
pub const MAX_INNER_LOOP_SIZE: usize = 500;

/// Enough for the eight neighbours of a cell in a grid.
pub const MAX_UNROLLED_ITERATIONS: i64 = 8;

/// An unrolled loop must leave the loop around it small enough for a fast version.
pub const MAX_UNROLLED_SIZE: usize = 400;

/// A mispredicted branch costs about as much as this many nodes evaluated for nothing.
pub const MAX_SELECT_NODES: usize = 48;

/// A shorter loop is done sooner than its ranges are tested: products of 2 by 2 matrices took 1.5
/// times as long with the tests, and permutations of 11 cells a tenth longer.
pub const MIN_FAST_ITERATIONS: i32 = 16;

/// In a longer loop, or a longer branch of it, a mispredicted branch is a small part of the work.
pub const MAX_PARTITION_STATEMENTS: usize = 12;

/// Around a random pivot, four partitions in five go both ways within this many cells.
pub const TRIAL_ITERATIONS: i32 = 8;

/// A reduced division holds two copies of its dividend, and a larger one takes long to evaluate
/// anyway.
pub const MAX_DIVISION_NODES: usize = 24;

/// A shorter array is made sooner than it is tested and cleared, and may need no heap at all.
pub const MIN_REUSED_LENGTH: i32 = 64;

/// A longer step between accesses leaves a cache line after every one or two of them.
pub const MAX_NEAR_STRIDE: u32 = 4;

/// With fewer iterations in what becomes the inner loop, entering it costs more than is saved.
pub const MIN_INTERCHANGED_ITERATIONS: i32 = 16;

/// The most cells for a variable that gets one for each iteration of a loop: 256 KB, which stay in
/// the second-level cache.
pub const MAX_EXPANDED_CELLS: i32 = 1 << 16;

/// A larger function is more than a few instructions that a loop could do without a branch.
pub const MAX_INLINED_SIZE: usize = 60;

/// A larger recursive function spends little of its time on calling itself. It is inlined only
/// once: twice was 20% slower on five programs of six.
pub const MAX_SELF_INLINED_SIZE: usize = 120;

/// How deep a recursion goes before its calls are interpreted. If all these frames are deoptimised,
/// that takes some 30 ms.
pub const COMPILED_DEPTH: i32 = 4000;

/// The depth that the manual promises. Interpreting that many calls takes about 0.1 s.
pub const MAX_INTERPRETED_CALLS: i32 = 1_000_000;

/// Tail calls count there too, though they are no depth. So each function of a recursion adds as
/// many calls again, up to this many times.
pub const MAX_CALLS_PER_LEVEL: usize = 4;

/// So many iterations of a loop count as one such call. A vertex of a sparse graph has fewer edges.
pub const ITERATIONS_PER_CALL: i32 = 16;

// Loops that compare and divide by counting.

/// Fewer iterations than this take less time to run than to skip.
pub const MIN_SKIPPED_ITERATIONS: i32 = 3;

/// An inner loop that moves further walks along records, and is no `if` between nearby cells.
/// Looking for repetitions around those took a sixth of the time to compile Mandelbrot.b.
pub const MAX_BRANCHING_MOVE: u32 = 7;

// Loops that move along an array.

/// A loop with more nodes than this in its body gains too little from unrolling for its size.
pub const MAX_STRIDE_NODES: usize = 36;

/// The copies of a short body. With 1, Mandelbrot.b takes a fifth longer, and as much longer if its
/// strides are made counted loops for HotSpot to unroll.
pub const STRIDE_COPIES: usize = 2;

/// The copies of a scan's test. That halves the time of a scan over five cells; 16 gain no more.
pub const SCAN_COPIES: usize = 8;

/// A scan by words has to wait for its result, where single tests are predicted. After 4 tests that
/// made a scan over 5 bytes twice as slow as a plain loop, and after 8 one over 9 bytes by a fifth.
pub const TESTS_BEFORE_WORDS: usize = 16;

// The width of arrays.

/// A smaller array of integers stays in the second-level cache anyway.
pub const MIN_NARROWED_CELLS: u64 = 1 << 18;

/// How many narrow cells a program may keep as integers: Brainfuck's usual tape, which then takes
/// 4 MiB. On a tape that is not scanned cell by cell, that saves 5% to 25% of the time.
pub const MAX_WIDENED_CELLS: u64 = 1 << 20;

// Methods.

/// What the statements of one method may come to. The rest of the 8,000 bytes that HotSpot
/// compiles is for passing variables in and out.
pub const METHOD_BUDGET: usize = 7200;

/// HotSpot stops inlining in a method that has grown too much, and shared helpers are slow unless
/// their constant arguments are inlined into them.
pub const METHOD_BUDGET_WITH_HELPERS: usize = 1150;

/// A loop that needs more parameters than this is cheaper left where it is: HotSpot passes six
/// numbers in registers on x86-64.
pub const MAX_LOOP_PARAMS: u32 = 6;

/// A larger statement, such as a long `if`, becomes a method as a loop does.
pub const LARGE_STATEMENT: usize = 500;

/// In a larger cycle of tail calls, all members are reached through one label: a method that is
/// split pays for each label that it can exit to.
pub const MAX_DIRECT_MEMBERS: usize = 16;

/// A larger function spends little of its time on being dispatched to, and its frame would lessen
/// the depth that fits in the stack.
pub const MAX_RELAY_BYTES: usize = 400;

/// A loop or function that would fill this many methods is taken to skip most of its branches.
/// Moving those away makes a long game of Lost Kingdom three times as fast, but awib, which would
/// fill 25, only larger.
pub const MIN_MOSTLY_COLD_METHODS: usize = 30;

/// Such a loop's statements are shared at `-O2` too, if each form of statement has this many copies
/// on average. At 1,800 copies, that halves the time of a long dispatch. At Lost Kingdom's 160, it
/// adds half.
pub const MIN_COPIES_TO_SHARE_FOR_SPEED: usize = 500;

/// An innermost loop of up to this many statements is likely to be hot, and is then kept whole.
pub const MAX_TIGHT_LOOP_STATEMENTS: usize = 300;

/// In a very long loop, a shorter branch is about as short as the test and call that would replace
/// it.
pub const MIN_COLD_BRANCH: usize = 100;

/// There too, methods are this many times as small, since HotSpot compiles each one whole.
pub const COLD_BUDGET_DIVISOR: usize = 4;

/// A shared helper with more parameters takes about as much code to call as it saves.
pub const MAX_HELPER_PARAMS: usize = 8;

// Code generation.

/// A loop condition of up to this many nodes is emitted twice, before the loop and after its body,
/// which saves a jump in each iteration.
pub const MAX_REPEATED_CONDITION_NODES: usize = 7;

/// A switch with no more keys than this is a chain of comparisons, which is shorter than a table.
pub const MAX_SWITCH_COMPARISONS: usize = 3;
