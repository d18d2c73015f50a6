//! The command line, and the generated program, as a user meets them.

mod asm;
mod check;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod dis;
#[cfg(unix)]
mod faults;
mod files;
mod harness;
mod hotspot;
#[cfg(unix)]
mod jdk4py;
mod limits;
mod messages;
mod pipes;
#[cfg(unix)]
mod process;
mod recursion;
mod tape;
#[cfg(windows)]
mod windows;
