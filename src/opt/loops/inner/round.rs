//! The fast form of a loop, while it is being made.

use crate::analysis::{Footprint, Overlap, Places, RangeTest, Sweep};
use crate::ir::walk::{each_stmt, each_stmt_mut};
use crate::ir::{Block, Element, Expr, Function, Stmt, StmtKind, Type, Var};
use crate::opt::loops::versions::Preamble;
use crate::opt::temporaries::Temporaries;

pub struct FastLoop<'a> {
    pub function: &'a mut Function,
    pub places: &'a mut Places,
    pub temporaries: &'a mut Temporaries,
    pub sweep: Sweep,
    pub test: RangeTest,
    pub preamble: Preamble,
    /// What runs once the tests have held.
    pub before: Block,
    /// The body, without the counter's step.
    pub round: Block,
    pub after: Block,
    /// Whether any step has done something that HotSpot would not.
    pub gains: bool,
}

impl FastLoop<'_> {
    pub fn temporary(&mut self, role: &'static str, ty: Type) -> Var {
        self.temporaries.take(self.function, self.places, role, ty)
    }

    pub fn number(&mut self, role: &'static str) -> Var {
        self.temporary(role, Type::INT)
    }

    /// A local that can stand for the cell or row.
    pub fn local_for(&mut self, role: &'static str, element: &Element) -> Var {
        let ty = self.function.type_of_expr(&element.array).element();
        self.temporary(role, ty)
    }

    /// A copy of the round with the counter's step, to ask about while the round changes.
    pub fn snapshot(&self) -> Block {
        let step = StmtKind::advance(self.sweep.counter, self.sweep.step);
        self.round.iter().cloned().chain([step.at(0)]).collect()
    }

    pub fn footprint<'s>(&self, stmts: &'s [Stmt]) -> Footprint<'s> {
        Footprint::new(self.places, stmts, usize::MAX).unwrap_or_default()
    }

    /// How two accesses in one round lie to each other. `whole` is the footprint of a snapshot.
    pub fn overlap_in_round(&self, whole: &Footprint<'_>, a: &Element, b: &Element) -> Overlap {
        self.places.overlap(a, b, &|var| var == self.sweep.counter || !whole.assigns(var))
    }

    /// Whether the value comes from cells that move, perhaps through the round as far as it goes.
    pub fn is_data(&self, value: &Expr) -> bool {
        let reads_data = |value: &Expr, data: &[Var]| {
            value.any_node(|node| match node {
                Expr::Var(var) => data.contains(var),
                _ => matches!(node, Expr::Element(_)) && node.mentions(self.sweep.counter),
            })
        };
        let mut data = Vec::new();
        each_stmt(&self.round, &mut |stmt| match &stmt.kind {
            StmtKind::Assign(var, value) if reads_data(value, &data) => data.push(*var),
            _ => {}
        });
        reads_data(value, &data)
    }
}

/// Makes the statements read `local` in the stead of each element that `is_target` accepts.
pub fn replace_loads(stmts: &mut [Stmt], local: Var, is_target: impl Fn(&Element) -> bool) -> bool {
    let mut replaced = false;
    each_stmt_mut(stmts, &mut |stmt| {
        stmt.each_node_mut(|node| {
            if matches!(node, Expr::Element(element) if is_target(element)) {
                (*node, replaced) = (local.get(), true);
            }
        });
    });
    replaced
}
