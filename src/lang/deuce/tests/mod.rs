//! Tests of both languages as wholes. Expected values come from the manuals or are worked by hand.

mod alphacode_checking;
mod alphacode_running;
mod easicode_checking;
mod easicode_running;
mod junk;

use crate::lang::{
    self, Arithmetic, AtStop, Budget, Console, Event, Halt, Job, Language, Settings, Source,
};
use crate::medium::Piece;

#[derive(Clone, Copy)]
struct Setup<'a> {
    language: &'static str,
    data: &'a str,
    flags: &'a [(&'static str, &'static str)],
    arithmetic: Arithmetic,
    at_stop: AtStop,
    trace: bool,
}

const ALPHACODE: Setup = Setup {
    language: "alphacode",
    data: "",
    flags: &[],
    arithmetic: Arithmetic::Period,
    at_stop: AtStop::Auto,
    trace: false,
};
const EASICODE: Setup = Setup { language: "easicode", ..ALPHACODE };

#[derive(Debug)]
struct Ran {
    page: String,
    /// The messages that the run ended with.
    ending: String,
    /// Warnings, and lines for the operator.
    told: String,
    cards: Vec<Piece>,
}

/// Semicolons stand for line endings.
fn typed(text: &str) -> Source {
    Source::typed("test", &text.replace("; ", "\n"))
}

fn deck(cards: &[Piece]) -> Source {
    Source::punched("deck", cards, crate::code::builtin("deuce").ok())
}

fn card_text(cards: &[Piece]) -> String {
    crate::code::print(cards, crate::code::builtin("deuce").unwrap()).collect()
}

impl<'a> Setup<'a> {
    fn with_data(self, data: &'a str) -> Self {
        Self { data, ..self }
    }

    fn with_flags(self, flags: &'a [(&'static str, &'static str)]) -> Self {
        Self { flags, ..self }
    }

    fn language(&self) -> &'static dyn Language {
        lang::named(self.language).unwrap()
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.flags.iter().for_each(|(flag, value)| settings.set(flag, *value));
        settings
    }

    fn punch(&self, text: &str) -> Vec<Piece> {
        self.language().punch(&typed(text)).unwrap().unwrap()
    }

    fn check(&self, text: &str) -> Vec<String> {
        self.check_source(&typed(text))
    }

    fn check_source(&self, source: &Source) -> Vec<String> {
        let found = self.language().check(source, &self.settings()).diagnostics;
        found.iter().map(|it| format!("{:?}: {}", it.severity, it.message)).collect()
    }

    /// `check` finds just so many things, each with its words.
    #[track_caller]
    fn finds(&self, text: &str, expected: &[&str]) {
        let found = self.check(text);
        let agrees = found.iter().zip(expected).all(|(found, words)| found.contains(words));
        assert!(agrees && found.len() == expected.len(), "{text}\n{found:#?}");
    }

    fn run(&self, text: &str) -> Ran {
        self.run_source(&typed(text))
    }

    fn run_source(&self, programme: &Source) -> Ran {
        let (data, settings) = ([typed(self.data)], self.settings());
        let job = Job {
            data: &data,
            arithmetic: self.arithmetic,
            at_stop: self.at_stop,
            trace: self.trace,
            budget: Budget::new(if self.trace { 500 } else { 20_000 }),
            ..Job::new(programme, &settings, jiff::civil::date(1959, 1, 15))
        };
        let (mut page, mut told) = (Vec::new(), String::new());
        let mut listener = |event: Event| match event {
            Event::Diagnostic(diagnostic) => told += &format!("{}\n", diagnostic.message),
            Event::Line(line) => told += &format!("{line}\n"),
        };
        let mut console = Console::new(&mut page, &mut listener);
        let ending = match self.language().run(&job, &mut console) {
            Ok(()) => String::new(),
            Err(Halt::Invalid(faults)) => format!("invalid: {faults:?}"),
            Err(Halt::Fault(fault)) => fault.message,
            Err(Halt::Unable(fault)) => format!("unable: {}", fault.message),
            Err(Halt::Output(error)) => error.to_string(),
        };
        let cards = console.finish().unwrap();
        Ran { page: String::from_utf8(page).unwrap(), ending, told, cards }
    }

    /// The page of a run that ends well, and is the same from its deck and step by step.
    #[track_caller]
    fn page(&self, text: &str) -> String {
        let ran = self.run(text);
        assert_eq!(ran.ending, "", "{text}");
        assert_eq!(self.run_source(&deck(&self.punch(text))).page, ran.page, "{text}");
        let traced = Self { trace: true, ..*self }.run(text);
        assert!(traced.page == ran.page || traced.ending.contains("still running"), "{text}");
        ran.page
    }

    #[track_caller]
    fn fails(&self, text: &str, words: &str) {
        let ending = self.run(text).ending;
        assert!(ending.contains(words) && !ending.starts_with("invalid"), "{text}\n{ending}");
    }
}
