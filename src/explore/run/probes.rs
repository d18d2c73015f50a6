//! Adds calls of the recorder to a class.
//!
//! An instruction makes at most one new value, and leaves it on top of the stack. So the probe
//! before each instruction reports only the top, and `replay` keeps the rest. A probe leaves the
//! stack and the program's locals as they were.

use classfile::inspect::{ClassFile, Types};
use classfile::{
    Access, Class, Error, ErrorKind, Handler, Hierarchy, Instruction, InvokeKind, Kind, Label,
    Labels, Method, Op, Place,
};
use rustc_hash::FxHashSet;

use super::runtime::{Runtime, enlarge_stack};
use super::support::{HEAP, RECORDER};
use crate::explore::limits::MAX_PROBED_INSTRUCTIONS;
use crate::explore::page::Build;

pub struct Probed {
    pub bytes: Vec<u8>,
    pub sites: Vec<Site>,
    /// The methods that have no room for probes, and so are stepped over.
    pub too_long: Vec<usize>,
}

/// An instruction that has a probe.
pub struct Site {
    pub method: usize,
    pub row: usize,
    /// The slots of the stack before it.
    pub depth: usize,
}

/// Whether some method may outgrow the JVM's limit once it has probes.
pub fn has_long_method(class: &Class) -> bool {
    let length = |method: &Method| method.code.iter().filter(|it| !it.is_marker()).count();
    class.methods.iter().any(|method| length(method) > MAX_PROBED_INSTRUCTIONS)
}

/// Gives probes to the methods that `build` shows, but for the run-time support.
pub fn insert(file: &ClassFile, build: &Build, hierarchy: &dyn Hierarchy) -> Result<Probed, Error> {
    let original = &file.class;
    let runtime = Runtime::new(original, build);
    let (mut class, mut sites, mut too_long) = (original.clone(), Vec::new(), Vec::new());
    for (number, shown) in build.methods.iter().enumerate() {
        if shown.is_runtime {
            enlarge_stack(&mut class.methods[number]);
        } else if !shown.rows.is_empty() {
            class.methods[number] = with_probes(original, number, hierarchy, &runtime, &mut sites)?;
        }
    }
    // Unreachable code is gone, and the assembler may tidy up after it.
    class.verbatim = false;
    loop {
        let error = match with_begin(class.clone()).to_bytes_with(hierarchy) {
            Ok(bytes) => return Ok(Probed { bytes, sites, too_long }),
            Err(error) => error,
        };
        match (error.kind(), error.place()) {
            (ErrorKind::CodeTooLong, Place::Method(number) | Place::Instruction(number, _))
                if !too_long.contains(&number) =>
            {
                class.methods[number] = original.methods[number].clone();
                too_long.push(number);
            }
            _ => return Err(error),
        }
    }
}

/// The initialiser starts the recorder, so `java` can call `main` itself, as it always does.
fn with_begin(mut class: Class) -> Class {
    let begin = recorder("begin", "()V");
    let is_initialiser = |it: &&mut Method| (&*it.name, &*it.descriptor) == ("<clinit>", "()V");
    match class.methods.iter_mut().find(is_initialiser) {
        Some(initialiser) => initialiser.code.insert(0, begin),
        None => {
            let initialiser = Method::new(Access::STATIC, "<clinit>", "()V");
            class.methods.push(initialiser.with_code([begin, Op::Return.into()]));
        }
    }
    class
}

/// What the probes need of the types before an instruction.
#[derive(Clone)]
struct Before {
    depth: usize,
    top: Option<Kind>,
    /// The locals that hold an object whose constructor has yet to run.
    unconstructed: Vec<u16>,
    /// Whether that is so of `this`. The JVM allows no ordinary handler around such code.
    is_before_super: bool,
}

impl Before {
    fn new(types: Types) -> Self {
        let unconstructed = types.locals().filter(|it| it.name.starts_with("uninitialised "));
        Self {
            depth: types.depth(),
            top: types.stack().last().and_then(|value| reportable(value.name)),
            unconstructed: unconstructed.map(|it| it.slot as u16).collect(),
            is_before_super: (types.locals().chain(types.stack()))
                .any(|value| value.name == "uninitialised this"),
        }
    }
}

/// The kind of a value of this type, if the JVM lets it be passed to a method.
fn reportable(type_name: &str) -> Option<Kind> {
    Some(match type_name {
        "int" => Kind::Int,
        "long" => Kind::Long,
        "float" => Kind::Float,
        "double" => Kind::Double,
        "uninitialised this" | "uninitialised object" | "return address" | "unknown" => {
            return None;
        }
        _ => Kind::Reference,
    })
}

fn with_probes(
    class: &Class,
    number: usize,
    hierarchy: &dyn Hierarchy,
    runtime: &Runtime,
    sites: &mut Vec<Site>,
) -> Result<Method, Error> {
    let original = &class.methods[number];
    let (mut before, mut parameters) = (vec![None; original.code.len()], None);
    class.infer(number, hierarchy, |position, types| {
        before[position] = Some(Before::new(types));
        parameters.get_or_insert_with(|| {
            let locals = types.locals().map(|it| Some((reportable(it.name)?, it.slot as u16)));
            locals.flatten().collect::<Vec<_>>()
        });
    })?;
    // The number of the call tells `replay` how many calls an exception has ended.
    let call_slot = original.free_slot();
    let mut code = vec![Instruction::Int(number as i32), recorder("enter", "(I)I")];
    code.push(Instruction::Store(Kind::Int, call_slot));
    code.extend(parameters.into_iter().flatten().flat_map(|(kind, slot)| report_local(kind, slot)));
    let report_exception = |name| {
        let call = recorder(name, "(Ljava/lang/Object;I)V");
        [Op::Dup.into(), Instruction::Load(Kind::Int, call_slot), call]
    };

    let mut labels = Labels::avoiding(original);
    let handlers: FxHashSet<Label> = original.handlers.iter().map(|it| it.handler).collect();
    // Every other one starts a stretch of code whose exceptions are reported on their way out.
    let mut bounds = Vec::new();
    let (mut row, mut starts_handler) = (0, false);
    for (position, instruction) in original.code.iter().enumerate() {
        if instruction.is_marker() {
            starts_handler |=
                matches!(instruction, Instruction::Label(it) if handlers.contains(it));
            code.push(instruction.clone());
            continue;
        }
        if let Some(here) = &before[position] {
            if here.is_before_super == (bounds.len() % 2 == 1) {
                bounds.push(labels.fresh());
                code.push(bounds[bounds.len() - 1].into());
            }
            if starts_handler && here.top == Some(Kind::Reference) {
                code.extend(report_exception("caught"));
            }
            code.extend(probe_before(instruction, here, sites.len()));
            code.push(instruction.clone());
            let next = || before[position + 1..].iter().flatten().next();
            code.extend(probe_after(instruction, here, next, runtime));
            sites.push(Site { method: number, row, depth: here.depth });
        }
        (row, starts_handler) = (row + 1, false);
    }

    let mut method = original.clone();
    if !bounds.is_empty() {
        let handler = labels.fresh();
        bounds.push(handler);
        code.push(handler.into());
        code.extend(report_exception("thrown"));
        code.push(Op::Athrow.into());
        let cover = |&[start, end]: &[Label; 2]| Handler { start, end, handler, class: None };
        method.handlers.extend(bounds.as_chunks().0.iter().map(cover));
    }
    (method.code, method.code_attributes) = (code, Vec::new());
    Ok(method)
}

fn probe_before(instruction: &Instruction, types: &Before, site: usize) -> Vec<Instruction> {
    let mut code = Vec::new();
    if let Some(kind) = types.top {
        code.extend([if kind.slots() == 2 { Op::Dup2 } else { Op::Dup }.into(), report(kind)]);
    }
    if let Some(copy) = copy_array_and_index(instruction) {
        code.extend(copy.iter().map(|op| Instruction::Op(*op)));
        code.push(Instruction::invoke(InvokeKind::Static, HEAP, "touch", "(Ljava/lang/Object;I)V"));
    }
    code.extend([Instruction::Int(site as i32), recorder("step", "(I)V")]);
    code
}

/// Reports what the instruction has changed besides the top of the stack.
fn probe_after<'a>(
    instruction: &Instruction,
    types: &Before,
    next: impl Fn() -> Option<&'a Before>,
    runtime: &Runtime,
) -> Vec<Instruction> {
    let refresh = || vec![Instruction::invoke(InvokeKind::Static, HEAP, "refresh", "()V")];
    match instruction {
        Instruction::Iinc(slot, _) => report_local(Kind::Int, *slot).into(),
        Instruction::Invoke(_, callee) if &*callee.name == "<init>" => {
            let remain = next().map_or(&types.unconstructed, |it| &it.unconstructed);
            let constructed = types.unconstructed.iter().filter(|slot| !remain.contains(slot));
            let reports = constructed.flat_map(|slot| report_local(Kind::Reference, *slot));
            reports.chain(refresh()).collect()
        }
        Instruction::Invoke(_, callee) if runtime.has(callee) => {
            [runtime.flush.clone(), refresh()].concat()
        }
        Instruction::Invoke(..) | Instruction::InvokeDynamic(_) => refresh(),
        Instruction::Op(op) if op.mnemonic().ends_with("astore") => refresh(),
        _ => Vec::new(),
    }
}

/// For an instruction that reads or writes a cell, those that push its array and its index again.
fn copy_array_and_index(instruction: &Instruction) -> Option<&'static [Op]> {
    let Instruction::Op(op) = instruction else { return None };
    match op {
        Op::Lastore | Op::Dastore => Some(&[Op::Dup2X2, Op::Pop2, Op::Dup2X2]),
        _ if op.mnemonic().ends_with("astore") => Some(&[Op::DupX2, Op::Pop, Op::Dup2X1]),
        _ if op.mnemonic().ends_with("aload") => Some(&[Op::Dup2]),
        _ => None,
    }
}

fn report_local(kind: Kind, slot: u16) -> [Instruction; 4] {
    let place = Instruction::Int(slot.into());
    [Instruction::Load(kind, slot), report(kind), place, recorder("local", "(I)V")]
}

/// Pops a value, and reports it.
fn report(kind: Kind) -> Instruction {
    match kind {
        Kind::Int => recorder("value", "(I)V"),
        Kind::Long => recorder("value", "(J)V"),
        Kind::Float => recorder("value", "(F)V"),
        Kind::Double => recorder("value", "(D)V"),
        Kind::Reference => {
            Instruction::invoke(InvokeKind::Static, HEAP, "value", "(Ljava/lang/Object;)V")
        }
    }
}

fn recorder(name: &str, descriptor: &str) -> Instruction {
    Instruction::invoke(InvokeKind::Static, RECORDER, name, descriptor)
}
