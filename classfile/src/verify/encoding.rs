//! Faults in the bytes of a method's code that the model of a class cannot show, because the reader
//! skips those bytes or rounds them to an instruction (JVM specification 4.7.4, 4.7.12 to 4.7.14).

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::finding::{CLASS_FORMAT, Finding, VERIFY};
use crate::inspect::{ClassFile, CodeMap, PoolEntry, StoredFrame};
use crate::read::{self, Cursor};
use crate::{
    Class, Error, ErrorKind, Instruction, InvokeKind, MemberRef, Place, ReadError, ReadErrorKind,
    Version, descriptor,
};

/// The one finding for a file of which no class can be made.
pub fn unreadable(bytes: &[u8], error: &ReadError) -> Finding {
    let (method, offset) = read::method_at(bytes, error.offset()).unwrap_or_default();
    let kind = ErrorKind::Objection(match (error.kind(), offset) {
        (ReadErrorKind::NotAClass, _) | (_, Some(_)) => error.kind().to_string(),
        _ => error.to_string(),
    });
    let cause = Error::new(&Class::new(""), Place::Class, kind).with_member(&method);
    let jvm_name = if offset.is_some() { VERIFY } else { CLASS_FORMAT };
    // That limit is the reader's own.
    let is_warning = matches!(error.kind(), ReadErrorKind::TooComplex(_));
    Finding { offset, is_warning, ..Finding::new(cause, (!is_warning).then_some(jvm_name)) }
}

/// Why `count` cannot follow an `invokeinterface` of this method, if it cannot.
pub fn wrong_count(callee: &MemberRef, count: i64) -> Option<String> {
    descriptor::split_method(&callee.descriptor)?;
    let needed = 1 + descriptor::parameter_slots(&callee.descriptor) as i64;
    (count != needed).then(|| {
        format!(
            "the count after `invokeinterface` is {count}, but the slots of the object and its \
             arguments come to {needed}"
        )
    })
}

impl Checker<'_> {
    pub fn check_encoding(&mut self, file: &ClassFile, bytes: &[u8]) {
        for (number, map) in file.code.iter().enumerate() {
            let Some(map) = map.as_ref().filter(|_| !self.has_enough()) else { continue };
            let code = &bytes[map.start..];
            self.check_operands(number, map, code);
            self.check_frame_table(number, map);
            let tables = &mut Cursor::new(&code[length(map)..]);
            if let Ok(Some(fault)) = debug_fault(tables, map, &file.pool, self.class.version) {
                self.object(Place::Method(number), CLASS_FORMAT, fault);
            }
        }
    }

    fn check_frame_table(&mut self, number: usize, map: &CodeMap) {
        let (place, method) = (Place::Method(number), &self.class.methods[number]);
        let is_unread = method.code_attributes.iter().any(|it| &*it.name == "StackMapTable");
        match (self.class.version.major, map.frames.iter().find(|it| !starts_at(map, it.offset))) {
            // The JVM may turn to its other verifier before it comes to the damage.
            (50, _) if is_unread => {
                self.object(place, CLASS_FORMAT, "the stack map frames are damaged").soften();
            }
            (51.., Some(StoredFrame { offset, .. })) => {
                // This is why the types could not be checked, so nothing else need say that.
                self.findings.retain(|it| it.jvm_name.is_some() || it.error.place() != place);
                let message =
                    format!("a stack map frame is at offset {offset}, where no instruction starts");
                self.object(place, VERIFY, message);
            }
            _ => {}
        }
    }

    fn check_operands(&mut self, number: usize, map: &CodeMap, code: &[u8]) {
        for encoded in &map.instructions {
            let own = &code[encoded.bytes.clone()];
            let spare = match &self.class.methods[number].code[encoded.position] {
                Instruction::Invoke(InvokeKind::Interface, callee) => {
                    if let Some(fault) = wrong_count(callee, own[3].into()) {
                        self.object(Place::Instruction(number, encoded.position), VERIFY, fault);
                    }
                    &own[4..]
                }
                Instruction::InvokeDynamic(_) => &own[3..],
                Instruction::TableSwitch(_) | Instruction::LookupSwitch(_)
                    if self.class.version.major <= 50 =>
                {
                    &own[1..4 - encoded.bytes.start % 4]
                }
                _ => continue,
            };
            if spare.iter().any(|byte| *byte != 0) {
                let message = format!("the spare bytes of `{}` must be zero", encoded.mnemonic);
                self.object(Place::Instruction(number, encoded.position), VERIFY, message);
            }
        }
    }
}

fn length(map: &CodeMap) -> usize {
    map.instructions.last().map_or(0, |last| last.bytes.end)
}

fn starts_at(map: &CodeMap, offset: usize) -> bool {
    map.instructions.binary_search_by_key(&offset, |it| it.bytes.start).is_ok()
}

/// The first fault in the tables for debuggers. `input` starts after the instructions.
fn debug_fault(
    input: &mut Cursor<'_>,
    map: &CodeMap,
    pool: &[PoolEntry],
    version: Version,
) -> Result<Option<String>, ReadError> {
    let handlers = input.u16()?;
    input.take(8 * usize::from(handlers))?;
    let (mut variables, mut generic) = (Vec::new(), Vec::new());
    for _ in 0..input.u16()? {
        let (name, content) = (input.u16()?, &mut input.sized_part()?);
        match super::pool::entry(pool, name).map_or("", |entry| &entry.value) {
            "LineNumberTable" => {
                let lines = content.list(|row| Ok((usize::from(row.u16()?), row.u16()?)))?;
                if let Some((offset, line)) = lines.iter().find(|it| it.0 >= length(map)) {
                    return Ok(Some(format!(
                        "line {line} starts at offset {offset}, past the last instruction"
                    )));
                }
            }
            "LocalVariableTable" => variables.append(&mut content.list(Variable::read)?),
            "LocalVariableTypeTable" if version >= Version::JAVA_5 => {
                generic.append(&mut content.list(Variable::read)?);
            }
            _ => {}
        }
    }
    let is_boundary = |offset| offset == length(map) || starts_at(map, offset);
    // Only the verifier that checks frames wants a range to lie between instructions.
    let is_misplaced = |it: &&Variable| match version.major {
        ..=50 => it.end > length(map),
        51.. => !is_boundary(it.start) || !is_boundary(it.end),
    };
    if let Some(Variable { start, end, slot, .. }) = variables.iter().find(is_misplaced) {
        return Ok(Some(format!(
            "the variable in local {slot} is named from offset {start} to {end}, which is not a \
             range of instructions"
        )));
    }
    let named: FxHashSet<&Variable> = variables.iter().filter(|_| !generic.is_empty()).collect();
    let stray = generic.iter().find(|it| !named.is_empty() && !named.contains(it));
    Ok(stray.map(|it| format!("a signature for local {} belongs to no named variable", it.slot)))
}

/// A row of a table of variables, without its type.
#[derive(PartialEq, Eq, Hash)]
struct Variable {
    start: usize,
    end: usize,
    name: u16,
    slot: u16,
}

impl Variable {
    fn read(row: &mut Cursor<'_>) -> Result<Self, ReadError> {
        let (start, length) = (usize::from(row.u16()?), usize::from(row.u16()?));
        let (name, _type, slot) = (row.u16()?, row.u16()?, row.u16()?);
        Ok(Self { start, end: start + length, name, slot })
    }
}
