//! `explore`: a program, a Jasmin file or a class as one page.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use classfile::messages::MAX_MESSAGES;
use classfile::{ClassPath, Declaration, jasmin};
use whilejvm::Level;
use whilejvm::internal::assembly;
use whilejvm::internal::explore::{self, Explored, Request};

use super::args::ExploreArgs;
use super::encoding::Charset;
use super::input::Origin;
use super::report::usage_error;
use super::tree::Found;
use super::{asm, check, class_path, compile, encoding, input, naming, output, record, report};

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

    if args.run && file.is_none() {
        bail!(usage_error("`--run` needs a FILE, as stdin is the program's input".into()));
    }

    let (explored, origin, remark) = if has_extension("class") {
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
    output::to_path(&path, explored.html.as_bytes(), &origin)?;
    explored.notes.iter().for_each(|note| report::note(&as_clause(note)));
    if !output::is_stream(&path) {
        let mistake = if explored.is_rejected { HAS_MISTAKE } else { "" };
        let path = report::printable(&path);
        report::note(&format!("wrote {path}{mistake}{remark}; open it in a browser"));
    }
    Ok(())
}

/// The page, its input, and what else the user should know of it.
type Made = (Explored, Origin, String);

const HAS_MISTAKE: &str = ", which shows why the JVM will reject the class";

/// A sentence of the page, in the style of the terminal's messages.
fn as_clause(sentence: &str) -> String {
    let (first, rest) = sentence.split_at_checked(1).unwrap_or(("", sentence));
    first.to_lowercase() + rest.trim_end_matches('.')
}

/// Calls `explore` with the request for a run, if there is one.
fn with_request<T>(
    args: &ExploreArgs,
    class_path: &[PathBuf],
    explore: impl FnOnce(Option<&Request>) -> T,
) -> T {
    let is_stdout_for_page = args.output.as_deref().is_some_and(output::is_stdout);
    let launch = |classes: &[_]| Ok(record::launch(classes, class_path, is_stdout_for_page)?);
    let request = Request { steps: args.steps, seconds: args.seconds, launch: &launch };
    explore(args.run.then_some(&request))
}

/// The class path that was given, or else the folder from which the class's packages start.
fn class_path_for(args: &ExploreArgs, class_name: &str) -> Result<(Vec<PathBuf>, ClassPath)> {
    let mut entries = class_path::entries(args.classpath.as_deref())?;
    if entries.is_empty()
        && let Ok(mut folder) = dunce::canonicalize(args.file.with_file_name("."))
    {
        for package in class_name.rsplit('/').skip(1) {
            if folder.ends_with(package) {
                folder.pop();
            }
        }
        // A class path has no way to hold its own separator.
        entries.extend(std::env::join_paths([&folder]).is_ok().then_some(folder));
    }
    let opened = ClassPath::open(&entries).context(class_path::CANNOT_READ)?;
    Ok((entries, opened))
}

fn refuse_compiler_flags(args: &ExploreArgs) -> Result<()> {
    let usual_level = if args.run { Level::Textbook } else { Level::default() };
    if args.code.level != usual_level || args.class.is_some() || !args.language.is_default() {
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
    args.code.apply_to(&mut options);
    options.class_name = match &args.class {
        Some(name) => compile::chosen_class_name(name)?,
        None => naming::mended(&stem).unwrap_or(stem),
    };
    let made = with_request(args, &[], |request| {
        explore::program(title, &program.text, program.dialect.as_ref(), &options, request)
    });
    let (page, warnings) = made.map_err(|error| match error {
        explore::Error::Compile(error) => compile::explain(error, &program),
        error => anyhow!(error),
    })?;
    report::diagnostics(&program.origin.name, &program.text, &warnings);
    Ok((page, program.origin, String::new()))
}

fn of_jasmin(args: &ExploreArgs, title: &str) -> Result<Made> {
    let found = Found::named(&args.file);
    let mut options = jasmin::Options::default();
    (options.own_lines, options.keeps_bad_jumps) = (args.code.debug, true);
    let source = asm::Source::read_with(found, args.encoding, options)?;
    let (entries, hierarchy) = class_path_for(args, &source.parsed.class.name)?;
    let assembled = source.assemble(&hierarchy)?;
    let made = with_request(args, &entries, |request| {
        let class = (&source.parsed, &assembled);
        explore::jasmin(title, &source.text, class, &hierarchy, request)
    });
    let explored = made.with_context(|| format!("cannot explore {}", source.name))?;
    let mistakes = explored.mistakes.iter().take(MAX_MESSAGES).map(assembly::diagnostic);
    report::diagnostics(&source.name, &source.text, &mistakes.collect::<Vec<_>>());
    Ok((explored, source.origin(), String::new()))
}

fn of_class(args: &ExploreArgs, title: &str) -> Result<Made> {
    let (origin, bytes) = input::bytes(Some(&args.file))?;
    let declaration = Declaration::read(&bytes).ok();
    let (entries, hierarchy) =
        class_path_for(args, declaration.as_ref().map_or("", Declaration::name))?;
    let mut remark = String::new();
    let find_source = |name: &str| {
        let (path, text) = source_beside(&args.file, Path::new(name), args.encoding)?;
        remark = format!(", with the source from {}", report::printable(&path));
        Some(text)
    };
    let made = with_request(args, &entries, |request| {
        explore::class(title, &bytes, &hierarchy, find_source, request)
    });
    let explored = made.map_err(|error| {
        let verb = if matches!(error, explore::Error::Read(_)) { "read" } else { "explore" };
        anyhow!(error).context(format!("cannot {verb} {}", origin.name))
    })?;
    explored.mistakes.iter().take(MAX_MESSAGES).for_each(|it| check::show(&origin.name, it));
    Ok((explored, origin, remark))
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
