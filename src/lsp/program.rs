//! The analysis of a WHILE document.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Definition, Kind, Mention, Symbol, SymbolId};
use crate::check::{self, Scopes, describe};
use crate::diagnostic::Diagnostic;
use crate::ir::{Type, Width};
use crate::limits::MAX_NESTING;
use crate::options::Options;
use crate::outcome::Error;
use crate::stack::with_enough_stack;
use crate::syntax::ast::{self, Builtin, Function, Name, Program};
use crate::syntax::{self, editing};

pub fn analyse(source: &str, options: &Options) -> Analysis {
    let analysis = with_enough_stack(options, |options| {
        let (program, errors, mentions) = editing::parse_with_mentions(source, options);
        if syntax::is_too_deep(&errors) && options.max_nesting < MAX_NESTING {
            return Err(Error::Source(errors));
        }
        let has_syntax_errors = !errors.is_empty();
        let diagnostics = if has_syntax_errors {
            errors
        } else {
            check::check(&program, source, options).map_or_else(|errors| errors, |(_, found)| found)
        };
        let analysis = Analysis { diagnostics, has_syntax_errors, ..Analysis::default() };
        Ok(Resolver::new(source, &program, analysis).resolve(&mentions))
    });
    analysis.unwrap_or_else(|error| Analysis::of_error(Diagnostic::error(0..0, error.to_string())))
}

/// How a built-in function is called.
pub fn builtin_head(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Len => "len(array)",
        Builtin::PutChar => "putchar(byte)",
        Builtin::GetChar => "getchar()",
    }
}

/// Finds the symbol that each name stands for.
struct Resolver<'a> {
    source: &'a str,
    program: &'a Program,
    scopes: Scopes,
    /// The functions' spans in the order of the text, each with its index in the program. A
    /// function's place in this list is its [`SymbolId`].
    bodies: Vec<(Range<usize>, usize)>,
    functions: FxHashMap<ast::Symbol, SymbolId>,
    constants: FxHashMap<ast::Symbol, SymbolId>,
    variables: FxHashMap<(Option<SymbolId>, ast::Symbol), SymbolId>,
    analysis: Analysis,
}

impl<'a> Resolver<'a> {
    fn new(source: &'a str, program: &'a Program, analysis: Analysis) -> Self {
        let spans = program.functions.iter().map(|function| Range::from(function.span));
        let mut bodies: Vec<_> = spans.zip(0..).collect();
        bodies.sort_by_key(|(span, _)| span.start);
        let (functions, constants, variables) = Default::default();
        let scopes = Scopes::of(program);
        Self { source, program, scopes, bodies, functions, constants, variables, analysis }
    }

    fn resolve(mut self, mentions: &[ast::Mention]) -> Analysis {
        for (whole, index) in self.bodies.clone() {
            let function = &self.program.functions[index];
            let id = self.define(function.name, Kind::Function, self.head(function), Some(whole));
            self.functions.entry(function.name.symbol).or_insert(id);
        }
        for &ast::Constant { name, value_span, .. } in &self.program.constants {
            let value = self.scopes.constants.value(name).map(|value| format!(" := {value}"));
            let detail = format!("const {}{}", self.text(name), value.unwrap_or_default());
            let id =
                self.define(name, Kind::Constant, detail, Some(name.span.to(value_span).into()));
            self.constants.entry(name.symbol).or_insert(id);
        }
        for &ast::Mention { name, is_function } in mentions {
            let symbol = if is_function { self.function(name) } else { self.value(name) };
            self.analysis.mentions.push(Mention { span: name.span.into(), symbol });
        }
        self.analysis
    }

    fn text(&self, name: Name) -> &'a str {
        name.span.text(self.source)
    }

    /// Adds a symbol, which is defined at `name` if there is a `whole` definition.
    fn define(
        &mut self,
        name: Name,
        kind: Kind,
        detail: String,
        whole: Option<Range<usize>>,
    ) -> SymbolId {
        let definition = whole.map(|whole| Definition { name: name.span.into(), whole });
        let name = self.text(name).into();
        self.analysis.add(Symbol { name, kind, detail, owner: None, definition, member: None })
    }

    fn head(&self, function: &Function) -> String {
        let parameter = |&(name, Type { width, rank }): &(Name, Type)| {
            let cells = match width {
                Width::U8 => " : u8",
                Width::U16 => " : u16",
                Width::I32 => "",
            };
            format!("{}{}{cells}", self.text(name), "[]".repeat(rank.into()))
        };
        let parameters: Vec<String> = function.params.iter().map(parameter).collect();
        format!("def {}({})", self.text(function.name), parameters.join(", "))
    }

    /// The function in whose text this name stands.
    fn owner(&self, name: Name) -> Option<SymbolId> {
        let offset = name.span.start as usize;
        let latest =
            self.bodies.partition_point(|(span, _)| span.start <= offset).checked_sub(1)?;
        self.bodies[latest].0.contains(&offset).then_some(latest)
    }

    fn function(&mut self, name: Name) -> SymbolId {
        // The second of two functions with one name is a symbol too, so that it can be renamed.
        let is_defined_here =
            |&id: &SymbolId| self.program.functions[self.bodies[id].1].name.span == name.span;
        let known = || self.functions.get(&name.symbol).copied();
        if let Some(id) = self.owner(name).filter(is_defined_here).or_else(known) {
            return id;
        }
        let detail = Builtin::named(self.text(name)).map_or("", builtin_head);
        let id = self.define(name, Kind::Function, detail.into(), None);
        self.functions.insert(name.symbol, id);
        id
    }

    /// A variable or a constant.
    fn value(&mut self, name: Name) -> SymbolId {
        let owner = self.owner(name);
        if let Some(&id) = self.variables.get(&(owner, name.symbol)) {
            return id;
        }
        let index = owner.map(|id| self.bodies[id].1);
        // The top level has the first scope.
        let variable = self.scopes.all()[index.map_or(0, |index| index + 1)].variable(name);
        let param_count = index.map_or(0, |index| self.program.functions[index].params.len());
        let is_param = variable.is_some_and(|(variable, _)| variable.index() < param_count);
        if let Some(&id) = self.constants.get(&name.symbol).filter(|_| !is_param) {
            return id;
        }
        let declared = variable.map(|(_, declaration)| declaration);
        let detail = declared.map(|it| describe(it.ty)).unwrap_or_default();
        let first = declared.map_or(name, |it| it.name);
        // The statement that sets it may be one that could not be read.
        let is_defined = declared.is_some() || self.analysis.has_syntax_errors;
        let id = self.define(first, Kind::Variable, detail, is_defined.then(|| first.span.into()));
        self.analysis.symbols[id].owner = owner;
        self.variables.insert((owner, name.symbol), id);
        id
    }
}
