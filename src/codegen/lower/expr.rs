//! Expressions as values on the stack.
//!
//! A narrow value is masked only where its high bits are needed: `baload` sign-extends, and a
//! narrow variable may hold anything above its width.

use classfile::{FieldOp, Instruction, Op};

use super::Lowerer;
use crate::codegen::runtime::Helper;
use crate::codegen::symbols;
use crate::ir::{BinaryOp, Element, Expr, Failure, Type, UnaryOp, Width};

impl Lowerer<'_, '_> {
    /// Pushes the value. Only as many low bits as `needed` has are sure to be right.
    pub(super) fn value(&mut self, expr: &Expr, needed: Width) {
        let needed = if self.optimising() { needed } else { Width::I32 };
        match expr {
            Expr::Const(value) => self.constant(needed.nearest_zero(*value)),
            Expr::Var(var) => {
                let variable = self.function.variable(*var);
                let load = self.symbols.access_field(FieldOp::GetStatic, variable);
                let load = load.unwrap_or_else(|| {
                    Instruction::Load(symbols::kind(variable.ty), self.slot(*var))
                });
                self.emit(load);
                self.mask(variable.ty, needed);
            }
            Expr::Element(element) => {
                self.address(element);
                self.load_element(self.type_of(&element.array), needed);
            }
            Expr::Length(array) => {
                self.value(array, Width::I32);
                self.emit(Op::Arraylength);
            }
            Expr::New(_, sizes) => {
                if expr.own_failure().is_some() {
                    self.symbols.failures.insert(Failure::OutOfMemory);
                }
                sizes.iter().for_each(|size| self.value(size, Width::I32));
                self.emit(symbols::allocate(self.type_of(expr)));
            }
            Expr::Unary(UnaryOp::Not, _) => self.truth_value(expr),
            Expr::Unary(UnaryOp::Negate, operand) => {
                self.value(operand, needed);
                self.emit(Op::Ineg);
            }
            Expr::Unary(UnaryOp::Complement, operand) => {
                self.value(operand, needed);
                self.constant(-1);
                self.emit(Op::Ixor);
            }
            Expr::Binary(op, _) if op.is_boolean() => self.truth_value(expr),
            Expr::Binary(op, operands) => {
                let needed = if op.keeps_low_bits() { needed } else { Width::I32 };
                self.value(&operands[0], needed);
                self.apply(*op, &operands[1], needed);
            }
            Expr::Choice(operands) => self.choice(&operands[0], &operands[1], &operands[2], needed),
            Expr::Call(id, arguments) => {
                let callee = self.program.function(*id);
                for (argument, param) in arguments.iter().zip(callee.params()) {
                    self.value(argument, param.ty.width);
                }
                self.emit(self.symbols.call(*id));
                self.mask(callee.result.unwrap_or(Type::INT), needed);
            }
            Expr::GetChar => self.call_helper(Helper::GetChar),
            Expr::ReadNumber => self.call_helper(Helper::ReadNumber),
        }
        self.symbols.failures.extend(expr.own_failure());
    }

    pub(super) fn constant(&mut self, value: i32) {
        self.emit(if self.optimising() {
            Instruction::Int(value)
        } else {
            Instruction::ldc(value)
        });
    }

    fn mask(&mut self, ty: Type, needed: Width) {
        match ty.width {
            _ if ty.is_array() || needed <= ty.width => {}
            Width::U16 => self.emit(Op::I2c),
            width => {
                self.constant(width.mask());
                self.emit(Op::Iand);
            }
        }
    }

    fn load_element(&mut self, array: Type, needed: Width) {
        self.emit(symbols::element_ops(array).0);
        if array.width == Width::U8 {
            self.mask(array.element(), needed);
        }
    }

    /// Applies `op` to the value on the stack and `right`.
    fn apply(&mut self, op: BinaryOp, right: &Expr, needed: Width) {
        let instruction = match (op, right.as_const().map(|value| needed.nearest_zero(value))) {
            // There is an `iconst_5` but no `iconst_m5`.
            (BinaryOp::Add, Some(value @ -5..=-2)) if self.optimising() => {
                return self.apply(BinaryOp::Sub, &Expr::Const(-value), needed);
            }
            (BinaryOp::Add, _) => Op::Iadd,
            (BinaryOp::Sub, _) => Op::Isub,
            (BinaryOp::Mul, _) => Op::Imul,
            (BinaryOp::Div, _) => Op::Idiv,
            (BinaryOp::Rem, _) => Op::Irem,
            (BinaryOp::BitAnd, _) => Op::Iand,
            (BinaryOp::BitOr, _) => Op::Ior,
            (BinaryOp::BitXor, _) => Op::Ixor,
            (BinaryOp::ShiftLeft, _) => Op::Ishl,
            (BinaryOp::ShiftRight, _) => Op::Ishr,
            (BinaryOp::ShiftRightUnsigned, _) => Op::Iushr,
            _ => unreachable!("comparisons and logic are lowered as jumps"),
        };
        self.value(right, needed);
        self.emit(instruction);
    }

    fn truth_value(&mut self, condition: &Expr) {
        self.choice(condition, &Expr::Const(1), &Expr::Const(0), Width::I32);
    }

    fn choice(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr, needed: Width) {
        let [if_false, end] = [self.new_label(), self.new_label()];
        self.jump_if(condition, false, if_false);
        self.value(then, needed);
        self.emit(Instruction::Goto(end));
        self.place(if_false);
        self.value(otherwise, needed);
        self.place(end);
    }

    /// Pushes a value that [`updates_in_place`], with the address on the stack before and after.
    pub(super) fn update(&mut self, value: &Expr, array: Type, needed: Width) {
        if let Some((op, left, right)) = value.as_binary() {
            let needed = if op.keeps_low_bits() { needed } else { Width::I32 };
            self.update(left, array, needed);
            self.apply(op, right, needed);
        } else {
            self.emit(Op::Dup2);
            self.load_element(array, needed);
        }
        self.symbols.failures.extend(value.own_failure());
    }
}

/// Whether `value` starts by reading `target`, whose address is then on the stack already.
pub(super) fn updates_in_place(target: &Element, value: &Expr) -> bool {
    match value {
        Expr::Element(old) => old.is_same_as(target) && !value.has_action(),
        Expr::Binary(op, operands) => !op.is_boolean() && updates_in_place(target, &operands[0]),
        _ => false,
    }
}
