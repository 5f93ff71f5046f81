//! Tests of the language as a whole. Expected values come from the manual or are worked by hand.

mod checking;
mod junk;
mod numbers;
mod obeying;
mod tapes;

use super::Interprogram;
use crate::code::{self, builtin};
use crate::lang::{
    Arithmetic, AtStop, Budget, Console, Event, Halt, Job, Language, Settings, Source,
};

const PRELIMINARIES: &str = "(1) TITLE T\n(2) SYMBOLS FOR INTEGERS J K L(0) L(1) MAXIMUM\n\
    (3) MAXIMUM SUBSCRIPTS ZZ(4), A(5)\n(4) COMPILE THE FOLLOWING INTERPROGRAM\n";

#[derive(Clone, Copy, Default)]
struct Setup {
    data: &'static [&'static str],
    switch: Option<&'static str>,
    arithmetic: Arithmetic,
    at_stop: AtStop,
    trace: bool,
}

#[derive(Debug, PartialEq)]
struct Ran {
    page: String,
    /// The messages that the run ended with.
    ending: String,
    warnings: String,
}

impl Setup {
    /// Runs statements, in which `; ` stands for a new line.
    fn run(self, statements: &str) -> Ran {
        self.run_source(&programme(statements))
    }

    fn run_source(self, programme: &Source) -> Ran {
        let data: Vec<Source> = self.data.iter().map(|text| Source::typed("data", text)).collect();
        let mut settings = Settings::default();
        self.switch.inspect(|flag| settings.set(flag, ""));
        let job = Job {
            data: &data,
            arithmetic: self.arithmetic,
            at_stop: self.at_stop,
            trace: self.trace,
            budget: Budget::new(3000),
            ..Job::new(programme, &settings, jiff::civil::date(1961, 12, 5))
        };
        let (mut page, mut warnings) = (Vec::new(), String::new());
        let mut listener = |event: Event| {
            if let Event::Diagnostic(told) = event {
                warnings += &told.message;
            }
        };
        let told = match Interprogram.run(&job, &mut Console::new(&mut page, &mut listener)) {
            Ok(()) => Vec::new(),
            Err(Halt::Invalid(found)) => found,
            Err(Halt::Fault(found) | Halt::Unable(found)) => vec![*found],
            Err(Halt::Output(error)) => panic!("{error}"),
        };
        told.iter().take(3).for_each(|found| assert!(!found.render(&job.sources()).is_empty()));
        let ending = told.into_iter().map(|found| found.message).collect();
        Ran { page: String::from_utf8(page).unwrap(), ending, warnings }
    }
}

impl Ran {
    /// What a run that ended well printed after its title.
    #[track_caller]
    fn results(&self) -> &str {
        assert_eq!(self.ending, "", "{self:?}");
        self.page.split_once(" T\n").unwrap().1
    }

    /// The same, with single spaces between.
    #[track_caller]
    fn words(&self) -> String {
        self.results().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn ends_with(&self, message: &str) -> &Self {
        assert!(self.ending.contains(message), "no `{message}` in {self:?}");
        self
    }

    #[track_caller]
    fn warns(&self, message: &str) -> &Self {
        assert!(self.warnings.contains(message), "no `{message}` in {self:?}");
        self
    }
}

fn text(statements: &str) -> String {
    format!("{PRELIMINARIES}{}\nEND OF INTERPROGRAM\n", statements.replace("; ", "\n"))
}

fn programme(statements: &str) -> Source {
    Source::typed("test", &text(statements))
}

/// `text` as a tape, with nothing mended.
fn punched(text: &str) -> Source {
    let code = builtin(super::CODE).unwrap();
    Source::punched("tape", &code::punch(text, code).unwrap(), Some(code))
}

fn run(statements: &str) -> Ran {
    Setup::default().run(statements)
}

fn with_data(data: &'static [&'static str]) -> Setup {
    Setup { data, ..Setup::default() }
}

const FIXTURES: [&str; 3] = [
    include_str!("../../../../fixtures/interprogram/compound-interest.txt"),
    include_str!("../../../../fixtures/interprogram/sorting.txt"),
    include_str!("../../../../fixtures/interprogram/triangles.txt"),
];
