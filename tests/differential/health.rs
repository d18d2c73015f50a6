//! The random programs show something only while they run far enough, and reach every pass.

use whilejvm::Level;
use whilejvm::internal::passes::PASSES;

use crate::campaign::Campaign;
use crate::families::{Families, Mixture};
use crate::variant::Variant;
use crate::{SAMPLE, check_passes, passes};

/// The slice draws evenly on the families, and so often that each gets its sample.
fn slice_length(families: &Families) -> u64 {
    3 * SAMPLE / 2 * families.names().count() as u64
}

#[test]
fn every_family_runs_far_enough_and_every_pass_fires() {
    let families = Families::chosen(Mixture::Even);
    let usual = Campaign::new("each_pass", slice_length(&families), check_passes);
    let tally = Campaign { mixture: Mixture::Even, ..usual }.run();
    for name in families.names() {
        let counts = &tally.families[name];
        assert!(counts.programs >= SAMPLE, "{name} has too few programs to be judged");
        assert!(counts.percent_unfinished() <= 45, "too many runs of {name} are cut short");
        assert!(counts.percent_failed() <= 60, "too many runs of {name} fail");
    }
    let idle = PASSES.iter().map(|pass| pass.name).filter(|name| !tally.changes.contains_key(name));
    assert_eq!(Vec::from_iter(idle), [""; 0], "these passes change no program");
}

#[test]
fn every_part_of_a_pass_fires() {
    let families = Families::chosen(Mixture::Even);
    let mut idle = Vec::from_iter(PASSES.iter().flat_map(|pass| pass.parts).map(|part| part.name));
    for seed in 0..slice_length(&families) {
        let (_, case) = families.draw(seed);
        let variant = Variant::random(&case);
        idle.retain(|part| {
            variant.level != Level::Speed || !passes::relies_on(&case, variant, part)
        });
        if idle.is_empty() {
            return;
        }
    }
    panic!("these parts change no program: {idle:?}");
}
