//! Why an instruction has a long form.

use classfile::Instruction;
use classfile::inspect::Widening;

use super::code::Code;
use super::names::slot_of;

pub fn reason(code: &Code, row: usize) -> Option<String> {
    let (instruction, encoded) = (code.flow.rows[row].1, &code.map.instructions[row]);
    // The distance of the jump in a row, if two bytes cannot hold it.
    let too_far = |row: usize| {
        let target = code.flow.row_at(code.flow.rows.get(row)?.1.targets().next()?)?;
        let distance = code.offset(target).abs_diff(code.offset(row));
        (distance > 32_760).then_some(distance)
    };
    let reason = match encoded.widening? {
        Widening::Jump => too_far(row).map(|distance| {
            format!("The target is {distance} bytes away, and a short jump reaches 32,767.")
        }),
        Widening::Conditional => too_far(row + 1).map(|distance| {
            format!(
                "The real target is {distance} bytes away, and a conditional jump reaches 32,767. \
                 So the test is reversed, and skips a `goto_w`."
            )
        }),
        Widening::Constant => encoded.pool_index.filter(|index| *index > 255).map(|index| {
            format!("The constant is entry {index} of the pool, and `ldc` reaches only 255.")
        }),
        _ => match (slot_of(instruction), instruction) {
            (Some(slot @ 256..), _) => Some(format!("slot {slot}")),
            (_, Instruction::Iinc(_, step)) if i8::try_from(*step).is_err() => {
                Some(format!("the step {step}"))
            }
            _ => None,
        }
        .map(|what| format!("One byte cannot hold {what}, so the prefix `wide` makes room.")),
    };
    Some(reason.unwrap_or_else(|| "It need not be: the short form would do.".into()))
}
