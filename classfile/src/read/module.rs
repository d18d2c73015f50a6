//! Reads the `Module` attribute (JVM specification 4.7.25).

use super::cursor::{Cursor, Read};
use super::pool::Pool;
use crate::{Access, Module, PackageGrant, Provides, Requires};

pub fn read(pool: &Pool<'_>, input: &mut Cursor<'_>, module: &mut Module) -> Read<()> {
    let flags = |input: &mut Cursor<'_>| input.u16().map(Access::from_bits);
    let version = |input: &mut Cursor<'_>| input.optional(|input| pool.text(input));
    let grant = |input: &mut Cursor<'_>| {
        let (package, access) = (pool.package(input)?, flags(input)?);
        Ok(PackageGrant { access, package, to: input.list(|input| pool.module(input))? })
    };
    module.name = pool.module(input)?;
    module.access = flags(input)?;
    module.version = version(input)?;
    module.requires = input.list(|input| {
        Ok(Requires {
            module: pool.module(input)?,
            access: flags(input)?,
            version: version(input)?,
        })
    })?;
    module.exports = input.list(grant)?;
    module.opens = input.list(grant)?;
    module.uses = pool.classes(input)?;
    module.provides = input
        .list(|input| Ok(Provides { service: pool.class(input)?, with: pool.classes(input)? }))?;
    Ok(())
}
