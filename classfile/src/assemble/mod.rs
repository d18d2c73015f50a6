//! From a [`Class`] to its bytes.
//!
//! The class is validated and each method's types are inferred, which settles the version. Then
//! the operands of `ldc` take the low slots of the pool, and each method is laid out and encoded.

mod code;
mod encode;
mod frames;
mod layout;
mod output;
mod pool;
mod validate;

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::infer::{Inferred, infer};
use crate::labels::Labels;
use crate::{Access, Class, Constant, Error, ErrorKind, Field, Method, Place, Text, Version};
use output::Output;
use pool::{Entry, Pool};

const MAGIC: u32 = 0xCAFE_BABE;
const ACC_SUPER: u16 = 0x0020;

/// Choices for [`Class::assemble`]. Start from [`Settings::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Gives every jump its far form, to test in small methods what only huge ones need.
    pub wide_jumps: bool,
}

/// A class file, and what was found in making it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembled {
    /// The class file.
    pub bytes: Vec<u8>,
    /// Its version: the one asked for, or 49 if some method can have no frames.
    pub version: Version,
    /// The sizes of each method, in the order of [`Class::methods`].
    pub methods: Vec<MethodSizes>,
    /// The first mistake in each method that the JVM's verifier will reject.
    pub mistakes: Vec<Error>,
}

/// What a method takes; all zero if it has no code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MethodSizes {
    /// The bytes of its code.
    pub code: u16,
    /// The slots of its stack.
    pub max_stack: u16,
    /// The slots of its local variables.
    pub max_locals: u16,
}

/// A method's code, analysed.
struct Body<'a> {
    method: &'a Method,
    labels: Labels,
    inferred: Inferred<'a>,
}

impl Class {
    /// The class file. Code that the verifier would reject is an error too.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let assembled = self.assemble(&Settings::default())?;
        assembled.mistakes.into_iter().next().map_or(Ok(assembled.bytes), Err)
    }

    /// As [`Class::to_bytes`], but it tells more, and it writes code with mistakes in it.
    pub fn assemble(&self, settings: &Settings) -> Result<Assembled, Error> {
        assemble(self, settings).map_err(|(place, kind)| Error::new(self, place, kind))
    }
}

/// An [`Error`] that has yet to learn its member's name.
type Fault = (Place, ErrorKind);

fn assemble(class: &Class, settings: &Settings) -> Result<Assembled, Fault> {
    validate::class(class)?;
    let mut bodies = (0..class.methods.len())
        .map(|number| analyse(class, number))
        .collect::<Result<Vec<_>, _>>()?;
    let mut mistakes = Vec::new();
    for (number, body) in bodies.iter_mut().enumerate() {
        if let Some(mistake) = body.as_mut().and_then(|body| body.inferred.mistake.take()) {
            let place = Place::Instruction(number, mistake.position);
            mistakes.push(Error::new(class, place, mistake.kind).with_stack(mistake.stack));
        }
    }
    let frameless =
        bodies.iter().position(|body| body.as_ref().is_some_and(|it| !it.inferred.has_frames));
    let version = frameless.map_or(class.version, |_| class.version.min(Version::JAVA_5));
    if let Some(number) = frameless
        && mistakes.is_empty()
        && class.access.contains(Access::INTERFACE)
        && bodies.iter().flatten().any(|body| &*body.method.name != "<clinit>")
    {
        let rule = "an interface with code needs frames, and none can be derived for this method";
        return Err((Place::Method(number), ErrorKind::Illegal(rule)));
    }

    let of_class = |kind| (Place::Class, kind);
    let mut out = Output::new(pool_with_ldc_operands(&bodies).map_err(of_class)?);
    header(&mut out, class).map_err(of_class)?;
    let mut methods = Vec::new();
    for (number, (method, body)) in class.methods.iter().zip(&bodies).enumerate() {
        let code = body.as_ref().map(|body| code::Code { class, body, settings, version });
        methods.push(write_method(&mut out, method, code).map_err(|kind| match kind {
            ErrorKind::PoolFull => of_class(kind),
            _ => (Place::Method(number), kind),
        })?);
    }
    text_attributes(
        &mut out,
        0,
        [("SourceFile", &class.source_file), ("Signature", &class.signature)],
    )
    .map_err(of_class)?;

    let mut bytes =
        [&MAGIC.to_be_bytes()[..], &version.minor.to_be_bytes(), &version.major.to_be_bytes()]
            .concat();
    bytes.extend(out.pool.into_bytes().map_err(of_class)?);
    bytes.extend(out.bytes);
    Ok(Assembled { bytes, version, methods, mistakes })
}

fn analyse(class: &Class, number: usize) -> Result<Option<Body<'_>>, Fault> {
    let method = &class.methods[number];
    if method.access.intersects(Access::ABSTRACT | Access::NATIVE) {
        return Ok(None);
    }
    let labels = Labels::resolve(method, number)?;
    let inferred = infer(class, method, &labels).map_err(|kind| (Place::Method(number), kind))?;
    Ok(Some(Body { method, labels, inferred }))
}

/// Only the first 255 slots are in reach of the short `ldc`, so the most used operands get them.
fn pool_with_ldc_operands(bodies: &[Option<Body<'_>>]) -> Result<Pool, ErrorKind> {
    let mut uses = IndexMap::<Constant, usize, FxBuildHasher>::default();
    for body in bodies.iter().flatten() {
        let kept = body.method.code.iter().zip(&body.inferred.kept).filter(|(_, kept)| **kept);
        for constant in kept.filter_map(|(instruction, _)| instruction.pooled_constant()) {
            *uses.entry(constant).or_default() += 1;
        }
    }
    uses.sort_by_cached_key(|constant, count| (constant.is_wide(), Reverse(*count)));
    let mut pool = Pool::default();
    for constant in uses.into_keys() {
        pool.add(Entry::Constant(constant))?;
    }
    Ok(pool)
}

/// Everything between the pool and the first method.
fn header(out: &mut Output, class: &Class) -> Result<(), ErrorKind> {
    let of_members = Access::PRIVATE | Access::PROTECTED | Access::STATIC | Access::SYNCHRONIZED;
    let implied =
        if class.access.contains(Access::INTERFACE) { Access::ABSTRACT.bits() } else { ACC_SUPER };
    out.u16(class.access.without(of_members).bits() | implied);
    out.class(&class.name)?;
    out.class(&class.super_class)?;
    out.list("interfaces", &class.interfaces, Output::class)?;
    out.list("fields", &class.fields, write_field)?;
    out.count("methods", class.methods.len())
}

fn write_field(out: &mut Output, field: &Field) -> Result<(), ErrorKind> {
    out.u16(field.access.bits());
    out.text(&field.name)?;
    out.text(&field.descriptor)?;
    text_attributes(out, field.value.is_some().into(), [("Signature", &field.signature)])?;
    field.value.iter().try_for_each(|value| {
        out.attribute("ConstantValue", |out| out.index(Entry::Constant(value.clone())))
    })
}

fn write_method(
    out: &mut Output,
    method: &Method,
    code: Option<code::Code<'_>>,
) -> Result<MethodSizes, ErrorKind> {
    // Classes older than version 49 may have flags that later ones must not.
    let access = match &*method.name {
        "<clinit>" => method.access | Access::STATIC,
        _ if method.access.contains(Access::ABSTRACT) => {
            method.access.without(Access::SYNCHRONIZED | Access::STRICT)
        }
        _ => method.access,
    };
    out.u16(access.bits());
    out.text(&method.name)?;
    out.text(&method.descriptor)?;
    let has_throws = !method.throws.is_empty();
    text_attributes(
        out,
        u16::from(has_throws) + u16::from(code.is_some()),
        [("Signature", &method.signature)],
    )?;
    if has_throws {
        out.attribute("Exceptions", |out| {
            out.list("declared exceptions", &method.throws, Output::class)
        })?;
    }
    code.map_or(Ok(MethodSizes::default()), |code| out.attribute("Code", |out| code.write(out)))
}

/// Starts a list of attributes with those of `texts` that are present; `more` others follow.
fn text_attributes<const N: usize>(
    out: &mut Output,
    more: u16,
    texts: [(&str, &Option<Text>); N],
) -> Result<(), ErrorKind> {
    let mut present = texts.iter().filter_map(|(name, text)| Some((name, text.as_ref()?)));
    out.u16(present.clone().count() as u16 + more);
    present.try_for_each(|(name, text)| out.attribute(name, |out| out.text(text)))
}
