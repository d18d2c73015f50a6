//! The code of methods and statements.

use classfile::Instruction::{self, Goto, Store};
use classfile::{Access, FieldOp, InvokeKind, Kind, Labels, Method, Op};

use crate::body::{Body, Home, kind};
use crate::classes::{Classes, descriptor, method_descriptor};
use crate::tree::{self, At, Expression, Outcome, Statement, Type, fail};

impl<'a> Body<'a> {
    pub fn compile(
        classes: &'a Classes<'a>,
        class: &'a tree::Class,
        source: &'a tree::Method,
    ) -> Outcome<Method> {
        let access = Access::PUBLIC | if source.is_static { Access::STATIC } else { Access::NONE };
        let method = Method::new(access, &*source.name, method_descriptor(source));
        let mut body =
            Self { classes, class, source, method, labels: Labels::default(), scope: Vec::new() };
        if !source.is_static {
            body.declare(source.line, "this", &Type::Class(class.name.clone()))?;
        }
        source.parameters.iter().try_for_each(|it| body.declare(it.line, &it.name, &it.ty))?;
        if body.block(&source.body)? {
            if source.result != Type::Void {
                return fail(source.last_line, "the method can end without `return`");
            }
            body.emit(Op::Return);
        }
        Ok(body.method)
    }

    /// Like [`Self::statement`], this tells whether control can go on to what follows.
    fn block(&mut self, statements: &'a [At<Statement>]) -> Outcome<bool> {
        let (outer, mut goes_on) = (self.scope.len(), true);
        for statement in statements {
            if !goes_on {
                return fail(statement.0, "this can never run");
            }
            goes_on = self.statement(statement)?;
        }
        self.scope.truncate(outer);
        Ok(goes_on)
    }

    fn statement(&mut self, &At(line, ref statement): &'a At<Statement>) -> Outcome<bool> {
        self.at_line(line);
        match statement {
            Statement::Declare(variable) => self.declare(line, &variable.name, &variable.ty)?,
            Statement::Block(statements) => return self.block(statements),
            Statement::If(condition, then, otherwise) => {
                let [if_false, end] = self.labels.several();
                self.jump_if(false, condition, if_false)?;
                let goes_on = self.statement(then)?;
                // After a `return` this is unreachable, and the library drops it.
                self.method.code.extend(otherwise.as_ref().map(|_| Goto(end)));
                self.emit(if_false);
                let otherwise_goes_on =
                    otherwise.as_ref().map_or(Ok(true), |it| self.statement(it))?;
                self.emit(end);
                return Ok(goes_on || otherwise_goes_on);
            }
            Statement::While(condition, body) => {
                if matches!(condition.1, Expression::Boolean(false)) {
                    return fail(body.0, "this can never run");
                }
                let [again, end] = self.labels.several();
                self.emit(again);
                self.jump_if(false, condition, end)?;
                self.statement(body)?;
                self.emit(Goto(again));
                self.emit(end);
                return Ok(!matches!(condition.1, Expression::Boolean(true)));
            }
            Statement::Print(value) => {
                if self.scope.iter().any(|(name, ..)| *name == "System")
                    || self.classes.field(&self.class.name, "System").is_some()
                    || self.classes.lineage("System").next().is_some()
                {
                    return fail(line, "the program's own `System` hides Java's");
                }
                let stream = "java/io/PrintStream";
                self.emit(Instruction::field(
                    FieldOp::GetStatic,
                    "java/lang/System",
                    "out",
                    format!("L{stream};"),
                ));
                let ty = self.push(value)?;
                if kind(&ty) != Kind::Int {
                    return fail(
                        line,
                        format!("only an int or a boolean can be printed, not {ty}"),
                    );
                }
                self.emit(Instruction::invoke(
                    InvokeKind::Virtual,
                    stream,
                    "println",
                    format!("({})V", descriptor(&ty)),
                ));
            }
            Statement::Assign(name, value) => {
                let (home, ty) = self.locate(line, name)?;
                self.push_as(&ty, value)?;
                self.emit(match home {
                    Home::Local(slot) => Store(kind(&ty), slot),
                    Home::Field => self.field(FieldOp::PutField, name, &ty),
                });
            }
            Statement::AssignElement(array, index, value) => {
                let element = self.push_element_place(array, index)?;
                self.push_as(&element, value)?;
                self.emit(if element == Type::Int { Op::Iastore } else { Op::Bastore });
            }
            Statement::Return(value) => {
                let result = &self.source.result;
                self.push_as(result, value)?;
                self.emit(if kind(result) == Kind::Int { Op::Ireturn } else { Op::Areturn });
                return Ok(false);
            }
        }
        Ok(true)
    }
}
