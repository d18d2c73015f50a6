//! The fast version of a loop, while it is being made.

use crate::analysis::{IterationRange, ModRef, RangeTest};
use crate::ir::walk::each_stmt;
use crate::ir::{Block, Expr, Stmt, StmtKind};
use crate::opt::loops::versioning::Versioning;
use crate::opt::{Editor, Part};

pub struct FastVersion<'a, 'e> {
    pub editor: &'a mut Editor<'e>,
    pub range: IterationRange,
    pub test: RangeTest,
    pub versioning: Versioning,
    /// Without the counter's step.
    pub body: Block,
    pub line: u32,
    /// Whether any step has done something that HotSpot would not.
    pub gains: bool,
}

impl FastVersion<'_, '_> {
    pub fn runs(&self, part: Part) -> bool {
        self.editor.session.runs(part)
    }

    /// A copy of the body with the counter's step, to ask about while the body changes.
    pub fn snapshot(&self) -> Block {
        let step = StmtKind::advance(self.range.counter, self.range.step);
        self.body.iter().cloned().chain([step.at(0)]).collect()
    }

    pub fn mod_ref<'s>(&self, stmts: &'s [Stmt]) -> ModRef<'s> {
        ModRef::new(&self.editor.aliases, stmts, usize::MAX).unwrap_or_default()
    }

    /// Whether the value comes from cells that move with the counter, perhaps through variables
    /// that `earlier` sets. A branch on such data is often mispredicted.
    pub fn is_data(&self, value: &Expr, earlier: &[Stmt]) -> bool {
        let mut data = Vec::new();
        let reads_data = |value: &Expr, data: &Vec<_>| {
            value.any_node(|node| match node {
                Expr::Var(var) => data.contains(var),
                _ => matches!(node, Expr::Element(_)) && node.mentions(self.range.counter),
            })
        };
        each_stmt(earlier, &mut |stmt| match &stmt.kind {
            StmtKind::Assign(var, value) if reads_data(value, &data) => data.push(*var),
            _ => {}
        });
        reads_data(value, &data)
    }
}
