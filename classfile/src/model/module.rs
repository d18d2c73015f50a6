//! What `module-info.class` declares (JVM specification 4.7.25 to 4.7.27).

use super::{Access, Text};

/// A module. The names of modules have dots, and those of packages and classes have slashes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Module {
    /// Any of `OPEN`, `SYNTHETIC` and `MANDATED`.
    pub access: Access,
    /// Its name, such as `java.sql`.
    pub name: Text,
    /// Its version.
    pub version: Option<Text>,
    /// The modules that it depends on; `java.base` must be among them.
    pub requires: Vec<Requires>,
    /// The packages that other modules may use.
    pub exports: Vec<PackageGrant>,
    /// The packages that other modules may reflect on.
    pub opens: Vec<PackageGrant>,
    /// The services that it looks up.
    pub uses: Vec<Text>,
    /// The services that it offers.
    pub provides: Vec<Provides>,
    /// All its packages, or none to leave them to be found.
    pub packages: Vec<Text>,
    /// The class that `java -m` starts.
    pub main_class: Option<Text>,
}

impl Module {
    /// A module that declares nothing yet.
    pub fn new(name: impl Into<Text>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

/// A dependence on a module.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Requires {
    /// Any of `TRANSITIVE`, `STATIC_PHASE`, `SYNTHETIC` and `MANDATED`.
    pub access: Access,
    /// The module's name.
    pub module: Text,
    /// Its version at compile time.
    pub version: Option<Text>,
}

/// A package that is exported or opened.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PackageGrant {
    /// Any of `SYNTHETIC` and `MANDATED`.
    pub access: Access,
    /// The package, such as `java/sql`.
    pub package: Text,
    /// The modules that get it, or none for all.
    pub to: Vec<Text>,
}

/// The implementations of a service.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Provides {
    /// The service's internal name.
    pub service: Text,
    /// The classes that implement it.
    pub with: Vec<Text>,
}
