//! The `StackMapTable`: each frame in the shortest form that gives it (JVM specification 4.7.4).

use std::rc::Rc;

use super::body::Body;
use super::layout::Layout;
use super::output::Output;
use crate::format::frame::{
    FULL, MAX_SHORT_DELTA, SAME_EXTENDED, SAME_LOCALS_ONE_ITEM, SAME_LOCALS_ONE_ITEM_EXTENDED,
};
use crate::infer::{Inferred, Type};
use crate::{ErrorKind, Handler};

/// The positions that need a frame, in order: those that something jumps to, and those that
/// nothing falls into.
pub fn positions(body: &Body<'_>, layout: &Layout<'_>, handlers: &[&Handler]) -> Vec<usize> {
    let mut positions: Vec<usize> =
        handlers.iter().map(|it| body.labels.position(it.handler)).collect();
    let written = body
        .method
        .code
        .iter()
        .enumerate()
        .filter(|(position, _)| layout.opcodes[*position].is_some());
    let mut after_jump = false;
    for (position, instruction) in written {
        positions.extend(after_jump.then_some(position));
        positions.extend(instruction.targets().map(|target| body.labels.position(target)));
        after_jump = layout.is_far_conditional(position) || !instruction.falls_through();
    }
    positions.sort_unstable();
    positions.dedup();
    positions
}

pub fn write(
    out: &mut Output<'_>,
    inferred: &Inferred,
    layout: &Layout<'_>,
    positions: &[usize],
) -> Result<(), ErrorKind> {
    let write_type = |out: &mut Output<'_>, ty: &Type| write_type(out, layout, *ty);
    let (mut previous_slots, mut previous) = (&inferred.parameters, values(&inferred.parameters));
    let mut least_offset = 0;
    out.list("frames", positions, |out, &position| {
        let state = inferred.states[position].as_ref().expect("what is jumped to has a state");
        let delta = layout.offset(position)
            - std::mem::replace(&mut least_offset, layout.offset(position) + 1);
        let stack = values(&state.stack);
        let changed = (!Rc::ptr_eq(previous_slots, &state.locals)).then(|| values(&state.locals));
        let locals = changed.as_ref().unwrap_or(&previous);
        let growth = locals.len() as isize - previous.len() as isize;
        let shares_prefix = changed.is_none() || locals.iter().zip(&previous).all(|(a, b)| a == b);
        let mut start = |tag: u8| out.bytes.extend([tag, (delta >> 8) as u8, delta as u8]);
        match (shares_prefix, growth, &stack[..]) {
            (true, 0, []) if delta <= MAX_SHORT_DELTA.into() => out.u8(delta as u8),
            (true, 0, [only]) => {
                if delta <= MAX_SHORT_DELTA.into() {
                    out.u8(SAME_LOCALS_ONE_ITEM + delta as u8)
                } else {
                    start(SAME_LOCALS_ONE_ITEM_EXTENDED)
                }
                write_type(out, only)?;
            }
            (true, -3..=3, []) => {
                start(SAME_EXTENDED.wrapping_add_signed(growth as i8));
                locals.iter().skip(previous.len()).try_for_each(|ty| write_type(out, ty))?;
            }
            _ => {
                start(FULL);
                out.list("locals", locals, write_type)?;
                out.list("stack values", &stack, write_type)?;
            }
        }
        if let Some(locals) = changed {
            (previous_slots, previous) = (&state.locals, locals);
        }
        Ok(())
    })
}

/// A frame lists a long or double once, and leaves out the unusable slots at the end.
fn values(slots: &[Type]) -> Vec<Type> {
    let mut values = Vec::with_capacity(slots.len());
    let mut slots = slots.iter();
    while let Some(&ty) = slots.next() {
        values.push(if ty == Type::UpperHalf { Type::Top } else { ty });
        if ty.is_wide() {
            slots.next();
        }
    }
    values.truncate(values.iter().rposition(|ty| *ty != Type::Top).map_or(0, |last| last + 1));
    values
}

fn write_type(out: &mut Output<'_>, layout: &Layout<'_>, ty: Type) -> Result<(), ErrorKind> {
    out.u8(match ty {
        Type::Top | Type::UpperHalf | Type::ReturnAddress(_) | Type::Joined(..) | Type::Unknown => {
            0
        }
        Type::Int => 1,
        Type::Float => 2,
        Type::Double => 3,
        Type::Long => 4,
        Type::Null => 5,
        Type::UninitialisedThis => 6,
        Type::Object(_) => 7,
        Type::Uninitialised(_) => 8,
    });
    match ty {
        Type::Object(number) => out.numbered_class(number)?,
        Type::Uninitialised(position) => out.u16(layout.offset(position as usize)),
        _ => {}
    }
    Ok(())
}
