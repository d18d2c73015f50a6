//! From tokens to a tree, by recursive descent. Beyond the book's grammar it takes the rest of the
//! arithmetic and comparisons, `||`, `if` without `else`, and declarations and `return` anywhere.

use classfile::Type;

use crate::lexer::is_word_part;
use crate::tree::{At, Class, Expression, Method, Operand, Outcome, Statement, Variable, fail};

const KEYWORDS: &str = "_ abstract assert boolean break byte case catch char class const continue \
    default do double else enum extends false final finally float for goto if implements import \
    instanceof int interface long native new null package private protected public return short \
    static strictfp super switch synchronized this throw throws transient true try void volatile while";

/// The binary operators, loosest first.
const LEVELS: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];

const MAX_DEPTH: usize = 5_000;

struct Parser<'a> {
    tokens: Vec<At<&'a str>>,
    next: usize,
    /// At least how deep the tree is here.
    depth: usize,
}

pub fn parse(tokens: Vec<At<&str>>) -> Outcome<Vec<Class>> {
    let mut parser = Parser { tokens, next: 0, depth: 0 };
    let mut classes = vec![parser.class()?];
    while !parser.peek(0).is_empty() {
        classes.push(parser.class()?);
    }
    Ok(classes)
}

fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| is_word_part(first) && !first.is_numeric())
        && !KEYWORDS.split(' ').any(|it| it == token)
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |token| token.1)
    }

    fn line(&self) -> usize {
        self.tokens[self.next].0
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_there = self.peek(0) == token;
        self.next += usize::from(is_there);
        is_there
    }

    fn expected<T>(&self, line: usize, what: &str) -> Outcome<T> {
        match self.peek(0) {
            "" => fail(line, format!("expected {what}, but the file ends")),
            found => fail(line, format!("expected {what}, but found `{found}`")),
        }
    }

    /// Takes tokens that are given with spaces between. One is missed where the one before ends.
    fn expect(&mut self, tokens: &str) -> Outcome<()> {
        match tokens.split(' ').find(|token| !self.eat(token)) {
            Some(missing) => {
                self.expected(self.tokens[self.next.saturating_sub(1)].0, &format!("`{missing}`"))
            }
            None => Ok(()),
        }
    }

    fn name(&mut self) -> Outcome<String> {
        let token = self.peek(0);
        if is_name(token) && self.eat(token) {
            Ok(token.into())
        } else {
            self.expected(self.line(), "a name")
        }
    }

    /// Items with commas between, and then `)`.
    fn list<T>(&mut self, item: fn(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        while if items.is_empty() { self.peek(0) != ")" } else { self.eat(",") } {
            items.push(item(self)?);
        }
        self.expect(")").map(|()| items)
    }

    fn descend(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { fail(self.line(), "this is nested too deeply") } else { Ok(()) }
    }

    fn class(&mut self) -> Outcome<Class> {
        self.eat("public");
        let line = self.line();
        if !self.eat("class") {
            return self.expected(line, "`class`");
        }
        let name = self.name()?;
        let parent = self.eat("extends").then(|| self.name()).transpose()?;
        let (mut fields, mut methods) = (Vec::new(), Vec::new());
        self.expect("{")?;
        while !self.eat("}") {
            if self.eat("public") {
                methods.push(self.method()?);
            } else {
                fields.push(self.variable()?);
                self.expect(";")?;
            }
        }
        Ok(Class { line, name, parent, fields, methods })
    }

    fn method(&mut self) -> Outcome<Method> {
        let (line, is_static) = (self.line(), self.eat("static"));
        let (result, name, parameters) = if is_static {
            self.expect("void main ( String [ ]")?;
            let ty = Type::string().array();
            let arguments = Variable { line, ty, name: self.name()? };
            self.expect(")")?;
            (Type::Void, "main".into(), vec![arguments])
        } else {
            let Variable { ty, name, .. } = self.variable()?;
            self.expect("(")?;
            (ty, name, self.list(Self::variable)?)
        };
        let body = self.block()?;
        Ok(Method {
            line,
            is_static,
            result,
            name,
            parameters,
            body,
            last_line: self.tokens[self.next - 1].0,
        })
    }

    fn primitive(&mut self) -> Option<Type> {
        [("int", Type::Int), ("boolean", Type::Boolean)]
            .into_iter()
            .find(|it| self.eat(it.0))
            .map(|it| it.1)
    }

    fn variable(&mut self) -> Outcome<Variable> {
        let line = self.line();
        let ty = match self.primitive() {
            Some(element) if self.eat("[") => self.expect("]").map(|()| element.array())?,
            Some(ty) => ty,
            None if is_name(self.peek(0)) => Type::class(self.name()?),
            None => return self.expected(line, "a type"),
        };
        Ok(Variable { line, ty, name: self.name()? })
    }

    fn block(&mut self) -> Outcome<Vec<At<Statement>>> {
        let mut statements = Vec::new();
        self.expect("{")?;
        while !self.eat("}") {
            if matches!(self.peek(0), "int" | "boolean")
                || is_name(self.peek(0)) && is_name(self.peek(1))
            {
                statements.push(At(self.line(), Statement::Declare(self.variable()?)));
                self.expect(";")?;
            } else {
                statements.push(self.statement()?);
            }
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Outcome<At<Statement>> {
        let line = self.line();
        self.descend()?;
        let statement = if self.peek(0) == "{" {
            Statement::Block(self.block()?)
        } else if self.eat("if") {
            let (condition, then) = (self.between("(", ")")?, self.statement()?.into());
            let otherwise = self.eat("else").then(|| self.statement()).transpose()?;
            Statement::If(condition, then, otherwise.map(Box::new))
        } else if self.eat("while") {
            Statement::While(self.between("(", ")")?, self.statement()?.into())
        } else if self.peek(0) == "return" {
            Statement::Return(self.between("return", ";")?)
        } else if [self.peek(0), self.peek(1)] == ["System", "."] {
            Statement::Print(self.between("System . out . println (", ") ;")?)
        } else if !is_name(self.peek(0)) {
            return self.expected(line, "a statement");
        } else if self.peek(1) == "[" {
            let array = At(line, Expression::Name(self.name()?)).into();
            Statement::AssignElement(array, self.between("[", "]")?, self.between("=", ";")?)
        } else {
            Statement::Assign(self.name()?, self.between("=", ";")?)
        };
        self.depth -= 1;
        Ok(At(line, statement))
    }

    fn between(&mut self, before: &str, after: &str) -> Outcome<Operand> {
        self.expect(before)?;
        let expression = self.binary(0)?;
        self.expect(after).map(|()| expression)
    }

    fn binary(&mut self, level: usize) -> Outcome<Operand> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let depth = self.depth;
        let mut left = self.binary(level + 1)?;
        while let (line, Some(operator)) = (self.line(), operators.iter().find(|it| self.eat(it))) {
            self.descend()?;
            left = At(line, folded(left, operator, self.binary(level + 1)?)).into();
        }
        self.depth = depth;
        Ok(left)
    }

    fn unary(&mut self) -> Outcome<Operand> {
        let (line, depth) = (self.line(), self.depth);
        self.descend()?;
        let mut value = Box::new(At(line, self.primary()?));
        while let (line, "[" | ".") = (self.line(), self.peek(0)) {
            self.descend()?;
            let longer = if !self.eat(".") {
                Expression::Element(value, self.between("[", "]")?)
            } else if self.peek(1) != "(" {
                self.expect("length").map(|()| Expression::Length(value))?
            } else {
                let name = self.name()?;
                self.expect("(")?;
                Expression::Call(value, name, self.list(|parser| parser.binary(0))?)
            };
            value = At(line, longer).into();
        }
        self.depth = depth;
        Ok(value)
    }

    fn primary(&mut self) -> Outcome<Expression> {
        let (line, token) = (self.line(), self.peek(0));
        Ok(match token {
            "(" => self.between("(", ")")?.1,
            _ if is_name(token) => Expression::Name(self.name()?),
            _ if self.eat("this") => Expression::Name("this".into()),
            _ if self.eat("true") || self.eat("false") => Expression::Boolean(token == "true"),
            _ if self.eat("!") => match *self.unary()? {
                At(_, Expression::Boolean(value)) => Expression::Boolean(!value),
                operand => Expression::Not(operand.into()),
            },
            _ if self.eat("-") => match self.eat("2147483648") {
                true => Expression::Int(i32::MIN),
                false => folded(At(line, Expression::Int(0)).into(), "-", self.unary()?),
            },
            _ if self.eat("new") => self.creation()?,
            _ if token.starts_with(char::is_numeric) && self.eat(token) => {
                let octal = token
                    .starts_with('0')
                    .then(|| u32::from_str_radix(token, 8).map(|it| it as i32));
                let value = octal.unwrap_or_else(|| token.parse());
                value
                    .map(Expression::Int)
                    .or_else(|_| fail(line, format!("`{token}` is not an int")))?
            }
            _ => return self.expected(line, "an expression"),
        })
    }

    fn creation(&mut self) -> Outcome<Expression> {
        let Some(element) = self.primitive() else {
            let class = self.name()?;
            return self.expect("( )").map(|()| Expression::New(class));
        };
        let length = self.between("[", "]")?;
        match self.peek(0) {
            "[" => fail(self.line(), "an array has only one dimension"),
            _ => Ok(Expression::NewArray(element.array(), length)),
        }
    }
}

/// Java's rules for what is reachable, and so for what is assigned, know the values of constants.
fn folded(left: Operand, operator: &'static str, right: Operand) -> Expression {
    use Expression::{Boolean, Int};
    match (&left.1, operator, &right.1) {
        (Int(a), "+", Int(b)) => Int(a.wrapping_add(*b)),
        (Int(a), "-", Int(b)) => Int(a.wrapping_sub(*b)),
        (Int(a), "*", Int(b)) => Int(a.wrapping_mul(*b)),
        (Int(a), "/", Int(b)) if *b != 0 => Int(a.wrapping_div(*b)),
        (Int(a), "%", Int(b)) if *b != 0 => Int(a.wrapping_rem(*b)),
        (Int(a), "<", Int(b)) | (Int(b), ">", Int(a)) => Boolean(a < b),
        (Int(a), "<=", Int(b)) | (Int(b), ">=", Int(a)) => Boolean(a <= b),
        (Int(a), "==" | "!=", Int(b)) => Boolean((a == b) == (operator == "==")),
        (Boolean(a), "==" | "!=", Boolean(b)) => Boolean((a == b) == (operator == "==")),
        (Boolean(a), "&&", Boolean(b)) => Boolean(*a && *b),
        (Boolean(a), "||", Boolean(b)) => Boolean(*a || *b),
        _ => Expression::Binary(left, operator, right),
    }
}
