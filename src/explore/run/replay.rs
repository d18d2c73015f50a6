//! Turns the recorder's events into a recording.
//!
//! The events give each value as it is made. What is left to do here is to follow it when it moves:
//! down the stack, into a local, or into a field.

use classfile::inspect::ClassFile;
use classfile::{FieldOp, Instruction, MemberRef, Op};

use super::events::Event;
use super::heap;
use super::probes::Site;
use super::recording::{Call, Failure, History, Recording, Value};
use super::streams::Streams;
use crate::explore::java;

/// A call that has not ended.
struct Frame<'a> {
    /// The recorder's number for it, and its index in [`Recording::calls`].
    number: usize,
    call: usize,
    /// By slot. A long or double is `None` in its second.
    stack: Vec<Option<usize>>,
    /// Its latest step, with the instruction that is yet to finish, unless that has thrown.
    step: Option<usize>,
    running: Option<&'a Instruction>,
}

struct Replay<'a> {
    file: &'a ClassFile,
    run: Recording,
    frames: Vec<Frame<'a>>,
    /// The value that was reported last, with its width in slots, until an event takes it.
    reported: Option<(usize, usize)>,
}

/// Records at most `max_steps`. The arrays of bytes of a program that `is_compiled` are unsigned.
pub fn replay(
    events: &[Event],
    file: &ClassFile,
    sites: &[Site],
    max_steps: usize,
    is_compiled: bool,
) -> Recording {
    let mut replay = Replay { file, run: Recording::default(), frames: Vec::new(), reported: None };
    let (mut streams, mut origin) = (Streams::default(), None);
    for event in events {
        let (now, run) = (replay.now(), &mut replay.run);
        match *event {
            Event::Bytes(stream, ref bytes) => streams.add(run, now, stream, bytes),
            Event::Counts { ref counts, has_other_threads } => {
                run.counts = counts_by_row(file, sites, counts);
                let limit = "The steps of other threads are counted, but not recorded.";
                run.limits.extend(has_other_threads.then(|| limit.into()));
            }
            Event::Origin { site, step } => origin = sites.get(site).map(|site| (site, step)),
            Event::Uncaught(ref text) => {
                run.failure = origin.map(|(&Site { method, row, .. }, step)| {
                    let step = step.checked_sub(1).filter(|step| *step < now);
                    Failure { text: text.clone(), method, row, step }
                });
            }
            Event::End { is_out_of_time } => run.is_out_of_time = is_out_of_time,
            Event::Full => run.is_cut = true,
            Event::Step(_) if now == max_steps => run.is_cut = true,
            _ if run.is_cut => {}

            Event::Heap(object, ref change) => heap::apply(run, now, object, change, is_compiled),
            Event::Number(kind, digits) => {
                replay.reported =
                    Some((run.values.add(Value::number(kind, digits)), kind.slots().into()));
            }
            Event::Reference(object) => {
                replay.reported = Some((run.values.add(Value::reference(object)), 1));
            }
            Event::Enter { method, call } => replay.enter(method, call),
            Event::Local(slot) => _ = replay.set_local(slot),
            Event::Step(site) => _ = sites.get(site).and_then(|site| replay.step(site)),
            Event::Caught { call, exception } => replay.catch(call, exception),
            Event::Left(call) => replay.end_calls_from(call),
        }
    }
    streams.finish(&mut replay.run);
    replay.run
}

fn counts_by_row(file: &ClassFile, sites: &[Site], counts: &[u64]) -> Vec<Vec<u64>> {
    let mut by_row = vec![Vec::new(); file.code.len()];
    for (site, count) in sites.iter().zip(counts).filter(|(_, count)| **count > 0) {
        by_row[site.method].resize(site.row, 0);
        by_row[site.method].push(*count);
    }
    by_row
}

impl<'a> Replay<'a> {
    /// The first step that will show what happens now.
    fn now(&self) -> usize {
        self.run.steps.rows.len()
    }

    /// Whatever is reported after a `return` is the business of a caller.
    fn end_returned_call(&mut self) {
        let is_return = |instruction: &Instruction| match instruction {
            Instruction::Op(op) => op.mnemonic().ends_with("return"),
            _ => false,
        };
        self.frames.pop_if(|frame| frame.running.is_some_and(is_return));
    }

    fn end_calls_from(&mut self, number: usize) {
        self.frames.truncate(self.frames.partition_point(|frame| frame.number < number));
    }

    fn enter(&mut self, method: usize, number: usize) {
        self.end_returned_call();
        let mut call = Call {
            method,
            caller: self.frames.last().and_then(|frame| frame.step),
            locals: Default::default(),
        };
        if self.file.class.methods.get(method).is_some_and(|it| &*it.name == "<init>") {
            let this = self.run.values.add(Value::Unconstructed { step: self.now() });
            call.locals.entry(0).or_default().set(self.now(), this);
        }
        let index = self.run.calls.len();
        self.run.calls.push(call);
        self.frames.push(Frame {
            number,
            call: index,
            stack: Vec::new(),
            step: None,
            running: None,
        });
    }

    fn catch(&mut self, number: usize, exception: usize) {
        self.end_calls_from(number + 1);
        if let Some(frame) = self.frames.last_mut() {
            (frame.stack, frame.running) = (Vec::new(), None);
        }
        let now = self.now();
        self.run.throws.pop_if(|(step, _)| *step == now);
        self.run.throws.push((now, self.run.values.add(Value::reference(exception))));
    }

    fn set_local(&mut self, slot: u16) -> Option<()> {
        self.end_returned_call();
        let (now, (value, _)) = (self.now(), self.reported.take()?);
        if let Some(old) = self.local(slot)?.latest() {
            self.note_construction(old, value);
        }
        self.local(slot)?.set(now, value);
        Some(())
    }

    fn local(&mut self, slot: u16) -> Option<&mut History> {
        Some(self.run.calls[self.frames.last()?.call].locals.entry(slot).or_default())
    }

    /// If `old` was waiting for its constructor, every copy of it on the stack is now `new`.
    fn note_construction(&mut self, old: usize, new: usize) {
        if let (Value::Unconstructed { .. }, Some(frame)) =
            (&self.run.values[old], self.frames.last_mut())
        {
            frame.stack.iter_mut().filter(|it| **it == Some(old)).for_each(|it| *it = Some(new));
        }
    }

    fn step(&mut self, site: &Site) -> Option<()> {
        self.end_returned_call();
        // A constructor that throws before it calls another has no way to say that it has ended.
        while self.run.calls[self.frames.last()?.call].method != site.method {
            self.frames.pop();
        }
        let (now, reported) = (self.now(), self.reported.take());
        if let Some(finished) = self.frames.last()?.running {
            self.move_values(finished, reported.map(|(value, _)| value));
        }
        let stack = &mut self.frames.last_mut()?.stack;
        stack.resize(site.depth, None);
        if let Some((value, width)) = reported {
            let top = stack.get_mut(site.depth.checked_sub(width)?..)?;
            let old = top[0];
            top.fill(None);
            top[0] = Some(value);
            old.into_iter().for_each(|old| self.note_construction(old, value));
        }

        let (frame, run) = (self.frames.last_mut()?, &mut self.run);
        let position = self.file.code[site.method].as_ref()?.instructions[site.row].position;
        frame.running = Some(&self.file.class.methods[site.method].code[position]);
        frame.step = Some(now);
        let values = frame.stack.iter().flatten();
        run.steps.stacks.push(values.fold(None, |below, top| Some(run.stacks.add((below, *top)))));
        run.steps.calls.push(frame.call);
        run.steps.rows.push(site.row);
        Some(())
    }

    /// Follows the values that a `finished` instruction has moved. `top` is now on the stack.
    fn move_values(&mut self, finished: &Instruction, top: Option<usize>) -> Option<()> {
        let now = self.now();
        let stack = &mut self.frames.last_mut()?.stack;
        let operands = stack.iter().rev().flatten().copied().take(2).collect::<Vec<_>>();
        let pushed = match finished {
            Instruction::Op(op) => return shuffle(*op, stack),
            Instruction::Field(op, field) => return self.use_field(*op, field, &operands, top),
            Instruction::Store(_, slot) | Instruction::StoreIndexed(_, slot) => {
                self.local(*slot)?.set(now, *operands.first()?);
                return Some(());
            }
            // The JVM lets no probe see what the next three may push.
            Instruction::Load(_, slot) | Instruction::LoadIndexed(_, slot) if top.is_none() => {
                self.local(*slot)?.latest()?
            }
            Instruction::New(_) => self.run.values.add(Value::Unconstructed { step: now }),
            Instruction::Jsr(_) => self.run.values.add(Value::Plain("return address".into())),
            _ => return None,
        };
        self.frames.last_mut()?.stack.push(Some(pushed));
        Some(())
    }

    /// `operands` were on the stack, the top first, and `top` is there now.
    fn use_field(
        &mut self,
        op: FieldOp,
        field: &MemberRef,
        operands: &[usize],
        top: Option<usize>,
    ) -> Option<()> {
        // Reading changes nothing, so what is read was there a step earlier.
        let (step, value, owner) = match op {
            FieldOp::GetStatic => (self.now() - 1, top?, None),
            FieldOp::GetField => (self.now() - 1, top?, Some(*operands.first()?)),
            FieldOp::PutStatic => (self.now(), *operands.first()?, None),
            _ => (self.now(), *operands.first()?, Some(*operands.get(1)?)),
        };
        let value = match &self.run.values[value] {
            Value::Plain(text) => narrowed(text, &field.descriptor),
            _ => None,
        }
        .map_or(value, |kept| self.run.values.add(Value::Plain(kept.to_string())));
        let name = java::shown(&field.name);
        let (fields, name) = match owner.map(|owner| &self.run.values[owner]) {
            Some(Value::Object(number)) => (&mut self.run.objects.get_mut(number)?.fields, name),
            None if field.class == self.file.class.name => (&mut self.run.statics, name),
            None if !field.class.starts_with("java/") => {
                (&mut self.run.statics, format!("{}.{name}", java::class_name(&field.class)))
            }
            _ => return None,
        };
        fields.0.entry(name).or_default().set(step, value);
        Some(())
    }
}

/// What is left of an int in a field of this type, if that is narrower.
fn narrowed(int: &str, descriptor: &str) -> Option<i32> {
    let int: i32 = int.parse().ok()?;
    Some(match descriptor {
        "Z" => int & 1,
        "B" => (int as i8).into(),
        "C" => (int as u16).into(),
        "S" => (int as i16).into(),
        _ => return None,
    })
}

/// Does what `swap` or one of the `dup`s does: copies some slots to below some others.
fn shuffle(op: Op, stack: &mut Vec<Option<usize>>) -> Option<()> {
    let (copied, passed) = match op {
        Op::Dup => (1, 0),
        Op::DupX1 | Op::Swap => (1, 1),
        Op::DupX2 => (1, 2),
        Op::Dup2 => (2, 0),
        Op::Dup2X1 => (2, 1),
        Op::Dup2X2 => (2, 2),
        _ => return None,
    };
    let place = stack.len().checked_sub(copied + passed)?;
    let copy = stack[place + passed..].to_vec();
    stack.splice(place..place, copy);
    stack.pop_if(|_| op == Op::Swap);
    Some(())
}
