//! Finding a place to go on from after an error.

use super::ast::Span;
use super::hints;
use super::lexer::Kind;
use super::parser::Parser;
use crate::limits::MAX_NESTING;

impl Parser<'_> {
    /// Whether the next tokens look like the start of a statement.
    pub fn at_statement(&self) -> bool {
        use Kind::*;
        match self.token.kind {
            Skip | If | While | Do | For | Break | Continue | Read | Write | New | Def | Return
            | Switch | OpenBrace => true,
            Name if hints::foreign_word(self.source, self.token.span).is_some() => false,
            Name if hints::foreign_operator(self.source, self.previous.span).is_some() => false,
            Name => {
                self.at_line_start()
                    || matches!(self.peek(), Assign | Update(_) | OpenBracket | OpenParen)
            }
            _ => false,
        }
    }

    /// Skips the rest of the faulty statement that began at `start`: at least one token of it.
    /// Its blocks are parsed, as errors there do not depend on this one.
    #[cold]
    pub fn skip_statement(&mut self, start: Span) {
        self.skip_tokens(start);
        // What was skipped may be the body of a function whose head is wrong.
        if let Some(function) = self.functions.last_mut().filter(|it| it.span.start == start.start)
        {
            function.span.end = function.span.end.max(self.previous.span.end);
        }
    }

    fn skip_tokens(&mut self, start: Span) {
        use Kind::*;
        let (mut braces, mut brackets) = (0, 0_usize);
        loop {
            let moved = self.token.span != start;
            let before_body = matches!(self.previous.kind, Then | Else | Do);
            match self.token.kind {
                End => return,
                _ if braces + brackets > MAX_NESTING => {
                    self.too_deep();
                    return;
                }
                OpenBrace if braces == 0 && self.at_block() => {
                    let goes_on = self.block(&mut Vec::new()).is_ok() && self.at(Else);
                    if !goes_on {
                        return;
                    }
                }
                OpenBrace => braces += 1,
                CloseBrace if braces == 0 => return,
                CloseBrace => braces -= 1,
                OpenParen | OpenBracket => brackets += 1,
                CloseParen | CloseBracket => brackets = brackets.saturating_sub(1),
                _ if braces > 0 || !moved => {}
                Semicolon if self.peek() != Else => return,
                Case | Default => return,
                Do => {}
                _ if !before_body && self.at_line_start() && self.at_statement() => return,
                _ => {}
            }
            self.skip_token();
        }
    }

    /// An editor wants to know of the names in a faulty statement too.
    fn skip_token(&mut self) {
        if self.at(Kind::Name) {
            self.take_name();
        } else {
            self.advance();
        }
    }

    /// Whether the next token, a `{`, opens statements rather than cases or a list of values.
    fn at_block(&self) -> bool {
        use Kind::*;
        !matches!(self.previous.kind, Assign | Operator(_))
            && !matches!(self.peek(), Case | Default | Number | Character | String)
    }

    /// Skips what is left of `for (...)`, whose `;` does not end a statement.
    #[cold]
    pub fn skip_loop_header(&mut self) {
        use Kind::*;
        while !matches!(self.token.kind, Do | OpenBrace | CloseBrace | End) && !self.at_line_start()
        {
            self.skip_token();
        }
    }
}
