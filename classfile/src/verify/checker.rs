//! Takes one class through the stages, and collects what they find.

use rustc_hash::FxHashSet;

use super::code::Stated;
use super::finding::{CLASS_FORMAT, Finding, INCOMPATIBLE, VERIFY};
use super::hints;
use super::links::Linked;
use crate::hierarchy::jdk_members::NEWEST_VERSION;
use crate::infer::{Budget, Classes};
use crate::{Class, Error, ErrorKind, Hierarchy, Instruction, InvokeKind, Place, validate};

/// After this many findings no more code is looked at, since each may cost a search for a hint.
const MAX_FINDINGS: usize = 200;

pub struct Checker<'a> {
    pub class: &'a Class,
    pub hierarchy: &'a dyn Hierarchy,
    pub classes: Classes<'a>,
    pub budget: Budget,
    pub linked: Linked<'a>,
    pub findings: Vec<Finding>,
}

impl<'a> Checker<'a> {
    pub fn new(class: &'a Class, hierarchy: &'a dyn Hierarchy) -> Self {
        let (classes, budget) = (Classes::new(class, hierarchy), Budget::new(&class.methods));
        Self { class, hierarchy, classes, budget, linked: Linked::default(), findings: Vec::new() }
    }

    /// `stated` tells what the file says beside the code of the method with some number.
    pub fn check(&mut self, stated: impl Fn(usize) -> Option<Stated<'a>>) {
        self.check_final_methods();
        let malformed = self.check_format();
        if self.class.is_module() {
            return;
        }
        if !malformed.contains(&None) {
            self.check_supertypes();
            self.check_main();
        }
        // Types cannot be found in a method with malformed names.
        for number in (0..self.class.methods.len()).filter(|it| !malformed.contains(&Some(*it))) {
            if let Some(stated) = stated(number).filter(|_| !self.has_enough()) {
                self.check_code(number, &stated);
            }
        }
    }

    /// Gives the numbers of the methods that have a fault, and `None` if the class's head has one.
    fn check_format(&mut self) -> FxHashSet<Option<usize>> {
        let class = self.class;
        let mut malformed = FxHashSet::default();
        let reported: FxHashSet<Place> = self.findings.iter().map(|it| it.error.place()).collect();
        for (place, kind) in validate::faults(class) {
            if !matches!(place, Place::Field(_)) {
                malformed.insert(place.method());
            }
            let jvm_name = match (place, &kind) {
                _ if reported.contains(&place) => continue,
                (Place::Class, _) if class.name == class.super_class => "ClassCircularityError",
                (Place::Instruction(..), ErrorKind::Malformed { .. }) => CLASS_FORMAT,
                (Place::Instruction(..), ErrorKind::NeedsVersion { feature, .. })
                    if *feature == validate::ODD_NAME.name =>
                {
                    CLASS_FORMAT
                }
                // The verifier lets a constructor's call say that the class is an interface.
                (Place::Instruction(method, position), ErrorKind::Illegal(_))
                    if matches!(
                        class.methods[method].code[position],
                        Instruction::Invoke(InvokeKind::InterfaceSpecial, _)
                    ) =>
                {
                    INCOMPATIBLE
                }
                (Place::Instruction(..), _) => VERIFY,
                _ => CLASS_FORMAT,
            };
            let hint = hints::for_format(&kind);
            self.report(place, jvm_name, kind).hint(hint);
        }
        if class.version.major > NEWEST_VERSION.major {
            let (own, newest) = (class.version.major, NEWEST_VERSION.major);
            let message = format!("version {own} is newer than {newest}, the last that is known");
            self.object(Place::Class, "UnsupportedClassVersionError", message).soften();
        }
        malformed
    }

    pub fn has_enough(&self) -> bool {
        self.findings.len() >= MAX_FINDINGS
    }

    pub fn report(
        &mut self,
        place: Place,
        jvm_name: &'static str,
        kind: ErrorKind,
    ) -> &mut Finding {
        self.add(Finding::new(Error::new(self.class, place, kind), Some(jvm_name)))
    }

    /// As [`Self::report`], for a cause that only the verifier finds.
    pub fn object(
        &mut self,
        place: Place,
        jvm_name: &'static str,
        message: impl Into<String>,
    ) -> &mut Finding {
        self.report(place, jvm_name, ErrorKind::Objection(message.into()))
    }

    pub fn add(&mut self, finding: Finding) -> &mut Finding {
        let index = self.findings.len();
        self.findings.push(finding);
        &mut self.findings[index]
    }

    pub fn finish(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|finding| match finding.error.place() {
            Place::Class => (0, 0, 0),
            Place::Field(field) => (1, field, 0),
            Place::Instruction(method, position) => (2, method, 1 + position),
            Place::Method(method) | Place::Handler(method, _) | Place::Variable(method, _) => {
                (2, method, 0)
            }
        });
        self.findings
    }
}
