//! The choices that depend on how large the class turns out.

use crate::ir::liveness::VarSet;
use crate::options::{Level, Options};
use crate::tuning::{METHOD_BUDGET, METHOD_BUDGET_WITH_HELPERS};

/// HotSpot never compiles a method that is longer.
const JIT_LIMIT: usize = 8000;

/// The bounds on sizes are within this factor of the truth, either way.
const SLACK: usize = 4;

/// How boldly to compile. Only assembling shows whether that has worked, and so whether a more
/// careful plan is needed.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// The bytes of code that a method may have.
    pub method_limit: usize,
    /// A function whose estimated size is larger is split.
    pub split_above: usize,
    /// The size of the parts.
    pub budget: usize,
    /// How many variables of a split function stay out of arrays.
    pub unspilled: usize,
    /// Whether loops become methods of their own even where size does not demand it.
    pub outline_loops: bool,
    /// Whether recurring statements may become calls of one method.
    pub share: bool,
    pub optimise: bool,
}

impl Plan {
    pub fn boldest(options: &Options) -> Self {
        let optimise = options.level != Level::Textbook;
        let method_limit = if optimise { JIT_LIMIT } else { u16::MAX.into() };
        // A shared method could not tell which line it was called for.
        let share = optimise && !options.debug;
        let (split_above, budget) = match options.stress.method_budget {
            Some(budget) => (budget, budget),
            None if share && options.level == Level::Size => {
                (JIT_LIMIT / 2, METHOD_BUDGET_WITH_HELPERS)
            }
            // The textbook translation stays in one method if it can, so it is tried first.
            None if !optimise => (SLACK * method_limit, METHOD_BUDGET),
            None => (method_limit, METHOD_BUDGET),
        };
        Self {
            method_limit,
            split_above,
            budget,
            unspilled: options.stress.unspilled.unwrap_or(VarSet::BITS as usize),
            outline_loops: options.level == Level::Speed,
            share,
            optimise,
        }
    }

    /// The plan to follow one that has left a method too long. Even one within the bound may be:
    /// that leaves far jumps out.
    pub fn with_shorter_methods(self) -> Option<Self> {
        let limits = [self.method_limit / 2, self.method_limit / SLACK];
        let split_above = limits.into_iter().find(|limit| *limit < self.split_above)?;
        Some(Self { split_above, budget: self.budget.min(split_above), ..self })
    }

    /// The plan to follow one that has filled the constant pool, which both optional methods and
    /// folded constants take room in.
    pub fn with_smaller_pool(self) -> Option<Self> {
        if self.outline_loops || self.share {
            return Some(Self {
                outline_loops: false,
                share: false,
                budget: METHOD_BUDGET,
                ..self
            });
        }
        self.optimise.then_some(Self { optimise: false, ..self })
    }
}
