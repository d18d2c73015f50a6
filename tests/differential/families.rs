//! The kinds of program that a campaign draws on.

use std::fs;
use std::path::Path;

use crate::case::Case;
use crate::grammar::Grammar;
use crate::random::by_weight;
use crate::{brainfuck, exhaustive, generate};

pub struct Family {
    pub name: String,
    /// Its weight among the families.
    share: u32,
    /// Is given the seed, which has also been set for the random choices.
    generate: Box<dyn Fn(u64) -> Case + Sync>,
}

/// How often each family is drawn.
#[derive(Clone, Copy)]
pub enum Mixture {
    /// By the shares that they state.
    Usual,
    Even,
    /// As usual, but the families named `hot...` together take about a third.
    Hot,
}

pub struct Families(Vec<Family>);

impl Families {
    /// Those that `DIFFERENTIAL_FAMILY` lists, or else all.
    pub fn chosen(mixture: Mixture) -> Self {
        let mut all = written_in_rust();
        all.extend(written_as_shapes());
        for family in &mut all {
            family.share = match (mixture, &*family.name) {
                (Mixture::Even, _) => 1,
                (Mixture::Hot, "hot") => 130,
                (Mixture::Hot, "hot_nests") => 30,
                _ => family.share,
            };
        }
        let Ok(wanted) = std::env::var("DIFFERENTIAL_FAMILY") else { return Self(all) };
        let names: Vec<_> = all.iter().map(|family| family.name.clone()).collect();
        for name in wanted.split(',') {
            assert!(names.contains(&name.into()), "no family is named {name}; there are {names:?}");
        }
        all.retain(|family| wanted.split(',').any(|name| name == family.name));
        Self(all)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|family| &*family.name)
    }

    /// The program depends on the seed and its family, but not on which other families there are.
    pub fn draw(&self, seed: u64) -> (&str, Case) {
        let family = self.of(seed);
        fastrand::seed(seed);
        (&family.name, (family.generate)(seed))
    }

    pub fn of(&self, seed: u64) -> &Family {
        fastrand::seed(!seed);
        &self.0[by_weight(self.0.iter().map(|family| family.share))]
    }
}

fn written_in_rust() -> Vec<Family> {
    let family = |name: &str, share, generate: fn(u64) -> Case| Family {
        name: name.into(),
        share,
        generate: Box::new(generate),
    };
    vec![
        family("grown", 2, |_| generate::program()),
        family("brainfuck_grown", 2, |_| brainfuck::program()),
        family("brainfuck", 15, |_| brainfuck::short_program()),
        family("brainfuck_long", 1, |_| brainfuck::long::program()),
        family("exhaustive", 15, exhaustive::program),
    ]
}

/// The files are read when the test runs, so a change to one needs no build.
fn written_as_shapes() -> Vec<Family> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/differential/shapes");
    let read = |name: &str| {
        let path = folder.join(format!("{name}.shapes"));
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    };
    let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> =
        files.filter_map(|file| Some(file.to_str()?.strip_suffix(".shapes")?.into())).collect();
    names.sort();
    let family = |name: String| {
        let mut grammar = Grammar::default();
        grammar.load(&name, &read);
        Family { name, share: grammar.share(), generate: Box::new(move |_| grammar.case()) }
    };
    names.into_iter().map(family).collect()
}
