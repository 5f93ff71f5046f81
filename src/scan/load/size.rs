//! Refuses pictures by the sizes that their files state, before any is decoded.

use crate::error::{Error, Result};
use crate::limits::{MOST_MEGAPIXELS, MOST_MEGAPIXELS_A_FILE, MOST_PICTURES_A_FILE};

/// As a file stores it: four inks of 16 bits.
pub(super) const MOST_BYTES_A_PIXEL: usize = 8;
/// What scanning takes.
const LEAST_BYTES_A_PIXEL: u64 = 5;

/// `bytes_a_pixel` is the memory that decoding will take.
pub(super) fn check_size(width: u32, height: u32, bytes_a_pixel: u64) -> Result<()> {
    let pixels = u64::from(width) * u64::from(height);
    let fault = if pixels == 0 {
        return Err(Error::new("the picture has no pixels"));
    } else if pixels > MOST_MEGAPIXELS * 1_000_000 {
        format!("above the limit of {MOST_MEGAPIXELS} megapixels")
    } else if !is_to_be_had(pixels * bytes_a_pixel.max(LEAST_BYTES_A_PIXEL)) {
        "more than there is memory for".to_owned()
    } else {
        return Ok(());
    };
    Err(Error::new(format!(
        "the picture is {width} × {height} pixels, {fault}; shrink it (300 dpi is plenty) or cut it into parts"
    )))
}

/// A decoder that is refused memory ends the process, so it is asked for here first.
fn is_to_be_had(bytes: u64) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_given = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(trial);
    is_given
}

pub(super) fn check_count(pictures: usize) -> Result<()> {
    let fault = || {
        Error::new(format!("the file has over {MOST_PICTURES_A_FILE} pages or pictures; split it"))
    };
    (pictures <= MOST_PICTURES_A_FILE).then_some(()).ok_or_else(fault)
}

/// Pages can share their data, so a small file can hold any number of large ones.
pub(super) fn check_total(sizes: &[(u32, u32)]) -> Result<()> {
    let each = sizes.iter().map(|&(width, height)| u64::from(width) * u64::from(height));
    let decoded: u64 = each.filter(|&pixels| pixels <= MOST_MEGAPIXELS * 1_000_000).sum();
    let fault = || {
        Error::new(format!("its pages come to over {MOST_MEGAPIXELS_A_FILE} megapixels; split it"))
    };
    (decoded <= MOST_MEGAPIXELS_A_FILE * 1_000_000).then_some(()).ok_or_else(fault)
}
