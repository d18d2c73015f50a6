//! Empties each array variable of a function that is to be split, wherever it stops being live.
//!
//! ```text
//! if c then write len(a)           if c then { write len(a); a := new[0] }
//! else x := f(n)                   else { a := new[0]; x := f(n) }
//! ```
//!
//! No array may outlive what the source says. Within one method, `codegen::flow::release` sees to
//! that by clearing dead slots. A split function holds arrays in two more ways. One that `spill` has
//! moved into another array is in no slot. And if the `if` above moves to a method of its own, whose
//! two branches exit to different places, its caller keeps `a` throughout for the sake of one of
//! them. Once that method assigns `a`, the caller's copy is dead during the call, and so is cleared.
//!
//! A variable is dead where it is emptied, so no value that is read changes.

use super::wide_calls::Transfers;
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::rewrite_stmts;
use crate::ir::{Block, Expr, Function, StmtKind, Temporaries, Type, Var};

/// Each 64 arrays that are emptied take a walk over the function, so their number has a bound.
const MAX_EMPTIED: usize = 1024;

/// A tail call lets go of the caller's arrays, but its arguments would be emptied only once it is
/// over. So if they mention an array, they go by way of fields. The array then dies before the
/// call, and reading a field takes its array out. `signatures` has each function's parameters.
pub fn pass_tail_arguments_in_fields(function: &mut Function, signatures: &[Vec<Type>]) {
    let (mut body, mut fields) = (std::mem::take(&mut function.body), Transfers::default());
    let mut temporaries = Temporaries::default();
    rewrite_stmts(&mut body, &mut |mut stmt, out| {
        let is_array =
            |node: &Expr| matches!(node, Expr::Var(it) if function.type_of(*it).is_array());
        if let StmtKind::Return(Expr::Call(callee, arguments)) = &mut stmt.kind
            && arguments.iter().any(|argument| argument.any_node(is_array))
        {
            // A call among the arguments could overwrite the fields, so they are all set last.
            let (has_call, mut last) = (arguments.iter().any(Expr::has_action), Block::new());
            temporaries.release_all();
            for (position, argument) in arguments.iter_mut().enumerate() {
                let ty = signatures[callee.index()][position].promoted();
                let field = fields.argument(function, position, ty);
                let mut value = std::mem::replace(argument, field.get());
                if has_call {
                    let waiting = temporaries.take(function, "$argument", ty);
                    out.push(
                        waiting.set(std::mem::replace(&mut value, waiting.get())).at(stmt.line),
                    );
                }
                last.push(field.set(value).at(stmt.line));
            }
            out.append(&mut last);
        }
        out.push(stmt);
    });
    function.body = body;
}

pub fn empty_dead_arrays(function: &mut Function) {
    let is_local_array =
        |var: &Var| function.variable(*var).field.is_none() && function.type_of(*var).is_array();
    // The compiler's own variables, which the source cannot empty, come last.
    let arrays = (0..function.variables.len() as u32).rev().map(Var).filter(is_local_array);
    for some in Vec::from_iter(arrays.take(MAX_EMPTIED)).chunks(VarSet::BITS as usize) {
        let mut body = std::mem::take(&mut function.body);
        let liveness = Liveness::new(Tracked::exactly(some.into(), function), &mut body);
        let params = function.param_vars().fold(0, |set, it| set | liveness.tracked.bit(it));
        let mut emptier = Emptier { function, liveness, live_in_blocks: Vec::new() };
        let live = emptier.block(&mut body, 0);
        body.splice(0..0, emptier.emptying(params & !live));
        function.body = body;
    }
}

/// Assigns an empty array to each tracked variable wherever it stops being live.
struct Emptier<'a> {
    function: &'a Function,
    liveness: Liveness,
    /// What is live at the start of each block whose statement is still being walked.
    live_in_blocks: Vec<VarSet>,
}

impl Emptier<'_> {
    fn emptying(&self, vars: VarSet) -> Block {
        let empty = |var: Var| var.set(self.function.type_of(var).initial_value()).at(0);
        self.liveness.tracked.members(vars).map(empty).collect()
    }
}

impl BackwardWalk for Emptier<'_> {
    fn liveness(&mut self) -> &mut Liveness {
        &mut self.liveness
    }

    fn block(&mut self, block: &mut Block, mut after: VarSet) -> VarSet {
        let mut reversed = Block::new();
        for mut stmt in block.drain(..).rev() {
            let first_inner = self.live_in_blocks.len();
            let before = self.statement(&mut stmt, after);
            let mut inner = self.live_in_blocks.split_off(first_inner).into_iter();
            stmt.each_block_mut(|branch| {
                branch.splice(0..0, self.emptying(before & !inner.next().unwrap_or(before)));
            });
            let held = match stmt.kind {
                StmtKind::Assign(var, ref value) if !value.is_empty_array() => {
                    before | self.liveness.tracked.bit(var)
                }
                // What dies in these has been emptied inside them.
                StmtKind::If { .. } | StmtKind::Switch { .. } | StmtKind::Labelled(..) => 0,
                _ if stmt.kind.is_jump() => 0,
                _ => before,
            };
            reversed.extend(self.emptying(held & !after));
            reversed.push(stmt);
            after = before;
        }
        block.extend(reversed.into_iter().rev());
        self.live_in_blocks.push(after);
        after
    }
}
