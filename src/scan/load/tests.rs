//! Files of a few pixels, which are decoded and not scanned.

use std::io::Cursor;

use image::codecs::jpeg::JpegEncoder;
use image::{GrayImage, Luma};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray8;
use tiff::tags::Tag;

use super::each_picture;

/// For each picture, the red of its pixels and then its damage; or else why it is not read.
pub(super) fn outcomes(file: &[u8]) -> Vec<String> {
    let mut outcomes = Vec::new();
    each_picture(file, &mut |picture| {
        outcomes.push(picture.map_or_else(
            |error| error.to_string(),
            |picture| {
                let reds: Vec<u8> = picture.pixels.pixels().map(|pixel| pixel[0]).collect();
                format!("{reds:?}{}", picture.damage.unwrap_or_default())
            },
        ));
    });
    outcomes
}

/// Of 16 × 8 pixels, and without the last of its coded data.
pub(super) fn damaged_jpeg() -> Vec<u8> {
    let (mut file, noise) =
        (Vec::new(), GrayImage::from_fn(16, 8, |x, y| Luma([(x * x * 37 + y * y * 91) as u8])));
    JpegEncoder::new(&mut file).encode_image(&noise).unwrap();
    file.drain(file.len() - 12..file.len() - 2);
    file
}

#[test]
fn frames_after_the_first_are_mentioned() {
    let mut animation = Vec::new();
    let mut encoder = png::Encoder::new(&mut animation, 1, 1);
    encoder.set_animated(2, 0).unwrap();
    let mut frames = encoder.write_header().unwrap();
    [7, 8].iter().for_each(|&level| frames.write_image_data(&[level]).unwrap());
    frames.finish().unwrap();
    for file in [&animation[..], b"P5 1 1 255\n\x07P5 1 1 255\n\x08"] {
        let outcomes = outcomes(file);
        assert_eq!(outcomes[0], "[7]");
        assert!(outcomes[1].contains("only the first"));
    }
    assert_eq!(outcomes(b"P5 1 1 255\n\x07\n"), ["[7]"]);
}

#[test]
fn a_tiffs_thumbnail_is_passed_over_wherever_it_stands() {
    let mut file = Cursor::new(Vec::new());
    let mut pages = TiffEncoder::new(&mut file).unwrap();
    // The last is marked as one, but is no smaller.
    for (kind, pixels) in [(1u32, &[1][..]), (0, &[2, 3]), (1, &[4]), (1, &[5, 6])] {
        let mut page = pages.new_image::<Gray8>(pixels.len() as u32, 1).unwrap();
        page.encoder().write_tag(Tag::NewSubfileType, kind).unwrap();
        page.write_data(pixels).unwrap();
    }
    assert_eq!(outcomes(file.get_ref()), ["[2, 3]", "[5, 6]"]);
}

#[test]
fn damage_to_a_jpeg_within_a_tiff_is_said() {
    let (mut file, jpeg) = (Cursor::new(Vec::new()), damaged_jpeg());
    let mut pages = TiffEncoder::new(&mut file).unwrap();
    let mut page = pages.image_directory().unwrap();
    let start = page.write_data(&jpeg[..]).unwrap();
    for (tag, value) in [
        (Tag::ImageWidth, 16),
        (Tag::ImageLength, 8),
        (Tag::BitsPerSample, 8),
        (Tag::Compression, 7),
        (Tag::PhotometricInterpretation, 1),
        (Tag::StripOffsets, start as u16),
        (Tag::StripByteCounts, jpeg.len() as u16),
    ] {
        page.write_tag(tag, value).unwrap();
    }
    page.finish().unwrap();
    let outcome = outcomes(file.get_ref()).concat();
    assert!(outcome.contains("the JPEG is damaged"), "{outcome}");
}
