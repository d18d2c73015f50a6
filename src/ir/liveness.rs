//! Which variables are live where, found in linear time by walking the tree backwards.
//!
//! Only a function's 64 busiest local variables are tracked, so that a set is one word however
//! large the function is. Clients must treat the others as always live.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Block, Expr, Function, Label, Stmt, StmtKind, Var};

/// A set of tracked variables, one bit each.
pub type VarSet = u64;

/// The variables of one function that have a bit in a [`VarSet`].
#[derive(Clone)]
pub struct Tracked {
    bits: Vec<VarSet>,
    vars: Vec<Var>,
}

impl Tracked {
    pub fn busiest(function: &Function) -> Self {
        Self::at_most(VarSet::BITS as usize, function)
    }

    /// The `count` busiest, which must be no more than a set has bits.
    pub fn at_most(count: usize, function: &Function) -> Self {
        fn weigh(block: &Block, depth: u32, weights: &mut [u64]) {
            for stmt in block {
                let depth = depth + u32::from(matches!(stmt.kind, StmtKind::While { .. }));
                stmt.each_var(|var| weights[var.index()] += 8u64.pow(depth.min(8)));
                stmt.each_block(|inner| weigh(inner, depth, weights));
            }
        }
        let mut vars: Vec<Var> = (0..function.variables.len() as u32).map(Var).collect();
        vars.retain(|var| function.variable(*var).field.is_none());
        if vars.len() > count {
            let mut weights = vec![0; function.variables.len()];
            weigh(&function.body, 0, &mut weights);
            vars.sort_by_key(|var| Reverse(weights[var.index()]));
            vars.truncate(count);
        }
        Self::exactly(vars, function)
    }

    /// These variables, which must be no more than a set has bits.
    pub fn exactly(vars: Vec<Var>, function: &Function) -> Self {
        let mut bits = vec![0; function.variables.len()];
        for (position, var) in vars.iter().enumerate() {
            bits[var.index()] = 1 << position;
        }
        Self { bits, vars }
    }

    /// The set of this one variable; empty if it is not tracked.
    pub fn bit(&self, var: Var) -> VarSet {
        self.bits.get(var.index()).copied().unwrap_or(0)
    }

    pub fn members(&self, set: VarSet) -> impl Iterator<Item = Var> {
        self.vars.iter().copied().filter(move |var| set & self.bit(*var) != 0)
    }

    /// The variables that the statement's own expressions read.
    pub fn reads(&self, stmt: &Stmt) -> VarSet {
        let mut set = 0;
        stmt.each_node(|node| {
            if let Expr::Var(var) = node {
                set |= self.bit(*var);
            }
        });
        set
    }
}

/// The state of one backward walk over a function.
pub struct Liveness {
    pub tracked: Tracked,
    /// For each loop, in the order of the walk, what its body may read before assigning it.
    loop_reads: Vec<VarSet>,
    next_loop: usize,
    after_label: FxHashMap<Label, VarSet>,
    /// What is live after any of the enclosing labelled blocks.
    after_any_label: VarSet,
}

impl Liveness {
    /// Walks `body` once to learn about its loops, so that the client's walk needs no iteration.
    pub fn new(tracked: Tracked, body: &mut Block) -> Self {
        let mut first_walk = Self {
            tracked,
            loop_reads: Vec::new(),
            next_loop: 0,
            after_label: FxHashMap::default(),
            after_any_label: 0,
        };
        first_walk.block(body, 0);
        Self { next_loop: 0, ..first_walk }
    }

    /// What is live after the enclosing block that has this label.
    pub fn after_label(&self, label: Label) -> VarSet {
        self.after_label[&label]
    }
}

/// A pass that walks a function backwards, knowing what is live.
pub trait BackwardWalk {
    fn liveness(&mut self) -> &mut Liveness;

    /// Returns what is live before the block. It must call [`BackwardWalk::statement`] once on
    /// each statement that holds blocks, last first, before it changes that statement.
    fn block(&mut self, block: &mut Block, after: VarSet) -> VarSet;

    /// Returns what is live before the statement, having walked the blocks inside it.
    fn statement(&mut self, stmt: &mut Stmt, after: VarSet) -> VarSet {
        let state = self.liveness();
        let reads = state.tracked.reads(stmt);
        let passed = match &mut stmt.kind {
            StmtKind::Assign(var, _) => after & !state.tracked.bit(*var),
            StmtKind::Exit(label) => state.after_label(*label),
            StmtKind::Return(_) | StmtKind::Fail(_) => 0,
            StmtKind::Labelled(label, body) => {
                let outer = state.after_any_label;
                state.after_label.insert(*label, after);
                state.after_any_label |= after;
                let before = self.block(body, after);
                self.liveness().after_any_label = outer;
                before
            }
            StmtKind::While { body, .. } => {
                let position = state.next_loop;
                state.next_loop += 1;
                let is_first_walk = position == state.loop_reads.len();
                if is_first_walk {
                    state.loop_reads.push(0);
                    let before = self.block(body, 0);
                    self.liveness().loop_reads[position] = before;
                    after | before
                } else {
                    let head = after | reads | state.loop_reads[position] | state.after_any_label;
                    after | self.block(body, head)
                }
            }
            StmtKind::If { .. } | StmtKind::Switch { .. } => {
                let mut before = 0;
                stmt.each_block_mut(|branch| before |= self.block(branch, after));
                before
            }
            _ => after,
        };
        reads | passed
    }
}

impl BackwardWalk for Liveness {
    fn liveness(&mut self) -> &mut Liveness {
        self
    }

    fn block(&mut self, block: &mut Block, after: VarSet) -> VarSet {
        block.iter_mut().rev().fold(after, |live, stmt| self.statement(stmt, live))
    }
}
