//! The JVM's names for the IR's types, functions and fields, and a record of which are used.

use std::collections::BTreeSet;
use std::sync::Arc;

use classfile::{FieldOp, Instruction, Kind, MemberRef, Op, Primitive};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::link::{OWN_CLASS, call_own};
use super::runtime::Helper;
use crate::ir::{Failure, Field, Function, FunctionId, Program, Type, Variable, Width};

pub struct Symbols {
    calls: Vec<Instruction>,
    helpers: FxHashMap<Helper, Instruction>,
    pub fields: IndexMap<(Field, Type), Arc<MemberRef>, FxBuildHasher>,
    /// The run-time errors that the code so far can raise.
    pub failures: BTreeSet<Failure>,
}

impl Symbols {
    pub fn new(program: &Program) -> Self {
        let call = |function: &Function| call_own(&function.name, &method_descriptor(function));
        Self {
            calls: program.functions.iter().map(call).collect(),
            helpers: FxHashMap::default(),
            fields: IndexMap::default(),
            failures: BTreeSet::new(),
        }
    }

    pub fn call(&self, id: FunctionId) -> Instruction {
        self.calls[id.index()].clone()
    }

    pub fn helper(&mut self, helper: Helper) -> Instruction {
        self.helpers.entry(helper).or_insert_with(|| helper.call()).clone()
    }

    pub fn reads_input(&self) -> bool {
        [Helper::GetChar, Helper::ReadNumber].iter().any(|helper| self.helpers.contains_key(helper))
    }

    /// `None` if the variable is local.
    pub fn access_field(&mut self, op: FieldOp, variable: &Variable) -> Option<Instruction> {
        let member =
            self.fields.entry((variable.field.clone()?, variable.ty)).or_insert_with(|| {
                Arc::new(MemberRef::new(OWN_CLASS, variable.name.as_str(), descriptor(variable.ty)))
            });
        Some(Instruction::Field(op, member.clone()))
    }
}

pub fn descriptor(ty: Type) -> String {
    let cell = match ty.width {
        Width::U8 if ty.is_array() => "B",
        Width::U16 if ty.is_array() => "C",
        _ => "I",
    };
    "[".repeat(ty.rank.into()) + cell
}

pub fn method_descriptor(function: &Function) -> String {
    let params: String = function.params().iter().map(|param| descriptor(param.ty)).collect();
    format!("({params}){}", function.result.map_or("V".into(), descriptor))
}

pub fn kind(ty: Type) -> Kind {
    if ty.is_array() { Kind::Reference } else { Kind::Int }
}

/// The instructions that load and store an element of an array of this type.
pub fn element_ops(array: Type) -> (Op, Op) {
    match array.width {
        _ if array.rank > 1 => (Op::Aaload, Op::Aastore),
        Width::U8 => (Op::Baload, Op::Bastore),
        Width::U16 => (Op::Caload, Op::Castore),
        Width::I32 => (Op::Iaload, Op::Iastore),
    }
}

/// Makes an array of this type from one size on the stack for each dimension.
pub fn allocate(array: Type) -> Instruction {
    match array.width {
        _ if array.rank > 1 => Instruction::MultiANewArray(descriptor(array).into(), array.rank),
        Width::U8 => Instruction::NewArray(Primitive::Byte),
        Width::U16 => Instruction::NewArray(Primitive::Char),
        Width::I32 => Instruction::NewArray(Primitive::Int),
    }
}
