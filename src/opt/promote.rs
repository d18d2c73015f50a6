//! Holds cells in local variables for the length of a loop that never moves along their array.
//!
//! HotSpot cannot do that, as it does not tell the cells of one array apart from pass to pass. The
//! cells are loaded before the loop and stored after it, both leniently, and each access that may
//! fail keeps its check. So errors stay exactly where they were.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::place::{Cell, Places, Temporaries, each_element};
use super::values::passes_array;
use crate::ir::walk::{each_stmt, rewrite_stmts};
use crate::ir::{BinaryOp, Block, Check, Element, Expr, Failure, Function, Stmt, StmtKind, Var};

/// Bounds the work for each loop.
const MAX_STATEMENTS: usize = 80;
/// About as many as there are registers.
const MAX_CELLS: usize = 12;
/// Loading and storing a cell are two accesses, so with this many even one pass is no loss.
const ACCESSES_PER_CELL: usize = 3;

type CellMap<V> = IndexMap<Cell, V, FxBuildHasher>;

pub fn cells_in_loops(function: &mut Function) {
    let places = Places::new(function);
    let mut body = std::mem::take(&mut function.body);
    Promoter { function, places, temporaries: Temporaries::default() }.block(&mut body);
    function.body = body;
}

struct Promoter<'a> {
    function: &'a mut Function,
    places: Places,
    temporaries: Temporaries,
}

#[derive(Default)]
struct Uses {
    count: usize,
    is_written: bool,
    /// Whether some access has a check that cannot be made apart from it.
    must_stay: bool,
}

impl Promoter<'_> {
    fn block(&mut self, block: &mut Block) {
        for stmt in block {
            match entry_condition(stmt).filter(|_| is_closed(stmt, &self.places)).cloned() {
                Some(condition) if self.promote(stmt, &condition) => {}
                _ => stmt.each_block_mut(|inner| self.block(inner)),
            }
        }
    }

    /// The cells that the loop reaches by no other name, if it uses them enough.
    fn cells_to_hold(&self, whole: &Stmt) -> Option<CellMap<Uses>> {
        let (mut cells, mut unnamed, mut assigned) =
            (CellMap::<Uses>::default(), Vec::new(), Vec::new());
        each_stmt(std::slice::from_ref(whole), &mut |stmt| {
            each_element(stmt, |element| match (self.places.cell(element), &element.array) {
                (Some(cell), _) => {
                    let uses = cells.entry(cell).or_default();
                    uses.count += 1;
                    uses.must_stay |= element.check == Check::Lenient
                        || element.check == Check::Trap && !can_check_first(stmt);
                }
                (_, Expr::Var(array)) => unnamed.push(Some(*array)),
                _ => unnamed.push(None),
            });
            match &stmt.kind {
                StmtKind::Assign(var, _) => assigned.push(*var),
                StmtKind::Store(element, _) => self
                    .places
                    .cell(element)
                    .into_iter()
                    .for_each(|cell| cells[&cell].is_written = true),
                _ => {}
            }
        });
        let mut stretches: Vec<Cell> =
            cells.keys().map(|cell| Cell { offset: 0, ..*cell }).collect();
        stretches.sort_unstable();
        stretches.dedup();
        cells.retain(|cell, uses| {
            let may_be_own = |array| self.places.may_be_same_array(array, cell.array);
            !uses.must_stay
                && uses.count > 1
                && !assigned.iter().any(|var| cell.depends_on(*var))
                && !unnamed
                    .iter()
                    .any(|array| array.map_or(self.places.may_alias(cell.array), may_be_own))
                && stretches.iter().all(|other| other.is_beside(*cell) || !may_be_own(other.array))
        });
        let accesses: usize = cells.values().map(|uses| uses.count).sum();
        let is_worthwhile = cells.len() <= MAX_CELLS && accesses >= ACCESSES_PER_CELL * cells.len();
        (is_worthwhile && cells.values().any(|uses| uses.is_written)).then_some(cells)
    }

    fn promote(&mut self, whole: &mut Stmt, condition: &Expr) -> bool {
        let Some(cells) = self.cells_to_hold(whole) else { return false };
        let line = whole.line;
        self.temporaries.release();
        let (mut locals, mut loads, mut stores) =
            (CellMap::<Var>::default(), Block::new(), Block::new());
        for (cell, uses) in cells {
            let width = self.places.type_of(cell.array).width;
            let local = self.temporaries.take(self.function, &mut self.places, width);
            let element = Box::new(Element { check: Check::Lenient, ..*cell.element() });
            loads.push(StmtKind::Assign(local, Expr::Element(element.clone())).at(line));
            stores.extend(
                uses.is_written.then(|| StmtKind::Store(element, Expr::Var(local)).at(line)),
            );
            locals.insert(cell, local);
        }
        let mut body = vec![std::mem::replace(whole, StmtKind::Eval(Expr::Const(0)).at(line))];
        rewrite_stmts(&mut body, &mut |stmt, out| self.use_locals(stmt, &locals, out));
        *whole = StmtKind::when(condition.clone(), [loads, body, stores].concat()).at(line);
        true
    }

    fn use_locals(&self, mut stmt: Stmt, locals: &CellMap<Var>, out: &mut Block) {
        let held = |element: &Element| {
            self.places.cell(element).and_then(|cell| Some((cell, *locals.get(&cell)?)))
        };
        each_element(&stmt, |element| {
            let to_check = held(element).filter(|_| element.check == Check::Trap);
            out.extend(to_check.map(|(cell, _)| StmtKind::Eval(cell.read()).at(stmt.line)));
        });
        if let StmtKind::Store(element, value) = &mut stmt.kind
            && let Some((_, local)) = held(element)
        {
            stmt.kind = StmtKind::Assign(local, value.take());
        }
        stmt.each_node_mut(|node| {
            if let Expr::Element(element) = node
                && let Some((_, local)) = held(element)
            {
                *node = Expr::Var(local);
            }
        });
        out.push(stmt);
    }
}

/// The condition of a loop, perhaps inside the block for its `break`, if it may be tested twice.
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

/// Whether the statement is short, ends only at its end, and neither lends an array nor does I/O,
/// beside which nothing would be gained.
fn is_closed(whole: &Stmt, places: &Places) -> bool {
    fn visit(
        stmt: &Stmt,
        places: &Places,
        labels: &mut Vec<crate::ir::Label>,
        room: &mut usize,
    ) -> bool {
        let mut closed = *room > 0;
        *room = room.saturating_sub(1);
        match &stmt.kind {
            StmtKind::Labelled(label, _) => labels.push(*label),
            StmtKind::Exit(label) => closed &= labels.contains(label),
            StmtKind::Return(_)
            | StmtKind::PutChar(_)
            | StmtKind::WriteText(_)
            | StmtKind::WriteNumber { .. } => return false,
            _ => {}
        }
        stmt.each_node(|node| closed &= !passes_array(places, node) && *node != Expr::GetChar);
        stmt.each_block(|inner| {
            closed = closed && inner.iter().all(|stmt| visit(stmt, places, labels, room))
        });
        closed
    }
    visit(whole, places, &mut Vec::new(), &mut { MAX_STATEMENTS })
}

/// Whether the statement surely checks all its indices, and can do nothing else before that.
fn can_check_first(stmt: &Stmt) -> bool {
    let mut can = true;
    stmt.each_node(|node| {
        can &= !matches!(node, Expr::Choice(_) | Expr::Binary(BinaryOp::And | BinaryOp::Or, _))
            && !node.is_action()
            && matches!(node.own_failure(), None | Some(Failure::BadIndex));
    });
    can
}
