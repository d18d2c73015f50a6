//! Works through a range of seeds on every core, and reports what goes wrong.

use std::io::Write;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

use crate::jvm::Jvm;

/// A campaign stops once it has found this many faults.
const MOST_FAULTS: usize = 4;

/// A seed that takes longer than this, shrinking included, has sent the compiler into a loop.
const STUCK: Duration = Duration::from_secs(300);

/// The seeds that the environment asks for, or else the first `quick_count`.
pub fn seeds(quick_count: u64) -> Range<u64> {
    let setting = |name, default| match std::env::var(name) {
        Ok(text) => text.parse().unwrap_or_else(|_| panic!("{name} must be a number")),
        Err(_) => default,
    };
    let first = setting("DIFFERENTIAL_SEED", 0);
    first..first + setting("DIFFERENTIAL_COUNT", quick_count)
}

/// Calls `trial` once for each seed, with the random choices set by it, and gives the results.
/// Panics if any trial returns the description of a fault.
pub fn run<T: Send>(
    test: &str,
    seeds: Range<u64>,
    trial: impl Fn(&mut Jvm) -> Result<T, String> + Sync,
) -> Vec<T> {
    let start = Instant::now();
    let pending = Mutex::new(seeds.clone());
    let (results, faults) = (Mutex::new(Vec::new()), AtomicUsize::new(0));
    let next_seed =
        || pending.lock().unwrap().next().filter(|_| faults.load(Ordering::Relaxed) < MOST_FAULTS);
    let work = |progress: mpsc::Sender<u64>| {
        let mut jvm = Jvm::default();
        while let Some(seed) = next_seed() {
            progress.send(seed).unwrap();
            fastrand::seed(seed);
            match trial(&mut jvm) {
                Ok(result) => results.lock().unwrap().push(result),
                Err(fault) => {
                    faults.fetch_add(1, Ordering::Relaxed);
                    println!("\n---- {}\n{fault}", replay(test, seed));
                }
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            let (progress, reports) = mpsc::channel();
            thread::Builder::new()
                .name(test.into())
                .spawn_scoped(scope, || work(progress))
                .unwrap();
            scope.spawn(move || watch(test, &reports));
        }
    });
    let (results, faults) = (results.into_inner().unwrap(), faults.into_inner());
    assert!(faults == 0, "{faults} seeds failed, as shown above, and {} passed", results.len());
    println!("{test}: seeds {seeds:?} passed in {:.1?}", start.elapsed());
    results
}

fn replay(test: &str, seed: u64) -> String {
    format!("DIFFERENTIAL_SEED={seed} DIFFERENTIAL_COUNT=1 scripts/differential.sh {test}")
}

/// Ends the process if a worker stays on one seed for too long.
fn watch(test: &str, reports: &Receiver<u64>) {
    let mut seed = 0;
    loop {
        match reports.recv_timeout(STUCK) {
            Ok(next) => seed = next,
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                // `eprintln!` would be captured, and lost with the process.
                _ = writeln!(std::io::stderr(), "stuck: {}", replay(test, seed));
                std::process::exit(1);
            }
        }
    }
}

/// Runs `work` without printing the compiler's panics, of which shrinking causes thousands. They
/// are told from a test's own by their thread, which has no name.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    static QUIET: AtomicUsize = AtomicUsize::new(0);
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if QUIET.load(Ordering::Relaxed) == 0 || thread::current().name().is_some() {
                print(panic);
            }
        }));
    });
    QUIET.fetch_add(1, Ordering::Relaxed);
    let result = work();
    QUIET.fetch_sub(1, Ordering::Relaxed);
    result
}
