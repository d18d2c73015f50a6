//! Makes one class of the program's methods and the run-time's.
//!
//! Until now the class has been called [`OWN_CLASS`], and each part has had its own initialiser.
//! Members that nothing uses are dropped, and the others may get the shortest names there are.

use std::sync::Arc;

use classfile::{Class, Instruction, InvokeKind, MemberRef, Method, Text};
use rustc_hash::{FxHashMap, FxHashSet};

pub const OWN_CLASS: &str = "Self";

/// A member's name and descriptor.
type Key = (Text, Text);

pub fn call_own(name: &str, descriptor: &str) -> Instruction {
    Instruction::invoke(InvokeKind::Static, OWN_CLASS, name, descriptor)
}

/// Gives the methods that are left, by the names that they had before.
pub fn link(class: &mut Class, name: &str, short_names: bool) -> Vec<Text> {
    merge_initialisers(class);
    let used = used_members(class);
    class.fields.retain(|field| used.contains(&(field.name.clone(), field.descriptor.clone())));
    class.methods.retain(|method| used.contains(&key_of(method)));
    let long_names = class.methods.iter().map(|method| method.name.clone()).collect();

    class.name = name.replace('.', "/").into();
    let mut names_taken = FxHashMap::<Text, usize>::default();
    let mut references = FxHashMap::<Key, Arc<MemberRef>>::default();
    let fields = class.fields.iter_mut().map(|field| (&mut field.name, &field.descriptor));
    let methods = class.methods.iter_mut().map(|method| (&mut method.name, &method.descriptor));
    for (name, descriptor) in fields.chain(methods) {
        let key = (name.clone(), descriptor.clone());
        if short_names && !is_called_by_jvm(&key) {
            // Members may share a name if their descriptors differ.
            let taken = names_taken.entry(descriptor.clone()).or_default();
            *name = short_name(*taken).into();
            *taken += 1;
        }
        references.insert(
            key,
            Arc::new(MemberRef::new(class.name.clone(), name.clone(), descriptor.clone())),
        );
    }
    for instruction in class.methods.iter_mut().flat_map(|method| &mut method.code) {
        match (own_member(instruction), instruction) {
            (Some(key), Instruction::Field(_, member) | Instruction::Invoke(_, member)) => {
                *member = references[&key].clone();
            }
            (_, Instruction::New(created)) if &**created == OWN_CLASS => {
                *created = class.name.clone()
            }
            _ => {}
        }
    }
    long_names
}

fn key_of(method: &Method) -> Key {
    (method.name.clone(), method.descriptor.clone())
}

fn own_member(instruction: &Instruction) -> Option<Key> {
    match instruction {
        Instruction::Field(_, member) | Instruction::Invoke(_, member)
            if &*member.class == OWN_CLASS =>
        {
            Some((member.name.clone(), member.descriptor.clone()))
        }
        _ => None,
    }
}

fn is_called_by_jvm((name, descriptor): &Key) -> bool {
    name.starts_with('<')
        || matches!((&**name, &**descriptor), ("run", "()V") | ("main", "([Ljava/lang/String;)V"))
}

/// Each initialiser is straight-line code that ends in its only `return`.
fn merge_initialisers(class: &mut Class) {
    let initialisers = class.methods.extract_if(.., |method| &*method.name == "<clinit>");
    let merged = initialisers.reduce(|mut first, second| {
        first.code.pop();
        first.with_code(second.code)
    });
    class.methods.extend(merged);
}

fn used_members(class: &Class) -> FxHashSet<Key> {
    let methods: FxHashMap<Key, &Method> = class.methods.iter().map(|m| (key_of(m), m)).collect();
    let mut pending: Vec<Key> =
        methods.keys().filter(|key| is_called_by_jvm(key)).cloned().collect();
    let mut used: FxHashSet<Key> = pending.iter().cloned().collect();
    while let Some(key) = pending.pop() {
        let code = methods.get(&key).into_iter().flat_map(|method| &method.code);
        pending.extend(code.filter_map(own_member).filter(|key| used.insert(key.clone())));
    }
    used
}

/// First the names that every class holds anyway, then `a` to `Z`, `a0` and so on.
fn short_name(number: usize) -> String {
    const ALREADY_IN_POOL: [&str; 6] = ["Code", "out", "err", "exit", "println", "checkError"];
    const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let Some(mut rest) = number.checked_sub(ALREADY_IN_POOL.len()) else {
        return ALREADY_IN_POOL[number].into();
    };
    let mut name = String::from(char::from(LETTERS[rest % LETTERS.len()]));
    // Digits follow the letter, so that no name is a word: not `run`, nor any of Jasmin's.
    rest /= LETTERS.len();
    if rest > 0 {
        name += &(rest - 1).to_string();
    }
    name
}
