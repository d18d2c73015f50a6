//! Reshapes the program so that each function can become one JVM method.
//!
//! It works on the IR alone. Afterwards no tail call needs stack, no element is lenient, no
//! function has more parameters or code than a method may have, and none is unreachable.

mod deep_calls;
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
mod unreachable;
mod wide_calls;

pub use plan::Plan;

use crate::ir::{FunctionId, Observer, Program};
use crate::options::{Level, Options};
use piece::Pieces;

pub fn shape(program: &mut Program, options: &Options, plan: Plan, observe: &mut Observer) {
    let main = &mut program.functions[FunctionId::MAIN.index()];
    main.name = "$program".into();
    main.result = None;

    let mut run = |name, pass: &dyn Fn(&mut Program)| {
        pass(program);
        observe(name, program);
    };
    run("unreachable", &unreachable::remove);
    run("tail_calls", &|program| tail_calls::eliminate(program, options.debug));
    run("wide_calls", &|program| wide_calls::pass_in_fields(program, options.max_expr_nodes()));
    if options.level != Level::Textbook {
        run("fixed_arrays", &fixed_arrays::make_static);
    }
    // It is optional, like methods for loops, and takes room in the pool as they do.
    if options.level == Level::Speed && plan.outline_loops {
        run("deep_calls", &|program| deep_calls::move_to_heap(program, options));
    }
    run("lenient", &lenient::call_helpers);
    run("long_text", &long_text::cut);
    if let Some(goal) = plan.share {
        run("sharing", &|program| sharing::share(program, goal, plan.budget));
    }
    run("outline", &|program| {
        let mut pieces = Pieces::new(program, options);
        for function in &mut program.functions {
            function.explains_errors = options.debug;
            outline::split(function, &mut pieces, plan);
        }
        pieces.add_to(program);
    });
}
