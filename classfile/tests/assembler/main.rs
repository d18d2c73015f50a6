//! Tests of the assembler. Most load what it writes into the system's `java`.

mod attributes;
mod branches;
mod costs;
mod damage;
mod dynamic;
mod fuzz;
mod inspect;
mod limits;
mod listings;
mod loading;
mod merges;
mod mistakes;
mod programs;
mod readings;
mod subroutines;
mod support;
mod syntax;
