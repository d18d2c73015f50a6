//! From the IR's tree to a list of steps. This fixes the order of evaluation.

use rustc_hash::FxHashMap;

use super::arrays::Owner;
use super::step::{Access, Code, Routine, Slots, Step, Switch};
use crate::ir::{
    Abort, Arm, BinaryOp, Element, Expr, Function, Label, Program, Stmt, StmtKind, Type, UnaryOp,
    Var, Variable, Width,
};

pub fn flatten(program: &Program) -> Code<'_> {
    let mut code = Code::default();
    for function in &program.functions {
        let (slots, exits) = (Vec::new(), FxHashMap::default());
        Flattener {
            code: &mut code,
            program,
            function,
            slots,
            exits,
            line: 0,
            owner: Owner::Source,
        }
        .function();
    }
    code
}

fn result_type(function: &Function) -> Type {
    function.result.unwrap_or(Type::INT)
}

struct Flattener<'a, 'code> {
    code: &'code mut Code<'a>,
    program: &'a Program,
    function: &'a Function,
    /// Each variable's place in the frame or among the fields, on the stack for its type.
    slots: Vec<usize>,
    /// The jumps that wait for the end of a labelled block.
    exits: FxHashMap<Label, Vec<Forward>>,
    line: u32,
    /// Of the array that the current statement makes, if it makes one.
    owner: Owner,
}

/// A jump whose target is not known yet.
#[must_use]
struct Forward(usize);

impl<'a> Flattener<'a, '_> {
    fn function(mut self) {
        let entry = self.here();
        let (mut params, mut variables) = (Slots::default(), Slots::default());
        for (index, variable) in self.function.variables.iter().enumerate() {
            let Type { width, rank } = variable.ty;
            if let Some(field) = &variable.field {
                let Code { array_fields, number_fields, .. } = &mut *self.code;
                let fields = if rank > 0 { array_fields } else { number_fields };
                self.slots.push(fields.insert_full((field, variable.ty)).0);
                continue;
            }
            let count = if rank > 0 { &mut variables.arrays } else { &mut variables.numbers };
            let slot = *count;
            *count += 1;
            self.slots.push(slot);
            if index < self.function.param_count {
                params = variables;
                if rank == 0 && width != Width::I32 {
                    self.emit(Step::LoadNumber(slot));
                    self.emit(Step::SetNumber(slot, width));
                }
            }
        }
        self.code.routines.push(Routine { function: self.function, entry, params, variables });
        self.block(&self.function.body);
        let Type { width, rank } = result_type(self.function);
        (0..rank.max(1)).for_each(|_| self.emit(Step::Const(0)));
        if rank > 0 {
            self.emit(Step::New { width, rank: rank.into(), owner: Owner::Compiler });
        }
        self.leave();
    }

    fn leave(&mut self) {
        let ty = result_type(self.function);
        self.emit_for(ty, Step::ReturnNumber(ty.width), Step::ReturnArray);
    }

    fn load(&mut self, var: Var) -> Type {
        let (Variable { ty, field, .. }, slot) =
            (self.function.variable(var), self.slots[var.index()]);
        match field {
            None => self.emit_for(*ty, Step::LoadNumber(slot), Step::LoadArray(slot)),
            Some(_) => self.emit_for(*ty, Step::LoadNumberField(slot), Step::TakeArrayField(slot)),
        }
        *ty
    }

    fn set(&mut self, var: Var) {
        let (Variable { ty, field, .. }, slot) =
            (self.function.variable(var), self.slots[var.index()]);
        match field {
            None => self.emit_for(*ty, Step::SetNumber(slot, ty.width), Step::SetArray(slot)),
            Some(_) => {
                self.emit_for(*ty, Step::SetNumberField(slot, ty.width), Step::SetArrayField(slot))
            }
        }
    }

    fn block(&mut self, block: &'a [Stmt]) {
        for stmt in block {
            self.line = stmt.line;
            self.owner = if self.function.sets_invented_variable(stmt) {
                Owner::Compiler
            } else {
                Owner::Source
            };
            self.statement(&stmt.kind);
        }
    }

    fn statement(&mut self, kind: &'a StmtKind) {
        match kind {
            StmtKind::Assign(var, value) => {
                self.expr(value);
                self.set(*var);
            }
            StmtKind::Store(element, value) => {
                let (ty, access) = self.array_and_index(element);
                self.expr(value);
                self.emit_for(ty, Step::StoreCell(access), Step::StoreRow(access));
            }
            StmtKind::Eval(value) => {
                let ty = self.expr(value);
                self.emit_for(ty, Step::DropNumber, Step::DropArray);
            }
            StmtKind::WriteNumber { value, newline } => {
                self.apply(Step::WriteNumber, [value]);
                if *newline {
                    self.emit(Step::WriteText("\n"));
                }
            }
            StmtKind::WriteText(text) => self.emit(Step::WriteText(text)),
            StmtKind::PutChar(value) => self.apply(Step::PutChar, [value]),
            StmtKind::If { condition, then, otherwise } => {
                self.branch(condition, |this| this.block(then), |this| this.block(otherwise));
            }
            StmtKind::While { condition, body } => {
                let start = self.here();
                let done = self.jump_unless(condition);
                self.block(body);
                self.emit(Step::Jump(start));
                self.land(done);
            }
            StmtKind::Switch { value, arms, default } => self.switch(value, arms, default),
            StmtKind::Labelled(label, body) => {
                self.block(body);
                for exit in self.exits.remove(label).unwrap_or_default() {
                    self.land(exit);
                }
            }
            StmtKind::Exit(label) => {
                let exit = self.jump(Step::Jump);
                self.exits.entry(*label).or_default().push(exit);
            }
            StmtKind::Return(value) => self.result(value),
            StmtKind::Fail(Abort::NoMatchingCase(value)) => {
                self.apply(Step::NoMatchingCase, [value])
            }
            StmtKind::Fail(Abort::OutOfStack) => self.emit(Step::OutOfStack),
        }
    }

    fn switch(&mut self, value: &'a Expr, arms: &'a [Arm], default: &'a [Stmt]) {
        let table = self.code.switches.len();
        self.code.switches.push(Switch::default());
        self.apply(Step::Switch(table), [value]);
        self.block(default);
        let mut ends = Vec::new();
        for arm in arms {
            ends.push(self.jump(Step::Jump));
            let start = self.here();
            self.code.switches[table].extend(arm.keys.iter().map(|&key| (key, start)));
            self.block(&arm.body);
        }
        ends.into_iter().for_each(|end| self.land(end));
    }

    /// Returns `value`, which is in tail position.
    fn result(&mut self, value: &'a Expr) {
        match value {
            Expr::Call(callee, arguments)
                if result_type(self.program.function(*callee)) == result_type(self.function) =>
            {
                self.apply(Step::TailCall(*callee), arguments)
            }
            Expr::Choice(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.branch(condition, |this| this.result(then), |this| this.result(otherwise));
            }
            _ => {
                self.expr(value);
                self.leave();
            }
        }
    }

    /// Pushes the value of `expr`, and gives its type.
    fn expr(&mut self, expr: &'a Expr) -> Type {
        let mut ty = Type::INT;
        match expr {
            Expr::Const(value) => self.emit(Step::Const(*value)),
            Expr::Var(var) => ty = self.load(*var),
            Expr::Element(element) => {
                let access;
                (ty, access) = self.array_and_index(element);
                self.emit_for(ty, Step::LoadCell(access), Step::LoadRow(access));
            }
            Expr::Length(array) => self.apply(Step::Length, [&**array]),
            Expr::New(width, sizes) => {
                ty = Type { width: *width, rank: sizes.len() as u8 };
                self.apply(
                    Step::New { width: *width, rank: sizes.len(), owner: self.owner },
                    sizes,
                );
            }
            Expr::Unary(op, operand) => self.apply(Step::Unary(*op), [&**operand]),
            Expr::Binary(op, operands) => self.binary(*op, operands),
            Expr::Choice(parts) => {
                let [condition, then, otherwise] = &**parts;
                ty = self.branch(condition, |this| this.expr(then), |this| this.expr(otherwise));
            }
            Expr::Call(callee, arguments) => {
                ty = result_type(self.program.function(*callee));
                self.apply(Step::Call(*callee), arguments);
            }
            Expr::GetChar => self.emit(Step::GetChar),
            Expr::ReadNumber => self.emit(Step::ReadNumber),
        }
        ty
    }

    fn binary(&mut self, op: BinaryOp, [left, right]: &'a [Expr; 2]) {
        let truth_of_right = |this: &mut Self| {
            this.apply(Step::Unary(UnaryOp::Not), [right]);
            this.emit(Step::Unary(UnaryOp::Not));
        };
        match op {
            BinaryOp::And => self.branch(left, truth_of_right, |this| this.emit(Step::Const(0))),
            BinaryOp::Or => self.branch(left, |this| this.emit(Step::Const(1)), truth_of_right),
            _ => self.apply(Step::Binary(op), [left, right]),
        }
    }

    /// Pushes both, and gives the type of the element.
    fn array_and_index(&mut self, element: &'a Element) -> (Type, Access<'a>) {
        let (array, outer_indices) = match &element.array {
            Expr::Element(row) => {
                let (ty, access) = self.array_and_index(row);
                self.emit(Step::EnterRow(access));
                (ty, access.outer_indices + 1)
            }
            array => (self.expr(array), 0),
        };
        self.expr(&element.index);
        (array.element(), Access { element, check: element.check, outer_indices })
    }

    fn apply(&mut self, step: Step<'a>, operands: impl IntoIterator<Item = &'a Expr>) {
        for operand in operands {
            self.expr(operand);
        }
        self.emit(step);
    }

    fn branch<T>(
        &mut self,
        condition: &'a Expr,
        then: impl FnOnce(&mut Self) -> T,
        otherwise: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let is_false = self.jump_unless(condition);
        then(self);
        let end = self.jump(Step::Jump);
        self.land(is_false);
        let outcome = otherwise(self);
        self.land(end);
        outcome
    }

    fn jump_unless(&mut self, condition: &'a Expr) -> Forward {
        self.expr(condition);
        self.jump(Step::JumpIfZero)
    }

    fn jump(&mut self, kind: fn(usize) -> Step<'a>) -> Forward {
        let jump = Forward(self.here());
        self.emit(kind(usize::MAX));
        jump
    }

    /// Makes the next step the target of this jump.
    fn land(&mut self, Forward(jump): Forward) {
        let here = self.here();
        if let Step::Jump(target) | Step::JumpIfZero(target) = &mut self.code.steps[jump] {
            *target = here;
        }
    }

    fn here(&self) -> usize {
        self.code.steps.len()
    }

    fn emit_for(&mut self, ty: Type, for_number: Step<'a>, for_array: Step<'a>) {
        self.emit(if ty.is_array() { for_array } else { for_number });
    }

    fn emit(&mut self, step: Step<'a>) {
        self.code.steps.push(step);
        self.code.lines.push(self.line);
    }
}
