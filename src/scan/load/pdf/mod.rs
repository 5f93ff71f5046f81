//! The pages of a scanner's PDF, as they are shown and at the scan's own resolution.

mod canvas;
mod content;
mod image;
mod streams;

use hayro_syntax::Pdf;

use super::faults::guarded;
use super::picture::Visitor;
use super::size::{check_count, check_total};
use crate::error::{Error, Result};
use canvas::Canvas;
use streams::Allowance;

pub(super) fn each_page(bytes: &[u8], visit: Visitor) -> Result<()> {
    let mut allowance = Allowance::new();
    allowance.spend_on_structure(bytes)?;
    let unopened = |fault| Error::new(format!("the PDF cannot be opened ({fault:?})"));
    let pdf = guarded(|| Pdf::new(bytes.to_vec()).map_err(unopened))?;
    check_count(pdf.pages().len())?;
    let pages = pdf
        .pages()
        .iter()
        .map(|page| guarded(|| Canvas::new(content::layers(page, &mut allowance)?)));
    let pages: Vec<Result<Canvas>> = pages.collect();
    check_total(&pages.iter().flatten().flat_map(Canvas::sizes).collect::<Vec<_>>())?;
    for page in pages {
        visit(page.and_then(|canvas| guarded(|| canvas.paint())));
    }
    Ok(())
}
