//! The JVM's names for the IR's types, functions and fields, and a record of which are used.

use std::collections::BTreeSet;
use std::sync::Arc;

use classfile::{FieldOp, Instruction, Kind, MemberRef, Op, Primitive};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::link::{OWN_CLASS, call_own};
use super::runtime::Helper;
use crate::analysis::CallGraph;
use crate::ir::walk::each_stmt;
use crate::ir::{Expr, Failure, Field, Function, FunctionId, Program, Type, Variable, Width};

pub struct Symbols {
    calls: Vec<Instruction>,
    /// The calls during which an array may be made.
    allocating_calls: FxHashSet<Instruction>,
    helpers: FxHashMap<Helper, Instruction>,
    /// The fields that hold the one empty array of each type.
    pub empty_arrays: IndexMap<Type, Arc<MemberRef>, FxBuildHasher>,
    pub fields: IndexMap<(Field, Type), Arc<MemberRef>, FxBuildHasher>,
    /// The run-time errors that the code so far can raise.
    pub failures: BTreeSet<Failure>,
}

impl Symbols {
    pub fn new(program: &Program, graph: &CallGraph) -> Self {
        let call = |function: &Function| call_own(&function.name, &method_descriptor(function));
        let calls: Vec<_> = program.functions.iter().map(call).collect();
        let allocating = calls.iter().zip(allocating_functions(program, graph));
        Self {
            allocating_calls: allocating.filter(|it| it.1).map(|it| it.0.clone()).collect(),
            calls,
            empty_arrays: IndexMap::default(),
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

    pub fn uses(&self, helper: Helper) -> bool {
        self.helpers.contains_key(&helper)
    }

    pub fn reads_input(&self) -> bool {
        self.uses(Helper::GetChar) || self.uses(Helper::ReadNumber)
    }

    /// Whether an array may be made while the instruction runs.
    pub fn may_allocate(&self, instruction: &Instruction) -> bool {
        match instruction {
            Instruction::NewArray(_) | Instruction::MultiANewArray(..) => true,
            Instruction::Invoke(..) => self.allocating_calls.contains(instruction),
            _ => false,
        }
    }

    /// Reads the empty array of this type. Code that may be hot makes none of its own, as that would
    /// have to escape (see `runtime/escape.j`).
    pub fn empty_array(&mut self, ty: Type) -> Instruction {
        let new_field = || Arc::new(MemberRef::new(OWN_CLASS, "$empty", descriptor(ty)));
        Instruction::Field(
            FieldOp::GetStatic,
            self.empty_arrays.entry(ty).or_insert_with(new_field).clone(),
        )
    }

    /// `None` if the variable is local.
    pub fn access_field(&mut self, op: FieldOp, variable: &Variable) -> Option<Instruction> {
        let member = self.fields.entry((variable.field?, variable.ty)).or_insert_with(|| {
            Arc::new(MemberRef::new(OWN_CLASS, variable.name.as_str(), descriptor(variable.ty)))
        });
        Some(Instruction::Field(op, member.clone()))
    }
}

/// For each function, whether it or one that it calls may make an array that is not empty.
fn allocating_functions(program: &Program, graph: &CallGraph) -> Vec<bool> {
    let mut allocates = vec![false; program.functions.len()];
    for component in graph.components() {
        let mut found = false;
        for id in &component {
            found |= graph.callees(*id).any(|callee| allocates[callee.index()]);
            each_stmt(&program.function(*id).body, &mut |stmt| {
                stmt.each_node(|node| {
                    found |= matches!(node, Expr::New(..)) && !node.is_empty_array()
                })
            });
        }
        component.iter().for_each(|id| allocates[id.index()] = found);
    }
    allocates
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

/// Makes an array of this type from the sizes of its first dimensions, which are on the stack.
pub fn allocate(array: Type, sizes: usize) -> Instruction {
    match array.width {
        _ if array.rank > 1 => Instruction::MultiANewArray(descriptor(array).into(), sizes as u8),
        Width::U8 => Instruction::NewArray(Primitive::Byte),
        Width::U16 => Instruction::NewArray(Primitive::Char),
        Width::I32 => Instruction::NewArray(Primitive::Int),
    }
}
