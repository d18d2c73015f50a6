//! The code of methods and statements.

use classfile::{CodeBuilder, Local, Type};

use crate::classes::Classes;
use crate::tree::{At, Class, Expression, Method, Outcome, Statement, Variable, fail};

/// The method that is being compiled. Its variables and their scopes are the builder's concern.
pub struct Body<'a> {
    pub classes: &'a Classes<'a>,
    pub class: &'a Class,
    pub method: &'a Method,
}

impl Body<'_> {
    pub fn compile(&self, code: &mut CodeBuilder) -> Outcome<()> {
        code.line(self.method.line);
        for (index, parameter) in self.method.parameters.iter().enumerate() {
            self.check_new(code, parameter)?;
            code.parameter(index, &parameter.name);
        }
        self.method.body.iter().try_for_each(|it| self.statement(code, it))?;
        if code.is_reachable() && self.method.result != Type::Void {
            return fail(self.method.last_line, "the method can end without `return`");
        }
        Ok(())
    }

    fn check_new(&self, code: &CodeBuilder, Variable { line, name, ty }: &Variable) -> Outcome<()> {
        if code.find(name).is_some() {
            return fail(*line, format!("variable `{name}` is declared twice"));
        }
        self.classes.check(*line, ty)
    }

    /// Finds a variable. If it is no local it is a field, and this pushes `this`.
    pub fn locate(
        &self,
        code: &mut CodeBuilder,
        line: usize,
        name: &str,
    ) -> Outcome<(Option<Local>, Type)> {
        match (code.find(name), self.classes.field(&self.class.name, name)) {
            (Some(local), _) => Ok((Some(local.clone()), local.ty().clone())),
            (None, Some(field)) if !self.method.is_static => {
                code.load(&code.this());
                Ok((None, field.ty.clone()))
            }
            _ => fail(line, format!("there is no variable `{name}` here")),
        }
    }

    fn statement(&self, code: &mut CodeBuilder, statement: &At<Statement>) -> Outcome<()> {
        let line = statement.0;
        if !code.is_reachable() {
            return fail(line, "this can never run");
        }
        // Stack traces, and the library's errors, will give this line for the code that follows.
        code.line(line);
        match &statement.1 {
            Statement::Declare(variable) => {
                self.check_new(code, variable)?;
                code.declare(&variable.name, &variable.ty);
            }
            Statement::Block(statements) => {
                code.block(|code, _| statements.iter().try_for_each(|it| self.statement(code, it)))?
            }
            Statement::If(condition, then, otherwise) => {
                self.push_as(code, &Type::Boolean, condition)?;
                code.if_(|code| {
                    self.statement(code, then)?;
                    let Some(otherwise) = otherwise else { return Ok(()) };
                    code.otherwise();
                    self.statement(code, otherwise)
                })?;
            }
            Statement::While(condition, body) => code.loop_(|code, each| match condition.1 {
                Expression::Boolean(false) => fail(body.0, "this can never run"),
                Expression::Boolean(true) => self.statement(code, body),
                _ => {
                    self.push_as(code, &Type::Boolean, condition)?;
                    code.jump_unless(each.end);
                    self.statement(code, body)
                }
            })?,
            Statement::Print(value) => {
                if code.find("System").is_some()
                    || self.classes.field(&self.class.name, "System").is_some()
                    || self.classes.lineage("System").next().is_some()
                {
                    return fail(line, "the program's own `System` hides Java's");
                }
                code.get_static("java/lang/System", "out", "Ljava/io/PrintStream;");
                let descriptor = match self.push(code, value)? {
                    ty @ (Type::Int | Type::Boolean) => format!("({})V", ty.descriptor()),
                    ty => return fail(line, format!("println cannot take {ty}")),
                };
                code.invoke_virtual("java/io/PrintStream", "println", descriptor);
            }
            Statement::Assign(name, value) => {
                let (local, ty) = self.locate(code, line, name)?;
                self.push_as(code, &ty, value)?;
                match local {
                    Some(local) => code.store(&local),
                    None => code.put_field(&*self.class.name, &**name, ty.descriptor()),
                }
            }
            Statement::AssignElement(array, index, value) => {
                let element = self.push_array(code, array)?;
                self.push_as(code, &Type::Int, index)?;
                self.push_as(code, &element, value)?;
                code.store_element(&element);
            }
            Statement::Return(value) => {
                self.push_as(code, &self.method.result, value)?;
                code.return_();
            }
        }
        Ok(())
    }
}
