//! Programs past each limit of the class-file format, at every level.

#[path = "../common/mod.rs"]
mod common;
mod functions;
mod javap;
mod methods;
mod nesting;
mod support;
