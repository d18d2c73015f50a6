//! `check`: all that is wrong with programs, Jasmin files and classes. Nothing is written or run.
//!
//! Whether a class links depends on the others, so the declarations of all are read first.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use classfile::messages::MAX_MESSAGES;
use classfile::verify::{self, Finding};
use classfile::{ClassPath, ClassSet, Declaration, ErrorKind, Hierarchy};
use rustc_hash::{FxHashMap, FxHashSet};
use whilejvm::internal::assembly;

use super::args::CheckArgs;
use super::report::{self, Reported};
use super::tree::{self, Found};
use super::{asm, class_path, compile, input, jar};

/// The files that are taken from a folder. Its jars are more likely tools and libraries.
const EXTENSIONS: [&str; 5] = ["while", "bf", "b", "j", "class"];

enum Input {
    Program(PathBuf),
    Jasmin(Box<asm::Source>, Root),
    /// A class file or a jar. It is read twice, so that only one need be held at a time.
    Classes(PathBuf),
}

/// The folder or jar in which a class's package starts, or the folder of a Jasmin file. Two
/// programs may have classes of one name, and each class is linked to those of its own root first.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Root {
    OfClasses(PathBuf),
    OfTexts(PathBuf),
}

struct Known {
    by_root: FxHashMap<Root, ClassSet>,
    all: ClassSet,
    class_path: ClassPath,
}

pub fn check(args: &CheckArgs) -> Result<()> {
    let class_path = class_path::open(args.classpath.as_deref())?;
    let mut known = Known { by_root: FxHashMap::default(), all: ClassSet::default(), class_path };
    let mut inputs = Vec::new();
    let read = report::each(tree::files(&args.files, &EXTENSIONS), |found| {
        known.read(found?, args).map(|input| inputs.push(input))
    });
    let mut printer = Printer { is_strict: args.strict, unknown: FxHashSet::default() };
    let checked = report::each(inputs, |input| match input {
        Input::Program(path) => program(&path, args),
        Input::Jasmin(source, root) => {
            let findings = verify::jasmin(&source.text, &source.parsed, &known.seen_from(&root));
            printer.print(findings, |finding| {
                report::diagnostics(&source.name, &source.text, &[assembly::diagnostic(finding)]);
            })
        }
        Input::Classes(path) => each_class(&path, |file, name, bytes| {
            let declaration = Declaration::read(bytes).ok();
            let class = declaration.as_ref().map(Declaration::name);
            let root = Root::of_class(file, class.unwrap_or_default());
            let findings = verify::class_file(bytes, &known.seen_from(&root));
            let verified = printer.print(findings, |finding| show(name, finding));
            class.map_or(Ok(()), |class| printer.check_file_name(file, name, class)).and(verified)
        }),
    });
    checked.and(read)
}

/// Compiles in full, since only that shows that the program fits in a class.
fn program(file: &Path, args: &CheckArgs) -> Result<()> {
    let program = input::program(Some(file), &args.language.dialect)?;
    let name = &program.origin.name;
    let compiled = compile::build(&program, &args.language.options(name), false)?;
    if args.strict && !compiled.warnings.is_empty() {
        bail!("{name} has warnings, and `--strict` allows none");
    }
    Ok(())
}

/// Gives `work` the path of each class in a class file or jar, its name for messages, and its bytes.
fn each_class(path: &Path, mut work: impl FnMut(&Path, &str, &[u8]) -> Result<()>) -> Result<()> {
    let (origin, bytes) = input::bytes(Some(path))?;
    if input::has_extension(path, "class") {
        return work(path, &origin.name, &bytes);
    }
    jar::each_class(&origin.name, &bytes, |entry, name, bytes| work(&path.join(entry), name, bytes))
}

impl Root {
    fn of_class(file: &Path, class: &str) -> Self {
        Self::OfClasses(file.ancestors().nth(class.split('/').count()).unwrap_or(file).into())
    }
}

impl Known {
    fn read(&mut self, found: Found, args: &CheckArgs) -> Result<Input> {
        let path = found.path.clone();
        if input::has_extension(&path, "j") {
            let source = asm::Source::read(found, args.encoding, false)?;
            let root = Root::OfTexts(path.with_file_name(""));
            self.add(root.clone(), Declaration::of(&source.parsed.class));
            Ok(Input::Jasmin(source.into(), root))
        } else if input::has_extension(&path, "class") || input::has_extension(&path, "jar") {
            // What is wrong with a class is said when it is verified.
            each_class(&path, |file, _, bytes| {
                if let Ok(class) = Declaration::read(bytes) {
                    self.add(Root::of_class(file, class.name()), class);
                }
                Ok(())
            })?;
            Ok(Input::Classes(path))
        } else {
            Ok(Input::Program(path))
        }
    }

    fn add(&mut self, root: Root, class: Declaration) {
        let class = Arc::new(class);
        self.by_root.entry(root).or_default().declare(class.clone());
        self.all.declare(class);
    }

    fn seen_from(&self, root: &Root) -> impl Hierarchy + use<'_> {
        (self.by_root.get(root).unwrap_or(&self.all), (&self.all, &self.class_path))
    }
}

struct Printer {
    is_strict: bool,
    /// The classes that have been said to be unknown.
    unknown: FxHashSet<String>,
}

impl Printer {
    /// Shows the findings in one file, and fails if there is an error among them.
    fn print(&mut self, mut findings: Vec<Finding>, show: impl Fn(&Finding)) -> Result<()> {
        findings.iter_mut().for_each(|it| it.is_warning &= !self.is_strict);
        let has_error = findings.iter().any(|it| !it.is_warning);
        findings.retain(|finding| match finding.error.kind() {
            ErrorKind::UnknownClass(name) => self.unknown.insert(name.clone()),
            // What the JVM does not mind is worth saying only if it may explain an error.
            _ => has_error || finding.jvm_name.is_some() || finding.span.is_none(),
        });
        let left_out = findings.len().saturating_sub(MAX_MESSAGES);
        if left_out > 0 {
            findings.sort_by_key(|finding| finding.is_warning);
        }
        for finding in findings.iter().take(MAX_MESSAGES) {
            show(finding);
            report::print("\n");
        }
        if left_out > 0 {
            report::note(&format!("only {MAX_MESSAGES} messages are shown for this file"));
        }
        if has_error { Err(Reported.into()) } else { Ok(()) }
    }

    /// The JVM finds a class by the name of its file, and refuses one that has another name inside.
    fn check_file_name(&self, file: &Path, name: &str, class: &str) -> Result<()> {
        let simple = class.rsplit('/').next().unwrap_or(class);
        // Some systems store the accents of a file's name in another form.
        if !simple.is_ascii() || file.file_stem().is_some_and(|stem| stem == simple) {
            return Ok(());
        }
        let message = format!(
            "the file holds the class `{class}`, so `java` finds it only as `{simple}.class` \
             (NoClassDefFoundError)"
        );
        report::located(!self.is_strict, &message, name, std::iter::empty());
        if self.is_strict { Err(Reported.into()) } else { Ok(()) }
    }
}

/// A finding in a class file, which has no text to show.
pub fn show(file: &str, finding: &Finding) {
    let line = finding.error.line().map(|line| format!("source line {line}"));
    let parts = [file.to_owned(), finding.location()].into_iter().chain(line);
    let place = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    let stack = assembly::stack_label(&finding.error);
    let notes = stack.iter().map(|stack| ("note", stack.as_str()));
    let notes = notes.chain(assembly::help(finding).map(|hint| ("help", hint)));
    report::located(finding.is_warning, &finding.summary(), &place, notes);
}
