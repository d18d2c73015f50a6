//! Random WHILE programs.
//!
//! A program grows one fragment at a time, and the interpreter vets each: one that never ends is
//! dropped, and so is one that stops the program before its time. Fragments can therefore be
//! reckless, and yet nearly all of a program runs.
//!
//! Every statement starts a line and ends in `;`, and every block ends a line with `{`, which the
//! shrinker relies on. All scopes use the same few names with the same types (see [`world`]).

mod arrays;
mod counting;
mod expr;
mod functions;
mod oversized;
mod stmt;
mod world;

use whilejvm::{Assoc, Bounds, WriteMode};

use crate::case::{Case, Language};
use crate::random::{between, chance, maybe, pick, position, several, value};
use crate::run::{Ending, Run};
use crate::text::{mentions, tokens};
use world::{Scope, World};

/// What a vetted program prints last.
const LAST_WORDS: &str = "the end";

/// How many fragments are tried for one program.
const ATTEMPTS: usize = 30;

#[derive(Clone)]
struct Draft {
    definitions: String,
    body: String,
}

/// What a name needs before and after the body of the program, if the body uses it.
struct Setting {
    name: &'static str,
    before: String,
    after: String,
}

pub fn program() -> Case {
    let mut world = World::random();
    let settings = settings(&world);
    let mut case = blank_case(&world);
    let bounds = if chance(65) { Bounds::Trap } else { Bounds::Lenient };
    let ends_early = chance(30);
    let mut wanted = between(1, 8);
    let definitions = format!("const K := {};\n", world.constant);
    let mut draft = Draft { definitions, body: String::new() };
    let mut vetted = draft.clone();
    for _ in 0..ATTEMPTS {
        let known_functions = world.functions.len();
        let is_valid = extend(&mut draft, &mut world);
        case.source = assemble(&draft, &settings);
        match case.interpret(bounds) {
            // A program that is to end early may be full already, and only look for its end.
            Ok(run) if runs_through(&run) && wanted == 0 => {}
            Ok(run) if runs_through(&run) => {
                wanted -= 1;
                vetted = draft.clone();
                if wanted == 0 && !ends_early {
                    break;
                }
                continue;
            }
            Ok(run) if run.ending != Ending::Unfinished && ends_early && wanted <= 1 => {
                vetted = draft;
                vetted.body += &Scope::top(&world).block(0, 2);
                break;
            }
            // Returning a program that should have been accepted gets it reported.
            Err(_) if is_valid => return case,
            _ => {}
        }
        draft = vetted.clone();
        world.functions.truncate(known_functions);
    }
    case.source = assemble(&vetted, &settings);
    case
}

fn runs_through(run: &Run) -> bool {
    run.ending == Ending::Success && run.stdout.ends_with(LAST_WORDS.as_bytes())
}

fn blank_case(world: &World) -> Case {
    let numbers = several(0, 40, || format!("{}{}", value(), pick(&[" ", " ", "\n", "\r\n\t"])));
    let [u, v] = world.inputs;
    Case {
        language: Language::While,
        source: String::new(),
        inputs: vec![
            format!("{u} {v} {numbers}{}", pick(&["", "", "é", "-", "4294967296"])).into(),
        ],
        stress_share: 30,
        with_procedures: false,
        write: pick(
            &[[WriteMode::Line; 18].as_slice(), &[WriteMode::Plain, WriteMode::Char]].concat(),
        ),
        assoc: if chance(5) { Assoc::Right } else { Assoc::Left },
        // Some programs get the time to take a 16-bit counter all the way round.
        steps: if chance(3) { 1_000_000 } else { 30_000 },
    }
}

fn settings(world: &World) -> Vec<Setting> {
    // Showing only part of the state leaves stores dead.
    let shown = pick(&[100, 100, 100, 50]);
    let scope = Scope::top(world);
    let setting = |name| {
        let (before, late) = scope.declare(name);
        Setting { name, before, after: maybe(shown, || scope.dump(name)) + &late }
    };
    world::names().map(setting).collect()
}

fn assemble(Draft { definitions, body }: &Draft, settings: &[Setting]) -> String {
    let used = || settings.iter().filter(|setting| mentions(body, setting.name));
    let before: String = used().map(|setting| setting.before.as_str()).collect();
    let after: String = used().map(|setting| setting.after.as_str()).collect();
    format!("read u;\nread v;\n{before}{body}{after}write \"{LAST_WORDS}\";\n{definitions}")
}

/// Adds a fragment, and says whether the program is sure to be well formed still.
fn extend(draft: &mut Draft, world: &mut World) -> bool {
    let fragment = if world.has_functions && chance(35) {
        draft.definitions += &functions::define_group(world);
        Scope::top(world).call_newest()
    } else if chance(3) {
        let id = draft.body.len();
        let (definition, fragment) = Scope::top(world).oversized(id);
        draft.definitions += &definition;
        draft.body += &fragment;
        return true;
    } else {
        Scope::top(world).statement()
    };
    draft.body += &fragment;
    let repeats = if chance(20) { between(1, 5) } else { 0 };
    for _ in 0..repeats {
        draft.body += &maybe(30, || Scope::top(world).simple());
        draft.body += &if chance(30) { fragment.clone() } else { perturb(&fragment) };
    }
    repeats == 0
}

/// Nearly the same text: some constants nudged, or one name in place of another. This makes both
/// near misses of an idiom and code that can be shared only in part.
fn perturb(fragment: &str) -> String {
    let mut pieces: Vec<String> = tokens(fragment).map(String::from).collect();
    if chance(30) {
        let (old, new) = pick(&[("x", "y"), ("s", "t"), ("p", "q"), ("i", "j"), ("a", "b")]);
        let share = pick(&[100, 100, 40]);
        for piece in pieces.iter_mut().filter(|piece| *piece == old && chance(share)) {
            *piece = new.into();
        }
        return pieces.concat();
    }
    let numbers: Vec<(usize, i32)> = pieces
        .iter()
        .enumerate()
        .filter_map(|(at, piece)| Some((at, piece.parse().ok()?)))
        .collect();
    for _ in 0..between(1, 3).min(numbers.len() as i32) {
        let (at, number) = numbers[position(numbers.len())];
        pieces[at] = number.saturating_add(pick(&[-2, -1, 1, 2])).max(0).to_string();
    }
    pieces.concat()
}
