//! Random expressions. Each is cast to its type, so that Java's promotions do not matter.

use classfile::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use classfile::Operator::{Add, And, Div, Mul, Or, Rem, Shl, Shr, Sub, Ushr, Xor};
use classfile::{CodeBuilder, Kind, Type};

use super::{Writer, one_of, random_type};

/// The first three have one hash code, and so have the next two.
pub const STRINGS: [&str; 7] = ["Aa", "BB", "C#", "", "\0", "é", "\u{1f600}"];

pub fn literal(text: &str) -> String {
    let escape = |unit: u16| format!("\\u{unit:04x}");
    format!("\"{}\"", text.encode_utf16().map(escape).collect::<String>())
}

fn numeric_type() -> Type {
    std::iter::repeat_with(random_type)
        .find(|ty| !ty.is_reference() && *ty != Type::Boolean)
        .unwrap()
}

fn constant(code: &mut CodeBuilder, ty: &Type) -> String {
    let whole = one_of(&[0, 0, 1, 2, -1, 5, 6, 127, -128, 128, 70_000, i32::MIN]);
    let real = one_of(&[whole.into(), whole.into(), -0.0, 0.25, f64::NAN, f64::INFINITY]);
    let java = format!("Double.longBitsToDouble({}L)", real.to_bits() as i64);
    match ty {
        Type::Boolean => (code.boolean(whole > 1), (whole > 1).to_string()).1,
        Type::Long => (code.constant(i64::from(whole) * 3), format!("{whole}L * 3")).1,
        Type::Float => (code.constant(real as f32), java).1,
        Type::Double => (code.constant(real), java).1,
        Type::Class(_) => {
            let text = one_of(&STRINGS);
            code.constant(text);
            literal(text)
        }
        _ => {
            code.constant(whole);
            code.convert(&Type::Int, ty);
            whole.to_string()
        }
    }
}

impl Writer {
    pub fn expression(&self, code: &mut CodeBuilder, ty: &Type, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let variables: Vec<_> = self.variables.iter().filter(|(_, it)| it.ty() == ty).collect();
        let java = match fastrand::u8(if depth == 0 { 0..3 } else { 0..12 }) {
            0 | 1 if !variables.is_empty() => {
                let (name, local) = one_of(&variables);
                code.load(local);
                name.clone()
            }
            0..3 => constant(code, ty),
            3 => {
                let condition = self.expression(code, &Type::Boolean, inner);
                code.if_(|code| {
                    let yes = self.expression(code, ty, inner);
                    code.otherwise();
                    format!("{condition} ? {yes} : {}", self.expression(code, ty, inner))
                })
            }
            4 => {
                let logged = Self::log(code, ty, |code| self.expression(code, ty, inner));
                code.unbox(ty);
                logged
            }
            5 => self.element(code, ty, inner),
            _ if *ty == Type::Boolean => self.condition(code, inner),
            _ if ty.is_reference() => code.concat(|code| {
                (0..fastrand::u8(..3)).fold("\"\"".into(), |java, _| {
                    let ty = random_type();
                    let part = self.expression(code, &ty, inner);
                    code.append(&ty);
                    format!("{java} + {part}")
                })
            }),
            _ => self.arithmetic(code, ty, inner),
        };
        format!("(({ty}) ({java}))")
    }

    /// A value that goes through an array.
    fn element(&self, code: &mut CodeBuilder, ty: &Type, depth: usize) -> String {
        let array = ty.clone().array();
        code.constant(1);
        code.new_array(&array, 1);
        code.dup(&array);
        code.constant(0);
        let value = self.expression(code, ty, depth);
        code.store_element(ty);
        code.constant(0);
        code.load_element(ty);
        format!("(new {array} {{{value}}})[0]")
    }

    fn condition(&self, code: &mut CodeBuilder, depth: usize) -> String {
        let boolean = |code: &mut CodeBuilder| self.expression(code, &Type::Boolean, depth);
        match fastrand::u8(..9) {
            0 => (format!("!{}", boolean(code)), code.not()).0,
            1 | 2 => format!("{} && {}", boolean(code), code.and(boolean)),
            3 | 4 => format!("{} || {}", boolean(code), code.or(boolean)),
            5 => {
                (format!("{} ^ {}", boolean(code), boolean(code)), code.binary(Xor, &Type::Boolean))
                    .0
            }
            _ => {
                let ty = random_type();
                let all = [("==", Eq), ("!=", Ne), ("<", Lt), ("<=", Le), (">", Gt), (">=", Ge)];
                let is_ordered = !ty.is_reference() && ty != Type::Boolean;
                let (symbol, comparison) = one_of(&all[..if is_ordered { 6 } else { 2 }]);
                let left = self.expression(code, &ty, depth);
                let right = match ty.is_reference() {
                    true => (code.null(), "null".into()).1,
                    false => self.expression(code, &ty, depth),
                };
                code.compare(comparison, &ty);
                format!("{left} {symbol} {right}")
            }
        }
    }

    fn arithmetic(&self, code: &mut CodeBuilder, wanted: &Type, depth: usize) -> String {
        let ty = numeric_type();
        let left = self.expression(code, &ty, depth);
        let promoted = if ty.kind() == Some(Kind::Int) { &Type::Int } else { &ty };
        let all =
            [("+", Add), ("-", Sub), ("*", Mul), ("/", Div), ("%", Rem), ("&", And), ("|", Or)];
        let all = [&all[..], &[("^", Xor), ("<<", Shl), (">>", Shr), (">>>", Ushr)]].concat();
        let (symbol, operator) =
            one_of(&all[..if matches!(ty, Type::Float | Type::Double) { 5 } else { 11 }]);
        let java = match fastrand::u8(..5) {
            0 => return (code.convert(&ty, wanted), left).1,
            1 => (code.negate(&ty), format!("-{left}")).1,
            _ => {
                let right = if matches!(operator, Shl | Shr | Ushr) { &Type::Int } else { &ty };
                let right = self.expression(code, right, depth);
                code.binary(operator, &ty);
                format!("{left} {symbol} {right}")
            }
        };
        code.convert(promoted, wanted);
        java
    }
}
