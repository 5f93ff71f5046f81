//! What the page may ask, and what the desk remembers between one request and the next.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hyper::{Method, StatusCode};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::camera::{Camera, Shot};
use super::check::Check;
use super::document::{self, Document};
use super::editing::Changes;
use super::export::Export;
use super::folder::{Folder, name_of, portable};
use super::http::{Answer, Refusal, Request, Server};
use super::notes::Notes;
use super::shelf::Shelf;
use super::summary::Summary;
use super::{assets, menus, work};
use crate::error::{Error, Result};
use crate::identify::{Content, Item};
use crate::limits::FileSize;
use crate::medium::Reading;
use crate::review::{Access, Decoding, Pictures};

type Answered = std::result::Result<(), Refusal>;

struct Desk {
    folder: Folder,
    /// The last that was worked on, as it is on the disk. Whoever holds this may replace a reading.
    document: Mutex<Option<Document>>,
    /// By name, each with the stamp of the file that it is true of.
    summaries: Mutex<HashMap<String, (String, Summary)>>,
    /// There is one at a time, after the number of its turn.
    camera: Mutex<(u64, Option<Camera>)>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Filming {
    turn: u64,
    channels: Option<u8>,
    shots: Vec<Shot>,
}

/// Answers requests until the process ends.
pub(crate) fn serve(server: Server, folder: Folder) -> Result<()> {
    let (document, summaries, camera) = Default::default();
    let desk = Desk { folder, document, summaries, camera };
    server.run(Arc::new(move |request, answer| desk.answer(request, answer)))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Desk {
    fn answer(&self, request: Request, answer: &Answer) -> Answered {
        let missing = || Refusal::new(StatusCode::NOT_FOUND, "the desk has no such page");
        if request.method == Method::GET {
            let (media_type, text) = assets::asset(&request.route).ok_or_else(missing)?;
            answer.bytes(media_type, text.into_bytes());
            return Ok(());
        } else if request.method != Method::POST {
            return Err(Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "the desk takes GET and POST",
            ));
        }
        match request.route.as_str() {
            "menus" => answer.line(&menus::menus()),
            "shelf" => answer.line(&Shelf::of(&self.folder)),
            "summary" => answer.line(&self.summary(request.json::<Named>()?.name)?),
            "upload" => answer.line(&json!({"name": self.upload(request)?})),
            "open" => self.open(&request.json::<Named>()?.name, answer)?,
            "revision" => answer.line(&self.revision(&request.json::<Named>()?.name)?),
            "edit" => self.edit(request.json()?, answer)?,
            "export" => answer.line(&request.json::<Export>()?.make(&self.folder)?),
            "work" => work::commission(&self.folder, &request.json()?, answer)?,
            "camera/start" => self.start_camera(&request.json()?, answer)?,
            "camera/shots" => self.film(request.json()?, false, answer)?,
            "camera/finish" => self.film(request.json()?, true, answer)?,
            _ => return Err(missing()),
        }
        Ok(())
    }

    fn summary(&self, name: String) -> Result<Summary> {
        let stamp = self.folder.stamp(&name)?;
        let known = lock(&self.summaries).get(&name).filter(|known| known.0 == stamp).cloned();
        let summary = known.map_or_else(|| Summary::of(&self.folder, &name), |known| known.1);
        lock(&self.summaries).insert(name, (stamp, summary.clone()));
        Ok(summary)
    }

    fn upload(&self, request: Request) -> std::result::Result<String, Refusal> {
        request.check_length(FileSize::UPLOAD)?;
        let name = request.parameter("name").ok_or_else(|| Error::new("the file has no name"))?;
        Ok(self.folder.create(&portable(&name), |out| request.copy_to(out))?)
    }

    fn revision(&self, name: &str) -> Result<serde_json::Value> {
        Ok(json!({"revision": document::revision(&self.folder, name)?}))
    }

    fn take_document(&self, last: &mut Option<Document>, name: &str) -> Result<Document> {
        let revision = document::revision(&self.folder, name)?;
        let known = last.take().filter(|last| last.name == name && last.revision == revision);
        known.map_or_else(|| Document::open(&self.folder, name), Ok)
    }

    /// The holes come at once, and the pictures when they have been found.
    fn open(&self, name: &str, answer: &Answer) -> Result<()> {
        #[derive(Serialize)]
        struct Opened<'a> {
            revision: &'a str,
            notes: &'a Notes,
            reading: &'a Reading,
            decoding: Decoding,
            check: Check,
        }
        let mut last = lock(&self.document);
        let document = self.take_document(&mut last, name)?;
        *last = Some(document.clone());
        drop(last);
        let item = document.outline()?;
        answer.line(&Opened {
            revision: &document.revision,
            notes: &document.notes,
            reading: &document.reading,
            decoding: Decoding::of(item.code.as_deref()),
            check: Check::of(&self.folder, &document, &item),
        });
        // So that the first edit is saved as quickly as the rest.
        document.places.of(&document.reading)?;
        let locate = |path: &Path| self.folder.file(&name_of(path)?).ok();
        let access = Access { locate: &locate, is_wanted: &|| answer.is_wanted() };
        let (mut pictures, mut warnings) = (Pictures::default(), Vec::new());
        pictures.add(
            &Item { content: Content::Punched(document.reading), ..item },
            access,
            &mut warnings,
        );
        answer.line(&json!({"pictures": pictures, "warnings": warnings}));
        Ok(())
    }

    /// The check does not wait for the disk.
    fn edit(&self, changes: Changes, answer: &Answer) -> Answered {
        let mut last = lock(&self.document);
        let document = self.take_document(&mut last, &changes.name)?;
        if document.revision != changes.revision {
            *last = Some(document);
            let cause = format!("{} has been changed in another tab or program", changes.name);
            return Err(Refusal::new(StatusCode::CONFLICT, cause));
        }
        let document = changes.apply(document)?;
        let check = || {
            let Ok(item) = document.outline() else { return };
            let (check, code) = (Check::of(&self.folder, &document, &item), item.code.as_deref());
            answer.line(&json!({"check": check, "decoding": Decoding::of(code)}));
        };
        let revision = std::thread::scope(|scope| {
            let saving =
                std::thread::Builder::new().spawn_scoped(scope, || document.save(&self.folder))?;
            check();
            saving.join().map_err(|_| Error::new("it could not be saved"))?
        })?;
        answer.line(&json!({"revision": revision}));
        *last = Some(Document { revision, ..document });
        Ok(())
    }

    /// What the last camera read, if its tab was closed, is saved first.
    fn start_camera(&self, filming: &Filming, answer: &Answer) -> Result<()> {
        let (turn, camera) = &mut *lock(&self.camera);
        let next = Camera::new(work::channels(filming.channels)?);
        let earlier = camera.replace(next).and_then(|earlier| earlier.finish(&self.folder).ok());
        *turn += 1;
        answer.line(&json!({"turn": turn, "earlier": earlier}));
        Ok(())
    }

    fn film(&self, filming: Filming, is_last: bool, answer: &Answer) -> Answered {
        let (turn, slot) = &mut *lock(&self.camera);
        let Some(camera) = slot.as_mut().filter(|_| *turn == filming.turn) else {
            let cause = "another tab has taken the camera; what was read here is in the folder";
            return Err(Refusal::new(StatusCode::CONFLICT, cause));
        };
        let live = camera.take(&self.folder, filming.shots)?;
        match slot.take_if(|_| is_last) {
            Some(camera) => answer.line(&json!({"name": camera.finish(&self.folder)?})),
            None => answer.line(&live),
        }
        Ok(())
    }
}
