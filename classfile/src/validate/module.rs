//! The rules for a module (JVM specification 4.7.25).

use rustc_hash::FxHashSet;

use super::names::{Checked, rule};
use crate::{Access, ErrorKind, Module, Text};

const BASE: &str = "java.base";

pub fn check(module: &Module) -> Checked {
    rule(!module.name.is_empty(), "a module needs a name")?;
    let required = || module.requires.iter().map(|it| &it.module);
    rule(required().all(|name| *name != module.name), "a module cannot require itself")?;
    rule(
        &*module.name == BASE || required().any(|name| &**name == BASE),
        "a module must require `java.base`",
    )?;
    rule(
        !module.access.contains(Access::OPEN) || module.opens.is_empty(),
        "an open module lists no packages as open",
    )?;
    distinct(required())?;
    for grants in [&module.exports, &module.opens] {
        distinct(grants.iter().map(|it| &it.package))?;
        grants.iter().try_for_each(|it| distinct(&it.to))?;
    }
    distinct(&module.packages)?;
    distinct(&module.uses)?;
    distinct(module.provides.iter().map(|it| &it.service))?;
    rule(
        module.provides.iter().all(|it| !it.with.is_empty()),
        "a service that is provided needs a class that implements it",
    )
}

fn distinct<'a>(names: impl IntoIterator<Item = &'a Text>) -> Checked {
    let mut seen = FxHashSet::default();
    let repeated = names.into_iter().find(|name| !seen.insert(*name));
    repeated.map_or(Ok(()), |name| Err(ErrorKind::Duplicate(name.to_string())))
}
