//! From the IR, shaped into methods, to a class of symbolic instructions.
//!
//! Each function is lowered (`lower`), tidied and given its slots (`flow`), and tied to the source
//! (`lines`). Then the run-time support (`runtime`) is linked in (`link`).

mod flow;
mod generated;
mod lines;
mod link;
mod lower;
mod output;
mod runtime;
mod stack;
mod symbols;

use classfile::{Access, Class, FieldOp, Instruction, Method, Op};

use crate::analysis::CallGraph;
use crate::ir::{Failure, Field, Function, Program, Variable};
use crate::options::{Level, Options};
pub use generated::Generated;
use lines::Lines;
use runtime::Output;
use symbols::Symbols;

/// Takes the program, so that its memory is free before the class is assembled.
pub fn generate(program: Program, source: &str, options: &Options) -> Generated {
    let program = &program;
    let mut symbols = Symbols::new(program);
    let mut lines = Lines::new(source, options);
    let to_method = |function| method(program, function, &mut symbols, &mut lines, options.level);
    let methods: Vec<Method> =
        program.functions.iter().filter(|f| !f.intrinsic).map(to_method).collect();

    let graph = CallGraph::new(program);
    let stack = stack::need(program, &graph);
    symbols.failures.extend(stack.recursive.then_some(Failure::OutOfStack));
    let mut class = runtime::class(&runtime::Needs {
        output: match options.level {
            Level::Size if output::repeats(program, &graph) => Output::JdkBuffer,
            Level::Size => Output::Direct,
            _ => Output::OwnBuffer,
        },
        reads_input: symbols.reads_input(),
        scans: program.functions.iter().any(|function| function.intrinsic),
        stack: stack.bytes,
        failures: std::mem::take(&mut symbols.failures),
        source_name: options.debug.then_some(&options.source_name),
    });
    class.methods.splice(0..0, methods);
    add_fields(&mut class, symbols);
    if options.stress.scan_words_at_once {
        runtime::scan_words_from_the_start(&mut class);
    }
    if let Some(table) = &lines.table {
        runtime::use_line_table(&mut class, table);
    }
    class.source_file = options.debug.then(|| options.source_name.as_str().into());
    let short_names = options.level == Level::Size && !options.debug;
    let long_names = link::link(&mut class, &options.class_name, short_names);
    Generated::new(class, long_names, program)
}

fn method(
    program: &Program,
    function: &Function,
    symbols: &mut Symbols,
    lines: &mut Lines<'_>,
    level: Level,
) -> Method {
    let optimise = level != Level::Textbook;
    let (steps, mut locals) = lower::function(program, function, symbols, level);
    let (steps, slots) = flow::arrange(
        steps,
        &mut locals,
        function.param_count,
        fixed_arrays(function, symbols),
        optimise,
    );

    lines.start_method(&function.name);
    let mut code = Vec::with_capacity(steps.len());
    for flow::Step { line, mut instruction } in steps {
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
    Method::new(
        Access::PRIVATE | Access::STATIC,
        function.name.as_str(),
        symbols::method_descriptor(function),
    )
    .with_code(code)
}

/// The instruction that reads each fixed array which the function may use.
fn fixed_arrays<'a>(
    function: &'a Function,
    symbols: &mut Symbols,
) -> Vec<(Instruction, flow::Local<'a>)> {
    let fixed =
        function.variables.iter().filter(|it| matches!(it.field, Some(Field::Fixed { .. })));
    let with_read = |it: &'a Variable| {
        Some((
            symbols.access_field(FieldOp::GetStatic, it)?,
            flow::Local { name: &it.name, ty: it.ty },
        ))
    };
    fixed.filter_map(with_read).collect()
}

/// Declares the fields that the code uses, with an initialiser for the fixed arrays.
fn add_fields(class: &mut Class, symbols: Symbols) {
    let mut code = Vec::new();
    for ((field, ty), member) in symbols.fields {
        let mut access = Access::PRIVATE | Access::STATIC;
        if let Field::Fixed { sizes, .. } = field {
            access |= Access::FINAL;
            code.extend(sizes.into_iter().map(Instruction::Int));
            code.extend([
                symbols::allocate(ty),
                Instruction::Field(FieldOp::PutStatic, member.clone()),
            ]);
        }
        class.fields.push(classfile::Field::new(
            access,
            member.name.clone(),
            member.descriptor.clone(),
        ));
    }
    if !code.is_empty() {
        code.push(Op::Return.into());
        class.methods.push(Method::new(Access::STATIC, "<clinit>", "()V").with_code(code));
    }
}
