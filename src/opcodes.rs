//! One line on what each instruction does (JVM specification 6.5).

/// `local` is the variable that the instruction names, in words, if it names one.
pub fn describe(mnemonic: &str, local: &str) -> Option<String> {
    let by_name = || by_name(mnemonic).map(str::to_owned);
    let text = by_name().or_else(|| comparison(mnemonic)).or_else(|| typed(mnemonic))?;
    Some(text.replace("{local}", local))
}

fn by_name(mnemonic: &str) -> Option<&'static str> {
    Some(match mnemonic {
        "nop" => "Does nothing.",
        "aconst_null" => "Pushes `null`.",
        "bipush" => "Pushes the int that the instruction holds in one byte.",
        "sipush" => "Pushes the int that the instruction holds in two bytes.",
        "ldc" | "ldc_w" => "Pushes a constant from the pool.",
        "ldc2_w" => "Pushes a long or double from the pool.",
        "iinc" => "Adds a constant to the int in {local}, without using the stack.",
        "pop" => "Drops the top value.",
        "pop2" => "Drops the top two slots: two values, or one long or double.",
        "dup" => "Pushes a copy of the top value.",
        "dup_x1" => "Puts a copy of the top value under the top two slots.",
        "dup_x2" => "Puts a copy of the top value under the top three slots.",
        "dup2" => "Pushes a copy of the top two slots: two values, or one long or double.",
        "dup2_x1" => "Puts a copy of the top two slots under the top three.",
        "dup2_x2" => "Puts a copy of the top two slots under the top four.",
        "swap" => "Exchanges the top two values.",
        "i2b" => "Keeps the low 8 bits of an int, as a signed number.",
        "i2c" => "Keeps the low 16 bits of an int, as an unsigned number.",
        "i2s" => "Keeps the low 16 bits of an int, as a signed number.",
        "if_acmpeq" => "Pops two references, and jumps if they are the same object.",
        "if_acmpne" => "Pops two references, and jumps unless they are the same object.",
        "ifnull" => "Pops a reference, and jumps if it is `null`.",
        "ifnonnull" => "Pops a reference, and jumps unless it is `null`.",
        "goto" | "goto_w" => "Jumps, always.",
        "jsr" | "jsr_w" => "Pushes the address of the next instruction, and jumps to a subroutine.",
        "ret" => "Returns from a subroutine, to the address in {local}.",
        "tableswitch" => "Pops an int, and jumps through a table that it indexes.",
        "lookupswitch" => "Pops an int, and jumps by searching a sorted list of keys for it.",
        "return" => "Returns from the method, with no result.",
        "athrow" => "Pops an exception, and throws it.",
        "getstatic" => "Pushes the value of a static field.",
        "putstatic" => "Pops a value into a static field.",
        "getfield" => "Pops an object, and pushes the value of one of its fields.",
        "putfield" => "Pops an object and a value, and stores the value in a field of the object.",
        "invokestatic" => "Pops the arguments, calls a static method, and pushes any result.",
        "invokevirtual" => {
            "Pops an object and the arguments, calls the method that the object's class has, and \
             pushes any result."
        }
        "invokeinterface" => {
            "Pops an object and the arguments, calls the object's version of an interface's \
             method, and pushes any result."
        }
        "invokespecial" => {
            "Pops an object and the arguments, and calls a constructor, a private method or a \
             superclass's method."
        }
        "invokedynamic" => {
            "Pops the arguments, and calls whatever a bootstrap method chose when this \
             instruction first ran."
        }
        "new" => "Pushes a new object, which is of no use until a constructor has run on it.",
        "newarray" => "Pops a length, and pushes a new array of that many zeros.",
        "anewarray" => "Pops a length, and pushes a new array of that many nulls.",
        "multianewarray" => "Pops a length for each dimension, and pushes a new array of arrays.",
        "arraylength" => "Pops an array, and pushes its length.",
        "checkcast" => "Throws unless the top value is `null` or of this type.",
        "instanceof" => "Pops a reference, and pushes 1 if it is of this type, or else 0.",
        "monitorenter" => "Pops an object, and waits until it can take the object's lock.",
        "monitorexit" => "Pops an object, and releases its lock.",
        "wide" => "Gives the next instruction operands of two bytes.",
        _ => return None,
    })
}

fn comparison(mnemonic: &str) -> Option<String> {
    let relation = mnemonic.strip_prefix("if")?;
    let sign = match relation.trim_start_matches("_icmp") {
        "eq" => "=",
        "ne" => "≠",
        "lt" => "<",
        "le" => "≤",
        "gt" => ">",
        "ge" => "≥",
        _ => return None,
    };
    Some(match relation.starts_with("_icmp") {
        true => format!("Pops two ints `a` and `b`, with `b` on top, and jumps if `a {sign} b`."),
        false => format!("Pops an int `a`, and jumps if `a {sign} 0`."),
    })
}

/// The type for which a letter stands in a mnemonic, with its article.
fn type_of(letter: &str) -> Option<&'static str> {
    Some(match letter {
        "i" => "an int",
        "l" => "a long",
        "f" => "a float",
        "d" => "a double",
        "a" => "a reference",
        "b" => "a byte",
        "c" => "a char",
        "s" => "a short",
        _ => return None,
    })
}

/// The families whose members differ by their first letter.
fn typed(mnemonic: &str) -> Option<String> {
    let (letter, rest) = mnemonic.split_at_checked(1)?;
    let (operation, suffix) = rest.split_once('_').unwrap_or((rest, ""));
    let one = type_of(letter)?;
    let ty = one.split_once(' ')?.1;
    let of_two = |result: &str| format!("Pops two {ty}s, and pushes {result}.");
    let in_order =
        |result: &str| format!("Pops two {ty}s `a` and `b`, with `b` on top, and pushes {result}.");
    let shift = |how: &str| format!("Pops {one} and a count, and pushes the {ty} shifted {how}.");
    let order = "-1, 0 or 1 as `a` is less than, equal to or greater than `b`";
    let by_zero = if matches!(letter, "i" | "l") { "; it throws if `b` is 0" } else { "" };
    Some(match operation {
        "const" => format!("Pushes the {ty} {}.", suffix.replace('m', "-")),
        "load" => format!("Pushes the {ty} in {{local}}."),
        "store" => format!("Pops {one} into {{local}}."),
        "aload" => format!("Pops an array and an index, and pushes the {ty} at that index."),
        "astore" => format!("Pops an array, an index and a value, and stores it there as {one}."),
        "return" => format!("Pops {one}, and returns it to the caller."),
        "add" => of_two("their sum"),
        "mul" => of_two("their product"),
        "and" => of_two("the bits that are set in both"),
        "or" => of_two("the bits that are set in either"),
        "xor" => of_two("the bits that are set in just one"),
        "sub" => in_order("`a - b`"),
        "div" => in_order(&format!("`a / b`{by_zero}")),
        "rem" => in_order(&format!("the remainder `a % b`{by_zero}")),
        "cmp" => in_order(order),
        "cmpl" => in_order(&format!("{order}; NaN gives -1")),
        "cmpg" => in_order(&format!("{order}; NaN gives 1")),
        "neg" => format!("Pops {one}, and pushes its negative."),
        "shl" => shift("left"),
        "shr" => shift("right, keeping its sign"),
        "ushr" => shift("right, with zeros coming in"),
        _ => format!("Converts {one} to {}.", type_of(operation.strip_prefix('2')?)?),
    })
}
