//! Tests of the assembler. Most load what it writes into the system's `java`.

mod attributes;
mod branches;
mod builder;
mod costs;
mod damage;
mod dynamic;
mod frames;
mod fuzz;
mod inspect;
mod limits;
mod listings;
mod loading;
mod merges;
mod mistakes;
mod odd_classes;
mod programs;
mod random_builder;
mod readings;
mod renames;
mod subroutines;
mod support;
mod syntax;
