//! Writes the attributes of a module (JVM specification 4.7.25 to 4.7.27).

use super::output::{Output, Written};
use crate::format::tag::{MODULE, PACKAGE};
use crate::{Module, PackageGrant};

pub fn write(out: &mut Output<'_>, module: &Module) -> Written {
    out.attribute("Module", |out| {
        out.named(MODULE, &module.name)?;
        out.u16(module.access.bits());
        out.optional(module.version.as_deref(), Output::text)?;
        out.list("required modules", &module.requires, |out, it| {
            out.named(MODULE, &it.module)?;
            out.u16(it.access.bits());
            out.optional(it.version.as_deref(), Output::text)
        })?;
        out.list("exported packages", &module.exports, grant)?;
        out.list("open packages", &module.opens, grant)?;
        out.class_list("used services", &module.uses)?;
        out.list("provided services", &module.provides, |out, it| {
            out.class(&it.service)?;
            out.class_list("providers of a service", &it.with)
        })
    })?;
    out.list_attribute("ModulePackages", "packages", &module.packages, |out, name| {
        out.named(PACKAGE, name)
    })?;
    out.attribute_of("ModuleMainClass", module.main_class.as_deref(), Output::class)
}

fn grant(out: &mut Output<'_>, grant: &PackageGrant) -> Written {
    out.named(PACKAGE, &grant.package)?;
    out.u16(grant.access.bits());
    out.list("modules that get a package", &grant.to, |out, name| out.named(MODULE, name))
}
