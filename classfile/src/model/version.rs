//! Versions of the format.

use std::fmt;

/// A version of the class-file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    /// 44 more than the Java release, from Java 5 on.
    pub major: u16,
    /// Nearly always 0.
    pub minor: u16,
}

impl Version {
    /// Version 49, the last without stack map frames.
    pub const JAVA_5: Self = Self::java(5);
    /// Version 52.
    pub const JAVA_8: Self = Self::java(8);

    /// The version of a Java release: `Version::java(17)` is 61.0.
    pub const fn java(release: u8) -> Self {
        Self { major: 44 + release as u16, minor: 0 }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}", self.major, self.minor)
    }
}
