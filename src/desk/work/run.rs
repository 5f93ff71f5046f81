//! Runs a document, as `run` does, with the data and the settings that are in its notes.

use clap::ValueEnum;
use serde::Deserialize;
use serde_json::{Value, json};

use super::teller::Teller;
use crate::desk::check::Finding;
use crate::desk::document::Document;
use crate::desk::folder::Folder;
use crate::error::{Error, Result, counted};
use crate::identify::Item;
use crate::input::Input;
use crate::lang::{Budget, Event, Job, Source};
use crate::workflow::{self, Conversion, Ending, Programme};

/// A loop that warns without end must not fill the page.
const MOST_SAID: usize = 1200;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Run {
    name: String,
    arithmetic: Option<String>,
    at_stop: Option<String>,
    date: Option<String>,
    max_steps: Option<u64>,
    trace: bool,
}

impl Run {
    pub fn execute(self, folder: &Folder, mut teller: &Teller) -> Result<Value> {
        let document = Document::open(folder, &self.name)?;
        let (item, choices) = (document.item()?, &document.notes.choices);
        let programme = document.programme(folder, &item)?;
        warn_of(&item, teller);
        let hints = programme.data_hints(&document.hints()?);
        let typed =
            Some(choices.typed_data.as_bytes()).filter(|text| !text.trim_ascii().is_empty());
        let typed = typed.map(|text| {
            let input = Input::Bytes("typed data.txt", text);
            workflow::open_together([input], &hints, None, &|_| ()).all()
        });
        let open = |file: &[String]| folder.open(file, &hints, &|_| ());
        let source = |items: Result<Vec<Item>>| Ok(data(&programme, &items?, teller));
        let main = typed.into_iter().chain(choices.data.chunks(1).map(open));
        let second = choices.data_b.chunks(1).filter(|_| programme.language.has_second_reader());
        let date =
            self.date.map(|date| date.parse().map_err(|error| Error::new(error).at("the date")));
        let job = Job {
            data: &main.map(source).collect::<Result<Vec<_>>>()?,
            data_b: &second.map(open).map(source).collect::<Result<Vec<_>>>()?,
            arithmetic: choice(self.arithmetic)?,
            at_stop: choice(self.at_stop)?,
            budget: Budget::new(self.max_steps.unwrap_or(Budget::DEFAULT_STEPS)),
            trace: self.trace,
            ..programme.job(date.transpose()?)
        };
        let (sources, listening, mut lines) = (job.sources(), teller, 0);
        let mut listener = |event: Event| {
            lines += usize::from(matches!(event, Event::Line(_)));
            match event {
                Event::Diagnostic(found) => listening.say(json!(Finding::of(found, &sources))),
                Event::Line(line) if lines <= MOST_SAID => listening.say(json!(line)),
                Event::Line(_) if lines == MOST_SAID + 1 => {
                    listening.say(json!("further lines are not shown"))
                }
                Event::Line(_) => {}
            }
        };
        let ran = programme.run(&job, &mut teller, &mut listener)?;
        let mut punched = Vec::new();
        if ran.ending != Ending::Invalid && !ran.punched.is_empty() {
            let formats = vec![workflow::named_format("json")?];
            let conversion = Conversion { formats, ..Conversion::default() };
            conversion.prepare(vec![programme.result(ran.punched)?])?.write(&mut punched)?;
        }
        Ok(json!({
            "ending": match ran.ending {
                Ending::Finished => "finished",
                Ending::Invalid => "invalid",
                Ending::Fault => "fault",
                Ending::Unable => "unable",
            },
            "faults": ran.faults.iter().map(|fault| Finding::of(fault, &sources)).collect::<Vec<_>>(),
            "punched": String::from_utf8_lossy(&punched),
        }))
    }
}

fn choice<T: ValueEnum + Default>(name: Option<String>) -> Result<T> {
    name.map_or(Ok(T::default()), |name| T::from_str(&name, true).map_err(Error::new))
}

fn data(programme: &Programme, items: &[Item], teller: &Teller) -> Source {
    items.iter().for_each(|item| warn_of(item, teller));
    let data = programme.data(items);
    data.remarks.iter().for_each(|remark| teller.say(json!(remark)));
    data.source
}

/// A doubt in the programme or its data is a doubt in the result.
fn warn_of(item: &Item, teller: &Teller) {
    let unit = item.pieces().first().map_or("frame", |piece| piece.kind.unit());
    let doubts = item.doubts();
    let doubted =
        (doubts > 0).then(|| format!("{}: {} still in doubt", item.name, counted(doubts, unit)));
    for warning in doubted.into_iter().chain(workflow::warnings(item)).take(MOST_SAID) {
        teller.say(json!(format!("warning: {warning}")));
    }
}
