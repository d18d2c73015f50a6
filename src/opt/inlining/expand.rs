//! Flattens a statement far enough to bring a call to its front, and copies the callee's body
//! there.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use super::returns;
use crate::analysis::{Aliases, Context, ModRef};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{
    Block, Expr, Function, FunctionId, Stmt, StmtKind, Type, Var, Variable, falls_through,
};
use crate::opt::Editor;

/// A function to copy from. It assigns no array variable, and ends in a jump.
#[derive(Clone)]
pub struct Template {
    function: Rc<Function>,
    size: usize,
    pub has_loop: bool,
}

impl Template {
    /// `None` if the function is larger than `max_size`, or makes an array: inlined, that would
    /// stay alive for longer.
    pub fn new(function: &Function, context: &Context, max_size: usize) -> Option<Self> {
        let aliases = Aliases::new(function, context);
        let ModRef { assigned, size, has_loop, .. } =
            ModRef::new(&aliases, &function.body, max_size)?;
        let size = size + function.variables.len();
        if size > max_size || assigned.iter().any(|var| aliases.type_of(*var).is_array()) {
            return None;
        }
        let mut function = function.clone();
        if falls_through(&function.body) {
            function.body.push(StmtKind::Return(0.into()).at(0));
        }
        Some(Self { function: Rc::new(function), size, has_loop })
    }
}

type Templates<'a> = &'a dyn Fn(FunctionId) -> Option<Template>;

/// Inlines the calls of the functions that have a template. The top level runs once, so there only
/// those in loops are worth the code.
pub fn expand_calls(editor: &mut Editor, templates: Templates<'_>) {
    let repeats = !editor.aliases.context.is_top_level();
    editor.edit_body(|editor, body| {
        Expander { editor, templates, array_params: FxHashMap::default() }.block(body, repeats);
    });
}

struct Expander<'a, 'e> {
    editor: &'a mut Editor<'e>,
    templates: Templates<'a>,
    /// The variables that stand for array parameters, by name, type and the array that is passed.
    array_params: FxHashMap<(String, Type, Option<Var>), Var>,
}

impl Expander<'_, '_> {
    fn block(&mut self, block: &mut Block, repeats: bool) {
        for mut stmt in std::mem::take(block) {
            let is_loop = matches!(stmt.kind, StmtKind::While { .. });
            stmt.each_block_mut(|inner| self.block(inner, repeats || is_loop));
            // A tail call takes no stack, and the calls in its callee may rely on that.
            let is_tail_call =
                matches!(stmt.kind, StmtKind::Return(Expr::Call(..) | Expr::Choice(_)));
            let has_room = !self.editor.session.growth.is_spent();
            if repeats && has_room && !is_loop && !is_tail_call && self.rows_stay(&stmt) {
                self.editor.temporaries.release_all();
                let (mut last, mut count, line) = (None, 0, stmt.line);
                stmt.each_expr(|expr| self.note_site(expr, &mut count, &mut last));
                stmt.each_expr_mut(|expr| self.flatten(expr, &mut last, line, block));
            }
            block.push(stmt);
        }
    }

    /// Whether the rows that the statement names are the same before and after its calls.
    fn rows_stay(&self, stmt: &Stmt) -> bool {
        let (aliases, mut names_row) = (&self.editor.aliases, false);
        stmt.each_element(|element| names_row |= aliases.rank(element) > 0);
        !names_row || aliases.context.is_rectangular()
    }

    /// Counts one more operand, and makes `last` its number if it surely makes a call to inline.
    fn note_site(&self, operand: &Expr, count: &mut usize, last: &mut Option<usize>) {
        let is_site = matches!(operand, Expr::Call(id, _) if (self.templates)(*id).is_some());
        if is_site || self.last_site(operand).is_some() {
            *last = Some(*count);
        }
        *count += 1;
    }

    /// The number of the node's last operand that surely makes a call to inline.
    fn last_site(&self, expr: &Expr) -> Option<usize> {
        let (mut last, mut count) = (None, 0);
        expr.each_operand(|operand| {
            if count == 0 || !expr.is_conditional() {
                self.note_site(operand, &mut count, &mut last);
            }
        });
        last
    }

    /// Is given each operand of a node in turn, while `ahead` counts down to the last that has a
    /// call to inline. The operands before that one are evaluated now, since they come before its
    /// call.
    fn flatten(&mut self, expr: &mut Expr, ahead: &mut Option<usize>, line: u32, out: &mut Block) {
        let Some(distance) = *ahead else { return };
        *ahead = distance.checked_sub(1);
        let mut last = self.last_site(expr);
        expr.each_operand_mut(|operand| self.flatten(operand, &mut last, line, out));
        if let Expr::Call(callee, arguments) = expr
            && let Some(template) = (self.templates)(*callee)
            && self.editor.session.growth.allows(template.size)
        {
            *expr =
                self.instantiate(&template.function, std::mem::take(arguments), line, out).get();
        }
        if distance > 0 {
            self.evaluate_now(expr, line, out);
        }
    }

    /// Leaves an expression that gives the same value after any call, and cannot fail.
    fn evaluate_now(&mut self, expr: &mut Expr, line: u32, out: &mut Block) {
        let ty = self.editor.function.type_of_expr(expr);
        match expr {
            // A row stays as it is written, so that an error can name its array.
            Expr::Element(row) if ty.is_array() => {
                self.evaluate_now(&mut row.array, line, out);
                self.evaluate_now(&mut row.index, line, out);
                out.push(StmtKind::Eval(expr.clone()).at(line));
            }
            _ if expr.is_local() => {}
            _ => *expr = self.editor.atom(expr.take(), ty.promoted(), line, out),
        }
    }

    /// Appends the body, and returns the variable that then holds its result.
    fn instantiate(
        &mut self,
        callee: &Function,
        arguments: ThinVec<Expr>,
        line: u32,
        out: &mut Block,
    ) -> Var {
        let (mut arguments, mut vars) = (arguments.into_iter(), Vec::new());
        for variable in &callee.variables {
            let value = arguments.next().unwrap_or_else(|| variable.ty.initial_value());
            let var = match value {
                _ if !variable.ty.is_array() => self.editor.temporary("$local", variable.ty),
                Expr::Var(own)
                    if !self.editor.exact_errors()
                        || self.editor.function.variable(own).source_name()
                            == variable.source_name() =>
                {
                    vars.push(own);
                    continue;
                }
                _ => self.array_param(variable, &value),
            };
            out.push(var.set(value).at(line));
            vars.push(var);
        }
        let mut body = self.editor.function.copy_of(&callee.body);
        each_stmt_mut(&mut body, &mut |stmt| stmt.each_var_mut(|var| *var = vars[var.index()]));
        let result = self.editor.temporary("$result", Type::INT);
        out.extend(returns::assign_instead(self.editor.function, body, result, line));
        result
    }

    /// The variable for an array of the callee. All calls that pass the same array, or rows of it,
    /// share one: an inlined body is done with it before the next one starts.
    fn array_param(&mut self, param: &Variable, argument: &Expr) -> Var {
        let key = (param.name.clone(), param.ty, argument.root());
        let add = || self.editor.variable(&format!("{}$", param.source_name()), param.ty);
        *self.array_params.entry(key).or_insert_with(add)
    }
}
