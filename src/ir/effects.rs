//! What evaluating an expression can do besides giving a value.

use super::{BinaryOp, Check, Expr, Failure, Stmt, StmtKind};

impl Expr {
    /// The run-time error that this node itself, operands aside, can raise.
    pub fn own_failure(&self) -> Option<Failure> {
        match self {
            Self::Element(element) if element.check == Check::Trap => Some(Failure::BadIndex),
            Self::Binary(BinaryOp::Div | BinaryOp::Rem, operands) => {
                matches!(operands[1].as_const(), None | Some(0)).then_some(Failure::DivisionByZero)
            }
            Self::New(..) if self.is_empty_array() => None,
            Self::New(_, sizes) if sizes.iter().all(|size| size.as_const() >= Some(0)) => {
                Some(Failure::OutOfMemory)
            }
            Self::New(..) => Some(Failure::NegativeSize),
            Self::ReadNumber => Some(Failure::BadInput),
            _ => None,
        }
    }

    /// Whether this node itself reads input or calls a function, which may do anything.
    pub fn is_action(&self) -> bool {
        matches!(self, Self::Call(..) | Self::GetChar | Self::ReadNumber)
    }

    /// Whether this is a call with this many arguments or more.
    pub fn is_call_with_at_least(&self, count: usize) -> bool {
        matches!(self, Self::Call(_, arguments) if arguments.len() >= count)
    }

    /// Whether evaluating the expression twice may differ from evaluating it once.
    pub fn has_action(&self) -> bool {
        self.any_node(Self::is_action)
    }

    /// Whether the expression only computes from variables: it reads no cell, and cannot fail.
    pub fn is_local(&self) -> bool {
        self.is_removable() && !self.any_node(|node| matches!(node, Self::Element(_)))
    }

    /// Whether the expression may go unevaluated when its value is not needed.
    pub fn is_removable(&self) -> bool {
        !self.any_node(|node| node.is_action() || node.own_failure().is_some())
    }

    /// Whether the expression may also be evaluated where the source would have skipped it.
    pub fn is_speculatable(&self) -> bool {
        let is_uncovered =
            |node: &Self| matches!(node, Self::Element(it) if it.check != Check::Covered);
        self.is_removable() && !self.any_node(is_uncovered)
    }
}

impl Stmt {
    /// Whether the statement itself may fail, or call a function that does.
    pub fn may_fail(&self) -> bool {
        let mut may = match &self.kind {
            StmtKind::Store(element, _) => element.check == Check::Trap,
            kind => matches!(kind, StmtKind::Fail(_)),
        };
        self.each_expr(|expr| may |= !expr.is_removable());
        may
    }

    /// Whether the statement itself cannot fail, in whatever iteration of a loop it is run.
    pub fn is_speculatable(&self) -> bool {
        let mut is_covered = true;
        self.each_element(|element| is_covered &= element.check == Check::Covered);
        is_covered && !self.may_fail()
    }

    /// Whether the statement's own expressions read input or call a function.
    pub fn has_action(&self) -> bool {
        let mut acts = false;
        self.each_node(|node| acts |= node.is_action());
        acts
    }
}
