//! A generated class, and which of it is the program's own.

use classfile::{Class, Instruction, Text, jasmin};
use rustc_hash::FxHashSet;

use crate::ir::Program;
use crate::options::Options;

pub struct Generated {
    pub class: Class,
    /// The name of each method before `-Os` shortened it.
    #[cfg_attr(not(feature = "explore"), expect(dead_code))]
    pub long_names: Vec<Text>,
    /// The names of the parameters of the program's own methods, which come before the run-time's.
    pub parameters: Vec<Vec<String>>,
}

impl Generated {
    pub(super) fn new(class: Class, long_names: Vec<Text>, program: &Program) -> Self {
        // Linking keeps the order, but drops a function whose calls were all unreachable.
        let mut functions = program.functions.iter().filter(|function| !function.intrinsic);
        let own = long_names.iter().map_while(|name| functions.find(|it| *it.name == **name));
        let parameters =
            own.map(|it| it.params().iter().map(|it| it.name.clone()).collect()).collect();
        Self { class, long_names, parameters }
    }

    /// The line that a comment in one of the program's own methods quotes; see `Lines::mark`.
    #[cfg(feature = "explore")]
    pub fn quoted_line(comment: &str) -> Option<u32> {
        comment.split_once(':')?.0.parse().ok()
    }

    pub fn listing(&self, options: &Options) -> Result<String, classfile::Error> {
        if options.list_runtime {
            return jasmin::print(&self.class);
        }
        let mut class = self.class.clone();
        class.methods.truncate(self.parameters.len());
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
