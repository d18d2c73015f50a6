//! `.attribute`: bytes from a file, as in Jasmin, or in hexadecimal.

use std::sync::Arc;

use super::input::Input;
use super::parsed::Options;
use crate::UnknownAttribute;
use crate::jasmin::error::{Outcome, quote};

/// The last pool and the last code that an attribute came with, which `same` stands for.
#[derive(Default)]
pub struct Contexts {
    pool: Option<Arc<[u8]>>,
    code: Option<Arc<[u8]>>,
}

/// What a block says of the pool or of the code.
#[derive(Default)]
struct Context {
    is_same: bool,
    bytes: Vec<u8>,
}

impl Context {
    fn read(&mut self, input: &mut Input<'_>, last: &Option<Arc<[u8]>>) -> Outcome {
        self.is_same |= input.eat_word("same");
        if self.is_same && last.is_none() {
            return Err(input.error("no earlier attribute has one"));
        }
        if self.is_same { Ok(()) } else { hexadecimal(input, &mut self.bytes) }
    }

    fn resolve(self, last: &mut Option<Arc<[u8]>>) -> Option<Arc<[u8]>> {
        match self {
            Self { is_same: true, .. } => last.clone(),
            Self { bytes, .. } if bytes.is_empty() => None,
            Self { bytes, .. } => Some(last.insert(bytes.into()).clone()),
        }
    }
}

pub fn attribute(
    input: &mut Input<'_>,
    options: &Options<'_>,
    last: &mut Contexts,
) -> Outcome<UnknownAttribute> {
    let name = input.name("the attribute's name")?;
    if !input.is_empty() {
        let file = input.name("a file name")?;
        let read = options.read_file.ok_or_else(|| input.error("no file can be read from here"))?;
        let failure = |error| input.error(format!("cannot read {}: {error}", quote(&file)));
        return Ok(UnknownAttribute::new(name, read(&file).map_err(failure)?));
    }
    let head = Ok((Vec::new(), Context::default(), Context::default()));
    let (bytes, pool, code) = input.block("attribute", head, |input, (bytes, pool, code)| {
        match input.word("`bytes`, `pool` or `code`")? {
            "bytes" => hexadecimal(input, bytes),
            "pool" => pool.read(input, &last.pool),
            "code" => code.read(input, &last.code),
            _ => Err(input.error("a line of `.attribute` is `bytes`, `pool` or `code`")),
        }
    })?;
    let (pool, code) = (pool.resolve(&mut last.pool), code.resolve(&mut last.code));
    Ok(UnknownAttribute { pool, code, ..UnknownAttribute::new(name, bytes) })
}

fn hexadecimal(input: &mut Input<'_>, bytes: &mut Vec<u8>) -> Outcome {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    while !input.is_empty() {
        input.read("pairs of hexadecimal digits", |word| {
            word.as_bytes().chunks(2).try_for_each(|pair| {
                bytes.push((digit(&pair[0])? << 4 | digit(pair.get(1)?)?) as u8);
                Some(())
            })
        })?;
    }
    Ok(())
}
