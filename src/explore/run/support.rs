//! The recorder's classes, which run beside the program. They are Jasmin text, so that recording
//! needs no Java compiler.

use classfile::{Constant, jasmin};

use super::{NamedClass, Request};
use crate::explore::limits::{MAX_EVENT_CHARS, MAX_STREAM_BYTES};

pub const RECORDER: &str = "whilejvm/Recorder";
pub const HEAP: &str = "whilejvm/Heap";

/// All of them, for a program with so many `sites`.
pub fn classes(sites: usize, request: &Request) -> Vec<NamedClass> {
    let value = |(descriptor, letter)| {
        include_str!("recorder/value.j").replace("{T}", descriptor).replace("{t}", letter)
    };
    let values = [("I", "i"), ("J", "l"), ("F", "f"), ("D", "d")].map(value).concat();
    let texts: [&[&str]; 4] = [
        &[include_str!("recorder/recorder.j"), include_str!("recorder/ending.j"), &values],
        &[include_str!("recorder/heap.j"), include_str!("recorder/contents.j")],
        &[include_str!("recorder/output.j")],
        &[include_str!("recorder/input.j")],
    ];
    let setting = |name: &str| {
        let value = match name {
            "SITES" => sites,
            "MAX_STEPS" => request.steps as usize,
            "MAX_SECONDS" => request.seconds as usize,
            "MAX_EVENT_CHARS" => MAX_EVENT_CHARS,
            // One more byte tells whether any were left out.
            "MAX_BYTES" => MAX_STREAM_BYTES + 1,
            _ => return None,
        };
        Some(Constant::Int(value.try_into().unwrap_or(i32::MAX)))
    };
    let assemble = |parts: &[&str]| {
        let mut class = jasmin::parse(&parts.concat()).expect("the recorder's text is valid").class;
        class.fields.iter_mut().for_each(|field| field.value = setting(&field.name));
        (class.name.clone(), class.to_bytes().expect("the recorder's code is valid"))
    };
    texts.map(assemble).into()
}
