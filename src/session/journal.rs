//! The statements that succeeded, kept for `save`, and writing files safely.

use crate::error::{Error, Result};
use crate::syntax::split::Source;
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;

/// Older statements move to a temporary file, so that a long script runs in flat memory.
const MOST_BYTES_IN_MEMORY: usize = 1 << 19;

#[derive(Default)]
pub struct Journal {
    older: Option<(File, u64)>,
    recent: String,
    cannot_spill: bool,
}

impl Journal {
    /// While a script is loading nothing is spilt, since it may yet be taken back.
    pub fn record(&mut self, source: &Source, is_loading: bool) {
        self.recent += &source.typed;
        self.recent += if source.silenced && !source.tidied.ends_with(';') { ";\n" } else { "\n" };
        if self.recent.len() > MOST_BYTES_IN_MEMORY && !is_loading && !self.cannot_spill {
            self.cannot_spill = self.spill().is_err();
        }
    }

    fn spill(&mut self) -> io::Result<()> {
        let (file, length) = match &mut self.older {
            Some(older) => older,
            None => self.older.insert((crate::system::temporary_file()?, 0)),
        };
        file.seek(io::SeekFrom::Start(*length))?;
        file.write_all(self.recent.as_bytes())?;
        *length += self.recent.len() as u64;
        self.recent.clear();
        Ok(())
    }

    pub fn mark(&self) -> usize {
        self.recent.len()
    }

    pub fn take_back_to(&mut self, mark: usize) {
        self.recent.truncate(mark);
    }

    pub fn reader(&mut self) -> io::Result<impl Read> {
        let older: Box<dyn Read> = match &mut self.older {
            Some((file, length)) => {
                file.rewind()?;
                Box::new(file.take(*length))
            }
            None => Box::new(io::empty()),
        };
        Ok(older.chain(self.recent.as_bytes()))
    }
}

/// Writes a whole file or nothing. `permission` says how to ask for an existing one to be replaced.
pub fn write_new(path: &Path, overwrite: bool, permission: &str, contents: &mut dyn Read) -> Result<()> {
    let create = |contents: &mut dyn Read| {
        let mut file = OpenOptions::new().write(true).create_new(true).open(path)?;
        io::copy(contents, &mut file).map(drop).inspect_err(|_| drop(std::fs::remove_file(path)))
    };
    let written =
        if overwrite && path.is_file() { crate::system::replace_file(path, contents) } else { create(contents) };
    written.map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists if path.is_file() => {
            Error::new(format!("{} exists already, and was left as it is", path.display()))
                .help(format!("choose another name, or {permission}"))
        }
        ErrorKind::AlreadyExists => {
            Error::new(format!("{} is a folder or a device, not a file", path.display())).help("choose another name")
        }
        _ => Error::new(format!("cannot write {}: {}", path.display(), crate::error::reason(&error)))
            .help("choose a folder that exists and that you can write to"),
    })
}
