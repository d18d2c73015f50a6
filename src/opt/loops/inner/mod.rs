//! A fast form of each innermost counted loop, behind one test of the ranges that it will touch.
//!
//! In the fast form, `Check::Proven` means more than elsewhere: the access is in range in every
//! round, whichever way the round's branches go, and before and after the loop if it does not move.
//! So it may be hoisted, held in a local, or made where the source would have skipped it. Every other
//! access keeps its check and its place. The steps, each with its argument, are in the files beside
//! this one; the original loop stays for when the test fails.

mod bulk;
mod carry;
mod choices;
mod cover;
mod hold;
mod round;
mod select;

use super::indices::spelt_out;
use super::versions::{self, Preamble};
use crate::analysis::{Context, Counted, Places, RangeTest};
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::any_stmt;
use crate::ir::{Block, Function, Stmt, Type};
use crate::opt::growth::Growth;
use crate::opt::helpers::Helpers;
use crate::opt::temporaries::Temporaries;
use crate::options::Options;
use crate::tuning::{MAX_INNER_LOOP_SIZE, MIN_FAST_ROUNDS};
use round::FastLoop;

/// Returns whether it has changed anything. Under `-g`, an access that may fail keeps the
/// name of its array.
pub fn speed_up(
    function: &mut Function,
    context: &Context,
    options: &Options,
    growth: &mut Growth,
    helpers: &mut Helpers,
) -> bool {
    let places = Places::new(function, context);
    if !any_stmt(&function.body, |stmt| candidate(&places, stmt).is_some()) {
        return false;
    }
    let liveness = Liveness::new(Tracked::busiest(function), &mut function.body);
    let (mut body, temporaries) = (std::mem::take(&mut function.body), Temporaries::default());
    let min_rounds = if options.stress.short_fast_loops { 0 } else { MIN_FAST_ROUNDS };
    let exact_errors = options.debug;
    Versioner {
        function,
        places,
        temporaries,
        liveness,
        exact_errors,
        min_rounds,
        growth,
        helpers,
    }
    .block(&mut body, 0);
    function.body = body;
    true
}

/// An innermost counted loop over arrays. Beside a call, input or output, nothing would be gained,
/// and a search that is left early may not run long enough to pay for the tests.
fn candidate<'a>(places: &Places, stmt: &'a Stmt) -> Option<Counted<'a>> {
    Counted::new(places, stmt, MAX_INNER_LOOP_SIZE).filter(|Counted { footprint, .. }| {
        footprint.is_quiet()
            && footprint.accesses().next().is_some()
            && footprint.stores.iter().all(|store| places.rank(store) == 0)
            && footprint.assigned.iter().all(|var| !places.type_of(*var).is_array())
    })
}

struct Versioner<'a> {
    function: &'a mut Function,
    places: Places,
    temporaries: Temporaries,
    liveness: Liveness,
    exact_errors: bool,
    min_rounds: i32,
    growth: &'a mut Growth,
    helpers: &'a mut Helpers,
}

impl BackwardWalk for Versioner<'_> {
    fn liveness(&mut self) -> &mut Liveness {
        &mut self.liveness
    }

    fn block(&mut self, block: &mut Block, mut live: VarSet) -> VarSet {
        for stmt in block.iter_mut().rev() {
            live = self.statement(stmt, live);
            if let Some(both) = self.with_fast_form(stmt, live) {
                *stmt = both;
            }
        }
        live
    }
}

impl Versioner<'_> {
    /// `live` holds the variables that are live before the statement.
    fn with_fast_form(&mut self, stmt: &Stmt, live: VarSet) -> Option<Stmt> {
        let counted = candidate(&self.places, stmt).filter(|_| !self.growth.is_spent())?;
        let whole = &counted.footprint;
        let tracked = &self.liveness.tracked;
        let is_scratch = |var| tracked.bit(var) & !live != 0;
        let Self { function, places, temporaries, .. } = self;
        temporaries.release();
        let ends =
            ["first", "last"].map(|role| temporaries.take(function, places, role, Type::INT));
        let mut preamble = Preamble::new(function, counted.line);
        let sweep = preamble.long_sweep(&counted, self.min_rounds, ends);
        let mut fast = FastLoop {
            round: spelt_out(function, places, &counted),
            function,
            places,
            temporaries,
            sweep,
            test: RangeTest::new(vec![sweep]),
            preamble,
            before: Block::new(),
            after: Block::new(),
            gains: false,
        };

        fast.cover_accesses(whole);
        fast.hold_cells();
        fast.select_without_branches(is_scratch);
        let segment = fast.hold_cells_that_stores_pass();
        if segment.is_some() || !fast.move_in_bulk(self.helpers) {
            fast.carry_stored_cells();
            fast.prepare_choices();
            fast.hoist_rows(self.exact_errors);
            fast.close_loop(segment);
        }

        let FastLoop { preamble, before, round, after, gains, .. } = fast;
        (gains && self.growth.allows(2 * whole.size))
            .then(|| preamble.choose(self.function, [before, round, after].concat(), stmt.clone()))
    }
}

impl FastLoop<'_> {
    /// Puts the loop around the round.
    fn close_loop(&mut self, segment: Option<hold::Segment>) {
        let (sweep, line, end) = (self.sweep, self.preamble.line, self.number("end"));
        self.before.push(end.set(versions::end(sweep)).at(line));
        let round = std::mem::take(&mut self.round);
        self.round = vec![match segment {
            Some(segment) => segment.around(sweep, end, round, line),
            None => versions::rounds(sweep, end.get(), round, line),
        }];
    }
}
