//! The types before each instruction, as `classfile` infers them, with the variables' names.

use classfile::inspect::Types;
use classfile::{Class, Hierarchy};

use super::code::Code;
use super::limits::{MAX_LOCALS, MAX_STACK_VALUES};
use super::page::{Stack, Tables};
use super::{java, names};

pub struct Found {
    /// By row; `None` for what no path reaches.
    pub before: Vec<Option<Before>>,
    /// Not so if a jump leads nowhere, say, or the method is far too large.
    pub has_types: bool,
}

#[derive(Clone, Copy)]
pub struct Before {
    /// In the page's [`Tables`].
    pub stack: usize,
    pub locals: usize,
    pub depth: usize,
}

pub fn infer(class: &Class, code: &Code, hierarchy: &dyn Hierarchy, tables: &mut Tables) -> Found {
    let mut before = vec![None; code.flow.rows.len()];
    let mut names = names::Tracker::new(code);
    // Most instructions leave the locals as they were.
    let (mut latest, mut locals) = (None::<Vec<(usize, String, String)>>, 0);
    let inference = class.infer(code.number, hierarchy, |position, types| {
        let row = code.flow.row_of(position);
        let names = names.before(row);
        let shown = types.locals().take_while(|value| value.slot < MAX_LOCALS);
        let values: Vec<_> =
            shown.map(|it| (it.slot, names[it.slot].unwrap_or(""), it.name)).collect();
        let is_same = latest.as_ref().is_some_and(|latest| {
            let latest = latest.iter().map(|(slot, name, ty)| (*slot, &**name, &**ty));
            values.len() == latest.len() && latest.zip(&values).all(|(old, new)| old == *new)
        });
        if !is_same {
            latest = Some(
                values
                    .iter()
                    .copied()
                    .map(|(slot, name, ty)| (slot, name.into(), ty.into()))
                    .collect(),
            );
            let shown = values
                .iter()
                .copied()
                .map(|(slot, name, ty)| (slot, java::shown(name), java::class_name(ty)));
            let slots = shown.map(|slot| tables.slots.add(slot)).collect();
            locals = tables.locals.add(slots);
        }
        let stack = tables.stacks.add(stack(types));
        before[row] = Some(Before { stack, locals, depth: types.depth() });
    });
    Found { before, has_types: inference.is_ok() }
}

fn stack(types: Types) -> Stack {
    let hidden = types.stack().count().saturating_sub(MAX_STACK_VALUES);
    let more = (hidden > 0).then(|| format!("{hidden} more"));
    let values = types.stack().skip(hidden).map(|value| java::class_name(value.name));
    Stack { types: more.into_iter().chain(values).collect(), slots: types.depth() }
}
