//! The translator's input: subroutines, decimal orders, then programme constants (section 12).

mod card;
mod remark;
mod table;

use super::data::{self, Group};
use super::library::{Binding, KEYWORD};
use super::syntax::{Content, Form, Function, Role, Written, field};
use crate::lang::deuce_family::{
    self, Card, Entry, FIRST_SERIAL_COLUMN, Figures, Findings, Heading, Lettering, Line, Record,
    Serial, Text,
};
use crate::lang::{Diagnostic, Span};
use table::CELLS;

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
    let mut reader = Reader {
        programme,
        serials: Vec::new(),
        heading: Heading::usual(table::USUAL),
        machine_code: 0,
        takes_integers: false,
        has_finish: false,
    };
    for entry in deuce_family::entries(lines, table::columns) {
        match entry {
            Entry::Title(line) => reader.take_title(line),
            Entry::Heading(heading) => reader.heading = heading,
            Entry::Cells(line, cells) => reader.take_cells(line, &cells),
            Entry::Line(line) => reader.take_line(line),
        }
    }
    let Reader { mut programme, serials, .. } = reader;
    deuce_family::check_sequence(&serials, &mut programme.findings);
    programme
}

struct Reader {
    programme: Programme,
    serials: Vec<Serial>,
    heading: Heading<CELLS>,
    /// How many binary cards have been passed over.
    machine_code: usize,
    /// Whether an order so far reads an integer or places a constant.
    takes_integers: bool,
    has_finish: bool,
}

impl Reader {
    fn take_title(&mut self, line: &Line) {
        let cells = table::delimited(line).unwrap_or_else(|| line.words());
        let mut findings = Findings::default();
        let cells = &cells[..table::before_remark(&cells, &mut findings)];
        let record = self.heading.record(line, cells);
        let order = table::read(&record.fields, record.span, &mut findings);
        let is_like_order = order.number(field::FUNCTION).is_some()
            && order.fields.iter().any(|it| matches!(it, Content::Place(..)));
        if is_like_order || binding_text(line).is_some() {
            self.take_line(line);
        }
    }

    fn take_line(&mut self, line: &Line) {
        let card = Card::new(line, Lettering::Deuce);
        let whole = line.without_remark();
        let is_order_card = self.programme.is_deck
            && (line.is_card || !whole.text.contains(['.', '-', '+']) && !self.is_integer(&whole));
        let findings = &mut self.programme.findings;
        if let Some(text) = binding_text(line) {
            self.serials
                .extend(Some(Serial::of_card(&card, findings)).filter(|it| it.number.is_some()));
            self.bind(&text, whole.span);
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
        } else if is_order_card {
            let (order, serial) = card::read(&card, findings);
            self.serials.push(serial);
            self.take_order(order);
        } else if let Some(cells) = table::delimited(line) {
            self.take_cells(line, &cells);
        } else if !whole.text.chars().all(|glyph| "-=_ \t|+".contains(glyph)) {
            let numbers = data::words(line);
            let is_numbers = numbers.first().is_some_and(is_marked_number);
            let mut words = if is_numbers { numbers } else { line.words() };
            words.truncate(table::before_remark(&words, findings));
            if is_numbers {
                return self.take_numbers(line, &words);
            }
            self.take_record(line, self.heading.record(line, &words), &words, false);
        }
    }

    fn take_cells(&mut self, line: &Line, cells: &[Text]) {
        let mut record = self.heading.record(line, cells);
        let texts: Vec<&str> = record.fields[1..].iter().map(|it| it.text.as_str()).collect();
        let text = Some(texts.join(" ").trim().to_uppercase()).filter(|it| it.starts_with(KEYWORD));
        if let Some(text) = text.map(|it| it[KEYWORD.len()..].to_owned()).or(binding_text(line)) {
            return self.bind(&text, record.span);
        }
        table::drop_remark(&mut record.fields, self.heading.is_written());
        self.take_record(line, record, cells, true);
    }

    fn bind(&mut self, text: &str, span: Span) {
        let binding = Binding::parse(text).map_err(|cause| Diagnostic::error(cause).at(span));
        let binding = self.programme.findings.keep(binding);
        self.programme.bindings.extend(binding.map(|binding| (binding, span)));
    }

    /// A row is an order or constants, with or without its card's number.
    fn take_record(
        &mut self,
        line: &Line,
        record: Record<CELLS>,
        cells: &[Text],
        is_delimited: bool,
    ) {
        let words: Vec<Text> = record.filled.iter().flat_map(data::words_of).collect();
        let number = &record.fields[0];
        let is_padded = is_delimited && cells.last().is_some_and(Text::is_empty);
        let is_numbered = number.text.parse::<u32>().is_ok()
            && words.first().is_some_and(|first| first.span == number.span);
        let is_next = deuce_family::is_next_number(number, &self.serials);
        let rest = &words[usize::from(is_numbered && words.len() > 1)..];
        if words.is_empty() {
            return;
        } else if is_numbered && is_next && is_padded && words.len() == 1 {
            let message = format!("{number} is taken for the number of an empty row");
            let doubt = Diagnostic::warning(message).noting("an integer is written with its sign");
            if self.takes_integers {
                self.programme.findings.add(doubt.at(number.span));
            }
            return self.serials.push(Serial::of_cell(number, &mut self.programme.findings));
        }
        let rest = &rest[..table::before_remark(rest, &mut Findings::default())];
        if is_marked_number(&rest[0]) || self.is_bare_numbers(rest, &record) {
            let has_number = is_numbered && words.len() > 1 && (is_next || is_padded);
            let mut words = &words[usize::from(has_number)..];
            words = &words[..table::before_remark(words, &mut self.programme.findings)];
            if has_number {
                self.serials.push(Serial::of_cell(number, &mut self.programme.findings));
            }
            return self.take_numbers(line, words);
        }
        let findings = &mut self.programme.findings;
        record.report_strays(findings);
        let is_headed = is_delimited && self.heading.is_written();
        if let Some(doubt) = remark::doubt_of_order(line, &record, is_headed) {
            findings.add(doubt);
        }
        let serial = Serial::of_cell(number, findings);
        let order = table::read(&record.fields, record.span, findings);
        let order = Written { sequence_number: serial.number, ..order };
        self.serials.push(serial);
        self.programme.is_deck = false;
        self.take_order(order);
    }

    fn take_numbers(&mut self, line: &Line, words: &[Text]) {
        if let Some(doubt) = words.last().and_then(|last| remark::doubt_of_number(line, last)) {
            self.programme.findings.add(doubt);
        }
        self.programme.numbers.push(Group::typed(words));
    }

    fn take_order(&mut self, order: Written) {
        // Numbers among the orders are most likely orders that have lost their shape.
        if let Some(group) = std::mem::take(&mut self.programme.numbers).first() {
            let fault =
                Diagnostic::error("constants come after the last order, but this is before it");
            let span = group.data.first().map_or(order.span, |datum| datum.span);
            self.programme.findings.add(fault.at(span));
        }
        let function = order.form().map(|form| form.function);
        self.takes_integers |= matches!(function, Some(Function::ReadInteger | Function::Constant));
        self.has_finish |= function == Some(Function::Finish);
        self.programme.orders.push(order);
    }

    /// Whether only a jump could lead to an order that came next.
    fn is_at_dead_end(&self) -> bool {
        let last =
            self.programme.orders.last().and_then(|last| Some((last, last.form()?.function)));
        last.is_some_and(|(last, function)| match function {
            Function::Finish | Function::Leave => true,
            _ => !function.branches() && last.number(field::NEXT).is_some(),
        })
    }

    /// Whether a line among card text is a typed integer.
    fn is_integer(&self, line: &Text) -> bool {
        let is_finish = line.text == "31" && !self.has_finish;
        line.text.parse::<i16>().is_ok()
            && (!self.programme.numbers.is_empty()
                || self.takes_integers && self.is_at_dead_end() && !is_finish)
    }

    /// Whether unsigned whole numbers are integers. They are so only where no order could stand.
    fn is_bare_numbers(&self, words: &[Text], record: &Record<CELLS>) -> bool {
        let Programme { orders, numbers, .. } = &self.programme;
        let fields = &record.fields[1..];
        let mut filled = fields.iter().skip_while(|it| it.is_empty()).map(|it| !it.is_empty());
        let has_gap = filled.any(|is_filled| !is_filled) && filled.any(|is_filled| is_filled);
        let is_padded = |word: &Text| word.text.len() > 1 && word.text.starts_with('0');
        if !words.iter().all(|word| Figures::parse(&word.text).is_some()) || has_gap {
            return false;
        } else if !numbers.is_empty() {
            return true;
        }
        let order = table::read(&record.fields, record.span, &mut Findings::default());
        let form = order.form().filter(|form| order.is_whole && fits(&order, form));
        let last = orders.last().and_then(Written::form).map(|form| form.function);
        match form.map(|form| form.function) {
            None if self.is_at_dead_end() || last == Some(Function::Halt) => true,
            None => self.takes_integers && words.len() == 1,
            Some(Function::Finish) if !self.has_finish => false,
            Some(_) => {
                let is_like_order = order.number(field::LOCATION).is_some()
                    || words.iter().any(is_padded)
                    || !record.fields[0].is_empty();
                self.takes_integers && self.is_at_dead_end() && !is_like_order
            }
        }
    }
}

/// Whether an order of mere numbers has them where its function can take them.
fn fits(order: &Written, form: &Form) -> bool {
    let fits = |(content, role): (&Content, Role)| match role {
        Role::Unused => content.is_void(),
        Role::Value => *content == Content::Number(0),
        Role::Integer | Role::Drum | Role::Index => *content != Content::Empty,
        _ => false,
    };
    order.fields[field::ADDRESSES..].iter().zip(form.roles).all(fits)
}

/// Whether it has a sign or a point, as no order's first field has.
fn is_marked_number(word: &Text) -> bool {
    let text = word.text.as_str();
    let figures = text.trim_start_matches(['+', '-', '.', ',']);
    let has_point = text.trim_end_matches(['0', '.', ',']).contains(['.', ',']);
    figures.starts_with(|glyph: char| glyph.is_ascii_digit())
        && (figures.len() < text.len()
            || has_point
            || text.starts_with("0.")
            || text.starts_with("0,")
            || text.contains("e-")
            || text.contains("E-"))
}

/// What follows the keyword, up to any sequence number.
fn binding_text(line: &Line) -> Option<String> {
    let text = line.part(0..line.glyphs.len().min(FIRST_SERIAL_COLUMN - 1)).text.to_uppercase();
    let rest = text.strip_prefix(KEYWORD)?;
    rest.trim_start_matches([' ', '\t', ',', ';'])
        .starts_with(|it: char| it.is_ascii_digit())
        .then(|| rest.to_owned())
}
