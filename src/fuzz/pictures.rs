//! The loaders on damaged files, and the scanner on sound files of mangled pictures.

use std::io::Cursor;

use fastrand::Rng;
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageFormat, Rgb, RgbImage};

use super::dumps::write_somehow;
use super::{Target, mutate, pick};
use crate::code::{self, builtin};
use crate::dump::Context;
use crate::identify::{self, Hints};
use crate::medium::Reading;
use crate::render;
use crate::scan;

pub(super) fn targets() -> Vec<Target> {
    let drawings = [
        drawn("{blank*3}THE QUICK BROWN FOX 1958\n{strip}JUMPS OVER IT{LS*9}\n", "ita2", 90),
        drawn("{parity even}Eight holes, and a line end.\n", "ascii", 110),
        drawn(
            "      DO 10 I = 1, 20                    SOME MORE ON THE RIGHT 00010\n",
            "ibm-029",
            80,
        ),
    ];
    let small = DynamicImage::from(imageops::crop_imm(&drawings[0], 40, 40, 48, 40).to_image());
    let depths: [DynamicImage; 4] =
        [small.to_luma8().into(), small.to_rgba8().into(), small.to_rgb16().into(), small.clone()];
    let loader = |name: &str, seeds: Vec<Vec<u8>>, mutation| {
        Target::new(&format!("picture-{name}"), seeds, mutation, 60, load)
    };
    let of_format = |format: ImageFormat| {
        let seeds = depths.iter().filter_map(|picture| encoded(picture, format)).collect();
        loader(format.extensions_str()[0], seeds, mutate::binary)
    };
    let formats = [ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::WebP, ImageFormat::Tiff];
    let pngs = depths.iter().filter_map(|picture| encoded(picture, ImageFormat::Png)).collect();
    let jpeg = encoded(&small, ImageFormat::Jpeg).unwrap();
    let pdfs = vec![
        pdf("/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode", &jpeg),
        pdf("/ColorSpace[/Indexed/DeviceRGB 1<000040EEDDBB>]/BitsPerComponent 1", &[b'U'; 240]),
        pdf("/ColorSpace/DeviceGray/BitsPerComponent 2/Decode[1 0]", &[b'U'; 480]),
        pdf("/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 48/Rows 40>>", &[0xff; 5]),
    ];
    let scenes = drawings.map(|picture| encoded(&picture.into(), ImageFormat::Bmp).unwrap());
    let scratch = tempfile::tempdir().unwrap();
    let scanner = Target::new("scanner", scenes.into(), mangle, 12, move |bytes, chance| {
        let file = scratch.path().join("picture");
        std::fs::write(&file, bytes).unwrap();
        let channels = (chance.u8(..5) == 0).then(|| chance.u8(5..=12));
        match identify::open(&file, &Hints { channels, ..Hints::default() }) {
            Ok(item) => item.reading().map_or(String::new(), |it| write_somehow(it, None, chance)),
            Err(error) => {
                assert!(!error.to_string().contains("the scanner failed"), "the scanner panicked");
                error.to_string().replace(&*file.to_string_lossy(), "")
            }
        }
    });
    let others = [loader("png", pngs, mutate_png), loader("pdf", pdfs, mutate::text), scanner];
    formats.map(of_format).into_iter().chain(others).collect()
}

fn drawn(text: &str, code: &str, dots_an_inch: u16) -> RgbImage {
    let reading = Reading::of(code::punch(text, builtin(code).unwrap()).unwrap());
    let (context, mut png) =
        (Context { dots_an_inch: Some(dots_an_inch), ..Context::default() }, Vec::new());
    (render::FORMATS[0].write)(&reading, &context, &mut png).unwrap();
    image::load_from_memory(&png).unwrap().into_rgb8()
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
         6 0 obj\n<</Subtype/Image/Width 48/Height 40{entries}/Length {}>>\nstream\n",
        image.len()
    );
    [head.as_bytes(), image, b"\nendstream\nendobj\ntrailer\n<</Root 1 0 R/Size 7>>\n%%EOF\n"]
        .concat()
}

/// A chunk with a wrong checksum is never looked at, so each is put right.
fn mutate_png(input: &[u8], other: &[u8], chance: &mut Rng) -> Vec<u8> {
    let (mut bytes, mut at) = (mutate::binary(input, other, chance), 8);
    while let Some(&length) = bytes.get(at..).and_then(|rest| rest.first_chunk()) {
        let end = at + 8 + u32::from_be_bytes(length) as usize;
        if end + 4 <= bytes.len() {
            let mut sum = flate2::Crc::new();
            sum.update(&bytes[at + 4..end]);
            bytes[end..end + 4].copy_from_slice(&sum.sum().to_be_bytes());
        }
        at = end + 4;
    }
    bytes
}

fn load(bytes: &[u8], _: &mut Rng) -> String {
    let mut outcome = String::new();
    scan::each_picture(bytes, &mut |picture| {
        outcome = match picture {
            Ok(picture) => format!("{:?} {:?}", picture.orientation, picture.damage),
            Err(error) => error.to_string(),
        }
    });
    outcome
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
                let (width, height) = (width.clamp(1, 1400), height.clamp(1, 1400));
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
    encoded(&picture.into(), ImageFormat::Bmp).unwrap()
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
