//! `whilejvm lsp`, as an editor meets it: a process that speaks the protocol on its pipes.

#[path = "../common/mod.rs"]
mod common;
mod editor;
mod fixes;
mod jasmin;
mod names;
mod protocol;
mod typing;
