//! Frames for classes whose common superclass is not known, or not wanted.
//!
//! Where two such classes meet in a slot, the slot gets a *join*: a type yet to be chosen. The rest
//! of the inference notes every class that the value is later used as. If the code is right, each
//! class that arrives can stand for each of those; so any one of them that can stand for all the
//! others is a type that the verifier accepts, though it may not be the nearest superclass. With no
//! use, `Object` does. A join has the uses of the joins that it flows into as well, so what is
//! chosen for it can stand for what is chosen for them.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::classes::{Classes, Fit, ROOT};
use super::protected::Doubt;
use super::types::{Name, Type};

/// With more uses than this, no choice is tried.
const MAX_USES: usize = 16;

/// The position of a block, and a slot there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Local(u32, u32),
    Stack(u32, u32),
}

/// What two different classes merge into.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Merging {
    /// Their nearest superclass, and a join only if that is not known.
    #[default]
    Nearest,
    /// A join, unless they share only `Object`.
    ByUse,
}

#[derive(Default)]
struct Join {
    classes: IndexSet<Name, FxBuildHasher>,
    /// The joins that flow into this one.
    earlier: IndexSet<u32, FxBuildHasher>,
    uses: SmallVec<[Name; 4]>,
    /// Whether it is used for a member that may be protected, in which case the verifier wants the
    /// current class rather than the member's.
    doubt: Doubt,
    /// What a stated frame has here.
    stated: Option<Name>,
}

#[derive(Default)]
pub struct Joins {
    pub merging: Merging,
    /// Whether some merge has given a superclass other than `Object`.
    pub has_named_superclass: bool,
    all: IndexMap<Site, Join, FxBuildHasher>,
    /// The classes and earlier joins of them all.
    arrivals: usize,
}

impl Joins {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// About how much memory they take, in slots of eight bytes.
    pub fn slots(&self) -> usize {
        32 * self.len() + 4 * self.arrivals
    }

    pub fn sites(&self) -> Vec<Site> {
        self.all.keys().copied().collect()
    }

    /// The type of a slot that holds `a` on one path and `b` on another.
    pub fn merge(&mut self, classes: &mut Classes<'_>, site: Site, a: Type, b: Type) -> Type {
        match (a, b) {
            _ if a == b => return a,
            (Type::Unknown, _) | (_, Type::Unknown) => return Type::Unknown,
            _ if !a.is_object() || !b.is_object() => return Type::Top,
            (Type::Null, other) | (other, Type::Null) => return other,
            _ => {}
        }
        let [(a, of_a), (b, of_b)] = [a, b].map(|ty| match ty {
            Type::Object(name) => {
                let (class, dimensions) = classes.innermost(name);
                (Type::Object(class), dimensions)
            }
            Type::Joined(_, dimensions) => (ty, dimensions),
            _ => (ty, 0),
        });
        let known = match (a, b) {
            _ if of_a != of_b => Some(ROOT),
            (Type::Object(a), Type::Object(b)) => classes.common_superclass(a, b),
            (Type::Object(class), _) | (_, Type::Object(class)) => {
                classes.stands_alone(class).then_some(ROOT)
            }
            _ => None,
        };
        if let Some(class) = known.filter(|it| *it == ROOT || self.merging == Merging::Nearest) {
            self.has_named_superclass |= class != ROOT;
            return Type::Object(classes.array_of(class, of_a.min(of_b)));
        }
        let entry = self.all.entry(site);
        let number = entry.index() as u32;
        let join = entry.or_default();
        for arriving in [a, b] {
            self.arrivals += usize::from(match arriving {
                Type::Object(class) => join.classes.insert(class),
                Type::Joined(earlier, _) => earlier != number && join.earlier.insert(earlier),
                _ => false,
            });
        }
        Type::Joined(number, of_a)
    }

    /// Notes that a value of `Type::Joined(join, dimensions)` is used as a `needed`.
    pub fn fit(
        &mut self,
        classes: &mut Classes<'_>,
        join: u32,
        dimensions: u8,
        mut needed: Name,
    ) -> Fit {
        for left in (1..=dimensions).rev() {
            let Some(element) = classes.element(needed) else {
                let found = classes.array_of(ROOT, left);
                return classes.fit(found, needed);
            };
            needed = element;
        }
        if classes.name(needed).starts_with('[') {
            return Fit::No;
        }
        if needed != ROOT && classes.is_interface(needed) != Some(true) {
            self.all[join as usize].add_use(needed);
        }
        Fit::Yes
    }

    pub fn doubt(&mut self, join: u32, doubt: Doubt) {
        let own = &mut self.all[join as usize].doubt;
        *own = doubt.max(*own);
    }

    /// Where a class arrives that is no subclass of `own`, valid code uses no protected member.
    pub fn dispel_doubts(&mut self, classes: &mut Classes<'_>, own: Name) {
        if self.all.values().all(|join| join.doubt == Doubt::None) {
            return;
        }
        let (mut later, mut dispelled) =
            (vec![Vec::new(); self.len()], IndexSet::<usize, FxBuildHasher>::default());
        for (number, join) in self.all.values().enumerate() {
            join.earlier.iter().for_each(|earlier| later[*earlier as usize].push(number));
            if join.classes.iter().any(|found| classes.fit(*found, own) == Fit::No) {
                dispelled.insert(number);
            }
        }
        let mut next = 0;
        while let Some(&number) = dispelled.get_index(next) {
            self.all[number].doubt = Doubt::None;
            dispelled.extend(&later[number]);
            next += 1;
        }
    }

    /// Takes the type of a join from a stated frame.
    pub fn state(&mut self, join: usize, class: Name, classes: &mut Classes<'_>) {
        let join = &mut self.all[join];
        // A doubt comes from a member that `Object` does not have, so such a frame is out of date.
        let is_refuted = class == ROOT && join.doubt != Doubt::None
            || join.classes.iter().any(|found| classes.fit(*found, class) == Fit::No)
            || join.uses.iter().any(|needed| classes.fit(class, *needed) == Fit::No);
        if !is_refuted {
            join.stated = Some(class);
            join.add_use(class);
        }
    }

    /// Hands each join's uses back to the joins that flow into it.
    pub fn spread_uses(&mut self) {
        let mut waiting: Vec<usize> = (0..self.all.len()).collect();
        while let Some(later) = waiting.pop() {
            let (uses, doubt) = (self.all[later].uses.clone(), self.all[later].doubt);
            for index in 0..self.all[later].earlier.len() {
                let number = self.all[later].earlier[index] as usize;
                let earlier = &mut self.all[number];
                let before = (earlier.uses.len(), earlier.doubt);
                uses.iter().for_each(|class| earlier.add_use(*class));
                earlier.doubt = earlier.doubt.max(doubt);
                if before != (earlier.uses.len(), earlier.doubt) {
                    waiting.push(number);
                }
            }
        }
    }

    /// A join, a class that arrives there, and a use of the join that the class cannot serve.
    pub fn misfit(&self, classes: &mut Classes<'_>) -> Option<(u32, Name, Name)> {
        self.all.values().zip(0..).find_map(|(join, number)| {
            let mut pairs = join
                .classes
                .iter()
                .flat_map(|found| join.uses.iter().map(|needed| (*found, *needed)));
            let (found, needed) =
                pairs.find(|(found, needed)| classes.fit(*found, *needed) == Fit::No)?;
            Some((number, found, needed))
        })
    }

    /// For each join, its class, if one can be chosen. `interfaces` are known to be such,
    /// and doubts up to `ignored` do not count.
    pub fn choose(
        &self,
        classes: &mut Classes<'_>,
        own: Name,
        interfaces: &IndexSet<Name, FxBuildHasher>,
        ignored: Doubt,
    ) -> Vec<Option<Name>> {
        for join in self.all.values() {
            for found in join.classes.iter().chain(&join.stated) {
                join.uses.iter().for_each(|needed| classes.note_use(*found, *needed));
            }
        }
        let choose = |join: &Join| {
            if join.stated.is_some() || join.uses.len() > MAX_USES {
                return join.stated;
            }
            let mut needs = join.uses.clone();
            needs.retain(|class| !interfaces.contains(class));
            let may_need_own = join.doubt > ignored;
            let holds_only_own = may_need_own
                && join.classes.iter().all(|found| classes.fit(*found, own) == Fit::Yes);
            let mut candidates =
                needs.iter().copied().chain([ROOT]).chain(holds_only_own.then_some(own));
            candidates.find(|candidate| {
                let above = supertypes(classes, *candidate);
                needs.iter().all(|needed| above.contains(needed))
                    && (!may_need_own || above.contains(&own))
            })
        };
        self.all.values().map(choose).collect()
    }

    /// The classes that meet in a join, and those that it is used as.
    pub fn classes_of(&self, join: u32) -> IndexSet<Name, FxBuildHasher> {
        let mut joins = IndexSet::<u32, FxBuildHasher>::from_iter([join]);
        let (mut found, mut next) = (IndexSet::default(), 0);
        while let Some(&number) = joins.get_index(next) {
            found.extend(&self.all[number as usize].classes);
            joins.extend(&self.all[number as usize].earlier);
            next += 1;
        }
        found.extend(&self.all[join as usize].uses);
        found
    }

    pub fn position(&self, join: u32) -> usize {
        let (Site::Local(position, _) | Site::Stack(position, _)) = self.all.keys()[join as usize];
        position as usize
    }
}

impl Join {
    fn add_use(&mut self, class: Name) {
        if self.uses.len() <= MAX_USES && class != ROOT && !self.uses.contains(&class) {
            self.uses.push(class);
        }
    }
}

/// What a class is known to be able to stand for, from the hierarchy and from the code.
fn supertypes(classes: &mut Classes<'_>, class: Name) -> IndexSet<Name, FxBuildHasher> {
    const MAX_FOUND: usize = 64;
    let (mut found, mut next) = (IndexSet::from_iter([class]), 0);
    while let Some(&class) = found.get_index(next).filter(|_| next < MAX_FOUND) {
        found.extend(classes.lineage(class));
        found.extend(classes.used_as.get(&class).into_iter().flatten());
        next += 1;
    }
    found
}
