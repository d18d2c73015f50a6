//! The main command, `bf2while` and `check`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use whilejvm::{Compiled, Emit, Error, Options, Stats, brainfuck};

use super::args::{CompileArgs, TranslateArgs};
use super::input::Program;
use super::report::usage_error;
use super::{input, jar, naming, output, progress, report};

pub fn compile(args: &CompileArgs) -> Result<()> {
    args.require_one_file()?;
    if args.no_runtime && args.emit != Emit::Asm {
        bail!(usage_error("`--no-runtime` shortens a listing, so it needs `--emit asm`".into()));
    }
    let is_jar = args.emit == Emit::Class
        && args.output.as_deref().is_some_and(|path| input::has_extension(path, "jar"));
    let (class_name, is_mended) = class_name(args, args.emit == Emit::Class && !is_jar)?;
    let program = input::program(args.file.as_deref(), &args.language.dialect)?;
    let mut options = args.language.options(&program.origin.name);
    args.code.apply_to(&mut options);
    options.emit = args.emit;
    options.class_name =
        if is_jar { naming::for_jar(class_name, args.class.is_some())? } else { class_name };
    options.list_runtime = !args.no_runtime;

    let Compiled { mut bytes, .. } = build(&program, &options, args.code.stats)?;
    if is_jar {
        bytes = jar::pack(&options.class_name, &bytes)?;
    }
    let class_file = naming::class_file(&options.class_name.replace('.', "/"))?;
    let path = destination(args, &class_file)?;
    output::to_path(&path, &bytes, &program.origin)?;

    let is_class_file = args.emit == Emit::Class && !is_jar && !output::is_stream(&path);
    if is_class_file && !path.ends_with(&class_file) {
        let (name, file) = (&options.class_name, report::printable(&class_file));
        report::note(&format!("`java` finds the class `{name}` only in a file {file}"));
    } else if is_class_file && is_mended {
        say_how_to_run(&options.class_name, args.directory.as_ref());
    }
    Ok(())
}

/// Where the result goes. It makes the folders that `-d` and a package call for.
fn destination(args: &CompileArgs, class_file: &Path) -> Result<PathBuf> {
    let is_class = args.emit == Emit::Class;
    let path = args.output.as_deref().unwrap_or(if is_class { class_file } else { Path::new("-") });
    if output::is_stream(path) && (args.output.is_some() || !is_class) {
        return Ok(path.into());
    }
    if is_class && input::has_source_extension(path) {
        bail!("cannot write {}: that is a name for an input, not a class", report::printable(path));
    }
    let path = args.directory.clone().unwrap_or_default().join(path);
    if args.directory.is_some() || args.output.is_none() {
        path.parent().map_or(Ok(()), output::make_folder)?;
    }
    Ok(path)
}

/// The class's name, and whether a file's name had to be changed to make it.
fn class_name(args: &CompileArgs, writes_class_file: bool) -> Result<(String, bool)> {
    let output = args.output.as_deref().filter(|path| !output::is_stream(path));
    if let Some(name) = &args.class {
        return Ok((chosen_class_name(name)?, false));
    }
    let stem = output.or(input::named(args.file.as_deref())).map_or("Main".into(), naming::stem);
    // `java` finds a class by its file's name, so that one cannot be mended.
    if let Some(path) = output.filter(|path| writes_class_file && !path.is_dir()) {
        naming::require_legal(&[&stem])
            .with_context(|| format!("cannot write {}", report::printable(path)))?;
    }
    Ok(naming::mended(&stem).map_or((stem, false), |name| (name, true)))
}

/// The name that `--class` gives, with dots.
pub fn chosen_class_name(name: &str) -> Result<String> {
    let parts: Vec<&str> = name.split(['.', '/']).collect();
    naming::require_legal(&parts)?;
    if name.ends_with(".class") {
        bail!("`--class` takes the name of a class, without `.class`; `-o` names the file");
    }
    Ok(parts.join("."))
}

fn say_how_to_run(class_name: &str, directory: Option<&PathBuf>) {
    let class_path = directory.map_or(String::new(), |path| {
        format!("-cp {} ", naming::shell_word(&report::printable(path)))
    });
    report::note(&format!(
        "the file's name cannot be a class's, so the class is `{class_name}`; run it with: java {class_path}{class_name}"
    ));
}

/// Compiles, and prints what there is to say about the source.
pub fn build(program: &Program, options: &Options, with_stats: bool) -> Result<Compiled> {
    let compiled = progress::shown(options, |options| match &program.dialect {
        Some(dialect) => brainfuck::compile(&program.text, dialect, options),
        None => whilejvm::compile(&program.text, options),
    });
    let compiled = compiled.map_err(|error| explain(error, program))?;
    report::diagnostics(&program.origin.name, &program.text, &compiled.warnings);
    if with_stats {
        print_stats(&compiled.stats);
    }
    Ok(compiled)
}

pub fn explain(error: Error, program: &Program) -> anyhow::Error {
    let (name, source) = (&program.origin.name, &program.text);
    match error {
        Error::Source(_) if program.dialect.is_none() && looks_like_brainfuck(source) => anyhow!(
            "{name} looks like Brainfuck; give it a name that ends in .bf, or pipe it through `whilejvm bf2while`"
        ),
        Error::Source(_) if program.dialect.is_none() && source.starts_with("#!/") => anyhow!(
            "{name} starts with `#!/`, as only Brainfuck may; if it is that, give it a name that ends in .bf"
        ),
        Error::Source(_) if input::has_extension(Path::new(name), "fun") => anyhow!(
            "{name} looks like Fun, the course's other language; a function in WHILE is `def f(n) {{ return n + 1 }}`"
        ),
        Error::Source(errors) => report::rejection(name, source, &errors),
        _ => anyhow::Error::from(error).context(format!("cannot compile {name}")),
    }
}

fn looks_like_brainfuck(source: &str) -> bool {
    let commands = source.bytes().filter(|byte| b"+-<>.,[]".contains(byte)).count();
    source.contains("+++") && !source.contains(":=") && 3 * commands > source.len()
}

fn print_stats(stats: &Stats) {
    let [front_end, back_end] =
        [stats.front_end_time, stats.back_end_time].map(|time| time.as_secs_f64() * 1e3);
    report::print(&format!(
        "class: {} bytes\ncode: {} bytes\nmethods: {}\nlargest method: {} bytes\nattempts: {}\nfront end: {front_end:.1} ms\nback end: {back_end:.1} ms\n",
        stats.class_bytes,
        stats.code_bytes,
        stats.methods,
        stats.largest_method_bytes,
        stats.attempts,
    ));
}

pub fn bf2while(args: &TranslateArgs) -> Result<()> {
    let (program, dialect) = input::brainfuck(args.file.as_deref(), &args.dialect)?;
    let translation = brainfuck::translate(&program.text, &dialect)
        .map_err(|error| explain(error.into(), &program))?;
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    output::to_path(path, translation.text.as_bytes(), &program.origin)
}
