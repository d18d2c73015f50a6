//! One class file, as the page shows it.

use classfile::inspect::ClassFile;
use classfile::{Class, Hierarchy, MemberRef, Place, ReadError};

use super::code::Code;
use super::hints::{Hints, MethodHints};
use super::limits::MAX_INSTRUCTIONS;
use super::mistakes::Findings;
use super::page::{Build, Method, Tables};
use super::{graph, java, outline, pool, rows, sizes, types};

pub fn read(
    bytes: &[u8],
    hints: &Hints,
    findings: &Findings,
    hierarchy: &dyn Hierarchy,
    tables: &mut Tables,
) -> Result<(Build, ClassFile), ReadError> {
    let file = ClassFile::read_tolerantly(bytes)?;
    let class = &file.class;
    let callees = rows::Callees::new(class, hints);
    let attributes = outline::AttributeNames::new(&file);
    let mut build = Build {
        name: java::class_name(&class.name),
        outline: outline::outline(&file, bytes, &attributes),
        size: bytes.len(),
        mistakes: findings.mistakes(),
        pool: pool::entries(&file),
        parts: sizes::parts(&file, hints),
        ..Build::default()
    };
    let no_hints = MethodHints::default();
    let (mut instructions, mut blocks, mut left_out, mut undrawn) = (0, 0, 0, 0);
    for (number, (method, map)) in class.methods.iter().zip(&file.code).enumerate() {
        let hints = hints.methods.get(number).unwrap_or(&no_hints);
        let mut shown = heading(class, method, hints);
        shown.attributes = attributes.of(Place::Method(number));
        if let Some(map) = map {
            let code = Code::new(number, method, map, hints);
            findings.place(&mut build.mistakes, &code);
            let opens_page = build.mistakes.first().is_some_and(|it| it.method == Some(number));
            (shown.max_stack, shown.max_locals) = (map.max_stack, map.max_locals);
            shown.length = map.instructions.last().map_or(0, |last| last.bytes.end);
            let has_room = instructions + map.instructions.len() <= MAX_INSTRUCTIONS;
            if has_room || hints.is_runtime || opens_page {
                instructions += map.instructions.len();
                let found = types::infer(class, &code, hierarchy, tables);
                let chars = rows::fill(&mut shown, &code, &found, (bytes, &callees), tables);
                match graph::lay_out(&code.flow, &chars, &mut blocks) {
                    Ok(graph) => shown.graph = Some(graph),
                    Err(why) => (shown.no_graph, undrawn) = (Some(why), undrawn + 1),
                }
            } else {
                left_out += 1;
            }
        }
        build.methods.push(shown);
    }
    if left_out > 0 {
        build.omissions.push(format!(
            "The code of {left_out} of its {} methods. The limit is {MAX_INSTRUCTIONS} instructions.",
            class.methods.len()
        ));
    }
    if undrawn > 0 {
        let plural = if undrawn == 1 { "graph of one method" } else { "graphs of some methods" };
        build.omissions.push(format!("The {plural}; the Graph view says why."));
    }
    Ok((build, file))
}

fn heading(class: &Class, method: &classfile::Method, hints: &MethodHints) -> Method {
    let member = MemberRef::new(class.name.clone(), method.name.clone(), method.descriptor.clone());
    Method {
        name: java::shown(&method.name),
        long_name: hints.name.filter(|name| *name != &*method.name).map(java::shown),
        descriptor: java::shown(&method.descriptor),
        flags: outline::method_flags(method.access),
        throws: method.throws.iter().map(|name| java::class_name(name)).collect(),
        role: match hints.name {
            None => java::declaration(&member),
            Some(_) if hints.is_runtime => String::new(),
            Some(name) => role(name),
        },
        is_runtime: hints.is_runtime,
        ..Method::default()
    }
}

/// No name in a program has a `$`, so those that do are the compiler's.
fn role(name: &str) -> String {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    match name.rsplit_once('$') {
        None => "A function of the program.".into(),
        Some(("", "program")) => "The main program.".into(),
        Some(("", piece)) if is_number(piece) => "A piece that was moved out of its caller.".into(),
        Some((owner, piece)) if is_number(piece) => format!("A piece of {owner}."),
        Some((_, kind)) if kind.starts_with("shared") => {
            "Statements that appear in several places.".into()
        }
        Some((_, "cycle")) => "Functions that call each other last, as one loop.".into(),
        Some(_) => "Made by the compiler; see Passes.".into(),
    }
}
