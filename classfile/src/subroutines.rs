//! Replaces `jsr` and `ret` with a copy of the subroutine for each call.
//!
//! Each reachable instruction is copied once for each *context*: the chain of calls that are in
//! progress. In a copy, `jsr` pushes `null` for the address and jumps into the callee's context, and
//! `ret` jumps to what follows the call that the context names.
//!
//! A subroutine can also be left by a jump or an exception. So wherever the innermost call's `ret`
//! is out of reach, that call is over, and the copy is only a jump to the same instruction in the
//! caller's context. Code that a subroutine jumps out to is thus not copied for it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::positions::Positions;
use crate::{
    Class, Error, ErrorKind, Handler, Instruction, Label, LocalVariable, Method, Op, Place,
    TypeSite,
};

/// The context in which no call is in progress.
const MAIN: usize = 0;

/// A context and a position.
type Node = (usize, usize);

impl Class {
    /// Replaces `jsr` and `ret`, which no class can have from version 51 on, with a copy of the
    /// subroutine for each call. If a method that has them has a mistake, or would grow too long,
    /// that is the error, and the class is unchanged.
    ///
    /// ```
    /// use classfile::Instruction::{Jsr, Ret, Store};
    /// use classfile::{Access, Class, Kind, Label, Method, Op};
    ///
    /// let code = [Jsr(Label(0)), Op::Return.into(), Label(0).into(), Store(Kind::Reference, 0), Ret(0)];
    /// let mut class = Class::new("A").with_method(Method::new(Access::STATIC, "f", "()V").with_code(code));
    /// assert!(class.to_bytes_strict().is_err());
    /// class.inline_subroutines()?;
    /// class.to_bytes_strict()?;
    /// # Ok::<(), classfile::Error>(())
    /// ```
    pub fn inline_subroutines(&mut self) -> Result<(), Error> {
        let is_of_subroutine =
            |it: &Instruction| matches!(it, Instruction::Jsr(_) | Instruction::Ret(_));
        let numbers = 0..self.methods.len();
        let inlined = numbers
            .filter(|number| self.methods[*number].code.iter().any(is_of_subroutine))
            .map(|number| Ok((number, self.inlined(number)?)))
            .collect::<Result<Vec<_>, Error>>()?;
        inlined.into_iter().for_each(|(number, method)| self.methods[number] = method);
        Ok(())
    }

    fn inlined(&self, number: usize) -> Result<Method, Error> {
        let (method, mut returns) = (&self.methods[number], FxHashMap::default());
        let found = self.infer(number, &(), |position, types| {
            if let Instruction::Ret(slot) = method.code[position] {
                returns.extend(types.subroutine(slot).map(|entry| (position, entry)));
            }
        })?;
        found.mistake.map_or(Ok(()), Err)?;
        let labels = Positions::resolve(method, number)
            .map_err(|(place, kind)| Error::new(self, place, kind))?;
        let copies = Copies::of(&Graph { method, labels: &labels, returns })
            .map_err(|kind| Error::new(self, Place::Method(number), kind))?;
        Ok(copies.into_method(method, &labels))
    }
}

/// The method as it was. A subroutine is known by its *entry*, the position of its first instruction.
struct Graph<'a> {
    method: &'a Method,
    labels: &'a Positions,
    /// For the position of each reachable `ret`, the subroutine that it returns from.
    returns: FxHashMap<usize, usize>,
}

impl Graph<'_> {
    /// The first instruction from this position on.
    fn instruction_from(&self, position: usize) -> usize {
        position + self.method.code[position..].iter().take_while(|it| it.is_marker()).count()
    }

    fn callee(&self, position: usize) -> Option<usize> {
        let Instruction::Jsr(label) = self.method.code[position] else { return None };
        Some(self.labels.position(label))
    }

    fn handlers(&self, position: usize) -> impl Iterator<Item = usize> {
        let at = |label| self.labels.position(label);
        let covers = move |it: &&Handler| (at(it.start)..at(it.end)).contains(&position);
        self.method.handlers.iter().filter(covers).map(move |it| at(it.handler))
    }

    /// Where control goes, but for exceptions. A `jsr` leads both into its callee and past it.
    fn successors(&self, position: usize) -> impl Iterator<Item = usize> {
        let instruction = &self.method.code[position];
        let next = instruction.falls_through().then(|| self.instruction_from(position + 1));
        instruction.targets().map(|label| self.labels.position(label)).chain(next)
    }

    /// For each subroutine, the positions that can reach its `ret` without calling it anew.
    fn extents(&self) -> FxHashSet<(usize, usize)> {
        let code = &self.method.code;
        let mut predecessors = vec![Vec::new(); code.len() + 1];
        for from in (0..code.len()).filter(|at| !code[*at].is_marker()) {
            self.successors(from)
                .chain(self.handlers(from))
                .for_each(|to| predecessors[to].push(from));
        }
        let mut waiting: Vec<_> = self.returns.iter().map(|(at, entry)| (*entry, *at)).collect();
        let mut extents = FxHashSet::default();
        while let Some((entry, position)) = waiting.pop() {
            if self.callee(position) != Some(entry) && extents.insert((entry, position)) {
                waiting.extend(predecessors[position].iter().map(|from| (entry, *from)));
            }
        }
        extents
    }
}

/// A call in progress.
#[derive(Clone, Copy)]
struct Call {
    entry: usize,
    /// The `jsr`, in the caller's context.
    site: Node,
}

#[derive(Default)]
struct Copies {
    /// In the order in which they are written. A node that only jumps has its target.
    nodes: BTreeMap<Node, Option<Node>>,
    /// The labels that are needed, each before the first copy from its node on.
    labels: BTreeMap<Node, Label>,
}

impl Copies {
    fn of(graph: &Graph<'_>) -> Result<Self, ErrorKind> {
        let (extents, mut copies) = (graph.extents(), Self::default());
        // By context, its innermost call.
        let mut calls: Vec<Option<Call>> = vec![None];
        let mut waiting = vec![(MAIN, graph.instruction_from(0))];
        while let Some(node @ (context, position)) = waiting.pop() {
            if copies.nodes.contains_key(&node) {
                continue;
            } else if copies.nodes.len() > u16::MAX.into() {
                return Err(ErrorKind::CodeTooLong);
            }
            let mut chain = std::iter::successors(calls[context], |call| calls[call.site.0]);
            let is_over = |call: &Call| !extents.contains(&(call.entry, position));
            let jump = if let Some(over) = calls[context].filter(is_over) {
                Some((over.site.0, position))
            } else if let Some(entry) = graph.callee(position) {
                calls.push(Some(Call { entry, site: node }));
                Some((calls.len() - 1, entry))
            } else if let Some(entry) = graph.returns.get(&position) {
                let outside = ErrorKind::Illegal("on some path `ret` is outside its subroutine");
                let (caller, jsr) = chain.find(|call| call.entry == *entry).ok_or(outside)?.site;
                Some((caller, graph.instruction_from(jsr + 1)))
            } else {
                waiting.extend(graph.successors(position).map(|next| (context, next)));
                None
            };
            waiting.extend(graph.handlers(position).map(|handler| (context, handler)).chain(jump));
            copies.nodes.insert(node, jump);
        }
        Ok(copies)
    }

    fn label(&mut self, node: Node) -> Label {
        let fresh = Label(self.labels.len() as u32);
        *self.labels.entry(node).or_insert(fresh)
    }

    fn into_method(mut self, old: &Method, positions: &Positions) -> Method {
        let (code, handlers, variables, frames) = Default::default();
        let origins = Default::default();
        let mut new = Method { code, handlers, variables, frames, origins, ..old.clone() };
        let contexts: BTreeSet<usize> = self.nodes.keys().map(|(context, _)| *context).collect();
        for context in contexts {
            self.copy_tables(context, old, positions, &mut new);
        }
        let attributes = &mut new.attributes;
        for annotation in attributes.visible.types.iter_mut().chain(&mut attributes.invisible.types)
        {
            let mut renew = |it: &mut Label| *it = self.label((MAIN, positions.position(*it)));
            match &mut annotation.site {
                TypeSite::At(label) | TypeSite::Argument(label, _) => renew(label),
                TypeSite::Ranges(all) => {
                    all.iter_mut().flat_map(|it| [&mut it.0, &mut it.1]).for_each(renew)
                }
                _ => {}
            }
        }
        new.code = self.code(old, positions);
        new
    }

    /// The handlers and variables of one context. The main one has them all, in their old order.
    fn copy_tables(
        &mut self,
        context: usize,
        old: &Method,
        positions: &Positions,
        new: &mut Method,
    ) {
        let node = |label| (context, positions.position(label));
        let range = |copies: &mut Self, (start, end)| {
            let has_code = copies.nodes.range(node(start)..node(end)).next().is_some();
            (has_code || context == MAIN)
                .then(|| (copies.label(node(start)), copies.label(node(end))))
        };
        for it in &old.handlers {
            if let Some((start, end)) = range(self, (it.start, it.end)) {
                let handler = self.label(node(it.handler));
                new.handlers.push(Handler { start, end, handler, class: it.class.clone() });
            }
        }
        for it in &old.variables {
            match it.range.map(|old| range(self, old)) {
                Some(None) => {}
                None if context != MAIN => {}
                range => new.variables.push(LocalVariable { range: range.flatten(), ..it.clone() }),
            }
        }
    }

    fn code(mut self, old: &Method, positions: &Positions) -> Vec<Instruction> {
        let mut line = None;
        let lines = old.code.iter().map(|entry| {
            line = if let Instruction::Line(new) = entry { Some(*new) } else { line };
            line
        });
        let (lines, mut line): (Vec<_>, _) = (lines.collect(), None);
        let mut copies = Vec::new();
        for (node @ (context, position), jump) in std::mem::take(&mut self.nodes) {
            let changed = lines[position].filter(|new| line.replace(*new) != Some(*new));
            copies.extend(changed.map(|line| (node, Instruction::Line(line))));
            let mut instruction = old.code[position].clone();
            if let Some(target) = jump {
                // Contexts are numbered as they are entered, so only a call leads to a later one.
                copies.extend((target.0 > context).then_some((node, Op::AconstNull.into())));
                instruction = Instruction::Goto(self.label(target));
            } else {
                instruction.retarget(|label| self.label((context, positions.position(label))));
            }
            copies.push((node, instruction));
        }
        let (mut code, mut labels) = (Vec::new(), self.labels.into_iter().peekable());
        for (node, instruction) in copies {
            while let Some((_, label)) = labels.next_if(|(at, _)| *at <= node) {
                code.push(label.into());
            }
            code.push(instruction);
        }
        code.extend(labels.map(|(_, label)| Instruction::Label(label)));
        code
    }
}
