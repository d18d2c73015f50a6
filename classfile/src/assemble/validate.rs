//! The format's rules for names, flags and operands (JVM specification 4.1 to 4.6, and 4.9.1).

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Fault;
use super::pool::modified_utf8;
use crate::descriptor::{self, MAX_DIMENSIONS};
use crate::{
    Access, Class, Constant, ErrorKind, Field, Instruction, InvokeKind, MemberRef, Method, Place,
    Version,
};

const MAX_PARAMETER_SLOTS: usize = 255;

type Checked = Result<(), ErrorKind>;

pub fn class(class: &Class) -> Result<(), Fault> {
    header(class).map_err(|kind| (Place::Class, kind))?;
    let mut members = FxHashSet::default();
    let mut declare = |name, descriptor| match members.insert((name, descriptor)) {
        true => Ok(()),
        false => Err(ErrorKind::Duplicate(format!("{name} {descriptor}"))),
    };
    for (number, it) in class.fields.iter().enumerate() {
        declare(&it.name, &it.descriptor)
            .and_then(|()| field(class, it))
            .map_err(|kind| (Place::Field(number), kind))?;
    }
    // Code mostly repeats a few shared references, and each is checked once.
    let mut checked = FxHashSet::default();
    for (number, it) in class.methods.iter().enumerate() {
        declare(&it.name, &it.descriptor)
            .and_then(|()| method(class, it))
            .map_err(|kind| (Place::Method(number), kind))?;
        for (position, operation) in it.code.iter().enumerate() {
            if let Instruction::Field(_, member) | Instruction::Invoke(_, member) = operation
                && !checked.insert((Arc::as_ptr(member), operation.opcode()))
            {
                continue;
            }
            instruction(class, operation)
                .map_err(|kind| (Place::Instruction(number, position), kind))?;
        }
        for (index, handler) in it.handlers.iter().enumerate() {
            handler
                .class
                .as_deref()
                .map_or(Ok(()), class_name)
                .map_err(|kind| (Place::Handler(number, index), kind))?;
        }
        for (index, variable) in it.variables.iter().enumerate() {
            field_parts(&variable.name, &variable.descriptor)
                .map_err(|kind| (Place::Variable(number, index), kind))?;
        }
    }
    Ok(())
}

fn rule(holds: bool, rule: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(ErrorKind::Illegal(rule)) }
}

fn fits(text: &str) -> Checked {
    // No byte of UTF-8 becomes more than two.
    if text.len() <= usize::from(u16::MAX) / 2 {
        Ok(())
    } else {
        modified_utf8(text.encode_utf16()).map(drop)
    }
}

fn well_formed(text: &str, what: &'static str, is_valid: fn(&str) -> bool) -> Checked {
    fits(text)?;
    if is_valid(text) { Ok(()) } else { Err(ErrorKind::Malformed { what, text: text.into() }) }
}

fn class_name(name: &str) -> Checked {
    well_formed(name, "class name", descriptor::is_class_name)
}

fn class_or_array(name: &str) -> Checked {
    well_formed(name, "class name or array type", descriptor::is_class_or_array)
}

fn field_parts(name: &str, ty: &str) -> Checked {
    well_formed(name, "name", descriptor::is_field_name)?;
    well_formed(ty, "type descriptor", descriptor::is_field_type)
}

fn method_parts(name: &str, ty: &str, is_static: bool) -> Checked {
    well_formed(name, "method name", descriptor::is_method_name)?;
    well_formed(ty, "method descriptor", descriptor::is_method_type)?;
    if descriptor::parameter_slots(ty) + usize::from(!is_static) > MAX_PARAMETER_SLOTS {
        return Err(ErrorKind::TooMany { what: "parameter slots", limit: MAX_PARAMETER_SLOTS });
    }
    rule(name != "<init>" || ty.ends_with(")V"), "a constructor's result type is V")
}

fn one_visibility(access: Access) -> Checked {
    let visibilities = (Access::PUBLIC | Access::PRIVATE | Access::PROTECTED).bits();
    rule(
        (access.bits() & visibilities).count_ones() <= 1,
        "only one of public, private and protected may be set",
    )
}

fn header(class: &Class) -> Checked {
    class_name(&class.name)?;
    class_name(&class.super_class)?;
    let mut seen = FxHashSet::default();
    for interface in &class.interfaces {
        class_name(interface)?;
        if !seen.insert(interface) {
            return Err(ErrorKind::Duplicate(interface.to_string()));
        }
    }
    let access = class.access;
    let is_interface = access.contains(Access::INTERFACE);
    rule(class.version.major >= 45, "the first version of the format is 45")?;
    rule(
        class.version.major < 56 || matches!(class.version.minor, 0 | u16::MAX),
        "from version 56 on, the minor version is 0 or 65535",
    )?;
    rule(class.name != class.super_class, "a class cannot extend itself")?;
    rule(
        !access.contains(Access::FINAL) || !access.intersects(Access::ABSTRACT | Access::INTERFACE),
        "an abstract class or an interface cannot be final",
    )?;
    rule(
        is_interface || !access.contains(Access::ANNOTATION),
        "only an interface can be an annotation",
    )?;
    rule(!is_interface || !access.contains(Access::ENUM), "an interface cannot be an enum")?;
    rule(
        !is_interface || &*class.super_class == descriptor::OBJECT,
        "an interface's superclass is java/lang/Object",
    )
}

fn field(class: &Class, field: &Field) -> Checked {
    field_parts(&field.name, &field.descriptor)?;
    one_visibility(field.access)?;
    rule(
        !field.access.contains(Access::FINAL | Access::VOLATILE),
        "a field cannot be both final and volatile",
    )?;
    let constant = Access::PUBLIC | Access::STATIC | Access::FINAL;
    rule(
        !class.access.contains(Access::INTERFACE)
            || field.access.without(Access::SYNTHETIC) == constant,
        "an interface's fields are public static final",
    )?;
    let Some(value) = &field.value else { return Ok(()) };
    let suits = matches!(
        (value, &*field.descriptor),
        (Constant::Int(_), "I" | "S" | "C" | "B" | "Z")
            | (Constant::Long(_), "J")
            | (Constant::Float(_), "F")
            | (Constant::Double(_), "D")
            | (Constant::String(_) | Constant::Utf16(_), "Ljava/lang/String;")
    );
    rule(suits, "the value does not have the field's type")?;
    constant_fits(value)
}

fn method(class: &Class, method: &Method) -> Checked {
    let access = method.access;
    method_parts(&method.name, &method.descriptor, access.contains(Access::STATIC))?;
    method.throws.iter().try_for_each(|name| class_name(name))?;
    let instructions = method.code.iter().filter(|instruction| !instruction.is_marker()).count();
    if instructions > u16::MAX.into() {
        return Err(ErrorKind::CodeTooLong);
    }
    let is_bodiless = access.intersects(Access::ABSTRACT | Access::NATIVE);
    rule(is_bodiless || instructions > 0, "a method needs code, unless it is abstract or native")?;
    rule(!is_bodiless || instructions == 0, "an abstract or native method has no code")?;
    if &*method.name == "<clinit>" {
        return rule(
            &*method.descriptor == "()V" && !is_bodiless,
            "`<clinit>` has code and the descriptor ()V",
        );
    }
    one_visibility(access)?;
    let concrete = Access::STATIC | Access::FINAL | Access::NATIVE;
    rule(
        !access.contains(Access::ABSTRACT) || !access.intersects(concrete | Access::PRIVATE),
        "an abstract method cannot be private, static, final or native",
    )?;
    let is_constructor = &*method.name == "<init>";
    rule(
        !is_constructor
            || !access
                .intersects(concrete | Access::ABSTRACT | Access::SYNCHRONIZED | Access::BRIDGE),
        "a constructor cannot be static, final, native, abstract or synchronized",
    )?;
    if class.access.contains(Access::INTERFACE) {
        rule(!is_constructor, "an interface has no constructor")?;
        rule(
            access.intersects(Access::PUBLIC | Access::PRIVATE)
                && !access.intersects(Access::FINAL | Access::NATIVE | Access::SYNCHRONIZED),
            "an interface's methods are public or private, and not final, native or synchronized",
        )?;
        rule(
            is_bodiless || class.version >= Version::JAVA_8,
            "an interface's methods are abstract before version 52",
        )?;
    }
    Ok(())
}

fn constant_fits(constant: &Constant) -> Checked {
    match constant {
        Constant::String(text) => fits(text),
        Constant::Utf16(units) => modified_utf8(units.iter().copied()).map(drop),
        Constant::Class(name) => class_or_array(name),
        _ => Ok(()),
    }
}

fn call(kind: InvokeKind, callee: &MemberRef) -> Checked {
    class_or_array(&callee.class)?;
    method_parts(&callee.name, &callee.descriptor, kind == InvokeKind::Static)?;
    rule(&*callee.name != "<clinit>", "`<clinit>` cannot be called")?;
    rule(
        &*callee.name != "<init>" || kind == InvokeKind::Special,
        "a constructor is called with `invokespecial`",
    )
}

fn instruction(class: &Class, instruction: &Instruction) -> Checked {
    match instruction {
        Instruction::Ldc(Constant::Class(_)) if class.version < Version::JAVA_5 => {
            rule(false, "a class constant needs version 49")
        }
        Instruction::Ldc(constant) => constant_fits(constant),
        Instruction::Field(_, field) => {
            class_name(&field.class).and_then(|()| field_parts(&field.name, &field.descriptor))
        }
        Instruction::Invoke(kind, callee) => call(*kind, callee),
        Instruction::New(name) => class_name(name),
        Instruction::CheckCast(name) | Instruction::InstanceOf(name) => class_or_array(name),
        Instruction::ANewArray(element) if descriptor::dimensions(element) >= MAX_DIMENSIONS => {
            Err(ErrorKind::TooMany { what: "array dimensions", limit: MAX_DIMENSIONS })
        }
        Instruction::ANewArray(element) => class_or_array(element),
        Instruction::MultiANewArray(array, sizes) => {
            well_formed(array, "array type", descriptor::is_field_type)?;
            rule(
                (1..=descriptor::dimensions(array)).contains(&usize::from(*sizes)),
                "`multianewarray` takes from one size up to one for each dimension",
            )
        }
        Instruction::TableSwitch(switch) => {
            rule(!switch.targets.is_empty(), "a `tableswitch` needs a case")?;
            rule(
                i64::from(switch.low) + switch.targets.len() as i64 - 1 <= i32::MAX.into(),
                "the last case is past the largest int",
            )
        }
        Instruction::LookupSwitch(switch) => {
            let mut keys = FxHashSet::default();
            let repeated = switch.cases.iter().find(|(key, _)| !keys.insert(*key));
            repeated.map_or(Ok(()), |(key, _)| Err(ErrorKind::Duplicate(format!("case {key}"))))
        }
        _ => Ok(()),
    }
}
