//! Picture files to pixels.

mod common;
mod faults;
mod heic;
mod jpeg;
mod jpeg2000;
mod pdf;
mod picture;
mod samples;
mod signatures;
mod size;
#[cfg(test)]
mod tests;
mod tiff;

use crate::error::{Error, Result};
use faults::guarded;
use picture::Visitor;

pub(crate) use picture::Picture;
pub(super) use picture::upright;
pub(crate) use signatures::{PICTURE_EXTENSIONS, PICTURE_FORMATS, format};

/// Decodes the pictures of a file one at a time, so that a long file needs the memory of one.
pub(crate) fn each_picture(bytes: &[u8], visit: Visitor) {
    let opened = match format(bytes).unwrap_or_default() {
        "tiff" => tiff::each_page(bytes, visit),
        "pdf" => pdf::each_page(bytes, visit),
        name => guarded(|| first_picture(name, bytes)).and_then(|(first, has_more)| {
            visit(Ok(first));
            let more =
                "only the first of the file's frames is read; save each as a file of its own";
            if has_more { Err(Error::new(more)) } else { Ok(()) }
        }),
    };
    if let Err(error) = opened {
        visit(Err(error));
    }
}

/// With whether the file has more.
fn first_picture(format: &str, bytes: &[u8]) -> Result<(Picture, bool)> {
    match format {
        "jpeg" => Ok((jpeg::decode(bytes)?, false)),
        "heic" => Ok((heic::decode(bytes)?, false)),
        "jpeg2000" => Ok((jpeg2000::decode(bytes)?, false)),
        "gif" => common::decode_gif(bytes),
        "png" | "bmp" | "webp" | "pnm" => common::decode(bytes),
        _ => Err(signatures::refusal(format)),
    }
}
