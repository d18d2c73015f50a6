//! Reads the data out of a page.

use serde_json::Value;

use crate::common::Sandbox;

pub struct Page(pub Value);

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap_or_else(|| panic!("{value} is no number")) as usize
}

/// An instruction, with what its row refers to.
#[derive(Debug)]
pub struct Row<'a> {
    pub mnemonic: &'a str,
    pub form: &'a Value,
    pub line: usize,
    pub stack: Vec<&'a str>,
    /// Each as `slot name type`.
    pub locals: Vec<String>,
}

impl Page {
    pub fn of(name: &str, contents: impl AsRef<[u8]>, flags: &[&str]) -> Self {
        Self::in_sandbox(&Sandbox::with(name, contents), name, flags)
    }

    pub fn in_sandbox(sandbox: &Sandbox, name: &str, flags: &[&str]) -> Self {
        let outcome = sandbox.whilejvm(&[&["explore", name, "-o", "-"], flags].concat(), "");
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        Self::in_html(&outcome.text())
    }

    pub fn in_html(html: &str) -> Self {
        let data = html.split_once("application/json\">").unwrap().1;
        Self(serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap())
    }

    /// The class that the page opens at.
    pub fn build(&self) -> &Value {
        &self.0["builds"][number(&self.0["first"])]
    }

    pub fn method(&self, name: &str) -> &Value {
        let is_it = |method: &&Value| method["name"] == name || method["longName"] == name;
        list(&self.build()["methods"]).iter().find(is_it).unwrap_or_else(|| panic!("no {name}"))
    }

    pub fn rows(&self, method: &Value) -> Vec<Row<'_>> {
        let look_up = |table: &str, index: &Value| &self.0[table][number(index)];
        let local = |index: &Value| {
            let slot = look_up("slots", index);
            format!("{} {} {}", slot[0], text(&slot[1]), text(&slot[2]))
        };
        let row = |row: &Value| {
            let form = look_up("forms", &row[1]);
            let (stack, locals) = match row[3].is_null() {
                true => (&[][..], &[][..]),
                false => {
                    (list(&look_up("stacks", &row[3])["types"]), list(look_up("locals", &row[4])))
                }
            };
            let (stack, locals) =
                (stack.iter().map(text).collect(), locals.iter().map(local).collect());
            Row { mnemonic: text(&form["mnemonic"]), form, line: number(&row[2]), stack, locals }
        };
        list(&method["rows"]).iter().map(row).collect()
    }
}
