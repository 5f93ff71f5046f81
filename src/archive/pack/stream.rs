//! Reads a file, or what a gzip file holds, from any offset and on any thread.
//!
//! Gzip can only be read from its start. So its first reading leaves marks: copies of the
//! inflater's state, from which later readings go on.

use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::inflate::Gunzip;

const BUFFER_BYTES: usize = 64 << 10;
/// Each takes 43 KB.
const MOST_MARKS: usize = 256;
const LEAST_SPACING: u64 = 512 << 10;

pub(super) struct Cursor {
    input: BufReader<File>,
    pub gunzip: Option<Gunzip>,
    pub position: u64,
}

impl Cursor {
    /// How far it has gone in the file itself.
    pub fn packed_position(&mut self) -> io::Result<u64> {
        self.input.stream_position()
    }

    /// Only a plain file can go back.
    pub fn go_to(&mut self, offset: u64) -> io::Result<()> {
        if self.gunzip.is_some() {
            return self.copy(offset.saturating_sub(self.position), &mut io::sink());
        }
        let to = i64::try_from(offset).map_err(|_| ErrorKind::UnexpectedEof)?;
        // The system refuses an offset that is beyond any file.
        self.input
            .seek_relative(to - self.position as i64)
            .map_err(|_| ErrorKind::UnexpectedEof)?;
        self.position = offset;
        Ok(())
    }

    pub fn copy(&mut self, mut count: u64, to: &mut dyn Write) -> io::Result<()> {
        while count > 0 {
            let chunk = self.fill_buf()?;
            let length = (chunk.len() as u64).min(count) as usize;
            if length == 0 {
                return Err(ErrorKind::UnexpectedEof.into());
            }
            to.write_all(&chunk[..length])?;
            self.consume(length);
            count -= length as u64;
        }
        Ok(())
    }
}

impl BufRead for Cursor {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        match &mut self.gunzip {
            Some(gunzip) => gunzip.fill(&mut self.input),
            None => self.input.fill_buf(),
        }
    }

    fn consume(&mut self, count: usize) {
        self.position += count as u64;
        match &mut self.gunzip {
            Some(gunzip) => gunzip.consume(count),
            None => self.input.consume(count),
        }
    }
}

impl Read for Cursor {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

struct Mark {
    position: u64,
    packed_position: u64,
    gunzip: Gunzip,
}

pub(super) struct Stream {
    path: PathBuf,
    /// Of the file itself.
    pub length: u64,
    /// In order. Empty unless it is gzip.
    marks: Vec<Mark>,
    spacing: u64,
    /// Cursors not in use, of which one is often just where the next reading begins.
    idle: Mutex<Vec<Cursor>>,
}

impl Stream {
    pub fn open(path: &Path, is_gzip: bool) -> io::Result<Self> {
        let start = || Mark { position: 0, packed_position: 0, gunzip: Gunzip::default() };
        Ok(Self {
            path: path.to_owned(),
            length: path.metadata()?.len(),
            marks: is_gzip.then(start).into_iter().collect(),
            spacing: LEAST_SPACING,
            idle: Mutex::default(),
        })
    }

    pub fn file(&self) -> io::Result<File> {
        File::open(&self.path)
    }

    /// Leaves a mark where the cursor is, if the last is far enough behind.
    pub fn mark(&mut self, cursor: &mut Cursor) -> io::Result<()> {
        let is_due =
            self.marks.last().is_some_and(|last| cursor.position >= last.position + self.spacing);
        let Some(gunzip) = cursor.gunzip.as_ref().filter(|_| is_due).cloned() else {
            return Ok(());
        };
        let packed_position = cursor.packed_position()?;
        self.marks.push(Mark { position: cursor.position, packed_position, gunzip });
        if self.marks.len() > MOST_MARKS {
            self.marks = std::mem::take(&mut self.marks).into_iter().step_by(2).collect();
            self.spacing *= 2;
        }
        Ok(())
    }

    pub fn cursor(&self, offset: u64) -> io::Result<Cursor> {
        let mark = self.marks.iter().rfind(|mark| mark.position <= offset);
        let nearest = {
            let mut idle = self.idle();
            let serves = |(_, cursor): &(usize, &Cursor)| {
                mark.is_none_or(|mark| (mark.position..=offset).contains(&cursor.position))
            };
            let usable = idle.iter().enumerate().filter(serves);
            let nearest = usable.min_by_key(|(_, cursor)| cursor.position.abs_diff(offset));
            nearest.map(|(index, _)| index).map(|index| idle.remove(index))
        };
        let mut cursor = nearest.map_or_else(|| self.resume(mark), Ok)?;
        cursor.go_to(offset)?;
        Ok(cursor)
    }

    fn resume(&self, mark: Option<&Mark>) -> io::Result<Cursor> {
        let mut file = self.file()?;
        file.seek(SeekFrom::Start(mark.map_or(0, |mark| mark.packed_position)))?;
        Ok(Cursor {
            input: BufReader::with_capacity(BUFFER_BYTES, file),
            gunzip: mark.map(|mark| mark.gunzip.clone()),
            position: mark.map_or(0, |mark| mark.position),
        })
    }

    pub fn read_at<T, E: From<io::Error>>(
        &self,
        offset: u64,
        read: impl FnOnce(&mut Cursor) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut cursor = self.cursor(offset)?;
        let result = read(&mut cursor);
        let mut idle = self.idle();
        idle.push(cursor);
        if idle.len() > 2 * rayon::current_num_threads() {
            idle.remove(0);
        }
        result
    }

    /// Closes the file until it is next read.
    pub fn rest(&self) {
        self.idle().clear();
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Cursor>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
