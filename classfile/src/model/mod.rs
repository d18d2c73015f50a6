//! A class as plain data: names are text, jumps go to labels, and nothing is numbered or checked.

mod access;
mod annotation;
mod attribute;
mod class;
mod constant;
mod frame;
mod instruction;
mod method;
mod module;
mod operand;
mod origins;
mod text;
mod types;
mod version;

pub use access::Access;
pub(crate) use annotation::SiteForm;
pub use annotation::{
    Annotation, Annotations, Element, TypeAnnotation, TypeSite, TypeStep, TypeTarget,
};
pub use attribute::{
    Attributes, Enclosing, InnerClass, Parameter, RecordComponent, UnknownAttribute,
};
pub use class::{Class, Field};
pub use constant::{Constant, Dynamic, HandleKind, MethodHandle};
pub use frame::{Frame, ValueType};
pub use instruction::Instruction;
pub use method::{Handler, Labels, LocalVariable, Method};
pub use module::{Module, PackageGrant, Provides, Requires};
pub use operand::{
    Comparison, Condition, FieldOp, InvokeKind, Kind, Label, LookupSwitch, MemberRef, Primitive,
    TableSwitch,
};
pub(crate) use origins::{Misuse, Origin, Origins};
pub use text::Text;
pub(crate) use text::{name_from_units, name_units};
pub use types::{MethodType, Type};
pub use version::Version;
