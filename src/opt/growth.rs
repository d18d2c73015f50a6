//! How much code the passes that copy statements may still add to the program.

use crate::tuning::MAX_GROWTH;

pub struct Growth(usize);

impl Default for Growth {
    fn default() -> Self {
        Self(MAX_GROWTH)
    }
}

impl Growth {
    /// Takes this many nodes from what is left, if there are enough.
    pub fn allows(&mut self, size: usize) -> bool {
        self.0.checked_sub(size).map(|left| self.0 = left).is_some()
    }

    pub fn is_spent(&self) -> bool {
        self.0 < MAX_GROWTH / 64
    }
}
