//! Reads the `StackMapTable` (JVM specification 4.7.4).

use std::sync::Arc;

use super::cursor::{Cursor, Read};
use super::instructions::Offsets;
use super::map::StoredFrame;
use super::reader::Reader;
use crate::format::frame::{
    FULL, MAX_SHORT_DELTA, SAME_EXTENDED, SAME_LOCALS_ONE_ITEM, SAME_LOCALS_ONE_ITEM_EXTENDED,
};
use crate::{Access, Class, Frame, Method, ValueType, descriptor, tidy};

const FIRST_CHOP: u8 = SAME_EXTENDED - 3;

impl Reader<'_> {
    /// Frames are only ever hints, so those that are misplaced or take too much room are left out.
    pub fn frames(
        &self,
        input: &mut Cursor<'_>,
        mut locals: Arc<[ValueType]>,
        offsets: &mut Offsets,
        stored: &mut Vec<StoredFrame>,
    ) -> Read<Vec<Frame>> {
        let (mut frames, mut least_offset) = (Vec::new(), 0);
        for _ in 0..input.u16()? {
            let start = input.offset();
            let tag = input.u8()?;
            let delta = match tag {
                ..128 => (tag & MAX_SHORT_DELTA).into(),
                SAME_LOCALS_ONE_ITEM_EXTENDED.. => input.u16()?,
                _ => return Err(input.unknown("kind of frame", tag)),
            };
            let mut read = |input: &mut Cursor<'_>| self.value_type(input, offsets);
            let (kind, kept, added, stack) = match tag {
                ..SAME_LOCALS_ONE_ITEM | SAME_EXTENDED => ("same", locals.len(), vec![], vec![]),
                SAME_LOCALS_ONE_ITEM..=SAME_LOCALS_ONE_ITEM_EXTENDED => {
                    ("same locals, one value", locals.len(), vec![], vec![read(input)?])
                }
                FIRST_CHOP..SAME_EXTENDED => (
                    "chop",
                    locals.len().saturating_sub((SAME_EXTENDED - tag).into()),
                    vec![],
                    vec![],
                ),
                FULL => ("full", 0, input.list(&mut read)?, input.list(&mut read)?),
                _ => (
                    "append",
                    locals.len(),
                    input.items((tag - SAME_EXTENDED).into(), read)?,
                    vec![],
                ),
            };
            let offset = least_offset + usize::from(delta);
            least_offset = offset + 1;
            if self.notes.is_some() {
                stored.push(StoredFrame { offset, kind, bytes: start..input.offset() });
            }
            let left = self.frame_types_left.get().saturating_sub(kept + added.len());
            self.frame_types_left.set(left);
            if left == 0 {
                continue;
            }
            if kept != locals.len() || !added.is_empty() {
                locals = locals[..kept].iter().cloned().chain(added).collect();
            }
            if offset < offsets.length() && offsets.next_start(offset) == offset {
                frames.push(Frame {
                    label: offsets.label_from(offset),
                    locals: locals.clone(),
                    stack,
                });
            }
        }
        Ok(frames)
    }

    fn value_type(&self, input: &mut Cursor<'_>, offsets: &mut Offsets) -> Read<ValueType> {
        Ok(match input.u8()? {
            0 => ValueType::Top,
            1 => ValueType::Int,
            2 => ValueType::Float,
            3 => ValueType::Double,
            4 => ValueType::Long,
            5 => ValueType::Null,
            6 => ValueType::UninitialisedThis,
            7 => ValueType::Object(self.pool.class(input)?),
            8 => ValueType::Uninitialised(offsets.label_from(input.u16()?.into())),
            other => return Err(input.unknown("type in a frame", other)),
        })
    }

    /// The locals on entry, from which the first frame starts.
    pub fn initial_locals(&self, class: &Class, method: &Method) -> Arc<[ValueType]> {
        // Any number of methods can share one long descriptor.
        let left = self.frame_types_left.get().saturating_sub(method.descriptor.len());
        self.frame_types_left.set(left);
        let descriptor = if left == 0 { "" } else { &method.descriptor };
        let parameters = descriptor::split_method(descriptor).unwrap_or_default().0;
        let parameters = parameters.into_iter().map(|ty| match (ty, descriptor::class_of(ty)) {
            (_, Some(class)) => ValueType::Object(class.into()),
            ("J", _) => ValueType::Long,
            ("D", _) => ValueType::Double,
            ("F", _) => ValueType::Float,
            _ => ValueType::Int,
        });
        let receiver = match &*method.name {
            "<init>" if &*class.name != descriptor::OBJECT => Some(ValueType::UninitialisedThis),
            _ if tidy::method_flags(method).contains(Access::STATIC) => None,
            _ => Some(ValueType::Object(class.name.clone())),
        };
        receiver.into_iter().chain(parameters).collect()
    }
}
