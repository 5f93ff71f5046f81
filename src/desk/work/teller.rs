//! What a child has to say, gathered up and sent a few times a second.

use std::io::Write;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;
use serde_json::{Value, json};

pub(super) struct Teller {
    /// It is never drawn, and only counts.
    pub bar: ProgressBar,
    unsent: Mutex<Unsent>,
}

#[derive(Default)]
struct Unsent {
    printed: Vec<u8>,
    said: Vec<Value>,
    is_finished: bool,
}

impl Teller {
    pub fn new() -> Self {
        let bar = ProgressBar::hidden();
        bar.set_length(0);
        Self { bar, unsent: Mutex::default() }
    }

    /// A line for the operator, or a finding.
    pub fn say(&self, said: Value) {
        self.unsent().said.push(said);
    }

    /// Gives false once there is no more to report.
    pub fn report(&self) -> bool {
        let mut unsent = self.unsent();
        !unsent.is_finished && self.send_progress(&mut unsent)
    }

    pub fn finish(&self, result: &Value) {
        let mut unsent = self.unsent();
        self.send_progress(&mut unsent);
        unsent.is_finished = true;
        send(result);
    }

    fn send_progress(&self, unsent: &mut Unsent) -> bool {
        send(&json!({"progress": {
            "done": self.bar.position(),
            "all": self.bar.length(),
            "doing": self.bar.message(),
            "printed": String::from_utf8_lossy(&std::mem::take(&mut unsent.printed)),
            "said": std::mem::take(&mut unsent.said),
        }}))
    }

    fn unsent(&self) -> MutexGuard<'_, Unsent> {
        self.unsent.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn send(line: &Value) -> bool {
    std::io::stdout().write_all(format!("{line}\n").as_bytes()).is_ok()
}

/// The teleprinter's page. Each write is whole characters.
impl Write for &Teller {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.unsent().printed.extend(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
