//! Fragments with more variables, parameters or operators than the usual paths take.

use super::expr::variable;
use super::world::Scope;
use crate::random::{below, between, chance, maybe, pick, several, value};

impl Scope<'_> {
    /// Definitions, and statements that use them. `id` makes the name of a function unique.
    pub fn oversized(self, id: usize) -> (String, String) {
        let count = pick(&[20, 62, 64, 66, 130, 252, 254, 255, 256, 300]);
        match below(5) {
            0 | 1 => (String::new(), self.many_variables(count)),
            2 => self.many_parameters(&format!("wide{id}"), count),
            _ => (String::new(), self.giant_expression()),
        }
    }

    fn many_variables(self, count: i32) -> String {
        let inner = self.looping().nested();
        // Some stay unset, and so 0, until the loop.
        let sets: String =
            (0..count).map(|n| maybe(90, || format!("w{n} := v + {n};\n"))).collect();
        let updates: String = (0..count)
            .map(|n| {
                let jump = maybe(2, || format!("if w == {} then {};\n", below(5), inner.jump()));
                format!("w{n} += w{} + w;\n{jump}{}", below(count), maybe(2, || inner.simple()))
            })
            .collect();
        format!("{sets}for w := 1 upto 3 {{\n{updates}}};\nwrite {};\n", digest(count))
    }

    fn many_parameters(self, name: &str, count: i32) -> (String, String) {
        let list =
            |item: &dyn Fn(i32) -> String| (0..count).map(item).collect::<Vec<_>>().join(", ");
        let cells = self.world.arrays[0].cells;
        let definition = |name: &str, next: &str| {
            let passed = list(&|n| format!("w{}{}", (n + 1) % count, maybe(5, || " + d".into())));
            format!(
                "def {name}(d, {}, a[]{cells}) {{\nif d <= 0 then return {};\n\
                 if len(a) > 0 then a[0] += w0;\nreturn {next}(d - 1, {passed}, a){};\n}};\n",
                list(&|n| format!("w{n}")),
                digest(count),
                maybe(40, || format!(" + w{}", count - 1)),
            )
        };
        let twin = format!("{name}_twin");
        let definitions = match chance(50) {
            true => definition(name, name),
            false => definition(name, &twin) + &definition(&twin, name),
        };
        let arguments = list(&|_| if chance(10) { self.harmless() } else { variable().into() });
        (definitions, format!("write {name}({}, {arguments}, a);\n", self.known(below(4))))
    }

    fn giant_expression(self) -> String {
        let giant = match below(4) {
            0 => self.tree(between(130, 400)),
            1 => {
                self.harmless()
                    + &several(130, 300, || {
                        format!(" {} {}", pick(&["+", "-", "*"]), self.harmless())
                    })
            }
            2 => {
                let (joint, comparison) = pick(&[("&&", "!="), ("||", "==")]);
                let test =
                    || format!("{} {comparison} {} {joint} ", self.harmless(), between(9, 900));
                several(70, 200, test) + &self.condition(1)
            }
            _ => {
                several(50, 150, || {
                    format!("{} == {} ? {} : ", self.harmless(), between(5, 300), self.expr(0))
                }) + "x"
            }
        };
        match below(5) {
            0 => format!("if {giant} then write 1 else write 2;\n"),
            1 => format!(
                "for (k := 0; k < 3 && ({giant}); k += 1) {{\n{}}};\n",
                self.looping().block(1, 2)
            ),
            2 => format!("{} += {giant};\n", self.cell()),
            3 => format!("write {} {} ({giant});\n", self.expr(1), pick(&["+", "&&", "||"])),
            _ => format!("write {giant};\n"),
        }
    }

    fn tree(self, leaves: i32) -> String {
        if leaves == 1 {
            return self.harmless();
        }
        let left = between(1, leaves - 1);
        let operator =
            if chance(8) { pick(&["&&", "||", "<"]) } else { pick(&["+", "-", "^", "*"]) };
        format!("({} {operator} {})", self.tree(left), self.tree(leaves - left))
    }

    /// An operand that seldom fails, so that hundreds of them can be evaluated.
    fn harmless(self) -> String {
        match below(100) {
            0 => self.expr(1),
            1..6 => "getchar()".into(),
            6..12 => format!("{}[0]", self.array().name),
            12..30 => value().to_string(),
            _ => variable().into(),
        }
    }
}

/// A sum that changes with each of `w0`, `w1` and so on.
fn digest(count: i32) -> String {
    (0..count).map(|n| format!("w{n} * {}", 2 * n + 1)).collect::<Vec<_>>().join(" + ")
}
