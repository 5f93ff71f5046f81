//! The input routine: reads chapters onto the drum, up to the `close` of a chapter 0.

mod chapters;
mod contents;
mod sequences;

use super::chapter::{Chapter, Drum, Instruction, MASTER};
use super::library::{self, Library};
use super::parse::{self, ParsedLine};
use super::spelling::{self, Glyph};
use super::store::{Directives, MAIN_VARIABLES};
use super::syntax::{Item, Statement};
use super::tape::{Line, Tape};
use crate::lang::{Diagnostic, Span};

/// What the input routine prints as it goes.
pub(super) enum Printed {
    Title(String),
    SpaceAvailable { chapter: u8, registers: i64, span: Span },
}

/// What one reading of programme came to.
#[derive(Default)]
pub(super) struct Load {
    pub diagnostics: Vec<Diagnostic>,
    pub printed: Vec<Printed>,
    /// The drum's chapters from this one on are new.
    pub first_chapter: usize,
    /// The new chapter 0.
    pub start: Option<usize>,
    /// Instructions and directives read.
    pub lines: u64,
    /// Where each title and caption starts.
    pub texts: Vec<usize>,
    /// Of characters in them that cannot be punched.
    pub adjustments: Vec<Diagnostic>,
    /// Lines that typed text left out, and where they belong.
    pub implied: Vec<(usize, &'static str)>,
}

pub(super) fn load(tape: &mut Tape, drum: &mut Drum) -> Load {
    let load = Load { first_chapter: drum.chapters.len(), ..Load::default() };
    let mut loader = Loader {
        drum,
        load,
        programme: MASTER,
        programmes: Vec::new(),
        awaited: None,
        open: None,
        set_aside: None,
        is_built_in: false,
        last_line: None,
    };
    if loader.load.first_chapter == 0 {
        loader.pass_lettering(tape);
    }
    loader.read(tape);
    loader.finish(tape.position());
    loader.link_library();
    loader.load
}

struct Loader<'a> {
    drum: &'a mut Drum,
    load: Load,
    programme: u16,
    /// The headings so far.
    programmes: Vec<u16>,
    /// A `programme` heading that no chapter has followed yet.
    awaited: Option<Span>,
    open: Option<Open>,
    /// A library chapter that awaits its auxiliary sequence while another chapter is read.
    set_aside: Option<Open>,
    /// Whether the lines come from the built-in library.
    is_built_in: bool,
    /// The last line with anything on it, and whether it was typed.
    last_line: Option<(Span, bool)>,
}

/// The chapter that is being read.
struct Open {
    chapter: Chapter,
    has_heading: bool,
    /// Cycles that await their `repeat`.
    cycles: usize,
    /// The library programme whose auxiliary sequence this is.
    library: Option<&'static Library>,
    /// The main variables that the sequence may have.
    variables: i32,
    /// How many directives that only resize the library's own groups are still to come.
    resizing: usize,
}

impl Open {
    fn new(chapter: Chapter) -> Self {
        let variables = MAIN_VARIABLES;
        Self { chapter, has_heading: true, cycles: 0, library: None, variables, resizing: 0 }
    }
}

impl Loader<'_> {
    /// The operator put a tape in the reader at the blank after any name punched in its leader.
    fn pass_lettering(&mut self, tape: &mut Tape) {
        let Some(leader) = tape.before_last_blank_of_leader() else { return };
        let parsed = self.parse(&leader, &spelling::instruction(&leader));
        if parsed.is_faulty && parsed.item == Item::Instruction(Statement::Faulty) {
            let note =
                Diagnostic::note("this is taken for lettering in the leader, and passed over");
            self.report(note, parsed.span);
            tape.advance(leader.range.len());
        }
    }

    fn read(&mut self, tape: &mut Tape) {
        while self.load.start.is_none() || self.is_built_in {
            // A chapter does not run on from the programme's inputs into the data's.
            if self.open.is_some() && tape.ahead().is_empty() {
                return;
            }
            let before = *tape;
            let Some(line) = tape.next_line() else { return };
            let glyphs = spelling::instruction(&line);
            if matches!(glyphs[..], [Glyph { glyph: '→', .. }]) && self.is_close(&line, *tape) {
                *tape = before;
                self.imply_close(line.range.start);
            } else if !glyphs.is_empty() {
                self.take_line(&line, &glyphs, tape);
            }
        }
    }

    fn parse(&self, line: &Line, glyphs: &[Glyph]) -> ParsedLine {
        let none = Directives::default();
        parse::line(line, glyphs, self.open.as_ref().map_or(&none, |open| &open.chapter.directives))
    }

    fn take_line(&mut self, line: &Line, glyphs: &[Glyph], tape: &mut Tape) {
        let mut parsed = self.parse(line, glyphs);
        if let Some(complaint) = self.is_built_in.then(|| library::complaint(line)).flatten() {
            (parsed.item, parsed.diagnostics) = (Item::Instruction(complaint), Vec::new());
        }
        let is_in_chapter = !matches!(
            parsed.item,
            Item::Programme(_) | Item::Chapter(_) | Item::Title | Item::NextTape
        );
        if is_in_chapter && self.open.is_none() {
            if !self.open_without_heading(line, &mut parsed, *tape) {
                return;
            }
            parsed = self.parse(line, glyphs);
        }
        self.load.diagnostics.append(&mut parsed.diagnostics);
        let span = parsed.span;
        if parsed.item != Item::NextTape {
            self.load.lines += 1;
            self.last_line = Some((span, line.is_typed()));
        }
        if let Some((label, place)) = parsed.label {
            self.set_label(label, place, &parsed.item);
        }
        match parsed.item {
            Item::Nothing | Item::NextTape => {}
            Item::Title => self.title(span, tape),
            Item::Programme(number) => self.begin_programme(number, span),
            Item::Chapter(number) if self.begin_library_chapter(number, span, *tape) => {}
            Item::Chapter(number) => self.begin_chapter(number, span),
            Item::Close => self.close(Some(span)),
            Item::Variables(number) => self.copy_directives(number, span),
            Item::Directive { letter, last_suffix } => self.allot(letter, last_suffix, span),
            Item::DoubleLength => self.double_length(span),
            Item::Numbers { words, is_long } => self.add_numbers(&words, is_long, span),
            Item::Quickies(routines) => self.add_quickies(&routines),
            Item::Psa => self.print_space(span),
            Item::Instruction(mut statement) => {
                if let Statement::Caption(text) = &mut statement {
                    *text = self.text(span, tape);
                }
                let (mentions, text) = (parsed.mentions, spelling::string(glyphs));
                self.add_instruction(Instruction {
                    statement,
                    span,
                    mentions,
                    text,
                    is_in_cycle: false,
                });
            }
        }
    }

    fn report(&mut self, diagnostic: Diagnostic, span: Span) {
        self.load.diagnostics.push(diagnostic.at(span));
    }

    fn title(&mut self, span: Span, tape: &mut Tape) {
        let next =
            { *tape }.next_line().map(|line| self.parse(&line, &spelling::instruction(&line)));
        if let Some(ParsedLine { item: Item::Chapter(_), is_faulty: false, span, .. }) = next {
            let message = "this line follows `title`, so it is printed and starts no chapter";
            self.report(Diagnostic::warning(message), span);
        }
        let text = self.text(span, tape);
        self.load.printed.push(Printed::Title(text));
    }

    /// The line after `title` or `caption`.
    fn text(&mut self, span: Span, tape: &mut Tape) -> String {
        let Some(line) = tape.next_line() else {
            self.report(Diagnostic::error("the line to be printed is missing"), span);
            return String::new();
        };
        if !self.is_built_in {
            self.load.texts.push(line.range.start);
        }
        let mut glyphs = spelling::text(&line);
        let mut lacking =
            glyphs.iter_mut().filter(|glyph| !spelling::is_in_code(glyph.glyph)).peekable();
        if let Some(first) = lacking.peek() {
            let glyph = first.glyph.escape_debug();
            let message = format!("Mercury's printer has no `{glyph}`; a space is printed for it");
            let warning = Diagnostic::warning(message).at(line.source.span(first.place.clone()));
            self.load.adjustments.push(warning.clone());
            self.load.diagnostics.push(warning);
        }
        lacking.for_each(|glyph| glyph.glyph = ' ');
        spelling::string(&glyphs)
    }
}
