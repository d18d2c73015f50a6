//! Expressions as values on the stack.
//!
//! A narrow value is masked only where its high bits are needed: `baload` sign-extends, and a
//! narrow variable may hold anything above its width.

use classfile::{FieldOp, Instruction, InvokeKind, Op};

use super::Selector;
use super::failure::OnFailure;
use crate::codegen::runtime::Helper;
use crate::codegen::symbols;
use crate::ir::{BinaryOp, Element, Expr, Failure, Type, UnaryOp, Width};

impl Selector<'_, '_> {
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
                if variable.ty.is_array() && variable.field.is_some() {
                    let clear = self.symbols.access_field(FieldOp::PutStatic, variable);
                    [Op::AconstNull.into()].into_iter().chain(clear).for_each(|it| self.emit(it));
                }
            }
            Expr::Element(element) => {
                let on_failure = self.address(element, element.check);
                self.load_element(self.type_of(&element.array), needed, on_failure);
            }
            Expr::Length(array) => {
                self.value(array, Width::I32);
                self.emit(Op::Arraylength);
            }
            Expr::New(_, sizes) => self.new_array(expr, sizes),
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
                self.apply(*op, &operands[1], needed, expr.own_failure());
            }
            Expr::Choice(operands) => self.choice(&operands[0], &operands[1], &operands[2], needed),
            Expr::Call(id, arguments) => {
                let callee = self.program.function(*id);
                // Even in a release, a bug in a pass must not become a class that runs wrongly.
                assert_eq!(arguments.len(), callee.param_count, "arguments of {}", callee.name);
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

    fn new_array(&mut self, whole: &Expr, mut sizes: &[Expr]) {
        let ty = self.type_of(whole);
        if !whole.is_empty_array() {
            self.symbols.failures.insert(Failure::OutOfMemory);
        } else if self.may_be_hot {
            let read = self.symbols.empty_array(ty);
            return self.emit(read);
        }
        // A dimension of size 0 has no rows, so the sizes after it need not be given.
        while let [.., Expr::Const(0), Expr::Const(0)] = sizes {
            sizes = &sizes[..sizes.len() - 1];
        }
        let on_failure = self.sizes(sizes, whole.own_failure());
        self.emit_with(symbols::allocate(ty, sizes.len()), on_failure);
        if self.may_be_hot {
            self.emit(Op::Dup);
            self.call_helper(Helper::Escape);
        }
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

    fn load_element(&mut self, array: Type, needed: Width, on_failure: OnFailure) {
        self.emit_with(symbols::element_ops(array).0, on_failure);
        if array.width == Width::U8 {
            self.mask(array.element(), needed);
        }
    }

    /// Applies `op` to the value on the stack and `right`.
    fn apply(&mut self, op: BinaryOp, right: &Expr, needed: Width, failure: Option<Failure>) {
        let instruction = match (op, right.as_const().map(|value| needed.nearest_zero(value))) {
            // There is an `iconst_5` but no `iconst_m5`.
            (BinaryOp::Add, Some(value @ -5..=-2)) if self.optimising() => {
                return self.apply(BinaryOp::Sub, &Expr::Const(-value), needed, None);
            }
            (BinaryOp::Min | BinaryOp::Max, _) => {
                let name = if op == BinaryOp::Min { "min" } else { "max" };
                self.value(right, needed);
                return self.emit(Instruction::invoke(
                    InvokeKind::Static,
                    "java/lang/Math",
                    name,
                    "(II)I",
                ));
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
            _ => unreachable!("comparisons and logic become jumps"),
        };
        self.value(right, needed);
        let on_failure = self.on_arithmetic_failure(failure);
        self.emit_with(instruction, on_failure);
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

    /// Pushes a value that has a [`read_first`], with the address on the stack before and after.
    pub(super) fn update(
        &mut self,
        value: &Expr,
        array: Type,
        needed: Width,
        on_failure: OnFailure,
    ) {
        if let Some((op, left, right)) = value.as_binary() {
            let needed = if op.keeps_low_bits() { needed } else { Width::I32 };
            self.update(left, array, needed, on_failure);
            self.apply(op, right, needed, value.own_failure());
        } else {
            self.emit(Op::Dup2);
            self.load_element(array, needed, on_failure);
        }
        self.symbols.failures.extend(value.own_failure());
    }
}

/// The read of `target` with which `value` starts, if it does. Its address is on the stack already.
pub(super) fn read_first<'a>(target: &Element, value: &'a Expr) -> Option<&'a Element> {
    match value {
        Expr::Element(old) if old.is_same_as(target) && !value.has_action() => Some(old),
        Expr::Binary(op, operands) if !op.is_boolean() => read_first(target, &operands[0]),
        _ => None,
    }
}
