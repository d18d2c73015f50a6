//! A generated class, and which of it is the program's own.

use classfile::{Class, Instruction, Text, jasmin};
use rustc_hash::FxHashSet;

use crate::ir::Program;
use crate::options::Options;

#[derive(Clone, Debug)]
pub struct Generated {
    pub class: Class,
    /// How many methods are the program's own. The run-time support follows them.
    pub own_methods: usize,
}

impl Generated {
    pub(super) fn new(class: Class, long_names: Vec<Text>, program: &Program) -> Self {
        // Linking keeps the order, but drops a function whose calls were all unreachable.
        let mut functions = program.functions.iter().filter(|function| !function.intrinsic);
        let is_own = |name: &&Text| functions.any(|function| *function.name == ***name);
        let own_methods = long_names.iter().take_while(is_own).count();
        Self { class, own_methods }
    }

    pub fn listing(&self, options: &Options) -> Result<String, classfile::Error> {
        if options.list_runtime {
            return jasmin::print(&self.class);
        }
        let mut class = self.class.clone();
        class.methods.truncate(self.own_methods);
        let used: FxHashSet<(&Text, &Text)> = (class.methods.iter())
            .flat_map(|method| &method.code)
            .filter_map(|instruction| match instruction {
                Instruction::Field(_, field) => Some((&field.name, &field.descriptor)),
                _ => None,
            })
            .collect();
        class.fields.retain(|field| used.contains(&(&field.name, &field.descriptor)));
        Ok(format!("; The run-time support is left out.\n{}", jasmin::print(&class)?))
    }
}
