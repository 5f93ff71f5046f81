//! The built-in programmes, and the parts of them that the user supplies: an auxiliary sequence,
//! or a chapter in place of one of theirs (Part 4 and Appendix 5).

use super::{Loader, Open};
use crate::lang::Span;
use crate::lang::mercury::chapter::{Chapter, MASTER};
use crate::lang::mercury::estimate::CHAPTER_REGISTERS;
use crate::lang::mercury::library::{self, EXIT, Library, Size};
use crate::lang::mercury::parse::ParsedLine;
use crate::lang::mercury::spelling;
use crate::lang::mercury::store::MAIN_VARIABLES;
use crate::lang::mercury::syntax::{Item, Usage};
use crate::lang::mercury::tape::Tape;

impl Loader<'_> {
    /// The lines that are to come in this chapter.
    fn lines_ahead<'t>(&'t self, mut tape: Tape<'t>) -> impl Iterator<Item = ParsedLine> + 't {
        let lines = std::iter::from_fn(move || tape.next_line());
        let parsed = lines.map(|line| self.parse(&line, &spelling::instruction(&line)));
        parsed.take_while(|line| {
            !matches!(line.item, Item::Close | Item::Chapter(_) | Item::Programme(_))
        })
    }

    /// How large the library's own groups are to be, by the directives of the sequence. Its
    /// `first` line has been read, and the `rest` is on the tape.
    pub(super) fn size_for(&self, library: &Library, first: Option<&Item>, rest: Tape) -> Size {
        let items = first.cloned().into_iter().chain(self.lines_ahead(rest).map(|line| line.item));
        library.size_for(items.filter_map(|item| match item {
            Item::Directive { letter, last_suffix } => Some((letter, last_suffix)),
            _ => None,
        }))
    }

    /// Leaves the last chapter open where it takes an auxiliary sequence.
    pub(super) fn read_library(&mut self, library: &'static Library, heading: Span, size: Size) {
        let last_line = self.last_line;
        (self.programme, self.is_built_in) = (library.number, true);
        self.read(&mut Tape::new(&[library.source(size)]));
        (self.is_built_in, self.last_line) = (false, last_line);
        let Some((open, room)) = self.open.as_mut().zip(library.auxiliary.as_ref()) else {
            self.programme = MASTER;
            return;
        };
        (open.library, open.variables) = (Some(library), room.variables_at(size));
        open.resizing = size.directives;
        let chapter = &mut open.chapter;
        (chapter.heading, chapter.built_in) = (heading, chapter.instructions.len());
        chapter.registers = CHAPTER_REGISTERS - room.registers;
        chapter.reserved = Some(&room.reserved);
        chapter.directives.hand_over(MAIN_VARIABLES - open.variables, room.shared);
    }

    /// Takes a chapter heading that stands over the user's part of a built-in programme. False
    /// where it begins an ordinary chapter, as in a whole copy of the programme.
    pub(super) fn begin_library_chapter(&mut self, number: u8, span: Span, rest: Tape) -> bool {
        if let Some(open) = &self.open {
            let is_unbegun = open.library.is_some() && open.chapter.own().is_empty();
            return is_unbegun && open.chapter.number == number;
        }
        let library = library::find(self.programme).filter(|_| self.awaited.is_some());
        let Some((library, room)) = library.and_then(|it| Some((it, it.auxiliary.as_ref()?)))
        else {
            return false;
        };
        let substitute = room.substitute.as_ref().filter(|it| it.chapter == number);
        let is_sequence = number == room.chapter && (number > 1 || self.exits_to_library(rest));
        if !is_sequence && substitute.is_none() {
            return false;
        }
        self.awaited = None;
        self.read_library(library, span, self.size_for(library, None, rest));
        if let Some(substitute) = substitute {
            let mut chapter = Chapter::new(library.number, number, span);
            chapter.directives.hand_over(substitute.variables_kept, &[]);
            chapter.reserved = Some(&substitute.reserved);
            self.set_aside = self.open.replace(Open::new(chapter));
        }
        true
    }

    /// Whether the chapter ahead lacks the label that a sequence leaves by, and so is no whole
    /// copy of a programme: it jumps there, or has not even a label to be entered by.
    fn exits_to_library(&self, rest: Tape) -> bool {
        let (mut jumps, mut has_entry) = (false, false);
        for line in self.lines_ahead(rest) {
            match line.label {
                Some((EXIT, _)) => return false,
                label => has_entry |= matches!(label, Some((1 | 2, _))),
            }
            jumps |= line.mentions.iter().any(|mention| mention.usage == Usage::Label(EXIT));
        }
        jumps || !has_entry
    }
}
