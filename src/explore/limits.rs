//! Past these sizes the page leaves things out, and says so. `docs/explore.md` states them.

/// For each class. No method has more, so the first is always shown.
pub const MAX_INSTRUCTIONS: usize = 70_000;
pub const MAX_SOURCE_LINES: usize = 50_000;
pub const MAX_SOURCE_BYTES: usize = 2_000_000;
pub const MAX_IR_LINES: usize = 10_000;

/// A larger graph cannot be taken in, and its layout is slow.
pub const MAX_GRAPH_BLOCKS: usize = 150;
pub const MAX_GRAPH_EDGES: usize = 300;
/// The layout takes a node for each layer that an edge passes.
pub const MAX_GRAPH_SPAN: usize = 2500;
/// For all the graphs of one class.
pub const MAX_CLASS_BLOCKS: usize = 5000;

pub const MAX_LOCALS: usize = 100;
pub const MAX_STACK_VALUES: usize = 32;
/// For one name or constant.
pub const MAX_CHARS: usize = 300;
pub const MAX_WARNINGS: usize = 20;
