//! Messages on standard error. Nothing from a file or its name can steer the terminal.

use std::io::Write;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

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

pub(super) fn say(message: &str) {
    // With standard error gone there is nowhere left to report to.
    let _ = std::io::stderr().write_all((printable(message) + "\n").as_bytes());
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

/// A bar for several files, drawn only on a terminal.
pub(super) fn progress(files: usize) -> ProgressBar {
    match files {
        0 | 1 => ProgressBar::hidden(),
        _ => {
            let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(files as u64).with_style(style).with_finish(ProgressFinish::AndClear)
        }
    }
}
