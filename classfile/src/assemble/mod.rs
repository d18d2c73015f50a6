//! From a [`Class`] to its bytes.
//!
//! The class is validated and each method's types are inferred, which settles the version. Then
//! the operands of `ldc` take the low slots of the pool, and each method is laid out and encoded.

mod annotations;
mod body;
mod code;
mod constants;
mod declarations;
mod encode;
mod frames;
mod layout;
mod links;
mod module;
mod output;
mod pool;
mod unknown;

use std::ops::Range;

use byteorder::{BigEndian, ByteOrder};

use crate::error::Fault;
use crate::format::{MAGIC, encoded, u16_bytes};
use crate::infer::Classes;
use crate::read::KeptPool;
use crate::tidy::Feature;
use crate::{Class, Error, ErrorKind, Hierarchy, Place, Version, validate};
use body::Body;
use layout::Layout;
use output::Output;
use pool::Pool;

/// From this version on, the JVM no longer falls back on the verifier that needs no frames.
const FRAMES_REQUIRED: Version = Version::java(7);

/// Choices for [`Class::assemble`]. Start from [`Settings::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Gives every jump its far form, to test in small methods what only huge ones need.
    pub wide_jumps: bool,
    /// Where a method can have no frames, gives [`ErrorKind::NeedsFrames`] rather than a class of
    /// version 49.
    pub keep_version: bool,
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
    /// What the verifier lets pass, but is likely not meant: [`ErrorKind::VersionLowered`],
    /// [`ErrorKind::WrongKindOfClass`], [`ErrorKind::DroppedAttribute`], and the
    /// [`ErrorKind::Malformed`] type of an annotation.
    pub warnings: Vec<Error>,
    /// By method and position, with one more for the end of the code.
    offsets: Vec<Vec<u16>>,
}

impl Assembled {
    /// The bytes of an entry of a method's code, counted from the start of that code. A marker, or
    /// an instruction that was dropped, has none, at the offset of what follows.
    pub fn offsets(&self, method: usize, position: usize) -> Option<Range<usize>> {
        match self.offsets.get(method)?.get(position..)? {
            [start, end, ..] => Some(usize::from(*start)..usize::from(*end)),
            _ => None,
        }
    }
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

impl Class {
    /// The class file, of the version that [`Class::version`] asks for. Code that the verifier
    /// would reject is an error, and so is everything that [`Class::assemble`] warns of.
    pub fn to_bytes_strict(&self) -> Result<Vec<u8>, Error> {
        self.to_bytes_strict_with(&())
    }

    /// As [`Class::to_bytes_strict`], knowing the classes of `hierarchy` as well as the JDK's.
    pub fn to_bytes_strict_with(&self, hierarchy: &dyn Hierarchy) -> Result<Vec<u8>, Error> {
        let settings = Settings { keep_version: true, ..Settings::default() };
        let Assembled { bytes, mistakes, warnings, .. } =
            self.assemble_with(&settings, hierarchy)?;
        mistakes.into_iter().chain(warnings).next().map_or(Ok(bytes), Err)
    }

    /// The class file. Code that the verifier would reject is an error too. Where a method can
    /// have no frames the file is silently version 49, so prefer [`Class::to_bytes_strict`].
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.to_bytes_with(&())
    }

    /// As [`Class::to_bytes`], knowing the classes of `hierarchy` as well as the JDK's.
    pub fn to_bytes_with(&self, hierarchy: &dyn Hierarchy) -> Result<Vec<u8>, Error> {
        let assembled = self.assemble_with(&Settings::default(), hierarchy)?;
        assembled.mistakes.into_iter().next().map_or(Ok(assembled.bytes), Err)
    }

    /// As [`Class::to_bytes`], but it tells more, and it writes code with mistakes in it.
    pub fn assemble(&self, settings: &Settings) -> Result<Assembled, Error> {
        self.assemble_with(settings, &())
    }

    /// As [`Class::assemble`]. A class is looked for as this one, then in `hierarchy`, and then
    /// among the public types of the JDK.
    pub fn assemble_with(
        &self,
        settings: &Settings,
        hierarchy: &dyn Hierarchy,
    ) -> Result<Assembled, Error> {
        assemble(self, settings, hierarchy).map_err(|(place, kind)| Error::new(self, place, kind))
    }

    /// Removes the [stated frames](crate::Method::frames) that the class can be written without,
    /// even with no hierarchy. Those are nearly always all. A class with an error is left alone.
    pub fn prune_frames(&mut self) {
        if self.methods.iter().all(|method| method.frames.is_empty())
            || validate::class(self).is_err()
        {
            return;
        }
        let Ok(bodies) = body::analyse(self, &mut Classes::new(self, &()), false) else { return };
        let used: Vec<Vec<usize>> = bodies
            .into_iter()
            .map(|it| it.map_or(Vec::new(), |it| it.inferred.frames_used))
            .collect();
        for (method, mut used) in self.methods.iter_mut().zip(used) {
            used.sort_unstable();
            used.dedup();
            method.frames = used.into_iter().map(|index| method.frames[index].clone()).collect();
        }
    }
}

fn assemble(
    class: &Class,
    settings: &Settings,
    hierarchy: &dyn Hierarchy,
) -> Result<Assembled, Fault> {
    let newest = validate::class(class)?;
    let kept_pool = unknown::kept_pool(class)?;
    let mut classes = Classes::new(class, hierarchy);
    let mut bodies = body::analyse(class, &mut classes, true)?;
    let mut links = links::check(class, &bodies, &mut classes);
    let newest = newest
        .max(links.calls_interface.then_some(validate::INTERFACE_CALL))
        .max(kept_pool.map(|_| Feature { since: class.version, name: "an unknown attribute" }));
    let version = version(class, &bodies, newest, settings, &mut links.warnings)?;

    let of_class = |kind| (Place::Class, kind);
    let pool = match kept_pool {
        None => Pool::new(pool_estimate(class)),
        Some(kept) => Pool::starting_from(kept).ok_or(of_class(ErrorKind::Illegal(
            "the pool that an unknown attribute keeps is damaged",
        )))?,
    };
    let mut out = Output::new(pool, classes, version);
    if kept_pool.is_none() {
        out.place_operands_first(&bodies).map_err(of_class)?;
    }
    let (methods, offsets) =
        write(&mut out, class, &bodies, kept_pool, settings, &mut links.warnings)?
            .into_iter()
            .unzip();

    let mut bytes = Vec::with_capacity(8 + out.pool.length() + out.bytes.len());
    bytes.extend(encoded::<_, 4>(BigEndian::write_u32, MAGIC));
    bytes.extend([version.minor, version.major].map(u16_bytes).as_flattened());
    out.pool.write(&mut bytes);
    bytes.append(&mut out.bytes);
    let mistakes = bodies.iter_mut().enumerate().filter_map(|(number, body)| {
        Some(body.as_mut()?.inferred.mistake.take()?.into_error(class, number))
    });
    let warnings = links.warnings.into_iter().map(|(place, kind)| Error::new(class, place, kind));
    Ok(Assembled {
        bytes,
        version,
        methods,
        mistakes: mistakes.collect(),
        warnings: warnings.collect(),
        offsets,
    })
}

/// The version to write: 49 if some method has no frames, and the class uses nothing `newest`.
fn version(
    class: &Class,
    bodies: &[Option<Body<'_>>],
    newest: Option<Feature>,
    settings: &Settings,
    warnings: &mut Vec<Fault>,
) -> Result<Version, Fault> {
    let found = || {
        bodies.iter().enumerate().filter_map(|(number, it)| Some((number, &it.as_ref()?.inferred)))
    };
    if class.version < FRAMES_REQUIRED || found().all(|(_, it)| it.has_frames()) {
        return Ok(class.version);
    }
    let too_new = newest.filter(|feature| feature.since > Version::JAVA_5);
    // A mistake is reported already, and with it the class loads in no version.
    let is_sound = found().all(|(_, it)| it.mistake.is_none());
    let obstacle = found().find_map(|(number, it)| Some((number, it.obstacle.clone()?)));
    if let Some((number, (position, obstacle))) = obstacle.filter(|_| is_sound) {
        let place = Place::Instruction(number, position);
        match too_new {
            Some(feature) => {
                return Err((place, ErrorKind::NoFrames { feature: feature.name, obstacle }));
            }
            None if settings.keep_version => return Err((place, ErrorKind::NeedsFrames(obstacle))),
            None => warnings.push((place, ErrorKind::VersionLowered(obstacle))),
        }
    }
    Ok(if too_new.is_some() || settings.keep_version { class.version } else { Version::JAVA_5 })
}

/// About how many entries the pool will have, so that it seldom has to grow.
fn pool_estimate(class: &Class) -> usize {
    let code: usize = class.methods.iter().map(|method| method.code.len()).sum();
    (32 + 2 * class.fields.len() + 4 * class.methods.len() + code / 4).min(4096)
}

/// Everything after the pool. Gives each method's sizes and offsets.
fn write(
    out: &mut Output<'_>,
    class: &Class,
    bodies: &[Option<Body<'_>>],
    kept_pool: Option<&[u8]>,
    settings: &Settings,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<(MethodSizes, Vec<u16>)>, Fault> {
    let at =
        |place| move |kind| (if kind == ErrorKind::PoolFull { Place::Class } else { place }, kind);
    declarations::header(out, class).map_err(at(Place::Class))?;
    out.count("fields", class.fields.len()).map_err(at(Place::Class))?;
    for (number, field) in class.fields.iter().enumerate() {
        declarations::field(out, field).map_err(at(Place::Field(number)))?;
    }
    out.count("methods", class.methods.len()).map_err(at(Place::Class))?;
    let kept_pool = kept_pool.and_then(KeptPool::read);
    let mut written = vec![Default::default(); bodies.len()];
    for (number, (method, body)) in class.methods.iter().zip(bodies).enumerate() {
        let code = |out: &mut Output<'_>| {
            let Some(body @ Body { inferred, .. }) = body else { return Ok(()) };
            let layout = match kept_pool.as_ref().and_then(|pool| Layout::as_read(body, pool)) {
                Some(layout) => layout,
                None => Layout::new(body, out, settings.wide_jumps)?,
            };
            let has_frames = out.version.major > Version::JAVA_5.major && inferred.has_frames();
            out.attribute("Code", |out| {
                code::Code { class, body, layout: &layout, has_frames }.write(out)
            })?;
            let (max_stack, max_locals) = (inferred.max_stack, inferred.max_locals);
            written[number] =
                (MethodSizes { code: layout.length(), max_stack, max_locals }, layout.offsets);
            Ok(())
        };
        declarations::method(out, class, method, code).map_err(at(Place::Method(number)))?;
        let dropped =
            out.dropped.drain(..).map(|name| ErrorKind::DroppedAttribute(name.to_string()));
        warnings.extend(dropped.map(|kind| (Place::Method(number), kind)));
    }
    declarations::class_attributes(out, class).map_err(at(Place::Class))?;
    Ok(written)
}
