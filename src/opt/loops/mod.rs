//! Passes that change the shape of loops, or remove them.

mod counting;
mod edges;
mod indices;
mod inner;
mod interchange;
mod laps;
mod reuse;
mod series;
mod solve;
mod unroll;
mod versions;

pub use edges::split as split_edges;
pub use inner::speed_up;
pub use interchange::interchange;
pub use laps::skip_laps;
pub use reuse::reuse_arrays;
pub use solve::{Skipping, solve};
pub use unroll::unroll;
