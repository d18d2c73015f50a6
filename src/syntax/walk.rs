//! Traversals of the syntax tree.

use super::ast::{Block, Expr, Name, Stmt, StmtKind, Switch};

impl Switch {
    /// The body of each case, and then that of the `default`.
    pub fn bodies(&self) -> impl Iterator<Item = &Block> {
        self.cases.iter().map(|case| &case.body).chain(&self.default)
    }
}

impl Stmt {
    /// Visits the blocks directly inside this statement.
    pub fn each_block<'a>(&'a self, mut visit: impl FnMut(&'a Block)) {
        match &self.kind {
            StmtKind::If(branch) => {
                branch.arms.iter().for_each(|(_, body)| visit(body));
                visit(&branch.otherwise);
            }
            StmtKind::Loop(repeat) => {
                visit(&repeat.body);
                visit(&repeat.step);
            }
            StmtKind::Switch(switch) => switch.bodies().for_each(visit),
            _ => {}
        }
    }
}

impl Expr {
    /// Visits the operands, indices or arguments directly inside this expression.
    pub fn each_operand(&self, mut visit: impl FnMut(&Self)) {
        match self {
            Self::Number(_) | Self::Variable(_) => {}
            Self::Element(place) => place.indices.iter().for_each(visit),
            Self::Call(call) => call.args.iter().for_each(|(argument, _)| visit(argument)),
            Self::Unary(_, operand) => visit(operand),
            Self::Chain(chain) => {
                visit(&chain.first);
                chain.rest.iter().for_each(|(_, operand)| visit(operand));
            }
            Self::Choice(choice) => {
                for (condition, value) in &choice.arms {
                    visit(condition);
                    visit(value);
                }
                visit(&choice.otherwise);
            }
        }
    }

    /// Visits each name that stands on its own, with no indices or arguments.
    pub fn each_variable(&self, visit: &mut impl FnMut(Name)) {
        match self {
            Self::Variable(name) => visit(*name),
            _ => self.each_operand(|operand| operand.each_variable(visit)),
        }
    }
}
