//! Statements. Each method appends to the block being built.

use std::mem;

use super::builder::{Jumps, Lowerer};
use super::size::fits;
use crate::ir::{self, Abort, Arm, Expr, Label, StmtKind, UnaryOp};
use crate::options::WriteMode;
use crate::syntax::ast::{self, Builtin};

/// An `if` with more arms than this becomes a flat list, to keep the tree shallow.
const MAX_NESTED_ARMS: usize = 8;

impl Lowerer<'_> {
    pub fn block(&mut self, block: ast::Block) -> ir::Block {
        self.collect(|lowerer| lowerer.statements(block))
    }

    fn statements(&mut self, block: ast::Block) {
        self.out.reserve(block.len());
        for stmt in block {
            self.start_statement(stmt.line);
            match stmt.kind {
                ast::StmtKind::If(branch) => self.branch(*branch),
                ast::StmtKind::Loop(repeat) => self.repeat(*repeat),
                ast::StmtKind::Switch(switch) => self.switch(*switch),
                simple => self.simple(simple),
            }
        }
    }

    fn start_statement(&mut self, line: u32) {
        self.line = line;
        self.temporaries.release_all();
    }

    /// Kept out of line, so that its locals take no stack at each level of nesting.
    #[inline(never)]
    fn simple(&mut self, kind: ast::StmtKind) {
        let kind = match kind {
            ast::StmtKind::Assign(assign) => match assign.op {
                Some(op) => self.update(&assign.target, op, &assign.value),
                None => self.store(&assign.target, &assign.value, self.max_nodes, |value| value),
            },
            ast::StmtKind::Read(target) => self.read(&target),
            ast::StmtKind::New(array, width) => {
                let sizes = self.operands(array.indices.iter());
                StmtKind::Assign(self.variable(array.name), Expr::New(width, sizes.into()))
            }
            ast::StmtKind::NewRow(row) => {
                let (target, size) = &*row;
                let width = self.type_of(target).width;
                self.store(target, size, self.max_nodes - 1, |size| Expr::New(width, [size].into()))
            }
            ast::StmtKind::WriteNumber { value, is_last, .. } => {
                match (self.value(&value), self.write) {
                    (value, WriteMode::Char) => StmtKind::PutChar(value),
                    (value, mode) => {
                        StmtKind::WriteNumber { value, newline: is_last && mode == WriteMode::Line }
                    }
                }
            }
            ast::StmtKind::WriteText(text) => StmtKind::WriteText(text.into()),
            ast::StmtKind::Call(call) if call.builtin == Some(Builtin::PutChar) => {
                StmtKind::PutChar(self.value(&call.args[0].0))
            }
            ast::StmtKind::Call(call) => {
                StmtKind::Eval(self.value_or_wide_call(&ast::Expr::Call(call)))
            }
            ast::StmtKind::Return(Some(value)) => return self.return_value(&value),
            ast::StmtKind::Return(None) => StmtKind::Return(Expr::Const(0)),
            ast::StmtKind::Break(..) if self.jumps.is_none() => StmtKind::Return(Expr::Const(0)),
            ast::StmtKind::Break(..) => self.exit(|jumps| &mut jumps.after_loop),
            ast::StmtKind::Continue(_) => self.exit(|jumps| &mut jumps.after_body),
            ast::StmtKind::If(_) | ast::StmtKind::Loop(_) | ast::StmtKind::Switch(_) => {
                unreachable!("not a simple statement")
            }
        };
        self.emit(kind);
    }

    fn exit(&mut self, target: impl FnOnce(&mut Jumps) -> &mut Option<Label>) -> StmtKind {
        let label = target(self.jumps.as_mut().expect("validated to be in a loop"));
        StmtKind::Exit(*label.get_or_insert_with(|| self.function.add_label()))
    }

    fn condition(&mut self, condition: ast::Condition) -> Expr {
        self.start_statement(condition.line);
        self.value(&condition.value)
    }

    fn branch(&mut self, branch: ast::If) {
        if branch.arms.len() <= MAX_NESTED_ARMS {
            return self.nested_arms(branch.arms.into_iter(), branch.otherwise);
        }
        let done = self.function.add_label();
        let arms = self.collect(|lowerer| {
            for (condition, body) in branch.arms {
                let condition = lowerer.condition(condition);
                let then = lowerer.collect(|lowerer| {
                    lowerer.statements(body);
                    lowerer.emit(StmtKind::Exit(done));
                });
                lowerer.emit_if(condition, then);
            }
            lowerer.statements(branch.otherwise);
        });
        self.emit(StmtKind::Labelled(done, arms));
    }

    fn nested_arms(
        &mut self,
        mut arms: impl Iterator<Item = (ast::Condition, ast::Block)>,
        last: ast::Block,
    ) {
        let Some((condition, body)) = arms.next() else { return self.statements(last) };
        let condition = self.condition(condition);
        let then = self.block(body);
        let otherwise = self.collect(|lowerer| lowerer.nested_arms(arms, last));
        self.emit(StmtKind::If { condition, then, otherwise });
    }

    fn repeat(&mut self, repeat: ast::Loop) {
        let ast::Loop { condition: test, tests_first, body, step } = repeat;
        let outer = self.jumps.replace(Jumps::default());
        let in_header = tests_first && fits(&test.value, self.max_nodes);
        let mut condition = Expr::Const(1);
        if in_header {
            (condition, self.line) = (self.whole(&test.value), test.line);
        }
        let body = self.collect(|lowerer| {
            if tests_first && !in_header {
                lowerer.break_unless(&test);
            }
            lowerer.continuable(body);
            lowerer.continuable(step);
            if !tests_first {
                lowerer.break_unless(&test);
            }
        });
        let repeat = StmtKind::While { condition, body };
        match mem::replace(&mut self.jumps, outer).and_then(|jumps| jumps.after_loop) {
            Some(label) => self.emit(StmtKind::Labelled(label, vec![repeat.at(self.line)])),
            None => self.emit(repeat),
        }
    }

    /// Emits statements that a `continue` among them leaves.
    fn continuable(&mut self, block: ast::Block) {
        let (start, line) = (self.out.len(), self.line);
        self.statements(block);
        if let Some(label) = self.jumps.as_mut().and_then(|jumps| jumps.after_body.take()) {
            let body = self.out.split_off(start);
            self.out.push(StmtKind::Labelled(label, body).at(line));
        }
    }

    fn break_unless(&mut self, test: &ast::Condition) {
        self.start_statement(test.line);
        let holds = self.operand(&test.value, self.max_nodes - 1);
        let exit = self.exit(|jumps| &mut jumps.after_loop).at(test.line);
        self.emit_if(Expr::unary(UnaryOp::Not, holds), vec![exit]);
    }

    fn switch(&mut self, switch: ast::Switch) {
        // A message can show the value only if that is kept.
        let is_shown = self.explains && switch.default.is_none();
        let value = if is_shown { self.atom(&switch.value) } else { self.value(&switch.value) };
        let shown = if is_shown { value.clone() } else { Expr::Const(0) };
        let arms = switch.cases.into_iter().map(|case| Arm {
            keys: case.keys.iter().map(|(key, _)| self.constant(key)).collect(),
            body: self.block(case.body),
        });
        let arms = arms.collect();
        let default = match switch.default {
            Some(body) => self.block(body),
            None => vec![StmtKind::Fail(Abort::NoMatchingCase(shown)).at(self.line)],
        };
        self.emit(StmtKind::Switch { value, arms, default });
    }
}
