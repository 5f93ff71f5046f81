//! A row of the coding sheet (figure 1).

use super::words;
use crate::lang::Diagnostic;
use crate::lang::alphacode::data::Datum;
use crate::lang::alphacode::forms::UNKNOWN;
use crate::lang::alphacode::syntax::{C, COLUMN_NAMES, Form, Instruction, Name, Origin, Role};
use crate::lang::deuce_family::{Figures, Findings, Layout, Record, Text, column_named};

/// Nr., r, R, A, B, FUNCTION, C, D, P and O/S.
pub(super) const FIELDS: usize = 10;

pub(super) const LAYOUT: Layout<FIELDS> = Layout {
    header,
    usual: Some([
        None,
        None,
        Some(0),
        Some(1),
        Some(2),
        Some(3),
        Some(4),
        Some(5),
        Some(6),
        Some(7),
    ]),
};

fn header(header: &[String]) -> Option<[Option<usize>; FIELDS]> {
    let named = |names: &[&str]| column_named(header, names);
    let (a, b, c) = (named(&["A"])?, named(&["B"])?, named(&["C"])?);
    let function = named(&["FUNCTION", "FUNKSJON"]);
    let first_r = named(&["R"]);
    let second_r = first_r.and_then(|at| Some(at + 1 + column_named(&header[at + 1..], &["R"])?));
    let is_small = |at: usize| header[at].chars().any(char::is_lowercase);
    let (code, label) = match (first_r, second_r) {
        (Some(first), Some(second)) if is_small(second) && !is_small(first) => (second_r, first_r),
        (_, Some(_)) => (first_r, second_r),
        // A lone small r is the reference only where all the headings are small.
        (Some(only), None) if function.is_none() || is_small(only) && !is_small(a) => {
            (first_r, None)
        }
        _ => (None, first_r),
    };
    function.or(code)?;
    Some([
        named(&["NR", "NO", "NUMBER", "CARD", "CARDNO"]),
        code,
        label.or_else(|| named(&["REF", "REFERENCE"])),
        Some(a),
        Some(b),
        function,
        Some(c),
        named(&["D"]),
        named(&["P"]),
        named(&["OS", "SO", "S", "O"]),
    ])
}

pub(super) fn read(
    record: &Record<FIELDS>,
    origin: Origin,
    findings: &mut Findings,
) -> Instruction {
    let [_, code, label, a, b, word, c, target, punch, stop] = &record.fields;
    let form = findings.keep(form(code, word)).unwrap_or(&UNKNOWN);
    let mut instruction = Instruction::new(form, record.span, origin);
    instruction.label = findings.keep(name(label)).flatten();
    instruction.spans.label = label.span;
    if form.code == UNKNOWN.code {
        return instruction;
    }
    for (column, cell) in [a, b, c].into_iter().enumerate() {
        instruction.spans.operands[column] = cell.span;
        if column == C && instruction.takes_constant() {
            instruction.constant = constant(cell, findings);
            continue;
        }
        let bare = Text { text: cell.text.replace(['(', ')'], ""), span: cell.span };
        match findings.keep(name(if form.roles[column] == Role::Constant { &bare } else { cell })) {
            Some(Some(name)) => instruction.operands[column] = name,
            Some(None) if !form.roles[column].is_optional() => {
                let message = format!("{} needs column {}", form.word, COLUMN_NAMES[column]);
                findings.add(Diagnostic::error(message).at(record.span));
            }
            _ => {}
        }
    }
    instruction.target = findings.keep(name(target)).flatten();
    instruction.spans.target = target.span;
    for cell in [punch, stop] {
        if !cell.text.chars().all(|mark| words::mark(&mut instruction, mark)) {
            let message = format!("{cell} is not one of the marks P, S and O");
            findings.add(Diagnostic::error(message).at(cell.span));
        }
    }
    instruction
}

/// None where the cell leaves the constant to the next row.
fn constant(cell: &Text, findings: &mut Findings) -> Option<Figures> {
    let text = cell.text.trim_matches(['(', ')', ' ']).to_owned();
    if text.is_empty() || text.eq_ignore_ascii_case("x") {
        return None;
    }
    let value = Datum::typed(&Text { text, span: cell.span }).value;
    Some(findings.keep(value.map_err(|fault| *fault)).unwrap_or_default())
}

fn form(code: &Text, word: &Text) -> Result<&'static Form, Diagnostic> {
    let fault = |cell: &Text, message: String| Diagnostic::error(message).at(cell.span);
    let numbered = code.text.parse().ok().and_then(Form::numbered);
    match (numbered, words::form_named(&word.text)) {
        (None, _) if !code.is_empty() => Err(fault(code, format!("no function has r = {code}"))),
        (_, None) if !word.is_empty() => Err(fault(word, format!("{word} is no function word"))),
        (Some(one), Some(other)) if one.code != other.code => {
            Err(fault(word, format!("the function is {word}, but r = {code} is {}", one.word)))
        }
        (Some(form), _) | (_, Some(form)) => Ok(form),
        (None, None) => Err(fault(word, "r and the function are both empty".to_owned())),
    }
}

/// A spreadsheet may have written a whole number as `10.0`.
fn name(cell: &Text) -> Result<Option<Name>, Diagnostic> {
    let (whole, fraction) = cell.text.split_once(['.', ',']).unwrap_or((&cell.text, ""));
    let name = Name::parse(whole).filter(|_| fraction.bytes().all(|digit| digit == b'0'));
    if name.is_none() && !cell.is_empty() {
        return Err(words::no_operand(cell));
    }
    Ok(name)
}
