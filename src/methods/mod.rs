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
mod sharing;
pub mod size;
mod spill;
mod switches;
mod tail_calls;
mod wide_calls;

pub use call_graph::CallGraph;

use crate::ir::{FunctionId, Program};
use crate::options::{Level, Options};
use piece::Pieces;

/// HotSpot never compiles a method that is longer.
pub const JIT_LIMIT: usize = 8000;

/// What the statements of one method may come to. The rest is for passing variables in and out.
const BUDGET: usize = JIT_LIMIT - 2500;

/// Which functions become more than one method.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// A function whose estimated size is larger is split.
    pub split_above: usize,
    /// The size of the parts.
    pub budget: usize,
    /// Whether loops become methods of their own even where size does not demand it.
    pub outline_loops: bool,
    /// Whether recurring statements become calls of one method.
    pub share: bool,
}

impl Plan {
    /// The preferred plan for these options, and the one to fall back on if it passes a limit of
    /// the class file.
    pub fn for_options(options: &Options) -> [Self; 2] {
        const METHOD_LIMIT: usize = u16::MAX as usize;
        let (budget, split_above) = match (options.stress.method_budget, options.level) {
            (Some(budget), _) => (budget, [budget; 2]),
            // Estimates run high, so only assembling shows whether one method is enough.
            (None, Level::Textbook) => (BUDGET, [5 * METHOD_LIMIT, METHOD_LIMIT / 2]),
            (None, _) => (BUDGET, [BUDGET; 2]),
        };
        let cautious =
            Self { split_above: split_above[1], budget, outline_loops: false, share: false };
        let preferred = Self {
            split_above: split_above[0],
            budget,
            outline_loops: options.level == Level::Speed,
            // A shared method could not tell which line it was called for.
            share: options.level == Level::Size && !options.debug,
        };
        [preferred, cautious]
    }
}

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
