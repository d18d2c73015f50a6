//! The optimiser: passes over the IR, one function at a time.
//!
//! No pass changes what a program prints, whether it ends or whether it fails. Unless errors must
//! name their line, one may take the place of another that would follow before any input or output.
//! Every pass takes time in proportion to the size of the function.

mod algebra;
mod counting;
mod dead;
mod guards;
mod loops;
mod offsets;
mod place;
mod promote;
mod runs;
mod span;
mod strides;
mod text;
mod values;

use crate::ir::{Function, Observer, Program};
use crate::options::{Level, Options};
use offsets::Anchor;

/// How many strings joining may add; each takes two slots of the constant pool.
const MAX_JOINED_STRINGS: usize = 4000;

pub fn optimise(program: &mut Program, options: &Options, observe: &mut Observer) {
    let (for_speed, exact_errors) = (options.level == Level::Speed, options.debug);
    let mut strings = MAX_JOINED_STRINGS;
    let mut run = |name, pass: &mut dyn FnMut(&mut Function)| {
        program.functions.iter_mut().for_each(pass);
        observe(name, program);
    };

    run("offsets", &mut |f| offsets::fold(f, Anchor::Anywhere));
    run("values", &mut values::propagate);
    run("loops", &mut |f| loops::solve(f, exact_errors));
    run("guards", &mut |f| guards::remove(f, exact_errors));
    run("values", &mut values::propagate);
    run("runs", &mut |f| runs::merge(f, exact_errors));
    if for_speed {
        run("promote", &mut promote::cells_in_loops);
    }
    run("values", &mut values::propagate);
    run("dead", &mut dead::remove);
    run("text", &mut |f| text::join(f, &mut strings));
    run("offsets", &mut |f| offsets::fold(f, Anchor::OnTestedCell));
    if for_speed {
        strides::unroll(program);
        observe("strides", program);
    }
}
