//! Holds cells in local variables for the length of a loop that never moves along their array.
//!
//! HotSpot cannot do that, as it does not tell the cells of one array apart from pass to pass. The
//! cells are loaded before the loop and stored after it, both leniently, and each access that may
//! fail keeps its check. So errors stay exactly where they were.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::analysis::{Cell, Context, Footprint, Places};
use crate::ir::walk::{each_stmt, rewrite_stmts};
use crate::ir::{BinaryOp, Block, Check, Element, Expr, Failure, Function, Stmt, StmtKind, Var};
use crate::opt::temporaries::Temporaries;
use crate::tuning::{ACCESSES_PER_HELD_CELL, MAX_HELD_CELLS};

/// Bounds the work for each loop.
const MAX_LOOP_SIZE: usize = 800;

type CellMap<V> = IndexMap<Cell, V, FxBuildHasher>;

/// With `exact_errors`, no run-time error may take the place of another.
pub fn cells_in_loops(function: &mut Function, context: &Context, exact_errors: bool) {
    let (places, temporaries) = (Places::new(function, context), Temporaries::default());
    let mut body = std::mem::take(&mut function.body);
    Promoter { function, places, temporaries, exact_errors }.block(&mut body);
    function.body = body;
}

struct Promoter<'a> {
    function: &'a mut Function,
    places: Places,
    temporaries: Temporaries,
    exact_errors: bool,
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
            match entry_condition(stmt).cloned() {
                Some(condition) if self.promote(stmt, &condition) => {}
                _ => stmt.each_block_mut(|inner| self.block(inner)),
            }
        }
    }

    /// The cells that the loop reaches by no other name, if it uses them enough.
    fn cells_to_hold(&self, whole: &Stmt) -> Option<CellMap<Uses>> {
        let places = &self.places;
        // Beside input or output, nothing would be gained.
        let footprint = Footprint::of_stmt(places, whole, MAX_LOOP_SIZE)
            .filter(|footprint| !footprint.leaves && !footprint.has_io)?;
        let mut cells = CellMap::<Uses>::default();
        each_stmt(std::slice::from_ref(whole), &mut |stmt| {
            stmt.each_element(|element| {
                let Some(cell) = places.cell(element) else { return };
                let uses = cells.entry(cell).or_default();
                uses.count += 1;
                uses.must_stay |= element.check == Check::Lenient
                    || element.check == Check::Trap && !self.can_check_first(stmt, element);
            });
        });
        for cell in footprint.stores.iter().filter_map(|element| places.cell(element)) {
            cells[&cell].is_written = true;
        }
        cells.retain(|cell, uses| {
            !uses.must_stay && uses.count > 1 && footprint.names_alone(places, *cell)
        });
        let accesses: usize = cells.values().map(|uses| uses.count).sum();
        let is_worthwhile =
            cells.len() <= MAX_HELD_CELLS && accesses >= ACCESSES_PER_HELD_CELL * cells.len();
        (is_worthwhile && cells.values().any(|uses| uses.is_written)).then_some(cells)
    }

    /// Whether the statement surely checks the element, and can do nothing else before that.
    fn can_check_first(&self, stmt: &Stmt, element: &Element) -> bool {
        let mut can = true;
        stmt.each_node(|node| {
            can &= !matches!(node, Expr::Choice(_) | Expr::Binary(BinaryOp::And | BinaryOp::Or, _))
                && !node.is_action()
                && matches!(node.own_failure(), None | Some(Failure::BadIndex));
        });
        if self.exact_errors {
            stmt.each_element(|it| can &= it.check != Check::Trap || it.is_same_as(element));
        }
        can
    }

    fn promote(&mut self, whole: &mut Stmt, condition: &Expr) -> bool {
        let Some(cells) = self.cells_to_hold(whole) else { return false };
        let line = whole.line;
        self.temporaries.release();
        let (mut locals, mut loads, mut stores) =
            (CellMap::<Var>::default(), Block::new(), Block::new());
        for (cell, uses) in cells {
            let ty = self.places.type_of(cell.array).element();
            let local = self.temporaries.take(self.function, &mut self.places, "t", ty);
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
        stmt.each_element(|element| {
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
