//! Reads a `.shapes` file. `shapes/README.md` describes the notation.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

/// An index into [`Grammar::rules`]. A name that is only ever bound has a rule with no choices.
pub type Name = usize;

pub type Template = Vec<Part>;

pub enum Part {
    Text(String),
    Name(Name),
    Number(RangeInclusive<i32>),
    OneOf(Vec<Template>),
    Repeat(Box<Part>, RangeInclusive<i32>),
    /// The round of the innermost [`Part::Repeat`], from 0.
    Round,
    Bind(Name, Box<Part>),
    Redirect(Name, Name),
}

#[derive(Default)]
pub struct Rule {
    /// Each with its weight.
    pub choices: Vec<(u32, Template)>,
    /// Once the rule is open this many times, it takes its first choice.
    pub depth: Option<u32>,
    pub is_varied: bool,
    pub is_reused: bool,
}

#[derive(Default)]
pub struct Grammar {
    pub rules: IndexMap<String, Rule>,
}

impl Grammar {
    /// Adds the rules of the file `name`, whose text `read` gives.
    pub fn load(&mut self, name: &str, read: &impl Fn(&str) -> String) {
        let mut rule = None;
        for line in joined_lines(&read(name)) {
            if let Some(choice) = line.strip_prefix("    ") {
                let (weight, text) = weighted(choice);
                let template = self.template(text);
                let rule: Name = rule.unwrap_or_else(|| panic!("{name}: no rule has `{text}`"));
                self.rules[rule].choices.push((weight, template));
            } else if let Some(base) = line.strip_prefix("extends ") {
                self.load(base, read);
            } else {
                rule = Some(self.heading(&line).unwrap_or_else(|| panic!("{name}: bad `{line}`")));
            }
        }
    }

    fn heading(&mut self, line: &str) -> Option<Name> {
        let (name, flags) = line.split_once(':')?;
        let name = self.name(name);
        let rule = &mut self.rules[name];
        if !flags.contains("more") {
            *rule = Rule::default();
        }
        for flag in flags.split(',').map(str::trim) {
            match flag {
                "" | "more" => {}
                "varied" => rule.is_varied = true,
                "reused" => rule.is_reused = true,
                _ => rule.depth = Some(flag.strip_prefix("depth ")?.parse().ok()?),
            }
        }
        Some(name)
    }

    fn name(&mut self, name: &str) -> Name {
        let entry = self.rules.entry(name.into());
        let index = entry.index();
        entry.or_default();
        index
    }

    fn template(&mut self, mut rest: &str) -> Template {
        let mut parts = Vec::new();
        while let Some((text, after)) = rest.split_once('$') {
            parts.extend((!text.is_empty()).then(|| Part::Text(text.into())));
            rest = after;
            parts.push(self.part(&mut rest));
        }
        parts.extend((!rest.is_empty()).then(|| Part::Text(rest.into())));
        parts
    }

    /// Takes what follows a `$`.
    fn part(&mut self, rest: &mut &str) -> Part {
        let part = if take(rest, "#") {
            Part::Round
        } else if take(rest, "(") {
            let choices = take_choices(rest);
            match range(choices[0]) {
                Some(numbers) if choices.len() == 1 => Part::Number(numbers),
                _ => Part::OneOf(choices.into_iter().map(|text| self.template(text)).collect()),
            }
        } else {
            let name = self.take_name(rest);
            if take(rest, "=$") {
                return Part::Bind(name, Box::new(self.part(rest)));
            } else if take(rest, "->") {
                return Part::Redirect(name, self.take_name(rest));
            }
            Part::Name(name)
        };
        let mut after = *rest;
        if take(&mut after, "*")
            && let Some(rounds) = range(take_while(&mut after, |c| c.is_ascii_digit() || c == '.'))
        {
            *rest = after;
            return Part::Repeat(Box::new(part), rounds);
        }
        part
    }

    fn take_name(&mut self, rest: &mut &str) -> Name {
        let name = take_while(rest, |c| c.is_ascii_alphanumeric() || c == '_');
        assert!(!name.is_empty(), "expected a name before `{rest}`");
        self.name(name)
    }
}

/// The lines but for comments, with each that is indented further joined to the one before.
fn joined_lines(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines().filter(|line| line.trim().starts_with(|c| c != '#')) {
        match lines.last_mut().filter(|_| line.starts_with("     ")) {
            Some(last) => *last += &format!(" {}", line.trim()),
            None => lines.push(line.into()),
        }
    }
    lines
}

fn weighted(choice: &str) -> (u32, &str) {
    let prefix = choice.strip_prefix('[').and_then(|rest| rest.split_once("] "));
    prefix.and_then(|(weight, text)| Some((weight.parse().ok()?, text))).unwrap_or((1, choice))
}

fn range(text: &str) -> Option<RangeInclusive<i32>> {
    let (low, high) = text.split_once("..")?;
    Some(low.parse().ok()?..=high.parse().ok()?)
}

fn take(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn take_while<'a>(rest: &mut &'a str, belongs: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *rest) = rest.split_at(rest.find(|c| !belongs(c)).unwrap_or(rest.len()));
    taken
}

/// Takes `a|b|c)`. The bars of `a | b` and of `||` are WHILE's own.
fn take_choices<'a>(rest: &mut &'a str) -> Vec<&'a str> {
    let text = *rest;
    let (mut choices, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        let is_operator = before.ends_with('|')
            || after.starts_with('|')
            || before.ends_with(' ') && after.starts_with(' ');
        if depth == 0 && (c == ')' || c == '|' && !is_operator) {
            choices.push(&text[start..at]);
            start = at + 1;
        }
        depth += i32::from(c == '(') - i32::from(c == ')');
        if depth < 0 {
            *rest = after;
            return choices;
        }
    }
    panic!("`$({text}` is not closed")
}
