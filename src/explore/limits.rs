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

/// The recorded run's share of the page. It has fewer steps if that is what it takes.
pub const MAX_RECORDING_BYTES: usize = 20_000_000;
/// What the recorder may hold in the JVM's memory.
pub const MAX_EVENT_CHARS: usize = 50_000_000;
/// For each of stdin, stdout and stderr.
pub const MAX_STREAM_BYTES: usize = 100_000;
/// A probe takes about 10 bytes, so a method of this many instructions has room for them.
pub const MAX_PROBED_INSTRUCTIONS: usize = 4000;
