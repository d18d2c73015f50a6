//! Reads again the pool and the code that an [`UnknownAttribute`](crate::UnknownAttribute) keeps.

use super::cursor::Cursor;
use super::pool::Pool;
use super::{instructions, scan_bootstraps};
use crate::Instruction;

pub struct KeptPool<'a>(Pool<'a>);

impl<'a> KeptPool<'a> {
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let input = &mut Cursor::new(bytes);
        let mut pool = Pool::read(input).ok()?;
        if !input.rest().is_empty() {
            pool.bootstraps = scan_bootstraps(input).ok()?;
        }
        Some(Self(pool))
    }

    /// The instructions of this code with their offsets. Each label's number is an offset too.
    pub fn decode(&self, code: &[u8]) -> Option<Vec<(u16, Instruction)>> {
        u16::try_from(code.len()).ok()?;
        Some(instructions::decode(&self.0, Cursor::new(code), false).ok()?.0)
    }
}
