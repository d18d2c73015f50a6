//! The `.module` block.

use std::fmt::{self, Formatter};

use super::words::{Clause, Flags, Name, Type};
use crate::Module;
use crate::jasmin::keywords::{MODULE_FLAGS, REQUIRES_FLAGS, swap_static};

pub fn module(out: &mut Formatter<'_>, module: &Module) -> fmt::Result {
    let version = Clause("version", module.version.as_deref());
    writeln!(out, ".module{} {}{version}", Flags(module.access, MODULE_FLAGS), Name(&module.name))?;
    for it in &module.requires {
        let (flags, version) =
            (Flags(swap_static(it.access), REQUIRES_FLAGS), it.version.as_deref());
        writeln!(out, "    requires{flags} {}{}", Name(&it.module), Clause("version", version))?;
    }
    for (word, grants) in [("exports", &module.exports), ("opens", &module.opens)] {
        for it in grants {
            let to = if it.to.is_empty() { "" } else { " to" };
            write!(out, "    {word}{} {}{to}", Flags(it.access, &[]), Type(&it.package))?;
            it.to.iter().try_for_each(|name| write!(out, " {}", Name(name)))?;
            writeln!(out)?;
        }
    }
    module.uses.iter().try_for_each(|service| writeln!(out, "    uses {}", Type(service)))?;
    for it in &module.provides {
        write!(out, "    provides {} with", Type(&it.service))?;
        it.with.iter().try_for_each(|class| write!(out, " {}", Type(class)))?;
        writeln!(out)?;
    }
    module.packages.iter().try_for_each(|name| writeln!(out, "    package {}", Type(name)))?;
    module.main_class.iter().try_for_each(|name| writeln!(out, "    main {}", Type(name)))?;
    writeln!(out, ".end module")
}
