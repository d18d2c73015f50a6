//! From the IR, shaped into methods, to a class of symbolic instructions.
//!
//! Each function gets its instructions (`selection`), is tidied and given its slots (`flow`), and is
//! tied to the source (`lines`). Then the run-time support (`runtime`) is linked in (`link`).

mod fields;
mod flow;
mod fragments;
mod generated;
mod lines;
mod link;
mod output;
mod repetition;
mod runtime;
mod selection;
mod stack;
mod symbols;

use classfile::{Access, Comparison, Condition, Instruction, Label, Method, Op};

use crate::analysis::CallGraph;
use crate::ir::{Failure, Function, FunctionId, Program};
use crate::options::{Level, Options};
pub use generated::Generated;
use lines::Lines;
use repetition::Repetition;
use runtime::{Helper, Output};
use symbols::Symbols;

/// Takes the program, so that its memory is free before the class is assembled.
pub fn generate(program: Program, source: &str, options: &Options) -> Generated {
    let program = &program;
    let (graph, repetition) = (CallGraph::new(program), Repetition::new(program));
    let mut symbols = Symbols::new(program, &graph);
    let mut lines = Lines::new(source, options);
    let (mut methods, mut slot_counts) = (Vec::new(), vec![0; program.functions.len()]);
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        if !function.intrinsic {
            let repeats = repetition.repeats(id);
            let (method, slots) =
                method(program, function, repeats, &mut symbols, &mut lines, options);
            methods.push((id, method));
            slot_counts[id.index()] = slots;
        }
    }

    let stack = stack::need(program, &graph, &slot_counts);
    for (_, method) in methods.iter_mut().filter(|(id, _)| stack.counted.contains(id)) {
        stack::count_calls(method);
    }
    let writes = output::usage(program, &graph);
    let output = match options.level {
        Level::Size if writes.in_recursion => Output::OwnBuffer,
        Level::Size if writes.repeatedly => Output::JdkBuffer,
        Level::Size => Output::Direct,
        _ => Output::OwnBuffer,
    };
    let mut failures = std::mem::take(&mut symbols.failures);
    failures.extend(stack.may_overflow.then_some(Failure::OutOfStack));
    failures.extend(symbols.reads_input().then_some(Failure::Unreadable));
    failures.extend((output == Output::OwnBuffer).then_some(Failure::Unwritable));
    let needs = runtime::Needs {
        output,
        writes_deep_in_stack: stack.may_overflow && output == Output::OwnBuffer && writes.at_all,
        reads_input: symbols.reads_input(),
        makes_arrays_escape: symbols.uses(Helper::Escape),
        counts_depth: !stack.counted.is_empty(),
        scans: has_intrinsic(program, "$skip"),
        moves_in_bulk: has_intrinsic(program, "$fill") || has_intrinsic(program, "$copy"),
        has_reciprocals: has_intrinsic(program, "$reciprocal"),
        stack: stack.bytes,
        failures,
        line_table: lines.table,
    };
    let mut class = runtime::class(&needs, options);
    fields::add(&mut class, symbols);
    fragments::expand(&mut class);
    class.methods.splice(0..0, methods.into_iter().map(|(_, method)| method));
    class.source_file = options.debug.then(|| options.source_name.as_str().into());
    let short_names = options.level == Level::Size && !options.debug;
    let long_names = link::link(&mut class, &options.class_name, short_names);
    Generated::new(class, long_names, program)
}

/// The method, and how many slots it has.
fn method(
    program: &Program,
    function: &Function,
    repeats: bool,
    symbols: &mut Symbols,
    lines: &mut Lines<'_>,
    options: &Options,
) -> (Method, usize) {
    let optimise = options.level != Level::Textbook;
    let (steps, locals) = selection::function(program, function, repeats, symbols, options);
    let flow::Arranged { steps, slots, handlers } =
        flow::arrange(steps, &locals, function.param_count, repeats, symbols, optimise);

    lines.start_method(&function.name);
    let mut code = Vec::with_capacity(steps.len());
    for flow::Step { line, mut instruction, .. } in steps {
        lines.mark(line, &mut code);
        let mut name = None;
        if let Instruction::Load(_, slot)
        | Instruction::Store(_, slot)
        | Instruction::Iinc(slot, _) = &mut instruction
        {
            name = lines.is_for_listing().then(|| locals[usize::from(*slot)].name);
            *slot = slots[usize::from(*slot)];
        }
        code.push(match instruction {
            Instruction::Load(kind, slot) if !optimise => Instruction::LoadIndexed(kind, slot),
            Instruction::Store(kind, slot) if !optimise => Instruction::StoreIndexed(kind, slot),
            _ => instruction,
        });
        code.extend(name.map(|name| Instruction::TrailingComment(name.into())));
    }
    if function.is_interpreted {
        prevent_compilation(&mut code);
    }
    let descriptor = symbols::method_descriptor(function);
    let mut method =
        Method::new(Access::PRIVATE | Access::STATIC, function.name.as_str(), descriptor);
    (method.code, method.handlers) = (code, handlers);
    (method, slots.into_iter().max().map_or(0, |last| usize::from(last) + 1))
}

/// HotSpot compiles no method in which a lock might be left held. So this adds a branch that would take
/// one and keep it, and that never runs.
fn prevent_compilation(code: &mut Vec<Instruction>) {
    let placed = code.iter().filter_map(|instruction| match instruction {
        Instruction::Label(label) => Some(label.0),
        _ => None,
    });
    let skip = Label(placed.max().map_or(0, |last| last + 1));
    let jump = [Instruction::Int(0), Instruction::If(Condition::Zero(Comparison::Eq), skip)];
    let lock = [Instruction::ldc(""), Op::Monitorenter.into(), Instruction::Label(skip)];
    code.splice(0..0, jump.into_iter().chain(lock));
}

fn has_intrinsic(program: &Program, prefix: &str) -> bool {
    program.functions.iter().any(|function| function.intrinsic && function.name.starts_with(prefix))
}
