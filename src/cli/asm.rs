//! `asm`: Jasmin text to class files.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use classfile::jasmin::{self, Parsed, SyntaxError};
use classfile::{Error, Place, Settings};
use encoding_rs::Encoding;
use whilejvm::Diagnostic;
use whilejvm::decode;

use super::args::AsmArgs;
use super::{input, naming, output, report};

/// The most warnings shown for one file.
const MAX_WARNINGS: usize = 20;

/// Makes an error or a warning.
type Severity = fn(Range<usize>, String) -> Diagnostic;

pub fn assemble(file: &Path, args: &AsmArgs) -> Result<()> {
    let (origin, bytes) = input::bytes(Some(file))?;
    let text =
        text(bytes, args.encoding).with_context(|| format!("cannot read {}", origin.name))?;
    let reject = |errors: &[Diagnostic]| report::rejection(&origin.name, &text, errors);

    let parse = if args.debug { jasmin::parse_with_own_lines } else { jasmin::parse };
    let mut parsed = parse(&text).map_err(|errors| {
        reject(&errors.iter().map(|it| of_syntax(it, Diagnostic::error)).collect::<Vec<_>>())
    })?;
    if args.debug || parsed.class.source_file.is_none() {
        parsed.class.source_file = input::named(Some(file))
            .and_then(Path::file_name)
            .map(|name| name.to_string_lossy().into());
    }
    let assembled = parsed
        .class
        .assemble(&Settings::default())
        .map_err(|error| reject(&[of_class(&parsed, &error, Diagnostic::error)]))?;

    let severity: Severity = if args.strict { Diagnostic::error } else { Diagnostic::warning };
    let mistakes = assembled.mistakes.iter().map(|mistake| {
        let diagnostic = of_class(&parsed, mistake, severity);
        if args.strict {
            diagnostic
        } else {
            diagnostic.with_help("the class is written, but the JVM will reject it")
        }
    });
    let warnings: Vec<_> = mistakes
        .chain(parsed.warnings.iter().map(|it| of_syntax(it, severity)))
        .take(MAX_WARNINGS)
        .collect();
    if args.strict && !warnings.is_empty() {
        return Err(reject(&warnings));
    }
    report::diagnostics(&origin.name, &text, &warnings);

    let at_class = |error: anyhow::Error| {
        reject(&[Diagnostic::error(
            parsed.span(Place::Class).unwrap_or_default(),
            error.to_string(),
        )])
    };
    let path = args.directory.join(naming::class_file(&parsed.class.name).map_err(at_class)?);
    path.parent().map_or(Ok(()), output::make_folder)?;
    output::to_path(&path, &assembled.bytes, &origin)
}

fn text(bytes: Vec<u8>, encoding: Option<&'static Encoding>) -> Result<String> {
    let Some(encoding) = encoding else { return Ok(decode(bytes)?) };
    // Java's `UTF-16` is big-endian unless a mark says otherwise, and this crate's is little.
    let is_big_endian = encoding == encoding_rs::UTF_16LE && bytes.first() == Some(&0);
    let (text, used, is_malformed) =
        if is_big_endian { encoding_rs::UTF_16BE } else { encoding }.decode(&bytes);
    if let Some(bad) = text.find('\u{fffd}').filter(|_| is_malformed) {
        return Err(anyhow!(
            "line {} is not valid {}",
            text[..bad].matches('\n').count() + 1,
            used.name()
        ));
    }
    Ok(decode(text.as_bytes())?)
}

fn of_syntax(error: &SyntaxError, severity: Severity) -> Diagnostic {
    let diagnostic = severity(error.span.clone(), error.message.clone());
    error
        .first_defined
        .iter()
        .fold(diagnostic, |it, first| it.with_related(first.clone(), "first defined here"))
}

fn of_class(parsed: &Parsed, error: &Error, severity: Severity) -> Diagnostic {
    let diagnostic =
        severity(parsed.span(error.place()).unwrap_or_default(), error.kind().to_string());
    match error.stack() {
        None => diagnostic,
        Some([]) => diagnostic.with_label("the stack here is empty: []"),
        Some(stack) => {
            diagnostic.with_label(format!("the stack here, top last: [{}]", stack.join(", ")))
        }
    }
}
