//! Goes through a whole tape without running it: programme, data, and steering chapters.

use super::{in_order, input_faults, running_faults};
use crate::code::Token;
use crate::lang::mercury::chapter::Drum;
use crate::lang::mercury::data::{self, Gap};
use crate::lang::mercury::load::{self, Printed};
use crate::lang::mercury::store::Directives;
use crate::lang::mercury::syntax::{Item, Order, Statement};
use crate::lang::mercury::tape::Tape;
use crate::lang::mercury::{parse, recognise, spelling};
use crate::lang::{Diagnostic, LEAST_LIKENESS, Source, Span, Symbol};

/// Six inches, at ten frames to the inch.
pub(in crate::lang::mercury) const LEADER: usize = 60;
const MOST_DATA_WARNINGS: usize = 20;

#[derive(Default)]
pub(in crate::lang::mercury) struct Survey {
    pub diagnostics: Vec<Diagnostic>,
    /// Where each title and caption starts, and each line of data.
    pub texts: Vec<usize>,
    pub data: Vec<usize>,
    /// Lines that typed text left out, and where they belong.
    pub implied: Vec<(usize, &'static str)>,
    /// Whether the programme takes its data a character at a time, so that anything may be there.
    pub reads_characters: bool,
    /// Whether the last thing on the tape is `→`.
    pub is_terminated: bool,
    /// Whether it begins with data, as a data tape or a steering tape does.
    pub is_data: bool,
    pub titles: Vec<String>,
    /// Each number as `read` would give it, or each line for a programme that reads characters.
    pub read: Vec<(String, Option<Span>)>,
    /// What punching has to alter in typed text.
    pub adjustments: Vec<Diagnostic>,
    pub drum: Drum,
    data_warnings: usize,
}

impl Survey {
    /// For a source that may be a programme or its data.
    pub fn of_any(source: &Source) -> Self {
        let sources = [source];
        let (mut tape, mut ahead) = (Tape::new(&sources), Tape::new(&sources));
        let lines = std::iter::from_fn(|| ahead.next_line()).map(|it| spelling::instruction(&it));
        let mut lines = lines.filter(|glyphs| !glyphs.is_empty());
        // A programme with no heading may begin with a machine order, which looks like a number.
        let is_data = lines.next().is_some_and(|first| spelling::is_numeric(&first))
            && (recognise::likeness(source) < LEAST_LIKENESS
                || lines.any(|line| spelling::starts_with(&line, "chapter")));
        if !is_data {
            return Self::of(source);
        }
        let mut survey = Self { is_data, ..Self::default() };
        while survey.following(&mut tape) {}
        survey
    }

    pub fn of(source: &Source) -> Self {
        let sources = [source];
        let (mut tape, mut survey) = (Tape::new(&sources), Self::default());
        survey.programme(&mut tape);
        if survey.drum.chapters.is_empty() && survey.diagnostics.is_empty() {
            survey.diagnostics.push(no_programme());
        }
        survey.ending();
        while survey.following(&mut tape) {}
        survey.tape_ends(source);
        Self { diagnostics: in_order(survey.diagnostics), ..survey }
    }

    fn has(&self, wanted: impl Fn(&Statement) -> bool) -> bool {
        self.drum.chapters.iter().any(|chapter| chapter.has(&wanted))
    }

    fn programme(&mut self, tape: &mut Tape) {
        let mut load = load::load(tape, &mut self.drum);
        self.diagnostics.extend(input_faults(&self.drum, &mut load));
        self.diagnostics.extend(running_faults(&self.drum, &load));
        self.texts.extend(load.texts);
        self.adjustments.extend(load.adjustments);
        self.titles.extend(load.printed.into_iter().filter_map(|printed| match printed {
            Printed::Title(title) => Some(title),
            Printed::SpaceAvailable { .. } => None,
        }));
        self.implied.extend(load.implied);
        self.is_terminated = false;
        self.reads_characters |= self.drum.chapters[load.first_chapter..].iter().any(|chapter| {
            chapter.has(|it| {
                matches!(
                    it,
                    Statement::Sunvic { .. }
                        | Statement::Order(Order { function: Order::READ, .. })
                )
            })
        });
    }

    fn ending(&mut self) {
        let has_ending =
            self.has(|it| matches!(it, Statement::End | Statement::Rmp | Statement::Faulty));
        let start = self.drum.chapters.iter().find(|chapter| chapter.number == 0);
        if let Some(start) = start.filter(|_| !has_ending) {
            let warning = Diagnostic::warning("the programme has neither `end` nor `rmp`");
            self.diagnostics.push(warning.at(start.ending()));
        }
    }

    /// Takes a line of data, or the programme that starts there. False at the end of the tape.
    fn following(&mut self, tape: &mut Tape) -> bool {
        let mut after = *tape;
        let Some(line) = after.next_line() else { return false };
        let glyphs = spelling::instruction(&line);
        if !spelling::is_numeric(&glyphs) {
            let parsed = parse::line(&line, &glyphs, &Directives::default());
            if matches!(parsed.item, Item::Chapter(_) | Item::Programme(_) | Item::Title) {
                if !self.has(|it| matches!(it, Statement::Rmp | Statement::Faulty)) {
                    let message = "nothing from here on is obeyed: chapter 0 has been closed, and \
                                   there is no `rmp`";
                    self.diagnostics.push(Diagnostic::warning(message).at(parsed.span));
                }
                self.programme(tape);
                return true;
            }
        }
        if let Some(last) = glyphs.last() {
            self.is_terminated = last.glyph == '→';
            self.data.push(line.range.start);
            if self.reads_characters {
                let span = line.source.span(line.range.clone());
                self.read.push((spelling::string(&glyphs), Some(span)));
            } else {
                self.numbers(*tape, line.range.end, line.is_typed());
            }
        }
        *tape = after;
        true
    }

    fn numbers(&mut self, mut tape: Tape, end: usize, is_typed: bool) {
        while tape.position() < end {
            match data::pass_gap(&mut tape) {
                Gap::Number => {}
                Gap::End => return,
                Gap::Passed | Gap::NextTape => continue,
            }
            let datum = data::number(&mut tape);
            self.read.push(match &datum {
                Ok(datum) => (datum.value.to_string(), datum.span),
                Err(error) => ("?".to_owned(), error.span),
            });
            let is_parted = is_typed && datum.as_ref().is_ok_and(|datum| datum.warning.is_some());
            let found = match datum {
                Ok(datum) => datum.warning,
                // The run may never read this far.
                Err(error) => Some(error.softened()),
            };
            if let Some(found) = found.filter(|_| self.data_warnings < MOST_DATA_WARNINGS) {
                if is_parted && self.data_warnings == 0 {
                    self.adjustments.push(found.clone());
                }
                self.data_warnings += 1;
                self.diagnostics.push(found);
            }
        }
    }

    /// Items 15 and 16 of the checklist. A photograph seldom shows either end, so they are notes.
    fn tape_ends(&mut self, source: &Source) {
        let symbols = source.symbols();
        let is_printed = |symbol: &Symbol| matches!(symbol.token, Token::Char(_));
        let first = symbols.iter().position(is_printed).filter(|&at| symbols[at].holes.is_some());
        if let Some(first) = first.filter(|&first| first < LEADER) {
            let note = Diagnostic::note("the tape starts with less than six inches of blank");
            self.diagnostics.push(note.at(source.span(first..first + 1)));
        }
        let last = symbols.iter().rposition(is_printed).filter(|&at| symbols[at].holes.is_some());
        if let Some(last) = last.filter(|_| !self.is_terminated) {
            let note = Diagnostic::note("the tape does not end with `→`; is any of it missing?");
            self.diagnostics.push(note.at(source.span(last..last + 1)));
        }
    }
}

pub(in crate::lang::mercury) fn no_programme() -> Diagnostic {
    Diagnostic::error("there is no programme on this tape")
}
