//! From items to what is written: punching, transcoding, the choice of format, and what it loses.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use super::fidelity::Original;
use super::listing::{self, Listing};
use super::named_format;
use crate::code::{self, Code};
use crate::dump::{self, Context, Format};
use crate::error::{Error, Result, counted};
use crate::identify::{self, Content, Hints, Item, Nature};
use crate::medium::Reading;

/// The formats in which a value that is in doubt is marked.
const SHOW_DOUBTS: [&str; 5] = ["json", "holes", "csv", "png", "svg"];

/// A drawing of fewer frames cannot be scanned again.
const FEWEST_DRAWN: usize = 10;

/// What the user has asked of the output.
#[derive(Default)]
pub(crate) struct Conversion {
    /// The formats that are allowed, or none where it is left open.
    pub formats: Vec<&'static Format>,
    /// Whether strips are spliced into one tape.
    pub joins: bool,
    pub to_code: Option<Arc<Code>>,
    /// Whether typed text is in a code that the user named, to be transcoded from.
    pub has_from_code: bool,
    pub is_lossy: bool,
    /// Whether a programme or its data is read back, to see that it still means the same.
    pub checks_meaning: bool,
    pub first_column: Option<usize>,
    pub fields: Vec<Range<usize>>,
    pub dots_an_inch: Option<u16>,
    pub frames_a_row: Option<usize>,
}

/// Pieces that are in one code.
struct Part {
    reading: Reading,
    code: Option<Arc<Code>>,
}

/// Ready to be written.
pub(crate) struct Product<'a> {
    pub format: &'static Format,
    pub warnings: Vec<String>,
    /// Whether it is a programme or data that will not run as the input does.
    pub runs_otherwise: bool,
    parts: Vec<Part>,
    /// In place of the parts, for the format of that name.
    listing: Option<Listing>,
    conversion: &'a Conversion,
}

impl Product<'_> {
    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        if let Some(listing) = &self.listing {
            return Ok(out.write_all(listing.text.as_bytes())?);
        }
        let write =
            |part: &Part| (self.format.write)(&part.reading, &self.conversion.context(part), out);
        self.parts.iter().try_for_each(write)
    }

    /// What is wrong with the material, though it can be written.
    pub fn faults(&self) -> &[String] {
        self.listing.as_ref().map_or(&[], |listing| &listing.faults)
    }
}

impl Conversion {
    /// The plain conversion of what was opened with these hints.
    pub fn after(hints: &Hints) -> Self {
        let (has_from_code, first_column) = (hints.code.is_some(), hints.first_column);
        Self { has_from_code, first_column, ..Self::default() }
    }

    fn context<'a>(&'a self, part: &'a Part) -> Context<'a> {
        let Self { first_column, dots_an_inch, frames_a_row, .. } = *self;
        let (code, fields) = (part.code.as_deref(), &self.fields[..]);
        Context { code, fields, first_column, dots_an_inch, frames_a_row, salvage: false }
    }

    /// Makes one reading of the items.
    pub fn prepare(&self, items: Vec<Item>) -> Result<Product<'_>> {
        let mut formats = self.formats.clone();
        if formats.first().is_some_and(|format| format.name == listing::FORMAT.name) {
            if let listing @ Some(_) = listing::of(&items)? {
                return Ok(Product { listing, ..self.product(&listing::FORMAT, Vec::new()) });
            }
            formats = vec![named_format("text")?];
        }
        let is_binary =
            |item: &Item| item.language.is_some() && item.findings.nature == Nature::Binary;
        if formats.is_empty() && items.iter().any(is_binary) {
            formats.push(named_format("holes")?);
        }
        let original = self.checks_meaning.then(|| Original::of(&items)).flatten();
        let (mut parts, mut losses, mut warnings) = (Vec::<Part>::new(), Vec::new(), Vec::new());
        for item in items {
            losses.extend(item.findings.losses.iter().cloned());
            let part = self.part(item, &formats, &mut losses, &mut warnings)?;
            let laid = |part: &Part| {
                part.code.as_ref().map(|code| (code.name.clone(), code.fitting.layout))
            };
            match parts.last_mut() {
                Some(last) if laid(last) == laid(&part) => last.reading.extend(part.reading),
                _ => parts.push(part),
            }
        }
        if self.joins {
            parts = vec![one_part(parts)];
            parts[0].reading.join_strips();
        }
        let mut product = self.in_format(parts, formats, losses)?;
        product.warnings.splice(0..0, warnings);
        if let Some(mut original) = original {
            for part in &product.parts {
                original.read_back(&part.reading, &self.context(part), product.format);
            }
            let verdict = original.verdict(product.format);
            product.warnings.extend(verdict.warnings);
            product.runs_otherwise = verdict.differs;
        }
        Ok(product)
    }

    fn product(&self, format: &'static Format, parts: Vec<Part>) -> Product<'_> {
        let (warnings, listing) = (Vec::new(), None);
        Product { format, warnings, runs_otherwise: false, parts, listing, conversion: self }
    }

    fn part(
        &self,
        mut item: Item,
        formats: &[&'static Format],
        losses: &mut Vec<String>,
        warnings: &mut Vec<String>,
    ) -> Result<Part> {
        let (name, is_typed) = (item.name.clone(), matches!(item.content, Content::Typed(_)));
        // Of the formats that share an extension, a programme's own medium picks one.
        let own = item.code.as_ref().map(|code| code.kind);
        let target =
            formats.iter().find(|format| format.holds.kind() == own).or(formats.first()).copied();
        if is_typed && self.to_code.is_some() && !self.has_from_code {
            item.name_code(self.to_code.clone());
        } else if let Some(code) = item.choose_code(target)
            && !goes_without_saying(&code, target)
        {
            warnings.push(format!(
                "{name}: no code is named, so it is punched in {} (--code)",
                code.name
            ));
        }
        let (code, reading) = (item.punched_code(), item.into_reading()?);
        let Some(to) = self.to_code.as_ref().filter(|_| !is_typed || self.has_from_code) else {
            return Ok(Part { reading, code });
        };
        let fault =
            || Error::new("no code fits these holes, so --to-code needs --code too").at(&name);
        let done = code::transcode(&reading, &*code.ok_or_else(fault)?, to)?;
        losses.extend(done.losses);
        if done.has_folded {
            warnings
                .push(format!("{name}: some letters change their case in the {} code", to.name));
        }
        Ok(Part { reading: done.reading, code: Some(to.clone()) })
    }

    /// Settles the format, and refuses to lose holes unless it is text or that is allowed.
    fn in_format(
        &self,
        mut parts: Vec<Part>,
        formats: Vec<&'static Format>,
        mut losses: Vec<String>,
    ) -> Result<Product<'_>> {
        let kind =
            parts.iter().find_map(|part| part.reading.pieces.first()).map(|piece| piece.kind);
        let suited =
            formats.iter().find(|format| format.holds.kind().is_none_or(|held| Some(held) == kind));
        let fallback = if parts.iter().any(|part| part.code.is_some()) { "text" } else { "holes" };
        let format =
            suited.or(formats.first()).copied().map_or_else(|| named_format(fallback), Ok)?;
        let (is_text, mut warnings) = (format.name == "text", Vec::new());
        if !is_text && parts.len() > 1 {
            parts = vec![one_part(parts)];
        }
        for part in parts.iter_mut().filter(|part| is_text && part.code.is_none()) {
            part.code = identify::nearest_code(&part.reading);
            warnings.extend(part.code.as_ref().map(|code| {
                let name = &code.name;
                format!("no code fits, so this text in {name} is a guess, and loses the holes (--code, or --to holes)")
            }));
        }
        losses.extend(
            parts.iter().flat_map(|part| dump::losses(format, &part.reading, &self.context(part))),
        );
        if !losses.is_empty() && !is_text && !self.is_lossy {
            let (name, losses) = (format.name, losses.join("; and "));
            return Err(Error::new(format!("{name} would lose {losses}; --lossy allows that")));
        }
        warnings.extend(losses.iter().map(|loss| format!("{} loses {loss}", format.name)));
        warnings.extend(unmarked_doubts(&parts, format).filter(|_| !is_text));
        if format.name == "png" {
            for part in &mut parts {
                let new_line = self.context(part).code.and_then(|it| code::punch("\n", it).ok());
                let new_line = new_line.into_iter().flatten().flat_map(|piece| piece.values);
                warnings.extend(lengthen(&mut part.reading, &new_line.collect::<Vec<_>>()));
            }
        }
        Ok(Product { warnings, ..self.product(format, parts) })
    }
}

/// Adds to a lone scrap, and says so. Empty lines show its code, as blank tape does not.
fn lengthen(reading: &mut Reading, new_line: &[u16]) -> Option<String> {
    let [scrap] = &mut reading.pieces[..] else { return None };
    let lacking = FEWEST_DRAWN.checked_sub(scrap.values.len()).filter(|&lacking| lacking > 0)?;
    let is_line = !new_line.is_empty() && scrap.values.ends_with(new_line);
    let (filling, name) =
        if is_line { (new_line, "empty line") } else { (&[0][..], "blank frame") };
    let count = lacking.div_ceil(filling.len());
    scrap.values.extend(filling.repeat(count));
    let added = counted(count, name);
    Some(format!("the tape is too short to be scanned again, so it is drawn with {added} after it"))
}

/// A plain dump gets passed on, and whoever has it next will take every value for sure.
fn unmarked_doubts(parts: &[Part], format: &Format) -> Option<String> {
    let pieces = parts.iter().flat_map(|part| &part.reading.pieces);
    let unit = pieces.clone().find(|piece| !piece.doubts.is_empty())?.kind.unit();
    let (name, doubts) = (format.name, counted(pieces.map(|piece| piece.doubts.len()).sum(), unit));
    (!SHOW_DOUBTS.contains(&name))
        .then(|| format!("{name} does not mark the {doubts} in doubt; --to json does"))
}

/// Whether text that is punched in `code` for lack of any other comes out as anyone would expect.
fn goes_without_saying(code: &Code, target: Option<&Format>) -> bool {
    match target.filter(|format| !matches!(format.name, "text" | "transcript")) {
        Some(format) => format.code == Some(&code.name),
        None => code.name == code.kind.usual_code(),
    }
}

/// Pieces in different codes have none between them.
fn one_part(parts: Vec<Part>) -> Part {
    let name = |part: &Part| part.code.as_ref().map(|code| code.name.clone());
    let is_shared = parts.windows(2).all(|pair| name(&pair[0]) == name(&pair[1]));
    let code = parts.first().and_then(|part| part.code.clone()).filter(|_| is_shared);
    let mut reading = Reading::default();
    parts.into_iter().for_each(|part| reading.extend(part.reading));
    Part { reading, code }
}
