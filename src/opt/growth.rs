//! How much the passes may still add to the program.

use crate::tuning::MAX_GROWTH;

/// Each string takes two slots of the constant pool.
const MAX_NEW_STRINGS: usize = 4000;

pub struct Growth {
    nodes: usize,
    pub strings: usize,
}

impl Default for Growth {
    fn default() -> Self {
        Self { nodes: MAX_GROWTH, strings: MAX_NEW_STRINGS }
    }
}

impl Growth {
    /// Takes this many nodes from what is left, if there are enough.
    pub fn allows(&mut self, size: usize) -> bool {
        self.nodes.checked_sub(size).map(|left| self.nodes = left).is_some()
    }

    pub fn is_spent(&self) -> bool {
        self.nodes < MAX_GROWTH / 64
    }
}
