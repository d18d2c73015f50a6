//! What each instruction does to the types (JVM specification 4.10.1.9).

use std::rc::Rc;

use super::budget::BYTES_PER_STEP;
use super::operands::primitive;
use super::state::Inference;
use super::types::Type;
use crate::descriptor::{self, OBJECT, STRING, THROWABLE};
use crate::error::clip;
use crate::{Constant, ErrorKind, FieldOp, Instruction, InvokeKind, Kind, MemberRef, Op, opcode};

impl<'a> Inference<'a, '_> {
    pub(super) fn execute(&mut self, instruction: &'a Instruction) {
        match instruction {
            Instruction::Op(op) => self.plain(*op),
            Instruction::Int(_) | Instruction::Ldc(Constant::Int(_)) => self.push(Type::Int),
            Instruction::Ldc(Constant::Long(_)) => self.push(Type::Long),
            Instruction::Ldc(Constant::Float(_)) => self.push(Type::Float),
            Instruction::Ldc(Constant::Double(_)) => self.push(Type::Double),
            Instruction::Ldc(Constant::String(_) | Constant::Utf16(_)) => self.push_object(STRING),
            Instruction::Ldc(Constant::Class(_)) => self.push_object("java/lang/Class"),
            Instruction::Ldc(Constant::MethodType(_)) => {
                self.push_object("java/lang/invoke/MethodType")
            }
            Instruction::Ldc(Constant::MethodHandle(_)) => {
                self.push_object("java/lang/invoke/MethodHandle")
            }
            Instruction::Ldc(Constant::Dynamic(constant)) => {
                self.push_descriptor(&constant.descriptor)
            }
            Instruction::InvokeDynamic(call_site) => {
                let result = self.pop_arguments(&call_site.descriptor);
                self.push_descriptor(result);
            }
            Instruction::Load(kind, slot) | Instruction::LoadIndexed(kind, slot) => {
                let ty = self.checked_local(*kind, *slot);
                self.push(ty);
            }
            Instruction::Store(kind, slot) | Instruction::StoreIndexed(kind, slot) => {
                self.store(*kind, *slot)
            }
            Instruction::Iinc(slot, _) => _ = self.checked_local(Kind::Int, *slot),
            Instruction::Jsr(label) => self.call_subroutine(self.labels.position(*label)),
            Instruction::Ret(slot) => self.return_from_subroutine(*slot),
            Instruction::Field(op, field) => self.field(*op, field),
            Instruction::Invoke(kind, callee) => self.invoke(*kind, callee),
            Instruction::New(_) => self.push(Type::Uninitialised(self.position as u32)),
            Instruction::NewArray(element) => self.allocate(1, element.array_type()),
            Instruction::ANewArray(element) => self.allocate(1, descriptor::array_of(element)),
            Instruction::MultiANewArray(array, sizes) => self.allocate(*sizes, &**array),
            Instruction::CheckCast(class) => {
                self.pop_instance(OBJECT);
                self.push_object(&**class);
            }
            _ => instruction.opcode().into_iter().for_each(|opcode| self.by_table(opcode)),
        }
    }

    fn by_table(&mut self, opcode: u8) {
        let of_letter = |letter| match letter {
            b'J' => Type::Long,
            b'F' => Type::Float,
            b'D' => Type::Double,
            b'N' => Type::Null,
            _ => Type::Int,
        };
        let mut sides = opcode::row(opcode).effect.as_bytes().split(|letter| *letter == b'>');
        let [popped, pushed] = [(); 2].map(|()| sides.next().unwrap_or_default());
        for &letter in popped.iter().rev() {
            match letter {
                b'A' => _ = self.pop_instance(OBJECT),
                b'R' => {
                    let found = self.pop_value();
                    self.require(found.is_reference(), "a reference", found);
                }
                b'[' => _ = self.pop_array("BCDFIJSZL[", "an array"),
                b'a' => _ = self.pop_array("L[", "an array of references"),
                b'b' => _ = self.pop_array("BZ", "an array of bytes or booleans"),
                b'c' => _ = self.pop_array("C", "an array of chars"),
                b's' => _ = self.pop_array("S", "an array of shorts"),
                b'i' => _ = self.pop_array("I", "an array of ints"),
                b'j' => _ = self.pop_array("J", "an array of longs"),
                b'f' => _ = self.pop_array("F", "an array of floats"),
                b'd' => _ = self.pop_array("D", "an array of doubles"),
                _ => self.pop_primitive(of_letter(letter)),
            }
        }
        pushed.iter().for_each(|letter| self.push(of_letter(*letter)));
    }

    fn plain(&mut self, op: Op) {
        match op {
            Op::Pop => self.shuffle(1, 0, &[]),
            Op::Pop2 => self.shuffle(2, 0, &[]),
            Op::Dup => self.shuffle(1, 0, &[0, 0]),
            Op::DupX1 => self.shuffle(1, 1, &[0, 1, 0]),
            Op::DupX2 => self.shuffle(1, 2, &[0, 2, 1, 0]),
            Op::Dup2 => self.shuffle(2, 0, &[1, 0, 1, 0]),
            Op::Dup2X1 => self.shuffle(2, 1, &[1, 0, 2, 1, 0]),
            Op::Dup2X2 => self.shuffle(2, 2, &[1, 0, 3, 2, 1, 0]),
            Op::Swap => self.shuffle(1, 1, &[0, 1]),
            Op::Aaload => {
                self.pop_primitive(Type::Int);
                match self.pop_array("L[", "an array of references") {
                    Type::Object(array) if self.fault.is_none() => {
                        let element = self.classes.element(array);
                        self.push(element.map_or(Type::Unknown, Type::Object));
                    }
                    Type::Joined(join, dimensions @ 1..) => {
                        self.push(Type::Joined(join, dimensions - 1))
                    }
                    Type::Null => self.push(Type::Null),
                    _ => self.push(Type::Unknown),
                }
            }
            Op::Athrow => _ = self.pop_instance(THROWABLE),
            Op::Ireturn | Op::Lreturn | Op::Freturn | Op::Dreturn | Op::Areturn | Op::Return => {
                self.leave(op)
            }
            _ => self.by_table(op as u8),
        }
    }

    /// Pops a group of `upper` slots and one of `lower`, and pushes them again by their old depths.
    fn shuffle(&mut self, upper: usize, lower: usize, result: &[usize]) {
        let mut popped = [Type::Top; 4];
        for (depth, slot) in popped.iter_mut().enumerate().take(upper + lower) {
            *slot = self.pop_slot();
            if *slot == Type::UpperHalf && [upper, upper + lower].contains(&(depth + 1)) {
                self.require(false, "whole values", *slot);
            }
        }
        self.state.stack.extend(result.iter().map(|depth| popped[*depth]));
    }

    fn store(&mut self, kind: Kind, slot: u16) {
        let ty = if let Some(ty) = primitive(kind) {
            self.pop_primitive(ty);
            ty
        } else {
            let found = self.pop_value();
            let fits = found.is_reference() || matches!(found, Type::ReturnAddress(_));
            self.require(fits, "a reference", found);
            if fits { found } else { Type::Unknown }
        };
        self.set_local(slot, ty);
    }

    fn allocate(&mut self, sizes: u8, array: impl Into<std::borrow::Cow<'a, str>>) {
        (0..sizes).for_each(|_| self.pop_primitive(Type::Int));
        self.push_object(array);
    }

    fn leave(&mut self, op: Op) {
        self.budget.spend(self.method.descriptor.len() / BYTES_PER_STEP);
        let result = descriptor::parts(&self.method.descriptor).1;
        let proper = match result {
            "V" => Op::Return,
            "J" => Op::Lreturn,
            "F" => Op::Freturn,
            "D" => Op::Dreturn,
            "I" | "S" | "C" | "B" | "Z" => Op::Ireturn,
            _ => Op::Areturn,
        };
        if op != proper {
            let (mnemonic, needed) = (op.mnemonic(), proper.mnemonic());
            self.fault =
                Some(ErrorKind::WrongReturn { mnemonic, needed, result: in_words(result) });
        } else if self.state.this_is_uninitialised {
            self.fault = Some(ErrorKind::UninitialisedThis);
        } else if op != Op::Return {
            self.pop_descriptor(result);
        }
    }

    fn field(&mut self, op: FieldOp, field: &'a MemberRef) {
        if matches!(op, FieldOp::PutStatic | FieldOp::PutField) {
            self.pop_descriptor(&field.descriptor);
        }
        // A constructor may set its own class's fields before it calls another.
        let is_early = op == FieldOp::PutField
            && self.state.stack.last() == Some(&Type::UninitialisedThis)
            && field.class == self.class.name
            && self
                .class
                .fields
                .iter()
                .any(|own| own.name == field.name && own.descriptor == field.descriptor);
        if is_early {
            self.budget.spend(self.class.fields.len() / 8);
            self.pop_slot();
        } else if matches!(op, FieldOp::GetField | FieldOp::PutField) {
            self.pop_receiver(field);
        }
        if matches!(op, FieldOp::GetStatic | FieldOp::GetField) {
            self.push_descriptor(&field.descriptor);
        }
    }

    /// Gives the type of the result.
    fn pop_arguments(&mut self, method_type: &'a str) -> &'a str {
        self.budget.spend(method_type.len() / BYTES_PER_STEP);
        let (parameters, result) = descriptor::parts(method_type);
        parameters.iter().rev().for_each(|parameter| self.pop_descriptor(parameter));
        result
    }

    fn invoke(&mut self, kind: InvokeKind, callee: &'a MemberRef) {
        let result = self.pop_arguments(&callee.descriptor);
        match kind {
            InvokeKind::Static | InvokeKind::InterfaceStatic => {}
            InvokeKind::Special if &*callee.name == "<init>" => self.construct(&callee.class),
            InvokeKind::Special | InvokeKind::InterfaceSpecial => {
                self.check_special_call(kind, &callee.class);
                self.pop_instance(&self.class.name);
            }
            // Except on an array, the verifier leaves interfaces to be checked at the call.
            InvokeKind::Interface => {
                let is_array = self.state.stack.last().is_some_and(|ty| self.classes.is_array(*ty));
                let found = self.pop_instance(if is_array { &callee.class } else { OBJECT });
                self.record_receiver(found);
            }
            InvokeKind::Virtual => self.pop_receiver(callee),
        }
        self.push_descriptor(result);
    }

    fn construct(&mut self, class: &str) {
        let receiver = self.pop_value();
        let own = self.class;
        let made = match receiver {
            Type::UninitialisedThis if [&*own.name, &*own.super_class].contains(&class) => {
                Some(&own.name)
            }
            Type::Uninitialised(position) => match &self.method.code[position as usize] {
                Instruction::New(made) if &**made == class => Some(made),
                _ => None,
            },
            _ => None,
        };
        self.state.this_is_uninitialised &=
            !matches!(receiver, Type::UninitialisedThis | Type::Unknown);
        let Some(made) = made else { return self.wrong_constructor(class, receiver) };
        let made = self.classes.object(&**made);
        if receiver != Type::UninitialisedThis {
            self.record_receiver(made);
        }
        let replace = |slots: &mut [Type]| {
            slots.iter_mut().filter(|ty| **ty == receiver).for_each(|ty| *ty = made)
        };
        replace(&mut self.state.stack);
        self.budget.spend((self.state.stack.len() + self.state.locals.len()) / 8);
        if self.state.locals.contains(&receiver) {
            replace(&mut Rc::make_mut(&mut self.state.locals)[..]);
        }
    }

    fn wrong_constructor(&mut self, class: &str, receiver: Type) {
        let needed = format!("an uninitialised {class}");
        match receiver {
            Type::UninitialisedThis => {
                let (called, superclass) = (clip(class), clip(&self.class.super_class));
                self.fault.get_or_insert(ErrorKind::WrongSuperCall { called, superclass });
            }
            _ => self.require(false, &needed, receiver),
        }
    }
}

/// A method's result type, for a message.
fn in_words(result: &str) -> String {
    let ty = crate::Type::parse(result).ok().filter(|ty| *ty != crate::Type::Void);
    ty.map_or("nothing".into(), |ty| clip(&ty.to_string()))
}
