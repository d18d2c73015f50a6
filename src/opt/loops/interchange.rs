//! Exchanges two nested loops so that the inner one walks along rows, not down columns.
//!
//! ```text
//! for j { before; for k { round }; after }
//! for j { before }; for k { for j { round } }; for j { after }
//! ```
//!
//! A test before the nest shows that `before` and `round` cannot fail, and they do no input or output,
//! so their order can show only in the values that they compute. Those stay the same, because:
//! - Two accesses to a cell, one of them a store, are made with the same `j`, and such accesses keep
//!   their order. Where there is only `round`, the same `k` will do too.
//! - A variable is set anew in each round, is only added to, or belongs to one `j`. In that last case
//!   it gets a cell for each `j`, in an array of its own.
//!
//! `after` keeps its order, so it may write output or fail: the work done early for a later `j` is
//! then never seen.

use super::versions::{Preamble, end, replace_loops, rounds};
use crate::analysis::{Context, Counted, Footprint, Places, Sweep, affine, dependence};
use crate::ir::BinaryOp::{Ge, Le};
use crate::ir::{Block, Check, Element, Expr, Function, Stmt, StmtKind, Type, Var};
use crate::opt::growth::Growth;
use crate::tuning::{MAX_EXPANDED_CELLS, MAX_NEAR_STRIDE, MIN_INTERCHANGED_ROUNDS};

/// Bounds the work for each loop.
const MAX_NEST_SIZE: usize = 250;

pub fn interchange(function: &mut Function, context: &Context, growth: &mut Growth) {
    let mut places = Places::new(function, context);
    replace_loops(function, true, &mut |function, stmt| {
        let nest = Nest::new(&places, stmt).filter(Nest::walks_down_columns)?;
        let expanded = nest.variables_to_expand(&places).filter(|_| nest.cells_allow(&places))?;
        let (preamble, sweeps) = nest.tests(function, &mut places)?;
        growth.allows(nest.outer.footprint.size).then_some(())?;
        Some(nest.exchanged(function, &mut places, preamble, sweeps, &expanded, stmt))
    });
}

struct Nest<'a> {
    outer: Counted<'a>,
    before: &'a [Stmt],
    start: &'a Expr,
    inner: Counted<'a>,
    after: &'a [Stmt],
    /// That of `before` and of the inner loop.
    moved: Footprint<'a>,
}

impl<'a> Nest<'a> {
    fn new(places: &Places, stmt: &'a Stmt) -> Option<Self> {
        let outer = Counted::new(places, stmt, MAX_NEST_SIZE)?;
        let position =
            outer.round.iter().position(|it| matches!(it.kind, StmtKind::While { .. }))?;
        let (moved, after) = outer.round.split_at(position + 1);
        let [before @ .., Stmt { kind: StmtKind::Assign(counter, start), .. }, inner] = moved
        else {
            return None;
        };
        let inner = Counted::new(places, inner, MAX_NEST_SIZE)?;
        let (whole, moved) = (&outer.footprint, Footprint::new(places, moved, MAX_NEST_SIZE)?);
        let is_simple = *counter == inner.counter
            && whole.assignments(*counter) == 2
            && !dependence::mentions(before, *counter)
            && [start, &inner.bound].iter().all(|end| whole.keeps(places, end))
            && inner.footprint.is_quiet()
            && Footprint::new(places, before, MAX_NEST_SIZE)?.is_quiet()
            && !(whole.leaves || whole.has_call)
            && whole.stores.iter().all(|store| places.rank(store) == 0)
            && whole.assigned.iter().all(|var| !places.type_of(*var).is_array());
        is_simple.then_some(Self { outer, before, start, inner, after, moved })
    }

    /// Whether the inner counter makes more accesses jump about in memory than the outer one would.
    fn walks_down_columns(&self) -> bool {
        let jumps = |counter: Var| {
            let is_far = |element: &&Element| {
                let slope = affine::constant_slope(&element.index, counter);
                element.array.mentions(counter)
                    || slope.is_none_or(|slope| slope.unsigned_abs() > MAX_NEAR_STRIDE)
            };
            self.inner.footprint.accesses().filter(is_far).count()
        };
        jumps(self.inner.counter) > jumps(self.outer.counter)
    }

    fn cells_allow(&self, places: &Places) -> bool {
        let whole = &self.outer.footprint;
        let is_perfect = self.before.is_empty() && self.after.is_empty();
        let keeps_order = |pair: [&Element; 2]| {
            let within = |counter| dependence::meet_only_within_round(places, whole, pair, counter);
            within(self.outer.counter) || is_perfect && within(self.inner.counter)
        };
        self.moved.stores.iter().all(|store| whole.accesses().all(|any| keeps_order([store, any])))
            && self
                .moved
                .loads
                .iter()
                .all(|load| whole.stores.iter().all(|store| keeps_order([load, store])))
    }

    /// The variables that belong to one round of the outer loop; `None` if some variable is in the way.
    fn variables_to_expand(&self, places: &Places) -> Option<Vec<Var>> {
        let mut expanded = Vec::new();
        for &var in &self.outer.footprint.assigned {
            let parts = [self.before, self.inner.round, self.after];
            match parts.map(|part| dependence::mentions(part, var)) {
                _ if var == self.outer.counter || var == self.inner.counter => {}
                [_, false, false] | [false, false, _] => {}
                [false, true, false]
                    if dependence::is_private(self.inner.round, var)
                        || dependence::is_sum(places, self.inner.round, var) => {}
                _ if expanded.contains(&var) => {}
                _ if dependence::is_private(self.before, var) => expanded.push(var),
                _ => return None,
            }
        }
        Some(expanded)
    }

    /// Tests that both loops end, and that nothing which is moved can fail.
    fn tests(
        &self,
        function: &mut Function,
        places: &mut Places,
    ) -> Option<(Preamble, [Sweep; 2])> {
        let (outer, whole) = (&self.outer, &self.outer.footprint);
        let mut ends =
            || ["first", "last"].map(|role| places.add_variable(function, role, Type::INT));
        let (outer_ends, inner_ends) = (ends(), ends());
        let mut preamble = Preamble::new(function, outer.line);
        let columns = preamble.long_sweep(outer, MIN_INTERCHANGED_ROUNDS, outer_ends);

        let limits = [self.start.clone(), self.inner.bound.clone()];
        let [start, bound] = preamble.require_safe_values(places, whole, limits)?;
        let rows = preamble.sweep(&self.inner, start, bound, inner_ends);
        let mut moved = [self.before, self.inner.round].concat();
        preamble.require_safe(places, whole, vec![columns, rows], &mut moved)?;
        Some((preamble, [columns, rows]))
    }

    fn exchanged(
        &self,
        function: &mut Function,
        places: &mut Places,
        mut preamble: Preamble,
        [columns, rows]: [Sweep; 2],
        expanded: &[Var],
        original: &Stmt,
    ) -> Stmt {
        let line = self.outer.line;
        let [mut before, mut round, mut after] =
            [self.before, self.inner.round, self.after].map(|part| function.copy_of(part));
        let mut fast = Block::new();
        for &var in expanded {
            // HotSpot vectorises only where all the arrays have the same index.
            preamble.require(columns.low().with(Ge, 0));
            preamble.require(columns.low().with(Le, columns.extent()));
            preamble.require(columns.high().with(Le, MAX_EXPANDED_CELLS));
            let ty = Type { rank: 1, ..places.type_of(var) };
            let array = places.add_variable(function, "each", ty);
            fast.push(array.set(Expr::New(ty.width, vec![columns.high().plus(1)])).at(line));
            let own = Box::new(Element {
                array: array.get(),
                index: columns.counter.get(),
                check: Check::Trap,
            });
            let [load, store] =
                [var.set(Expr::Element(own.clone())), StmtKind::Store(own, var.get())]
                    .map(|it| it.at(line));
            before.push(store.clone());
            round.insert(0, load.clone());
            round.extend(self.inner.footprint.assigns(var).then_some(store));
            after.insert(0, load);
        }
        let whole_loop = |sweep: Sweep, round: Block| match round.is_empty() {
            true => Block::new(),
            false => vec![
                sweep.counter.set(sweep.first).at(line),
                rounds(sweep, end(sweep), round, line),
            ],
        };
        fast.extend(whole_loop(columns, before));
        fast.extend(whole_loop(rows, whole_loop(columns, round)));
        fast.extend(whole_loop(columns, after));
        preamble.choose(function, fast, original.clone())
    }
}
