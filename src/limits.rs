//! The limits that the manual states, and the stack that makes the nesting limit safe.

/// The deepest nesting of brackets, bodies and prefix operators.
pub const MAX_NESTING: usize = 10_000;

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// Only address space: a page is touched when a program really nests that deeply.
const STACK_BYTES: usize = 512 << 20;

/// Runs `work` on a stack on which every stage can recurse through `MAX_NESTING` levels.
///
/// Trees are dropped recursively too, so none may leave `work`.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
