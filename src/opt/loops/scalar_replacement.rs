//! Scalar replacement: keeps cells in local variables for the length of a loop.
//!
//! ```text
//! while a[p] != 0 do {            $t0 := a[p]; $t1 := a[p + 1]
//!   a[p + 1] += a[p] % 10;        while $t0 != 0 do { $t1 += $t0 % 10; $t0 /= 10 }
//!   a[p] /= 10                    a[p] := $t0; a[p + 1] := $t1
//! }
//! ```
//!
//! HotSpot does not do this, because it assumes that a store to any cell may change any other.
//!
//! It is legal if the subscripts are invariant, and no jump skips the stores after the loop. A
//! failure does skip them, but then nobody sees the array again. Nor may there be a conflict: an
//! access such as `a[q]`, which may or may not reach a replaced cell, where either it or the cell
//! is stored to.
//!
//! The loads and stores that are added must not fail, since the loop might never have touched the
//! cell. So they are lenient, which means that out of range a load gives 0 and a store does
//! nothing. (For `inner`, which has tested their range before the loop, they are plain.) An access
//! in the loop that could fail leaves its check behind, just before its statement, so errors stay
//! where they were. One that was lenient already keeps its cell in the array: out of range it must
//! go on reading 0, where a variable would remember a store.

use crate::analysis::{InvariantCell, ModRef};
use crate::ir::walk::{each_stmt, rewrite_stmts};
use crate::ir::{Block, Check, Element, Expr, Failure, Stmt, StmtKind};
use crate::opt::Editor;
use crate::tuning::{ACCESSES_PER_REPLACED_CELL, MAX_REPLACED_CELLS};

/// Bounds the work for each loop.
const MAX_LOOP_SIZE: usize = 800;

/// Replaces cells such as `a[3]` and `a[p + 1]`, in the outermost loops that do not assign `p`.
pub fn run(editor: &mut Editor) {
    editor.replace_outermost(with_scalars);
}

fn with_scalars(editor: &mut Editor, whole: &Stmt) -> Option<Stmt> {
    let (aliases, condition) = (&editor.aliases, entry_condition(whole)?);
    // Beside input or output, nothing would be gained.
    let mod_ref = ModRef::of_stmt(aliases, whole, MAX_LOOP_SIZE)
        .filter(|mod_ref| !mod_ref.leaves && !mod_ref.has_io)?;
    let mut cells = mod_ref.invariant_cells(aliases);
    cells.retain(|cell| {
        cell.accesses > 1
            && aliases.cell(cell.element).is_some()
            && mod_ref.conflicts(aliases, cell).next().is_none()
    });
    each_stmt(std::slice::from_ref(whole), &mut |stmt| {
        stmt.each_element(|element| {
            if !cells.is_empty() && !can_leave_check_behind(editor, stmt, element) {
                cells.retain(|cell| !mod_ref.is_same(aliases, cell.element, element));
            }
        });
    });
    if !pays(&cells) {
        return None;
    }
    editor.temporaries.release_all();
    let mut body = vec![whole.clone()];
    let [loads, stores] = replace(editor, &mod_ref, &cells, Check::Lenient, &mut body, whole.line);
    Some(StmtKind::when(condition.clone(), [loads, body, stores].concat()).at(whole.line))
}

fn pays(cells: &[InvariantCell<'_>]) -> bool {
    let accesses: usize = cells.iter().map(|cell| cell.accesses).sum();
    cells.len() <= MAX_REPLACED_CELLS
        && accesses >= ACCESSES_PER_REPLACED_CELL * cells.len()
        && cells.iter().any(|cell| cell.is_stored)
}

/// Makes `stmts` use a variable for each cell. Gives the loads that go before the loop and the
/// stores that go after it, which have this `check`. `mod_ref` is that of the loop.
pub fn replace(
    editor: &mut Editor,
    mod_ref: &ModRef<'_>,
    cells: &[InvariantCell<'_>],
    check: Check,
    stmts: &mut Block,
    line: u32,
) -> [Block; 2] {
    let (mut scalars, mut loads, mut stores) = (Vec::new(), Block::new(), Block::new());
    for cell in cells {
        let element = Box::new(Element { check, ..cell.element.clone() });
        let scalar = editor.temporary("$t", editor.function.type_of_element(&element));
        loads.push(scalar.set(Expr::Element(element.clone())).at(line));
        stores.extend(cell.is_stored.then(|| StmtKind::Store(element, scalar.get()).at(line)));
        scalars.push((cell.element, scalar));
    }
    let scalar_for = |element: &Element| {
        let found =
            scalars.iter().find(|(cell, _)| mod_ref.is_same(&editor.aliases, cell, element));
        found.map(|(_, scalar)| *scalar)
    };
    rewrite_stmts(stmts, &mut |mut stmt, out| {
        stmt.each_element(|element| {
            if element.check == Check::Trap && scalar_for(element).is_some() {
                out.push(StmtKind::Eval(Expr::Element(element.clone().into())).at(stmt.line));
            }
        });
        if let StmtKind::Store(element, value) = &mut stmt.kind
            && let Some(scalar) = scalar_for(element)
        {
            stmt.kind = scalar.set(value.take());
        }
        stmt.replace_loads(scalar_for);
        out.push(stmt);
    });
    [loads, stores]
}

/// Whether the element's check, if it has one, could as well be made just before the statement. So
/// the statement must surely make it, and must not first call, read input, or fail in another way.
fn can_leave_check_behind(editor: &Editor, stmt: &Stmt, element: &Element) -> bool {
    if element.check != Check::Trap {
        return element.check != Check::Lenient;
    }
    let mut can = true;
    stmt.each_node(|node| {
        can &= !node.is_conditional()
            && !node.is_action()
            && matches!(node.own_failure(), None | Some(Failure::BadIndex));
    });
    // Under `-g`, it also matters which of two bad indices is reported.
    if editor.exact_errors() {
        stmt.each_element(|other| can &= other.check != Check::Trap || other.is_same_as(element));
    }
    can
}

/// The condition of a loop, perhaps inside the block for its `break`, if that reads no input and
/// makes no call. It is tested once more, so that a loop which is not entered pays for no loads.
fn entry_condition(stmt: &Stmt) -> Option<&Expr> {
    let inner = match &stmt.kind {
        StmtKind::Labelled(_, body) if body.len() == 1 && body[0].line == stmt.line => &body[0],
        _ => stmt,
    };
    match &inner.kind {
        StmtKind::While { condition, .. } if !condition.has_action() => Some(condition),
        _ => None,
    }
}
