//! Windows will not replace a file, or rename its folder, while another program has it open. A virus
//! scanner or the search index has each new file open for a moment.

use std::time::Duration;

const RETRIES: usize = if cfg!(windows) { 10 } else { 0 };
const PAUSE: Duration = Duration::from_millis(200);

/// Gives the first success, or the last failure.
pub(crate) fn patiently<T, E>(attempt: impl Fn() -> Result<T, E>) -> Result<T, E> {
    std::iter::repeat_n(PAUSE, RETRIES).fold(attempt(), |outcome, pause| {
        outcome.or_else(|_| {
            std::thread::sleep(pause);
            attempt()
        })
    })
}
