//! The code of expressions: as values on the stack, or as jumps.

use classfile::Instruction::{self, Goto, If, Int, Load};
use classfile::{Comparison, Condition, FieldOp, InvokeKind, Kind, Label, Op, Primitive};

use crate::body::{Body, Home, kind};
use crate::classes::method_descriptor;
use crate::tree::{At, Expression, Outcome, Type, fail};

fn arithmetic(operator: &str) -> Op {
    match operator {
        "+" => Op::Iadd,
        "-" => Op::Isub,
        "*" => Op::Imul,
        "/" => Op::Idiv,
        _ => Op::Irem,
    }
}

fn comparison(operator: &str) -> Option<Comparison> {
    use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
    let all = [("==", Eq), ("!=", Ne), ("<", Lt), ("<=", Le), (">", Gt), (">=", Ge)];
    all.into_iter().find(|it| it.0 == operator).map(|it| it.1)
}

impl Body<'_> {
    pub fn push_as(&mut self, needed: &Type, value: &At<Expression>) -> Outcome<()> {
        match self.push(value)? {
            found if self.classes.is_assignable(&found, needed) => Ok(()),
            found => fail(value.0, format!("expected {needed}, but found {found}")),
        }
    }

    /// Leaves the value on the stack, and gives its type.
    pub fn push(&mut self, value @ &At(line, ref expression): &At<Expression>) -> Outcome<Type> {
        // The operands' code comes first, and then one last instruction.
        let (last, ty): (Instruction, Type) = match expression {
            // The library picks `iconst_1`, `bipush`, `sipush` or `ldc`.
            Expression::Int(value) => (Int(*value), Type::Int),
            Expression::Boolean(value) => (Int((*value).into()), Type::Boolean),
            Expression::This => (Load(Kind::Reference, 0), self.locate(line, "this")?.1),
            Expression::Name(name) => match self.locate(line, name)? {
                (Home::Local(slot), ty) => (Load(kind(&ty), slot), ty),
                (Home::Field, ty) => (self.field(FieldOp::GetField, name, &ty), ty),
            },
            Expression::Binary(left, operator @ ("+" | "-" | "*" | "/" | "%"), right) => {
                self.push_as(&Type::Int, left)?;
                self.push_as(&Type::Int, right)?;
                (arithmetic(operator).into(), Type::Int)
            }
            Expression::Binary(..) | Expression::Not(_) => {
                let [if_false, end] = self.labels.several();
                self.jump_if(false, value, if_false)?;
                self.method.code.extend([Int(1), Goto(end), if_false.into(), Int(0)]);
                (end.into(), Type::Boolean)
            }
            Expression::Element(array, index) => match self.push_element_place(array, index)? {
                Type::Int => (Op::Iaload.into(), Type::Int),
                element => (Op::Baload.into(), element),
            },
            Expression::Length(array) => match self.push(array)? {
                Type::Array(_) => (Op::Arraylength.into(), Type::Int),
                other => return fail(line, format!("{other} has no length")),
            },
            Expression::Call(receiver, name, arguments) => {
                let class = match self.push(receiver)? {
                    Type::Class(class) => class,
                    other => return fail(line, format!("{other} has no methods")),
                };
                let types =
                    arguments.iter().map(|it| self.push(it)).collect::<Outcome<Vec<_>>>()?;
                let callee = self.classes.callee(line, &class, name, &types)?;
                let call = Instruction::invoke(
                    InvokeKind::Virtual,
                    class,
                    &**name,
                    method_descriptor(callee),
                );
                (call, callee.result.clone())
            }
            Expression::New(class) => {
                let ty = Type::Class(class.clone());
                self.classes.check(line, &ty)?;
                self.method.code.extend([Instruction::New((**class).into()), Op::Dup.into()]);
                (Instruction::invoke(InvokeKind::Special, &**class, "<init>", "()V"), ty)
            }
            Expression::NewArray(element, length) => {
                self.push_as(&Type::Int, length)?;
                let primitive =
                    if *element == Type::Int { Primitive::Int } else { Primitive::Boolean };
                (Instruction::NewArray(primitive), Type::Array(element.clone().into()))
            }
        };
        self.at_line(line);
        self.emit(last);
        Ok(ty)
    }

    /// Pushes an array and an index, and gives the type of the elements.
    pub fn push_element_place(
        &mut self,
        array: &At<Expression>,
        index: &At<Expression>,
    ) -> Outcome<Type> {
        match self.push(array)? {
            Type::Array(element) if kind(&element) == Kind::Int => {
                self.push_as(&Type::Int, index).map(|()| *element)
            }
            other => fail(array.0, format!("expected int[] or boolean[], but found {other}")),
        }
    }

    /// Jumps to `target` if the condition has the value `wanted`, and goes on if not. The library
    /// widens the jump if it turns out to be far.
    pub fn jump_if(
        &mut self,
        wanted: bool,
        condition: &At<Expression>,
        target: Label,
    ) -> Outcome<()> {
        let holds = match &condition.1 {
            Expression::Boolean(value) => {
                self.method.code.extend((*value == wanted).then_some(Goto(target)));
                return Ok(());
            }
            Expression::Not(operand) => return self.jump_if(!wanted, operand, target),
            Expression::Binary(left, operator @ ("&&" | "||"), right) => {
                let (decisive, end) = (*operator == "||", self.labels.fresh());
                self.jump_if(decisive, left, if decisive == wanted { target } else { end })?;
                self.jump_if(wanted, right, target)?;
                self.emit(end);
                return Ok(());
            }
            Expression::Binary(left, operator, right) if comparison(operator).is_some() => {
                let (left, right) = (self.push(left)?, self.push(right)?);
                let are_related = self.classes.is_assignable(&left, &right)
                    || self.classes.is_assignable(&right, &left);
                match (comparison(operator), kind(&left)) {
                    (Some(Comparison::Eq), Kind::Reference) if are_related => Condition::Same,
                    (Some(Comparison::Ne), Kind::Reference) if are_related => Condition::NotSame,
                    (Some(it @ (Comparison::Eq | Comparison::Ne)), _) if are_related => {
                        Condition::Ints(it)
                    }
                    (Some(it), _) if are_related && left == Type::Int => Condition::Ints(it),
                    _ => {
                        return fail(
                            condition.0,
                            format!("`{operator}` cannot compare {left} with {right}"),
                        );
                    }
                }
            }
            _ => {
                self.push_as(&Type::Boolean, condition).map(|()| Condition::Zero(Comparison::Ne))?
            }
        };
        self.emit(If(if wanted { holds } else { holds.inverse() }, target));
        Ok(())
    }
}
