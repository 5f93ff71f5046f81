//! Standard output as a run's teleprinter.

use std::io::{self, IsTerminal, Write};

use super::interrupt;
use super::printed::printed;
use crate::workflow::Forgiving;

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
