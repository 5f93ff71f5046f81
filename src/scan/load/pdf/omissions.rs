//! What a viewer would show of a page and is not painted here. It is said wherever it could change
//! how the scan looks.

use std::collections::{BTreeMap, BTreeSet};

use super::bounds::Bounds;

/// Of a mark with an image: some hundredths of a second. Any later mark is taken to lie on one.
const MOST_COMPARISONS: usize = 10_000_000;

#[derive(Default)]
pub(super) struct Omissions {
    said: BTreeSet<&'static str>,
    images: Vec<Bounds>,
    /// Round the marks of each kind that no image has been laid on.
    bare: BTreeMap<&'static str, Bounds>,
    comparisons: usize,
}

impl Omissions {
    pub fn note(&mut self, what: &'static str) {
        self.said.insert(what);
    }

    /// A mark that matters only where an image is. A white one is as the page beneath them is.
    pub fn mark(&mut self, what: &'static str, bounds: Bounds, is_white: bool) {
        if bounds.is_empty() {
            return;
        }
        self.comparisons = self.comparisons.saturating_add(self.images.len());
        if self.comparisons > MOST_COMPARISONS || self.images.iter().any(|it| it.overlaps(&bounds))
        {
            self.note(what);
        } else if !is_white {
            let all = self.bare.entry(what).or_insert(bounds);
            *all = Bounds::round([all.low, all.high, bounds.low, bounds.high]);
        }
    }

    /// An opaque image hides what is beneath it, such as the words of some OCR.
    pub fn image(&mut self, bounds: Bounds, is_opaque: bool) {
        let beneath = self.bare.extract_if(.., |_, marks| marks.overlaps(&bounds));
        self.said.extend(beneath.map(|(what, _)| what).filter(|_| !is_opaque));
        self.images.push(bounds);
    }

    pub fn warning(&self) -> Option<String> {
        let all = self.said.iter().copied().collect::<Vec<_>>().join("; ");
        (!all.is_empty()).then(|| {
            format!("the PDF page is not read as it is shown ({all}); export the page as PNG")
        })
    }
}
