//! Shows at a terminal what a long compilation is doing.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use whilejvm::Options;

/// A quicker compilation prints nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

/// Each line is padded to this width, so that it covers the one before.
const WIDTH: usize = 50;

/// Runs `compile`, with options that let it tell its stage.
pub fn shown<T>(options: &Options, compile: impl FnOnce(&Options) -> T) -> T {
    if stderr().is_terminal() {
        show(stderr(), PATIENCE, options, compile)
    } else {
        compile(options)
    }
}

/// Progress that cannot be shown is no reason to fail, so errors in showing it are ignored.
fn show<T>(
    mut terminal: impl Write + Send,
    patience: Duration,
    options: &Options,
    compile: impl FnOnce(&Options) -> T,
) -> T {
    let (stage, started) = (Arc::new(Mutex::new("translating")), Instant::now());
    let mut options = options.clone();
    options.stage = Some(Arc::clone(&stage));
    let (compiling, finished) = mpsc::channel::<()>();
    let draw = move || {
        let (mut wait, mut has_drawn) = (patience, false);
        while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            let stage = stage.lock().map_or("", |stage| *stage);
            let line = format!("compiling: {:.1} s, {stage}", started.elapsed().as_secs_f64());
            _ = write!(terminal, "\r{line:WIDTH$}");
            (wait, has_drawn) = (REFRESH, true);
        }
        if has_drawn {
            _ = write!(terminal, "\r{:WIDTH$}\r", "");
        }
    };
    thread::scope(|scope| {
        _ = thread::Builder::new().spawn_scoped(scope, draw);
        let _until_done = compiling;
        compile(&options)
    })
}

#[cfg(test)]
mod tests {
    use std::io::{Read, pipe};

    use super::*;

    #[test]
    fn a_quick_compilation_shows_nothing() {
        let mut screen = Vec::new();
        show(&mut screen, Duration::from_secs(600), &Options::default(), |_| ());
        assert_eq!(screen, b"");
    }

    #[test]
    fn a_slow_one_shows_its_stage_and_then_clears_the_line() {
        let (mut screen, terminal) = pipe().unwrap();
        let mut line = [0; 1 + WIDTH];
        show(terminal, Duration::ZERO, &Options::default(), |options| {
            whilejvm::compile("write 1", options).unwrap();
            let mut shows_last_stage = || {
                screen.read_exact(&mut line).unwrap();
                String::from_utf8_lossy(&line).contains(" s, assembling ")
            };
            assert!((0..600).any(|_| shows_last_stage()));
        });
        let mut rest = String::new();
        screen.read_to_string(&mut rest).unwrap();
        assert!(rest.ends_with(&format!("\r{:WIDTH$}\r", "")), "{rest:?}");
    }
}
