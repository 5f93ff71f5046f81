//! Tests of the language as a whole. Expected values come from the manual or are worked by hand.

mod checking;
mod junk;
mod obeying;
mod tapes;
mod typing;

use super::Pegasus;
use crate::code::{self, builtin};
use crate::lang::{
    Arithmetic, AtStop, Budget, Console, Diagnostic, Event, Halt, Job, Language, Settings, Source,
};

#[derive(Default)]
struct Setup {
    data: &'static str,
    data_b: &'static str,
    flags: &'static [(&'static str, &'static str)],
    arithmetic: Arithmetic,
    at_stop: AtStop,
}

#[derive(Debug, PartialEq)]
struct Ran {
    page: String,
    /// The messages that the run ended with.
    ending: String,
    warnings: String,
}

impl Setup {
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.flags.iter().for_each(|(flag, value)| settings.set(flag, *value));
        settings
    }

    fn run(&self, text: &str) -> Ran {
        self.run_source(&Source::typed("test", text))
    }

    fn run_source(&self, programme: &Source) -> Ran {
        let [data, data_b] = [self.data, self.data_b]
            .map(|text| Vec::from_iter((!text.is_empty()).then(|| Source::typed("data", text))));
        let settings = self.settings();
        let job = Job {
            data: &data,
            data_b: &data_b,
            arithmetic: self.arithmetic,
            at_stop: self.at_stop,
            budget: Budget::new(3000),
            ..Job::new(programme, &settings, jiff::civil::date(1958, 9, 23))
        };
        let (mut page, mut warnings) = (Vec::new(), String::new());
        let mut listener = |event: Event| {
            if let Event::Diagnostic(told) = event {
                warnings += &told.message;
            }
        };
        let told = match Pegasus.run(&job, &mut Console::new(&mut page, &mut listener)) {
            Ok(()) => Vec::new(),
            Err(Halt::Invalid(found)) => found,
            Err(Halt::Fault(found) | Halt::Unable(found)) => vec![*found],
            Err(Halt::Output(error)) => panic!("{error}"),
        };
        told.iter().for_each(|found| assert!(!found.render(&job.sources()).is_empty()));
        let ending = told.into_iter().map(|found| found.message).collect();
        Ran { page: String::from_utf8(page).unwrap(), ending, warnings }
    }

    fn check(&self, text: &str) -> Vec<Diagnostic> {
        Pegasus.check(&Source::typed("test", text), &self.settings()).diagnostics
    }
}

impl Ran {
    /// What a run that ended well printed, with single spaces between.
    #[track_caller]
    fn words(&self) -> String {
        assert_eq!(self.ending, "", "{self:?}");
        self.page.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn ends_with(&self, message: &str) -> &Self {
        assert!(self.ending.contains(message), "no `{message}` in {self:?}");
        self
    }
}

/// Text in which `;` stands for a new line.
fn lines(text: &str) -> String {
    text.replace("; ", "\n") + "\n"
}

/// A whole programme of these instructions.
fn programme(instructions: &str) -> String {
    lines(&format!("J1.0; {instructions}; STOP; (→0)"))
}

fn run(text: &str) -> Ran {
    Setup::default().run(text)
}

/// `text` as a tape, with nothing mended.
fn punched(text: &str) -> Source {
    let code = builtin("pegasus").unwrap();
    Source::punched("tape", &code::punch(text, code).unwrap(), Some(code))
}

const FIXTURES: [&str; 5] = [
    include_str!("../../../../fixtures/pegasus/archimedes.txt"),
    include_str!("../../../../fixtures/pegasus/equations.txt"),
    include_str!("../../../../fixtures/pegasus/kepler.txt"),
    include_str!("../../../../fixtures/pegasus/primes.txt"),
    include_str!("../../../../fixtures/pegasus/sirius-wave.txt"),
];
