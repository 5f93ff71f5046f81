//! What a run has printed and standard output has yet to take. An interrupt flushes it.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

static PRINTED: LazyLock<Mutex<BufWriter<Stdout>>> =
    LazyLock::new(|| Mutex::new(BufWriter::new(io::stdout())));

pub(super) fn printed() -> MutexGuard<'static, BufWriter<Stdout>> {
    PRINTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Flushes the page, and lets nothing more be printed.
pub(super) fn close() -> io::Result<()> {
    let mut printed = printed();
    let flushed = printed.flush();
    std::mem::forget(printed);
    flushed
}
