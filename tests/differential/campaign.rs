//! Works through a range of seeds on every core, and reports what goes wrong.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::case::Case;
use crate::families::{Families, Mixture};
use crate::fault::Fault;
use crate::jvm::Jvm;
use crate::passes::Passed;
use crate::report;
use crate::tally::Tally;
use crate::variant::Variant;

/// A seed that takes longer than this, shrinking included, has sent the compiler into a loop.
const STUCK: Duration = Duration::from_secs(300);

/// Generated programs are shallow, but their expressions may be long.
const STACK_BYTES: usize = 64 << 20;

pub struct Campaign {
    /// The name of the test, for the command that finds a fault again.
    pub test: &'static str,
    /// How many programs to try unless the environment says.
    pub quick_count: u64,
    pub mixture: Mixture,
    pub variant: fn(&Case) -> Variant,
    /// Is applied to each program before it is checked.
    pub alter: fn(&mut Case),
    pub check: Check,
}

type Check = fn(&Case, Variant, &mut Jvm) -> Result<Passed, Fault>;

fn setting(name: &str, default: u64) -> u64 {
    match std::env::var(name) {
        Ok(text) => text.parse().unwrap_or_else(|_| panic!("{name} must be a number")),
        Err(_) => default,
    }
}

impl Campaign {
    pub fn new(test: &'static str, quick_count: u64, check: Check) -> Self {
        Self {
            test,
            quick_count,
            mixture: Mixture::Usual,
            variant: Variant::random,
            alter: |_| {},
            check,
        }
    }

    /// Panics if any program shows a fault.
    pub fn run(self) -> Tally {
        let first = setting("DIFFERENTIAL_SEED", 0);
        let progress = Progress {
            families: Families::chosen(self.mixture),
            first,
            next: AtomicU64::new(first),
            end: first + setting("DIFFERENTIAL_COUNT", self.quick_count),
            most_faults: setting("DIFFERENTIAL_FAULTS", 10),
            most_shown: setting("DIFFERENTIAL_SHOWN", 1),
            faults: Mutex::default(),
            tally: Mutex::default(),
            campaign: self,
        };
        let (test, start) = (progress.campaign.test, Instant::now());
        let cores = thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
        let seeds: Vec<_> =
            (0..setting("DIFFERENTIAL_THREADS", cores)).map(AtomicU64::new).collect();
        thread::scope(|scope| {
            for seed in &seeds {
                let (progress, (alive, done)) = (&progress, mpsc::channel());
                let worker = thread::Builder::new().name(test.into()).stack_size(STACK_BYTES);
                let work = move || {
                    progress.work(seed);
                    drop(alive);
                };
                worker.spawn_scoped(scope, work).unwrap();
                scope.spawn(move || progress.watch(seed, &done));
            }
        });
        let tally = progress.tally.into_inner().unwrap();
        print!(
            "\n{test}: {} programs passed in {:.1?}\n{tally}",
            tally.programs(),
            start.elapsed()
        );
        let faults = progress.faults.into_inner().unwrap();
        assert!(faults.is_empty(), "programs with each kind of fault, as shown above: {faults:#?}");
        tally
    }
}

struct Progress {
    campaign: Campaign,
    families: Families,
    first: u64,
    next: AtomicU64,
    end: u64,
    most_faults: u64,
    most_shown: u64,
    /// How many there were with each title.
    faults: Mutex<BTreeMap<String, u64>>,
    tally: Mutex<Tally>,
}

impl Progress {
    fn work(&self, current: &AtomicU64) {
        let mut jvm = Jvm::default();
        loop {
            let seed = self.next.fetch_add(1, Relaxed);
            if seed >= self.end
                || self.faults.lock().unwrap().values().sum::<u64>() >= self.most_faults
            {
                return;
            }
            current.store(seed, Relaxed);
            self.try_seed(seed, &mut jvm);
        }
    }

    fn try_seed(&self, seed: u64, jvm: &mut Jvm) {
        let Campaign { alter, check, variant, .. } = self.campaign;
        let start = Instant::now();
        let (family, mut case) = self.families.draw(seed);
        alter(&mut case);
        let variant = variant(&case);
        match check(&case, variant, jvm) {
            Ok(passed) => self.tally.lock().unwrap().add(family, &passed, start.elapsed()),
            Err(fault) if self.count(&fault) <= self.most_shown => {
                jvm.be_impatient(true);
                let again = |case: &Case, variant| check(case, variant, jvm).map(drop);
                let description = report::describe(&case, variant, fault, again);
                jvm.be_impatient(false);
                let number = seed - self.first + 1;
                println!("\n---- program {number}: {}\n{description}", self.replay(seed));
            }
            Err(_) => {}
        }
    }

    /// Records a fault, and says how many there are like it.
    fn count(&self, fault: &Fault) -> u64 {
        *self.faults.lock().unwrap().entry(fault.title()).and_modify(|n| *n += 1).or_insert(1)
    }

    fn replay(&self, seed: u64) -> String {
        format!(
            "DIFFERENTIAL_FAMILY={} DIFFERENTIAL_SEED={seed} DIFFERENTIAL_COUNT=1 \
             scripts/differential.sh {}",
            self.families.of(seed).name,
            self.campaign.test
        )
    }

    /// Ends the process if a worker stays on one seed for too long.
    fn watch(&self, current: &AtomicU64, done: &Receiver<()>) {
        let mut last = None;
        while done.recv_timeout(STUCK) == Err(RecvTimeoutError::Timeout) {
            let seed = current.load(Relaxed);
            if last.replace(seed) == Some(seed) {
                // `eprintln!` would be captured, and lost with the process.
                _ = writeln!(std::io::stderr(), "stuck: {}", self.replay(seed));
                std::process::exit(1);
            }
        }
    }
}
