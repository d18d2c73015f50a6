//! Groups of runs that have the same shape, and the helper that could serve each group.
//!
//! The helper takes the local variables, and each constant that differs between the runs.
//! Constants that are equal to each other in every run make one parameter. It may assign one
//! variable, which it returns.

use std::hash::Hash;
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::catalogue::{Catalogue, position_in};
use super::cost;
use crate::ir::walk::each_stmt_mut;
use crate::ir::{BinaryOp, Expr, Function, FunctionId, Stmt, StmtKind, Type, Var, Variable};
use crate::tuning::MAX_HELPER_PARAMS;

/// Runs of up to this many constants are also grouped by the value of each one.
const MAX_CONSTANTS_TO_FIX: usize = 4;

/// Calls `visit` with a length and the starts of some runs of that length that have one shape.
pub fn each_group(catalogue: &Catalogue, mut visit: impl FnMut(usize, &[usize])) {
    // The work grows with the square of the length, so huge programs get short patterns.
    let max_length = if catalogue.statement_count() < 20_000 { 16 } else { 3 };
    let mut groups = vec![(0..catalogue.statement_count()).collect::<Vec<_>>()];
    for length in 1..=max_length {
        let last_statement = |start: usize| {
            let last = catalogue.run(start).nth(length - 1)?;
            let mut vars = Run::new(catalogue, start, length).vars;
            let numbers: SmallVec<[usize; 4]> =
                last.vars.iter().map(|var| position_in(&mut vars, *var)).collect();
            Some((last.shape, numbers))
        };
        groups = groups.iter().flat_map(|group| subgroups(group, last_statement)).collect();
        for group in &groups {
            visit(length, group);
            let constants = |start: usize| Run::new(catalogue, start, length).constants;
            let mut narrower = subgroups(group, |start| Some(constants(start)));
            for column in (0..constants(group[0]).len()).take(MAX_CONSTANTS_TO_FIX) {
                narrower.extend(subgroups(group, |start| Some(constants(start)[column])));
            }
            narrower.sort_unstable();
            narrower.dedup();
            narrower
                .iter()
                .filter(|part| part.len() < group.len())
                .for_each(|part| visit(length, part));
        }
    }
}

/// The parts of `starts` that have equal keys and more than one member.
fn subgroups<K: Hash + Eq>(starts: &[usize], key: impl Fn(usize) -> Option<K>) -> Vec<Vec<usize>> {
    let mut parts = IndexMap::<K, Vec<usize>, FxBuildHasher>::default();
    for (key, start) in starts.iter().filter_map(|start| Some((key(*start)?, *start))) {
        parts.entry(key).or_default().push(start);
    }
    parts.into_values().filter(|part| part.len() > 1).collect()
}

/// Some statements that follow each other.
pub struct Run {
    pub positions: Range<usize>,
    vars: SmallVec<[Var; 4]>,
    constants: SmallVec<[i32; 8]>,
    cost: i64,
}

impl Run {
    fn new(catalogue: &Catalogue, start: usize, length: usize) -> Self {
        let mut run = Self {
            positions: start..start,
            vars: SmallVec::new(),
            constants: SmallVec::new(),
            cost: 0,
        };
        for item in catalogue.run(start).take(length) {
            item.vars.iter().for_each(|var| _ = position_in(&mut run.vars, *var));
            run.constants.extend_from_slice(&item.constants);
            run.cost += item.cost;
            run.positions.end = item.end;
        }
        run
    }
}

pub struct Pattern {
    length: usize,
    pub runs: Vec<Run>,
    /// Which of a run's variables are local, and which of those is assigned.
    locals: Vec<usize>,
    assigned: Option<usize>,
    /// Which of a run's constants are passed.
    passed: Vec<usize>,
    /// In bytes.
    pub saving: i64,
}

impl Pattern {
    /// The pattern of those runs that overlap neither each other nor what is taken.
    pub fn new(
        catalogue: &Catalogue,
        length: usize,
        starts: &[usize],
        taken: &[bool],
    ) -> Option<Self> {
        let mut runs: Vec<Run> = Vec::new();
        for &start in starts {
            if runs.last().is_none_or(|last| last.positions.end <= start) {
                let run = Run::new(catalogue, start, length);
                runs.extend((!taken[run.positions.clone()].contains(&true)).then_some(run));
            }
        }
        let first = runs.first()?;
        let (mut locals, mut assigned, mut jumps) = (Vec::new(), None, false);
        for item in catalogue.run(first.positions.start).take(length) {
            let shape = &catalogue.shapes[item.shape];
            shape.stmt.each_block(|_| jumps = true);
            for (own, (var, (ty, field))) in
                (0..).map(Var).zip(item.vars.iter().zip(&shape.variables))
            {
                let number = first.vars.iter().position(|other| other == var)?;
                if field.is_none() && !locals.contains(&number) {
                    locals.push(number);
                }
                if field.is_none()
                    && shape.assigned.contains(&own)
                    && (ty.is_array() || *assigned.get_or_insert(number) != number)
                {
                    return None;
                }
            }
        }
        let mut pattern = Self { length, runs, locals, assigned, passed: Vec::new(), saving: 0 };
        for column in 0..pattern.runs[0].constants.len() {
            if pattern.varies(column) && pattern.param_for(column).is_none() {
                pattern.passed.push(column);
            }
            if pattern.locals.len() + pattern.passed.len() > MAX_HELPER_PARAMS {
                return None;
            }
        }
        let result = i64::from(assigned.is_some());
        let call = |run: &Run| {
            let constants: i64 =
                pattern.passed.iter().map(|column| cost::constant(run.constants[*column])).sum();
            pattern.locals.len() as i64 + constants + cost::CALL + result
        };
        let helper = cost::METHOD
            + pattern.runs[0].cost
            + result
            + 1
            + if jumps { cost::FRAME_TABLE } else { 0 };
        pattern.saving = pattern.runs.iter().map(|run| run.cost - call(run)).sum::<i64>() - helper;
        (pattern.locals.len() <= MAX_HELPER_PARAMS).then_some(pattern)
    }

    fn varies(&self, column: usize) -> bool {
        self.runs.iter().any(|run| run.constants[column] != self.runs[0].constants[column])
    }

    /// Which of the passed constants is always equal to this one.
    fn param_for(&self, column: usize) -> Option<usize> {
        self.passed.iter().position(|passed| {
            self.runs.iter().all(|run| run.constants[*passed] == run.constants[column])
        })
    }

    pub fn helper(&self, catalogue: &Catalogue, name: String) -> Function {
        let first = &self.runs[0];
        let items = || catalogue.run(first.positions.start).take(self.length);
        let described: IndexMap<Var, _> = items()
            .flat_map(|item| item.vars.iter().copied().zip(&catalogue.shapes[item.shape].variables))
            .collect();
        let mut helper = Function::synthetic(name, self.assigned.map(|number| described[number].0));
        let mut own = IndexMap::<Var, Var>::new();
        for &number in &self.locals {
            own.insert(
                first.vars[number],
                helper.add_param(format!("x{number}"), described[number].0),
            );
        }
        let constants: Vec<_> =
            (0..self.passed.len()).map(|n| helper.add_param(format!("k{n}"), Type::INT)).collect();
        for (var, (ty, field)) in described {
            if let Some((field, name)) = field.clone() {
                own.insert(
                    var,
                    helper.adopt(Variable { name, ty: *ty, field: Some(field), spilled: None }),
                );
            }
        }

        let mut columns = (0..first.constants.len()).map(|column| {
            self.param_for(column)
                .map_or(Expr::Const(first.constants[column]), |n| Expr::Var(constants[n]))
        });
        for item in items() {
            let mut stmt = [catalogue.shapes[item.shape].stmt.clone()];
            each_stmt_mut(&mut stmt, &mut |stmt| {
                stmt.each_var_mut(|var| *var = own[&item.vars[var.index()]]);
                stmt.each_node_mut(|node| match node {
                    Expr::Const(_) => *node = columns.next().unwrap_or(Expr::Const(0)),
                    Expr::Binary(BinaryOp::Add, operands) if operands[1] == Expr::Const(0) => {
                        *node = operands[0].take()
                    }
                    _ => {}
                });
            });
            helper.body.extend(stmt);
        }
        let result = self.assigned.map(|number| Expr::Var(own[&first.vars[number]]));
        helper.body.extend(result.map(|result| StmtKind::Return(result).at(0)));
        helper
    }

    pub fn call(&self, helper: FunctionId, run: &Run) -> Stmt {
        let vars = self.locals.iter().map(|number| Expr::Var(run.vars[*number]));
        let constants = self.passed.iter().map(|column| Expr::Const(run.constants[*column]));
        let call = Expr::Call(helper, vars.chain(constants).collect());
        match self.assigned {
            Some(number) => StmtKind::Assign(run.vars[number], call).at(0),
            None => StmtKind::Eval(call).at(0),
        }
    }
}
