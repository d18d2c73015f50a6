//! The code of expressions. A condition is pushed like any other value: where it only decides a
//! jump, the builder makes no boolean of it.

use classfile::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use classfile::Operator::{Add, Div, Mul, Rem, Sub};
use classfile::{CodeBuilder, Op, Type};

use crate::classes::method_descriptor;
use crate::statements::Body;
use crate::tree::{Expression, Operand, Outcome, fail};

fn meaning<T, const N: usize>(symbol: &str, table: [(&str, T); N]) -> Option<T> {
    table.into_iter().find(|row| row.0 == symbol).map(|row| row.1)
}

impl Body<'_> {
    pub fn push_as(&self, code: &mut CodeBuilder, needed: &Type, value: &Operand) -> Outcome<()> {
        match self.push(code, value)? {
            found if self.classes.is_assignable(&found, needed) => Ok(()),
            found => fail(value.0, format!("expected {needed}, but found {found}")),
        }
    }

    /// Leaves the value on the stack, and gives its type.
    pub fn push(&self, code: &mut CodeBuilder, value: &Operand) -> Outcome<Type> {
        let line = value.0;
        code.at_line(line, |code| match &value.1 {
            Expression::Int(value) => {
                code.constant(*value);
                Ok(Type::Int)
            }
            Expression::Boolean(value) => {
                code.boolean(*value);
                Ok(Type::Boolean)
            }
            Expression::Name(name) => {
                let (local, ty) = self.locate(code, line, name)?;
                match local {
                    Some(local) => code.load(&local),
                    None => code.get_field(&*self.class.name, &**name, ty.descriptor()),
                }
                Ok(ty)
            }
            Expression::Not(operand) => {
                self.push_as(code, &Type::Boolean, operand)?;
                code.not();
                Ok(Type::Boolean)
            }
            Expression::Binary(left, symbol @ ("&&" | "||"), right) => {
                self.push_as(code, &Type::Boolean, left)?;
                let right = |code: &mut CodeBuilder| self.push_as(code, &Type::Boolean, right);
                if *symbol == "&&" { code.and(right) } else { code.or(right) }?;
                Ok(Type::Boolean)
            }
            Expression::Binary(left, symbol, right) => {
                let arithmetic = [("+", Add), ("-", Sub), ("*", Mul), ("/", Div), ("%", Rem)];
                let tests = [("==", Eq), ("!=", Ne), ("<", Lt), ("<=", Le), (">", Gt), (">=", Ge)];
                let (a, b) = (self.push(code, left)?, self.push(code, right)?);
                let are_related =
                    self.classes.is_assignable(&a, &b) || self.classes.is_assignable(&b, &a);
                match (meaning(symbol, arithmetic), meaning(symbol, tests)) {
                    (Some(operator), _) if are_related && a == Type::Int => {
                        code.binary(operator, &a);
                        Ok(a)
                    }
                    (_, Some(test))
                        if are_related && (a == Type::Int || matches!(test, Eq | Ne)) =>
                    {
                        code.compare(test, &a);
                        Ok(Type::Boolean)
                    }
                    _ => fail(line, format!("`{symbol}` cannot take {a} and {b}")),
                }
            }
            Expression::Element(array, index) => {
                let element = self.push_array(code, array)?;
                self.push_as(code, &Type::Int, index)?;
                code.load_element(&element);
                Ok(element)
            }
            Expression::Length(array) => {
                self.push_array(code, array)?;
                code.emit(Op::Arraylength);
                Ok(Type::Int)
            }
            Expression::Call(receiver, name, arguments) => {
                let class = match self.push(code, receiver)? {
                    Type::Class(class) => class,
                    other => return fail(line, format!("{other} has no methods")),
                };
                let types: Outcome<Vec<_>> =
                    arguments.iter().map(|it| self.push(code, it)).collect();
                let callee = self.classes.callee(line, &class, name, &types?)?;
                code.invoke_virtual(class, &**name, method_descriptor(callee));
                Ok(callee.result.clone())
            }
            Expression::New(class) => {
                let ty = Type::class(&**class);
                code.new_object(&**class, "()V", |_| ());
                self.classes.check(line, &ty).map(|()| ty)
            }
            Expression::NewArray(array, length) => {
                self.push_as(code, &Type::Int, length)?;
                code.new_array(array, 1);
                Ok(array.clone())
            }
        })
    }

    /// Gives the type of the elements.
    pub fn push_array(&self, code: &mut CodeBuilder, array: &Operand) -> Outcome<Type> {
        match self.push(code, array)? {
            Type::Array(element) => Ok(*element),
            other => fail(array.0, format!("expected an array, but found {other}")),
        }
    }
}
