//! An instruction card (section 6.1), with the assembler's checks of its punching (7.1.3).

use std::ops::RangeInclusive;

use crate::lang::alphacode::forms::{FORMS, UNKNOWN};
use crate::lang::alphacode::number_card::is_number_card;
use crate::lang::alphacode::syntax::{
    Form, Function, Instruction, Letter, Name, Origin, PUNCHED_LETTERS, Stop,
};
use crate::lang::deuce_family::{Card, Findings, Lettering, Line};
use crate::lang::{Diagnostic, Span};

const CODE: RangeInclusive<usize> = 1..=2;
const LABEL: RangeInclusive<usize> = 3..=5;
const OPERANDS: [RangeInclusive<usize>; 3] = [6..=10, 11..=15, 22..=26];
const WORD: RangeInclusive<usize> = 16..=21;
const TARGET: RangeInclusive<usize> = 27..=29;
const PUNCH_MARK: usize = 30;
const STOP_MARK: usize = 31;
/// Its Y hole tells an instruction from a constant.
const INSTRUCTION_MARK: usize = 32;

/// The column where a part of an instruction card begins.
pub(in crate::lang::alphacode) fn field_start(instruction: &Instruction, field: Span) -> usize {
    field.start - instruction.spans.whole.start + 1
}

/// Card text in the Oslo letters may still spell the function word in the usual ones.
pub(in crate::lang::alphacode) fn card_of<'a>(
    line: &'a Line<'a>,
    lettering: Lettering,
) -> Card<'a> {
    let card = Card::new(line, lettering);
    let mixed = (lettering == Lettering::Oslo).then(|| card.in_deuce_letters(WORD));
    mixed.filter(|mixed| worded(mixed).is_some()).unwrap_or(card)
}

/// Whether it looks like an instruction card, mispunched or not: it has ten of its operands' twelve
/// digits, or the Y hole and a few.
pub(super) fn has_shape(card: &Card) -> bool {
    let digits =
        |field: &RangeInclusive<usize>| card.count_digits(field.start() + 1..=*field.end());
    let digits: usize = OPERANDS.iter().map(digits).sum();
    let is_marked = card.glyph(INSTRUCTION_MARK) == '&' && card.is_blank(33..=40);
    (digits >= 10 || is_marked && (digits >= 3 || card.count_digits(CODE) == 2))
        && !is_number_card(card)
}

/// How many of the columns that hold single letters make sense.
pub(super) fn sound_letters(card: &Card) -> usize {
    let operands = OPERANDS.map(|field| (*field.start(), "XNTO"));
    let others =
        [(*LABEL.start(), "OS"), (*TARGET.start(), "RSNO"), (PUNCH_MARK, "P"), (STOP_MARK, "SO")];
    let letters = operands.into_iter().chain(others);
    let sound = letters.filter(|(column, letters)| letters.contains(card.glyph(*column)));
    sound.count() + usize::from(worded(card).is_some())
}

pub(super) fn read(card: &Card, findings: &mut Findings) -> Instruction {
    let (span, origin) = (card.span(1..=INSTRUCTION_MARK), Origin::Card(card.line.number));
    if is_number_card(card) {
        let cause = "this is a number's card, where an instruction should be".to_owned();
        findings.add(card.fault(1..=61, cause));
        return Instruction::new(&UNKNOWN, span, origin);
    }
    let mut instruction = Instruction::new(form(card, findings), span, origin);
    instruction.label = findings.keep(reference(card, LABEL, "0ORS", "0 or S")).flatten();
    instruction.spans.label = card.span(LABEL);
    for (column, field) in OPERANDS.into_iter().enumerate() {
        let name = findings.keep(name(card, field.clone(), "0OXNT", "X, N, T or 0"));
        instruction.operands[column] = name.unwrap_or(Name::ZERO);
        instruction.spans.operands[column] = card.span(field);
    }
    instruction.target = findings.keep(reference(card, TARGET, "0ORSN", "R, S, N or 0")).flatten();
    instruction.spans.target = card.span(TARGET);
    match card.glyph(PUNCH_MARK) {
        ' ' => {}
        'P' => instruction.punches = true,
        _ => findings.add(card.mispunched(PUNCH_MARK, "P or no hole")),
    }
    match card.glyph(STOP_MARK) {
        ' ' => {}
        'S' => instruction.stop = Some(Stop::Always),
        'O' => instruction.stop = Some(Stop::Optional),
        _ => findings.add(card.mispunched(STOP_MARK, "S, the letter O or no hole")),
    }
    if card.glyph(INSTRUCTION_MARK) != '&' {
        findings.add(card.mispunched(INSTRUCTION_MARK, "the Y hole (&) of an instruction"));
    }
    instruction
}

/// Either r or the function word may be blank. Where both are punched they must agree.
fn form(card: &Card, findings: &mut Findings) -> &'static Form {
    let numbered = match card.is_blank(CODE) {
        true => None,
        false => findings.keep(card.digits(CODE).and_then(|code| numbered(card, code))),
    };
    let (worded, word) = (worded(card), card.text(WORD));
    match (numbered, worded) {
        (Some(form), _) if !word.is_empty() && worded.is_none_or(|it| it.code != form.code) => {
            let expected = format!("{:PUNCHED_LETTERS$}", form.punched_word());
            let mut columns = WORD.zip(expected.chars());
            let wrong = columns.find(|&(column, glyph)| card.glyph(column) != glyph);
            let first = wrong.map_or(*WORD.start(), |(column, _)| column);
            let cause = format!(
                "mispunched: the function word is {word}, but r = {:02} is {}",
                form.code, form.word
            );
            findings.add(card.fault(first..=*WORD.end(), cause));
        }
        (None, None) if !word.is_empty() => {
            findings.add(card.fault(WORD, format!("mispunched: {word} is no function word")));
        }
        (None, None) if card.is_blank(CODE) => {
            findings.add(card.fault(CODE, "mispunched: r and the function are both blank".into()));
        }
        _ => {}
    }
    numbered.or(worded).unwrap_or(&UNKNOWN)
}

fn numbered(card: &Card, code: u32) -> Result<&'static Form, Diagnostic> {
    Form::numbered(code).ok_or_else(|| {
        let fault = card.fault(CODE, format!("mispunched: no function has r = {code:02}"));
        match code {
            60 | 61 => fault.noting("by the addenda, SUBROUTINE and END OF are r = 19 and 20"),
            _ => fault,
        }
    })
}

fn worded(card: &Card) -> Option<&'static Form> {
    let word = card.text(WORD).text;
    let is_short_diff = ["DIFF", "DIFF.", "DIFF E"].contains(&word.as_str());
    let is_named = |form: &&Form| {
        form.punched_word() == word || form.function == Function::Equations && is_short_diff
    };
    FORMS.iter().find(is_named).filter(|_| card.glyph(*WORD.start()) != ' ')
}

fn reference(
    card: &Card,
    field: RangeInclusive<usize>,
    marks: &str,
    expected: &str,
) -> Result<Option<Name>, Diagnostic> {
    (!card.is_blank(field.clone())).then(|| name(card, field, marks, expected)).transpose()
}

fn name(
    card: &Card,
    field: RangeInclusive<usize>,
    marks: &str,
    expected: &str,
) -> Result<Name, Diagnostic> {
    let (first, last) = field.into_inner();
    let mark = card.glyph(first);
    if !marks.contains(mark) {
        return Err(card.mispunched(first, expected));
    }
    Ok(Name::new(Letter::of(mark).unwrap_or(Letter::Plain), card.digits(first + 1..=last)?))
}
