//! Kinds of picture file, sound and damaged, and pictures of other things.

use std::io::Cursor;

use image::codecs::jpeg::{JpegEncoder, PixelDensity, PixelDensityUnit};
use image::{DynamicImage, ImageFormat, Rgb, RgbImage, imageops};
use tiff::encoder::{TiffEncoder, colortype};

use super::scene::Scene;
use super::{cards, punched, scan_file, tape};
use crate::containers::{one_bit_tags, pdf, pdf_image, pdf_page, tiff};
use crate::support::Scratch;

const FRAMES: [u16; 20] = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 31, 23, 8, 4, 6];

const JPEG_IMAGE: &str = "/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode";

fn strip(frames: &[u16]) -> RgbImage {
    tape::plain(5, &[frames]).picture()
}

fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn values(file: &[u8]) -> Vec<Vec<u16>> {
    scan_file(file, &["--turn", "0"]).into_iter().map(|piece| piece.values).collect()
}

#[track_caller]
fn is_refused(file: &[u8], message: &str) {
    Scratch::new().write("picture", file).chadless(&["scan", "picture"]).says(message).exits(2);
}

/// One bit a pixel, 1 for paper.
fn packed(picture: &RgbImage) -> Vec<u8> {
    let byte = |pixels: &[&Rgb<u8>]| {
        pixels
            .iter()
            .enumerate()
            .map(|(bit, pixel)| u8::from(pixel[1] > 120) << (7 - bit))
            .sum::<u8>()
    };
    picture
        .rows()
        .flat_map(|row| row.collect::<Vec<_>>().chunks(8).map(byte).collect::<Vec<_>>())
        .collect()
}

fn one_bit_tiff(picture: &RgbImage, photometric: u32) -> Vec<u8> {
    let (data, palette) =
        (packed(picture), [0u16, 0xeeee, 0, 0xdddd, 0x4444, 0xbbbb].map(u16::to_le_bytes).concat());
    let (size, length) = (picture.dimensions(), data.len() as u32);
    let mut tags = one_bit_tags(size, photometric, 20..20 + length);
    tags.extend((photometric == 3).then_some((320, 3, 6, 8)));
    tiff(&[palette, data].concat(), &tags, 1)
}

#[test]
fn every_format_and_depth_gives_the_same_frames() {
    let picture = strip(&FRAMES);
    let deep = DynamicImage::from(picture.clone()).into_rgb16();
    let mut cut_out = DynamicImage::from(picture.clone()).into_rgba8();
    cut_out
        .pixels_mut()
        .filter(|pixel| pixel[1] < 120)
        .for_each(|pixel| pixel.0 = [236, 222, 184, 0]);
    let plain = [
        ImageFormat::Png,
        ImageFormat::Bmp,
        ImageFormat::WebP,
        ImageFormat::Tiff,
        ImageFormat::Gif,
    ]
    .map(|format| encoded(picture.clone(), format));
    let unusual = [
        encoded(deep.clone(), ImageFormat::Png),
        encoded(deep, ImageFormat::Tiff),
        encoded(cut_out, ImageFormat::Png),
        [
            format!("P6\n# SANE data follows\n{} {}\n255\n", picture.width(), picture.height())
                .as_bytes(),
            &picture,
        ]
        .concat(),
    ];
    let one_bit = [0, 1, 3].map(|photometric| one_bit_tiff(&picture, photometric));
    for (index, file) in plain.iter().chain(&unusual).chain(&one_bit).enumerate() {
        assert_eq!(values(file), [FRAMES], "file {index}");
    }
}

#[test]
fn every_page_of_a_tiff_is_read_and_an_empty_one_is_named() {
    let second: Vec<u16> = FRAMES.iter().map(|frame| frame ^ 16).collect();
    let mut file = Cursor::new(Vec::new());
    let mut pages = TiffEncoder::new(&mut file).unwrap();
    for page in [strip(&FRAMES), RgbImage::new(400, 300), strip(&second)] {
        pages.write_image::<colortype::RGB8>(page.width(), page.height(), &page).unwrap();
    }
    assert_eq!(values(file.get_ref()), [FRAMES.to_vec(), second]);
    Scratch::new()
        .write("scan.tif", file.get_ref())
        .chadless(&["scan", "scan.tif", "--strict"])
        .says("page 2: no tape or card")
        .exits(1);
}

#[test]
fn the_images_of_a_pdf_are_read_as_its_pages_show_them() {
    let picture = strip(&FRAMES);
    let images = [
        (JPEG_IMAGE, encoded(picture.clone(), ImageFormat::Jpeg)),
        ("/ColorSpace/DeviceGray/BitsPerComponent 1", packed(&picture)),
        ("/ColorSpace[/Indexed/DeviceRGB 1<000040EEDDBB>]/BitsPerComponent 1", packed(&picture)),
    ];
    assert_eq!(values(&pdf(picture.dimensions(), 0, &images)), [FRAMES; 3]);
    assert!(values(&pdf(picture.dimensions(), 180, &images[..1]))[0].iter().rev().eq(&FRAMES));
}

#[test]
fn exif_orientation_is_obeyed() {
    let upright = strip(&FRAMES);
    for (orientation, stored) in [
        (6, imageops::rotate270(&upright)),
        (3, imageops::rotate180(&upright)),
        (2, imageops::flip_horizontal(&upright)),
        (8, imageops::rotate90(&upright)),
    ] {
        let exif = [
            &b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..],
            &[orientation],
            &[0; 6],
        ]
        .concat();
        let jpeg = encoded(stored, ImageFormat::Jpeg);
        assert_eq!(
            values(&[&jpeg[..2], &exif, &jpeg[2..]].concat()),
            [FRAMES],
            "orientation {orientation}"
        );
    }
}

#[test]
fn truncated_oversized_and_unsupported_files_are_refused_with_the_cause() {
    let (jpeg, png) =
        (encoded(strip(&FRAMES), ImageFormat::Jpeg), encoded(strip(&FRAMES), ImageFormat::Png));
    is_refused(&jpeg[..jpeg.len() * 3 / 4], "the JPEG is truncated");
    is_refused(&png[..png.len() / 2], "damaged or truncated");
    let mut vast = jpeg.clone();
    let size = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap() + 5;
    vast[size..size + 4].fill(0x7f);
    is_refused(&vast, "above the limit of 400 megapixels");
    is_refused(b"P5 40000 40000 255 ", "above the limit of 400 megapixels");
    is_refused(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "damaged or truncated");
    let mut arithmetic = jpeg;
    arithmetic[size - 4] = 0xc9;
    is_refused(&arithmetic, "arithmetic coding is not supported");
}

#[test]
fn other_known_files_are_refused_by_name_unless_they_are_said_to_be_tape() {
    let mut raw_tags = one_bit_tags((8, 1), 1, 8..9);
    raw_tags.push((50706, 1, 4, 0x0401));
    for (file, name) in [
        (b"\0\0\0\x0cJXL \r\n\x87\n".to_vec(), "JPEG XL"),
        (b"\0\0\0\x18ftypmif1\0\0\0\0mif1avif".to_vec(), "AVIF"),
        (b"PK\x03\x04 [Content_Types].xml".to_vec(), "office document"),
        (tiff(&[0], &raw_tags, 1), "camera's raw file"),
        // Each of two grey pixels.
        ([&[10, 5, 1, 8, 0, 0, 0, 0, 1][..], &[0; 56], &[1, 2], &[0; 63]].concat(), "PCX"),
        ([&[0, 0, 3][..], &[0; 9], &[2, 0, 1, 0, 8, 0, 99, 99]].concat(), "TGA"),
    ] {
        is_refused(&file, name);
        let scratch = Scratch::new();
        scratch
            .write("file", &file)
            .chadless(&["convert", "file", "--from", "raw", "-o", "tape.bin"])
            .exits(0);
        assert_eq!(scratch.read("tape.bin").len(), file.len());
    }
}

#[test]
fn damage_within_a_jpeg_is_said_alone_and_in_a_pdf() {
    let picture = strip(&FRAMES);
    let mut jpeg = encoded(picture.clone(), ImageFormat::Jpeg);
    let late = jpeg.len() * 9 / 10;
    jpeg[late..late + 200].fill(0);
    let in_pdf = pdf(picture.dimensions(), 0, &[(JPEG_IMAGE, jpeg.clone())]);
    for file in [jpeg, in_pdf] {
        let scratch = Scratch::new();
        scratch
            .write("picture", file)
            .chadless(&["scan", "picture", "--strict"])
            .says("the JPEG is damaged")
            .exits(1);
    }
}

#[test]
fn a_webcams_jpeg_needs_no_huffman_tables() {
    let mut jpeg = encoded(strip(&FRAMES), ImageFormat::Jpeg);
    let find = |marker: u8| jpeg.windows(2).position(|pair| pair == [0xff, marker]).unwrap();
    let tables = find(0xc4)..find(0xda);
    jpeg.drain(tables);
    assert_eq!(scan_file(&jpeg, &["--turn", "0", "--strict"])[0].values, FRAMES);
}

#[test]
fn pixels_that_are_not_square_are_made_so() {
    let picture = Scene { dpi: 200.0, ..tape::plain(5, &[&FRAMES]) }.picture();
    let squashed =
        imageops::resize(&picture, picture.width(), picture.height() / 2, imageops::Triangle);
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new(&mut file);
    encoder.set_pixel_density(PixelDensity { density: (200, 100), unit: PixelDensityUnit::Inches });
    encoder.encode_image(&squashed).unwrap();
    assert_eq!(values(&file), [FRAMES]);
}

#[test]
fn a_tiff_may_fill_its_bytes_from_the_low_bit() {
    let picture = strip(&FRAMES);
    let data: Vec<u8> = packed(&picture).into_iter().map(u8::reverse_bits).collect();
    let mut tags = one_bit_tags(picture.dimensions(), 1, 8..8 + data.len() as u32);
    tags.insert(5, (266, 3, 1, 2));
    assert_eq!(values(&tiff(&data, &tags, 1)), [FRAMES]);
}

#[test]
fn a_pdf_page_is_put_together_from_its_strips_and_layers_and_cropped() {
    let other: Vec<u16> = FRAMES.iter().map(|frame| frame ^ 16).collect();
    let picture = tape::plain(5, &[&FRAMES, &other]).picture();
    let (width, height) = picture.dimensions();
    let (page, whole) =
        (format!("/MediaBox[0 0 {width} {height}]"), format!("{width} 0 0 {height} 0 0 cm"));
    let rgb = "/ColorSpace/DeviceRGB/BitsPerComponent 8";

    let rows =
        picture.chunks(3 * 16 * width as usize).map(|rows| (rows.len() as u32 / 3 / width, rows));
    let strips: Vec<_> =
        rows.clone().map(|(depth, rows)| pdf_image((width, depth), rgb, rows)).collect();
    let place = |(at, (depth, _)): (u32, (u32, _))| {
        format!("q {width} 0 0 {depth} 0 {} cm /I{} Do Q ", height - 16 * at - depth, 4 + at)
    };
    let content: String = (0u32..).zip(rows).map(place).collect();
    assert_eq!(values(&pdf_page(&page, &content, &strips)), [FRAMES.to_vec(), other.clone()]);

    let layers = [
        pdf_image((1, 1), rgb, &[236, 222, 184]),
        pdf_image((width, height), "/ImageMask true", &packed(&picture)),
    ];
    let lower_half = format!("{page}/CropBox[0 0 {width} {}]", height / 2);
    assert_eq!(
        values(&pdf_page(&lower_half, &format!("{whole} /I4 Do 0.1 g /I5 Do"), &layers)),
        [other]
    );
}

#[test]
fn slivers_of_noise_yield_nothing() {
    let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(4));
    for (width, height) in [(1, 1), (1, 900), (900, 2), (13, 13), (33, 3000)] {
        let noise = RgbImage::from_fn(width, height, |_, _| Rgb([random.u8(..); 3]));
        scratch.write(&format!("box/{width}x{height}"), encoded(noise, ImageFormat::Png));
    }
    let ran = scratch.chadless(&["identify", "box"]);
    assert!(!ran.stderr.contains("panicked"), "{}", ran.stderr);
    ran.says("box/1x1: no tape or card").exits(2);
}

#[test]
fn an_unreadable_picture_gets_advice() {
    let card = || cards::plain(-1.0, 0.9, &[&punched("A CARD", "ibm-029")]);
    is_refused(&Scene { dpi: 25.0, ..card() }.file(), "too small");
    is_refused(&Scene { blur: 6.0, ..card() }.file(), "blurred");
    is_refused(
        &encoded(RgbImage::from_pixel(600, 400, Rgb([200; 3])), ImageFormat::Png),
        "no contrast",
    );
}

#[test]
fn pictures_of_other_things_yield_nothing() {
    let dotted = |x: u32, y: u32| (x % 20).abs_diff(10).pow(2) + (y % 20).abs_diff(10).pow(2) < 22;
    let patterns: [&dyn Fn(u32, u32) -> bool; 5] = [
        &dotted,
        &|x, y| y / 20 == 10 && dotted(x, y),
        &|x, y| (x / 16 + y / 16) % 2 == 0,
        &|x, y| !((60..740).contains(&x) && (50..350).contains(&y)),
        &|x, y| fastrand::Rng::with_seed(u64::from(x / 4 * 1000 + y / 4)).bool(),
    ];
    for is_dark in patterns {
        let picture =
            RgbImage::from_fn(800, 400, |x, y| Rgb([if is_dark(x, y) { 30 } else { 225 }; 3]));
        is_refused(&encoded(picture, ImageFormat::Png), "no tape or card was found");
    }
}
