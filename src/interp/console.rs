//! A program's input and output. Output is flushed before every read that may have to wait.

use std::io::{BufRead, BufReader, BufWriter, ErrorKind, Read, Write};

use super::Stop;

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
        write!(self.output, "{number}").map_err(Stop::Output)
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.output.flush().map_err(Stop::Output)
    }

    /// The next byte, or `None` at the end.
    pub fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        self.read_byte_if(|_| true)
    }

    /// A signed decimal after any white space, or `None` if there is none that fits in 32 bits.
    pub fn read_number(&mut self) -> Result<Option<i32>, Stop> {
        while self.read_byte_if(|byte| byte <= b' ')?.is_some() {}
        let is_negative = self.read_byte_if(|byte| matches!(byte, b'+' | b'-'))? == Some(b'-');
        let sign = if is_negative { -1 } else { 1 };
        let mut number = None;
        while let Some(digit) = self.read_byte_if(|byte| byte.is_ascii_digit())? {
            let longer = i64::from(number.unwrap_or(0)) * 10 + sign * i64::from(digit - b'0');
            number = i32::try_from(longer).ok();
            if number.is_none() {
                break;
            }
        }
        Ok(number)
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
