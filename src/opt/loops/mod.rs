//! Passes that change the shape of loops, or remove them.

pub mod acceleration;
pub mod array_reuse;
pub mod closed_forms;
pub mod division;
pub mod inner;
pub mod interchange;
pub mod partitioning;
pub mod scalar_replacement;
pub mod unrolling;
mod versioning;
