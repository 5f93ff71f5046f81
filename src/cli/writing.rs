//! The flags that say how holes are written, which every command that writes them has.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::output::{Output, is_dash};
use super::{Outcome, names, terminal};
use crate::dump::parse_columns;
use crate::error::Result;
use crate::identify::{Hints, Item};
use crate::medium::Kind;
use crate::workflow::{self, Conversion, Product};

pub(super) const HEADING: &str = "Writing the result";

#[derive(clap::Args)]
#[command(next_help_heading = HEADING)]
pub(super) struct OutputFlags {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Replace an output file that exists
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub form: FormFlags,
}

#[derive(clap::Args)]
#[group(id = "form")]
pub(super) struct FormFlags {
    /// The result's format (see `chadless formats`) [default: by the extension of OUT; else text,
    /// or holes where no code fits]
    #[arg(long, value_name = "FORMAT", value_parser = names::output_formats(), hide_possible_values = true)]
    pub to: Option<String>,
    /// Punch the same text in another code, or in a table of your own
    #[arg(long, value_name = "CODE", value_parser = names::codes(), hide_possible_values = true)]
    to_code: Option<PathBuf>,
    /// Go on where the format or the code cannot hold everything
    #[arg(long)]
    lossy: bool,
    /// The columns of each number for deuce-decimal, such as 7-15,24-26
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',', value_parser = parse_columns)]
    fields: Vec<Range<usize>>,
    /// The resolution of a png [default: 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(25..=1200))]
    dpi: Option<u16>,
    /// How many frames a drawing has in a row, at most [default: 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(10..=2000))]
    frames_a_row: Option<u16>,
}

impl OutputFlags {
    pub fn writer<'a>(&'a self, hints: &Hints, inputs: &'a [PathBuf]) -> Result<Writer<'a>> {
        self.form.writer(self.output.as_deref(), self.force, hints, inputs)
    }
}

impl FormFlags {
    /// The user's own code table, which is an input too.
    pub fn tables(&self) -> Vec<PathBuf> {
        self.to_code.iter().filter(|path| crate::input::is_table(path)).cloned().collect()
    }

    /// Without --to, the format follows the extension of `file`.
    pub fn conversion(&self, file: Option<&Path>, hints: &Hints) -> Result<Conversion> {
        Ok(Conversion {
            formats: match (&self.to, file) {
                (Some(name), _) => vec![workflow::named_format(name)?],
                (None, Some(file)) => workflow::formats_for(file)?,
                (None, None) => Vec::new(),
            },
            to_code: self.to_code.as_deref().map(crate::input::named_code).transpose()?,
            is_lossy: self.lossy,
            fields: self.fields.clone(),
            dots_an_inch: self.dpi,
            frames_a_row: self.frames_a_row.map(usize::from),
            ..Conversion::after(hints)
        })
    }

    pub fn writer<'a>(
        &self,
        path: Option<&'a Path>,
        force: bool,
        hints: &Hints,
        inputs: &'a [PathBuf],
    ) -> Result<Writer<'a>> {
        let file = path.filter(|path| !is_dash(path));
        let conversion = self.conversion(file, hints)?;
        let output = Output::to(path, force, inputs)?;
        Ok(Writer { conversion, output, file, could_join: false, if_it_differs: Outcome::Done })
    }
}

/// Made before the work, so that a mistake in the flags costs nothing.
pub(super) struct Writer<'a> {
    conversion: Conversion,
    output: Output<'a>,
    file: Option<&'a Path>,
    /// Whether the command has --join, and it was not given.
    could_join: bool,
    /// What it comes to if a programme will not run as it did.
    if_it_differs: Outcome,
}

impl Writer<'_> {
    pub fn joining(self, joins: bool) -> Self {
        Self { conversion: Conversion { joins, ..self.conversion }, could_join: !joins, ..self }
    }

    pub fn checking_meaning(self, if_it_differs: Outcome) -> Self {
        let conversion = Conversion { checks_meaning: true, ..self.conversion };
        Self { conversion, if_it_differs, ..self }
    }

    /// Writes the items as one reading.
    pub fn write(&self, items: Vec<Item>) -> Result<Outcome> {
        let is_programme = items.iter().any(|item| item.language.is_some());
        let strips = items.iter().flat_map(Item::pieces).filter(|piece| piece.kind == Kind::Tape);
        let is_in_strips = is_programme && strips.count() > 1 && self.could_join;
        let product = self.conversion.prepare(items)?;
        if is_in_strips && product.format.name == "text" {
            terminal::say("each strip starts a line; --join splices them");
        }
        let is_guess =
            |file: &&Path| self.conversion.formats.is_empty() && file.extension().is_some();
        if let Some(file) = self.file.filter(is_guess) {
            let (file, format) = (file.display(), product.format.name);
            terminal::warn(&format!(
                "{file}: no format has this extension, so it is {format} (--to)"
            ));
        }
        product.warnings.iter().for_each(|warning| terminal::warn(warning));
        let outcome = report_faults(&product);
        if product.format.is_binary {
            self.output.take_binary(product.format.name)?;
        }
        self.output.write(|out| product.write(out))?;
        Ok(if product.runs_otherwise { outcome.max(self.if_it_differs) } else { outcome })
    }
}

pub(super) fn report_faults(product: &Product) -> Outcome {
    product.faults().iter().for_each(|fault| terminal::say(fault));
    if product.faults().is_empty() { Outcome::Done } else { Outcome::MaterialAtFault }
}
