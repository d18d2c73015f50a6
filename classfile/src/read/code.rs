//! Reads a method's `Code` attribute, and the tables inside it (JVM specification 4.7.3).

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::{Cursor, Read, ReadErrorKind};
use super::instructions::{self, Offsets};
use super::map::{CodeMap, PartKind};
use super::reader::Reader;
use crate::ignored::{Holder, is_ignored};
use crate::{
    Attributes, Class, Handler, Instruction, Label, LocalVariable, Method, Place, Text, Version,
};

const GENERIC: &str = "LocalVariableTypeTable";

impl<'a> Reader<'a> {
    /// Fills in the `method` with this `number`; the type annotations in its code go to `found`.
    pub fn code(
        &self,
        input: &mut Cursor<'a>,
        class: &Class,
        number: usize,
        method: &mut Method,
        found: &mut Attributes,
    ) -> Read<()> {
        let (pool, owner) = (&self.pool, Place::Method(number));
        let (max_stack, max_locals, code) = (input.u16()?, input.u16()?, input.sized_part()?);
        if !(1..=u16::MAX.into()).contains(&code.rest().len()) {
            return Err(
                ReadErrorKind::Illegal("code is from 1 to 65,535 bytes long").at(code.offset() - 4)
            );
        }
        self.starts(code.offset(), owner, || PartKind::Instructions);
        let (instructions, mut offsets) = instructions::decode(pool, code, self.keeps_bad_jumps)?;
        self.starts(input.offset(), owner, || PartKind::Handlers);
        method.handlers = input.list(|input| self.handler(input, &mut offsets))?;
        self.starts(input.offset(), owner, || PartKind::Attribute("Code".into()));

        let mut map = CodeMap { start: code.offset(), max_stack, max_locals, ..CodeMap::default() };
        let (mut lines, mut generic) = (Vec::new(), Vec::new());
        let mut unknown = self.each_attribute(input, (owner, Holder::Code), |name, content| {
            let offsets = &mut offsets;
            match name {
                "LineNumberTable" => {
                    lines.append(
                        &mut content
                            .list(|it| Ok((offsets.next_start(it.u16()?.into()), it.u16()?)))?,
                    );
                }
                "LocalVariableTable" => {
                    method.variables.append(&mut content.list(|it| self.variable(it, offsets))?)
                }
                // This waits for the variables, which may come after it.
                GENERIC => generic.push(content.part(content.rest().len())?),
                "StackMapTable" if !is_ignored(name, Holder::Code, class.version) => {
                    let (locals, mut stored) = (self.initial_locals(class, method), Vec::new());
                    method.frames =
                        content.whole(|it| self.frames(it, locals, offsets, &mut stored))?;
                    map.frames = stored;
                }
                "RuntimeVisibleTypeAnnotations" | "RuntimeInvisibleTypeAnnotations" => {
                    let list = if name.contains("Visible") {
                        &mut found.visible
                    } else {
                        &mut found.invisible
                    };
                    list.types.extend(content.whole(|it| {
                        pool.type_annotations(it, Some(&mut |at| offsets.label_from(at)))
                    })?);
                }
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        if !generic.is_empty()
            && !self.add_signatures(&generic, &mut method.variables, &mut offsets)?
        {
            unknown.extend(generic.iter().map(|it| self.unknown(GENERIC.into(), it.rest())));
        }
        if !unknown.is_empty() {
            let bytes = Arc::<[u8]>::from(code.rest());
            // The code holds indices, so it comes out the same only with the same pool.
            for attribute in &mut unknown {
                (attribute.code, attribute.pool) = (Some(bytes.clone()), Some(self.kept_pool()));
            }
        }
        method.code_attributes = unknown;

        lines.sort_by_key(|(offset, _)| *offset);
        if lines.windows(2).any(|pair| pair[0].0 == pair[1].0)
            || class.version.major <= Version::JAVA_5.major
                && has_dead_code(&instructions, &method.handlers)
        {
            self.is_untidy.set(true);
        }
        let starts: Option<Vec<usize>> =
            self.notes.as_ref().map(|_| instructions.iter().map(|it| it.0.into()).collect());
        method.code = with_markers(instructions, &offsets, lines);
        if let (Some(notes), Some(starts)) = (&self.notes, starts) {
            let ends = starts[1..].iter().copied().chain([offsets.length()]);
            let positions = (0..method.code.len()).filter(|at| !method.code[*at].is_marker());
            let describe = |((&start, end), position)| {
                instructions::describe(code.rest(), start..end, position)
            };
            map.instructions = starts.iter().zip(ends).zip(positions).map(describe).collect();
            notes.borrow_mut().code.push((number, map));
        }
        Ok(())
    }

    fn handler(&self, input: &mut Cursor<'_>, offsets: &mut Offsets) -> Read<Handler> {
        let mut label = || {
            let (from, offset) = (input.offset(), input.u16()?);
            match offsets.label(offset.into(), from) {
                Err(_) if self.keeps_bad_jumps => Ok(Label(offset.into())),
                label => label,
            }
        };
        let (start, end, handler) = (label()?, label()?, label()?);
        Ok(Handler { start, end, handler, class: input.optional(|input| self.pool.class(input))? })
    }

    fn variable(&self, input: &mut Cursor<'_>, offsets: &mut Offsets) -> Read<LocalVariable> {
        let (start, length) = (usize::from(input.u16()?), usize::from(input.u16()?));
        let range = Some((offsets.label_from(start), offsets.label_from(start + length)));
        let (name, descriptor) = (self.pool.text(input)?, self.pool.text(input)?);
        Ok(LocalVariable { slot: input.u16()?, name, descriptor, signature: None, range })
    }

    /// Reads the tables of signatures, and says whether it could. The JVM does not look at one
    /// that is too new, and makes no use of one in a method that names no variables.
    fn add_signatures(
        &self,
        tables: &[Cursor<'_>],
        variables: &mut [LocalVariable],
        offsets: &mut Offsets,
    ) -> Read<bool> {
        let mut rows = Vec::new();
        for mut table in tables.iter().copied() {
            match table.whole(|it| it.list(|row| self.variable(row, offsets))) {
                Err(_) if is_ignored(GENERIC, Holder::Code, self.version) => return Ok(false),
                more => rows.append(&mut more?),
            }
        }
        // A row has a signature in place of a descriptor.
        let signatures: FxHashMap<_, _> =
            rows.iter().map(|row| ((row.slot, row.range, &*row.name), &row.descriptor)).collect();
        for variable in variables.iter_mut() {
            let signature = signatures.get(&(variable.slot, variable.range, &*variable.name));
            variable.signature = signature.map(|it| Text::clone(it));
        }
        Ok(rows.is_empty() || !variables.is_empty())
    }
}

/// Whether some instruction is neither fallen into nor jumped to.
fn has_dead_code(instructions: &[(u16, Instruction)], handlers: &[Handler]) -> bool {
    let jumps = instructions.iter().flat_map(|(_, instruction)| instruction.targets());
    let targets: FxHashSet<Label> = jumps.chain(handlers.iter().map(|it| it.handler)).collect();
    instructions
        .windows(2)
        .any(|pair| !pair[0].1.falls_through() && !targets.contains(&Label(pair[1].0.into())))
}

/// `lines` are in the order of their offsets.
fn with_markers(
    instructions: Vec<(u16, Instruction)>,
    offsets: &Offsets,
    lines: Vec<(usize, u16)>,
) -> Vec<Instruction> {
    let label = |offset: usize| {
        offsets.is_labelled(offset).then_some(Instruction::Label(Label(offset as u32)))
    };
    let labels =
        instructions.iter().filter(|(offset, _)| offsets.is_labelled((*offset).into())).count();
    let mut code = Vec::with_capacity(instructions.len() + lines.len() + labels + 1);
    let mut lines = lines.into_iter().peekable();
    for (offset, instruction) in instructions {
        code.extend(label(offset.into()));
        while let Some((_, line)) = lines.next_if(|(start, _)| *start == offset.into()) {
            code.push(Instruction::Line(line));
        }
        code.push(instruction);
    }
    code.extend(label(offsets.length()));
    code
}
