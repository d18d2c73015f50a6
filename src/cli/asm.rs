//! `asm`: Jasmin text to class files.
//!
//! Every file is parsed before any is assembled, since frames and calls depend on the others.

use std::cell::Cell;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use classfile::jasmin::{self, Parsed};
use classfile::messages::MAX_MESSAGES;
use classfile::{Assembled, ClassSet, Error, Hierarchy, Place, Settings};
use same_file::Handle;
use whilejvm::Diagnostic;
use whilejvm::internal::assembly::{Severity, of_syntax, stack_label};

use super::args::AsmArgs;
use super::encoding::Charset;
use super::input::Origin;
use super::tree::{self, Found, JarPlace, Written};
use super::{class_path, encoding, input, naming, output, report};

/// The most that the `.attribute` lines of one class take from files.
const MAX_ATTRIBUTE_BYTES: u64 = 16 << 20;

/// A file that has been parsed.
pub struct Source {
    found: Found,
    /// What messages call it.
    pub name: String,
    pub text: String,
    pub parsed: Parsed,
}

pub fn assemble(args: &AsmArgs) -> Result<()> {
    let class_path = class_path::open(args.classpath.as_deref())?;
    let mut sources = Vec::new();
    let parsed = report::each(tree::files(&args.files, &["j"]), |found| {
        Source::read(found?, args.encoding, args.debug).map(|source| sources.push(source))
    });
    let together: ClassSet = sources.iter().map(|source| &source.parsed.class).collect();
    let (hierarchy, mut written) = ((together, class_path), Written::default());
    report::each(sources, |source| source.write(args, &hierarchy, &mut written)).and(parsed)
}

impl Source {
    pub fn read(found: Found, charset: Option<Charset>, own_lines: bool) -> Result<Self> {
        let mut options = jasmin::Options::default();
        options.own_lines = own_lines;
        Self::read_with(found, charset, options)
    }

    /// The files that `.attribute` names are read from beside the text, whatever `options` say.
    pub fn read_with(
        found: Found,
        charset: Option<Charset>,
        options: jasmin::Options,
    ) -> Result<Self> {
        let (Origin { name, .. }, bytes) = input::bytes(Some(&found.path))?;
        let text =
            encoding::decode(bytes, charset).with_context(|| format!("cannot read {name}"))?;
        let allowance = Cell::new(MAX_ATTRIBUTE_BYTES);
        let read_file = |file: &str| attribute_file(file, &found.path, &allowance);
        let mut options: jasmin::Options = options;
        options.read_file = Some(&read_file);
        let mut parsed = jasmin::parse_with(&text, &options).map_err(|errors| {
            let errors: Vec<_> = errors.iter().map(|it| of_syntax(it, Diagnostic::error)).collect();
            report::rejection(&name, &text, &errors)
        })?;
        if options.own_lines || !parsed.states_source {
            parsed.class.source_file = input::named(Some(&found.path))
                .and_then(Path::file_name)
                .map(|name| name.to_string_lossy().into());
        }
        Ok(Self { found, name, text, parsed })
    }

    pub fn assemble(&self, hierarchy: &impl Hierarchy) -> Result<Assembled> {
        let assembled = self.parsed.class.assemble_with(&Settings::default(), hierarchy);
        assembled.map_err(|error| self.reject(&[self.of_class(&error, Diagnostic::error)]))
    }

    /// The file is opened anew, since there may be more files than a process can keep open.
    pub fn origin(&self) -> Origin {
        let own = input::named(Some(&self.found.path));
        let handle = match own {
            Some(path) => path.is_file().then(|| Handle::from_path(path).ok()).flatten(),
            None => Handle::stdin().ok(),
        };
        Origin { name: self.name.clone(), handle }
    }

    fn write(
        &self,
        args: &AsmArgs,
        hierarchy: &impl Hierarchy,
        written: &mut Written,
    ) -> Result<()> {
        let class = &self.parsed.class;
        let assembled = self.assemble(hierarchy)?;
        let at_class = self.parsed.span(Place::Class).unwrap_or_default();
        let refuse = |message| self.reject(&[Diagnostic::error(at_class.clone(), message)]);
        let file = match JarPlace::of_listing(&self.text) {
            Some(place) => naming::class_file(&place.stem(&class.name)),
            None => naming::class_file(&class.name).map(|file| self.found.release.join(file)),
        };
        let path = args.directory.join(file.map_err(|error| refuse(error.to_string()))?);

        let severity: Severity = if args.strict { Diagnostic::error } else { Diagnostic::warning };
        let mut warnings = self.warnings(&assembled, args.strict, severity);
        match written.rival(&path, &assembled.bytes) {
            Some(other) if other.class != *class.name => {
                let (name, origin) = (other.class.escape_debug(), &other.origin);
                return Err(refuse(format!("its file would be that of `{name}`, from {origin}")));
            }
            Some(other) => {
                let message = format!("this replaces the class of that name from {}", other.origin);
                warnings.push(severity(at_class.clone(), message));
            }
            None => {}
        }
        if args.strict && !warnings.is_empty() {
            return Err(self.reject(&warnings));
        }
        report::diagnostics(&self.name, &self.text, &warnings);

        path.parent().map_or(Ok(()), output::make_folder)?;
        output::to_path(&path, &assembled.bytes, &self.origin())?;
        written.note(&path, &class.name, &self.name);
        Ok(())
    }

    fn warnings(&self, assembled: &Assembled, strict: bool, severity: Severity) -> Vec<Diagnostic> {
        let mistakes =
            assembled.mistakes.iter().map(|mistake| match self.of_class(mistake, severity) {
                diagnostic if strict => diagnostic,
                diagnostic => {
                    diagnostic.with_help("the class is written, but the JVM will reject it")
                }
            });
        mistakes.chain(self.lesser_warnings(assembled, severity)).take(MAX_MESSAGES).collect()
    }

    /// Those that do not keep the class from loading.
    fn lesser_warnings(
        &self,
        assembled: &Assembled,
        severity: Severity,
    ) -> impl Iterator<Item = Diagnostic> {
        let of_class = assembled.warnings.iter().map(move |it| self.of_class(it, severity));
        of_class.chain(self.parsed.warnings.iter().map(move |it| of_syntax(it, severity)))
    }

    fn reject(&self, errors: &[Diagnostic]) -> anyhow::Error {
        report::rejection(&self.name, &self.text, errors)
    }

    fn of_class(&self, error: &Error, severity: Severity) -> Diagnostic {
        let span = self.parsed.span(error.place()).unwrap_or_default();
        let diagnostic = severity(span, error.kind().to_string());
        stack_label(error).into_iter().fold(diagnostic, Diagnostic::with_label)
    }
}

/// Jasmin looks in the current folder. Failing that, the file may be beside the text that names it.
fn attribute_file(name: &str, text: &Path, allowance: &Cell<u64>) -> io::Result<Vec<u8>> {
    let path =
        if Path::new(name).exists() { name.into() } else { text.with_file_name("").join(name) };
    if !fs::metadata(&path)?.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(allowance.get() + 1).read_to_end(&mut bytes)?;
    let too_much = format!("a class takes at most {} MiB from files", MAX_ATTRIBUTE_BYTES >> 20);
    let left = allowance.get().checked_sub(bytes.len() as u64);
    allowance.set(left.ok_or_else(|| io::Error::other(too_much))?);
    Ok(bytes)
}
