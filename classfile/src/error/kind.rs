//! What can be wrong with a class.

use crate::{Label, Version};

/// The cause of an [`Error`](crate::Error).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The constant pool would pass its 65,534 slots.
    #[error("the constant pool is full: a class holds at most 65,534 names and constants")]
    PoolFull,
    /// A method's code would pass 65,535 bytes.
    #[error("the code is longer than the 65,535 bytes that a method can hold")]
    CodeTooLong,
    /// A name or string has this many bytes, where 65,535 are allowed.
    #[error("a name or string takes {0} bytes, but a class file allows 65,535")]
    TextTooLong(usize),
    /// Another limit of the format is passed.
    #[error("too many {what}: the limit is {limit}")]
    TooMany {
        /// What is counted.
        what: &'static str,
        /// The most there may be.
        limit: usize,
    },
    /// A name or descriptor is malformed.
    #[error("`{}` is not a valid {what}", .text.escape_debug())]
    Malformed {
        /// What it should have been.
        what: &'static str,
        /// The name or descriptor.
        text: String,
    },
    /// A rule of the format is broken; the text says which.
    #[error("{0}")]
    Illegal(&'static str),
    /// Two members have one name and descriptor, or an interface is listed twice.
    #[error("`{0}` is declared twice")]
    Duplicate(String),
    /// A label is used but never placed.
    #[error("label {} is not defined", .0.0)]
    UndefinedLabel(Label),
    /// A label is placed twice.
    #[error("label {} is defined twice", .0.0)]
    DuplicateLabel(Label),
    /// The instruction with this mnemonic takes more values than the stack has.
    #[error("stack underflow: `{0}` needs more values than the stack holds")]
    StackUnderflow(&'static str),
    /// Two paths meet with different stacks; this is the other path's.
    #[error("the stack differs between the paths that meet here: on another it is [{}]", .0.join(", "))]
    StacksDiffer(Vec<String>),
    /// An instruction meets a value of the wrong type.
    #[error("`{mnemonic}` needs {needed}, but finds {found}")]
    WrongType {
        /// The instruction, or the function of a [`CodeBuilder`](crate::CodeBuilder).
        mnemonic: &'static str,
        /// What it takes.
        needed: String,
        /// What it gets.
        found: String,
    },
    /// Paths meet, and what one of them brings cannot be what the value is later used as.
    #[error("on one path to here a value is of {found}, but it is later used as {needed}")]
    WrongClassArrives {
        /// The class on that path.
        found: String,
        /// The class that is needed later.
        needed: String,
    },
    /// This local variable is read where some path has not set it.
    #[error("local {0} is read, but it is not set, with one type, on every path to here")]
    UnsetLocal(u16),
    /// Control can run past the last instruction.
    #[error("control falls off the end of the method; it needs a return")]
    FallsOffEnd,
    /// A constructor returns without having called another.
    #[error("the constructor returns before it has called `<init>` on `this`")]
    UninitialisedThis,
    /// A constructor calls that of a class which is neither its own nor its superclass.
    #[error(
        "this calls a constructor of `{called}`, but the superclass is `{superclass}`; a \
         constructor calls one of its superclass, or another of its own class"
    )]
    WrongSuperCall {
        /// The class whose constructor is called.
        called: String,
        /// The superclass of the constructor's class.
        superclass: String,
    },
    /// A method returns with the instruction for another kind of result.
    #[error("the method returns {result}, so it needs `{needed}` and not `{mnemonic}`")]
    WrongReturn {
        /// The instruction.
        mnemonic: &'static str,
        /// The right one.
        needed: &'static str,
        /// The method's result type in words, or `nothing`.
        result: String,
    },
    /// A class file has no stack map frame at a place that needs one.
    #[error("there is no stack map frame here, and from version 51 on the JVM needs one")]
    MissingFrame,
    /// A class file's stack map frame does not fit what a path brings to it.
    #[error("the stack map frame here says that {stated}, but a path arrives with {found}")]
    WrongFrame {
        /// What the frame says, such as `local 1 is int`.
        stated: String,
        /// What the path has there.
        found: String,
    },
    /// A warning of [`verify`](crate::verify): the class with this name is used, and is not known.
    #[error("the class `{0}` is not known")]
    UnknownClass(String),
    /// Something else that [`verify`](crate::verify) finds; the text says what.
    #[error("{0}")]
    Objection(String),
    /// The class uses something that its version of the format lacks.
    #[error("{feature} needs version {}", .version.major)]
    NeedsVersion {
        /// What it uses.
        feature: &'static str,
        /// The first version that has it.
        version: Version,
    },
    /// A warning: a method can have no frames, so the class is written as version 49.
    #[error("the class is written as version 49, which needs no frames: {0}")]
    VersionLowered(Obstacle),
    /// A method can have no frames, and the class cannot be version 49.
    #[error("{feature} needs a version with frames, and none can be derived here: {obstacle}")]
    NoFrames {
        /// What version 49 lacks.
        feature: &'static str,
        /// Why there are none.
        obstacle: Obstacle,
    },
    /// A warning: the JVM will throw `IncompatibleClassChangeError`, as an interface is used as a
    /// class, or a class as an interface.
    #[error("`{class}` is {}, so {rule}", if *.is_interface { "an interface" } else { "not an interface" })]
    WrongKindOfClass {
        /// The class or interface.
        class: String,
        /// What it really is.
        is_interface: bool,
        /// What follows from that.
        rule: &'static str,
    },
    /// The [`UnknownAttribute`](crate::UnknownAttribute) with this name was read with another
    /// constant pool, or other code, than it would be written with.
    #[error("the attribute `{}` may refer to code or constants that have moved; remove it", .0.escape_debug())]
    StaleAttribute(String),
    /// A warning: the [`UnknownAttribute`](crate::UnknownAttribute) with this name describes code
    /// that has changed since it was read. The JVM does without it.
    #[error("the attribute `{}` is left out, since it no longer fits the code", .0.escape_debug())]
    DroppedAttribute(String),
    /// A method can have no frames, and [`Settings::keep_version`](crate::Settings::keep_version)
    /// forbids writing the class as version 49.
    #[error("the class's version needs frames, and none can be derived here: {0}")]
    NeedsFrames(Obstacle),
    /// A [`CodeBuilder`](crate::CodeBuilder) was called where it must not be; the text says how.
    #[error("{0}")]
    Misuse(&'static str),
    /// The [`Local`](crate::Local) with this name, which may be empty, is used after its scope has
    /// ended or in another method.
    #[error("the variable `{0}` is used outside its scope")]
    OutOfScope(String),
}

/// Why a method can have no stack map frames.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// It has `jsr` or `ret`.
    #[error("frames cannot describe `jsr` and `ret`")]
    Subroutine,
    /// Values of some of these classes meet and are used as the others, and the
    /// [`Hierarchy`](crate::Hierarchy) does not tell how they are related.
    #[error("paths meet here, and it is not known how these classes are related: {}", .0.join(", "))]
    UnknownClasses(Vec<String>),
    /// A handler covers a constructor's call of another, or no local holds `this` before that call.
    #[error("frames cannot describe what happens here before `this` is initialised")]
    UnfinishedConstructor,
    /// An array of primitives stands for an interface in this type, as only old versions allow.
    #[error("only the older verifier takes this array for `{0}`")]
    ArrayAsInterface(String),
    /// It has so many locals and blocks that the frames would be out of proportion to the class.
    #[error("the method has too many locals and jumps")]
    TooLarge,
}
