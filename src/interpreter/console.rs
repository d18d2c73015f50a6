//! A program's input and output. Output is flushed before every read that may have to wait.

use std::io::{BufRead, BufReader, BufWriter, ErrorKind, Read, Write};

use super::Stop;

/// A message shows no more of the input.
const MAX_WORD_CHARS: usize = 20;

pub struct Console<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: BufWriter<&'a mut dyn Write>,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Self { input: BufReader::new(input), output: BufWriter::new(output) }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.output.write_all(bytes).map_err(Stop::Output)
    }

    pub fn write_number(&mut self, number: i32) -> Result<(), Stop> {
        self.write(itoa::Buffer::new().format(number).as_bytes())
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.output.flush().map_err(Stop::Output)
    }

    /// The next byte, or `None` at the end.
    pub fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        self.read_byte_if(|_| true)
    }

    /// A signed decimal after any white space and byte-order marks. If there is none that fits in
    /// 32 bits, it gives the word that is there instead.
    pub fn read_number(&mut self) -> Result<Result<i32, String>, Stop> {
        let first = loop {
            match self.read_byte()? {
                Some(..=b' ') => {}
                Some(0xef) if self.skip(0xbb)? && self.skip(0xbf)? => {}
                byte => break byte,
            }
        };
        let sign = first.filter(|byte| matches!(byte, b'+' | b'-'));
        let mut next = if sign.is_some() { self.read_byte()? } else { first };
        let mut number = 0_i64;
        while let Some(digit @ b'0'..=b'9') = next {
            number =
                number * 10 + i64::from(digit - b'0') * if sign == Some(b'-') { -1 } else { 1 };
            let Ok(fitting) = i32::try_from(number) else {
                next = self.read_byte()?;
                return self.finish_word(number.to_string(), next).map(Err);
            };
            next = self.read_byte_if(|byte| byte.is_ascii_digit())?;
            if next.is_none() {
                return Ok(Ok(fitting));
            }
        }
        self.finish_word(sign.map(char::from).into_iter().collect(), next).map(Err)
    }

    /// Adds `next` and the bytes after it, up to white space, in a form that is safe to show.
    fn finish_word(&mut self, mut word: String, mut next: Option<u8>) -> Result<String, Stop> {
        while let Some(byte @ b'!'..) = next {
            if word.len() == MAX_WORD_CHARS {
                return Ok(word + "...");
            }
            word.push(if byte.is_ascii_graphic() { byte.into() } else { '?' });
            next = self.read_byte()?;
        }
        Ok(word)
    }

    fn skip(&mut self, expected: u8) -> Result<bool, Stop> {
        Ok(self.read_byte_if(|byte| byte == expected)?.is_some())
    }

    fn read_byte_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Stop> {
        let byte = self.peek()?.filter(|&byte| is_wanted(byte));
        self.input.consume(byte.is_some().into());
        Ok(byte)
    }

    fn peek(&mut self) -> Result<Option<u8>, Stop> {
        if self.input.buffer().is_empty() {
            self.flush()?;
        }
        loop {
            match self.input.fill_buf() {
                Ok(bytes) => return Ok(bytes.first().copied()),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Stop::Input(error)),
            }
        }
    }
}
