//! Random statements, most of which leave a `try` in some way.

use classfile::{CodeBuilder, Comparison, Label, Type};

use super::expressions::{STRINGS, literal};
use super::{Writer, one_of, random_type};

const THROWN: [&str; 3] = [
    "java/lang/IllegalStateException",
    "java/lang/ArithmeticException",
    "java/lang/NullPointerException",
];

impl Writer {
    /// The caller gives these a scope in the builder.
    pub fn block(&mut self, code: &mut CodeBuilder, depth: usize) -> String {
        let outer = self.variables.len();
        let java: String = (0..fastrand::u8(..5)).map(|_| self.statement(code, depth)).collect();
        self.variables.truncate(outer);
        format!("{{ {java}}} ")
    }

    fn block_with(
        &mut self,
        code: &mut CodeBuilder,
        depth: usize,
        jumps: &[(String, Label)],
    ) -> String {
        self.jumps.extend_from_slice(jumps);
        let java = self.block(code, depth);
        self.jumps.truncate(self.jumps.len() - jumps.len());
        java
    }

    pub fn return_(&self, code: &mut CodeBuilder) -> String {
        let value = (self.result != Type::Void).then(|| self.expression(code, &self.result, 1));
        code.return_();
        format!("return {}; ", value.unwrap_or_default())
    }

    fn statement(&mut self, code: &mut CodeBuilder, depth: usize) -> String {
        let (ty, inner) = (random_type(), depth.saturating_sub(1));
        match fastrand::u8(if depth == 0 { 0..9 } else { 0..17 }) {
            0..4 => {
                let java = Self::log(code, &ty, |code| self.expression(code, &ty, 2));
                code.pop(&Type::object());
                java + "; "
            }
            4 => {
                let (name, value) = (self.fresh("v"), self.expression(code, &ty, 2));
                let local = match fastrand::bool() {
                    true => code.variable(&name, &ty),
                    false => Some(code.declare(&name, &ty)).inspect(|it| code.store(it)).unwrap(),
                };
                self.variables.push((name.clone(), local));
                format!("{ty} {name} = {value}; ")
            }
            5 | 6 => self.assignment(code),
            // What follows is dead code, which javac allows after an `if`.
            7 if fastrand::u8(..3) == 0 => format!("if (true) {}", self.exit(code)),
            7 | 8 => format!(
                "if {} {}",
                self.expression(code, &Type::Boolean, 2),
                code.if_(|it| self.exit(it))
            ),
            9 => {
                let condition = self.expression(code, &Type::Boolean, 3);
                code.if_(|code| {
                    let then = self.block(code, inner);
                    code.otherwise();
                    format!("if {condition} {then} else {}", self.block(code, inner))
                })
            }
            10 | 11 => code.block(|code, _| self.loop_(code, inner)),
            12 => self.switch(code, inner),
            _ => code.try_(|code| self.try_(code, inner)),
        }
    }

    fn assignment(&mut self, code: &mut CodeBuilder) -> String {
        let assignable: Vec<_> =
            self.variables.iter().filter(|it| !it.0.starts_with('i')).collect();
        let (name, local) = one_of(&assignable);
        if fastrand::bool() && !local.ty().is_reference() && *local.ty() != Type::Boolean {
            let step = one_of(&[1, -200, 40_000]);
            code.increment(local, step);
            return format!("{name} += {step}; ");
        }
        let value = self.expression(code, local.ty(), 2);
        code.store(local);
        format!("{name} = {value}; ")
    }

    fn exit(&mut self, code: &mut CodeBuilder) -> String {
        match fastrand::u8(..5) {
            0..3 if !self.jumps.is_empty() => {
                let (java, label) = one_of(&self.jumps);
                code.jump(label);
                java
            }
            3 => {
                let class = one_of(&THROWN);
                code.new_object(class, "()V", |_| ());
                code.throw();
                format!("throw new {}(); ", Type::class(class))
            }
            _ => self.return_(code),
        }
    }

    /// The counter goes up in the loop's step, or else at its start.
    fn loop_(&mut self, code: &mut CodeBuilder, depth: usize) -> String {
        let (name, has_step) = (self.fresh("i"), fastrand::bool());
        code.constant(0);
        let counter = code.variable(&name, &Type::Int);
        self.variables.push((name.clone(), counter.clone()));
        let body = code.loop_(|code, each| {
            code.load(&counter);
            code.constant(3);
            code.compare(Comparison::Lt, &Type::Int);
            code.jump_unless(each.end);
            if !has_step {
                code.increment(&counter, 1);
            }
            let jumps =
                [(format!("break {name}; "), each.end), (format!("continue {name}; "), each.next)];
            let body = self.block_with(code, depth, &jumps);
            if has_step {
                code.step();
                code.increment(&counter, 1);
            }
            body
        });
        self.variables.pop();
        let rest =
            if has_step { format!("{name} < 3; {name}++") } else { format!("{name}++ < 3;") };
        format!("{name}: for (int {name} = 0; {rest}) {body}")
    }

    fn switch(&mut self, code: &mut CodeBuilder, depth: usize) -> String {
        let (name, ty) = (self.fresh("s"), one_of(&[Type::Int, Type::string()]));
        let (value, mut keys) = (self.expression(code, &ty, 1), Vec::from_iter(0..STRINGS.len()));
        let (ints, default) = ([0, 1, 2, 3, -1, 127, i32::MIN], fastrand::usize(..6));
        fastrand::shuffle(&mut keys);
        let cases = code.switch(&ty, |code, end| {
            let parts =
                keys.chunks(2).take(fastrand::usize(..5)).enumerate().map(|(number, keys)| {
                    let heads: String = if number == default {
                        code.otherwise();
                        "default: ".into()
                    } else if ty == Type::Int {
                        code.case(keys.iter().map(|key| ints[*key]));
                        keys.iter().map(|key| format!("case {}: ", ints[*key])).collect()
                    } else {
                        code.case(keys.iter().map(|key| STRINGS[*key]));
                        keys.iter()
                            .map(|key| format!("case {}: ", literal(STRINGS[*key])))
                            .collect()
                    };
                    heads
                        + &self.block_with(code, depth, &[(format!("break {name}; "), end)])
                        + "break; "
                });
            parts.collect::<String>()
        });
        format!("{name}: switch {value} {{ {cases}}} ")
    }

    fn try_(&mut self, code: &mut CodeBuilder, depth: usize) -> String {
        let mut java = format!("try {}", self.block(code, depth));
        let caught = &THROWN[fastrand::usize(..=THROWN.len())..];
        for classes in caught.chunks(2) {
            let name = self.fresh("e");
            code.catch(classes.iter().copied(), &name);
            let types = classes.join(" | ").replace('/', ".");
            java += &format!("catch ({types} {name}) {}", self.block(code, depth.min(1)));
        }
        if caught.is_empty() || fastrand::u8(..3) > 0 {
            code.finally();
            java += &format!("finally {}", self.block(code, depth.min(1)));
        }
        java
    }
}
