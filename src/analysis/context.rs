//! Interprocedural summaries, for what one function cannot tell by itself: the effects of its
//! calls, and where its arrays come from.
//!
//! A function sees only its own variables, so a call can change nothing of its caller's but the
//! contents of the arrays that it is given. The summaries stay true while passes remove work or
//! move it within a function, and must be made anew after one that moves it between functions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::ir::walk::each_stmt;
use crate::ir::{Expr, FunctionId, Program, StmtKind, Var};

/// A set of the variables that `new` assigns, hashed to one bit each.
pub type Origins = u64;

type ArrayVar = (FunctionId, Var);

/// The facts about a whole program.
pub struct Summaries {
    origins: FxHashMap<ArrayVar, Origins>,
    /// For each function, whether it or a function that it calls may store to a caller's array.
    stores: Vec<bool>,
    replaces_rows: bool,
    functions_allocate: bool,
}

impl Summaries {
    pub fn new(program: &Program) -> Rc<Self> {
        let mut effects = CallEffects {
            origins: FxHashMap::default(),
            flows: FxHashMap::default(),
            lenders: vec![Vec::new(); program.functions.len()],
            storing: Vec::new(),
            replaces_rows: false,
            functions_allocate: false,
        };
        (0..program.functions.len() as u32)
            .for_each(|id| effects.function(program, FunctionId(id)));
        Rc::new(Self {
            stores: effects.spread_stores(),
            replaces_rows: effects.replaces_rows,
            functions_allocate: effects.functions_allocate,
            origins: effects.spread_origins(),
        })
    }

    pub fn of_function(self: &Rc<Self>, function: FunctionId) -> Context {
        Context { summaries: Rc::clone(self), function }
    }
}

/// The [`Summaries`], as seen from one function.
#[derive(Clone)]
pub struct Context {
    summaries: Rc<Summaries>,
    function: FunctionId,
}

impl Context {
    /// Two variables can hold the same array, or one a row of the other, only if these overlap.
    pub(super) fn origins(&self, array: Var) -> Origins {
        self.summaries.origins.get(&(self.function, array)).copied().unwrap_or(Origins::MAX)
    }

    /// Whether the function is the top level, which runs only once.
    pub fn is_top_level(&self) -> bool {
        self.function == FunctionId::MAIN
    }

    /// Whether a call of this function may store to the arrays that it is given.
    pub fn stores(&self, callee: FunctionId) -> bool {
        self.summaries.stores.get(callee.index()).copied().unwrap_or(true)
    }

    /// Whether any call may make an array.
    pub fn functions_allocate(&self) -> bool {
        self.summaries.functions_allocate
    }

    /// Whether the program never replaces a row, so that all rows of an array are equally long.
    pub fn is_rectangular(&self) -> bool {
        !self.summaries.replaces_rows
    }
}

/// What the functions do by themselves, before it is spread along the calls.
struct CallEffects {
    origins: FxHashMap<ArrayVar, Origins>,
    /// The variables and parameters that get each variable's array, or a row of it.
    flows: FxHashMap<ArrayVar, Vec<ArrayVar>>,
    /// For each function, those that pass it an array.
    lenders: Vec<Vec<FunctionId>>,
    storing: Vec<FunctionId>,
    replaces_rows: bool,
    functions_allocate: bool,
}

impl CallEffects {
    fn function(&mut self, program: &Program, id: FunctionId) {
        let function = program.function(id);
        let is_array = |expr: &Expr| function.type_of_expr(expr).is_array();
        let has_array_param = function.params().iter().any(|param| param.ty.is_array());
        let (mut stores, may_call) = (false, program.functions.len() > 1);
        each_stmt(&function.body, &mut |stmt| {
            match &stmt.kind {
                StmtKind::Assign(var, value) if is_array(value) => self.flow(id, value, (id, *var)),
                StmtKind::Store(_, value) => {
                    stores = true;
                    self.replaces_rows |= is_array(value);
                }
                _ => {}
            }
            if may_call {
                stmt.each_node(|node| {
                    self.functions_allocate |=
                        id != FunctionId::MAIN && matches!(node, Expr::New(..));
                    let Expr::Call(callee, arguments) = node else { return };
                    for (param, array) in (0..).zip(arguments).filter(|it| is_array(it.1)) {
                        self.flow(id, array, (*callee, Var(param)));
                        self.lenders[callee.index()].push(id);
                    }
                });
            }
        });
        self.storing.extend((stores && has_array_param).then_some(id));
    }

    fn flow(&mut self, function: FunctionId, array: &Expr, target: ArrayVar) {
        match array.root() {
            Some(source) => self.flows.entry((function, source)).or_default().push(target),
            None => {
                let fresh = 1 << (self.origins.len() % Origins::BITS as usize);
                self.origins.entry(target).or_insert(fresh);
            }
        }
    }

    fn spread_stores(&mut self) -> Vec<bool> {
        let mut stores = vec![false; self.lenders.len()];
        while let Some(id) = self.storing.pop() {
            if !std::mem::replace(&mut stores[id.index()], true) {
                self.storing.append(&mut self.lenders[id.index()]);
            }
        }
        stores
    }

    /// A set can grow only 64 times, so this is linear.
    fn spread_origins(mut self) -> FxHashMap<ArrayVar, Origins> {
        let mut grown: Vec<_> = self.origins.keys().copied().collect();
        while let Some(source) = grown.pop() {
            let origins = self.origins[&source];
            for target in self.flows.get(&source).into_iter().flatten() {
                let known = self.origins.entry(*target).or_default();
                if origins & !*known != 0 {
                    *known |= origins;
                    grown.push(*target);
                }
            }
        }
        self.origins
    }
}
