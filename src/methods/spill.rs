//! Moves a huge function's rarely used variables into arrays, so that its parts can share
//! thousands of them by passing a few references.
//!
//! Each call makes its own arrays, called frames, which keeps recursion right.

use indexmap::IndexMap;

use crate::ir::liveness::Tracked;
use crate::ir::walk::each_stmt_mut;
use crate::ir::{Block, Check, Element, Expr, Function, StmtKind, Type, Var};

/// Larger indices would each take a slot of the constant pool.
const FRAME_LENGTH: i32 = i16::MAX as i32;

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
            prologue.push(StmtKind::Assign(frame, Expr::New(ty.width, sizes.into())).at(0));
        }
    }
    for param in function.param_vars() {
        prologue.extend(home(param).map(|home| StmtKind::Store(home, Expr::Var(param)).at(0)));
    }
    prologue
}
