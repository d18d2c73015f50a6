//! Programs and their inputs, drawn from the grammars in `shapes/`.

mod parse;

use std::fmt::Write;

use crate::case::Case;
use crate::random::{chance, pick, position};
use crate::text::one_statement_a_line;
pub use parse::Grammar;
use parse::{Name, Part};

const DEFAULT_DEPTH: u32 = 3;

impl Grammar {
    pub fn case(&self) -> Case {
        let mut draw = Draw::new(self);
        // Its bindings stay, so that the program and its inputs agree on them.
        let setting = draw.choose(draw.named("setting"));
        setting.iter().for_each(|part| draw.part(part));
        let source = one_statement_a_line(&draw.text("program"));
        Case {
            inputs: (0..draw.number("runs")).map(|_| draw.text("input").into()).collect(),
            steps: draw.number("steps"),
            stress_share: draw.number("stress") as i32,
            ..Case::plain(&source, b"")
        }
    }

    pub fn share(&self) -> u32 {
        Draw::new(self).number("share") as u32
    }
}

enum Binding {
    Text(String),
    Rule(Name),
}

/// What one program has made of a rule so far.
#[derive(Clone, Default)]
struct Usage {
    open: u32,
    /// Empty until the rule is first used.
    weights: Vec<u32>,
    earlier: Vec<String>,
}

struct Draw<'a> {
    grammar: &'a Grammar,
    usage: Vec<Usage>,
    bindings: Vec<(Name, Binding)>,
    round: i32,
    out: String,
}

impl<'a> Draw<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let usage = vec![Usage::default(); grammar.rules.len()];
        Self { grammar, usage, bindings: Vec::new(), round: 0, out: String::new() }
    }

    fn named(&self, name: &str) -> Name {
        self.grammar.rules.get_index_of(name).unwrap_or_else(|| panic!("no rule is named {name}"))
    }

    fn text(&mut self, name: &str) -> String {
        let start = self.out.len();
        self.name(self.named(name));
        self.out.split_off(start)
    }

    fn number(&mut self, name: &str) -> u64 {
        self.text(name).trim().parse().unwrap_or_else(|_| panic!("{name} must be a number"))
    }

    fn template(&mut self, template: &[Part]) {
        let outer = self.bindings.len();
        template.iter().for_each(|part| self.part(part));
        self.bindings.truncate(outer);
    }

    fn part(&mut self, part: &Part) {
        match part {
            Part::Text(text) => self.out += text,
            Part::Name(name) => self.name(*name),
            Part::Number(range) => write!(self.out, "{}", fastrand::i32(range.clone())).unwrap(),
            Part::OneOf(choices) => self.template(&choices[position(choices.len())]),
            Part::Repeat(part, rounds) => {
                let outer = self.round;
                for round in 0..fastrand::i32(rounds.clone()) {
                    self.round = round;
                    self.part(part);
                }
                self.round = outer;
            }
            Part::Round => write!(self.out, "{}", self.round).unwrap(),
            Part::Bind(name, part) => {
                let start = self.out.len();
                self.part(part);
                self.bindings.push((*name, Binding::Text(self.out.split_off(start))));
            }
            Part::Redirect(name, rule) => self.bindings.push((*name, Binding::Rule(*rule))),
        }
    }

    fn name(&mut self, name: Name) {
        match self.bindings.iter().rfind(|(bound, _)| *bound == name) {
            Some((_, Binding::Text(text))) => self.out += text,
            Some((_, Binding::Rule(rule))) => self.rule(*rule),
            None => self.rule(name),
        }
    }

    fn rule(&mut self, name: Name) {
        let earlier = &self.usage[name].earlier;
        if !earlier.is_empty() && chance(35) {
            self.out += &earlier[position(earlier.len())];
            return;
        }
        let (start, template) = (self.out.len(), self.choose(name));
        self.usage[name].open += 1;
        self.template(template);
        self.usage[name].open -= 1;
        if self.grammar.rules[name].is_reused {
            self.usage[name].earlier.push(self.out[start..].into());
        }
    }

    fn choose(&mut self, name: Name) -> &'a [Part] {
        let (title, rule) = self.grammar.rules.get_index(name).unwrap();
        assert!(!rule.choices.is_empty(), "${title} is neither a rule nor bound");
        let Usage { open, weights, .. } = &mut self.usage[name];
        if weights.is_empty() {
            // A program that uses a few choices often meets what an even mixture seldom does.
            let factor = || if rule.is_varied { pick(&[0, 0, 1, 1, 1, 5]) } else { 1 };
            weights.extend(rule.choices.iter().map(|(weight, _)| weight * factor()));
        }
        let is_last = *open >= rule.depth.unwrap_or(DEFAULT_DEPTH);
        &rule.choices[if is_last { 0 } else { crate::random::by_weight(weights.iter().copied()) }].1
    }
}

#[test]
fn the_notation_means_what_its_page_says() {
    let read = |file: &str| match file {
        "base" => "tree: depth 2\n    [0] x\n    ($tree)\nsign:\n    -\nplus:\n    +\n".into(),
        _ => {
            "extends base\n# A comment.\ntree: more\nall:\n    $n=$(3..3)$n $(w$#,)*2..2\n        \
              $tree $($sign->plus$sign)$sign $(a | b || c)\n"
                .to_string()
        }
    };
    let mut grammar = Grammar::default();
    grammar.load("family", &read);
    assert_eq!(Draw::new(&grammar).text("all"), "3 w0,w1, ((x)) +- a | b || c");
}
