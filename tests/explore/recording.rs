//! Reads the recorded run out of a page, and checks it against itself.

use serde_json::Value;

use crate::common::{Outcome, Sandbox};
use crate::page::{Page, list, number, text};

pub struct Recording {
    pub page: Page,
    /// What the command printed, the program's own output included.
    pub outcome: Outcome,
}

/// The moment before an instruction.
#[derive(Debug)]
pub struct Step<'a> {
    pub number: usize,
    pub method: &'a str,
    pub mnemonic: &'a str,
    pub form: &'a Value,
    pub line: usize,
    /// How many calls are under way.
    pub depth: usize,
    /// An object is `#` and its number.
    pub stack: Vec<String>,
    types: &'a [Value],
    call: usize,
}

impl Recording {
    pub fn of(name: &str, contents: &str, flags: &[&str], input: &str) -> Self {
        Self::in_sandbox(&Sandbox::with(name, contents), name, flags, input.as_bytes())
    }

    /// Unless `flags` say otherwise, no machine is so slow that the program is stopped.
    pub fn in_sandbox(sandbox: &Sandbox, name: &str, flags: &[&str], input: &[u8]) -> Self {
        let time = if flags.contains(&"--seconds") { &[][..] } else { &["--seconds", "200"] };
        let arguments = [&["explore", "--run", name, "-o", "page.html"], flags, time].concat();
        let outcome = sandbox.whilejvm(&arguments, input);
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        let page = Page::in_html(&String::from_utf8(sandbox.read("page.html")).unwrap());
        let recording = Self { page, outcome };
        assert!(recording.run().is_object(), "{name}: {}", recording.outcome.stderr);
        recording.check_values();
        recording
    }

    pub fn run(&self) -> &Value {
        &self.page.build()["run"]
    }

    fn value(&self, index: &Value) -> String {
        match &self.run()["values"][number(index)] {
            Value::String(plain) => plain.clone(),
            Value::Number(object) => format!("#{object}"),
            _ => "uninitialised".into(),
        }
    }

    /// What a history holds at a step.
    pub fn held(&self, history: &Value, step: usize) -> Option<String> {
        let entries = history.as_array()?.as_chunks::<2>().0;
        let past = &entries[..entries.partition_point(|[since, _]| number(since) <= step)];
        past.last().map(|[_, value]| self.value(value))
    }

    pub fn object(&self, reference: &str) -> &Value {
        &self.run()["objects"][&reference[1..]]
    }

    pub fn local(&self, step: &Step, slot: usize) -> Option<String> {
        self.held(&self.run()["calls"][step.call]["locals"][slot.to_string()], step.number)
    }

    /// What has been printed on stdout before a step.
    pub fn output(&self, step: usize) -> String {
        let is_shown = |piece: &&Value| number(&piece[0]) <= step && piece[1] == false;
        list(&self.run()["output"]).iter().filter(is_shown).map(|piece| text(&piece[2])).collect()
    }

    pub fn steps(&self) -> Vec<Step<'_>> {
        let (run, mut steps) = (self.run(), Vec::<Step>::new());
        for (index, call) in list(&run["steps"]["calls"]).iter().map(number).enumerate() {
            let method = &self.page.build()["methods"][number(&run["calls"][call]["method"])];
            let row = &method["rows"][number(&run["steps"]["rows"][index])];
            let form = &self.page.0["forms"][number(&row[1])];
            let node = |index: &Value| Some(&run["stacks"][index.as_u64()? as usize]);
            let nodes =
                std::iter::successors(node(&run["steps"]["stacks"][index]), |it| node(&it[0]));
            let mut stack: Vec<String> = nodes.map(|node| self.value(&node[1])).collect();
            stack.reverse();
            let caller = run["calls"][call]["caller"].as_u64().map(|it| &steps[it as usize]);
            steps.push(Step {
                number: index,
                method: text(&method["name"]),
                mnemonic: text(&form["mnemonic"]),
                form,
                line: number(&row[2]),
                depth: caller.map_or(1, |caller| caller.depth + 1),
                stack,
                types: list(&self.page.0["stacks"][number(&row[3])]["types"]),
                call,
            });
        }
        steps
    }

    /// Only the top of the stack comes straight from the JVM. So each new top is a test of the
    /// values that the page has worked out: the operands below, the locals and the cells.
    fn check_values(&self) {
        let steps = self.steps();
        let throws: Vec<usize> =
            list(&self.run()["throws"]).iter().map(|it| number(&it[0])).collect();
        for (step, next) in steps.iter().zip(&steps[1.min(steps.len())..]) {
            assert_eq!(step.stack.len(), step.types.len(), "{step:?}");
            for (value, ty) in step.stack.iter().zip(step.types) {
                let fits = match text(ty) {
                    "int" => value.parse::<i32>().is_ok(),
                    "long" => value.ends_with('L'),
                    "float" | "double" => value.parse::<i32>().is_err() && !value.starts_with('#'),
                    "return address" => value == "return address",
                    name if name.starts_with("uninitialised") => value == "uninitialised",
                    _ => value == "null" || value.starts_with('#'),
                };
                assert!(fits, "{step:?}");
            }
            if next.call == step.call
                && throws.binary_search(&next.number).is_err()
                && let Some(expected) = self.result_of(step)
            {
                assert_eq!(next.stack.last(), Some(&expected), "{step:?}");
            }
        }
    }

    /// What the instruction must push, for those that show the most about the rest of the state.
    fn result_of(&self, step: &Step) -> Option<String> {
        let operand = |from_top: usize| &step.stack[step.stack.len() - 1 - from_top];
        let int = |from_top| operand(from_top).parse::<i32>().unwrap();
        let cell =
            || self.held(&self.object(operand(1))["cells"][operand(0)], step.number).unwrap();
        Some(match step.mnemonic {
            "iadd" => int(1).wrapping_add(int(0)).to_string(),
            "isub" => int(1).wrapping_sub(int(0)).to_string(),
            "imul" => int(1).wrapping_mul(int(0)).to_string(),
            "baload" => match &*cell() {
                "true" => "1".into(),
                "false" => "0".into(),
                byte => (byte.parse::<i32>().unwrap() as i8).to_string(),
            },
            mnemonic if mnemonic[1..].starts_with("aload") => cell(),
            mnemonic if mnemonic[1..].starts_with("load") => {
                self.local(step, number(&step.form["slot"])).unwrap_or_else(|| panic!("{step:?}"))
            }
            _ => return None,
        })
    }
}
