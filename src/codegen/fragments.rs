//! Fragments: pieces of code that one part of the run-time gives to a method of another.
//!
//! A fragment is written as a method `$$name()V`, and each call of it is replaced with its code. So
//! it costs no method, and shares the locals and the operand stack of its caller. Several of one
//! name follow each other. A fragment must be both defined and called, so that a misspelt name is
//! caught, unless it is one of the [`HOOKS`].

use classfile::{Access, Class, Handler, Instruction, Label, Method, Op, Text};
use rustc_hash::FxHashSet;

const PREFIX: &str = "$$";

/// The fragments whose two sides are in parts that a class may have one of. A call of one that no
/// part defines is dropped.
const HOOKS: [&str; 5] = ["$$afterRead", "$$awaitEnd", "$$badInput", "$$beforeFlush", "$$fitStack"];

pub fn fragment(name: &str, code: impl IntoIterator<Item = Instruction>) -> Method {
    debug_assert!(name.starts_with(PREFIX));
    Method::new(Access::STATIC, name, "()V").with_code(code).with_code([Op::Return.into()])
}

pub fn expand(class: &mut Class) {
    let unmatched = unmatched(class);
    assert!(unmatched.is_empty(), "fragments that are only defined or only called: {unmatched:?}");
    let is_fragment = |method: &mut Method| method.name.starts_with(PREFIX);
    let fragments: Vec<Method> = class.methods.extract_if(.., is_fragment).collect();
    for method in &mut class.methods {
        let mut expansion =
            Expansion { fragments: &fragments, code: Vec::new(), handlers: Vec::new(), labels: 0 };
        expansion.append(method, false);
        (method.code, method.handlers) = (expansion.code, expansion.handlers);
    }
}

fn unmatched(class: &Class) -> Vec<Text> {
    let must_match = |name: &&Text| name.starts_with(PREFIX) && !HOOKS.contains(&&***name);
    let defined: FxHashSet<_> =
        class.methods.iter().map(|method| &method.name).filter(must_match).collect();
    let callees = class.methods.iter().flat_map(|method| &method.code).filter_map(|it| match it {
        Instruction::Invoke(_, callee) => Some(&callee.name),
        _ => None,
    });
    let called: FxHashSet<_> = callees.filter(must_match).collect();
    defined.symmetric_difference(&called).map(|name| (*name).clone()).collect()
}

struct Expansion<'a> {
    fragments: &'a [Method],
    code: Vec<Instruction>,
    handlers: Vec<Handler>,
    /// How many labels have been given out.
    labels: u32,
}

impl Expansion<'_> {
    fn append(&mut self, method: &Method, is_fragment: bool) {
        let base = self.labels;
        let moved = |label: Label| Label(base + label.0);
        let placed = method.code.iter().filter_map(|instruction| match instruction {
            Instruction::Label(label) => Some(label.0 + 1),
            _ => None,
        });
        let end = moved(Label(placed.max().unwrap_or(0)));
        self.labels = end.0 + 1;

        let mut jumps_to_end = false;
        for (count, instruction) in (1..).zip(&method.code) {
            match instruction {
                Instruction::Invoke(_, callee) if callee.name.starts_with(PREFIX) => {
                    for fragment in self.fragments.iter().filter(|it| it.name == callee.name) {
                        self.append(fragment, true);
                    }
                }
                Instruction::Op(Op::Return) if is_fragment && count == method.code.len() => {}
                Instruction::Op(Op::Return) if is_fragment => {
                    jumps_to_end = true;
                    self.code.push(Instruction::Goto(end));
                }
                Instruction::Label(label) => self.code.push(Instruction::Label(moved(*label))),
                _ => {
                    let mut copy = instruction.clone();
                    copy.retarget(moved);
                    self.code.push(copy);
                }
            }
        }
        self.code.extend(jumps_to_end.then_some(Instruction::Label(end)));
        // The handlers of what is inside have come first, as they must.
        self.handlers.extend(method.handlers.iter().map(|it| Handler {
            start: moved(it.start),
            end: moved(it.end),
            handler: moved(it.handler),
            class: it.class.clone(),
        }));
    }
}

#[test]
fn a_misspelt_fragment_is_noticed() {
    let unmatched_with = |defined: &str, called: &str| {
        let mut class =
            classfile::jasmin::parse(".class Self\n.super java/lang/Object").unwrap().class;
        let caller = Method::new(Access::STATIC, "caller", "()V");
        class.methods =
            vec![fragment(defined, []), caller.with_code([super::link::call_own(called, "()V")])];
        unmatched(&class).len()
    };
    assert_eq!(unmatched_with("$$say", "$$say"), 0);
    assert_eq!(unmatched_with("$$say", "$$sya"), 2);
    assert_eq!(unmatched_with("$$afterRead", "$$fitStack"), 0);
    assert_eq!(unmatched_with("$$afterRead", "$$afterReed"), 1);
    assert_eq!(unmatched_with("$$afterReed", "$$afterRead"), 1);
}
