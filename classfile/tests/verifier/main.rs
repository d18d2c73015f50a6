//! Tests of the verifier. HotSpot judges each class too, and the two must agree.

mod hotspot;
mod linking;
mod mutations;
// The assembler's tests use the rest of it.
#[allow(dead_code)]
#[path = "../assembler/support.rs"]
mod support;
mod texts;
