//! Runs passes over a program, and shows it to the observer after each.

use std::rc::Rc;

use super::helpers::Helpers;
use crate::analysis::{Context, Summaries};
use crate::ir::{Function, FunctionId, Observer, Program};

pub struct Passes<'a, 'o> {
    program: &'a mut Program,
    summaries: Rc<Summaries>,
    observe: &'a mut Observer<'o>,
}

impl<'a, 'o> Passes<'a, 'o> {
    pub fn new(program: &'a mut Program, observe: &'a mut Observer<'o>) -> Self {
        Self { summaries: Summaries::new(program), program, observe }
    }

    /// Runs a pass that may move work between functions.
    pub fn whole_program(&mut self, name: &'static str, pass: impl FnOnce(&mut Program)) {
        pass(self.program);
        self.summaries = Summaries::new(self.program);
        (self.observe)(name, self.program);
    }

    pub fn each_function(
        &mut self,
        name: &'static str,
        mut pass: impl FnMut(&mut Function, &Context),
    ) {
        self.with_helpers(name, |function, context, _| pass(function, context));
    }

    /// Runs a pass that may call helpers, and returns its result for each function.
    pub fn with_helpers<T>(
        &mut self,
        name: &'static str,
        mut pass: impl FnMut(&mut Function, &Context, &mut Helpers) -> T,
    ) -> Vec<T> {
        let mut helpers = Helpers::new(self.program);
        let functions = (0..).map(FunctionId).zip(&mut self.program.functions);
        let results = functions
            .map(|(id, it)| pass(it, &self.summaries.of_function(id), &mut helpers))
            .collect();
        helpers.add_to(self.program);
        (self.observe)(name, self.program);
        results
    }

    /// Runs a pass over only the functions that an earlier one has `changed`.
    pub fn tidy(
        &mut self,
        changed: Vec<bool>,
        name: &'static str,
        pass: fn(&mut Function, &Context),
    ) {
        let mut changed = changed.into_iter();
        self.each_function(name, |function, context| {
            if changed.next() == Some(true) {
                pass(function, context);
            }
        });
    }
}
