//! The pages of a scanner's PDF, as they are shown and at the scan's own resolution.

mod bounds;
mod canvas;
mod colour;
mod content;
mod image;
mod omissions;
mod optional;
mod state;
mod streams;
#[cfg(test)]
mod tests;
mod text;

use hayro_syntax::Pdf;
use hayro_syntax::object::Dict;

use super::faults::{damaged, guarded};
use super::picture::Visitor;
use super::size::{check_count, check_total};
use crate::error::{Error, Result};
use canvas::Canvas;
use content::Drawing;
use optional::Groups;
use streams::Allowance;

pub(super) fn each_page(bytes: &[u8], visit: Visitor) -> Result<()> {
    let mut allowance = Allowance::new();
    allowance.spend_on_structure(bytes)?;
    let unopened = |fault| Error::new(format!("the PDF cannot be opened ({fault:?})"));
    let pdf = guarded(|| Pdf::new(bytes.to_vec()).map_err(unopened))?;
    check_count(pdf.pages().len())?;
    let (groups, stated) = guarded(|| Ok((Groups::of(pdf.xref()), stated_pages(&pdf))))?;
    let pages = pdf
        .pages()
        .iter()
        .map(|page| guarded(|| Canvas::new(Drawing::of(page, &groups, &mut allowance)?)));
    let pages: Vec<Result<Canvas>> = pages.collect();
    check_total(&pages.iter().flatten().flat_map(Canvas::sizes).collect::<Vec<_>>())?;
    for page in pages {
        visit(page.and_then(|canvas| guarded(|| canvas.paint())));
    }
    match (pdf.pages().len(), stated) {
        (found, Some(stated)) if found < stated => {
            Err(damaged(format!("only {found} of the PDF's {stated} pages can be found")))
        }
        _ => Ok(()),
    }
}

/// The PDF reader passes over a page that is lost.
fn stated_pages(pdf: &Pdf) -> Option<usize> {
    pdf.xref().get::<Dict>(pdf.xref().root_id())?.get::<Dict>(b"Pages")?.get(b"Count")
}
