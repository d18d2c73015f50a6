//! The analysis of a Jasmin document.

use std::ops::Range;

use classfile::inspect::Types;
use classfile::jasmin::{Parsed, SyntaxError, draft};
use classfile::{Hierarchy, Instruction, MemberRef, MethodType, Place, Type};
use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Definition, Kind, Mention, Symbol, SymbolId};
use crate::diagnostic::Diagnostic;
use crate::{assembly, opcodes};

/// A hint shows this many values from the top of the stack.
const MAX_VALUES_SHOWN: usize = 8;

pub fn analyse(source: &str, hierarchy: &dyn Hierarchy) -> Analysis {
    let (parsed, errors) = draft::parse(source);
    let has_syntax_errors = !errors.is_empty();
    let diagnostics = if has_syntax_errors {
        errors.iter().map(|error| assembly::of_syntax(error, Diagnostic::error)).collect()
    } else {
        assembly::diagnostics(source, &parsed, hierarchy)
    };
    let inlay_hints = stacks(&parsed, &errors, hierarchy);
    let analysis = Analysis { diagnostics, has_syntax_errors, inlay_hints, ..Analysis::default() };
    Resolver { source, parsed: &parsed, members: FxHashMap::default(), analysis }.resolve()
}

/// The mnemonic that a cursor is in, and what the instruction does.
pub fn instruction_at(source: &str, offset: usize) -> Option<(Range<usize>, String)> {
    let start = source[..offset].rfind(['\n', '\r']).map_or(0, |line_end| line_end + 1);
    let line = source[start..].split(['\n', '\r']).next()?;
    let draft::Operation { mnemonic, span, operand } = draft::operation(line)?;
    let span = start + span.start..start + span.end;
    let slot = mnemonic.rsplit_once('_').map(|(_, suffix)| suffix).or(operand);
    let slot = slot.and_then(|slot| slot.parse::<u16>().ok());
    let local = slot.map_or("a local".into(), |slot| format!("local {slot}"));
    let words = opcodes::describe(mnemonic, &local)?;
    (span.start..=span.end).contains(&offset).then_some((span, words))
}

/// The stack after each instruction, with the offset of the instruction's end.
fn stacks(
    parsed: &Parsed,
    errors: &[SyntaxError],
    hierarchy: &dyn Hierarchy,
) -> Vec<(usize, String)> {
    let mut hints = Vec::new();
    for method in 0..parsed.class.methods.len() {
        let whole = draft::method_span(parsed, method).unwrap_or_default();
        // After a line that could not be read, the stack is not known.
        let first_error = errors.iter().map(|error| error.span.start).find(|&at| at >= whole.start);
        // If there are no types to find, a diagnostic says why.
        _ = parsed.class.infer_after(method, hierarchy, |position, types| {
            let end = parsed.span(Place::Instruction(method, position)).map(|span| span.end);
            let end = end.filter(|&end| first_error.is_none_or(|error| end <= error));
            hints.extend(end.map(|end| (end, stack(types))));
        });
    }
    hints
}

/// Such as `[PrintStream, int]`, with the top last.
fn stack(types: Types) -> String {
    let mut values = types.stack().rev();
    let mut shown: Vec<String> =
        values.by_ref().take(MAX_VALUES_SHOWN).map(|value| short_name(value.name)).collect();
    shown.extend(values.next().map(|_| "…".into()));
    shown.reverse();
    format!("[{}]", shown.join(", "))
}

/// A type as Java writes it, without its package.
fn short_name(internal: &str) -> String {
    let array = internal.starts_with('[').then(|| Type::parse(internal).ok()).flatten();
    let array = array.map(|array| array.to_string());
    array.as_deref().unwrap_or(internal).rsplit(['/', '.']).next().unwrap_or_default().into()
}

/// A member as Java declares it, such as `int Maths.square(int)`.
fn declaration(MemberRef { class, name, descriptor }: &MemberRef) -> String {
    let name = format!("{}.{name}", class.replace('/', "."));
    match (MethodType::parse(descriptor), Type::parse(descriptor)) {
        (Ok(MethodType { parameters, result, .. }), _) => {
            let parameters: Vec<String> = parameters.iter().map(Type::to_string).collect();
            format!("{result} {name}({})", parameters.join(", "))
        }
        (_, Ok(ty)) => format!("{ty} {name}"),
        _ => String::new(),
    }
}

/// Finds the fields, methods and labels, and the places that name them.
struct Resolver<'a> {
    source: &'a str,
    parsed: &'a Parsed,
    members: FxHashMap<MemberRef, SymbolId>,
    analysis: Analysis,
}

impl Resolver<'_> {
    fn resolve(mut self) -> Analysis {
        let (parsed, class) = (self.parsed, &self.parsed.class);
        for (number, field) in class.fields.iter().enumerate() {
            let member =
                MemberRef::new(class.name.clone(), field.name.clone(), field.descriptor.clone());
            let head = parsed.span(Place::Field(number)).unwrap_or_default();
            self.define(member, Kind::Field, head.clone(), head);
        }
        for (number, method) in class.methods.iter().enumerate() {
            let member =
                MemberRef::new(class.name.clone(), method.name.clone(), method.descriptor.clone());
            let head = parsed.span(Place::Method(number)).unwrap_or_default();
            let whole = draft::method_span(parsed, number).unwrap_or_default();
            let id = self.define(member, Kind::Method, head, whole);
            self.labels(number, id);
        }
        (0..class.methods.len()).for_each(|number| self.uses_of_members(number));
        self.analysis.mentions.sort_by_key(|mention| mention.span.start);
        self.analysis
    }

    fn add(&mut self, member: MemberRef, kind: Kind, definition: Option<Definition>) -> SymbolId {
        let (name, detail) = (member.name.to_string(), declaration(&member));
        let symbol =
            Symbol { name, kind, detail, owner: None, definition, member: Some(member.clone()) };
        let id = self.analysis.add(symbol);
        self.members.entry(member).or_insert(id);
        id
    }

    /// `head` is the directive that declares the member.
    fn define(
        &mut self,
        member: MemberRef,
        kind: Kind,
        head: Range<usize>,
        whole: Range<usize>,
    ) -> SymbolId {
        let text = &self.source[head.clone()];
        let is_whole_word = |&(at, name): &(usize, &str)| {
            text[..at].ends_with([' ', '\t'])
                && text[at + name.len()..].starts_with([' ', '\t', '('])
        };
        // A name with quotes or escapes is not found, and the whole directive stands for it.
        let name = text.match_indices(&*member.name).find(is_whole_word);
        let name =
            name.map_or(head.clone(), |(at, name)| head.start + at..head.start + at + name.len());
        let symbol = self.add(member, kind, Some(Definition { name: name.clone(), whole }));
        self.analysis.mentions.push(Mention { span: name, symbol });
        symbol
    }

    fn labels(&mut self, method: usize, owner: SymbolId) {
        let parsed = self.parsed;
        let uses = draft::label_uses(parsed, method);
        let mut by_name = FxHashMap::default();
        for (position, instruction) in parsed.class.methods[method].code.iter().enumerate() {
            // For a target that is a number the parser adds a label, whose place is that of the use.
            if let Instruction::Label(label) = *instruction
                && let Some(name) = parsed.label_name(method, label)
                && let Some(span) = parsed.span(Place::Instruction(method, position))
                && uses.binary_search_by_key(&span.start, |(_, used)| used.start).is_err()
            {
                let symbol = self.analysis.add(Symbol {
                    name: name.into(),
                    kind: Kind::Label,
                    detail: String::new(),
                    owner: Some(owner),
                    definition: Some(Definition { name: span.clone(), whole: span.clone() }),
                    member: None,
                });
                // Of two labels with one name, jumps go to the last.
                by_name.insert(name, symbol);
                self.analysis.mentions.push(Mention { span, symbol });
            }
        }
        for (label, span) in uses {
            let symbol = parsed.label_name(method, *label).and_then(|name| by_name.get(name));
            self.analysis
                .mentions
                .extend(symbol.map(|&symbol| Mention { span: span.clone(), symbol }));
        }
    }

    fn uses_of_members(&mut self, method: usize) {
        let parsed = self.parsed;
        for (position, instruction) in parsed.class.methods[method].code.iter().enumerate() {
            let (member, kind) = match instruction {
                Instruction::Field(_, member) => (&**member, Kind::Field),
                Instruction::Invoke(_, member) => (&**member, Kind::Method),
                _ => continue,
            };
            let span = parsed.span(Place::Instruction(method, position)).unwrap_or_default();
            let operands =
                self.source[span.clone()].trim_start_matches(|it: char| !it.is_whitespace());
            let span = span.end - operands.trim_start().len()..span.end;
            let known = self.members.get(member).copied();
            let symbol = known.unwrap_or_else(|| self.add(member.clone(), kind, None));
            self.analysis.mentions.push(Mention { span, symbol });
        }
    }
}
