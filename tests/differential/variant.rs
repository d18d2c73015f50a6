//! The ways to compile a program.

use std::fmt;

use whilejvm::internal::passes::optional_names;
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
    /// No pass may rely on an optional one for being right.
    pub skipped: Option<&'static str>,
    /// If there is one, the class runs until C2 has compiled it.
    pub hotspot: Option<HotSpot>,
}

/// Limits turned down, so that a small program takes the paths of a huge one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stress {
    method_budget: Option<usize>,
    expr_nodes: Option<usize>,
    unspilled: Option<usize>,
    compiled_depth: Option<usize>,
    wide_jumps: bool,
}

impl Variant {
    pub fn random(case: &Case) -> Self {
        let sometimes = |low, high| chance(65).then(|| between(low, high) as usize);
        let stress = chance(case.stress_share).then(|| Stress {
            method_budget: sometimes(40, pick(&[100, 400])),
            expr_nodes: sometimes(5, pick(&[8, 8, 20])),
            unspilled: sometimes(0, 3),
            compiled_depth: sometimes(0, 2),
            wide_jumps: chance(30),
        });
        let level = match between(0, 19) {
            0 => Level::Textbook,
            1..5 if stress.is_some() => Level::Textbook,
            1..15 => Level::Speed,
            _ => Level::Size,
        };
        let bounds = if chance(70) { Bounds::Trap } else { Bounds::Lenient };
        let (debug, stress) = (chance(35), stress.unwrap_or_default());
        let skipped = chance(15).then(|| pick(&optional_names()));
        Self { level, bounds, debug, stress, skipped, hotspot: None }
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
            Stress { compiled_depth: None, ..stress },
            Stress { wide_jumps: false, ..stress },
        ];
        let others = [
            Self { debug: false, ..self },
            Self { bounds: Bounds::Trap, ..self },
            Self { skipped: None, ..self },
        ];
        let all = stresses.map(|stress| Self { stress, ..self }).into_iter().chain(others);
        all.filter(move |plainer| *plainer != self)
    }

    pub fn options(self, case: &Case) -> Options {
        let mut options = case.options(self.bounds);
        options.level = self.level;
        options.debug = self.debug;
        options.skipped_passes.extend(self.skipped.map(String::from));
        options.stress.method_budget = self.stress.method_budget;
        options.stress.expr_nodes = self.stress.expr_nodes;
        options.stress.unspilled = self.stress.unspilled;
        options.stress.deep_calls = self.stress.compiled_depth.map(|depth| (depth as i32, 9));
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
        self.skipped.map_or(Ok(()), |pass| write!(f, " --skip-pass {pass}"))?;
        if self.stress != Stress::default() {
            write!(f, " and {:?}", self.stress)?;
        }
        self.hotspot.map_or(Ok(()), |hotspot| write!(f, ", under {hotspot}"))
    }
}
