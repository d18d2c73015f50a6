//! Constant and range propagation: carries what is known about values forwards through a function,
//! and simplifies the code with it.
//!
//! ```text
//! new(a[3]); x := 6; a[1] := x + 1;                   new(a[3]); x := 6; a[1] := 7;
//! if a[2] then write 0 else write a[1] * x            write 42
//! ```
//!
//! It folds constants, through cells too, and drops the branches, loops and stores that cannot
//! matter. It turns a loop that cannot run twice into an `if`, and marks each access that cannot
//! fail as [`Check::Proven`].
//!
//! This is abstract interpretation, with [`Facts`] as the state. They hold on every path to a
//! point: where paths meet, only what holds on all of them is kept. A loop is visited once,
//! starting from the facts that no iteration can change, so there is no fixed point to find. An
//! expression is replaced by its value only if evaluating it can neither fail nor do anything else.

mod loops;

use rustc_hash::FxHashMap;

use super::evaluate::Evaluator;
use crate::analysis::{Aliases, Context, Facts, Place, Range, Stored, Writes};
use crate::ir::walk::each_stmt;
use crate::ir::{Arm, Block, Check, Element, Expr, Function, Label, Stmt, StmtKind, Type, Var};
use crate::opt::Editor;

/// The facts at a point, or `None` if control never gets there.
type Flow = Option<Facts>;

/// The statements of a block that are still to be visited.
type Rest = std::iter::Peekable<std::vec::IntoIter<Stmt>>;

pub fn run(editor: &mut Editor) {
    propagate(editor.function, &editor.aliases, None);
}

/// Every store that can change a cell or a row of the function.
pub fn stored_values(function: &Function, context: &Context) -> Vec<Stored> {
    let mut stores = Vec::new();
    propagate(&mut function.clone(), &Aliases::new(function, context), Some(&mut stores));
    stores
}

fn propagate(function: &mut Function, aliases: &Aliases, stores: Option<&mut Vec<Stored>>) {
    let mut moving = vec![false; function.variables.len()];
    each_stmt(&function.body, &mut |stmt| {
        if let Some((var, _)) = stmt.kind.as_advance() {
            moving[var.index()] = true;
        }
    });
    let mut facts = Facts::default();
    for var in (function.param_count as u32..function.variables.len() as u32).map(Var).rev() {
        if !function.type_of(var).is_array() && function.variable(var).field.is_none() {
            facts.refine(Place::Var(var), Range::exactly(0));
        }
    }
    let mut propagator = Propagator {
        evaluator: Evaluator { aliases, moving },
        aliases,
        writes: &Writes::new(function, aliases),
        next_loop: 0,
        stores,
        after_label: FxHashMap::default(),
    };
    propagator.block(&mut function.body, Some(facts));
}

fn join(a: Flow, b: Flow) -> Flow {
    match (a, b) {
        (Some(mut a), Some(b)) => {
            a.join(&b);
            Some(a)
        }
        (a, b) => a.or(b),
    }
}

struct Propagator<'a, 's> {
    evaluator: Evaluator<'a>,
    aliases: &'a Aliases,
    writes: &'a Writes,
    /// How many loops of the original function have been entered or dropped.
    next_loop: usize,
    after_label: FxHashMap<Label, Facts>,
    stores: Option<&'s mut Vec<Stored>>,
}

impl Propagator<'_, '_> {
    fn block(&mut self, block: &mut Block, flow: Flow) -> Flow {
        let stmts = std::mem::replace(block, Block::with_capacity(block.len()));
        self.append(stmts, flow, block)
    }

    /// Appends what is left of `stmts` to `out`.
    fn append(&mut self, stmts: Block, mut flow: Flow, out: &mut Block) -> Flow {
        let mut rest = stmts.into_iter().peekable();
        while let Some(stmt) = rest.next() {
            flow = match flow {
                Some(facts) => self.statement(stmt, &mut rest, facts, out),
                None => {
                    each_stmt(&[stmt], &mut |dropped| {
                        self.next_loop +=
                            usize::from(matches!(dropped.kind, StmtKind::While { .. }));
                    });
                    None
                }
            };
        }
        flow
    }

    fn statement(
        &mut self,
        mut stmt: Stmt,
        rest: &mut Rest,
        mut facts: Facts,
        out: &mut Block,
    ) -> Flow {
        let line = stmt.line;
        match stmt.kind {
            StmtKind::If { condition, then, otherwise } => {
                return self.branch(line, condition, [then, otherwise], facts, out);
            }
            StmtKind::While { condition, body } => {
                return self.repeat(line, condition, body, rest, facts, out);
            }
            StmtKind::Switch { value, arms, default } => {
                return self.switch(line, value, arms, default, facts, out);
            }
            StmtKind::Labelled(label, body) => return self.labelled(line, label, body, facts, out),
            StmtKind::Exit(label) => {
                let joined = join(self.after_label.remove(&label), Some(facts));
                self.after_label.extend(joined.map(|facts| (label, facts)));
                out.push(stmt);
                return None;
            }
            StmtKind::Assign(..) => self.assign(&mut stmt.kind, &mut facts),
            StmtKind::Store(ref mut element, ref mut value) => {
                if !self.store(element, value, &mut facts) {
                    return Some(facts);
                }
            }
            _ => stmt.each_expr_mut(|expr| _ = self.evaluator.simplify(expr, &mut facts)),
        }
        let flow = (!stmt.kind.is_jump()).then_some(facts);
        out.push(stmt);
        flow
    }

    fn assign(&self, kind: &mut StmtKind, facts: &mut Facts) {
        let advance = kind.as_advance();
        let StmtKind::Assign(var, value) = kind else { return };
        let ty = self.aliases.type_of(*var);
        match (advance, value) {
            (Some((_, step)), _) if ty == Type::INT => facts.advance(*var, step),
            (_, Expr::New(_, sizes)) => {
                let simplify = |size| self.evaluator.simplify(size, facts);
                let ranges: Vec<_> = sizes.iter_mut().map(simplify).collect();
                sizes[1..].iter().for_each(|size| _ = facts.learn_size(size));
                facts.allocate(*var, &sizes[0], ranges[0]);
            }
            (_, value) => {
                let range = self.evaluator.simplify(value, facts);
                facts.assign(*var, if ty.is_array() { Range::ANY } else { range.stored(ty.width) });
            }
        }
    }

    /// Returns whether the store is needed.
    fn store(&mut self, element: &mut Element, value: &mut Expr, facts: &mut Facts) -> bool {
        let aliases = self.aliases;
        let mut index = self.evaluator.simplify_operands(element, facts);
        let range = self.evaluator.simplify(value, facts);
        if let (Some(stores), Some(array)) = (&mut self.stores, element.array.root()) {
            stores.push(Stored { array, value: value.clone(), range });
        }
        if let Some(cell) = aliases.cell(element) {
            // Evaluating the value may have taught more about the index.
            index = facts.index(cell);
        }
        facts.check_index(element, index);
        let Expr::Var(array) = element.array else {
            element.array.root().into_iter().for_each(|root| facts.forget_contents(aliases, root));
            return true;
        };
        let cell = aliases.cell(element);
        let stored = range.stored(aliases.type_of(array).width);
        if let Expr::Const(constant) = value {
            *constant = aliases.type_of(array).width.wrap(*constant);
        }
        if let Some(cell) = cell
            && element.check == Check::Proven
            && stored.constant().is_some()
            && stored.constant() == facts.value(aliases, Place::Cell(cell)).constant()
            && value.is_removable()
        {
            return false;
        }
        facts.store(aliases, array, cell, index);
        if let Some(cell) = cell.filter(|_| element.check != Check::Lenient) {
            facts.refine(Place::Cell(cell), stored);
        }
        true
    }

    fn branch(
        &mut self,
        line: u32,
        mut condition: Expr,
        [mut then, mut otherwise]: [Block; 2],
        mut facts: Facts,
        out: &mut Block,
    ) -> Flow {
        if let Some(truth) = self.evaluator.simplify_condition(&mut condition, &mut facts) {
            evaluate_only(line, condition, out);
            let (if_true, if_false) = if truth { (Some(facts), None) } else { (None, Some(facts)) };
            return self.append(then, if_true, out).or(self.append(otherwise, if_false, out));
        }
        let if_true = facts.clone().assuming(self.aliases, &condition, true);
        let if_false = facts.assuming(self.aliases, &condition, false);
        let after =
            join(self.block(&mut then, Some(if_true)), self.block(&mut otherwise, Some(if_false)));
        // A move that ends both branches goes after them, where offset folding can take it.
        let last_move = |block: &Block| block.last()?.kind.as_advance();
        let is_common = last_move(&then).is_some() && last_move(&then) == last_move(&otherwise);
        let common = then.pop_if(|_| is_common).and(otherwise.pop_if(|_| is_common));
        out.push(StmtKind::If { condition, then, otherwise }.at(line));
        out.extend(common);
        after
    }

    fn switch(
        &mut self,
        line: u32,
        mut value: Expr,
        mut arms: Vec<Arm>,
        mut default: Block,
        mut facts: Facts,
        out: &mut Block,
    ) -> Flow {
        if let Some(key) = self.evaluator.simplify(&mut value, &mut facts).constant() {
            evaluate_only(line, value, out);
            let (mut unmatched, mut after) = (Some(facts), None);
            for arm in arms {
                let flow = unmatched.take_if(|_| arm.keys.contains(&key));
                after = self.append(arm.body, flow, out).or(after);
            }
            return self.append(default, unmatched, out).or(after);
        }
        let mut after = None;
        for body in arms.iter_mut().map(|arm| &mut arm.body).chain([&mut default]) {
            after = join(after, self.block(body, Some(facts.clone())));
        }
        out.push(StmtKind::Switch { value, arms, default }.at(line));
        after
    }

    fn labelled(
        &mut self,
        line: u32,
        label: Label,
        body: Block,
        facts: Facts,
        out: &mut Block,
    ) -> Flow {
        let start = out.len();
        let finished = self.append(body, Some(facts), out);
        let exited = self.after_label.remove(&label);
        if exited.is_some() {
            let body = out.split_off(start);
            out.push(StmtKind::Labelled(label, body).at(line));
        }
        join(finished, exited)
    }
}

fn evaluate_only(line: u32, expr: Expr, out: &mut Block) {
    if !expr.is_removable() {
        out.push(StmtKind::Eval(expr).at(line));
    }
}
