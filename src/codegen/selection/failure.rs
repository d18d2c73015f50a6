//! For `-g`: code that says what went wrong, with the values.
//!
//! An instruction that may fail gets a handler of its own, which costs nothing until it does. The
//! JVM's exception is no help: in hot code it may have neither message nor trace. So the handler
//! throws a new one, and reads the operands for it from where they came, or from copies in slots.
//! What is emitted here must stay within the bounds of `methods::size`.

use std::rc::Rc;

use classfile::{Instruction, InvokeKind, Op};

use super::Selector;
use crate::codegen::flow::Recovery;
use crate::codegen::runtime::Helper;
use crate::codegen::symbols;
use crate::ir::{Abort, Check, Element, Expr, Failure, Type, Width};

/// Code that pushes a value again in a handler.
type Recall = Vec<Instruction>;

impl Selector<'_, '_> {
    /// Emits an instruction, with the handler for its failure.
    pub(super) fn emit_with(&mut self, instruction: impl Into<Instruction>, on: OnFailure) {
        self.emit(instruction);
        self.steps.last_mut().into_iter().for_each(|step| step.recovery = on.clone());
    }

    /// Pushes the array and the index. Gives the handler for the access, if `check` calls for one.
    pub(super) fn address(&mut self, element: &Element, check: Check) -> OnFailure {
        if check == Check::Trap {
            self.symbols.failures.insert(Failure::BadIndex);
        }
        self.address_and_indices(element, check, 0).0
    }

    /// Also gives the element's last indices, at least as many as are `wanted`.
    fn address_and_indices(
        &mut self,
        element: &Element,
        check: Check,
        wanted: usize,
    ) -> (OnFailure, Vec<Recall>) {
        let name = (self.explains && check == Check::Trap).then(|| self.function.name_of(element));
        let wanted = wanted.max(name.as_ref().map_or(0, |name| name.shown_indices));
        let mut indices = Vec::new();
        match &element.array {
            Expr::Element(row) if wanted > 1 => {
                let on_failure;
                (on_failure, indices) = self.address_and_indices(row, row.check, wanted - 1);
                self.symbols.failures.extend(element.array.own_failure());
                self.emit_with(Op::Aaload, on_failure);
            }
            array => self.value(array, Width::I32),
        }
        let array = name.is_some().then(|| self.keep(&element.array));
        self.value(&element.index, Width::I32);
        if wanted > 0 {
            indices.push(self.keep(&element.index));
        }
        let on_failure = name.zip(array).map(|(name, array)| {
            let words = format!("{}: {}", Failure::BadIndex.message(), name.array);
            let mut code = vec![Instruction::ldc(words)];
            let shown = &indices[indices.len() - name.shown_indices..];
            for (count, index) in (1..).zip(shown) {
                code.extend(index.iter().cloned());
                code.extend((count < shown.len()).then(|| self.symbols.helper(Helper::Indexed)));
            }
            code.extend(array);
            code.extend([Op::Arraylength.into(), self.symbols.helper(Helper::BadIndex)]);
            Rc::new(Recovery { code, catches: None })
        });
        (on_failure, indices)
    }

    /// The handler for an operator, whose expression has this failure.
    pub(super) fn on_arithmetic_failure(&mut self, failure: Option<Failure>) -> OnFailure {
        let words = Instruction::ldc(failure.filter(|_| self.explains)?.message());
        let code = vec![words, self.symbols.helper(Helper::Failure)];
        Some(Rc::new(Recovery { code, catches: None }))
    }

    /// Pushes the sizes of a new array. Gives the handler, which shows the least of them.
    pub(super) fn sizes(&mut self, sizes: &[Expr], failure: Option<Failure>) -> OnFailure {
        if !self.explains || failure != Some(Failure::NegativeSize) {
            sizes.iter().for_each(|size| self.value(size, Width::I32));
            return None;
        }
        let mut code = vec![words_before_value(Failure::NegativeSize)];
        for (position, size) in sizes.iter().enumerate() {
            self.value(size, Width::I32);
            code.extend(self.keep(size));
            if position > 0 {
                code.push(Instruction::invoke(
                    InvokeKind::Static,
                    "java/lang/Math",
                    "min",
                    "(II)I",
                ));
            }
        }
        code.push(self.symbols.helper(Helper::BadValue));
        Some(Rc::new(Recovery { code, catches: Some("java/lang/NegativeArraySizeException") }))
    }

    pub(super) fn abort(&mut self, abort: &Abort) {
        self.symbols.failures.insert(abort.failure());
        match abort {
            Abort::NoMatchingCase(value) if self.explains => {
                self.emit(words_before_value(abort.failure()));
                self.value(value, Width::I32);
                self.call_helper(Helper::BadValue);
            }
            Abort::NoMatchingCase(_) => self.call_helper(Helper::NoCase),
            Abort::OutOfStack => self.call_helper(Helper::OutOfStack),
        }
        self.emit(Op::Athrow);
    }

    /// Makes the value of `expr`, which has just been pushed, available to a handler in the same
    /// statement. No expression assigns a variable, so one can simply be read again.
    fn keep(&mut self, expr: &Expr) -> Recall {
        let ty = self.type_of(expr).promoted();
        if let Some(value) = expr.as_const() {
            return vec![Instruction::Int(value)];
        }
        if let Expr::Var(var) = expr
            && self.function.variable(*var).field.is_none()
            && self.function.type_of(*var) == ty
        {
            return vec![Instruction::Load(symbols::kind(ty), self.slot(*var))];
        }
        let slot = self.copy_slot(ty);
        self.emit(Op::Dup);
        self.emit(Instruction::Store(symbols::kind(ty), slot));
        vec![Instruction::Load(symbols::kind(ty), slot)]
    }

    /// A slot that the current statement has not used for a copy yet.
    fn copy_slot(&mut self, ty: Type) -> u16 {
        let number = *self.copies_in_use.entry(ty).and_modify(|count| *count += 1).or_default();
        self.copies.get(&(ty, number)).copied().unwrap_or_else(|| {
            let slot = self.new_slot("$operand", ty);
            self.copies.insert((ty, number), slot);
            slot
        })
    }
}

pub type OnFailure = Option<Rc<Recovery>>;

fn words_before_value(failure: Failure) -> Instruction {
    Instruction::ldc(format!("{}: ", failure.message()))
}
