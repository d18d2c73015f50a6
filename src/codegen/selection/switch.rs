//! Switches: a few comparisons, a table or a binary search, by the number and density of keys.

use classfile::{Comparison, Condition, Instruction, Kind, Label, LookupSwitch, TableSwitch};

use super::Selector;
use crate::ir::{Arm, Block, Expr, Type, Width};
use crate::tuning::MAX_SWITCH_COMPARISONS;

impl Selector<'_, '_> {
    pub(super) fn switch(&mut self, value: &Expr, arms: &[Arm], default: &Block) {
        let [no_match, end] = [self.new_label(), self.new_label()];
        let starts: Vec<Label> = arms.iter().map(|_| self.new_label()).collect();
        let mut cases = Vec::new();
        for (arm, start) in arms.iter().zip(&starts) {
            cases.extend(arm.keys.iter().map(|key| (*key, *start)));
        }
        cases.sort_unstable();
        self.value(value, Width::I32);
        self.dispatch(cases, no_match);
        for (arm, start) in arms.iter().zip(starts) {
            self.place(start);
            self.block(&arm.body);
            self.emit(Instruction::Goto(end));
        }
        self.place(no_match);
        self.block(default);
        self.place(end);
    }

    /// Jumps on the value on the stack; `cases` are in ascending order.
    fn dispatch(&mut self, cases: Vec<(i32, Label)>, default: Label) {
        if cases.len() <= MAX_SWITCH_COMPARISONS {
            let slot = self.new_slot("$value", Type::INT);
            self.emit(Instruction::Store(Kind::Int, slot));
            for (key, start) in cases {
                self.emit(Instruction::Load(Kind::Int, slot));
                self.constant(key);
                self.emit(Instruction::If(Condition::Ints(Comparison::Eq), start));
            }
            return self.emit(Instruction::Goto(default));
        }
        let low = cases[0].0;
        let distance = |key: i32| key.abs_diff(low) as usize;
        let last = distance(cases[cases.len() - 1].0);
        // An entry of a table is half the size of a pair in a lookup.
        if last < 2 * cases.len() {
            let mut targets = vec![default; last + 1];
            cases.into_iter().for_each(|(key, start)| targets[distance(key)] = start);
            self.emit(TableSwitch { low, targets, default });
        } else {
            self.emit(LookupSwitch { cases, default });
        }
    }
}
