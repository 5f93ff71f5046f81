//! Makes a bag of some items, and verifies the folder's bags.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::collection::Collection;
use super::teller::Teller;
use crate::archive::{self, Audit, Creator, ReportFormat, RunOptions, Search, Totals, Verifier};
use crate::desk::folder::{Folder, portable};
use crate::error::{Error, Result};
use crate::input::shown;

/// The folder that new bags go in.
const SHELF: &str = "bags";

#[derive(Deserialize)]
pub(super) struct Bag {
    title: String,
    names: Vec<String>,
}

#[derive(Deserialize)]
pub(super) struct Verify {
    /// Without one, it is the whole folder.
    name: Option<String>,
    #[serde(default)]
    rerun: bool,
}

impl Bag {
    pub fn execute(self, folder: &Folder, teller: &Teller) -> Result<Value> {
        if self.names.is_empty() || self.title.trim().is_empty() {
            return Err(Error::new("a bag needs a name, and one item at least"));
        }
        let name = folder.vacant(&format!("{SHELF}/{}", portable(&self.title)))?;
        let collection = Collection::of(folder, &self.names)?;
        let creator = Creator {
            sheet: Some(collection.sheet.clone()),
            title: Some(self.title),
            algorithms: Vec::new(),
            info: Vec::new(),
            options: RunOptions::default(),
            follows_links: false,
            replaces: false,
            bar: teller.bar.clone(),
        };
        let created = creator.create(&collection.root, &folder.path(&name)?)?;
        let items = created.items.iter().map(|item| {
            json!({"name": item.name, "status": item.status.name(), "remarks": item.remarks})
        });
        let warnings = created.warnings.iter().map(|it| format!("{}: {}", it.path, it.note));
        Ok(json!({
            "name": name,
            "files": created.files,
            "items": items.collect::<Vec<_>>(),
            "warnings": warnings.collect::<Vec<_>>(),
        }))
    }
}

impl Verify {
    /// The child works in the folder, so the report has no path of this computer.
    pub fn execute(self, folder: &Folder, teller: &Teller) -> Result<Value> {
        self.name.as_deref().map(|name| folder.path(name)).transpose()?;
        let start = Path::new(".").join(self.name.as_deref().unwrap_or(""));
        let leads_out =
            |path: &Path| !path.canonicalize().is_ok_and(|it| it.starts_with(folder.root()));
        let search = Search::avoiding(&start, &leads_out);
        let outside = search.barred.clone();
        let verifier =
            Verifier { rerun: self.rerun, bar: teller.bar.clone(), ..Verifier::default() };
        let Audit { verdicts, uncovered } = verifier.audit(&[search], &|_| Ok(()))?;
        let report = |format: ReportFormat| -> Result<String> {
            let mut bytes = Vec::new();
            archive::write_report(&verdicts, uncovered, format, true, &mut bytes)?;
            Ok(String::from_utf8_lossy(&bytes).into_owned())
        };
        let outside = outside.iter().map(|path| {
            format!("{} was not checked: it is a link that leads out of the folder", shown(path))
        });
        Ok(json!({
            "totals": Totals::of(&verdicts, uncovered).to_string(),
            "warnings": outside.collect::<Vec<_>>(),
            "json": report(ReportFormat::Json)?,
            "csv": report(ReportFormat::Csv)?,
            "html": report(ReportFormat::Html)?,
        }))
    }
}
