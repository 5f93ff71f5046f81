//! Each language, typed and punched: recognised, checked, listed, punched and run for a few steps.

use std::path::Path;

use fastrand::Rng;

use super::hex::{from_hex, to_hex};
use super::{Target, files_in, in_project, modest_text, mutate, pick};
use crate::code::{self, builtin};
use crate::identify::{self, Hints};
use crate::lang::{
    Arithmetic, AtStop, Budget, Console, Diagnostic, Event, Halt, Job, LANGUAGES, Language,
    SettingKind, Settings, Source,
};
use crate::medium::Piece;

/// Parts a typed programme from its data.
const DATA: &str = "\n~~~~\n";
const NUMBERS: &str = "+3\n+1.5\n-2\n0\n7\n+0.25\n12\n";
const STEPS: u64 = 5_000;

pub(super) fn targets() -> Vec<Target> {
    let mut targets = Vec::new();
    for &language in LANGUAGES {
        let name = language.name();
        if !language.codes().is_empty() {
            let exercise = move |bytes: &[u8], chance: &mut Rng| as_typed(language, bytes, chance);
            let seeds = typed_seeds(language);
            targets.push(Target::new(&format!("{name}-typed"), seeds, mutate::text, 120, exercise));
        }
        let exercise = move |bytes: &[u8], chance: &mut Rng| {
            let programme = punched(language, &from_hex(bytes));
            try_out(language, &programme, Source::typed("data", NUMBERS), chance)
        };
        let seeds = punched_seeds(language);
        targets.push(Target::new(&format!("{name}-punched"), seeds, mutate::holes, 80, exercise));
    }
    targets
}

fn programmes(language: &dyn Language) -> Vec<std::path::PathBuf> {
    let mut files = files_in(&in_project("fixtures").join(language.name()));
    files.retain(|file| {
        file.extension()
            .is_some_and(|it| ["txt", "csv", "cvt", "words"].iter().any(|own| it == *own))
    });
    files
}

fn typed_seeds(language: &dyn Language) -> Vec<Vec<u8>> {
    let with_data = |file: &Path| {
        let data = std::fs::read(file.with_extension("data")).unwrap_or(NUMBERS.into());
        [std::fs::read(file).unwrap(), DATA.into(), data].concat()
    };
    programmes(language).iter().map(|file| with_data(file)).collect()
}

pub(super) fn punched_seeds(language: &'static dyn Language) -> Vec<Vec<u8>> {
    let hints = Hints { language: Some(language), ..Hints::default() };
    let punch = |file: &Path| identify::open(file, &hints)?.into_reading();
    let readings = programmes(language).into_iter().filter_map(|file| punch(&file).ok());
    readings.map(|reading| to_hex(reading.pieces)).collect()
}

fn punched(language: &dyn Language, pieces: &[Piece]) -> Source {
    let code = language.codes().first().map(|name| builtin(name).unwrap());
    Source::punched("programme", pieces, code)
}

fn as_typed(language: &dyn Language, bytes: &[u8], chance: &mut Rng) -> String {
    let Some(text) = modest_text(bytes) else { return String::new() };
    let (programme, data) = text.split_once(DATA).unwrap_or((&text, NUMBERS));
    let mut programme = Source::typed("programme", programme);
    if let Some(Ok(pieces)) = language.punch(&programme).filter(|_| chance.u8(..4) == 0) {
        programme = punched(language, &pieces);
    }
    let data = match code::punch(data, builtin(language.codes()[0]).unwrap()) {
        Ok(pieces) if chance.u8(..4) == 0 => punched(language, &pieces),
        _ => Source::typed("data", data),
    };
    try_out(language, &programme, data, chance)
}

fn settings(language: &dyn Language, chance: &mut Rng) -> Settings {
    let mut settings = Settings::default();
    for setting in language.settings() {
        match setting.kind {
            _ if chance.u8(..8) > 0 => {}
            SettingKind::Switch => settings.set(setting.flag, "true"),
            SettingKind::Choice(words) => settings.set(setting.flag, *pick(words, chance)),
            SettingKind::Value(_) => {
                let values = ["0", "1", "7", "-1", "1=2", "3,4", "31", "1024", "4294967295"];
                settings.set(setting.flag, *pick(&values, chance));
            }
            SettingKind::Input => {}
        }
    }
    if language.accept(&settings).is_ok() { settings } else { Settings::default() }
}

fn try_out(language: &dyn Language, programme: &Source, data: Source, chance: &mut Rng) -> String {
    assert!((0.0..=1.0).contains(&pick(LANGUAGES, chance).recognise(programme)));
    let (settings, data) = (settings(language, chance), [data]);
    let job = Job {
        data: &data,
        data_b: &data,
        arithmetic: *pick(&[Arithmetic::Period, Arithmetic::Period, Arithmetic::Double], chance),
        at_stop: *pick(&[AtStop::Auto, AtStop::Continue, AtStop::End], chance),
        budget: Budget::new(STEPS),
        trace: chance.u8(..20) == 0,
        ..Job::new(programme, &settings, jiff::civil::date(1960, 1, 1))
    };
    let sources = job.sources();
    let show = |found: &[Diagnostic]| found.iter().take(3).for_each(|it| drop(it.render(&sources)));
    let report = language.check(programme, &settings);
    show(&report.diagnostics);
    language.listing(programme).inspect(|listing| show(&listing.diagnostics));

    let (mut page, mut told) = (Vec::new(), Vec::new());
    let mut listener = |event: Event| {
        if let Event::Diagnostic(diagnostic) = event {
            told.push(diagnostic.clone());
        }
    };
    let mut console = Console::new(&mut page, &mut listener);
    let ended = language.run(&job, &mut console);
    for piece in console.finish().unwrap() {
        assert!(piece.values.iter().all(|value| value >> piece.channels == 0), "too wide a result");
    }
    match ended {
        Ok(()) => {}
        Err(Halt::Invalid(errors)) => told = errors,
        Err(Halt::Fault(fault) | Halt::Unable(fault)) => told = vec![*fault],
        Err(Halt::Output(error)) => panic!("{error}"),
    }
    show(&told);
    told.first().map_or(String::new(), |first| first.message.clone())
}
