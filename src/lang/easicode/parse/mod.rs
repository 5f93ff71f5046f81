//! The translator's input: subroutines, decimal orders, then programme constants (section 12).

mod card;
mod table;

use super::data::{self, Group};
use super::library::{Binding, KEYWORD};
use super::syntax::{Content, Form, Function, Written, field};
use crate::lang::deuce_family::{self, Card, Entry, Findings, Lettering, Line, Serial};
use crate::lang::{Diagnostic, Span};
use table::Columns;

/// The order that places a programme constant.
const CONSTANT: u32 = 23;

#[derive(Default)]
pub(super) struct Programme {
    pub bindings: Vec<(Binding, Span)>,
    pub orders: Vec<Written>,
    /// What follows the orders: the constants, and then any data.
    pub numbers: Vec<Group>,
    /// Whether it is all cards or card text.
    pub is_deck: bool,
    pub findings: Findings,
}

pub(super) fn programme(lines: &[Line]) -> Programme {
    let is_deck = card::is_deck(lines);
    let programme = Programme { is_deck, ..Programme::default() };
    let mut reader =
        Reader { programme, serials: Vec::new(), columns: table::USUAL, machine_code: 0 };
    let entries = deuce_family::entries(lines, &table::LAYOUT);
    // Lines above a table's header are titles, as they are above a sheet's.
    let header = entries
        .iter()
        .take(table::MOST_TITLES)
        .position(|entry| matches!(entry, Entry::Line(line) if table::header(line).is_some()));
    for (place, entry) in entries.iter().enumerate() {
        match entry {
            Entry::Line(line) if header.is_some_and(|header| place < header) => {
                reader.take_title(line)
            }
            Entry::Line(line) => reader.take_line(line),
            Entry::Title(line) => reader.take_title(line),
            Entry::Row(record) => reader.take_cells(&record.fields, record.span),
        }
    }
    let Reader { mut programme, serials, .. } = reader;
    deuce_family::check_sequence(&serials, &mut programme.findings);
    programme
}

struct Reader {
    programme: Programme,
    serials: Vec<Serial>,
    /// Of a typed table, which its header may change.
    columns: Columns,
    /// How many binary cards have been passed over.
    machine_code: usize,
}

impl Reader {
    fn take_title(&mut self, line: &Line) {
        let mut findings = Findings::default();
        let order = table::read(
            &table::cells(line, &table::USUAL, &mut findings),
            line.trimmed().span,
            &mut findings,
        );
        let is_order =
            findings.count() == 0 && order.fields.iter().any(|it| matches!(it, Content::Place(..)));
        if is_order || binding_text(line).is_some() {
            self.take_line(line);
        }
    }

    fn take_line(&mut self, line: &Line) {
        let card = Card::new(line, Lettering::Deuce);
        let (whole, findings) = (line.trimmed(), &mut self.programme.findings);
        if let Some(text) = binding_text(line) {
            let binding = Binding::parse(&text).map_err(|it| Diagnostic::error(it).at(whole.span));
            self.programme.bindings.extend(findings.keep(binding).map(|it| (it, whole.span)));
            self.serials
                .extend(Some(Serial::of_card(&card, findings)).filter(|it| it.number.is_some()));
        } else if self.programme.orders.is_empty() && card::is_machine_code(&card) {
            self.machine_code += 1;
            if self.machine_code == 1 {
                let message = "DEUCE machine code is not emulated; its cards are passed over";
                findings.add(Diagnostic::warning(message).at(whole.span));
            }
        } else if data::is_number_card(&card) {
            self.serials
                .extend(Some(Serial::of_card(&card, findings)).filter(|it| it.number.is_some()));
            self.programme.numbers.push(Group::of_line(line));
        } else if self.programme.is_deck && (line.is_card || !whole.text.contains(['.', '-', '+']))
        {
            let (order, serial) = card::read(&card, findings);
            self.serials.push(serial);
            self.take_order(order);
        } else if let Some(columns) = table::header(line) {
            self.columns = columns;
        } else if self.is_numbers(&line.words()) {
            self.programme.numbers.push(Group::of_line(line));
        } else if !whole.text.chars().all(|glyph| "-=_ \t|+".contains(glyph)) {
            let cells = table::cells(line, &self.columns, &mut self.programme.findings);
            self.take_order_cells(&cells, whole.span);
        }
    }

    fn take_cells(&mut self, cells: &table::Cells, span: Span) {
        let filled: Vec<_> = cells[1..].iter().filter(|cell| !cell.is_empty()).cloned().collect();
        let texts: Vec<&str> = filled.iter().map(|cell| cell.text.as_str()).collect();
        if let Some(rest) = texts.join(" ").to_uppercase().strip_prefix(KEYWORD) {
            let binding = Binding::parse(rest).map_err(|cause| Diagnostic::error(cause).at(span));
            let binding = self.programme.findings.keep(binding);
            self.programme.bindings.extend(binding.map(|binding| (binding, span)));
        } else if self.is_numbers(&filled) {
            self.programme.numbers.push(Group::typed(filled.iter()));
        } else {
            self.take_order_cells(cells, span);
        }
    }

    fn take_order_cells(&mut self, cells: &table::Cells, span: Span) {
        let findings = &mut self.programme.findings;
        let serial = Serial::of_cell(&cells[0], findings);
        let order =
            Written { sequence_number: serial.number, ..table::read(cells, span, findings) };
        self.serials.push(serial);
        self.programme.is_deck = false;
        self.take_order(order);
    }

    fn take_order(&mut self, order: Written) {
        // Numbers among the orders are most likely orders that have lost their shape.
        for group in std::mem::take(&mut self.programme.numbers).iter().take(1) {
            let fault =
                Diagnostic::error("constants come after the last order, but this is before it");
            let span = group.data.first().map_or(order.span, |datum| datum.span);
            self.programme.findings.add(fault.at(span));
        }
        self.programme.orders.push(order);
    }

    /// Whether words are constants. A bare `31` is one only where no order could stand.
    fn is_numbers(&self, words: &[deuce_family::Text]) -> bool {
        let Programme { orders, numbers, .. } = &self.programme;
        let Some(first) = words.first().map(|word| word.text.as_str()) else { return false };
        let is_signed = first.len() > 1 && first.starts_with(['+', '-']);
        let has_point =
            first.trim_end_matches(['0', '.', ',']).contains(['.', ',']) || first.starts_with("0.");
        let is_figures = first
            .trim_start_matches(['+', '-', '.', ','])
            .starts_with(|it: char| it.is_ascii_digit());
        let is_bare =
            || words.iter().all(|word| deuce_family::Figures::parse(&word.text).is_some());
        let has_constants =
            || orders.iter().any(|order| order.number(field::FUNCTION) == Some(CONSTANT));
        let cannot_be_order = || {
            let function = |number: Option<u32>| Form::numbered(number?).map(|form| form.function);
            let is_dead_end = orders.last().is_some_and(|last| {
                matches!(
                    function(last.number(field::FUNCTION)),
                    Some(Function::Finish | Function::Leave)
                )
            });
            let stands_alone = matches!(
                function(first.parse().ok()),
                Some(Function::Halt | Function::Leave | Function::Finish)
            );
            words.len() == 1 && (is_dead_end || !stands_alone) && has_constants()
        };
        is_figures
            && (is_signed || has_point || is_bare() && (!numbers.is_empty() || cannot_be_order()))
    }
}

/// What follows the keyword, up to any sequence number.
fn binding_text(line: &Line) -> Option<String> {
    let text = line.part(0..line.glyphs.len().min(65)).text.to_uppercase();
    let rest = text.strip_prefix(KEYWORD)?;
    rest.trim_start_matches([' ', '\t', ',', ';'])
        .starts_with(|it: char| it.is_ascii_digit())
        .then(|| rest.to_owned())
}
