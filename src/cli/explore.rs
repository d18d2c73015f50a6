//! `explore`: a program, a Jasmin file or a class as one page.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use whilejvm::internal::explore;
use whilejvm::{Diagnostic, Level};

use super::args::ExploreArgs;
use super::encoding::Charset;
use super::input::Origin;
use super::report::usage_error;
use super::tree::Found;
use super::{asm, class_path, compile, encoding, input, naming, output, report};

/// A class names its own source, so that name is trusted only if it ends in one of these.
const SOURCE_EXTENSIONS: [&str; 6] = ["java", "kt", "scala", "groovy", "while", "j"];

pub fn explore(args: &ExploreArgs) -> Result<()> {
    if args.code.stats {
        bail!(usage_error("`explore` has no `--stats`; the page shows the sizes".into()));
    }
    let file = input::named(Some(&args.file));
    let has_extension = |extension| input::has_extension(&args.file, extension);
    let stem = file.map_or("Main".into(), naming::stem);
    let path = args.output.clone().unwrap_or_else(|| format!("{stem}.html").into());
    let holds_classes = ["class", "jar"].iter().any(|it| input::has_extension(&path, it));
    if holds_classes || input::has_source_extension(&path) {
        bail!("cannot write {}: that is a name for an input, not a page", report::printable(&path));
    }
    let title =
        file.and_then(Path::file_name).map_or("stdin".into(), |name| name.to_string_lossy());

    let (page, origin, remark) = if has_extension("class") {
        refuse_compiler_flags(args)?;
        of_class(args, &title)?
    } else if has_extension("j") {
        refuse_compiler_flags(args)?;
        of_jasmin(args, &title)?
    } else if has_extension("jar") || has_extension("java") {
        bail!("cannot explore {}: give one of its .class files", report::printable(&args.file));
    } else {
        of_program(args, &title, stem)?
    };
    output::to_path(&path, page.as_bytes(), &origin)?;
    if !output::is_stream(&path) {
        report::note(&format!("wrote {}{remark}; open it in a browser", report::printable(&path)));
    }
    Ok(())
}

/// The page, its input, and what else the user should know of it.
type Made = (String, Origin, String);

const HAS_MISTAKE: &str = ", which shows why the JVM will reject the class";

fn refuse_compiler_flags(args: &ExploreArgs) -> Result<()> {
    if args.code.level != Level::default() || args.class.is_some() || !args.language.is_default() {
        bail!(usage_error(
            "a .j or .class file is not compiled, so it takes no such options".into()
        ));
    }
    Ok(())
}

fn of_program(args: &ExploreArgs, title: &str, stem: String) -> Result<Made> {
    if args.classpath.is_some() || args.encoding.is_some() {
        bail!(usage_error("`--classpath` and `-e` need a FILE that ends in .j or .class".into()));
    }
    let program = input::program(Some(&args.file), &args.language.dialect)?;
    let mut options = args.language.options(&program.origin.name);
    (options.level, options.debug) = (args.code.level, args.code.debug);
    options.class_name = match &args.class {
        Some(name) => compile::chosen_class_name(name)?,
        None => naming::mended(&stem).unwrap_or(stem),
    };
    let made = explore::program(title, &program.text, program.dialect.as_ref(), &options);
    let (page, warnings) = made.map_err(|error| match error {
        explore::Error::Compile(error) => compile::explain(error, &program),
        error => anyhow!(error),
    })?;
    report::diagnostics(&program.origin.name, &program.text, &warnings);
    Ok((page, program.origin, String::new()))
}

fn of_jasmin(args: &ExploreArgs, title: &str) -> Result<Made> {
    let class_path = class_path::open(args.classpath.as_deref())?;
    let found = Found { path: args.file.clone(), release: PathBuf::new() };
    let source = asm::Source::read(found, args.encoding, args.code.debug)?;
    let assembled = source.assemble(&class_path)?;
    let warnings: Vec<_> = source.lesser_warnings(&assembled, Diagnostic::warning).collect();
    let page =
        explore::jasmin(title, &source.text, (&source.parsed, &assembled), &warnings, &class_path)
            .with_context(|| format!("cannot explore {}", source.name))?;
    let remark = if assembled.mistakes.is_empty() { "" } else { HAS_MISTAKE };
    Ok((page, source.origin(), remark.into()))
}

fn of_class(args: &ExploreArgs, title: &str) -> Result<Made> {
    let class_path = class_path::open(args.classpath.as_deref())?;
    let (origin, bytes) = input::bytes(Some(&args.file))?;
    let mut remark = String::new();
    let find_source = |name: &str| {
        let (path, text) = source_beside(&args.file, Path::new(name), args.encoding)?;
        remark = format!(", with the source from {}", report::printable(&path));
        Some(text)
    };
    let (page, mistakes) = explore::class(title, &bytes, &class_path, find_source)
        .with_context(|| format!("cannot read {}", origin.name))?;
    Ok((page, origin, if mistakes > 0 { format!("{HAS_MISTAKE}{remark}") } else { remark }))
}

/// The source of that name, if it is a plain file in the class's own folder.
fn source_beside(class: &Path, name: &Path, charset: Option<Charset>) -> Option<(PathBuf, String)> {
    let path = class.with_file_name(name.file_name()?);
    let is_source =
        SOURCE_EXTENSIONS.iter().any(|extension| input::has_extension(&path, extension));
    if !is_source || !path.symlink_metadata().ok()?.is_file() {
        return None;
    }
    let text = encoding::decode(input::bytes(Some(&path)).ok()?.1, charset).ok()?;
    Some((path, text))
}
