//! Readings as pictures at true scale.

pub(crate) mod lettering;
pub(crate) mod overlay;
pub(crate) mod page;
mod png;
pub(crate) mod svg;

use crate::dump::Format;

pub(crate) static FORMATS: &[&Format] = &[&png::FORMAT, &svg::FORMAT, &svg::CUTTER];
