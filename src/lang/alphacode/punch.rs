//! A programme as cards (section 6.1).

use super::data::Datum;
use super::listing::marks;
use super::number::{Decimal, Number};
use super::number_card::is_number_card;
use super::parse;
use super::print::{NumberCard, Style, constant_card_text};
use super::syntax::{Instruction, Name, Origin};
use super::{check, code_words};
use crate::lang::Diagnostic;
use crate::lang::deuce_family::{Line, card_of_text, numbered};
use crate::medium::Piece;

/// The deck for typed lines. Card text is copied with any faults that it has.
pub(super) fn deck(lines: &[Line]) -> Result<Vec<Piece>, Diagnostic> {
    let programme = parse::programme(lines);
    let is_typed = |it: &Instruction| matches!(it.origin, Origin::Typed(_));
    if !programme.instructions.iter().any(is_typed) {
        let is_binary = code_words::is_deck(lines);
        let copy = |line: &Line| {
            let card = parse::card_of(line, programme.lettering);
            let number = Datum::typed(&line.without_remark());
            let is_typed_number = number.is_sound() && !is_number_card(&card) && !is_binary;
            if is_typed_number { data_card(&number) } else { card.piece() }
        };
        return lines.iter().filter(|line| line.glyphs.first() != Some(&'#')).map(copy).collect();
    } else if let Some(fault) = programme.findings.first_error() {
        return Err(fault.clone());
    }
    let mut cards = Vec::new();
    for instruction in &programme.instructions {
        cards.push(card_of_text(&card_text(instruction)?));
        let constant = instruction.constant.map(Decimal::written).map(constant_card_text);
        cards.extend(constant.as_deref().map(card_of_text));
    }
    cards.into_iter().map(Ok).chain(programme.data.iter().map(data_card)).collect()
}

pub(super) fn data_card(datum: &Datum) -> Result<Piece, Diagnostic> {
    let value = Decimal::written(datum.value.clone().map_err(|fault| *fault)?);
    Ok(card_of_text(&NumberCard::new(value, Style::Standard, datum.serial).card_text()))
}

fn card_text(instruction: &Instruction) -> Result<String, Diagnostic> {
    if let Some(fault) = check::faults_of_form(instruction).into_iter().next() {
        return Err(fault);
    }
    let reference = |name: Name| format!("{}{:02}", name.letter.glyph(), name.number);
    let label = instruction.label.map(reference).unwrap_or_default().replace('R', "0");
    let target = instruction.target.map(reference).unwrap_or_default();
    let [a, b, c] = instruction.operands.map(|it| format!("{}{:04}", it.letter.glyph(), it.number));
    let (code, word) = (instruction.form.code, instruction.form.punched_word());
    let [punch, stop] = marks(instruction);
    let text = format!("{code:02}{label:3}{a}{b}{word:6}{c}{target:3}{punch}{stop}&");
    Ok(numbered(text, if let Origin::Typed(number) = instruction.origin { number } else { None }))
}
