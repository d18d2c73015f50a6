//! The limits that the manual states, and the stack that makes the nesting limit safe.

/// The deepest nesting of brackets, bodies and prefix operators.
pub const MAX_NESTING: usize = 10_000;

/// The depth of recursion that always works.
pub const PROMISED_CALLS: u64 = 1_000_000;

/// The most stack that a running program gets, compiled or interpreted. On Windows, HotSpot keeps
/// only 32 bits of the size, after rounding it up.
pub const MAX_STACK_BYTES: u64 = (4 << 30) - (64 << 20);

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// The depths of nesting that a compilation tries to do with, least first. A stack is only address
/// space until it is used, but that too may be limited.
pub const NESTING_TRIED: [usize; 3] = [200, 1500, MAX_NESTING];

/// For what does not depend on the nesting, such as the nodes of one expression.
const BASE_STACK_BYTES: usize = 8 << 20;
/// For a level of statements and one of expressions, in the stage that takes most.
const STACK_BYTES_PER_LEVEL: usize = 52 << 10;

/// Runs `work` on a stack on which every stage can recurse through this many levels.
///
/// Trees are dropped recursively too, so none may leave `work`.
pub fn with_stack_for<T: Send>(
    nesting: usize,
    work: impl FnOnce() -> T + Send,
) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let bytes = BASE_STACK_BYTES + nesting * STACK_BYTES_PER_LEVEL;
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Runs `work` on a stack that is deep enough for any program.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    with_stack_for(MAX_NESTING, work)
}
