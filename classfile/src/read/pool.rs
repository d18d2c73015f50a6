//! Turns indices of the constant pool into names and constants. Each entry is decoded once, when
//! it is first needed, and shared from then on.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use super::cursor::{Cursor, Read, ReadError, ReadErrorKind};
use super::slots::{self, Slot};
use crate::format::{decode_units, is_plain, tag};
use crate::{
    Constant, Dynamic, HandleKind, InvokeKind, MemberRef, MethodHandle, Text, name_from_units,
};

const CONSTANT: &str = "a constant that can be loaded";

pub struct Pool<'a> {
    pub slots: Vec<Slot<'a>>,
    pub bootstraps: Vec<Cursor<'a>>,
    /// Each with the bytes of text that it stands for.
    decoded: Vec<OnceCell<(Decoded, usize)>>,
    /// How many more arguments of bootstrap methods may be handed out. Constants can share their
    /// arguments, so a small file could stand for a tree that nobody could ever print or compare.
    arguments_left: Cell<usize>,
    /// The same for bytes of text: two bytes of the file can stand for 65,535.
    text_left: Cell<usize>,
}

enum Decoded {
    Utf8(Utf8),
    Member(Arc<MemberRef>),
    Dynamic(Arc<Dynamic>, Tree),
}

struct Utf8 {
    name: Text,
    /// As a string, or else as units, where it goes beyond ASCII and so may differ from the name.
    string: Option<Box<Result<Text, Arc<[u16]>>>>,
}

/// The arguments of a dynamic constant, with theirs in turn.
#[derive(Clone, Copy, Default)]
struct Tree {
    size: usize,
    height: usize,
}

/// An entry, with where in the file its index stands.
struct Found<'a> {
    index: u16,
    from: usize,
    tag: u8,
    content: Cursor<'a>,
}

impl Found<'_> {
    fn is_not(&self, needed: &'static str) -> ReadError {
        ReadErrorKind::BadIndex { index: self.index, needed }.at(self.from)
    }
}

impl<'a> Pool<'a> {
    pub fn read(input: &mut Cursor<'a>) -> Read<Self> {
        let arguments_left = Cell::new((1 << 18) + 4 * input.rest().len());
        let text_left = Cell::new(input.rest().len().saturating_mul(256).saturating_add(1 << 26));
        let slots = slots::scan(input)?;
        let decoded = std::iter::repeat_with(OnceCell::new).take(slots.len()).collect();
        Ok(Self { slots, bootstraps: Vec::new(), decoded, arguments_left, text_left })
    }

    fn at(&self, index: u16, from: usize) -> Found<'a> {
        let Slot { tag, content } = *self.slots.get(usize::from(index)).unwrap_or(&self.slots[0]);
        Found { index, from, tag, content }
    }

    fn follow(&self, input: &mut Cursor<'_>) -> Read<Found<'a>> {
        let from = input.offset();
        Ok(self.at(input.u16()?, from))
    }

    fn expect(&self, input: &mut Cursor<'_>, tag: u8, needed: &'static str) -> Read<Found<'a>> {
        let found = self.follow(input)?;
        if found.tag == tag { Ok(found) } else { Err(found.is_not(needed)) }
    }

    /// `decode` is given the entry's content, unless that has been decoded before.
    fn cached<'f>(
        &self,
        found: &Found<'f>,
        decode: impl FnOnce(&mut Cursor<'f>) -> Read<Decoded>,
    ) -> Read<&Decoded> {
        let (cell, before) = (&self.decoded[usize::from(found.index)], self.text_left.get());
        let (decoded, text) = match cell.get() {
            Some(known) => known,
            None => {
                let decoded = decode(&mut { found.content })?;
                let text = found.content.rest().len() + (before - self.text_left.get());
                cell.get_or_init(|| (decoded, text))
            }
        };
        let too_long =
            || ReadErrorKind::TooComplex("uses of long names and strings").at(found.from);
        self.text_left.set(before.checked_sub(*text).ok_or_else(too_long)?);
        Ok(decoded)
    }

    fn utf8(&self, input: &mut Cursor<'_>) -> Read<&Utf8> {
        let found = self.expect(input, tag::UTF8, "text")?;
        let decoded = self.cached(&found, |content| {
            content.u16()?;
            decode_text(*content).map(Decoded::Utf8)
        })?;
        match decoded {
            Decoded::Utf8(text) => Ok(text),
            _ => Err(found.is_not("text")),
        }
    }

    pub fn text(&self, input: &mut Cursor<'_>) -> Read<Text> {
        self.utf8(input).map(|text| text.name.clone())
    }

    /// Text that is data, through `whole`, or through `unpaired` if it has such a surrogate.
    pub fn string<T>(
        &self,
        input: &mut Cursor<'_>,
        whole: fn(Text) -> T,
        unpaired: fn(Arc<[u16]>) -> T,
    ) -> Read<T> {
        let Utf8 { name, string } = self.utf8(input)?;
        Ok(string
            .as_deref()
            .cloned()
            .unwrap_or_else(|| Ok(name.clone()))
            .map_or_else(unpaired, whole))
    }

    pub fn class(&self, input: &mut Cursor<'_>) -> Read<Text> {
        self.text(&mut self.expect(input, tag::CLASS, "a class")?.content)
    }

    pub fn classes(&self, input: &mut Cursor<'_>) -> Read<Vec<Text>> {
        input.list(|input| self.class(input))
    }

    pub fn module(&self, input: &mut Cursor<'_>) -> Read<Text> {
        self.text(&mut self.expect(input, tag::MODULE, "a module")?.content)
    }

    pub fn package(&self, input: &mut Cursor<'_>) -> Read<Text> {
        self.text(&mut self.expect(input, tag::PACKAGE, "a package")?.content)
    }

    /// The content of a number with this tag.
    pub fn number(&self, input: &mut Cursor<'_>, tag: u8) -> Read<Cursor<'a>> {
        Ok(self.expect(input, tag, "a number of the right type")?.content)
    }

    pub fn name_and_type(&self, input: &mut Cursor<'_>) -> Read<(Text, Text)> {
        let content = &mut self.expect(input, tag::NAME_AND_TYPE, "a name and type")?.content;
        Ok((self.text(content)?, self.text(content)?))
    }

    fn member(&self, found: Found<'_>) -> Read<Arc<MemberRef>> {
        let decoded = self.cached(&found, |content| {
            let class = self.class(content)?;
            let (name, descriptor) = self.name_and_type(content)?;
            Ok(Decoded::Member(Arc::new(MemberRef { class, name, descriptor })))
        })?;
        match decoded {
            Decoded::Member(member) => Ok(member.clone()),
            _ => Err(found.is_not("a member")),
        }
    }

    pub fn field(&self, input: &mut Cursor<'_>) -> Read<Arc<MemberRef>> {
        self.member(self.expect(input, tag::FIELD, "a field")?)
    }

    /// The method that a call of this kind names, and the kind that says if it is an interface's.
    pub fn method(
        &self,
        input: &mut Cursor<'_>,
        kind: InvokeKind,
    ) -> Read<(InvokeKind, Arc<MemberRef>)> {
        let found = self.follow(input)?;
        let kind = match (found.tag, kind) {
            (tag::INTERFACE_METHOD, _) if kind != InvokeKind::Virtual => kind.on_interface(),
            (_, InvokeKind::Interface) => return Err(found.is_not("a method of an interface")),
            (tag::METHOD, _) => kind,
            _ => return Err(found.is_not("a method of a class")),
        };
        Ok((kind, self.member(found)?))
    }

    fn handle(&self, content: &mut Cursor<'_>) -> Read<MethodHandle> {
        let code = content.u8()?;
        let (kind, member) = match HandleKind::ALL.get(usize::from(code).wrapping_sub(1)) {
            None => return Err(content.unknown("kind of method handle", code)),
            Some(kind @ HandleKind::Field(_)) => (*kind, self.field(content)?),
            Some(HandleKind::New) => {
                (HandleKind::New, self.method(content, InvokeKind::Virtual)?.1)
            }
            Some(HandleKind::Invoke(kind)) => {
                let (kind, member) = self.method(content, *kind)?;
                (HandleKind::Invoke(kind), member)
            }
        };
        Ok(MethodHandle { kind, member })
    }

    pub fn constant(&self, input: &mut Cursor<'_>) -> Read<Constant> {
        self.load(self.follow(input)?, 0, &mut Tree::default())
    }

    /// The operand of `ldc`, whose index is one byte.
    pub fn near_constant(&self, input: &mut Cursor<'_>) -> Read<Constant> {
        let from = input.offset();
        self.load(self.at(input.u8()?.into(), from), 0, &mut Tree::default())
    }

    pub fn call_site(&self, input: &mut Cursor<'_>) -> Read<Arc<Dynamic>> {
        self.dynamic(
            self.expect(input, tag::INVOKE_DYNAMIC, "a call site")?,
            0,
            &mut Tree::default(),
        )
    }

    /// `depth` dynamic constants are around this one, and it adds to the tree of the innermost.
    fn load(&self, mut found: Found<'_>, depth: usize, outer: &mut Tree) -> Read<Constant> {
        let content = &mut found.content;
        Ok(match found.tag {
            tag::INTEGER => Constant::Int(content.i32()?),
            tag::FLOAT => Constant::Float(content.f32()?),
            tag::LONG => Constant::Long(content.i64()?),
            tag::DOUBLE => Constant::Double(content.f64()?),
            tag::CLASS => Constant::Class(self.text(content)?),
            tag::STRING => self.string(content, Constant::String, Constant::Utf16)?,
            tag::METHOD_TYPE => Constant::MethodType(self.text(content)?),
            tag::METHOD_HANDLE => Constant::MethodHandle(self.handle(content)?),
            tag::DYNAMIC => Constant::Dynamic(self.dynamic(found, depth, outer)?),
            _ => return Err(found.is_not(CONSTANT)),
        })
    }

    fn dynamic(&self, found: Found<'_>, depth: usize, outer: &mut Tree) -> Read<Arc<Dynamic>> {
        let too_complex =
            ReadErrorKind::TooComplex("arguments of bootstrap methods").at(found.from);
        // This ends a constant that is its own argument, too.
        if depth >= Dynamic::MAX_DEPTH {
            return Err(too_complex);
        }
        let decoded = self.cached(&found, |content| self.decode_dynamic(content, depth))?;
        let Decoded::Dynamic(dynamic, tree) = decoded else { return Err(found.is_not(CONSTANT)) };
        let left = self.arguments_left.get().checked_sub(tree.size);
        self.arguments_left
            .set(left.filter(|_| tree.height < Dynamic::MAX_DEPTH).ok_or(too_complex)?);
        *outer = Tree { size: outer.size + tree.size, height: outer.height.max(tree.height + 1) };
        Ok(dynamic.clone())
    }

    fn decode_dynamic(&self, content: &mut Cursor<'_>, depth: usize) -> Read<Decoded> {
        let missing =
            ReadErrorKind::Illegal("there is no such bootstrap method").at(content.offset());
        let entry = &mut { *self.bootstraps.get(usize::from(content.u16()?)).ok_or(missing)? };
        let (name, descriptor) = self.name_and_type(content)?;
        let bootstrap =
            self.handle(&mut self.expect(entry, tag::METHOD_HANDLE, "a method handle")?.content)?;
        let mut tree = Tree::default();
        let arguments = entry.list(|entry| self.load(self.follow(entry)?, depth + 1, &mut tree))?;
        tree.size += arguments.len();
        Ok(Decoded::Dynamic(Arc::new(Dynamic { name, descriptor, bootstrap, arguments }), tree))
    }
}

fn decode_text(content: Cursor<'_>) -> Read<Utf8> {
    let bytes = content.rest();
    if is_plain(bytes)
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(Utf8 { name: text.into(), string: None });
    }
    let malformed = ReadErrorKind::Illegal("the text is not in modified UTF-8");
    let units = decode_units(bytes).map_err(|at| malformed.at(content.offset() + at))?;
    let string = String::from_utf16(&units).map(Text::from).map_err(|_| units[..].into());
    Ok(Utf8 { name: name_from_units(&units), string: Some(Box::new(string)) })
}
