//! Access flags.

use std::ops::{BitOr, BitOrAssign};

/// The flags of a class, field or method. Combine them with `|`.
///
/// The assembler sets `SUPER` on every class that is not an interface or a module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Access(u16);

impl Access {
    /// No flag: visible within the package.
    pub const NONE: Self = Self(0);
    /// Visible everywhere.
    pub const PUBLIC: Self = Self(0x0001);
    /// A member visible within its class.
    pub const PRIVATE: Self = Self(0x0002);
    /// A member visible within the package and in subclasses.
    pub const PROTECTED: Self = Self(0x0004);
    /// A member of the class rather than of its instances.
    pub const STATIC: Self = Self(0x0008);
    /// Not to be extended, overridden or assigned again.
    pub const FINAL: Self = Self(0x0010);
    /// A method that holds a monitor while it runs.
    pub const SYNCHRONIZED: Self = Self(0x0020);
    /// A field whose writes are seen by other threads.
    pub const VOLATILE: Self = Self(0x0040);
    /// A method that forwards to one with another descriptor.
    pub const BRIDGE: Self = Self(0x0040);
    /// A field that is not serialised.
    pub const TRANSIENT: Self = Self(0x0080);
    /// A method whose last parameter collects the remaining arguments.
    pub const VARARGS: Self = Self(0x0080);
    /// A method implemented outside the JVM; it has no code.
    pub const NATIVE: Self = Self(0x0100);
    /// An interface, which the assembler also marks abstract.
    pub const INTERFACE: Self = Self(0x0200);
    /// A class without instances, or a method without code.
    pub const ABSTRACT: Self = Self(0x0400);
    /// A method with strict floating-point arithmetic.
    pub const STRICT: Self = Self(0x0800);
    /// Made by a compiler, and absent from the source.
    pub const SYNTHETIC: Self = Self(0x1000);
    /// An annotation interface.
    pub const ANNOTATION: Self = Self(0x2000);
    /// An enum class or one of its constants.
    pub const ENUM: Self = Self(0x4000);
    /// A class whose `invokespecial` has its modern meaning, as all have from Java 8 on.
    pub const SUPER: Self = Self(0x0020);
    /// The class `module-info`.
    pub const MODULE: Self = Self(0x8000);
    /// A parameter or a part of a module that the language declares implicitly.
    pub const MANDATED: Self = Self(0x8000);
    /// A module whose packages are all open to reflection.
    pub const OPEN: Self = Self(0x0020);
    /// A dependence that a module passes on to those that depend on it.
    pub const TRANSITIVE: Self = Self(0x0020);
    /// A dependence that is optional at run time.
    pub const STATIC_PHASE: Self = Self(0x0040);

    /// The flags that a class file holds as these bits.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    /// The flags as the class file holds them.
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// Whether every one of `flags` is set.
    pub const fn contains(self, flags: Self) -> bool {
        self.0 & flags.0 == flags.0
    }

    /// These flags with `flags` cleared.
    #[must_use]
    pub const fn without(self, flags: Self) -> Self {
        Self(self.0 & !flags.0)
    }

    pub(crate) const fn intersects(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }
}

impl BitOr for Access {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Access {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
