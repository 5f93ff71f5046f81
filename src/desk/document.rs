//! An item as the desk works on it: a JSON reading of its own, beside the originals.

use std::io::Write;

use super::folder::Folder;
use super::notes::Notes;
use super::storing::{self, Places};
use crate::code::builtin;
use crate::dump::{Context, json};
use crate::error::{Error, Result};
use crate::identify::{self, Content, Hints, Item};
use crate::lang::{self, SettingKind};
use crate::limits::FileSize;
use crate::medium::Reading;
use crate::workflow::{self, Destination, Programme};

#[derive(Clone)]
pub(super) struct Document {
    pub name: String,
    pub notes: Notes,
    pub reading: Reading,
    /// Of the file, when it was read or written.
    pub revision: String,
    pub places: Places,
}

impl Document {
    /// One reading of the items that were opened from `files`. It is not saved yet.
    pub fn of(items: Vec<Item>, files: Vec<String>) -> Result<Self> {
        let (mut reading, mut found, mut warnings) = (Reading::default(), Vec::new(), Vec::new());
        let language = items.iter().find_map(|item| item.language).map(|it| it.name());
        let is_alone = items.len() == 1;
        for item in items {
            found.push(workflow::describe(&item));
            let named =
                |it: &String| if is_alone { it.clone() } else { format!("{}: {it}", item.name) };
            let is_unsaid = item.findings.is_shaky && item.warnings.is_empty();
            warnings.extend(
                item.warnings.iter().chain(item.guesses.iter().filter(|_| is_unsaid)).map(named),
            );
            let losses = item.findings.losses.iter();
            warnings.extend(losses.map(|loss| named(&format!("--channels leaves out {loss}"))));
            reading.extend(workflow::as_holes(item)?.into_reading()?);
        }
        let name = files.first().cloned().unwrap_or_default();
        if reading.pieces.iter().all(|piece| piece.values.is_empty()) {
            return Err(Error::new("it has no frames or cards").at(name));
        }
        let notes = Notes { files, found: found.join("\n"), ..Notes::default() };
        let mut document =
            Self { name, notes, reading, revision: String::new(), places: Places::default() };
        // What the holes still show is said afresh at every check, and goes once it is mended.
        let again = document.outline()?;
        warnings.retain(|said| !again.warnings.iter().any(|still| said.ends_with(still)));
        document.notes.warnings = warnings;
        let is_forgotten = again.language.map(|it| it.name()) != language;
        document.notes.choices.language = language.filter(|_| is_forgotten).map(String::from);
        Ok(document)
    }

    pub fn open(folder: &Folder, name: &str) -> Result<Self> {
        let path = folder.file(name)?;
        let read = || -> Result<Self> {
            let (notes, revision) = head(folder, name)?;
            let reading = json::read(&FileSize::READING.read(&path)?, &Context::default())?;
            Ok(Self { name: name.to_owned(), notes, reading, revision, places: Places::default() })
        };
        read().map_err(|error| error.within(name))
    }

    /// Saves it for the first time, as `STEM.json` or the like, and gives its name.
    pub fn create(&self, folder: &Folder, stem: &str) -> Result<String> {
        folder.create(&format!("{stem}.json"), |out| self.write(out))
    }

    /// Replaces its file, unless something else has, and gives the new revision.
    pub fn save(&self, folder: &Folder) -> Result<String> {
        let path = folder.file(&self.name)?;
        let attempt = || {
            Destination { path: &path, replaces: true, inputs: &[] }.write(|out| {
                self.write(out)?;
                let is_unchanged = revision(folder, &self.name)? == self.revision;
                is_unchanged
                    .then_some(())
                    .ok_or_else(|| Error::new("another program has just changed it"))
            })
        };
        workflow::patiently(attempt)?;
        Ok(format!("{}-{}", self.notes.saves, folder.stamp(&self.name)?))
    }

    fn write(&self, out: &mut dyn Write) -> Result<()> {
        storing::write(&self.notes, &self.reading, &self.places, out)
    }

    pub fn hints(&self) -> Result<Hints> {
        let choices = &self.notes.choices;
        Ok(Hints {
            code: choices.code.as_deref().map(builtin).transpose()?.cloned(),
            language: choices.language.as_deref().map(lang::named).transpose()?,
            ..Hints::default()
        })
    }

    /// As a command would open its file.
    pub fn item(&self) -> Result<Item> {
        self.settled(self.reading.clone())
    }

    /// The same without the places in pictures, which are most of a reel and nothing to a check.
    pub fn outline(&self) -> Result<Item> {
        let pieces = self.reading.pieces.iter().map(storing::without_sightings).collect();
        self.settled(Reading { code: self.reading.code.clone(), ..Reading::of(pieces) })
    }

    fn settled(&self, reading: Reading) -> Result<Item> {
        let mut item = Item::new(&self.name, json::FORMAT.name, Content::Punched(reading));
        identify::settle(std::slice::from_mut(&mut item), &self.hints()?);
        Ok(item)
    }

    /// Its item as a programme, with the settings that are for its language.
    pub fn programme(&self, folder: &Folder, item: &Item) -> Result<Programme> {
        let mut programme = Programme::of(std::slice::from_ref(item))?;
        for (flag, value) in &self.notes.choices.settings {
            match programme.language.settings().iter().find(|setting| setting.flag == flag) {
                Some(setting) if matches!(setting.kind, SettingKind::Input) => {
                    let items =
                        folder.open(std::slice::from_ref(value), &Hints::default(), &|_| ())?;
                    programme.set_input(flag, identify::source(&items))?;
                }
                Some(_) => programme.set(flag, value)?,
                None => {}
            }
        }
        programme.accept_settings().map(|()| programme)
    }

    pub fn doubts(&self) -> usize {
        self.reading.pieces.iter().map(|piece| piece.doubts.len()).sum()
    }
}

/// Of a reading as it is on the disk now. The count of saves tells apart two in one tick of the clock.
pub(super) fn revision(folder: &Folder, name: &str) -> Result<String> {
    head(folder, name).map(|(_, revision)| revision)
}

fn head(folder: &Folder, name: &str) -> Result<(Notes, String)> {
    let original = || Error::new("this is an original, and originals are never altered").at(name);
    let stamp = folder.stamp(name)?;
    let notes = Notes::of(&folder.file(name)?)?.ok_or_else(original)?;
    let revision = format!("{}-{stamp}", notes.saves);
    Ok((notes, revision))
}
