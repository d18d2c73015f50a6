//! States: runs of code that can be jumped to from anywhere, though the IR has no `goto`.
//!
//! Until the states are joined, an exit to a state's label stands for a jump to it.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::ir::walk::rewrite_stmts;
use crate::ir::{Arm, Block, Expr, Function, Label, Stmt, StmtKind, UnaryOp, Var, falls_through};
use crate::tuning::MAX_DIRECT_STATES;

/// Some code: statements, and then the states that start in it. Each runs on into the next.
#[derive(Default)]
pub struct Code {
    first: Block,
    states: Vec<(Label, Block)>,
}

impl Code {
    pub fn start(&mut self, state: Label) {
        self.states.push((state, Block::new()));
    }

    /// The block that the next statement belongs in.
    pub fn end(&mut self) -> &mut Block {
        self.states.last_mut().map_or(&mut self.first, |(_, last)| last)
    }

    pub fn append(&mut self, next: Self) {
        self.end().extend(next.first);
        self.states.extend(next.states);
    }

    fn jump(&mut self, target: Label) {
        if falls_through(self.end()) {
            self.end().push(StmtKind::Exit(target).at(0));
        }
    }

    /// Adds a statement whose blocks have been taken out of it and made into this code. It stays
    /// whole unless a state starts inside it.
    pub fn add(&mut self, mut stmt: Stmt, mut inner: Vec<Self>, function: &mut Function) {
        if inner.iter().all(|code| code.states.is_empty()) {
            let mut blocks = inner.into_iter().map(|code| code.first);
            stmt.each_block_mut(|block| *block = blocks.next().unwrap_or_default());
            return self.end().push(stmt);
        }
        match stmt.kind {
            StmtKind::Labelled(after, _) => {
                self.append(inner.remove(0));
                self.start(after);
            }
            StmtKind::While { condition, .. } => {
                let [head, after] = [function.add_label(), function.add_label()];
                let leave = vec![StmtKind::Exit(after).at(stmt.line)];
                self.start(head);
                let test = StmtKind::when(Expr::unary(UnaryOp::Not, condition), leave);
                self.end().push(test.at(stmt.line));
                self.append(inner.remove(0));
                self.jump(head);
                self.start(after);
            }
            // Each branch keeps what comes before its first state.
            _ => {
                let (after, mut later) = (function.add_label(), Vec::new());
                let mut branches = inner.into_iter();
                stmt.each_block_mut(|block| {
                    let mut branch = branches.next().unwrap_or_default();
                    branch.jump(after);
                    *block = branch.first;
                    if let Some((state, _)) = branch.states.first().filter(|_| falls_through(block))
                    {
                        block.push(StmtKind::Exit(*state).at(0));
                    }
                    later.append(&mut branch.states);
                });
                self.end().push(stmt);
                self.states.append(&mut later);
                self.start(after);
            }
        }
    }
}

/// The variable that chooses a state, and the states that it can name.
pub struct Selector {
    pub var: Var,
    /// An exit to this label goes to the state that the variable names.
    pub dispatch: Label,
    pub states: IndexSet<Label>,
}

impl Selector {
    pub fn value_for(&mut self, state: Label) -> i32 {
        self.states.insert_full(state).0 as i32
    }

    /// Makes one loop of the code, which must start with a state and not run off its end.
    pub fn join(mut self, code: Code) -> Block {
        let mut states = code.states;
        let positions: FxHashMap<Label, usize> =
            states.iter().enumerate().map(|(position, (label, _))| (*label, position)).collect();
        // With each state after the end of a block of its label, a jump forward is a plain exit.
        let is_nested = states.len() <= MAX_DIRECT_STATES;
        let labels: Vec<Label> = states.iter().map(|(label, _)| *label).collect();
        for (position, (_, body)) in states.iter_mut().enumerate() {
            let next = labels.get(position + 1).filter(|_| !is_nested && falls_through(body));
            body.extend(next.map(|next| StmtKind::Exit(*next).at(0)));
            let is_far =
                |target| positions.get(&target).is_some_and(|at| !is_nested || *at <= position);
            rewrite_stmts(body, &mut |stmt, out| match stmt.kind {
                StmtKind::Exit(target) if is_far(target) => {
                    let value = Expr::Const(self.value_for(target));
                    let jump = [StmtKind::Assign(self.var, value), StmtKind::Exit(self.dispatch)];
                    out.extend(jump.map(|kind| kind.at(stmt.line)));
                }
                _ => out.push(stmt),
            });
        }

        let arm = |(key, state): (i32, &Label)| match is_nested {
            true => Arm { keys: vec![key], body: vec![StmtKind::Exit(*state).at(0)] },
            false => Arm { keys: vec![key], body: std::mem::take(&mut states[positions[state]].1) },
        };
        let mut arms: Vec<Arm> = (0..).zip(&self.states).map(arm).collect();
        let default = arms.pop().map(|arm| arm.body).unwrap_or_default();
        let mut body = vec![StmtKind::Switch { value: Expr::Var(self.var), arms, default }.at(0)];
        for (label, mut state) in states.into_iter().filter(|_| is_nested) {
            state.insert(0, StmtKind::Labelled(label, body).at(0));
            body = state;
        }
        let body = vec![StmtKind::Labelled(self.dispatch, body).at(0)];
        vec![StmtKind::While { condition: Expr::Const(1), body }.at(0)]
    }
}
