//! A programme as cards (section 6.1), and as a listing that reads back as the same programme.

use super::data::{Datum, is_number_card};
use super::number::{Decimal, Number};
use super::print::{NumberCard, Style, constant_card_text};
use super::read::{self, Programme};
use super::syntax::{A, Aim, B, C, Function, Instruction, Letter, Name, Origin, Stop};
use super::{check, code_words};
use crate::lang::Diagnostic;
use crate::lang::deuce::{Line, card_of_text, numbered};
use crate::medium::Piece;

/// The deck for typed lines. Card text is copied with any faults that it has.
pub(super) fn deck(lines: &[Line]) -> Result<Vec<Piece>, Diagnostic> {
    let programme = read::read(lines);
    let is_typed = |it: &Instruction| matches!(it.origin, Origin::Typed(_));
    if !programme.instructions.iter().any(is_typed) {
        let is_binary = code_words::is_deck(lines);
        let copy = |line: &Line| {
            let (card, number) =
                (read::card_of(line, programme.lettering), Datum::typed(&line.trimmed()));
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

fn marks(instruction: &Instruction) -> [char; 2] {
    let stop = match instruction.stop {
        Some(Stop::Always) => 'S',
        Some(Stop::Optional) => 'O',
        None => ' ',
    };
    [if instruction.punches { 'P' } else { ' ' }, stop]
}

/// A line for each instruction and datum. One that could not be read is a `?`.
pub(super) fn listing(programme: &Programme) -> Vec<String> {
    let line = |instruction: &Instruction| {
        let label = instruction.label.map(|label| label.to_string()).unwrap_or_default();
        let [punch, stop] = marks(instruction);
        let words = if instruction.is_whole { wording(instruction) } else { "?".to_owned() };
        let line = format!("{:>3} {words:56} {punch} {stop}", label.trim_start_matches('R'));
        line.trim_end().to_owned()
    };
    programme.instructions.iter().map(line).chain(programme.data.iter().map(listed_datum)).collect()
}

fn listed_datum(datum: &Datum) -> String {
    match (datum.value.as_ref().map(|&value| Decimal::written(value)), datum.serial) {
        (Ok(value), Some((batch, number))) => format!("{batch:3} {number:3} {value}"),
        (Ok(value), None) => value.to_string(),
        (Err(_), _) => "?".to_owned(),
    }
}

/// An instruction in the manual's words, without its reference and marks.
pub(super) fn wording(instruction: &Instruction) -> String {
    let (form, operands) = (instruction.form, instruction.operands);
    let mut columns = operands.map(|name| name.to_string());
    if let Some(constant) = instruction.constant {
        columns[C] = format!("({})", Decimal::written(constant));
    } else if form.function == Function::Modify {
        // An empty column is left out only where that cannot move another into its place.
        columns = operands.map(|it| if it.is_zero() { "N0".to_owned() } else { it.to_string() });
        let lacks_a = operands[A].is_zero() && operands[B] != Name::ONE;
        let omitted = [lacks_a, lacks_a && operands[B].is_zero(), operands[C].is_zero()];
        columns.iter_mut().zip(omitted).filter(|it| it.1).for_each(|(text, _)| text.clear());
    } else if matches!(form.function, Function::Data | Function::Results)
        && operands[C].letter == Letter::X
    {
        columns[C].push_str(" onwards");
    }
    let target = match instruction.target {
        Some(kind) if form.aim == Aim::Type => format!(". Type {kind}"),
        target => target.map(|name| name.to_string()).unwrap_or_default(),
    };
    let parts = [("$a", &*columns[A]), ("$b", &columns[B]), ("$c", &columns[C]), ("$d", &target)];
    let fill = |text: String, (place, part): (&str, &str)| text.replace(place, part);
    parts.into_iter().fold(form.wording.replace("$f", form.word), fill).trim().to_owned()
}
