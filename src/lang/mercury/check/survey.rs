//! Goes through a whole tape without running it: programme, data, and steering chapters.

use super::{in_order, input_faults, running_faults};
use crate::code::Token;
use crate::lang::mercury::chapter::Drum;
use crate::lang::mercury::data::{self, Gap};
use crate::lang::mercury::store::Directives;
use crate::lang::mercury::syntax::{Item, Order, Statement};
use crate::lang::mercury::tape::Tape;
use crate::lang::mercury::{load, parse, spelling};
use crate::lang::{Diagnostic, Severity, Source, Symbol};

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
    data_warnings: usize,
    drum: Drum,
}

impl Survey {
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
        self.implied.extend(load.implied);
        self.is_terminated = false;
        self.reads_characters |= self.drum.chapters[load.first_chapter..].iter().any(|chapter| {
            chapter.has(|it| {
                matches!(
                    it,
                    Statement::Sunvic { .. } | Statement::Order(Order { function: 60, .. })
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
            self.numbers(*tape, line.range.end);
        }
        *tape = after;
        true
    }

    fn numbers(&mut self, mut tape: Tape, end: usize) {
        while !self.reads_characters
            && self.data_warnings < MOST_DATA_WARNINGS
            && tape.position() < end
        {
            if data::pass_gap(&mut tape) != Gap::Number {
                continue;
            }
            let found = match data::number(&mut tape) {
                Ok(datum) => datum.warning,
                // The run may never read this far.
                Err(error) => Some(Diagnostic { severity: Severity::Warning, ..error }),
            };
            self.data_warnings += usize::from(found.is_some());
            self.diagnostics.extend(found);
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
