//! The loaders on damaged files, and the scanner on sound files of mangled pictures.

use std::io::Cursor;

use chadless::{Input, OpenOptions};
use fastrand::Rng;
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageFormat, ImageReader, Rgb, RgbImage};

use super::dumps::{punched, write_somehow};
use super::{Outcome, Trial, mutate, one_in, pick};

/// A picture between these sizes is within the limits, and is merely slow to scan.
const SLOW_PIXELS: std::ops::RangeInclusive<u64> = 100_000..=400_000_000;

pub(super) fn pictures() -> Trial {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, WebP};
    let seeds = [Jpeg, Png, Bmp, WebP, Gif, Pnm].into_iter().flat_map(at_each_depth).collect();
    Trial::new(
        "picture",
        seeds,
        |input, other, chance| resummed(mutate::binary(input, other, chance)),
        load,
    )
}

pub(super) fn documents() -> Vec<Trial> {
    let jpeg = encoded(&scrap(), ImageFormat::Jpeg).unwrap();
    let pdfs = vec![
        pdf("/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode", &jpeg),
        pdf("/ColorSpace[/Indexed/DeviceRGB 1<000040EEDDBB>]/BitsPerComponent 1", &[b'U'; 48]),
        pdf("/ColorSpace/DeviceGray/BitsPerComponent 2/Decode[1 0]", &[b'U'; 96]),
        pdf("/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 24/Rows 16>>", &[0xff; 2]),
        pdf("/ImageMask true/Filter/RunLengthDecode", &[209, b'U', 128]),
    ];
    vec![
        Trial::new("tiff", at_each_depth(ImageFormat::Tiff), mutate::binary, load),
        Trial::new("pdf", pdfs, mutate::text, load),
    ]
}

/// Video needs ffmpeg, so it has only the seeds that `scripts/fuzz` makes.
pub(super) fn scanner() -> Vec<Trial> {
    let scenes = [
        drawn("{blank*3}THE QUICK BROWN FOX 1958\n{strip}JUMPS OVER IT{LS*9}\n", "ita2"),
        drawn("{parity even}Eight holes, and a line end.\n", "ascii"),
        drawn("      DO 10 I = 1, 20                    SOME MORE ON THE RIGHT 00010\n", "ibm-029"),
    ];
    vec![
        Trial::new("video", Vec::new(), mutate::binary, scan),
        Trial::new("scene", scenes.into(), mangle, scan),
    ]
}

/// At 100 dpi.
fn drawn(text: &str, code: &str) -> Vec<u8> {
    let png = punched(text, code).convert("png").unwrap();
    let picture = image::load_from_memory(png.bytes()).unwrap();
    encoded(&picture.thumbnail(picture.width() / 2, u32::MAX), ImageFormat::Png).unwrap()
}

fn scrap() -> DynamicImage {
    RgbImage::from_fn(24, 16, |x, y| Rgb([x * 10, y * 15, x * y % 7 * 40].map(|it| it as u8)))
        .into()
}

fn at_each_depth(format: ImageFormat) -> Vec<Vec<u8>> {
    let scrap = scrap();
    let depths = [scrap.to_luma8().into(), scrap.to_rgba8().into(), scrap.to_rgb16().into(), scrap];
    depths.iter().filter_map(|picture| encoded(picture, format)).collect()
}

fn encoded(picture: &DynamicImage, format: ImageFormat) -> Option<Vec<u8>> {
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, format).ok().map(|()| file.into_inner())
}

/// An image within a form. A reader finds the objects for itself where there is no table of them.
fn pdf(entries: &str, image: &[u8]) -> Vec<u8> {
    let head = format!(
        "%PDF-1.4\n1 0 obj\n<</Type/Catalog/Pages 2 0 R>>\nendobj\n\
         2 0 obj\n<</Type/Pages/Count 1/Kids[3 0 R]>>\nendobj\n\
         3 0 obj\n<</Type/Page/Parent 2 0 R/Rotate 90/MediaBox[0 0 50 20]/Contents 4 0 R\
         /Resources<</XObject<</Form 5 0 R/Scan 6 0 R>>>>>>\nendobj\n\
         4 0 obj\n<</Length 29>>\nstream\nq 50 0 0 20 0 0 cm /Form Do Q\nendstream\nendobj\n\
         5 0 obj\n<</Subtype/Form/Matrix[0 1 1 0 0 0]/Length 8>>\nstream\n/Scan Do\nendstream\nendobj\n\
         6 0 obj\n<</Subtype/Image/Width 24/Height 16{entries}/Length {}>>\nstream\n",
        image.len()
    );
    [head.as_bytes(), image, b"\nendstream\nendobj\ntrailer\n<</Root 1 0 R/Size 7>>\n%%EOF\n"]
        .concat()
}

/// A PNG's chunk with a wrong checksum is never looked at, so each is put right.
fn resummed(mut bytes: Vec<u8>) -> Vec<u8> {
    let mut at = if bytes.starts_with(b"\x89PNG") { 8 } else { bytes.len() };
    while let Some(&length) = bytes.get(at..).and_then(|rest| rest.first_chunk()) {
        let end = at + 8 + u32::from_be_bytes(length) as usize;
        if end + 4 <= bytes.len() {
            let sum = crc32fast::hash(&bytes[at + 4..end]);
            bytes[end..end + 4].copy_from_slice(&sum.to_be_bytes());
        }
        at = end + 4;
    }
    bytes
}

/// By the header of JPEG 2000's codestream, or of a file that `image` knows.
fn stated_pixels(bytes: &[u8]) -> Option<u64> {
    let number = |at: usize| Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    let (width, height) = match bytes.windows(4).position(|it| it == b"\xff\x4f\xff\x51") {
        Some(at) => (number(at + 8)?, number(at + 12)?),
        None => ImageReader::new(Cursor::new(bytes))
            .with_guessed_format()
            .ok()?
            .into_dimensions()
            .ok()?,
    };
    Some(u64::from(width) * u64::from(height))
}

/// The pictures are too small to show a tape, so one that is searched for it has been loaded.
fn load(bytes: &[u8], _: &mut Rng) -> Outcome {
    let pixels = std::panic::catch_unwind(|| stated_pixels(bytes)).unwrap_or_default();
    if pixels.is_some_and(|pixels| SLOW_PIXELS.contains(&pixels)) {
        return Err("too large".into());
    }
    // The options spare the guesses at a file that is no longer taken for a picture.
    match OpenOptions::new()
        .channels(5)
        .code("ita2")
        .reversed(false)
        .mirrored(false)
        .open(Input::bytes("picture", bytes))
    {
        Err(error) if !error.to_string().contains("no tape or card") => Err(error.into()),
        _ => Ok(()),
    }
}

fn scan(bytes: &[u8], chance: &mut Rng) -> Outcome {
    let mut options = OpenOptions::new();
    if one_in(5, chance) {
        options = options.channels(chance.u8(5..=12));
    }
    write_somehow(&options.open(Input::bytes("picture", bytes))?, chance)
}

/// Crops, stretches, bends, patches or spoils a picture.
fn mangle(input: &[u8], other: &[u8], chance: &mut Rng) -> Vec<u8> {
    let open =
        |bytes| image::load_from_memory(bytes).map_or(RgbImage::new(9, 9), |it| it.into_rgb8());
    let (mut picture, other) = (open(input), open(other));
    for _ in 0..chance.u8(1..4) {
        let (width, height) = picture.dimensions();
        let (x, y) = (chance.u32(..width), chance.u32(..height));
        let [across, down] =
            [width, height].map(|side| *pick(&[1, 3, side / 8, side / 2, side], chance));
        let (across, down, colour) =
            (across.max(1), down.max(1), Rgb([(); 3].map(|()| chance.u8(..))));
        match chance.u8(..9) {
            0 => picture = imageops::crop_imm(&picture, x, y, across, down).to_image(),
            1 => {
                let [width, height] = [width, height].map(|side| chance.u32(side / 3..=2 * side));
                let (width, height) = (width.clamp(1, 1000), height.clamp(1, 1000));
                picture = imageops::resize(&picture, width, height, FilterType::Nearest);
            }
            2 => picture = imageops::rotate90(&picture),
            3 => imageops::replace(
                &mut picture,
                &RgbImage::from_pixel(across, down, colour),
                x.into(),
                y.into(),
            ),
            4 => imageops::replace(&mut picture, &other, i64::from(x) - 40, i64::from(y) - 40),
            5 => picture
                .iter_mut()
                .for_each(|level| *level = (*level ^ colour[0]) | chance.u8(..=colour[1] / 4)),
            6 => {
                let tile =
                    |at_x, at_y| picture[((x + at_x % across) % width, (y + at_y % down) % height)];
                picture = RgbImage::from_fn(width, height, tile);
            }
            _ => picture = bent(&picture, chance),
        }
    }
    encoded(&picture.into(), ImageFormat::Png).unwrap()
}

fn bent(picture: &RgbImage, chance: &mut Rng) -> RgbImage {
    let [shear, slope, bow, taper] = [(); 4].map(|()| (2.0 * chance.f32() - 1.0).powi(3));
    let (width, height) = (picture.width() as f32, picture.height() as f32);
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let (x, y) = (x as f32 - width / 2.0, y as f32 - height / 2.0);
        let from_y = y * (1.0 + taper * x / width) + slope * x + bow * x * x / width + height / 2.0;
        let from_x = x + shear * y + width / 2.0;
        *picture.get_pixel_checked(from_x as u32, from_y as u32).unwrap_or(&picture[(0, 0)])
    })
}
