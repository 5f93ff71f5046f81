//! What the tests of every language share: running a programme, and looking at what came of it.

mod junk;
mod tokens;

use super::{
    Arithmetic, AtStop, Budget, Console, Diagnostic, Event, Halt, Job, Language, Settings, Source,
};
use crate::code::{self, Code, builtin};
use crate::medium::Piece;

pub(super) use junk::Junk;

#[derive(Clone, Copy)]
pub(super) struct Setup<'a> {
    pub language: &'static str,
    /// What stands before and after a test's own lines to make them a whole programme.
    pub frame: [&'a str; 2],
    /// What the page has at the end of its heading.
    pub heading_end: &'static str,
    /// Tapes for the main reader.
    pub data: [&'a str; 2],
    pub data_b: &'a str,
    pub flags: &'a [(&'static str, &'static str)],
    pub arithmetic: Arithmetic,
    pub at_stop: AtStop,
    pub trace: bool,
}

#[derive(Debug, PartialEq)]
pub(super) struct Ran {
    pub page: String,
    /// The messages that the run ended with.
    pub ending: String,
    pub warnings: String,
    /// For the operator, and of the trace.
    pub lines: String,
    pub punched: Vec<Piece>,
    heading_end: &'static str,
}

/// In tests, a semicolon and a space end a line.
pub(super) fn typed(text: &str) -> Source {
    Source::typed("test", &text.replace("; ", "\n"))
}

impl<'a> Setup<'a> {
    pub const fn of(language: &'static str) -> Self {
        Self {
            language,
            frame: ["", ""],
            heading_end: "",
            data: ["", ""],
            data_b: "",
            flags: &[],
            arithmetic: Arithmetic::Period,
            at_stop: AtStop::Auto,
            trace: false,
        }
    }

    pub fn with_data(self, data: &'a str) -> Self {
        Self { data: [data, ""], ..self }
    }

    pub const fn with_flags(self, flags: &'a [(&'static str, &'static str)]) -> Self {
        Self { flags, ..self }
    }

    pub fn language(&self) -> &'static dyn Language {
        super::named(self.language).unwrap()
    }

    fn code(&self) -> &'static std::sync::Arc<Code> {
        builtin(self.language().codes()[0]).unwrap()
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.flags.iter().for_each(|(flag, value)| settings.set(flag, *value));
        settings
    }

    pub fn text(&self, lines: &str) -> String {
        [self.frame[0], lines, self.frame[1]].concat().replace("; ", "\n")
    }

    /// The tape or deck that `convert` makes of a whole text.
    pub fn punch(&self, text: &str) -> Vec<Piece> {
        match self.language().punch(&typed(text)) {
            Some(pieces) => pieces.unwrap(),
            None => code::punch(text, self.code()).unwrap(),
        }
    }

    pub fn source(&self, pieces: &[Piece]) -> Source {
        Source::punched("punched", pieces, self.language().codes().first().map(|_| self.code()))
    }

    /// A whole text as a tape, with nothing mended.
    pub fn unmended(&self, text: &str) -> Source {
        self.source(&code::punch(text, self.code()).unwrap())
    }

    pub fn print(&self, pieces: &[Piece]) -> String {
        code::print(pieces, self.code()).collect()
    }

    pub fn recognises(&self, text: &str) -> bool {
        self.language().recognise(&typed(text)) >= 0.5
    }

    pub fn check(&self, lines: &str) -> Vec<Diagnostic> {
        self.check_source(&typed(&self.text(lines)))
    }

    pub fn check_source(&self, source: &Source) -> Vec<Diagnostic> {
        self.language().check(source, &self.settings()).diagnostics
    }

    /// `check` finds just so many things, each with its words.
    #[track_caller]
    pub fn finds(&self, lines: &str, expected: &[&str]) {
        let found = messages(self.check(lines));
        let agrees = found.iter().zip(expected).all(|(found, words)| found.contains(words));
        assert!(agrees && found.len() == expected.len(), "{lines}\n{found:#?}");
    }

    pub fn run(&self, lines: &str) -> Ran {
        self.run_source(&typed(&self.text(lines)))
    }

    pub fn run_source(&self, programme: &Source) -> Ran {
        let sources = |texts: &[&str]| -> Vec<Source> {
            texts.iter().filter(|text| !text.is_empty()).map(|text| typed(text)).collect()
        };
        let (data, data_b, settings) =
            (sources(&self.data), sources(&[self.data_b]), self.settings());
        let job = Job {
            data: &data,
            data_b: &data_b,
            arithmetic: self.arithmetic,
            at_stop: self.at_stop,
            trace: self.trace,
            budget: Budget::new(if self.trace { 500 } else { 5000 }),
            ..Job::new(programme, &settings, jiff::civil::date(1958, 9, 23))
        };
        let (mut page, mut warnings, mut lines) = (Vec::new(), String::new(), String::new());
        let mut listener = |event: Event| match event {
            Event::Diagnostic(diagnostic) => warnings += &format!("{}\n", diagnostic.message),
            Event::Line(line) => lines += &format!("{line}\n"),
        };
        let mut console = Console::new(&mut page, &mut listener);
        let (kind, told) = match self.language().run(&job, &mut console) {
            Ok(()) => ("", Vec::new()),
            Err(Halt::Invalid(found)) => ("invalid: ", found),
            Err(Halt::Fault(found)) => ("", vec![*found]),
            Err(Halt::Unable(found)) => ("unable: ", vec![*found]),
            Err(Halt::Output(error)) => panic!("{error}"),
        };
        told.iter().take(3).for_each(|found| assert!(!found.render(&job.sources()).is_empty()));
        let ending = told.iter().fold(kind.to_owned(), |all, found| all + &found.message);
        let added = usize::from(console.line_is_open());
        let punched = console.finish().unwrap();
        page.truncate(page.len() - added);
        let (page, heading_end) = (String::from_utf8(page).unwrap(), self.heading_end);
        Ran { page, ending, warnings, lines, punched, heading_end }
    }

    /// The page of a run that ends well, and is the same from its tape or deck and step by step.
    #[track_caller]
    pub fn page(&self, lines: &str) -> String {
        let (ran, punched) = (self.run(lines), self.source(&self.punch(&self.text(lines))));
        assert_eq!(ran.ending, "", "{lines}");
        assert_eq!(self.run_source(&punched).page, ran.page, "{lines}");
        self.assert_same_traced(&typed(&self.text(lines)), &ran);
        ran.page
    }

    /// A trace turns the quick run loop off, so this compares that with the full machine.
    #[track_caller]
    pub fn assert_same_traced(&self, programme: &Source, ran: &Ran) {
        let traced = Self { trace: true, ..*self }.run_source(programme);
        if !traced.ending.contains("still running") {
            assert_eq!(traced.outcome(), ran.outcome(), "{:?}", programme.typed_text());
        }
    }

    #[track_caller]
    pub fn fails(&self, lines: &str, words: &str) {
        let ending = self.run(lines).ending;
        assert!(ending.contains(words) && !ending.starts_with("invalid"), "{lines}\n{ending}");
    }
}

/// Each finding after its severity.
pub(super) fn messages(found: Vec<Diagnostic>) -> Vec<String> {
    found.iter().map(|it| format!("{:?}: {}", it.severity, it.message)).collect()
}

impl Ran {
    pub fn outcome(&self) -> [&str; 3] {
        [&self.page, &self.ending, &self.warnings]
    }

    /// What a run that ended well printed after its heading.
    #[track_caller]
    pub fn results(&self) -> &str {
        assert_eq!(self.ending, "", "{self:?}");
        self.page.split_once(self.heading_end).unwrap().1
    }

    /// The same, with single spaces between.
    #[track_caller]
    pub fn words(&self) -> String {
        self.results().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn ends_with(&self, message: &str) -> &Self {
        assert!(self.ending.contains(message), "no `{message}` in {self:?}");
        self
    }

    #[track_caller]
    pub fn warns(&self, message: &str) -> &Self {
        assert!(self.warnings.contains(message), "no `{message}` in {self:?}");
        self
    }
}
