//! The ways to set up a JVM so that its optimising compiler, C2, gets to a small program.

use std::fmt;

use crate::random::chance;

/// These methods are the same in every class, and take longer to compile than most programs. At
/// `-Os` they have other names, and so they are tested too.
const NEVER_COMPILED: &str = "main run cold_* $flush $peek $getchar $read $digits $text $numberAfter $least \
    $place $lineOf $failure $badValue $badIndex $indexed $badInput";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct HotSpot {
    /// The two collectors that the JVM chooses between have different barriers and safepoints.
    uses_g1: bool,
    /// Whether C1 comes first and the thresholds are the usual ones, which takes longer.
    is_tiered: bool,
}

impl HotSpot {
    pub fn random() -> Self {
        Self { uses_g1: chance(50), is_tiered: chance(10) }
    }

    pub fn flags(self) -> Vec<String> {
        // The program waits for the compiler, so that what is compiled is also run.
        let mut flags =
            vec!["-Xbatch", "-XX:+PrintCompilation", "-XX:CompileCommand=quiet", "-Xmx1g"];
        flags.push(if self.uses_g1 { "-XX:+UseG1GC" } else { "-XX:+UseSerialGC" });
        if !self.is_tiered {
            flags.extend(["-XX:-TieredCompilation", "-XX:CompileThreshold=2000"]);
        }
        let excluded = NEVER_COMPILED
            .split(' ')
            .map(|name| format!("-XX:CompileCommand=exclude,Main::{name}"));
        flags.into_iter().map(String::from).chain(excluded).collect()
    }

    /// How often to make some calls, which take these steps in all, so that their code is compiled
    /// and then runs for a while. Short programs get there by their calls, and long ones by loops.
    pub fn rounds(self, calls: usize, steps: u64) -> u32 {
        let (most_calls, most_steps) =
            if self.is_tiered { (7000, 12_000_000) } else { (2200, 2_000_000) };
        (most_calls / calls as u64).min(most_steps / steps.max(1)).max(3) as u32
    }

    /// Whether this line of `-XX:+PrintCompilation` says that C2 has compiled code of the program.
    pub fn is_work_of_c2(self, line: &str) -> bool {
        let Some((before, method)) = line.split_once(" Main::") else { return false };
        let is_support = method.strip_prefix('$').is_some_and(|name| {
            name.starts_with(char::is_alphabetic) && !name.starts_with("program")
        });
        let is_c2 = !self.is_tiered || before.trim_end().ends_with(" 4");
        is_c2 && !is_support && method.ends_with("bytes)")
    }
}

impl fmt::Display for HotSpot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let compilers = if self.is_tiered { "tiered" } else { "C2 alone" };
        write!(f, "{compilers} with {}", if self.uses_g1 { "G1" } else { "Serial" })
    }
}
