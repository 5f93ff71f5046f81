//! Which panics are findings, and keeping them so that a run can go on.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Mutex;
use std::{env, fs};

use libfuzzer_sys::Corpus;

use crate::trials::Outcome;

/// Names a folder to keep findings in. Without it, the first one ends the run.
const FINDINGS: &str = "CHADLESS_FUZZ_FINDINGS";

struct Panic {
    place: String,
    message: String,
}

/// The latest, on any thread.
static PANIC: Mutex<Option<Panic>> = Mutex::new(None);

pub fn watch() {
    // The first picture sets a hook that hides the decoders' panics. This one has to replace it.
    let _ = chadless::open(chadless::Input::bytes("picture", "GIF89a"));
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        let message = panic.payload_as_str().unwrap_or_default().to_owned();
        *PANIC.lock().unwrap() = Some(Panic { place, message });
    }));
}

pub fn attempt(trial: &str, input: &[u8], exercise: impl FnOnce() -> Outcome) -> Corpus {
    let outcome = panic::catch_unwind(AssertUnwindSafe(exercise));
    let Some(Panic { place, message }) = PANIC.lock().unwrap().take() else { return Corpus::Keep };
    // A decoder's panic is forgiven where it becomes a refusal. Only others' paths are absolute.
    let is_refused =
        matches!(outcome, Ok(Err(error)) if !error.to_string().contains("scanner failed"));
    if is_refused && Path::new(&place).is_absolute() {
        return Corpus::Keep;
    }
    let report = format!("{trial}: {place}: {message}\n");
    let Some(folder) = env::var_os(FINDINGS) else {
        eprint!("{report}");
        std::process::abort();
    };
    // The shortest input is kept for each place and first word.
    let first_word = message.split([' ', ':']).next().unwrap_or_default();
    let kind = crc32fast::hash([&place, first_word].concat().as_bytes());
    let file = Path::new(&folder).join(format!("{}-{kind:08x}", trial.replace('.', "-")));
    if !fs::metadata(&file).is_ok_and(|kept| kept.len() <= input.len() as u64) {
        fs::write(&file, input).and(fs::write(file.with_extension("txt"), report)).unwrap();
    }
    Corpus::Reject
}
