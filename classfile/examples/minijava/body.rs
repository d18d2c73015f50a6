//! A method while its code is being made: its variables and labels.

use classfile::{FieldOp, Instruction, Kind, Labels, LocalVariable, Method};

use crate::classes::{Classes, descriptor};
use crate::tree::{self, Outcome, Type, fail};

pub struct Body<'a> {
    pub classes: &'a Classes<'a>,
    pub class: &'a tree::Class,
    pub source: &'a tree::Method,
    pub method: Method,
    pub labels: Labels,
    /// The variables that can be named here, with their slots.
    pub scope: Vec<(&'a str, Type, u16)>,
}

/// Where a variable lives.
pub enum Home {
    Local(u16),
    Field,
}

pub fn kind(ty: &Type) -> Kind {
    if matches!(ty, Type::Int | Type::Boolean) { Kind::Int } else { Kind::Reference }
}

impl<'a> Body<'a> {
    /// An `Op` or a `Label` is an instruction too.
    pub fn emit(&mut self, instruction: impl Into<Instruction>) {
        self.method.code.push(instruction.into());
    }

    /// Stack traces, and the library's errors, will give this line for the code that follows.
    pub fn at_line(&mut self, line: usize) {
        self.emit(Instruction::Line(line.try_into().unwrap_or(u16::MAX)));
    }

    /// Gives a variable the next slot. No slot is used twice, so each starts unassigned.
    pub fn declare(&mut self, line: usize, name: &'a str, ty: &Type) -> Outcome<()> {
        self.classes.check(line, ty)?;
        if self.scope.iter().any(|(other, ..)| *other == name) {
            return fail(line, format!("variable `{name}` is declared twice"));
        }
        let slot =
            self.method.variables.len().try_into().or_else(|_| fail(line, "too many variables"))?;
        self.scope.push((name, ty.clone(), slot));
        let (name, descriptor) = (name.into(), descriptor(ty).into());
        self.method.variables.push(LocalVariable {
            slot,
            name,
            descriptor,
            signature: None,
            range: None,
        });
        Ok(())
    }

    /// Finds a variable. For a field, this pushes `this`.
    pub fn locate(&mut self, line: usize, name: &str) -> Outcome<(Home, Type)> {
        if let Some((_, ty, slot)) = self.scope.iter().find(|(other, ..)| *other == name) {
            return Ok((Home::Local(*slot), ty.clone()));
        }
        match self.classes.field(&self.class.name, name) {
            _ if name == "this" => fail(line, "`main` has no `this`"),
            Some(_) if self.source.is_static => {
                fail(line, format!("`main` cannot use the field `{name}`"))
            }
            Some(field) => {
                self.emit(Instruction::Load(Kind::Reference, 0));
                Ok((Home::Field, field.ty.clone()))
            }
            None => fail(line, format!("there is no variable `{name}`")),
        }
    }

    /// The JVM looks for the field in this class and then in its superclasses, as Java does.
    pub fn field(&self, op: FieldOp, name: &str, ty: &Type) -> Instruction {
        Instruction::field(op, &*self.class.name, name, descriptor(ty))
    }
}
