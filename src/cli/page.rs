//! Standard output as a run's teleprinter, which an interrupt can flush from another thread.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use super::interrupt;
use crate::workflow::Forgiving;

static PRINTED: LazyLock<Mutex<BufWriter<Stdout>>> =
    LazyLock::new(|| Mutex::new(BufWriter::new(io::stdout())));

fn printed() -> MutexGuard<'static, BufWriter<Stdout>> {
    PRINTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Flushes the page, and lets nothing more be printed.
pub(super) fn close() -> io::Result<()> {
    let mut printed = printed();
    let flushed = printed.flush();
    std::mem::forget(printed);
    flushed
}

pub(super) struct Page {
    outlives_reader: bool,
    /// A terminal shows each character as it is printed.
    is_watched: bool,
}

impl Page {
    /// A closed pipe ends the run, unless it `outlives_reader` to punch a file.
    pub fn new(outlives_reader: bool) -> Self {
        interrupt::watch();
        Self { outlives_reader, is_watched: io::stdout().is_terminal() }
    }
}

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut printed = printed();
        let written = match self.outlives_reader {
            true => Forgiving(&mut *printed).write(bytes)?,
            false => printed.write(bytes)?,
        };
        if self.is_watched {
            printed.flush()?;
        }
        Ok(written)
    }

    /// A fault that has been met already is still reported when the reader has left.
    fn flush(&mut self) -> io::Result<()> {
        Forgiving(&mut *printed()).flush()
    }
}
