//! Moves a run of statements into a function of its own, called a piece.
//!
//! The variables it reads come in as parameters. The first number it leaves for later is its
//! result, and any others go through static fields. If it can exit to a label outside, its result
//! says instead which one, and the caller takes that exit. Equal pieces are made only once.

use std::ops::Range;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::size;
use super::wide_calls::{self, Transfers};
use crate::analysis::CallGraph;
use crate::ir::liveness::{Liveness, VarSet};
use crate::ir::walk::{each_stmt, each_stmt_mut, rewrite_stmts};
use crate::ir::{
    Arm, Block, Expr, Field, Function, FunctionId, Label, Program, Stmt, StmtKind, Type, Var,
};
use crate::options::Options;

/// What must be known of some statements to move them.
#[derive(Default)]
pub struct Region {
    pub size: usize,
    pub before: VarSet,
    pub after: VarSet,
    pub mentioned: VarSet,
    pub written: VarSet,
    /// The labels outside that it exits to.
    pub exits: Vec<Label>,
    /// Whether it returns or uses an untracked variable. Nothing in a split function does.
    pub pinned: bool,
    /// Whether it holds a loop that has not been moved out.
    pub has_loop: bool,
    /// Whether it calls a recursive function, so that moving it might add a frame to each level.
    pub recurses: bool,
    /// Whether it is just the call of a piece.
    pub is_call: bool,
}

impl Region {
    /// Adds statements that lie within this region.
    pub fn absorb(&mut self, part: Self) {
        self.is_call = self.size == 0 && part.is_call;
        self.size += part.size;
        self.mentioned |= part.mentioned;
        self.written |= part.written;
        self.pinned |= part.pinned;
        self.has_loop |= part.has_loop;
        self.recurses |= part.recurses;
        for exit in part.exits {
            if !self.exits.contains(&exit) {
                self.exits.push(exit);
            }
        }
    }

    pub fn inputs(&self) -> VarSet {
        self.mentioned & self.before
    }

    /// About the size of the call that would replace the region.
    pub fn call_size(&self) -> usize {
        let passed = self.inputs().count_ones() + 2 * self.written.count_ones();
        if self.is_call { self.size } else { 12 + 6 * passed as usize + 40 * self.exits.len() }
    }
}

/// The pieces of all functions.
pub struct Pieces {
    first_id: usize,
    /// Each with what is left out of the comparison: the rest of the function, and its lines.
    by_code: IndexMap<Code, (Function, Vec<u32>), FxBuildHasher>,
    lines_matter: bool,
    recursive: FxHashSet<FunctionId>,
}

/// All of a piece but the names that no message shows.
#[derive(PartialEq, Eq, Hash)]
struct Code {
    param_count: usize,
    result: Option<Type>,
    variables: Vec<(Type, Option<Field>)>,
    array_names: Vec<(String, Option<Arc<[String]>>)>,
    body: Block,
}

impl Pieces {
    pub fn new(program: &Program, options: &Options) -> Self {
        Self {
            first_id: program.functions.len(),
            by_code: IndexMap::default(),
            lines_matter: options.debug,
            recursive: CallGraph::new(program).recursive_functions().collect(),
        }
    }

    /// Whether the statement's own expressions call a recursive function.
    pub fn calls_recursion(&self, stmt: &Stmt) -> bool {
        let mut calls = false;
        if !self.recursive.is_empty() {
            stmt.each_node(|node| {
                calls |= matches!(node, Expr::Call(id, _) if self.recursive.contains(id))
            });
        }
        calls
    }

    pub fn count(&self) -> usize {
        self.by_code.len()
    }

    pub fn add_to(self, program: &mut Program) {
        for (Code { body, .. }, (mut piece, lines)) in self.by_code {
            piece.body = body;
            let mut lines = lines.into_iter();
            each_stmt_mut(&mut piece.body, &mut |stmt| {
                stmt.line = lines.next().unwrap_or(stmt.line)
            });
            program.functions.push(piece);
        }
        wide_calls::pass_to_pieces_in_fields(program);
    }

    fn intern(&mut self, mut piece: Function) -> FunctionId {
        let (mut body, mut lines) = (std::mem::take(&mut piece.body), Vec::new());
        if !self.lines_matter {
            each_stmt_mut(&mut body, &mut |stmt| lines.push(std::mem::take(&mut stmt.line)));
        }
        let variables = piece.variables.iter().map(|var| (var.ty, var.field)).collect();
        let arrays = piece.variables.iter().filter(|var| self.lines_matter && var.ty.is_array());
        let array_names = arrays.map(|var| (var.name.clone(), var.spilled.clone())).collect();
        let (param_count, result) = (piece.param_count, piece.result);
        let code = Code { param_count, result, variables, array_names, body };
        let entry = self.by_code.entry(code);
        let id = FunctionId((self.first_id + entry.index()) as u32);
        entry.or_insert((piece, lines));
        id
    }
}

/// The function that pieces are taken from.
pub struct Host<'a> {
    function: &'a mut Function,
    pub liveness: Liveness,
    /// Where the function has been through `spill`, all the variables that it had then.
    after_spilling: Range<u32>,
    transfers: Transfers,
    /// Holds the exit that a piece takes, from just before its end to just after its call.
    exit_taken: Option<Var>,
}

impl<'a> Host<'a> {
    pub fn new(function: &'a mut Function, liveness: Liveness, after_spilling: Range<u32>) -> Self {
        Self {
            function,
            liveness,
            after_spilling,
            transfers: Transfers::default(),
            exit_taken: None,
        }
    }

    /// Whether the variable is one that `spill` has left untracked: a frame, or an array that fits
    /// in none. It goes into every piece that mentions it, and out of every one that assigns it.
    fn is_always_passed(&self, var: Var) -> bool {
        self.after_spilling.contains(&var.0)
            && self.liveness.tracked.bit(var) == 0
            && self.function.variable(var).field.is_none()
    }

    /// Summarises a statement without the blocks inside it.
    pub fn own_region(&self, stmt: &Stmt, before: VarSet, after: VarSet) -> Region {
        let tracked = &self.liveness.tracked;
        let mut region =
            Region { size: size::own(self.function, stmt), before, after, ..Region::default() };
        stmt.each_var(|var| {
            region.mentioned |= tracked.bit(var);
            region.pinned |= tracked.bit(var) == 0
                && self.function.variable(var).field.is_none()
                && !self.is_always_passed(var);
        });
        match stmt.kind {
            StmtKind::Assign(var, _) => region.written = tracked.bit(var),
            StmtKind::Exit(label) => region.exits.push(label),
            StmtKind::Return(_) => region.pinned = true,
            StmtKind::While { .. } => region.has_loop = true,
            _ => {}
        }
        region
    }

    pub fn outputs(&self, region: &Region) -> VarSet {
        let after_exits = region.exits.iter().map(|exit| self.liveness.after_label(*exit));
        region.written & after_exits.fold(region.after, |all, live| all | live)
    }

    /// Makes `body` a piece. Returns the one statement that calls it, and that one's summary.
    pub fn outline(
        &mut self,
        pieces: &mut Pieces,
        mut body: Block,
        region: Region,
    ) -> (Stmt, Region) {
        let line = body.first().map_or(0, |stmt| stmt.line);
        let (inputs, outputs) = (region.inputs(), self.outputs(&region));
        let mut transferred: IndexSet<Var> = self.liveness.tracked.members(outputs).collect();
        each_stmt(&body, &mut |stmt| match stmt.kind {
            StmtKind::Assign(var, _) if self.is_always_passed(var) => _ = transferred.insert(var),
            _ => {}
        });
        let returned = if region.exits.is_empty() {
            let number = transferred.iter().position(|var| !self.function.type_of(*var).is_array());
            number.and_then(|position| transferred.shift_remove_index(position))
        } else {
            Some(self.number_exits(&mut body, &region.exits))
        };
        let mut after_call = Block::new();
        for (position, var) in transferred.into_iter().enumerate() {
            let ty = self.function.type_of(var).promoted();
            let field = self.transfers.result(self.function, position, ty);
            body.push(StmtKind::Assign(field, Expr::Var(var)).at(0));
            after_call.push(StmtKind::Assign(var, Expr::Var(field)).at(0));
        }
        body.extend(returned.map(|var| StmtKind::Return(Expr::Var(var)).at(0)));
        if let Some(exit_taken) = returned.filter(|_| !region.exits.is_empty()) {
            let arm = |(key, exit): (i32, &Label)| Arm {
                keys: vec![key],
                body: vec![StmtKind::Exit(*exit).at(0)],
            };
            let (value, arms) =
                (Expr::Var(exit_taken), (1..).zip(&region.exits).map(arm).collect());
            after_call.push(StmtKind::Switch { value, arms, default: Block::new() }.at(0));
        }

        // The top level's name is the only one that starts with `$` and is ever split.
        let owner = Some(self.function.name.as_str()).filter(|name| !name.starts_with('$'));
        let name = format!("{}${}", owner.unwrap_or(""), pieces.count());
        let piece = Function::synthetic(name, returned.map(|var| self.function.type_of(var)));
        let (piece, arguments) = self.with_own_variables(piece, body, inputs);
        let call = Expr::Call(pieces.intern(piece), arguments.into());
        let mut site = match returned {
            Some(var) => StmtKind::Assign(var, call).at(line),
            None => StmtKind::Eval(call).at(line),
        };
        if !after_call.is_empty() {
            // As one statement, the call cannot be parted from the reading of its results.
            after_call.insert(0, site);
            site = StmtKind::Labelled(self.function.add_label(), after_call).at(line);
        }
        let size = size::of_block(self.function, std::slice::from_ref(&site));
        let mentioned = inputs | outputs;
        (
            site,
            Region { size, mentioned, written: outputs, has_loop: false, is_call: true, ..region },
        )
    }

    /// Makes each exit to `exits[n]` go to the end of `body`, with `n + 1` in the variable returned.
    fn number_exits(&mut self, body: &mut Block, exits: &[Label]) -> Var {
        let exit_taken =
            *self.exit_taken.get_or_insert_with(|| self.function.add_variable("$exit", Type::INT));
        let record = |key| StmtKind::Assign(exit_taken, Expr::Const(key)).at(0);
        let end = self.function.add_label();
        rewrite_stmts(body, &mut |stmt, out| match (1..)
            .zip(exits)
            .find(|(_, exit)| stmt.kind == StmtKind::Exit(**exit))
        {
            Some((key, _)) => out.extend([record(key), StmtKind::Exit(end).at(stmt.line)]),
            None => out.push(stmt),
        });
        body.push(record(0));
        *body = vec![StmtKind::Labelled(end, std::mem::take(body)).at(0)];
        exit_taken
    }

    /// Gives `piece` the body, with variables and labels numbered in order of appearance so that
    /// equal code compares equal. Returns it with the arguments of its call.
    fn with_own_variables(
        &self,
        mut piece: Function,
        mut body: Block,
        inputs: VarSet,
    ) -> (Function, Vec<Expr>) {
        let mut mentioned = IndexSet::<Var, FxBuildHasher>::default();
        each_stmt(&body, &mut |stmt| stmt.each_var(|var| _ = mentioned.insert(var)));
        let is_input = |var: &Var| {
            self.liveness.tracked.bit(*var) & inputs != 0 || self.is_always_passed(*var)
        };
        mentioned.sort_by_key(|var| !is_input(var));
        let arguments: Vec<_> = mentioned.iter().copied().filter(is_input).map(Expr::Var).collect();
        piece.param_count = arguments.len();
        piece.variables =
            mentioned.iter().map(|var| self.function.variable(*var).clone()).collect();

        let mut labels = FxHashMap::default();
        each_stmt_mut(&mut body, &mut |stmt| {
            stmt.each_var_mut(|var| *var = Var(mentioned.insert_full(*var).0 as u32));
            if let StmtKind::Labelled(label, _) | StmtKind::Exit(label) = &mut stmt.kind {
                *label = *labels.entry(*label).or_insert_with(|| piece.add_label());
            }
        });
        piece.body = body;
        (piece, arguments)
    }
}
