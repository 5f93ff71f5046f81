//! Sirius's own order code, on a tape for the Primary Input key.

mod check;
mod operator;
mod recognise;
mod tape;

use super::sirius_family::{self, CODE, Keys};
use super::{
    Console, Diagnostic, Gist, Halt, Job, Language, Report, Role, Setting, Settings, Source,
};
use crate::medium::Piece;

pub(super) struct Sirius;

impl Language for Sirius {
    fn name(&self) -> &'static str {
        "sirius"
    }

    fn title(&self) -> &'static str {
        "Sirius machine code"
    }

    fn codes(&self) -> &'static [&'static str] {
        &[CODE]
    }

    fn settings(&self) -> &'static [Setting] {
        &[sirius_family::KEYBOARD, sirius_family::KEYBOARD_AT_START, operator::PROTECT]
    }

    fn accept(&self, settings: &Settings) -> Result<(), Diagnostic> {
        Keys::read(settings).map(drop)
    }

    /// What is typed at the teleprinter.
    fn has_second_reader(&self) -> bool {
        true
    }

    fn likeness(&self, source: &Source) -> f32 {
        recognise::likeness(source)
    }

    fn examine(&self, programme: &Source, _: &Settings) -> Report {
        check::report(programme)
    }

    fn obey(&self, job: &Job, console: &mut Console) -> Result<(), Halt> {
        operator::run(job, console)
    }

    fn pieces_for(&self, typed: &Source) -> Option<Result<Vec<Piece>, Diagnostic>> {
        let is_programme = recognise::likeness(typed) > 0.0;
        let frames = if is_programme { tape::programme(typed) } else { tape::data(typed) };
        let strip = |frames: Vec<tape::Frame>| frames.iter().map(|frame| frame.holes).collect();
        Some(frames.map(|frames| vec![Piece::tape(tape::CHANNELS, strip(frames))]))
    }

    fn understand(&self, source: &Source, role: Role) -> Gist {
        check::gist(source, role)
    }
}
