//! What a tape means: its title, its statements and its data.

use super::check::Survey;
use super::syntax::{Constant, Order};
use super::tape::{self, FIGURE_SHIFT, Frame, LETTER_SHIFT};
use super::{CODE, cursor, data_tape};
use crate::code::{Token, builtin};
use crate::lang::common::page;
use crate::lang::{Gist, Role, Source};

pub(super) fn of(source: &Source, role: Role) -> Gist {
    let mut gist = Gist::default();
    if role == Role::Data {
        add_data(&data_tape::separate(source), true, &mut gist);
        return gist;
    }
    let survey = Survey::of(source, false);
    let programme = &survey.programme;
    gist.is_faulty = survey.has_errors();
    // The empty lines under a title are only layout.
    gist.add(printed(&programme.title).trim_end(), survey.frames.first().map(|frame| frame.span));
    for statement in &programme.statements {
        let meaning = match &statement.order {
            Order::Punch(frames) => printed(frames),
            order => format!("{order:?}"),
        };
        gist.add(meaning, Some(statement.span));
    }
    for Constant::Operand(numeral) | Constant::Set(numeral) in &programme.constants {
        gist.add(numeral.exact().to_string(), Some(numeral.span));
    }
    gist.add(format!("{:?}", programme.labels), None);
    let data = survey.following(&[]).for_interpreter();
    add_data(&data.frames, programme.reads_headings(), &mut gist);
    let own = &survey.frames[..programme.length];
    let is_foreign = |frame: &&Frame| frame.holes.is_none();
    gist.adjustments.extend(own.iter().find(is_foreign).map(Frame::foreign_warning));
    gist
}

/// What characters print, which are taken to begin in letters (additional note 8).
fn printed(frames: &[u16]) -> String {
    let frames = [LETTER_SHIFT].iter().chain(frames).copied();
    builtin(CODE).map(|code| page::of_frames(code, frames)).unwrap_or_default()
}

/// Blank tape counts only where it ends a heading, and a shift only where one begins.
fn add_data(frames: &[Frame], has_headings: bool, gist: &mut Gist) {
    let mut is_in_heading = false;
    for line in frames.split_inclusive(|it| matches!(it.token, Token::NewLine | Token::Blank)) {
        let span = line.iter().find(|frame| frame.prints()).map(|frame| frame.span);
        if span.is_some() {
            let begins = has_headings && !is_in_heading && !data_tape::is_numbers(line);
            let is_unshifted = begins && tape::missing_shift(line) == Some(FIGURE_SHIFT);
            gist.add(format!("{} {is_unshifted}", cursor::spelling(line)), span);
            is_in_heading |= begins;
        }
        if let Some(blank) = line.last().filter(|it| it.token == Token::Blank && is_in_heading) {
            gist.add(blank.token.to_string(), Some(blank.span));
            is_in_heading = false;
        }
    }
    let foreign = frames.iter().find(|frame| frame.holes.is_none());
    gist.adjustments.extend(foreign.map(Frame::foreign_warning));
}
