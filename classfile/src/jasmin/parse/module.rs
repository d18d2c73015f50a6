//! `.module`, whose lines follow those of `module-info.java`.

use super::input::Input;
use crate::jasmin::error::Outcome;
use crate::jasmin::keywords::swap_static;
use crate::{Access, Module, PackageGrant, Provides, Requires, Text};

const MODULE: &str = "a module's name";
const PACKAGE: &str = "a package's name";

pub fn module(input: &mut Input<'_>) -> Outcome<Module> {
    let head = versioned(input).map(|(access, name, version)| Module {
        access,
        version,
        ..Module::new(name)
    });
    input.block("module", head, line)
}

fn line(input: &mut Input<'_>, module: &mut Module) -> Outcome {
    const KNOWN: &str = "`requires`, `exports`, `opens`, `uses`, `provides`, `package` or `main`";
    match input.word(KNOWN)? {
        "requires" => {
            let (access, name, version) = versioned(input)?;
            module.requires.push(Requires { access: swap_static(access), module: name, version });
        }
        "exports" => module.exports.push(grant(input)?),
        "opens" => module.opens.push(grant(input)?),
        "uses" => module.uses.push(input.class_name()?),
        "provides" => {
            let service = input.class_name()?;
            input.keyword("with")?;
            module.provides.push(Provides { service, with: input.several(Input::class_name)? });
        }
        "package" => module.packages.push(input.type_name(PACKAGE)?),
        "main" => module.main_class = Some(input.class_name()?),
        _ => return Err(input.error(format!("a line of `.module` is {KNOWN}"))),
    }
    Ok(())
}

/// `FLAGS NAME [version "1.0"]`
fn versioned(input: &mut Input<'_>) -> Outcome<(Access, Text, Option<Text>)> {
    let access = input.flags(1);
    Ok((access, input.name(MODULE)?, input.clause("version", |input| input.name("a version"))?))
}

fn grant(input: &mut Input<'_>) -> Outcome<PackageGrant> {
    let (access, package) = (input.flags(1), input.type_name(PACKAGE)?);
    let to = input.clause("to", |input| input.several(|input| input.name(MODULE)))?;
    Ok(PackageGrant { access, package, to: to.unwrap_or_default() })
}
