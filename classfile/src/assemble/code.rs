//! A method's `Code` attribute, and the tables inside it (JVM specification 4.7.3).

use std::collections::BTreeMap;

use super::layout::Layout;
use super::output::Output;
use super::{Body, MethodSizes, Settings, encode, frames};
use crate::{Class, ErrorKind, Handler, Instruction, Text, Version};

pub struct Code<'a> {
    pub class: &'a Class,
    pub body: &'a Body<'a>,
    pub settings: &'a Settings,
    pub version: Version,
}

/// A row of a table of variables: start, length, name, type and slot.
type VariableRow<'a> = (u16, u16, &'a Text, &'a Text, u16);

impl Code<'_> {
    pub fn write(&self, out: &mut Output) -> Result<MethodSizes, ErrorKind> {
        let Body { method, inferred, .. } = self.body;
        let layout = Layout::new(self.body, &mut out.pool, self.settings.wide_jumps)?;
        out.u16(inferred.max_stack);
        out.u16(inferred.max_locals);
        out.i32(layout.length().into());
        for (position, instruction) in method.code.iter().enumerate() {
            encode::instruction(out, self.class, self.version, &layout, position, instruction)?;
        }

        let covers_code =
            |handler: &&Handler| layout.offset_of(handler.start) < layout.offset_of(handler.end);
        let handlers: Vec<&Handler> = method.handlers.iter().filter(covers_code).collect();
        out.list("exception handlers", &handlers, |out, handler| {
            [handler.start, handler.end, handler.handler]
                .into_iter()
                .for_each(|label| out.u16(layout.offset_of(label)));
            match &handler.class {
                Some(class) => out.class(class)?,
                None => out.u16(0),
            }
            Ok(())
        })?;

        let framed = match self.version.major > Version::JAVA_5.major {
            true => frames::positions(self.body, &layout, &handlers),
            false => Vec::new(),
        };
        let lines = self.lines(&layout);
        let variables = [
            ("LocalVariableTable", self.variables(&layout, false)),
            ("LocalVariableTypeTable", self.variables(&layout, true)),
        ];
        let rows = [framed.len(), lines.len(), variables[0].1.len(), variables[1].1.len()];
        out.count("attributes", rows.into_iter().filter(|rows| *rows > 0).count())?;
        if !framed.is_empty() {
            out.attribute("StackMapTable", |out| frames::write(out, inferred, &layout, &framed))?;
        }
        if !lines.is_empty() {
            out.attribute("LineNumberTable", |out| {
                out.list("line numbers", &lines, |out, &(offset, line)| {
                    out.u16(offset);
                    out.u16(line);
                    Ok(())
                })
            })?;
        }
        for (name, rows) in variables.iter().filter(|(_, rows)| !rows.is_empty()) {
            out.attribute(name, |out| out.list("named variables", rows, write_variable))?;
        }
        Ok(MethodSizes {
            code: layout.length(),
            max_stack: inferred.max_stack,
            max_locals: inferred.max_locals,
        })
    }

    /// Of several markers at one offset the last holds.
    fn lines(&self, layout: &Layout<'_>) -> Vec<(u16, u16)> {
        let markers =
            self.body.method.code.iter().enumerate().filter_map(|(position, instruction)| {
                match instruction {
                    Instruction::Line(line) if layout.offset(position) < layout.length() => {
                        Some((layout.offset(position), *line))
                    }
                    _ => None,
                }
            });
        markers.collect::<BTreeMap<_, _>>().into_iter().collect()
    }

    /// The JVM rejects a row that starts past the code, or that repeats another's place and name.
    fn variables(&self, layout: &Layout<'_>, generic: bool) -> Vec<VariableRow<'_>> {
        let rows = self.body.method.variables.iter().filter_map(|variable| {
            let (start, end) = variable.range.map_or((0, layout.length()), |(start, end)| {
                (layout.offset_of(start), layout.offset_of(end))
            });
            let ty = if generic { variable.signature.as_ref()? } else { &variable.descriptor };
            (start < layout.length()).then_some((
                start,
                end - start,
                &variable.name,
                ty,
                variable.slot,
            ))
        });
        let mut rows: Vec<VariableRow<'_>> = rows.collect();
        rows.sort_by_key(|&(start, length, name, _, slot)| (slot, start, length, name));
        rows.dedup_by_key(|&mut (start, length, name, _, slot)| (slot, start, length, name));
        rows
    }
}

fn write_variable(
    out: &mut Output,
    &(start, length, name, ty, slot): &VariableRow<'_>,
) -> Result<(), ErrorKind> {
    out.u16(start);
    out.u16(length);
    out.text(name)?;
    out.text(ty)?;
    out.u16(slot);
    Ok(())
}
