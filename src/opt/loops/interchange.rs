//! Loop interchange: exchanges two nested loops so that the inner one walks along rows, and not
//! down columns. Statements beside the inner loop get loops of their own, which is loop
//! distribution.
//!
//! ```text
//! for j { before; for k { body }; after }        for j { before }
//!                                                for k { for j { body } }
//!                                                for j { after }
//! ```
//!
//! A test before the nest shows that `before` and `body` cannot fail, and they do no input or
//! output, so their order can show only in the values that they compute. Those stay the same for
//! two reasons:
//! - Two accesses to one cell, one of them a store, are made with the same `j`, and such accesses
//!   keep their order. Where there is only `body`, the same `k` will do too.
//! - A variable that `body` assigns is either set anew in each iteration, or only added to. Or else
//!   `before` sets it anew for each `j`, as with the sum of a column. The values for all the `j`s
//!   are then needed at once, so the variable becomes an array with a cell for each, which is
//!   scalar expansion.
//!
//! `after` keeps its order, so it may write output or fail: the work that was done early for a
//! later `j` is then never seen.

use super::versioning::{Versioning, counted_loop};
use crate::analysis::{Aliases, CountedLoop, IterationRange, ModRef, affine, dependence};
use crate::ir::BinaryOp::{Ge, Le};
use crate::ir::walk::any_stmt;
use crate::ir::{Block, Check, Element, Expr, Stmt, StmtKind, Type, Var};
use crate::opt::Editor;
use crate::tuning::{MAX_EXPANDED_CELLS, MAX_NEAR_STRIDE, MIN_INTERCHANGED_ITERATIONS};

/// Bounds the work for each loop.
const MAX_NEST_SIZE: usize = 250;

pub fn run(editor: &mut Editor) {
    editor.replace_outermost(|editor, stmt| {
        let aliases = &editor.aliases;
        let nest = Nest::new(aliases, stmt).filter(Nest::walks_down_columns)?;
        let expanded = nest.variables_to_expand(aliases).filter(|_| nest.cells_allow(aliases))?;
        let mut versioning = Versioning::new(stmt.line);
        let ranges = nest.require_no_failure(editor, &mut versioning)?;
        editor.session.growth.allows(nest.outer.mod_ref.size).then(|| {
            let fast = nest.exchanged(editor, &mut versioning, ranges, &expanded);
            versioning.choose(editor.function, fast, stmt.clone())
        })
    });
}

struct Nest<'a> {
    outer: CountedLoop<'a>,
    before: &'a [Stmt],
    /// The first value of the inner loop's counter.
    start: &'a Expr,
    inner: CountedLoop<'a>,
    after: &'a [Stmt],
    /// That of `before` and of the inner loop.
    moved: ModRef<'a>,
}

impl<'a> Nest<'a> {
    fn new(aliases: &Aliases, stmt: &'a Stmt) -> Option<Self> {
        let outer = CountedLoop::new(aliases, stmt, MAX_NEST_SIZE)?;
        let position =
            outer.body.iter().position(|it| matches!(it.kind, StmtKind::While { .. }))?;
        let (moved, after) = outer.body.split_at(position + 1);
        let [before @ .., Stmt { kind: StmtKind::Assign(counter, start), .. }, inner] = moved
        else {
            return None;
        };
        let inner = CountedLoop::new(aliases, inner, MAX_NEST_SIZE)?;
        let (whole, moved) = (&outer.mod_ref, ModRef::new(aliases, moved, MAX_NEST_SIZE)?);
        // Only its start and its step assign the inner counter, and its range is the same for every
        // `j`. What is moved only computes: it has no loop, jump, call, input or output.
        let is_simple = *counter == inner.counter
            && whole.assignments(*counter) == 2
            && !dependence::mentions(before, *counter)
            && [start, &inner.induction.bound].iter().all(|end| whole.is_invariant(aliases, end))
            && inner.mod_ref.is_quiet()
            && ModRef::new(aliases, before, MAX_NEST_SIZE)?.is_quiet()
            && !(whole.leaves || whole.has_call)
            && whole.changes_only_numbers(aliases);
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
            self.inner.mod_ref.accesses().filter(is_far).count()
        };
        jumps(self.inner.counter) > jumps(self.outer.counter)
    }

    /// Whether every dependence through a cell keeps its direction.
    fn cells_allow(&self, aliases: &Aliases) -> bool {
        let (whole, moved) = (&self.outer.mod_ref, &self.moved);
        let is_perfect = self.before.is_empty() && self.after.is_empty();
        let keeps_order = |pair: [&Element; 2]| {
            let within = |counter| dependence::is_not_carried(aliases, whole, pair, counter);
            within(self.outer.counter) || is_perfect && within(self.inner.counter)
        };
        moved.stores.iter().all(|store| whole.accesses().all(|any| keeps_order([store, any])))
            && moved.loads.iter().all(|load| whole.stores.iter().all(|it| keeps_order([load, it])))
    }

    /// The variables that belong to one iteration of the outer loop; `None` if some other is in the
    /// way.
    fn variables_to_expand(&self, aliases: &Aliases) -> Option<Vec<Var>> {
        let (mut expanded, body) = (Vec::new(), self.inner.body);
        for &var in &self.outer.mod_ref.assigned {
            match [self.before, body, self.after].map(|part| dependence::mentions(part, var)) {
                _ if var == self.outer.counter || var == self.inner.counter => {}
                // The parts before and after the inner loop keep their own order.
                [_, false, false] | [false, false, _] => {}
                [false, true, false] if dependence::is_private(body, var) => {}
                [false, true, false] if dependence::is_reduction(aliases, body, var) => {}
                _ if expanded.contains(&var) => {}
                _ if dependence::is_private(self.before, var) => expanded.push(var),
                _ => return None,
            }
        }
        Some(expanded)
    }

    /// Requires that both loops end, and that nothing which is moved can fail. Gives their ranges.
    fn require_no_failure(
        &self,
        editor: &mut Editor,
        versioning: &mut Versioning,
    ) -> Option<[IterationRange; 2]> {
        let mut ends = || ["$first", "$last"].map(|prefix| editor.variable(prefix, Type::INT));
        let (outer, outer_ends, inner_ends) = (&self.outer, ends(), ends());
        let require_safe = |versioning: &mut Versioning, ranges, mut stmts: Block| {
            versioning.require_covered(&editor.aliases, &outer.mod_ref, ranges, &mut stmts);
            (!any_stmt(&stmts, |stmt| !stmt.is_speculatable())).then_some(())
        };
        let limits = [outer.counter.get(), outer.induction.bound.clone()];
        let columns =
            versioning.require_iterations(outer, limits, MIN_INTERCHANGED_ITERATIONS, outer_ends);

        // The inner loop's limits are now evaluated ahead of `before`.
        let limits = [self.start.clone(), self.inner.induction.bound.clone()];
        require_safe(versioning, vec![], limits.clone().map(|it| StmtKind::Eval(it).at(0)).into())?;
        let rows = versioning.require_iterations(&self.inner, limits, 0, inner_ends);
        require_safe(versioning, vec![columns, rows], [self.before, self.inner.body].concat())?;
        Some([columns, rows])
    }

    fn exchanged(
        &self,
        editor: &mut Editor,
        versioning: &mut Versioning,
        [columns, rows]: [IterationRange; 2],
        expanded: &[Var],
    ) -> Block {
        let line = self.outer.line;
        let [mut before, mut body, mut after] =
            [self.before, self.inner.body, self.after].map(|part| editor.function.copy_of(part));
        let mut fast = Block::new();
        for &var in expanded {
            // The new array is indexed by the counter itself, as HotSpot vectorises only where all
            // the arrays have the same index. So the counter must start near 0, or most of the
            // array would be wasted, and stay small.
            versioning.require(columns.low().with(Ge, 0));
            versioning.require(columns.low().with(Le, columns.extent()));
            versioning.require(columns.high().with(Le, MAX_EXPANDED_CELLS));
            let ty = Type { rank: 1, ..editor.aliases.type_of(var) };
            let array = editor.variable("$each", ty);
            fast.push(array.set(Expr::New(ty.width, [columns.high().plus(1)].into())).at(line));
            let (array, index) = (array.get(), columns.counter.get());
            let own = Box::new(Element { array, index, check: Check::Trap });
            let load = var.set(Expr::Element(own.clone())).at(line);
            let store = StmtKind::Store(own, var.get()).at(line);
            before.push(store.clone());
            body.insert(0, load.clone());
            body.extend(self.inner.mod_ref.assigns(var).then_some(store));
            after.insert(0, load);
        }
        let whole_loop = |range: IterationRange, body: Block| match body.is_empty() {
            true => Block::new(),
            false => vec![
                range.counter.set(range.first).at(line),
                counted_loop(range, range.end(), body, line),
            ],
        };
        fast.extend(whole_loop(columns, before));
        fast.extend(whole_loop(rows, whole_loop(columns, body)));
        fast.extend(whole_loop(columns, after));
        fast
    }
}
