//! The part of a replay that follows input and output.

use encoding_rs::{Decoder, UTF_8};

use super::recording::Recording;
use crate::explore::limits::MAX_STREAM_BYTES;

const NAMES: [&str; 3] = ["input", "output", "error output"];

/// For each stream, how many bytes have passed, and a decoder that holds any unfinished character.
pub struct Streams([(usize, Decoder); 3]);

impl Default for Streams {
    fn default() -> Self {
        Self(NAMES.map(|_| (0, UTF_8.new_decoder_without_bom_handling())))
    }
}

impl Streams {
    /// Notes bytes that show from `step` on.
    pub fn add(&mut self, run: &mut Recording, step: usize, stream: usize, bytes: &[u8]) {
        let Some((passed, decoder)) = self.0.get_mut(stream) else { return };
        let shown = &bytes[..bytes.len().min(MAX_STREAM_BYTES.saturating_sub(*passed))];
        *passed += bytes.len();
        // A byte that is no UTF-8 becomes three, and three more may be waiting in the decoder.
        let mut text = String::with_capacity(3 * (shown.len() + 3));
        _ = decoder.decode_to_string(shown, &mut text, false);
        let is_error = stream == 2;
        match run.output.last_mut() {
            _ if stream == 0 => run.input += &text,
            Some(last) if (last.0, last.1) == (step, is_error) => last.2 += &text,
            _ => run.output.push((step, is_error, text)),
        }
    }

    pub fn finish(self, run: &mut Recording) {
        let cut = self.0.iter().zip(NAMES).filter(|((passed, _), _)| *passed > MAX_STREAM_BYTES);
        let kilobytes = MAX_STREAM_BYTES / 1000;
        let limit = |(_, name)| format!("Only the first {kilobytes} KB of the {name} are shown.");
        run.limits.extend(cut.map(limit));
    }
}
