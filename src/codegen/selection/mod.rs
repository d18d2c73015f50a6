//! Instruction selection: from one function of the IR to symbolic instructions.
//!
//! Slots here are virtual, one for each variable, and nothing is initialised; `flow` sees to both.
//! What is emitted must stay within the bounds of `methods::size`.

mod condition;
mod expr;
mod failure;
mod switch;

use classfile::{FieldOp, Instruction, Label, Op};
use rustc_hash::FxHashMap;

use super::flow::{Local, Step};
use super::runtime::Helper;
use super::symbols::{self, Symbols};
use crate::ir::{
    self, Block, Check, Element, Expr, Function, Program, Stmt, StmtKind, Type, Var, Width,
};
use crate::methods::size;
use crate::options::{Level, Options};

/// The function's instructions, and what each of their slots stands for, parameters first.
/// It `repeats` if it may be called more than once.
pub fn function<'a>(
    program: &'a Program,
    function: &'a Function,
    repeats: bool,
    symbols: &mut Symbols,
    options: &Options,
) -> (Vec<Step>, Vec<Local<'a>>) {
    let mut selector = Selector {
        program,
        function,
        symbols,
        level: options.level,
        explains: options.debug,
        may_be_hot: repeats,
        steps: Vec::new(),
        line: 0,
        locals: Vec::new(),
        slots: FxHashMap::default(),
        copies: FxHashMap::default(),
        copies_in_use: FxHashMap::default(),
        labels: FxHashMap::default(),
        label_count: 0,
    };
    (0..function.param_count as u32).for_each(|param| _ = selector.slot(Var(param)));
    selector.block(&function.body);
    if ir::falls_through(&function.body) {
        selector.leave(&Expr::Const(0));
    }
    (selector.steps, selector.locals)
}

struct Selector<'a, 's> {
    program: &'a Program,
    function: &'a Function,
    symbols: &'s mut Symbols,
    level: Level,
    /// Whether errors give their values.
    explains: bool,
    /// Whether the current statement may run more than once.
    may_be_hot: bool,
    steps: Vec<Step>,
    line: u32,
    locals: Vec<Local<'a>>,
    slots: FxHashMap<Var, u16>,
    /// The slots that keep operands for handlers, numbered by type, and the last number in use.
    copies: FxHashMap<(Type, usize), u16>,
    copies_in_use: FxHashMap<Type, usize>,
    labels: FxHashMap<ir::Label, Label>,
    label_count: u32,
}

impl<'a> Selector<'a, '_> {
    fn optimising(&self) -> bool {
        self.level != Level::Textbook
    }

    fn emit(&mut self, instruction: impl Into<Instruction>) {
        self.steps.push(Step::new(self.line, instruction));
    }

    fn call_helper(&mut self, helper: Helper) {
        let call = self.symbols.helper(helper);
        self.emit(call);
    }

    fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    fn place(&mut self, label: Label) {
        self.emit(Instruction::Label(label));
    }

    fn new_slot(&mut self, name: &'a str, ty: Type) -> u16 {
        self.locals.push(Local { name, ty });
        // Splitting leaves no method with enough code to name 65,536 variables.
        (self.locals.len() - 1) as u16
    }

    fn slot(&mut self, var: Var) -> u16 {
        self.slots.get(&var).copied().unwrap_or_else(|| {
            let variable = self.function.variable(var);
            let slot = self.new_slot(&variable.name, variable.ty);
            self.slots.insert(var, slot);
            slot
        })
    }

    fn type_of(&self, expr: &Expr) -> Type {
        self.program.type_of(self.function, expr)
    }

    fn block(&mut self, block: &Block) {
        block.iter().for_each(|stmt| self.statement(stmt));
    }

    fn statement(&mut self, stmt: &Stmt) {
        self.line = stmt.line;
        self.copies_in_use.clear();
        match &stmt.kind {
            StmtKind::Assign(var, value) => self.assign(*var, value, stmt.kind.as_advance()),
            StmtKind::Store(element, value) => self.store(element, value),
            StmtKind::Eval(expr) => self.discard(expr),
            StmtKind::WriteNumber { value, newline } => {
                self.value(value, Width::I32);
                self.call_helper(if *newline { Helper::NumberAndNewline } else { Helper::Number });
            }
            StmtKind::WriteText(text) => self.write_text(text),
            StmtKind::PutChar(value) => {
                self.value(value, Width::U8);
                self.call_helper(Helper::PutChar);
            }
            StmtKind::If { condition, then, otherwise } => self.branch(condition, then, otherwise),
            StmtKind::While { condition, body } => {
                let outside = std::mem::replace(&mut self.may_be_hot, true);
                self.repeat(condition, body);
                self.may_be_hot = outside;
            }
            StmtKind::Switch { value, arms, default } => self.switch(value, arms, default),
            StmtKind::Labelled(label, body) => {
                let end = self.new_label();
                self.labels.insert(*label, end);
                self.block(body);
                self.place(end);
            }
            StmtKind::Exit(label) => self.emit(Instruction::Goto(self.labels[label])),
            StmtKind::Return(value) => self.leave(value),
            StmtKind::Fail(abort) => self.abort(abort),
        }
    }

    fn assign(&mut self, var: Var, value: &Expr, advance: Option<(Var, i32)>) {
        let variable = self.function.variable(var);
        let step = advance.and_then(|(_, step)| i16::try_from(step).ok());
        if let Some(step) = step.filter(|_| self.optimising() && variable.field.is_none()) {
            let slot = self.slot(var);
            return self.emit(Instruction::Iinc(slot, step));
        }
        self.value(value, variable.ty.width);
        let store = self.symbols.access_field(FieldOp::PutStatic, variable);
        let store =
            store.unwrap_or_else(|| Instruction::Store(symbols::kind(variable.ty), self.slot(var)));
        self.emit(store);
    }

    fn store(&mut self, element: &Element, value: &Expr) {
        let array = self.type_of(&element.array);
        let store = symbols::element_ops(array).1;
        match expr::read_first(element, value).filter(|_| self.optimising()) {
            // The read fails first, if either does.
            Some(old) => {
                let check = if old.check == Check::Trap { old.check } else { element.check };
                let on_failure = self.address(element, check);
                self.update(value, array, array.width, on_failure);
                self.emit(store);
            }
            None => {
                let on_failure = self.address(element, element.check);
                self.value(value, array.width);
                self.emit_with(store, on_failure);
            }
        }
    }

    fn discard(&mut self, expr: &Expr) {
        self.value(expr, Width::U8);
        if !matches!(expr, Expr::Call(callee, _) if self.program.function(*callee).result.is_none())
        {
            self.emit(Op::Pop);
        }
    }

    fn write_text(&mut self, text: &str) {
        match text.as_bytes() {
            [] => {}
            [byte] if self.optimising() => {
                self.constant((*byte).into());
                self.call_helper(Helper::PutChar);
            }
            bytes => {
                self.emit(Instruction::ldc(
                    bytes.iter().copied().map(char::from).collect::<String>(),
                ));
                self.call_helper(Helper::Text);
            }
        }
    }

    fn branch(&mut self, condition: &Expr, then: &Block, otherwise: &Block) {
        if let ([Stmt { kind: StmtKind::Exit(label), .. }], []) = (&then[..], &otherwise[..]) {
            return self.jump_if(condition, true, self.labels[label]);
        }
        let [if_false, end] = [self.new_label(), self.new_label()];
        self.jump_if(condition, false, if_false);
        self.block(then);
        if !otherwise.is_empty() {
            self.emit(Instruction::Goto(end));
        }
        self.place(if_false);
        self.block(otherwise);
        self.place(end);
    }

    /// For speed, a short test is repeated at the bottom, so that an iteration takes one jump. Any other
    /// loop has the shape that javac gives it: a first jump to its bottom was about 5% slower.
    fn repeat(&mut self, condition: &Expr, body: &Block) {
        let line = self.line;
        let [top, end] = [self.new_label(), self.new_label()];
        if self.level == Level::Speed && size::is_repeated(condition) {
            self.jump_if(condition, false, end);
            self.place(top);
            self.block(body);
            self.line = line;
            self.jump_if(condition, true, top);
        } else {
            self.place(top);
            self.jump_if(condition, false, end);
            self.block(body);
            self.emit(Instruction::Goto(top));
        }
        self.place(end);
    }

    fn leave(&mut self, value: &Expr) {
        let Some(result) = self.function.result else {
            if !value.is_removable() {
                self.discard(value);
            }
            return self.emit(Op::Return);
        };
        self.value(value, result.width);
        self.emit(if result.is_array() { Op::Areturn } else { Op::Ireturn });
    }
}
