//! Compares what a class file states, its limits and its frames, with what its code needs.
//!
//! Our assembler computes these, so only another tool's class can have them wrong. The classes that
//! a frame names are not compared, as that would take the whole hierarchy.

use classfile::{Class, Frame, Instruction, ValueType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Code;
use super::java;
use super::limits::{MAX_LOCALS, MAX_STACK_VALUES};
use super::names::{is_store, slot_of};
use super::page::Tables;
use super::types::Found;

/// From this version on, the JVM does not fall back on inferring the types.
const FIRST_TO_NEED_FRAMES: u16 = 51;

const COMPUTE_FRAMES: &str = "Have your class writer compute the frames, or write version 49.";

/// A row, what is wrong there, and what to do about it.
type Complaint = (usize, String, &'static str);

pub fn first_mistake(
    class: &Class,
    code: &Code,
    found: &Found,
    tables: &Tables,
) -> Option<Complaint> {
    let in_frames = || {
        let frames = code.method.frames.iter();
        let frames =
            frames.filter_map(|frame| Some((code.flow.row_at(frame.label)?, frame))).collect();
        let complaint = missing_frame(code)
            .or_else(|| wrong_frame(code, &frames, found, tables))
            .or_else(|| forgotten_local(code, &frames));
        complaint.map(|(row, message)| (row, message, COMPUTE_FRAMES))
    };
    low_limit(code, found)
        .or_else(|| (class.version.major >= FIRST_TO_NEED_FRAMES).then(in_frames)?)
}

fn low_limit(code: &Code, found: &Found) -> Option<Complaint> {
    let (needed, map) = (found.inference.as_ref().ok()?, code.map);
    let is_too_deep =
        |row: &usize| found.before[*row].is_some_and(|it| it.depth > map.max_stack.into());
    if let Some(row) = (0..code.flow.rows.len()).find(is_too_deep) {
        let is_pushed = row > 0 && code.flow.rows[row - 1].1.falls_through();
        let (stated, needed) = (map.max_stack, needed.max_stack);
        let message =
            format!("The stack outgrows max_stack, which is {stated}; it needs {needed}.");
        return Some((row - usize::from(is_pushed), message, "Raise it, as with `.limit stack`."));
    }
    let (stated, needed) = (map.max_locals, needed.max_locals);
    let is_outside = |(_, it): &(_, &Instruction)| slot_of(it).is_some_and(|slot| slot >= stated);
    // Unreachable code counts for the assembler, and not for the JVM's older verifier.
    let row = code.flow.rows.iter().position(is_outside);
    (needed > stated && row.is_none_or(|row| found.before[row].is_some())).then(|| {
        let message =
            format!("The method needs {needed} slots of locals, but max_locals is {stated}.");
        (row.unwrap_or(0), message, "Raise it, as with `.limit locals`.")
    })
}

fn missing_frame(code: &Code) -> Option<(usize, String)> {
    let flow = &code.flow;
    let targets = flow.rows.iter().flat_map(|(_, instruction)| instruction.targets());
    let after_ends = (1..flow.rows.len()).filter(|row| !flow.rows[row - 1].1.falls_through());
    let needed = targets.filter_map(|label| flow.row_at(label)).chain(after_ends);
    let stored: FxHashSet<usize> = code.map.frames.iter().map(|frame| frame.offset).collect();
    let row = (needed.chain(flow.handlers.iter().map(|handler| handler.to)))
        .filter(|row| !stored.contains(&code.offset(*row)))
        .min()?;
    let message = "There is no stack map frame here. From version 51 on, one is needed at each \
                   jump's target, at each handler, and after each `goto` or return.";
    Some((row, message.into()))
}

/// The slots that a frame says are set, with their types.
fn slots(frame: &Frame) -> impl Iterator<Item = (usize, &ValueType)> {
    let slots = frame.locals.iter().scan(0, |next, ty| {
        let width = if matches!(ty, ValueType::Long | ValueType::Double) { 2 } else { 1 };
        Some((std::mem::replace(next, *next + width), ty))
    });
    slots.filter(|(_, ty)| **ty != ValueType::Top).take_while(|(slot, _)| *slot < MAX_LOCALS)
}

/// As the inference calls it.
fn name_of(ty: &ValueType) -> String {
    match ty {
        ValueType::Object(name) => return java::class_name(name),
        ValueType::Int => "int",
        ValueType::Float => "float",
        ValueType::Long => "long",
        ValueType::Double => "double",
        ValueType::Null => "null",
        ValueType::UninitialisedThis => "uninitialised this",
        ValueType::Uninitialised(_) => "uninitialised object",
        _ => "nothing usable",
    }
    .into()
}

fn wrong_frame(
    code: &Code,
    frames: &FxHashMap<usize, &Frame>,
    found: &Found,
    tables: &Tables,
) -> Option<(usize, String)> {
    let fits = |stated: &ValueType, found: &str| match stated {
        _ if found == "unknown" => true,
        ValueType::Top => true,
        ValueType::Object(_) => !matches!(found, "int" | "long" | "float" | "double"),
        _ => name_of(stated) == found,
    };
    (0..code.flow.rows.len()).find_map(|row| {
        let (frame, before) = (frames.get(&row)?, found.before[row]?);
        let stack = &tables.stacks[before.stack].types;
        let agrees = stack.len() == frame.stack.len()
            && frame.stack.iter().zip(stack).all(|(stated, found)| fits(stated, found));
        if !agrees && stack.len() <= MAX_STACK_VALUES {
            let stated: Vec<String> = frame.stack.iter().map(name_of).collect();
            let (stated, found) = (stated.join(", "), stack.join(", "));
            return Some((
                row,
                format!("The frame says that the stack is [{stated}], but it is [{found}]."),
            ));
        }
        let locals = || tables.locals[before.locals].iter().map(|index| &tables.slots[*index]);
        slots(frame).find_map(|(slot, stated)| {
            let found = locals().find(|(own, ..)| *own == slot).map(|(.., ty)| ty.as_str());
            let truth = found.unwrap_or("not set on every path");
            (!found.is_some_and(|found| fits(stated, found))).then(|| {
                (
                    row,
                    format!(
                        "The frame says that local {slot} is {}, but it is {truth}.",
                        name_of(stated)
                    ),
                )
            })
        })
    })
}

/// The verifier knows only what the last frame told it, and what has been stored since.
fn forgotten_local(code: &Code, frames: &FxHashMap<usize, &Frame>) -> Option<(usize, String)> {
    if frames.len() != code.map.frames.len() {
        return None;
    }
    let mut known = [true; MAX_LOCALS];
    for (row, (_, instruction)) in code.flow.rows.iter().enumerate() {
        if let Some(frame) = frames.get(&row) {
            known.fill(false);
            slots(frame).for_each(|(slot, _)| known[slot] = true);
        }
        let slot = slot_of(instruction).map(usize::from).filter(|slot| *slot < MAX_LOCALS);
        if let Some(slot) = slot.filter(|_| is_store(instruction)) {
            known[slot] = true;
        }
        let targets = instruction.targets().filter_map(|label| code.flow.row_at(label));
        let next = targets.chain(instruction.falls_through().then_some(row + 1));
        let promised = next.filter_map(|row| frames.get(&row)).flat_map(|frame| slots(frame));
        if let Some(slot) =
            slot.into_iter().chain(promised.map(|it| it.0)).find(|slot| !known[*slot])
        {
            return Some((
                row,
                format!("Local {slot} is needed here, but the last frame leaves it out."),
            ));
        }
    }
    None
}
