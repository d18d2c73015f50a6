//! What all the passes of one compilation share.

use super::growth::Growth;
use super::helpers::Helpers;
use crate::methods::Plan;
use crate::options::Options;

pub struct Session {
    pub options: Options,
    pub plan: Plan,
    pub growth: Growth,
    /// Those that the running pass has called.
    pub helpers: Helpers,
    skipped: Vec<Part>,
}

/// The steps of passes that can be left out by themselves. The table of passes describes each.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Accumulators,
    SelfInlining,
    BaseCases,
    DeepCalls,
    Narrowing,
    Widening,
    IfConversion,
    Idioms,
    InvariantCells,
    IndexSetSplitting,
    Masks,
    RowHoisting,
    Reciprocals,
    ModularSums,
    WordScans,
    LoopMethods,
}

impl Session {
    pub fn new(options: &Options, plan: Plan, skipped: Vec<Part>) -> Self {
        let (growth, helpers) = Default::default();
        Self { options: options.clone(), plan, growth, helpers, skipped }
    }

    pub fn runs(&self, part: Part) -> bool {
        !self.skipped.contains(&part)
    }
}
