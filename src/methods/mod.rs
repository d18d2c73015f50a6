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

/// HotSpot stops inlining in a method that has grown too much, and shared helpers are slow unless
/// their constant arguments are inlined into them.
const BUDGET_WITH_HELPERS: usize = 1500;

/// Size estimates run high, by up to about this factor.
const OVERESTIMATE: usize = 4;

/// How boldly to compile. Only assembling shows whether that has worked, and so whether a more
/// careful plan is needed.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// The bytes of code that a method may have.
    pub method_limit: usize,
    /// A function whose estimated size is larger is split.
    pub split_above: usize,
    /// The size of the parts.
    pub budget: usize,
    /// Whether loops become methods of their own even where size does not demand it.
    pub outline_loops: bool,
    /// Whether recurring statements become calls of one method.
    pub share: bool,
    pub optimise: bool,
}

impl Plan {
    pub fn boldest(options: &Options) -> Self {
        let optimise = options.level != Level::Textbook;
        let method_limit = if optimise { JIT_LIMIT } else { u16::MAX.into() };
        let stressed = options.stress.method_budget;
        // A shared method could not tell which line it was called for.
        let share = options.level == Level::Size && !options.debug;
        Self {
            method_limit,
            split_above: stressed.unwrap_or(if share {
                JIT_LIMIT
            } else {
                OVERESTIMATE * method_limit
            }),
            budget: stressed.unwrap_or(if share { BUDGET_WITH_HELPERS } else { BUDGET }),
            outline_loops: options.level == Level::Speed,
            share,
            optimise,
        }
    }

    /// The plan to follow one that has left a method too long. It splits all that may be so.
    pub fn with_shorter_methods(self) -> Option<Self> {
        let split_above = self.budget.max(self.method_limit / 2);
        (self.split_above > split_above).then_some(Self { split_above, ..self })
    }

    /// The plan to follow one that has filled the constant pool, which both optional methods and
    /// folded constants take room in.
    pub fn with_smaller_pool(self) -> Option<Self> {
        if self.outline_loops || self.share {
            return Some(Self { outline_loops: false, share: false, budget: BUDGET, ..self });
        }
        self.optimise.then_some(Self { optimise: false, ..self })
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
