//! Tests of the assembler. Most load what it writes into the system's `java`.

mod branches;
mod fuzz;
mod limits;
mod listings;
mod mistakes;
mod programs;
mod readings;
mod subroutines;
mod support;
mod syntax;
