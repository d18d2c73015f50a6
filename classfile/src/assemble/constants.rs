//! Puts names, members and constants in the pool.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::sync::Arc;

use byteorder::{BigEndian, ByteOrder};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::body::Body;
use super::output::{Output, RECENT_NAMES, Written};
use super::pool::Index;
use crate::error::count_u16;
use crate::format::{encoded, tag, u16_bytes};
use crate::{
    Constant, Dynamic, HandleKind, InvokeKind, MemberRef, MethodHandle, Text, Version, name_units,
};

fn pair(first: u16, second: u16) -> [u8; 4] {
    encoded(BigEndian::write_u32, u32::from(first) << 16 | u32::from(second))
}

impl Output<'_> {
    pub fn text(&mut self, text: &str) -> Written {
        self.index(|out| out.name_index(text))
    }

    /// A class, module or package.
    pub fn named(&mut self, tag: u8, name: &str) -> Written {
        self.index(|out| out.named_index(tag, name))
    }

    pub fn class(&mut self, name: &str) -> Written {
        self.named(tag::CLASS, name)
    }

    pub fn class_list(&mut self, what: &'static str, names: &[Text]) -> Written {
        self.list(what, names, |out, name| out.class(name))
    }

    /// The class with this number among those that the inference has met.
    pub fn numbered_class(&mut self, number: u32) -> Written {
        let index = match self.frame_classes.entry(number) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let name = self.pool.utf8(self.classes.name(number), name_units)?;
                *new.insert(self.pool.add(tag::CLASS, &u16_bytes(name))?)
            }
        };
        self.u16(index);
        Ok(())
    }

    /// A method with its kind of call, or else a field.
    pub fn member(&mut self, call: Option<InvokeKind>, member: &Arc<MemberRef>) -> Written {
        self.index(|out| out.member_index(call, member))
    }

    pub fn call_site(&mut self, call_site: &Dynamic) -> Written {
        let content = self.dynamic(call_site)?;
        self.index(|out| out.pool.add(tag::INVOKE_DYNAMIC, &content))
    }

    pub fn constant(&mut self, constant: &Constant) -> Written {
        self.index(|out| out.constant_index(constant, None))
    }

    /// The slot of an operand of `ldc`.
    pub fn operand_index(&mut self, constant: &Constant) -> Index {
        self.operands.get(constant).copied().map_or_else(|| self.constant_index(constant, None), Ok)
    }

    /// Only the first 255 slots are in reach of the short `ldc`, so the most used operands get them.
    /// What they refer to comes after them all, so that a string takes one low slot, not two.
    pub fn place_operands_first(&mut self, bodies: &[Option<Body<'_>>]) -> Written {
        let mut uses = IndexMap::<Constant, usize, FxBuildHasher>::default();
        for body in bodies.iter().flatten() {
            let kept = body.method.code.iter().zip(&body.inferred.kept).filter(|(_, kept)| **kept);
            let constants = kept.filter_map(|(instruction, _)| instruction.pooled_constant());
            for constant in constants.filter(|constant| !constant.is_wide()) {
                *uses.entry(constant).or_default() += 1;
            }
        }
        uses.sort_by_cached_key(|_, count| Reverse(*count));
        let slots = uses.keys().map(|_| self.pool.reserve(1)).collect::<Result<Vec<_>, _>>()?;
        for (constant, slot) in uses.into_keys().zip(slots) {
            self.constant_index(&constant, Some(slot))?;
            self.operands.insert(constant, slot);
        }
        Ok(())
    }

    /// Names are mostly shared, so one that was just used is known by its address. That is sound as
    /// every name outlives the output: it is the class's, or a literal.
    pub fn name_index(&mut self, name: &str) -> Index {
        let key = std::ptr::from_ref(name);
        let recent =
            &mut self.recent_names[FxBuildHasher.hash_one(key.addr()) as usize % RECENT_NAMES];
        match *recent {
            Some((address, index)) if std::ptr::eq(address, key) => Ok(index),
            _ => Ok(recent.insert((key, self.pool.utf8(name, name_units)?)).1),
        }
    }

    fn named_index(&mut self, tag: u8, name: &str) -> Index {
        let name = self.name_index(name)?;
        self.pool.add(tag, &u16_bytes(name))
    }

    pub fn name_and_type(&mut self, name: &str, descriptor: &str) -> Index {
        let content = pair(self.name_index(name)?, self.name_index(descriptor)?);
        self.pool.add(tag::NAME_AND_TYPE, &content)
    }

    fn member_index(&mut self, call: Option<InvokeKind>, member: &Arc<MemberRef>) -> Index {
        let key = (Arc::as_ptr(member), call);
        if let Some(index) = self.members.get(&key) {
            return Ok(*index);
        }
        let tag = match call {
            None => tag::FIELD,
            Some(kind) if kind.names_interface() => tag::INTERFACE_METHOD,
            Some(InvokeKind::Static | InvokeKind::Special)
                if self.version >= Version::JAVA_8
                    && &*member.name != "<init>"
                    && self.classes.names_interface(&member.class) == Some(true) =>
            {
                tag::INTERFACE_METHOD
            }
            Some(_) => tag::METHOD,
        };
        let class = self.named_index(tag::CLASS, &member.class)?;
        let content = pair(class, self.name_and_type(&member.name, &member.descriptor)?);
        let index = self.pool.add(tag, &content)?;
        self.members.insert(key, index);
        Ok(index)
    }

    fn handle_index(&mut self, handle: &MethodHandle, reserved: Option<u16>) -> Index {
        let (plain, call) = match handle.kind {
            HandleKind::Field(_) => (handle.kind, None),
            HandleKind::New => (handle.kind, Some(InvokeKind::Special)),
            HandleKind::Invoke(kind) => (HandleKind::Invoke(kind.plain()), Some(kind)),
        };
        let code = HandleKind::ALL.iter().take_while(|kind| **kind != plain).count() as u8 + 1;
        let [high, low] = u16_bytes(self.member_index(call, &handle.member)?);
        self.pool.place(tag::METHOD_HANDLE, &[code, high, low], reserved)
    }

    /// The content of the entry for a dynamic constant or a call site.
    fn dynamic(&mut self, dynamic: &Dynamic) -> Result<[u8; 4], crate::ErrorKind> {
        let count = count_u16(dynamic.arguments.len(), "arguments of a bootstrap method")?;
        let mut entry = pair(self.handle_index(&dynamic.bootstrap, None)?, count).to_vec();
        for argument in &dynamic.arguments {
            entry.extend(u16_bytes(self.constant_index(argument, None)?));
        }
        Ok(pair(
            self.pool.bootstrap(&entry)?,
            self.name_and_type(&dynamic.name, &dynamic.descriptor)?,
        ))
    }

    fn constant_index(&mut self, constant: &Constant, reserved: Option<u16>) -> Index {
        let pool = &mut self.pool;
        let (tag, content): (u8, &[u8]) = match constant {
            Constant::Int(value) => (tag::INTEGER, &encoded::<_, 4>(BigEndian::write_i32, *value)),
            Constant::Float(value) => (tag::FLOAT, &encoded::<_, 4>(BigEndian::write_f32, *value)),
            Constant::Long(value) => (tag::LONG, &encoded::<_, 8>(BigEndian::write_i64, *value)),
            Constant::Double(value) => {
                (tag::DOUBLE, &encoded::<_, 8>(BigEndian::write_f64, *value))
            }
            Constant::String(text) => {
                (tag::STRING, &u16_bytes(pool.utf8(text, str::encode_utf16)?))
            }
            Constant::Utf16(units) => (tag::STRING, &u16_bytes(pool.units(units.iter().copied())?)),
            Constant::Class(name) => (tag::CLASS, &u16_bytes(pool.utf8(name, name_units)?)),
            Constant::MethodType(ty) => (tag::METHOD_TYPE, &u16_bytes(pool.utf8(ty, name_units)?)),
            Constant::MethodHandle(handle) => return self.handle_index(handle, reserved),
            Constant::Dynamic(dynamic) => (tag::DYNAMIC, &self.dynamic(dynamic)?),
        };
        self.pool.place(tag, content, reserved)
    }
}
