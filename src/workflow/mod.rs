//! The steps that the commands, the desk, the archive and the library share. Nothing here prints.

mod batch;
mod conversion;
mod data;
mod describing;
mod destination;
mod fidelity;
mod formats;
mod listing;
mod merging;
mod opening;
mod overlays;
mod patience;
mod programme;
mod reel;
mod repairing;
mod sums;
pub(crate) mod unfinished;

pub(crate) use batch::{BatchFile, batch};
pub(crate) use conversion::{Conversion, Product};
pub(crate) use describing::{describe, lacks_pages, warnings};
pub(crate) use destination::{Destination, Forgiving, check_new_name, folder_of};
pub(crate) use formats::{all_formats, formats_for, named_format};
pub(crate) use merging::{Merger, merge_all};
pub(crate) use opening::{
    Step, as_holes, hints, input_formats, join_scanned, open, open_footage, open_together,
    pieces_of,
};
pub(crate) use overlays::each_overlay;
pub(crate) use patience::patiently;
pub(crate) use programme::{Ending, Programme, Ran};
pub(crate) use repairing::{Repairs, repair_all};
pub(crate) use sums::{Stretch, SumCheck, check_sums};
