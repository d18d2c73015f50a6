//! Switches on ints and on strings.
//!
//! The cases are written first, and the code that picks one is then moved in front of them.

use std::collections::BTreeMap;

use super::blocks::Construct;
use super::{CodeBuilder, Local};
use crate::descriptor::STRING;
use crate::{Constant, ErrorKind, Instruction, Kind, Label, LookupSwitch, TableSwitch, Type};

#[derive(Debug)]
pub struct Switch {
    /// The position of the first entry of the cases.
    start: usize,
    end: Label,
    is_on_strings: bool,
    has_part: bool,
    ints: BTreeMap<i32, Label>,
    /// By hash code and UTF-16 units.
    strings: BTreeMap<(i32, Vec<u16>), (Constant, Label)>,
    pub default: Option<Label>,
}

impl Switch {
    fn add(&mut self, key: Constant, target: Label) -> Result<(), ErrorKind> {
        let units: Vec<u16> = match (&key, self.is_on_strings) {
            (Constant::String(text), true) => text.encode_utf16().collect(),
            (Constant::Utf16(units), true) => units.to_vec(),
            (Constant::Int(key), false) => {
                let earlier = self.ints.insert(*key, target);
                return earlier
                    .map_or(Ok(()), |_| Err(ErrorKind::Duplicate(format!("case {key}"))));
            }
            _ => return Err(ErrorKind::Misuse("the key of a `case` has the type of its `switch`")),
        };
        let twice = ErrorKind::Duplicate(format!("case {:?}", String::from_utf16_lossy(&units)));
        self.strings
            .insert((hash_code(&units), units), (key, target))
            .map_or(Ok(()), |_| Err(twice))
    }
}

/// `String.hashCode`, whose formula is part of Java's specification.
fn hash_code(units: &[u16]) -> i32 {
    units.iter().fold(0, |hash: i32, unit| hash.wrapping_mul(31).wrapping_add((*unit).into()))
}

/// A `tableswitch` takes constant time, so it is chosen unless it would be more than twice as long.
fn table_or_lookup(cases: BTreeMap<i32, Label>, default: Label) -> Instruction {
    if let (Some(&low), Some(&high)) = (cases.keys().next(), cases.keys().next_back()) {
        let table_bytes = 12 + 4 * (u64::from(high.abs_diff(low)) + 1);
        let lookup_bytes = 8 + 8 * cases.len() as u64;
        if table_bytes <= 2 * lookup_bytes {
            let targets = (low..=high).map(|key| *cases.get(&key).unwrap_or(&default)).collect();
            return TableSwitch { low, targets, default }.into();
        }
    }
    LookupSwitch { cases: cases.into_iter().collect(), default }.into()
}

impl CodeBuilder {
    /// Pops an int or a string, as `ty` says, and runs the [`case`](Self::case) that has it as a
    /// key, or else the [`otherwise`](Self::otherwise) part. A null string throws.
    ///
    /// Unlike in Java, a part does not fall into the next; jump to a [`label`](Self::label) there
    /// for that. `body` gets the label of the end, to leave early.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(Ljava/lang/String;)I", |code| {
    ///     let month = code.parameter(0, "month");
    ///     code.load(&month);
    ///     code.switch(&Type::string(), |code, _end| {
    ///         code.case(["Apr", "Jun", "Sep", "Nov"]);
    ///         code.constant(30);
    ///         code.case(["Feb"]);
    ///         code.constant(28);
    ///         code.otherwise();
    ///         code.constant(31);
    ///     });
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn switch<R>(&mut self, ty: &Type, body: impl FnOnce(&mut Self, Label) -> R) -> R {
        self.flush();
        let (outer, is_on_strings) = (self.locals.scope(), *ty == Type::string());
        if !is_on_strings && ty.kind() != Some(Kind::Int) {
            self.refuse("switch", "an int or a string", ty);
        }
        let string = if is_on_strings { Some(self.variable("", ty)) } else { None };
        self.mark();
        let (start, end) = (self.entries.len(), self.label());
        let (ints, strings) = Default::default();
        let switch =
            Switch { start, end, is_on_strings, has_part: false, ints, strings, default: None };
        let (outcome, construct) = self.nested(Construct::Switch(switch), |code| body(code, end));
        let Construct::Switch(switch) = construct else { return outcome };
        self.flush();
        if !switch.has_part {
            self.check_no_code_since(start);
        }

        let goes_on = self.is_reachable || switch.default.is_none();
        let (cases_end, default) = (self.entries.len(), switch.default.unwrap_or(end));
        match &string {
            Some(string) => self.pick_by_string(string, switch, default),
            None => self.emit(table_or_lookup(switch.ints, default)),
        }
        self.entries[start..].rotate_left(cases_end - start);
        self.is_reachable = goes_on;
        self.land(end);
        self.close_scope(outer);
        outcome
    }

    /// Starts the part of a [`switch`](Self::switch) that runs for any of these ints or strings.
    #[track_caller]
    pub fn case(&mut self, keys: impl IntoIterator<Item = impl Into<Constant>>) {
        let target = self.label();
        let Some(Construct::Switch(switch)) = self.innermost() else {
            return self.misplaced("`case` stands directly inside `switch`");
        };
        if let Err(mistake) = keys.into_iter().try_for_each(|key| switch.add(key.into(), target)) {
            self.fail(mistake);
        }
        self.start_case(target);
    }

    #[track_caller]
    pub(super) fn start_default(&mut self) {
        let target = self.label();
        if let Some(Construct::Switch(switch)) = self.innermost() {
            switch.default = Some(target);
        }
        self.start_case(target);
    }

    #[track_caller]
    fn start_case(&mut self, target: Label) {
        self.end_part();
        if let Some(Construct::Switch(switch)) = self.innermost() {
            let (start, end) = (switch.start, switch.end);
            if std::mem::replace(&mut switch.has_part, true) {
                self.jump(end);
            } else {
                self.check_no_code_since(start);
            }
        }
        self.emit(target);
    }

    #[track_caller]
    fn check_no_code_since(&mut self, start: usize) {
        if self.entries[start..].iter().any(|entry| !entry.instruction.is_marker()) {
            self.misplaced("the code of a `switch` comes after `case` or `otherwise`");
        }
    }

    /// Switches on the hash code, and then tries each of the keys that have it.
    #[track_caller]
    fn pick_by_string(&mut self, string: &Local, switch: Switch, default: Label) {
        let mut buckets = BTreeMap::<i32, (Label, Vec<_>)>::new();
        for ((hash, _), case) in switch.strings {
            buckets.entry(hash).or_insert_with(|| (self.label(), Vec::new())).1.push(case);
        }
        self.load(string);
        self.invoke_virtual(STRING, "hashCode", "()I");
        self.emit(table_or_lookup(
            buckets.iter().map(|(hash, it)| (*hash, it.0)).collect(),
            default,
        ));
        for (label, cases) in buckets.into_values() {
            self.emit(label);
            for (key, target) in cases {
                self.load(string);
                self.constant(key);
                self.invoke_virtual(STRING, "equals", "(Ljava/lang/Object;)Z");
                self.jump_if(target);
            }
            self.jump(default);
        }
    }
}
