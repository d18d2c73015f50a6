//! Takes a program through the table of passes.

use std::rc::Rc;

use super::{LOWERING, Levels, PASSES, Pass, Run};
use crate::analysis::Summaries;
use crate::ir::{FunctionId, Observer, Program, Stage};
use crate::methods::Plan;
use crate::opt::{Editor, Helpers, Session};
use crate::options::{Emit, Options};

/// Runs every pass that the options call for, and shows `observe` the program after each. Gives the
/// text for [`Emit::Ir`], if that is wanted.
pub fn run(
    program: &mut Program,
    options: &Options,
    plan: Plan,
    observe: &mut Observer,
) -> Option<String> {
    let parts = PASSES.iter().flat_map(|pass| pass.parts);
    let skipped = parts.filter(|it| options.skips(it.name)).map(|it| it.part).collect();
    let session = Session::new(options, plan, skipped);
    let mut driver = Driver { program, session, observe, summaries: None, to_clean: Vec::new() };

    driver.finish(LOWERING);
    if plan.optimise {
        driver.run_stage(Stage::Optimising);
    }
    let ir = (options.emit == Emit::Ir).then(|| driver.program.to_string());
    // From here on the top level is a method like any other, which returns nothing.
    let main = &mut driver.program.functions[FunctionId::MAIN.index()];
    (main.name, main.result) = ("$program".into(), None);
    driver.run_stage(Stage::Shaped);
    driver.verify(Stage::Shaped, "the last pass");
    ir
}

struct Driver<'a, 'o> {
    program: &'a mut Program,
    session: Session,
    observe: &'a mut Observer<'o>,
    /// Made when a pass first needs them, and dropped when one may have outdated them.
    summaries: Option<Rc<Summaries>>,
    /// The functions for which the last pass has asked for a clean-up.
    to_clean: Vec<FunctionId>,
}

impl Driver<'_, '_> {
    fn run_stage(&mut self, stage: Stage) {
        for pass in PASSES.iter().filter(|pass| pass.stage == stage) {
            let (to_clean, options) = (std::mem::take(&mut self.to_clean), &self.session.options);
            let is_skipped = pass.levels != Levels::Required && options.skips(pass.name);
            if pass.levels.include(options.level) && !is_skipped {
                self.run_pass(pass, to_clean);
            }
        }
    }

    fn run_pass(&mut self, pass: &Pass, to_clean: Vec<FunctionId>) {
        self.session.options.announce(pass.name);
        self.session.helpers = Helpers::new(self.program);
        match pass.run {
            Run::EachFunction(run) => {
                self.edit((0..self.program.functions.len() as u32).map(FunctionId), run);
            }
            Run::CleanUp(run) => self.edit(to_clean.into_iter(), run),
            Run::WholeProgram(run) => {
                run(self.program, &mut self.session);
                self.summaries = None;
            }
        }
        std::mem::take(&mut self.session.helpers).add_to(self.program);
        self.finish(pass.name);
    }

    fn edit(&mut self, functions: impl Iterator<Item = FunctionId>, run: fn(&mut Editor)) {
        let summaries = self.summaries.get_or_insert_with(|| Summaries::new(self.program));
        for id in functions {
            let function = &mut self.program.functions[id.index()];
            let mut editor = Editor::new(function, &summaries.of_function(id), &mut self.session);
            run(&mut editor);
            self.to_clean.extend(editor.needs_clean_up.then_some(id));
        }
    }

    fn finish(&mut self, pass: &'static str) {
        self.verify(Stage::Optimising, pass);
        (self.observe)(pass, self.program);
    }

    /// In debug builds, panics if `pass` has left the program malformed.
    fn verify(&self, stage: Stage, pass: &str) {
        if cfg!(debug_assertions)
            && let Err(flaw) = self.program.verify(stage, self.session.options.max_expr_nodes())
        {
            panic!("after {pass}, {flaw}");
        }
    }
}
