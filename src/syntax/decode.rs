//! Lines of text from a script, however it was saved. Input is read as it arrives.

use super::encoding::{self, Reading};
use super::split::LONGEST_STATEMENT;
use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE};
use std::io::{self, ErrorKind, Read};

const CHUNK: usize = 1 << 15;

pub struct Lines<R> {
    input: R,
    /// Bytes not yet handed out, from `start`.
    buffer: Vec<u8>,
    start: usize,
    encoding: Detected,
    /// How bytes are read, once some have turned out not to be UTF-8.
    reading: Option<Reading>,
    has_had_utf8: bool,
    assumption: Option<String>,
    after_carriage_return: bool,
    ended: bool,
}

enum Detected {
    NotYet,
    Bytes,
    Wide(Decoder),
}

fn not_text() -> io::Error {
    io::Error::new(ErrorKind::InvalidData, "it is a binary file, not text; save the script as plain text (UTF-8)")
}

/// UTF-16 without a byte-order mark shows as a zero in every second byte.
fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] | [_, _, 1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] | [_, _, 0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

impl<R: Read> Lines<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            buffer: vec![],
            start: 0,
            encoding: Detected::NotYet,
            reading: None,
            has_had_utf8: false,
            assumption: None,
            after_carriage_return: false,
            ended: false,
        }
    }

    fn line_end(&self) -> Option<usize> {
        self.buffer[self.start..].iter().position(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// Whether the next line is already here, so that asking for it cannot block.
    pub fn is_ready(&self) -> bool {
        let waiting = &self.buffer[self.start..];
        let waiting = waiting.strip_prefix(b"\n").filter(|_| self.after_carriage_return).unwrap_or(waiting);
        self.ended || waiting.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    fn read_more(&mut self) -> io::Result<()> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        let mut chunk = vec![0; CHUNK];
        let count = loop {
            match self.input.read(&mut chunk) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        chunk.truncate(count);
        self.ended = count == 0;
        if let Detected::NotYet = self.encoding {
            self.buffer.append(&mut chunk);
            if self.buffer.len() < 2 && !self.ended {
                return Ok(());
            }
            self.encoding =
                wide_encoding(&self.buffer).map_or(Detected::Bytes, |wide| Detected::Wide(wide.new_decoder()));
            chunk = std::mem::take(&mut self.buffer);
        }
        if let Detected::Wide(decoder) = &mut self.encoding {
            let mut text = String::with_capacity(decoder.max_utf8_buffer_length(chunk.len()).unwrap_or(4 * CHUNK));
            let _whole_chunk_fits = decoder.decode_to_string(&chunk, &mut text, self.ended);
            chunk = text.into_bytes();
        }
        if chunk.iter().any(|byte| matches!(byte, 0..=8 | 0x0E..=0x19)) {
            return Err(not_text());
        }
        self.buffer.append(&mut chunk);
        Ok(())
    }

    /// The next `length` bytes as text. All the whole lines that have arrived go into the guess at their encoding.
    fn decoded(&mut self, length: usize) -> String {
        let waiting = &self.buffer[self.start..];
        let line = &waiting[..length];
        let is_in_doubt = !line.is_ascii() && (!self.has_had_utf8 || str::from_utf8(line).is_err());
        if self.reading.is_none() && is_in_doubt {
            let last_break = waiting.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).filter(|_| !self.ended);
            match encoding::guess(&waiting[..last_break.unwrap_or(waiting.len()).max(length)]) {
                Some(guess) => (self.reading, self.assumption) = (Some(guess.reading), guess.assumption),
                None => self.has_had_utf8 = true,
            }
        }
        let is_utf8 = self.has_had_utf8 && str::from_utf8(line).is_ok();
        let reading = self.reading.filter(|_| !is_utf8).unwrap_or(Reading::Utf8);
        match line.strip_prefix(b"\xEF\xBB\xBF") {
            Some(marked) => Reading::Utf8.decoded(marked),
            None => reading.decoded(line),
        }
    }

    /// What was assumed of the encoding, once.
    pub fn take_assumption(&mut self) -> Option<String> {
        self.assumption.take()
    }

    /// The next line without its ending. A line past the longest statement is cut there.
    pub fn next_line(&mut self) -> io::Result<Option<String>> {
        loop {
            if self.after_carriage_return
                && let Some(&next) = self.buffer.get(self.start)
            {
                self.start += usize::from(next == b'\n');
                self.after_carriage_return = false;
            }
            let waiting = self.buffer.len() - self.start;
            let length = match self.line_end().filter(|_| !matches!(self.encoding, Detected::NotYet)) {
                Some(length) => length,
                None if self.ended && waiting == 0 => return Ok(None),
                None if self.ended => waiting,
                None => {
                    self.buffer.truncate(self.start + LONGEST_STATEMENT + 8);
                    self.read_more()?;
                    continue;
                }
            };
            let line = without_colours(self.decoded(length));
            self.after_carriage_return = self.buffer.get(self.start + length) == Some(&b'\r');
            self.start += (length + 1).min(waiting);
            return Ok(Some(line));
        }
    }
}

/// Text copied from a terminal may carry its colour codes.
fn without_colours(line: String) -> String {
    if !line.contains('\x1b') {
        return line;
    }
    let mut pieces = line.split("\x1b[");
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.trim_start_matches(|next: char| next.is_ascii_digit() || next == ';').strip_prefix(['m', 'K']) {
            Some(text) => plain += text,
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain
}
