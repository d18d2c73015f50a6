//! The grammar of `write`.

use super::ast::{Block, Expr, Span, Stmt, StmtKind};
use super::lexer::Kind;
use super::literal;
use super::parser::{Parsed, Parser};

enum Item {
    Text(String),
    Number(Expr),
}

impl Parser<'_> {
    /// `write a, b` or `write(a, b)`, as a statement for each item.
    pub fn write(&mut self, line: u32, out: &mut Block) -> Parsed<()> {
        let keyword = self.advance();
        let mut items = if self.at(Kind::OpenParen) {
            self.items_in_parentheses(keyword)?
        } else {
            vec![self.item()?]
        };
        while self.eat(Kind::Comma) {
            items.push(self.item()?);
        }
        let (last, span) = (items.len() - 1, keyword.to(self.previous.span));
        for (position, item) in items.into_iter().enumerate() {
            let kind = match item {
                Item::Text(text) => StmtKind::WriteText(text.into()),
                Item::Number(value) => {
                    StmtKind::WriteNumber { value: value.into(), is_last: position == last, span }
                }
            };
            out.push(Stmt { line, kind });
        }
        Ok(())
    }

    /// One number in parentheses may be only the start of an item, as in `write (1 + 2) * 3`.
    fn items_in_parentheses(&mut self, keyword: Span) -> Parsed<Vec<Item>> {
        let looks_like_a_call = keyword.end == self.token.span.start;
        let mut items = self.bracketed(Kind::CloseParen, |parser| parser.separated(Self::item))?;
        if let [Item::Number(value)] = &mut items[..] {
            if !looks_like_a_call {
                self.after_operand();
            }
            let first = std::mem::replace(value, Expr::Number(0));
            *value = self.expression_from(first)?;
        }
        Ok(items)
    }

    fn item(&mut self) -> Parsed<Item> {
        if !self.at(Kind::String) {
            return self.expression().map(Item::Number);
        }
        let text = literal::string(self.source, self.token.span);
        self.literal(text).map(Item::Text)
    }
}
