//! Bounds-check hoisting: chooses the accesses that the test before the loop covers, and loads the
//! covered rows there too.
//!
//! Any choice is legal, since a test that fails only leads to the original loop. But an access
//! behind `if j > 0` is out of range in some iteration by design, and covering it would make the
//! test always fail. So an access that a test of the counter guards is covered only if that costs
//! nothing.

use super::fast_version::FastVersion;
use crate::analysis::ModRef;
use crate::ir::walk::{any_stmt, each_stmt_mut};
use crate::ir::{Block, Check, Element, Expr, StmtKind, Var};

impl FastVersion<'_, '_> {
    /// `original` is the mod/ref set of the loop as the source has it.
    pub fn cover_accesses(&mut self, original: &ModRef<'_>) {
        let mut body = std::mem::take(&mut self.body);
        self.cover_block(&mut body, original, false);
        self.body = body;
        self.versioning.require_in_range(&self.test);
    }

    /// `guarded` says whether a test of the counter decides if the block runs.
    fn cover_block(&mut self, block: &mut Block, whole: &ModRef<'_>, mut guarded: bool) {
        for stmt in block {
            stmt.each_expr_mut(|expr| self.cover_expr(expr, whole, guarded));
            let mut tests_counter = false;
            stmt.each_expr(|expr| tests_counter |= self.uses_counter_as_number(expr));
            if let StmtKind::Store(element, _) = &mut stmt.kind {
                self.cover(element, whole, guarded);
            }
            stmt.each_block_mut(|inner| self.cover_block(inner, whole, guarded || tests_counter));
            guarded |=
                tests_counter && any_stmt(std::slice::from_ref(stmt), |it| it.kind.is_jump());
        }
    }

    fn cover_expr(&mut self, expr: &mut Expr, whole: &ModRef<'_>, mut guarded: bool) {
        let branches = expr.is_conditional();
        expr.each_operand_mut(|operand| {
            self.cover_expr(operand, whole, guarded);
            guarded |= branches && self.uses_counter_as_number(operand);
        });
        if let Expr::Element(element) = expr {
            self.cover(element, whole, guarded);
        }
    }

    fn cover(&mut self, element: &mut Element, whole: &ModRef<'_>, guarded: bool) {
        let was_lenient = element.check == Check::Lenient;
        if !guarded || !element.index.mentions(self.range.counter) || self.test.implies(element) {
            self.test.cover(&self.editor.aliases, whole, element);
        }
        self.gains |= was_lenient && element.check == Check::Covered;
    }

    fn uses_counter_as_number(&self, expr: &Expr) -> bool {
        let mut uses = *expr == self.range.counter.get();
        if !matches!(expr, Expr::Element(_)) {
            expr.each_operand(|operand| uses |= self.uses_counter_as_number(operand));
        }
        uses
    }

    /// Whether the loop reads another cell of a row that it stores to, as dynamic programming does.
    /// Two such loops took half as long again on Java 17 once their rows were hoisted.
    fn reads_beside_its_store(&self) -> bool {
        let ModRef { loads, stores, .. } = &self.mod_ref(&self.body);
        stores.iter().any(|store| {
            loads.iter().any(|load| load.array == store.array && load.index != store.index)
        })
    }

    /// Gives the statements that load each covered, invariant row once. The loop replaces no row.
    pub fn hoist_rows(&mut self) -> Block {
        if self.reads_beside_its_store() {
            return Block::new();
        }
        let (editor, mut rows) = (&mut *self.editor, Vec::<(Expr, Var)>::new());
        each_stmt_mut(&mut self.body, &mut |stmt| {
            stmt.each_element_mut(|element| {
                let Expr::Element(row) = &element.array else { return };
                // A row is part of the name of the cell in it, whose check may fail.
                let must_keep_name = editor.exact_errors()
                    && (element.check == Check::Trap || editor.aliases.rank(element) > 0);
                let moves = element.array.mentions(self.range.counter);
                if row.check != Check::Covered || moves || must_keep_name {
                    return;
                }
                let known = rows.iter().find(|(own, _)| *own == element.array).map(|it| it.1);
                let local = known.unwrap_or_else(|| {
                    let local = editor.temporary("$row", editor.function.type_of_element(row));
                    rows.push((element.array.clone(), local));
                    local
                });
                element.array = local.get();
            });
        });
        self.gains |= !rows.is_empty();
        rows.into_iter().map(|(row, local)| local.set(row).at(self.line)).collect()
    }
}
