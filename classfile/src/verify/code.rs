//! The constraints on one method's code: those that hold for every instruction, reachable or not
//! (JVM specification 4.7.3, 4.9.1), and then its types (4.10).

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::finding::{CLASS_FORMAT, Finding, VERIFY, named};
use super::hints;
use crate::infer::{self, Fit, Verdict, Verifier};
use crate::positions::Positions;
use crate::{
    Access, ErrorKind, Frame, Instruction, InvokeKind, Method, Place, ValueType, Version,
    descriptor,
};

/// What a file says of a method's code, where our assembler would compute it.
pub struct Stated<'a> {
    pub max_stack: Limit,
    pub max_locals: Limit,
    /// `None` if they could not all be read.
    pub frames: Option<&'a [Frame]>,
}

#[derive(Clone)]
pub enum Limit {
    InFile(u16),
    /// A `.limit` at these bytes of a text.
    InText(u16, Range<usize>),
    /// A text has no `.limit`, for which Jasmin writes 1.
    Missing,
}

impl Limit {
    fn slots(&self) -> usize {
        match *self {
            Self::InFile(slots) | Self::InText(slots, _) => slots.into(),
            Self::Missing => 1,
        }
    }
}

impl<'a> Checker<'a> {
    pub fn check_code(&mut self, number: usize, stated: &Stated<'a>) {
        let method = &self.class.methods[number];
        let labels = match Positions::resolve(method, number) {
            Ok(labels) => labels,
            Err((place, kind)) => return self.report_bad_label(place, kind),
        };
        self.check_tables(number, &labels);
        self.check_locals(number, stated);
        let leaves_code = self.check_jumps(number, &labels);
        let Some(mut verdict) = self.verdict(method, &labels, stated) else {
            let message = "this method's types are not checked: they cost too much to find";
            let finding = self.object(Place::Method(number), VERIFY, message).soften();
            return finding.jvm_name = None;
        };
        let is_sound = verdict.mistake.is_none();
        match verdict.mistake.take() {
            Some(mistake) if leaves_code && mistake.kind == ErrorKind::FallsOffEnd => {}
            Some(mistake) => {
                let hint = hints::for_code(&mistake.kind, method, mistake.position);
                let error = mistake.into_error(self.class, number);
                self.add(Finding::new(error, Some(VERIFY))).hint(hint);
            }
            // The inferring verifier wants room for an exception even if no handler is reached.
            None => {
                let needed = verdict.max_stack.max(usize::from(!method.handlers.is_empty()));
                let place = Place::Instruction(number, verdict.deepest_at);
                let cause = || format!("the stack takes {} here", slots(needed));
                self.check_limit("stack", &stated.max_stack, needed, (place, VERIFY), cause);
            }
        }
        self.check_unreached_calls(number, &verdict.reached);
        self.link_code(number, &verdict.reached);
        // After a mistake, the types may be ones that no run would have.
        if is_sound {
            verdict.uses.iter().for_each(|it| self.check_use(number, it));
        }
    }

    fn verdict(
        &mut self,
        method: &'a Method,
        labels: &Positions,
        stated: &Stated<'a>,
    ) -> Option<Verdict> {
        let class = self.class;
        let mut run = |verifier| {
            let before = self.budget;
            let (classes, budget) = (&mut self.classes, &mut self.budget);
            let verdict = infer::verify(class, method, labels, classes, budget, verifier);
            self.budget.release(before);
            verdict
        };
        let checking = stated.frames.map(Verifier::Checking);
        match class.version.major {
            ..50 => run(Verifier::Inferring),
            // In this one version, a class that fails one verifier is given to the other.
            50 => match checking.and_then(&mut run) {
                Some(verdict)
                    if verdict.mistake.is_none()
                        && verdict.max_stack <= stated.max_stack.slots() =>
                {
                    Some(verdict)
                }
                _ => run(Verifier::Inferring),
            },
            51.. => run(checking?),
        }
    }

    fn report_bad_label(&mut self, place: Place, kind: ErrorKind) {
        match (place, kind) {
            (_, ErrorKind::UndefinedLabel(label)) => {
                let (what, jvm_name) = match place {
                    Place::Instruction(..) => ("this jumps to", VERIFY),
                    _ => ("the handler names", CLASS_FORMAT),
                };
                // In a class that was read, a label's number is its offset.
                let offset = label.0 as i32;
                let message = format!("{what} offset {offset}, where no instruction starts");
                self.object(place, jvm_name, message);
            }
            // The range is an annotation's, which the JVM ignores.
            (Place::Method(_), _) => {}
            (_, kind) => _ = self.report(place, CLASS_FORMAT, kind),
        }
    }

    /// Checks the handlers, the named variables and the line numbers.
    fn check_tables(&mut self, number: usize, labels: &Positions) {
        let method = &self.class.methods[number];
        let end = method.code.len();
        for (index, handler) in method.handlers.iter().enumerate() {
            let place = Place::Handler(number, index);
            if labels.position(handler.start) == labels.position(handler.end) {
                self.object(place, CLASS_FORMAT, "the handler's range holds no instruction");
            } else if labels.position(handler.handler) == end {
                self.object(place, CLASS_FORMAT, "the handler's code is past the last instruction");
            }
        }
        let mut seen = FxHashSet::default();
        for (index, variable) in method.variables.iter().enumerate() {
            let range = variable.range.map(|it| [it.0, it.1].map(|label| labels.position(label)));
            let is_new = seen.insert((variable.slot, range, &variable.name));
            let fault = match range {
                Some([start, _]) if start == end => "starts past the last instruction",
                _ if !is_new && self.class.version >= Version::JAVA_5 => "is declared twice",
                _ => continue,
            };
            let message = format!("the variable {} {fault}", named(&variable.name));
            self.object(Place::Variable(number, index), CLASS_FORMAT, message);
        }
        let mut last_markers = (0..end).rev().take_while(|at| method.code[*at].is_marker());
        if let Some(at) = last_markers.find(|at| matches!(method.code[*at], Instruction::Line(_))) {
            let message = "no instruction follows this line number";
            self.object(Place::Instruction(number, at), CLASS_FORMAT, message);
        }
    }

    /// Whether some jump leads past the last instruction.
    fn check_jumps(&mut self, number: usize, labels: &Positions) -> bool {
        let code = &self.class.methods[number].code;
        let mut leaves_code = false;
        for (position, instruction) in code.iter().enumerate() {
            let place = Place::Instruction(number, position);
            if !leaves_code && instruction.targets().any(|it| labels.position(it) == code.len()) {
                leaves_code = true;
                let hint = "put an instruction after the label, even if this jump is never reached";
                self.object(place, VERIFY, "this jumps past the method's last instruction")
                    .hint(hint.to_owned());
            }
            if let Instruction::LookupSwitch(switch) = instruction
                && let Some(pair) = switch.cases.windows(2).find(|it| it[0].0 > it[1].0)
            {
                let (first, next) = (pair[0].0, pair[1].0);
                let message =
                    format!("the keys of a `lookupswitch` must rise, but {next} follows {first}");
                self.object(place, VERIFY, message);
            }
        }
        leaves_code
    }

    /// The inferring verifier looks at the class in an `invokespecial` before it follows any path.
    fn check_unreached_calls(&mut self, number: usize, reached: &[bool]) {
        let code = self.class.methods[number].code.iter().enumerate();
        for (position, instruction) in code.filter(|(position, _)| !reached[*position]) {
            if let Instruction::Invoke(InvokeKind::Special, callee) = instruction
                && &*callee.name != "<init>"
                && let [own, named] =
                    [&self.class.name, &callee.class].map(|it| self.classes.number(&**it))
                && self.classes.fit(own, named) == Fit::No
            {
                let message = "`invokespecial` calls only a method of this class or a superclass";
                self.object(Place::Instruction(number, position), VERIFY, message);
                return;
            }
        }
    }

    /// Reports the first of the parameters, instructions, frames and variables that does not fit.
    fn check_locals(&mut self, number: usize, stated: &Stated<'_>) {
        let method = &self.class.methods[number];
        let has_this = !method.access.contains(Access::STATIC) && &*method.name != "<clinit>";
        let parameters = usize::from(has_this) + descriptor::parameter_slots(&method.descriptor);
        let of_parameters = if has_this { "`this` and the parameters" } else { "the parameters" };
        let in_code = method.code.iter().enumerate().filter_map(|(position, instruction)| {
            let (kind, slot) = instruction.local()?;
            let end = usize::from(slot) + usize::from(kind.slots());
            Some((end, (Place::Instruction(number, position), VERIFY), "this instruction"))
        });
        let frames = stated.frames.filter(|_| self.class.version.major > 50).unwrap_or_default();
        let in_frames = frames.iter().map(|frame| {
            let wide =
                frame.locals.iter().filter(|it| matches!(it, ValueType::Long | ValueType::Double));
            let end = frame.locals.len() + wide.count();
            (end, (Place::Method(number), CLASS_FORMAT), "a stack map frame")
        });
        let in_variables = method.variables.iter().enumerate().map(|(index, variable)| {
            let end = usize::from(variable.slot) + descriptor::slots(&variable.descriptor);
            (end, (Place::Variable(number, index), CLASS_FORMAT), "a named variable")
        });
        let mut users = [(parameters, (Place::Method(number), CLASS_FORMAT), of_parameters)]
            .into_iter()
            .chain(in_code)
            .chain(in_frames)
            .chain(in_variables);
        if let Some((end, site, user)) = users.find(|it| it.0 > stated.max_locals.slots()) {
            let needed = users.map(|it| it.0).fold(end, usize::max);
            let cause = || format!("the locals take {} for {user}", slots(end));
            self.check_limit("locals", &stated.max_locals, needed, site, cause);
        }
    }

    /// `what` is the word after `.limit`.
    fn check_limit(
        &mut self,
        what: &str,
        limit: &Limit,
        needed: usize,
        (place, jvm_name): (Place, &'static str),
        cause: impl FnOnce() -> String,
    ) {
        if needed <= limit.slots() {
            return;
        }
        let write = format!("write `.limit {what} {needed}`");
        let (stated, hint) = match limit {
            Limit::InFile(slots) => {
                (format!("`max_{what}` is {slots}"), format!("the method needs {needed}"))
            }
            Limit::InText(slots, _) => (format!("`.limit {what}` is {slots}"), write),
            Limit::Missing => (format!("without `.limit {what}` Jasmin allows 1"), write),
        };
        let finding = self.object(place, jvm_name, format!("{}, but {stated}", cause())).hint(hint);
        if let Limit::InText(_, span) = limit {
            finding.related = Some((span.clone(), "the limit is set here"));
        }
    }
}

fn slots(count: usize) -> String {
    format!("{count} slot{}", if count == 1 { "" } else { "s" })
}
