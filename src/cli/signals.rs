//! Puts Ctrl-C off while there is a temporary file to remove.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[derive(Default)]
struct Flags {
    ends_at_once: Arc<AtomicBool>,
    /// The signal that has come, or 0.
    pending: Arc<AtomicUsize>,
}

/// Where a handler cannot be set, the signal just keeps its usual effect.
static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags::default();
    for signal in [SIGINT, SIGTERM] {
        _ = flag::register_conditional_default(signal, flags.ends_at_once.clone());
        _ = flag::register_usize(signal, flags.pending.clone(), signal as usize);
    }
    // With a handler, passing `ulimit -f` is a failed write instead of the end of the process.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    flags
});

/// Runs `work` to its end, and only then lets a signal end the process.
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    FLAGS.ends_at_once.store(false, Ordering::SeqCst);
    let result = work();
    FLAGS.ends_at_once.store(true, Ordering::SeqCst);
    if let signal @ 1.. = FLAGS.pending.load(Ordering::SeqCst) {
        _ = low_level::emulate_default_handler(signal as i32);
    }
    result
}
