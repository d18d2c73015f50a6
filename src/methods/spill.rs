//! Moves a huge function's rarely used variables into arrays, so that its parts can share
//! thousands of them by passing a few references.
//!
//! Each call makes its own arrays, called frames, which keeps recursion right. A frame would keep
//! an array alive for the whole call, so a spilled array variable is emptied where it dies.

use indexmap::IndexMap;

use super::wide_calls::Transfers;
use crate::ir::liveness::{BackwardWalk, Liveness, Tracked, VarSet};
use crate::ir::walk::{each_stmt_mut, rewrite_stmts};
use crate::ir::{Block, Check, Element, Expr, Function, StmtKind, Type, Var};

/// Larger indices would each take a slot of the constant pool.
const FRAME_LENGTH: i32 = i16::MAX as i32;

/// Each 64 arrays that are emptied take a walk over the function, so their number has a bound.
const MAX_EMPTIED: usize = 1024;

/// A tail call lets go of the caller's arrays, but a frame would hold them until the call is over.
/// So if there may be frames, the arguments of a tail call that passes an array go by way of
/// fields. The array then dies, and is emptied, before the call, and reading its field takes it
/// out.
pub fn pass_tail_arguments_in_fields(function: &mut Function, unspilled: usize) {
    if function.variables.len() < unspilled {
        return;
    }
    let (mut body, mut fields) = (std::mem::take(&mut function.body), Transfers::default());
    rewrite_stmts(&mut body, &mut |mut stmt, out| {
        let calls = |expr: &Expr| expr.any_node(|node| matches!(node, Expr::Call(..)));
        if let StmtKind::Return(Expr::Call(_, arguments)) = &mut stmt.kind
            && !arguments.iter().any(calls)
            && arguments.iter().any(|argument| function.type_of_expr(argument).is_array())
        {
            for (position, argument) in arguments.iter_mut().enumerate() {
                let ty = Some(function.type_of_expr(argument)).filter(|ty| ty.is_array());
                let field = fields.argument(function, position, ty.unwrap_or(Type::INT));
                out.push(field.set(std::mem::replace(argument, field.get())).at(stmt.line));
            }
        }
        out.push(stmt);
    });
    function.body = body;
}

/// Adds the frames as the function's last variables. Returns the statements that set them up,
/// which must start the function and stay in its own method.
pub fn spill_untracked(function: &mut Function, tracked: &Tracked) -> Block {
    let mut frames: IndexMap<Type, Vec<(Var, i32)>> = IndexMap::new();
    let mut homes = Vec::new();
    for var in (0..function.variables.len() as u32).map(Var) {
        let variable = function.variable(var);
        let ty = variable.ty;
        // A frame has one more dimension than what it holds, and no array may have over 255.
        let stays = variable.field.is_some() || tracked.bit(var) != 0 || ty.rank == u8::MAX;
        homes.push((!stays).then(|| {
            let frames = frames.entry(ty).or_default();
            if frames.last().is_none_or(|(_, length)| *length == FRAME_LENGTH) {
                let name = format!("$frame{}", function.variables.len());
                frames.push((function.add_variable(name, Type { rank: ty.rank + 1, ..ty }), 0));
            }
            let last = frames.len() - 1;
            let (frame, length) = &mut frames[last];
            *length += 1;
            (*frame, *length - 1)
        }));
    }
    let is_spilled_array =
        |var: &Var| homes[var.index()].is_some() && function.type_of(*var).is_array();
    // The compiler's own variables, which the source cannot empty, come last.
    let arrays = (0..homes.len() as u32).rev().map(Var).filter(is_spilled_array);
    for some in Vec::from_iter(arrays.take(MAX_EMPTIED)).chunks(VarSet::BITS as usize) {
        let mut body = std::mem::take(&mut function.body);
        let liveness = Liveness::new(Tracked::exactly(some.into(), function), &mut body);
        Emptier { function, liveness, live_in_blocks: Vec::new() }.block(&mut body, 0);
        function.body = body;
    }
    let mut names = IndexMap::<Var, Vec<String>>::new();
    for (variable, home) in function.variables.iter().zip(&homes) {
        if let Some((frame, _)) = home.filter(|_| variable.ty.is_array()) {
            names.entry(frame).or_default().push(variable.name.clone());
        }
    }
    for (frame, names) in names {
        function.variables[frame.index()].spilled = Some(names.into());
    }
    let home = |var: Var| {
        homes[var.index()].map(|(frame, index)| {
            let (array, index) = (Expr::Var(frame), Expr::Const(index));
            Box::new(Element { array, index, check: Check::Proven })
        })
    };
    each_stmt_mut(&mut function.body, &mut |stmt| {
        stmt.each_node_mut(|node| {
            if let Expr::Var(var) = node
                && let Some(element) = home(*var)
            {
                *node = Expr::Element(element);
            }
        });
        if let StmtKind::Assign(var, value) = &mut stmt.kind
            && let Some(element) = home(*var)
        {
            stmt.kind = StmtKind::Store(element, value.take());
        }
    });

    let mut prologue = Block::new();
    for (ty, frames) in frames {
        for (frame, length) in frames {
            let mut sizes = vec![Expr::Const(0); usize::from(ty.rank) + 1];
            sizes[0] = Expr::Const(length);
            prologue.push(StmtKind::Assign(frame, Expr::New(ty.width, sizes)).at(0));
        }
    }
    for param in function.param_vars() {
        prologue.extend(home(param).map(|home| StmtKind::Store(home, Expr::Var(param)).at(0)));
    }
    prologue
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
