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
mod tiff;

use crate::error::Error;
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
        "gif" => guarded(|| common::decode_gif(bytes)).and_then(|(first, has_more)| {
            visit(Ok(first));
            let more = "only the first frame of an animated GIF is read";
            if has_more { Err(Error::new(more)) } else { Ok(()) }
        }),
        name => guarded(|| match name {
            "jpeg" => jpeg::decode(bytes),
            "heic" => heic::decode(bytes),
            "jpeg2000" => jpeg2000::decode(bytes),
            "png" | "bmp" | "webp" | "pnm" => common::decode(bytes),
            _ => Err(signatures::refusal(name)),
        })
        .map(|picture| visit(Ok(picture))),
    };
    if let Err(error) = opened {
        visit(Err(error));
    }
}
