//! Where programmes and chapters begin and end, and where the library comes in (Parts 1 and 4).

use super::{Loader, Open};
use crate::lang::mercury::chapter::{Chapter, MASTER};
use crate::lang::mercury::library::{self, Size};
use crate::lang::mercury::parse::ParsedLine;
use crate::lang::mercury::spelling;
use crate::lang::mercury::syntax::{Item, Order, Statement};
use crate::lang::mercury::tape::{Line, Tape};
use crate::lang::{Diagnostic, Span};

impl Loader<'_> {
    pub(super) fn begin_programme(&mut self, number: u16, span: Span) {
        self.leave_chapter(span);
        self.leave_heading();
        if self.programmes.contains(&number) {
            let message = format!("programme -{number} is on the tape twice");
            self.report(Diagnostic::error(message), span);
        }
        self.programmes.push(number);
        (self.programme, self.awaited) = (number, Some(span));
    }

    pub(super) fn begin_chapter(&mut self, number: u8, span: Span) {
        self.leave_chapter(span);
        if number == 0 {
            self.leave_heading();
            self.programme = MASTER;
        }
        self.awaited = None;
        let read = &self.drum.chapters[self.load.first_chapter..];
        let previous = read.iter().rfind(|chapter| chapter.programme == self.programme);
        let is_first = read.iter().all(|chapter| chapter.built_in > 0);
        if let Some(previous) = previous.filter(|previous| number > 0 && previous.number >= number)
        {
            let message = format!("chapter {number} cannot follow {}", previous.name());
            let rule = "chapters come in ascending order, with chapter 0 last";
            self.report(Diagnostic::error(message).noting(rule), span);
        }
        if number > 0 && !self.is_built_in && (is_first || self.programme == MASTER) {
            self.drum.leading = self.programme;
        }
        let chapter = Chapter::new(self.programme, number, span);
        self.open = Some(Open::new(chapter));
    }

    /// Finds a chapter for a line that stands outside any. False where the line is passed over.
    pub(super) fn open_without_heading(
        &mut self,
        line: &Line,
        parsed: &mut ParsedLine,
        rest: Tape,
    ) -> bool {
        let span = parsed.span;
        if let Some((heading, library)) = self.awaited.zip(library::find(self.programme)) {
            self.awaited = None;
            let size = self.size_for(library, Some(&parsed.item), rest);
            self.read_library(library, heading, size);
            if self.open.is_some() {
                return true;
            }
            if parsed.item == Item::Close {
                return false;
            }
        }
        let is_first = self.load.first_chapter == 0;
        let is_implied = line.is_typed() && is_first && self.awaited.is_none();
        let is_stray = parsed.is_faulty || parsed.item == Item::Close;
        if is_implied && !(is_stray && self.load.lines > 0 && !self.drum.chapters.is_empty()) {
            self.load.implied.push((line.range.start, "CHAPTER 0"));
        } else if parsed.is_faulty && is_first {
            self.load.diagnostics.append(&mut parsed.diagnostics);
            return false;
        } else {
            let error = Diagnostic::error("this line is in no chapter").noting(match is_first {
                true => "a chapter starts with `chapter N` and ends with `close`",
                false => "`rmp` goes on from where the last `read` left the tape",
            });
            self.report(error, span);
            if is_stray {
                return false;
            }
        }
        let number = u8::from(self.awaited.is_some());
        self.begin_chapter(number, span);
        if let Some(open) = &mut self.open {
            open.has_heading = false;
        }
        true
    }

    pub(super) fn close(&mut self, span: Option<Span>) {
        let Some(Open { mut chapter, library, .. }) = self.open.take() else { return };
        chapter.close = span;
        if self.is_built_in {
            chapter.built_in = chapter.instructions.len();
        }
        if library.is_some() {
            self.programme = MASTER;
        }
        if chapter.number == 0 {
            self.load.start = Some(self.drum.chapters.len());
        }
        self.drum.store(chapter);
        self.open = self.set_aside.take();
    }

    /// A heading has come while a chapter may still be open.
    fn leave_chapter(&mut self, span: Span) {
        let Some(open) = &self.open else { return };
        if open.has_heading {
            let message = format!("{} has no `close` before this heading", open.chapter.name());
            self.report(Diagnostic::error(message), span);
            self.set_aside = None;
            self.close(None);
            self.load.start = None;
        } else {
            // What came before the first heading was no chapter 0 after all.
            let start = open.chapter.heading;
            let has_error = self.load.diagnostics.iter().any(Diagnostic::is_error);
            if self.load.implied.pop().is_some() && !has_error {
                self.report(Diagnostic::error("this line is in no chapter"), start);
            }
            self.open = None;
        }
    }

    /// A `programme` heading with nothing under it stands for the library tape.
    fn leave_heading(&mut self) {
        let Some(span) = self.awaited.take() else { return };
        let number = self.programme;
        let lack = match library::find(number) {
            Some(library) if library.auxiliary.is_none() => {
                return self.read_library(library, span, Size::USUAL);
            }
            Some(_) => "needs an auxiliary sequence and `close`",
            None => "has no chapters",
        };
        self.report(Diagnostic::error(format!("programme -{number} {lack}")), span);
    }

    /// In typed text, `→` may do the work of chapter 0's `close`.
    pub(super) fn is_close(&self, line: &Line, mut tape: Tape) -> bool {
        let Some(open) = self.open.as_ref().filter(|open| open.chapter.number == 0) else {
            return false;
        };
        let mut lines = std::iter::from_fn(|| tape.next_line());
        let next = lines.find_map(|next| {
            let glyphs = spelling::instruction(&next);
            (!glyphs.is_empty())
                .then(|| (self.parse(&next, &glyphs), spelling::is_numeric(&glyphs)))
        });
        let goes_on = next.is_some_and(|(next, is_numeric)| match next.item {
            Item::Chapter(_) | Item::Programme(_) | Item::Title => false,
            Item::Instruction(Statement::Order(order)) if is_numeric => {
                open.has_heading && matches!(order.function, Order::JUMP | Order::PUNCH)
            }
            _ => !is_numeric && (open.has_heading || !next.is_faulty),
        });
        line.is_typed() && !goes_on
    }

    pub(super) fn imply_close(&mut self, position: usize) {
        if let Some(open) = self.open.as_ref().filter(|open| open.has_heading) {
            let warning = Diagnostic::warning("chapter 0 has no `close`; is any of it missing?");
            self.report(warning, open.chapter.heading);
        }
        self.load.implied.push((position, "CLOSE"));
        self.close(None);
    }

    /// The tape has run out at `position`, or chapter 0 is closed.
    pub(super) fn finish(&mut self, position: usize) {
        let Some((span, is_typed)) = self.last_line.filter(|_| self.load.start.is_none()) else {
            return;
        };
        match &self.open {
            Some(open) if open.chapter.number == 0 && is_typed => self.imply_close(position),
            Some(open) => {
                let message =
                    format!("the tape ends before the `close` of {}", open.chapter.name());
                self.report(Diagnostic::error(message), span);
                self.close(None);
            }
            // A title alone may end a steering tape.
            None if self.load.first_chapter > 0
                && self.drum.chapters.len() == self.load.first_chapter => {}
            None => {
                let error = Diagnostic::error("the tape ends with no chapter 0");
                self.report(error.noting("a programme starts at the `close` of chapter 0"), span);
            }
        }
    }

    /// Brings in the built-in programmes that are called but not on the tape.
    pub(super) fn link_library(&mut self) {
        let new = &self.drum.chapters[self.load.first_chapter..];
        let calls = new.iter().flat_map(Chapter::own).filter_map(|call| match call.statement {
            Statement::Across(entry) | Statement::Down(entry) => {
                Some((library::find(entry.programme?)?, call.span))
            }
            _ => None,
        });
        for (library, span) in calls.collect::<Vec<_>>() {
            if library.auxiliary.is_none() && !self.drum.has_programme(library.number) {
                self.read_library(library, span, Size::USUAL);
            }
        }
    }
}
