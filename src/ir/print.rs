//! The IR as text, close to WHILE, for `--emit ir`.

use std::fmt::{self, Display, Formatter};

use super::{
    BinaryOp, Block, Check, Element, Expr, Function, Program, Stmt, StmtKind, UnaryOp, Var, Width,
};

/// Indenting further would make the text quadratic in the depth of nesting.
const MAX_INDENT: usize = 40;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (position, function) in self.functions.iter().enumerate() {
            if position > 0 {
                writeln!(out)?;
            }
            Printer { program: self, function, out, depth: 0 }.function()?;
        }
        Ok(())
    }
}

struct Printer<'a, 'f> {
    program: &'a Program,
    function: &'a Function,
    out: &'a mut Formatter<'f>,
    depth: usize,
}

impl<'a> Printer<'a, '_> {
    fn name(&self, var: Var) -> &'a str {
        &self.function.variable(var).name
    }

    fn function(&mut self) -> fmt::Result {
        let params = self.function.params().iter().map(|param| {
            format!("{}{}{}", param.name, "[]".repeat(param.ty.rank.into()), suffix(param.ty.width))
        });
        write!(self.out, "def {}({}) ", self.function.name, params.collect::<Vec<_>>().join(", "))?;
        self.block(&self.function.body)?;
        writeln!(self.out)
    }

    fn new_line(&mut self) -> fmt::Result {
        write!(self.out, "\n{:1$}", "", 2 * self.depth.min(MAX_INDENT))
    }

    fn block(&mut self, block: &Block) -> fmt::Result {
        self.out.write_str("{")?;
        self.depth += 1;
        for stmt in block {
            self.new_line()?;
            self.statement(stmt)?;
        }
        self.depth -= 1;
        self.new_line()?;
        self.out.write_str("}")
    }

    fn statement(&mut self, stmt: &Stmt) -> fmt::Result {
        match &stmt.kind {
            StmtKind::Assign(var, value) => {
                self.between(&format!("{} := ", self.name(*var)), value, "")
            }
            StmtKind::Store(element, value) => {
                self.element(element)?;
                self.between(" := ", value, "")
            }
            StmtKind::Eval(expr) => self.between("eval ", expr, ""),
            StmtKind::WriteNumber { value, newline } => {
                self.between("write ", value, if *newline { ", \"\\n\"" } else { "" })
            }
            StmtKind::WriteText(text) => write!(self.out, "write {text:?}"),
            StmtKind::PutChar(value) => self.between("putchar(", value, ")"),
            StmtKind::If { condition, then, otherwise } => {
                self.between("if ", condition, " ")?;
                self.block(then)?;
                self.unless_empty(" else ", otherwise)
            }
            StmtKind::While { condition, body } => {
                self.between("while ", condition, " ")?;
                self.block(body)
            }
            StmtKind::Switch { value, arms, default } => {
                self.between("switch ", value, "")?;
                for arm in arms {
                    let keys: Vec<_> = arm.keys.iter().map(i32::to_string).collect();
                    self.new_line()?;
                    write!(self.out, "case {} ", keys.join(", "))?;
                    self.block(&arm.body)?;
                }
                self.unless_empty(" default ", default)
            }
            StmtKind::Labelled(label, body) => {
                write!(self.out, "block{} ", label.0)?;
                self.block(body)
            }
            StmtKind::Exit(label) => write!(self.out, "exit block{}", label.0),
            StmtKind::Return(value) => self.between("return ", value, ""),
            StmtKind::Fail(abort) => write!(self.out, "fail {:?}", abort.failure().message()),
        }
    }

    fn unless_empty(&mut self, keyword: &str, block: &Block) -> fmt::Result {
        if block.is_empty() {
            return Ok(());
        }
        self.out.write_str(keyword)?;
        self.block(block)
    }

    fn between(&mut self, before: &str, expr: &Expr, after: &str) -> fmt::Result {
        self.out.write_str(before)?;
        self.expression(expr)?;
        self.out.write_str(after)
    }

    fn operand(&mut self, expr: &Expr) -> fmt::Result {
        match expr {
            Expr::Binary(..) | Expr::Choice(_) => self.between("(", expr, ")"),
            _ => self.expression(expr),
        }
    }

    fn element(&mut self, element: &Element) -> fmt::Result {
        self.expression(&element.array)?;
        let close = if element.check == Check::Lenient { "]?" } else { "]" };
        self.between("[", &element.index, close)
    }

    fn expression(&mut self, expr: &Expr) -> fmt::Result {
        match expr {
            Expr::Const(value) => write!(self.out, "{value}"),
            Expr::Var(var) => self.out.write_str(self.name(*var)),
            Expr::Element(element) => self.element(element),
            Expr::Length(array) => self.between("len(", array, ")"),
            Expr::New(width, sizes) => {
                self.out.write_str("new")?;
                sizes.iter().try_for_each(|size| self.between("[", size, "]"))?;
                self.out.write_str(suffix(*width))
            }
            Expr::Unary(op, operand) => {
                self.out.write_str(unary_symbol(*op))?;
                self.operand(operand)
            }
            Expr::Binary(op, operands) => {
                self.operand(&operands[0])?;
                match (op, &operands[1]) {
                    (BinaryOp::Add, Expr::Const(c @ ..0)) => {
                        write!(self.out, " - {}", c.unsigned_abs())
                    }
                    (_, right) => {
                        write!(self.out, " {} ", binary_symbol(*op))?;
                        self.operand(right)
                    }
                }
            }
            Expr::Choice(operands) => {
                operands.iter().zip([" ? ", " : ", ""]).try_for_each(|(operand, after)| {
                    self.operand(operand)?;
                    self.out.write_str(after)
                })
            }
            Expr::Call(callee, arguments) => {
                write!(self.out, "{}(", self.program.function(*callee).name)?;
                for (position, argument) in arguments.iter().enumerate() {
                    self.between(if position > 0 { ", " } else { "" }, argument, "")?;
                }
                self.out.write_str(")")
            }
            Expr::GetChar => self.out.write_str("getchar()"),
            Expr::ReadNumber => self.out.write_str("read()"),
        }
    }
}

fn suffix(width: Width) -> &'static str {
    match width {
        Width::U8 => " : u8",
        Width::U16 => " : u16",
        Width::I32 => "",
    }
}

fn unary_symbol(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Negate => "-",
        UnaryOp::Not => "!",
        UnaryOp::Complement => "~",
    }
}

fn binary_symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Sub => "-",
        BinaryOp::Mul => "*",
        BinaryOp::Div => "/",
        BinaryOp::Rem => "%",
        BinaryOp::BitAnd => "&",
        BinaryOp::BitOr => "|",
        BinaryOp::BitXor => "^",
        BinaryOp::ShiftLeft => "<<",
        BinaryOp::ShiftRight => ">>",
        BinaryOp::ShiftRightUnsigned => ">>>",
        BinaryOp::Min => "min",
        BinaryOp::Max => "max",
        BinaryOp::Eq => "==",
        BinaryOp::Ne => "!=",
        BinaryOp::Lt => "<",
        BinaryOp::Le => "<=",
        BinaryOp::Gt => ">",
        BinaryOp::Ge => ">=",
        BinaryOp::And => "&&",
        BinaryOp::Or => "||",
    }
}
