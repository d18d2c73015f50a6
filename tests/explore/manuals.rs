//! The manual, the man page and the completions cover every command and option of `--help`.

use std::fs;
use std::path::Path;

use crate::common::Sandbox;

fn output(arguments: &[&str]) -> String {
    Sandbox::new().whilejvm(arguments, "").success()
}

fn commands() -> Vec<String> {
    let help = output(&["-h"]);
    let section = help.split_once("Commands:\n").unwrap().1.split_once("\n\n").unwrap().0;
    let lines = section.lines().filter(|line| !line.starts_with("   "));
    let names = lines.filter_map(|line| line.split_whitespace().next());
    let names: Vec<String> = names.filter(|name| *name != "help").map(str::to_owned).collect();
    assert!(names.contains(&"explore".into()), "{names:?}");
    names
}

/// The names of a command's long options; the main command has no name.
fn options(command: Option<&str>) -> Vec<String> {
    let help = output(&Vec::from_iter(command.into_iter().chain(["-h"])));
    let lines = help.lines().filter(|line| line.trim_start().starts_with('-'));
    let long = lines
        .filter_map(|line| line.split_whitespace().take(2).find_map(|it| it.strip_prefix("--")));
    long.filter(|name| !["help", "version"].contains(name)).map(str::to_owned).collect()
}

#[test]
fn the_manual_has_every_command_and_option() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let overview = fs::read_to_string(docs.join("command-line.md")).unwrap();
    let pages = fs::read_dir(docs).unwrap().map(|entry| entry.unwrap().path());
    let manual: String = pages.filter_map(|path| fs::read_to_string(path).ok()).collect();
    let commands = commands();
    for command in &commands {
        assert!(overview.contains(&format!("| `whilejvm {command}")), "{command}");
    }
    for command in commands.iter().map(|it| Some(&**it)).chain([None]) {
        let help = output(&Vec::from_iter(command.into_iter().chain(["-h"])));
        // An option that has a short form may be given by that.
        for option in options(command).iter().filter(|it| !help.contains(&format!(", --{it}"))) {
            assert!(manual.contains(&format!("--{option}")), "{command:?} --{option}");
        }
    }
}

#[test]
fn the_man_page_has_a_section_for_every_command_with_its_options() {
    let page = output(&["man"]).replace("\\-", "-");
    for command in commands() {
        let heading = format!(".SH \"WHILEJVM {}\"", command.to_uppercase());
        let section = page.split_once(&heading).expect(&heading).1.split(".SH ").next().unwrap();
        for option in options(Some(&command)) {
            assert!(section.contains(&format!("--{option}")), "{command} --{option}");
        }
    }
}

#[test]
fn every_shell_completes_every_command_and_option() {
    let mut words = commands();
    words.extend(commands().iter().flat_map(|it| options(Some(it))).chain(options(None)));
    assert!(words.contains(&"no-runtime".into()), "{words:?}");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = output(&["completions", shell]);
        for word in &words {
            assert!(script.contains(word), "{shell}: {word}");
        }
    }
}
