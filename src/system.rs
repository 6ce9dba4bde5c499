//! What only an operating system has: a clock and temporary files. Without the `cli` feature there are neither.

pub use chosen::*;

#[cfg(feature = "cli")]
mod chosen {
    use std::fs::File;
    use std::io::{self, Read};
    use std::path::Path;
    use std::time::{Duration, SystemTime, UNIX_EPOCH};

    /// Since 1970, in UTC.
    pub fn now() -> Duration {
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
    }

    pub fn temporary_file() -> io::Result<File> {
        tempfile::tempfile()
    }

    /// Replaces the whole file, or leaves it as it is.
    pub fn replace_file(path: &Path, contents: &mut dyn Read) -> io::Result<()> {
        let path = path.canonicalize()?;
        let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
        io::copy(contents, &mut draft)?;
        draft.as_file().set_permissions(path.metadata()?.permissions())?;
        draft.persist(&path).map(drop).map_err(|failure| failure.error)
    }
}

#[cfg(not(feature = "cli"))]
mod chosen {
    use std::cell::Cell;
    use std::fs::File;
    use std::io::{self, ErrorKind, Read};
    use std::path::Path;
    use std::time::Duration;

    thread_local! {
        /// What the host last said the time was.
        pub static TIME: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    }

    pub fn now() -> Duration {
        TIME.get()
    }

    pub fn temporary_file() -> io::Result<File> {
        Err(ErrorKind::Unsupported.into())
    }

    pub fn replace_file(_: &Path, _: &mut dyn Read) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}
