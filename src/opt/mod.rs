//! The optimiser: rewrites of the IR. Each asks `analysis` what is legal, and `tuning` what pays.
//!
//! No pass changes what a program prints, whether it ends or whether it fails. Unless errors must
//! be exact, one may take the place of another that would follow before any input or output.
//! Every pass takes time in proportion to the size of the program.

mod cells;
mod emit;
mod loops;
mod strides;
mod temporaries;
mod values;

use std::rc::Rc;

use crate::analysis::{Context, Summaries};
use crate::ir::{Function, FunctionId, Observer, Program};
use crate::options::{Level, Options};
use cells::offsets::{self, Anchor};
use cells::{guards, promote, runs};
use values::{dead, text};

/// How many strings joining may add; each takes two slots of the constant pool.
const MAX_JOINED_STRINGS: usize = 4000;

pub fn optimise(program: &mut Program, options: &Options, observe: &mut Observer) {
    let (for_speed, exact_errors) = (options.level == Level::Speed, options.debug);
    let mut strings = MAX_JOINED_STRINGS;
    let mut passes = Passes { summaries: Summaries::new(program), program, observe };

    passes.each_function("offsets", |f, _| offsets::fold(f, Anchor::Anywhere));
    passes.each_function("values", values::propagate);
    passes.each_function("loops", |f, context| loops::solve(f, context, exact_errors));
    passes.each_function("guards", |f, context| guards::remove(f, context, exact_errors));
    passes.each_function("values", values::propagate);
    passes.each_function("runs", |f, context| runs::merge(f, context, exact_errors));
    if for_speed {
        passes.each_function("promote", |f, it| promote::cells_in_loops(f, it, exact_errors));
    }
    passes.each_function("values", values::propagate);
    passes.each_function("dead", dead::remove);
    passes.each_function("text", |f, _| text::join(f, &mut strings));
    passes.each_function("offsets", |f, _| offsets::fold(f, Anchor::OnTestedCell));
    if for_speed {
        passes.whole_program("strides", strides::unroll);
    }
}

/// Runs passes, and shows the program to the observer after each.
struct Passes<'a, 'o> {
    program: &'a mut Program,
    summaries: Rc<Summaries>,
    observe: &'a mut Observer<'o>,
}

impl Passes<'_, '_> {
    fn each_function(&mut self, name: &'static str, mut pass: impl FnMut(&mut Function, &Context)) {
        for (id, function) in (0..).map(FunctionId).zip(&mut self.program.functions) {
            pass(function, &self.summaries.of_function(id));
        }
        (self.observe)(name, self.program);
    }

    fn whole_program(&mut self, name: &'static str, pass: impl FnOnce(&mut Program)) {
        pass(self.program);
        self.summaries = Summaries::new(self.program);
        (self.observe)(name, self.program);
    }
}
