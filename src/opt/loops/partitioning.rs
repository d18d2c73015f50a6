//! Takes the branch out of a loop that partitions an array, where it is as good as random.
//!
//! ```text
//! if a[j] < pivot then {            $m := a[j] < pivot ? -1 : 0;        // a conditional move
//!   t := a[i];                      $k := j ^ ((i ^ j) & $m);           // i, or else j
//!   a[i] := a[j]; a[j] := t;        $t := a[$k]; a[$k] := a[j]; a[j] := $t;
//!   i += 1                          i += 1 & $m
//! }
//! ```
//!
//! The two cells must be in one row, and the condition must be sure to read one of them, with a
//! check. Where it holds, the same two cells are exchanged, and a bad index of the other fails as
//! it did, on its line. Where it does not, the cell that it has just read is exchanged with itself,
//! which cannot fail and changes nothing. The other subscript is then evaluated for nothing, so it
//! may only compute from variables. Every variable that the branch assigns is either a counter,
//! whose step is masked, or is not read again.
//!
//! On sorted or equal data the branch is well predicted, and is then twice as fast as all this. So
//! the first few iterations are a trial, and the original loop takes over unless they have gone
//! both ways. An iteration does the same in either form, and the loop's test has no effect, so it
//! does not matter which form runs which iteration.

use indexmap::IndexMap;

use crate::analysis::ModRef;
use crate::ir::BinaryOp::{And, Lt, Ne};
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::any_stmt;
use crate::ir::{Block, Check, Element, Expr, Function, Stmt, StmtKind, Type, Var};
use crate::opt::Editor;
use crate::tuning::{
    MAX_INNER_LOOP_SIZE, MAX_PARTITION_STATEMENTS, MAX_SELECT_NODES, TRIAL_ITERATIONS,
};

pub fn run(editor: &mut Editor) {
    let function = &*editor.function;
    if any_stmt(&function.body, |stmt| Partition::new(function, stmt).is_some()) {
        let liveness = Liveness::new(Tracked::busiest(editor.function), &mut editor.function.body);
        editor.edit_body(|editor, body| _ = Rewriter { editor, liveness }.block(body, 0));
    }
}

/// A loop with one `if`, which exchanges two cells, and otherwise only simple statements.
struct Partition<'a> {
    test: &'a Expr,
    before: &'a [Stmt],
    condition: &'a Expr,
    /// That of the condition, and that of the first read of the other cell.
    lines: [u32; 2],
    after: &'a [Stmt],
    /// The cell that the condition reads, and the subscript of the other.
    tested: Element,
    other: Expr,
    /// What the branch leaves in each variable, in terms of the values before it.
    values: IndexMap<Var, Expr>,
}

impl<'a> Partition<'a> {
    fn new(function: &Function, stmt: &'a Stmt) -> Option<Self> {
        let StmtKind::While { condition: test, body } = &stmt.kind else { return None };
        let is_short = |block: &Block| block.len() <= MAX_PARTITION_STATEMENTS;
        let position =
            body.iter().position(|it| !it.kind.is_simple()).filter(|_| is_short(body))?;
        let (before, after) = (&body[..position], &body[position + 1..]);
        let StmtKind::If { condition, then, otherwise } = &body[position].kind else { return None };
        let is_small = |it: &Expr| it.node_count() <= MAX_SELECT_NODES && !it.has_action();
        let is_simple = otherwise.is_empty() && after.iter().all(|it| it.kind.is_simple());
        if !(is_simple && is_short(then) && is_small(test) && is_small(condition)) {
            return None;
        }
        // The cell may have been put in a variable just before.
        let mut values = IndexMap::new();
        if let Some(Stmt { kind: StmtKind::Assign(var, cell @ Expr::Element(_)), .. }) =
            before.last()
            && function.type_of(*var) == Type::INT
            && !cell.mentions(*var)
            && is_small(cell)
        {
            values.insert(*var, cell.clone());
        }
        let read = substituted(condition, &values);
        let ([one, other], computed) = exchanged_cells(function, then, &mut values)?;
        let is_read = |cell: &Element| read.any_node(|node| loads(node, cell));
        let [tested, other] = if is_read(&one) { [one, other] } else { [other, one] };
        let is_surely_read = is_read(&tested) && !read.any_node(Expr::is_conditional);
        let first_read = computed.iter().position(|value| loads(value, &other))?;
        let (lines, other) = ([body[position].line, then[first_read].line], other.index);
        is_surely_read.then_some(Self {
            test,
            before,
            condition,
            lines,
            after,
            tested,
            other,
            values,
        })
    }
}

/// If all that the block does is to exchange two cells and to set variables, those cells and the
/// value of each statement. It adds the variables' values to `values`.
fn exchanged_cells(
    function: &Function,
    block: &Block,
    values: &mut IndexMap<Var, Expr>,
) -> Option<([Element; 2], Vec<Expr>)> {
    let (mut stores, mut computed) = (Vec::new(), Vec::new());
    for stmt in block {
        let (StmtKind::Assign(_, value) | StmtKind::Store(_, value)) = &stmt.kind else {
            return None;
        };
        // After a store, a cell may no longer have its value from before the block.
        let value = Some(substituted(value, values))
            .filter(|it| it.node_count() <= MAX_SELECT_NODES)
            .filter(|_| stores.is_empty() || value.is_local())?;
        computed.push(value.clone());
        match &stmt.kind {
            StmtKind::Assign(var, _) if function.type_of(*var) == Type::INT => {
                values.insert(*var, value);
            }
            StmtKind::Store(cell, _) if cell.index.is_local() && is_plain_row(&cell.array) => {
                let [array, index] = [&cell.array, &cell.index].map(|it| substituted(it, values));
                stores.push((Element { array, index, check: cell.check }, value));
            }
            _ => return None,
        }
    }
    let [(one, into_one), (other, into_other)] = <[_; 2]>::try_from(stores).ok()?;
    let is_usable = |cell: &Element| {
        cell.check != Check::Lenient && cell.index.is_local() && is_plain_row(&cell.array)
    };
    let is_harmless = |value: &Expr| value.is_local() || loads(value, &one) || loads(value, &other);
    (one.array == other.array
        && !function.type_of_element(&one).is_array()
        && [&one, &other].into_iter().all(is_usable)
        && loads(&into_one, &other)
        && loads(&into_other, &one)
        && computed.iter().all(is_harmless))
    .then_some(([one, other], computed))
}

/// Whether no cell has a say in which array this is.
fn is_plain_row(array: &Expr) -> bool {
    match array {
        Expr::Element(row) => row.index.is_local() && is_plain_row(&row.array),
        _ => array.is_atom(),
    }
}

fn loads(expr: &Expr, cell: &Element) -> bool {
    matches!(expr, Expr::Element(own) if own.is_same_as(cell) && own.check != Check::Lenient)
}

fn substituted(expr: &Expr, values: &IndexMap<Var, Expr>) -> Expr {
    expr.replacing_each(|var| values.get(&var))
}

struct Rewriter<'a, 'e> {
    editor: &'a mut Editor<'e>,
    liveness: Liveness,
}

impl BackwardWalk for Rewriter<'_, '_> {
    fn liveness(&mut self) -> &mut Liveness {
        &mut self.liveness
    }

    fn block(&mut self, block: &mut Block, mut live: VarSet) -> VarSet {
        let mut reversed = Block::with_capacity(block.len());
        for mut stmt in block.drain(..).rev() {
            live = self.statement(&mut stmt, live);
            let ahead = self.loops_ahead_of(&stmt, live).unwrap_or_default();
            reversed.push(stmt);
            reversed.extend(ahead.into_iter().rev());
        }
        block.extend(reversed.into_iter().rev());
        live
    }
}

impl Rewriter<'_, '_> {
    /// The trial and the loop with no branch. `live` is what is live at the head of the loop.
    fn loops_ahead_of(&mut self, stmt: &Stmt, live: VarSet) -> Option<Block> {
        let (editor, tracked, line) = (&mut *self.editor, &self.liveness.tracked, stmt.line);
        let Partition { test, before, condition, lines, after, tested, other, values } =
            Partition::new(editor.function, stmt)?;
        let live = after.iter().fold(live, |live, it| live | tracked.reads(it));
        let mut steps = Vec::new();
        for (var, value) in values.iter().filter(|(var, _)| tracked.bit(**var) & !live == 0) {
            steps.push(value.as_var_plus().filter(|(base, _)| base == var)?);
        }
        let (boundary, step) = *steps.iter().find(|(var, _)| other.mentions(*var))?;
        let size = ModRef::of_stmt(&editor.aliases, stmt, MAX_INNER_LOOP_SIZE)?.size;
        if !editor.session.growth.allows(2 * size) {
            return None;
        }

        editor.temporaries.release_all();
        let [mask, chosen, held, start, count] =
            ["$m", "$k", "$t", "$start", "$count"].map(|name| editor.temporary(name, Type::INT));
        let own = tested.index.clone();
        let cell =
            |index| Box::new(Element { array: tested.array.clone(), index, check: Check::Trap });
        let exchange = [
            chosen.set(own.clone() ^ ((other ^ own.clone()) & mask)),
            held.set(Expr::Element(cell(chosen.get()))),
            StmtKind::Store(cell(chosen.get()), Expr::Element(cell(own.clone()))),
            StmtKind::Store(cell(own), held.get()),
        ];
        let advances = steps.iter().map(|(var, step)| var.set(var.get() + (mask.get() & *step)));
        let choice = mask.set(Expr::choice(condition.clone(), (-1).into(), 0.into())).at(lines[0]);
        let middle = exchange.into_iter().chain(advances).map(|kind| kind.at(lines[1]));
        let body = [before, &[choice], &Block::from_iter(middle), after].concat();

        let trial = StmtKind::While {
            condition: count.get().with(Lt, TRIAL_ITERATIONS).with(And, test.clone()),
            body: [&body[..], &[StmtKind::advance(count, 1).at(line)]].concat(),
        };
        let moved = boundary.get() - start;
        let is_mixed = moved.clone().with(Ne, 0).with(And, moved.with(Ne, count.get() * step));
        let rest = StmtKind::While { condition: test.clone(), body }.at(line);
        let kinds =
            [start.set(boundary), count.set(0), trial, StmtKind::when(is_mixed, vec![rest])];
        Some(kinds.map(|kind| kind.at(line)).into())
    }
}
