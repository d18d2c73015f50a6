//! How a program makes and uses each family of arrays, as far as the choice of a width depends on
//! it.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::analysis::{Aliases, Families, Family, Stride, Summaries, each_handover};
use crate::ir::{Block, Expr, FunctionId, Program, Stmt, StmtKind, Var, Width};

pub struct Usage {
    pub width: Width,
    /// The cells of all that `new` makes; the largest number where a size is not a constant.
    pub cells: u64,
    /// Whether no `new` of it can run twice.
    pub is_made_once: bool,
    /// Whether the run-time's own methods take it, which expect one width.
    pub is_pinned: bool,
    /// Whether a loop that tests one of its cells also updates cells in place.
    pub is_tape: bool,
    pub is_scanned_cell_by_cell: bool,
}

pub fn usages(
    program: &Program,
    families: &Families,
    summaries: &Rc<Summaries>,
) -> BTreeMap<Family, Usage> {
    let mut usages = BTreeMap::new();
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        let variables = (0..).map(Var).zip(&function.variables);
        for (var, array) in variables.filter(|(_, variable)| variable.ty.is_array()) {
            let usage = usages.entry(families.of(id, var)).or_insert(Usage {
                width: array.ty.width,
                cells: 0,
                is_made_once: true,
                is_pinned: false,
                is_tape: false,
                is_scanned_cell_by_cell: false,
            });
            usage.is_pinned |= function.intrinsic;
        }
    }
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        let aliases = Aliases::new(function, &summaries.of_function(id));
        let mut collector = UsageCollector { families, id, aliases, usages: &mut usages };
        collector.block(&function.body, Around { repeats: id != FunctionId::MAIN, tested: None });
    }
    usages
}

struct UsageCollector<'a> {
    families: &'a Families,
    id: FunctionId,
    aliases: Aliases,
    usages: &'a mut BTreeMap<Family, Usage>,
}

#[derive(Clone, Copy)]
struct Around {
    repeats: bool,
    /// The array of which the innermost loop tests a cell.
    tested: Option<Var>,
}

impl UsageCollector<'_> {
    fn block(&mut self, block: &Block, around: Around) {
        for stmt in block {
            let around = match &stmt.kind {
                StmtKind::While { condition, .. } => {
                    Around { repeats: true, tested: condition.root() }
                }
                _ => around,
            };
            self.statement(stmt, around);
            stmt.each_block(|inner| self.block(inner, around));
        }
    }

    fn statement(&mut self, stmt: &Stmt, around: Around) {
        each_handover(self.id, stmt, |holder, value| {
            if let Expr::New(_, sizes) = value {
                // A row that replaces another may be one of any number.
                let is_row = matches!(stmt.kind, StmtKind::Store(..)) && around.repeats;
                self.note(holder.function, holder.var, |usage| {
                    let cells = if is_row { u64::MAX } else { cell_count(sizes) };
                    usage.cells = usage.cells.saturating_add(cells);
                    usage.is_made_once &= !around.repeats;
                });
            }
        });
        if let StmtKind::Store(element, value) = &stmt.kind
            && let Some(array) = around.tested.filter(|array| element.array == Expr::Var(*array))
            && value.any_node(|node| matches!(node, Expr::Element(old) if old.is_same_as(element)))
        {
            self.note(self.id, array, |usage| usage.is_tape = true);
        }
        if let Some(scan) = Stride::new(&self.aliases, stmt).filter(|it| it.is_scan)
            && matches!(scan.step, 1 | -1)
        {
            self.note(self.id, scan.cell.array, |usage| usage.is_scanned_cell_by_cell = true);
        }
    }

    fn note(&mut self, function: FunctionId, array: Var, change: impl FnOnce(&mut Usage)) {
        self.usages.entry(self.families.of(function, array)).and_modify(change);
    }
}

fn cell_count(sizes: &[Expr]) -> u64 {
    let known = |size: &Expr| size.as_const().map_or(u64::MAX, |size| size.max(1) as u64);
    sizes.iter().map(known).fold(1, u64::saturating_mul)
}
