//! Messages on standard error. Nothing from a file or its name can steer the terminal.

use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use same_file::Handle;

use super::Outcome;
use crate::error::Error;

pub(super) fn printable(text: &str) -> String {
    let is_bidi_control =
        |glyph: char| matches!(glyph, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut shown = String::with_capacity(text.len());
    for glyph in text.chars() {
        if glyph.is_control() && !matches!(glyph, '\n' | '\t') || is_bidi_control(glyph) {
            shown.extend(glyph.escape_unicode());
        } else {
            shown.push(glyph);
        }
    }
    shown
}

/// Set once the reader of standard error has left: whether it was reading standard output too.
static CLOSED: OnceLock<bool> = OnceLock::new();

pub(super) fn say(message: &str) {
    if CLOSED.get().is_some() {
        return;
    }
    // With standard error gone there is nowhere left to report to.
    let written = std::io::stderr().write_all((printable(message) + "\n").as_bytes());
    if written.is_err_and(|error| error.kind() == ErrorKind::BrokenPipe) {
        // Windows gives a pipe no number by which to tell it from another.
        let both = Handle::stdout().ok().zip(Handle::stderr().ok()).filter(|_| !cfg!(windows));
        CLOSED.get_or_init(|| both.is_some_and(|(results, messages)| results == messages));
    }
}

/// Whether messages and results go to one pipe, whose reader has left.
pub(super) fn is_deserted() -> bool {
    CLOSED.get() == Some(&true)
}

pub(super) fn warn(message: &str) {
    say(&format!("warning: {message}"));
}

/// Reports `error`, unless it is only that the reader of our output has left.
pub(super) fn failed(error: &Error) -> Outcome {
    if error.is_closed_pipe() {
        return Outcome::Done;
    }
    say(&format!("error: {error}"));
    Outcome::NotDone
}

/// As `progress`, but a single file may have something to say.
pub(super) fn opening(files: usize) -> ProgressBar {
    match files {
        0 | 1 => {
            let style = ProgressStyle::with_template("{msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear)
        }
        _ => progress(files),
    }
}

/// A bar for several files, drawn only on a terminal.
pub(super) fn progress(files: usize) -> ProgressBar {
    match files {
        0 | 1 => ProgressBar::hidden(),
        _ => {
            let style =
                ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left {msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(files as u64).with_style(style).with_finish(ProgressFinish::AndClear)
        }
    }
}

/// A bar that grows as the files are found.
pub(super) fn growing_bar() -> ProgressBar {
    let bar = progress(usize::MAX);
    bar.set_length(0);
    bar
}
