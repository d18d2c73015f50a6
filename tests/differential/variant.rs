//! The ways to compile a program.

use std::fmt;

use whilejvm::{Bounds, Level, Options};

use crate::case::Case;
use crate::fault::{Fault, Kind, catching};
use crate::hotspot::HotSpot;
use crate::random::{between, chance, pick};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variant {
    pub level: Level,
    pub bounds: Bounds,
    pub debug: bool,
    pub stress: Stress,
    /// If there is one, the class runs until C2 has compiled it.
    pub hotspot: Option<HotSpot>,
}

/// Limits turned down, so that a small program takes the paths of a huge one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stress {
    method_budget: Option<usize>,
    expr_nodes: Option<usize>,
    unspilled: Option<usize>,
    native_depth: Option<usize>,
    wide_jumps: bool,
}

impl Variant {
    pub fn random(case: &Case) -> Self {
        let sometimes = |low, high| chance(65).then(|| between(low, high) as usize);
        let stress = chance(case.stress_share).then(|| Stress {
            method_budget: sometimes(40, pick(&[100, 400])),
            expr_nodes: sometimes(5, pick(&[8, 8, 20])),
            unspilled: sometimes(0, 3),
            native_depth: sometimes(0, 2),
            wide_jumps: chance(30),
        });
        let level = match between(0, 19) {
            0 => Level::Textbook,
            1..5 if stress.is_some() => Level::Textbook,
            1..15 => Level::Speed,
            _ => Level::Size,
        };
        let bounds = if chance(70) { Bounds::Trap } else { Bounds::Lenient };
        Self { level, bounds, debug: chance(35), stress: stress.unwrap_or_default(), hotspot: None }
    }

    /// One of the ways in which a user would compile it.
    pub fn random_under_c2(case: &Case) -> Self {
        Self { stress: Stress::default(), hotspot: Some(HotSpot::random()), ..Self::random(case) }
    }

    /// The variants that have one unusual setting less.
    pub fn plainer(self) -> impl Iterator<Item = Self> {
        let stress = self.stress;
        let stresses = [
            Stress { method_budget: None, ..stress },
            Stress { expr_nodes: None, ..stress },
            Stress { unspilled: None, ..stress },
            Stress { native_depth: None, ..stress },
            Stress { wide_jumps: false, ..stress },
        ];
        let others = [Self { debug: false, ..self }, Self { bounds: Bounds::Trap, ..self }];
        let all = stresses.map(|stress| Self { stress, ..self }).into_iter().chain(others);
        all.filter(move |plainer| *plainer != self)
    }

    pub fn options(self, case: &Case) -> Options {
        let mut options = case.options(self.bounds);
        options.level = self.level;
        options.debug = self.debug;
        options.stress.method_budget = self.stress.method_budget;
        options.stress.expr_nodes = self.stress.expr_nodes;
        options.stress.unspilled = self.stress.unspilled;
        options.stress.native_depth = self.stress.native_depth.map(|depth| depth as u32);
        options.stress.wide_jumps = self.stress.wide_jumps;
        // These programs are too short to get there by themselves; some try the other way.
        options.stress.scan_words_at_once = !self.debug && self.hotspot.is_none();
        options.stress.short_fast_loops = !self.stress.wide_jumps && self.hotspot.is_none();
        options
    }

    pub fn compile(self, case: &Case) -> Result<Vec<u8>, Fault> {
        let source = case.while_source()?;
        let compiled = catching(|| whilejvm::compile(&source, &self.options(case)))
            .and_then(|result| result.map_err(|why| Fault::new(Kind::Refused, format!("{why:?}"))));
        Ok(compiled.map_err(|fault| fault.in_stage("making the class"))?.bytes)
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.level {
            Level::Textbook => "-O0",
            Level::Speed => "-O2",
            _ => "-Os",
        })?;
        let flags = [(self.debug, " -g"), (self.bounds == Bounds::Lenient, " --bounds lenient")];
        flags.iter().filter(|(is_set, _)| *is_set).try_for_each(|(_, flag)| f.write_str(flag))?;
        if self.stress != Stress::default() {
            write!(f, " and {:?}", self.stress)?;
        }
        self.hotspot.map_or(Ok(()), |hotspot| write!(f, ", under {hotspot}"))
    }
}
