//! The part of a replay that follows objects and arrays.

use classfile::Kind;

use super::events::Change;
use super::recording::{Object, Recording, Value};
use crate::explore::java;

/// Notes a change that shows from `step` on. A compiled program's bytes are `unsigned`.
pub fn apply(run: &mut Recording, step: usize, number: usize, change: &Change, unsigned: bool) {
    if let Change::Class(name) = change {
        let class = java::class_name(&name.replace('.', "/"));
        run.objects.insert(number, Object { class, ..Object::default() });
    }
    let Some(object) = run.objects.get_mut(&number) else { return };
    match change {
        Change::Class(_) => {}
        Change::Length(length) => object.length = *length,
        Change::Touch(index) => object.touched.set(step, *index),
        Change::Text(text) => {
            let is_string = object.class.starts_with("java.lang.StringBu")
                || object.class == "java.lang.String";
            let text = java::shown(&if is_string { java::quoted(text) } else { text.clone() });
            object.text.set(step, run.values.add(Value::Plain(text)));
        }
        Change::Cells(first, cells) => {
            for (index, text) in (*first..).zip(cells.split_whitespace()) {
                let value = cell(&object.class, text, unsigned);
                object.cells.entry(index).or_default().set(step, run.values.add(value));
            }
        }
    }
}

fn cell(array_type: &str, text: &str, unsigned: bool) -> Value {
    match (array_type, text.parse::<i8>()) {
        ("byte[]", Ok(byte)) if unsigned => Value::Plain(byte.cast_unsigned().to_string()),
        ("long[]", _) => Value::number(Kind::Long, text),
        ("float[]", _) => Value::number(Kind::Float, text),
        ("boolean[]" | "byte[]" | "char[]" | "short[]" | "int[]" | "double[]", _) => {
            Value::Plain(text.into())
        }
        _ => Value::reference(text.parse().unwrap_or(0)),
    }
}
