//! The optimiser: rewrites of the IR. Each asks `analysis` what is legal, and `tuning` what pays.
//!
//! No pass changes what a program prints, whether it ends or whether it fails. Unless errors must
//! be exact, one may take the place of another that would follow before any input or output.
//! Every pass takes time in proportion to the size of the program.

mod calls;
mod cells;
mod emit;
mod growth;
mod helpers;
mod loops;
mod passes;
mod storage;
mod temporaries;
mod values;

use crate::ir::{Observer, Program};
use crate::options::{Level, Options};
use cells::offsets::{self, Anchor};
use cells::{guards, promote, retrace, runs, strides};
use growth::Growth;
use loops::Skipping;
use passes::Passes;
use values::{dead, text};

/// How many strings joining may add; each takes two slots of the constant pool.
const MAX_JOINED_STRINGS: usize = 4000;

pub fn optimise(program: &mut Program, options: &Options, observe: &mut Observer) {
    let (for_speed, exact_errors) = (options.level == Level::Speed, options.debug);
    let mut strings = MAX_JOINED_STRINGS;
    let (growth, has_calls) = (&mut Growth::default(), program.functions.len() > 1);
    let mut passes = Passes::new(program, observe);

    if for_speed && has_calls {
        passes.whole_program("calls", |program| calls::reshape(program, exact_errors, growth));
    }
    passes.each_function("offsets", |f, _| offsets::fold(f, Anchor::Anywhere));
    passes.each_function("values", values::propagate);
    passes.each_function("offsets", |f, _| offsets::fold(f, Anchor::Anywhere));
    if for_speed {
        let unrolled =
            passes.with_helpers("unroll", |f, context, _| loops::unroll(f, context, growth));
        passes.tidy(unrolled, "values", values::propagate);
        passes.each_function("interchange", |f, context| loops::interchange(f, context, growth));
        let split =
            passes.with_helpers("edges", |f, context, _| loops::split_edges(f, context, growth));
        passes.tidy(split, "values", values::propagate);
    }
    passes.with_helpers("loops", |f, context, helpers| {
        loops::solve(f, context, exact_errors, for_speed.then_some(Skipping { growth, helpers }));
    });
    if for_speed {
        passes.each_function("laps", loops::skip_laps);
    }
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
        passes.each_function("retrace", retrace::shorten_scans);
        passes.whole_program("storage", storage::choose_widths);
        let changed = passes.with_helpers("inner loops", |f, context, helpers| {
            loops::speed_up(f, context, options, growth, helpers)
        });
        passes.tidy(changed, "dead", dead::remove);
        passes.with_helpers("reuse", loops::reuse_arrays);
        passes.with_helpers("strides", strides::unroll);
    }
}
