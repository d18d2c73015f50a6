//! Whole constructs of other languages. Each gets an error that shows the same thing in WHILE.

use super::ast::{Expr, Name, Place, Span};
use super::hints::Hint;
use super::lexer::Kind;
use super::parser::{Parsed, Parser, Reported};
use crate::diagnostic::{Diagnostic, quote};
use crate::ir::{BinaryOp, UnaryOp};

/// An expression, and where it stands.
type Operand = (Expr, Span);

/// Names for a variable that a fix needs. It takes the first that the program does not use.
const SPARE_NAMES: [&str; 6] = ["temp", "tmp", "saved", "spare", "aside", "held"];

impl Parser<'_> {
    /// At the `in` of `for i in range(10)` or `for x in a`.
    #[cold]
    pub fn for_in(&mut self, counter: Name) -> Reported {
        let keyword = self.advance();
        let error = Diagnostic::error(keyword, "there is no `for ... in`");
        let head = (self.text() == "range" && self.peek() == Kind::OpenParen)
            .then(|| self.range_head(counter.span.text(self.source)))
            .flatten();
        match head {
            Some(head) => self.offer_loop_head(error, counter, head),
            None => self.report(
                error.with_help("a loop counts, as in `for i := 0 upto len(a) - 1 do write a[i]`"),
            ),
        }
    }

    /// Reads `range(...)`, and gives the head of the loop that counts in the same way.
    fn range_head(&mut self, counter: &str) -> Option<String> {
        self.advance();
        let arguments = self.list(|parser| parser.spanned(Self::expression)).ok()?;
        let text = |(_, span): &Operand| span.text(self.source);
        let last = |end: &Operand| match (&end.0, self.operand_text(end)) {
            (Expr::Number(end), _) => end.saturating_sub(1).to_string(),
            (_, end) => end.strip_suffix(" + 1").map_or(format!("{end} - 1"), str::to_owned),
        };
        Some(match &arguments[..] {
            [end] => format!("{counter} := 0 upto {}", last(end)),
            [first, end] => format!("{counter} := {} upto {}", text(first), last(end)),
            [first, end, step] => self.stepped_head(counter, text(first), "", end, step),
            _ => return None,
        })
    }

    /// At the `step` of `for i := 0 upto 10 step 2`.
    #[cold]
    pub fn for_step(&mut self, counter: Name, first: Span, bound: Operand) -> Reported {
        let message = format!("`upto` always counts in ones, and has no `{}`", self.text());
        let error = Diagnostic::error(self.advance(), message);
        let Ok(step) = self.spanned(Self::expression) else { return Reported };
        let (name, first) = (counter.span.text(self.source), first.text(self.source));
        let head = self.stepped_head(name, first, "=", &bound, &step);
        self.offer_loop_head(error, counter, head)
    }

    /// `or_equal` is `=` if the counter may reach its bound.
    fn stepped_head(
        &self,
        counter: &str,
        first: &str,
        or_equal: &str,
        bound: &Operand,
        (step, step_span): &Operand,
    ) -> String {
        let step_text = step_span.text(self.source);
        let is_negative = matches!(step, Expr::Number(..0) | Expr::Unary(UnaryOp::Negate, _));
        let (sign, update) = match step_text.strip_prefix('-') {
            Some(size) if is_negative => ('>', format!("-= {size}")),
            _ => (if is_negative { '>' } else { '<' }, format!("+= {step_text}")),
        };
        let bound = self.operand_text(bound);
        format!("({counter} := {first}; {counter} {sign}{or_equal} {bound}; {counter} {update})")
    }

    /// Reports the head of a loop, which has been read from `counter` on, and offers another.
    fn offer_loop_head(&mut self, error: Diagnostic, counter: Name, head: String) -> Reported {
        let hint = Hint::from(format!("write {}", quote(&format!("for {head} do"))));
        let hint = if self.at(Kind::Colon) {
            hint.replacing(counter.span.to(self.token.span), format!("{head} do"))
        } else {
            hint.replacing(counter.span.to(self.previous.span), head)
        };
        self.report(hint.add_to(error))
    }

    /// The text of an expression, in parentheses if it could not otherwise be part of a sum.
    fn operand_text(&self, (expr, span): &Operand) -> String {
        use BinaryOp::{Add, Div, Mul, Rem, Sub};
        let is_loose = match expr {
            Expr::Chain(chain) => !matches!(chain.rest[0].0, Add | Sub | Mul | Div | Rem),
            _ => matches!(expr, Expr::Choice(_)),
        };
        let text = span.text(self.source);
        if is_loose { format!("({text})") } else { text.into() }
    }

    /// At the `int` of `a := new int[10]`.
    #[cold]
    pub fn typed_new(&mut self, target: &Place) -> Reported {
        let cells = self.advance();
        let error = Diagnostic::error(cells, "`new` takes no type before the size");
        let start = self.token.span;
        if self.place(target.name).is_err() {
            return Reported;
        }
        let sizes = start.to(self.previous.span).text(self.source);
        let (old, new) = if target.indices.is_empty() {
            let name = target.name.span;
            (name.to(self.previous.span), format!("new({}{sizes})", name.text(self.source)))
        } else {
            let before = self.source[..cells.start as usize].trim_end().len();
            (Span::from(before..self.previous.span.end as usize), sizes.into())
        };
        let shown = if target.indices.is_empty() { new.clone() } else { format!("new{new}") };
        let hint = Hint::from(format!("write {}", quote(&shown))).replacing(old, new);
        self.report(hint.add_to(error))
    }

    /// At the first comma of `a, b := b, a`. The token `before` precedes the statement.
    #[cold]
    pub fn parallel_assignment(&mut self, first: Name, before: Kind) -> Reported {
        if !self.is_reporting() {
            return Reported;
        }
        let error = Diagnostic::error(self.token.span, "`:=` sets one variable at a time");
        let mut again = self.again_from(first.span);
        let Ok([left, right, new_left, new_right]) = again.two_assignments() else {
            return self.report(error.with_help("write an assignment for each, with `;` between"));
        };
        let Some(spare) = SPARE_NAMES.into_iter().find(|name| !self.source.contains(name)) else {
            return self.report(error.with_help("keep one value aside in a third variable"));
        };
        let steps = format!("{spare} := {new_right}; {left} := {new_left}; {right} := {spare}");
        let hint = Hint::from(format!("keep one value aside: {}", quote(&steps)));
        let is_alone = matches!(before, Kind::Then | Kind::Else | Kind::Do | Kind::OpenParen);
        let old = Span { start: first.span.start, end: first.span.start + again.previous.span.end };
        let new = if is_alone { format!("{{ {steps} }}") } else { steps };
        self.report(hint.replacing(old, new).add_to(error))
    }

    /// Reads `a, b := c, d`, also with `=`, and gives the text of those four parts.
    fn two_assignments(&mut self) -> Parsed<[String; 4]> {
        let target = |parser: &mut Self| parser.name("").and_then(|name| parser.place(name));
        let targets = self.separated(|parser| Ok(parser.spanned(target)?.1))?;
        if !self.eat(Kind::Assign) {
            self.expect(Kind::Operator(BinaryOp::Eq), "")?;
        }
        let values = self.separated(|parser| Ok(parser.spanned(Self::expression)?.1))?;
        let (&[left, right], &[new_left, new_right]) = (&targets[..], &values[..]) else {
            return Err(Reported);
        };
        Ok([left, right, new_left, new_right].map(|span| span.text(self.source).into()))
    }

    /// Advice if the faulty statement is an expression and no more, as in `def sq(x) { x * x }`.
    pub fn unused_value(&self) -> Option<Hint> {
        let start = self.statement_start;
        let mut again = self.again_from(start);
        let value = again.expression().ok()?;
        let holds_the_error = self.token.span.start <= start.start + again.token.span.start;
        let is_whole =
            matches!(again.token.kind, Kind::CloseBrace | Kind::Semicolon | Kind::Else | Kind::End);
        let (help, keyword) = match value {
            _ if !holds_the_error || !is_whole => return None,
            Expr::Call(_) => return None,
            _ if self.in_function => ("a function gives its result with `return`", "return"),
            Expr::Variable(_) | Expr::Element(_) => return None,
            _ => ("a value is printed with `write`", "write"),
        };
        let text = &again.source[..again.previous.span.end as usize];
        let help = format!("{help}: {}", quote(&format!("{keyword} {text}")));
        Some(Hint::from(help).replacing(start.before(), format!("{keyword} ")))
    }
}
