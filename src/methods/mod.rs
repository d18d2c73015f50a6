//! Reshapes the program so that each function can become one JVM method.
//!
//! It works on the IR alone. Afterwards no tail call needs stack, no element is lenient, no
//! function has more parameters or code than a method may have, and none is unreachable.

mod call_graph;
mod fixed_arrays;
mod lenient;
mod long_text;
mod outline;
mod piece;
mod plan;
mod sharing;
pub mod size;
mod spill;
mod switches;
mod tail_calls;
mod wide_calls;

pub use call_graph::CallGraph;
pub use plan::Plan;

use crate::ir::{FunctionId, Program};
use crate::options::{Level, Options};
use piece::Pieces;

pub fn shape(program: &mut Program, options: &Options, plan: Plan) {
    let main = &mut program.functions[FunctionId::MAIN.index()];
    main.name = "$program".into();
    main.result = None;

    call_graph::remove_unreachable(program);
    tail_calls::eliminate(program);
    wide_calls::pass_in_fields(program);
    lenient::call_helpers(program);
    long_text::cut(program);
    if options.level != Level::Textbook {
        fixed_arrays::make_static(program);
    }
    if plan.share {
        sharing::share(program);
    }
    let mut pieces = Pieces::new(program, options);
    for function in &mut program.functions {
        outline::split(function, &mut pieces, plan);
    }
    pieces.add_to(program);
    program.debug_verify("shaping methods");
}
