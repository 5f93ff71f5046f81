//! A row of the coding sheet (figure 1).

use super::words;
use crate::lang::Diagnostic;
use crate::lang::alphacode::data::Datum;
use crate::lang::alphacode::forms::UNKNOWN;
use crate::lang::alphacode::syntax::{C, COLUMN_NAMES, Form, Instruction, Name, Origin, Role};
use crate::lang::deuce_family::{
    self, Columns, Figures, Findings, Heading, Line, Record, Text, column_named,
};

/// Nr., r, R, A, B, FUNCTION, C, D, P and O/S.
pub(super) const FIELDS: usize = 10;
const FUNCTION: usize = 5;

pub(super) const USUAL: Columns<FIELDS> =
    [None, None, Some(0), Some(1), Some(2), Some(3), Some(4), Some(5), Some(6), Some(7)];

pub(super) fn columns(header: &[String]) -> Option<Columns<FIELDS>> {
    let named = |names: &[&str]| column_named(header, names);
    let (a, b, c) = (named(&["A"])?, named(&["B"])?, named(&["C"])?);
    let function = named(&["FUNCTION", "FUNKSJON"]);
    let first_r = named(&["R"]);
    let second_r = first_r.and_then(|at| Some(at + 1 + column_named(&header[at + 1..], &["R"])?));
    let is_small = |at: usize| header[at].chars().any(char::is_lowercase);
    let (code, label) = match (first_r, second_r) {
        (Some(first), Some(second)) if is_small(second) && !is_small(first) && !is_small(a) => {
            (second_r, first_r)
        }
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

/// A line as a row, where no heading has given its delimiter. None for a line of words.
pub(super) fn row(line: &Line, heading: &Heading<FIELDS>) -> Option<Record<FIELDS>> {
    let is_row = |record: &Record<FIELDS>| {
        let has_function = match heading.columns[FUNCTION] {
            Some(_) => words::form_named(&record.fields[FUNCTION].text).is_some(),
            None => !record.fields[1].is_empty(),
        };
        has_function && record.fields[..FUNCTION].iter().all(|cell| name(cell).is_ok())
    };
    // Tabs and spaces also set out words, so that there the row has to be a sound one.
    let is_sound = |record: &Record<FIELDS>| {
        let mut findings = Findings::default();
        let Instruction { form, operands, label, .. } =
            read(record, Origin::Typed(None), &mut findings);
        let mut columns = operands.into_iter().zip(form.roles);
        findings.errors() == 0
            && label.is_none_or(words::is_label)
            && columns.all(|(name, role)| role != Role::Unused || name.is_zero())
    };
    let delimited = |delimiter: char| {
        let cells = line.glyphs.contains(&delimiter).then(|| deuce_family::cells(line, delimiter));
        Some(heading.record(line, &cells?)).filter(is_row)
    };
    let spaced = || {
        let cells = spaced_cells(line);
        let has_dash = cells.iter().any(Text::is_blank);
        let record = (has_dash || heading.is_written()).then(|| heading.record(line, &cells));
        record.filter(|record| is_row(record) && (has_dash || is_sound(record)))
    };
    delimited(';')
        .or_else(|| delimited(','))
        .or_else(|| delimited('\t').filter(is_sound))
        .or_else(spaced)
}

/// Its words up to a remark, with those of `UP TO` or of a constant in brackets as one.
fn spaced_cells(line: &Line) -> Vec<Text> {
    let mut cells = line.words();
    cells.dedup_by(|next, cell| {
        let is_one = cell.text.starts_with('(') && !cell.text.contains(')')
            || ["UP TO", "AS BIG", "END OF"]
                .contains(&&*format!("{} {}", cell.text, next.text).to_uppercase());
        if is_one {
            (cell.text, cell.span.end) = (format!("{} {}", cell.text, next.text), next.span.end);
        }
        is_one
    });
    let function = cells.iter().position(|cell| words::form_named(&cell.text).is_some());
    let is_wording = |cell: &Text| cell.text.len() > 2 && cell.text.chars().all(char::is_lowercase);
    let mut after = function.map_or(0, |at| at + 1)..cells.len();
    cells.truncate(after.find(|&at| is_wording(&cells[at])).unwrap_or(cells.len()));
    cells
}

/// The number that a row holds in place of an instruction.
pub(super) fn number(record: &Record<FIELDS>) -> Datum {
    let is_figures = |cell: &&Text| cell.text.contains(|glyph: char| glyph.is_ascii_digit());
    let numbering = usize::from(record.fields[0].text.parse::<u32>().is_ok());
    let cells = match record.filled.iter().filter(is_figures).count() > numbering {
        true => &record.filled[numbering..],
        false => &record.filled[..],
    };
    let is_remark = |cell: &&Text| {
        cell.text.starts_with(char::is_alphabetic) && words::form_named(&cell.text).is_none()
    };
    let last = cells.iter().skip(1).rev().take_while(is_remark).count();
    let texts: Vec<&str> = cells[..cells.len() - last].iter().map(|it| it.text.as_str()).collect();
    let text = texts.join(" ").trim_matches(['(', ')']).to_owned();
    Datum::typed(&Text { text, span: record.span })
}

pub(super) fn read(
    record: &Record<FIELDS>,
    origin: Origin,
    findings: &mut Findings,
) -> Instruction {
    let [_, code, label, a, b, word, c, target, punch, stop] = &record.fields;
    let form = findings.keep(form(code, word)).unwrap_or(&UNKNOWN);
    record.report_strays(findings);
    words::check_cell(word, form, findings);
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
    Some(Datum::typed(&Text { text, span: cell.span }).constant(findings).unwrap_or_default())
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

fn name(cell: &Text) -> Result<Option<Name>, Diagnostic> {
    let name = Name::parse(&cell.plain());
    if name.is_none() && !cell.is_empty() {
        return Err(words::no_operand(cell));
    }
    Ok(name)
}
