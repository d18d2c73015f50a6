//! A method's `Code` attribute, and the tables inside it (JVM specification 4.7.3).

use rustc_hash::FxHashSet;

use super::annotations::{self, InCode};
use super::body::Body;
use super::layout::Layout;
use super::output::{Output, Written, filled};
use super::{encode, frames, unknown};
use crate::ignored::Holder;
use crate::{Class, Handler, Instruction, LocalVariable, Text};

pub struct Code<'a> {
    pub class: &'a Class,
    pub body: &'a Body<'a>,
    pub layout: &'a Layout<'a>,
    pub has_frames: bool,
}

/// A row of a table of variables: start, length and the variable.
type VariableRow<'a> = (u16, u16, &'a LocalVariable);

impl Code<'_> {
    pub fn write(&self, out: &mut Output<'_>) -> Written {
        let (Body { method, inferred, .. }, layout) = (self.body, self.layout);
        out.u16(inferred.max_stack);
        out.u16(inferred.max_locals);
        out.i32(layout.length().into());
        let start = out.bytes.len();
        if let Some(bytes) = layout.old_bytes {
            out.bytes.extend_from_slice(bytes);
        } else {
            for (position, instruction) in method.code.iter().enumerate() {
                encode::instruction(out, layout, position, instruction)?;
            }
        }
        let code = start..out.bytes.len();

        let covers_code =
            |(_, it): &(usize, &Handler)| layout.offset_of(it.start) < layout.offset_of(it.end);
        let (indices, handlers): (Vec<_>, Vec<_>) =
            method.handlers.iter().enumerate().filter(covers_code).unzip();
        out.list("exception handlers", &handlers, |out, handler| {
            [handler.start, handler.end, handler.handler]
                .into_iter()
                .for_each(|label| out.u16(layout.offset_of(label)));
            out.optional(handler.class.as_deref(), Output::class)
        })?;

        out.attributes(|out| {
            if self.has_frames {
                let framed = frames::positions(self.body, layout, &handlers);
                out.attribute_of("StackMapTable", filled(&framed), |out, framed| {
                    frames::write(out, inferred, layout, framed)
                })?;
            }
            out.list_attribute(
                "LineNumberTable",
                "line numbers",
                &self.lines(),
                |out, &(offset, line)| {
                    out.u16(offset);
                    out.u16(line);
                    Ok(())
                },
            )?;
            let mut rows = self.variables();
            variable_table(out, "LocalVariableTable", &rows, |it| Some(&it.descriptor))?;
            rows.retain(|(.., variable)| variable.signature.is_some());
            variable_table(out, "LocalVariableTypeTable", &rows, |it| it.signature.as_ref())?;
            annotations::of_types(
                out,
                &method.attributes,
                Some(&InCode { layout, handlers: &indices }),
            )?;
            unknown::write(out, &method.code_attributes, Holder::Code, code)
        })
    }

    /// Of several markers at one offset the last holds, unless the class is verbatim.
    fn lines(&self) -> Vec<(u16, u16)> {
        let mut lines = Vec::with_capacity(self.body.method.code.len() / 4);
        for (instruction, &offset) in self.body.method.code.iter().zip(&self.layout.offsets) {
            if let Instruction::Line(line) = *instruction
                && offset < self.layout.length()
            {
                lines.pop_if(|(last, _)| *last == offset && !self.class.verbatim);
                lines.push((offset, line));
            }
        }
        lines
    }

    /// The JVM rejects a row that starts past the code, or that repeats another's place and name.
    fn variables(&self) -> Vec<VariableRow<'_>> {
        let (layout, variables) = (self.layout, &self.body.method.variables);
        let mut seen = FxHashSet::with_capacity_and_hasher(variables.len(), Default::default());
        let rows = variables.iter().filter_map(|variable| {
            let (start, end) = variable.range.map_or((0, layout.length()), |(start, end)| {
                (layout.offset_of(start), layout.offset_of(end))
            });
            let is_new = seen.insert((variable.slot, start, end, &variable.name));
            (start < layout.length() && is_new).then_some((start, end - start, variable))
        });
        let mut list = Vec::with_capacity(variables.len());
        list.extend(rows);
        list
    }
}

fn variable_table(
    out: &mut Output<'_>,
    name: &str,
    rows: &[VariableRow<'_>],
    ty: fn(&LocalVariable) -> Option<&Text>,
) -> Written {
    out.list_attribute(name, "named variables", rows, |out, &(start, length, variable)| {
        out.u16(start);
        out.u16(length);
        out.text(&variable.name)?;
        out.optional(ty(variable), |out, ty| out.text(ty))?;
        out.u16(variable.slot);
        Ok(())
    })
}
