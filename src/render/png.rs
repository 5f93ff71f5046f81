//! A drawing as a PNG that knows its scale. It is written a band at a time, to keep memory small.

use std::io::Write;

use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Rect, Transform};

use super::lettering;
use super::page::{Band, Colour, GROUND, Hole, PAPER, Page};
use crate::dump::{Context, Format};
use crate::error::{Error, Result};
use crate::limits::MOST_MEGAPIXELS;
use crate::medium::Reading;
use crate::medium::dimensions::INCH;

const DOTS_AN_INCH: u16 = 200;

pub(super) static FORMAT: Format = Format {
    name: "png",
    summary: "a picture at true scale, with the characters alongside",
    extensions: &["png"],
    is_binary: true,
    write,
    ..Format::PLAIN
};

fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let page = Page::new(reading, context)?;
    let scale = f32::from(context.dots_an_inch.unwrap_or(DOTS_AN_INCH)) / INCH;
    let pixels = |millimetres: f32| (millimetres * scale).ceil() as u32;
    let width = pixels(page.width);
    let height: u64 = page.bands.iter().map(|band| u64::from(pixels(band.height()))).sum();
    let megapixels = u64::from(width).saturating_mul(height) / 1_000_000;
    if megapixels >= MOST_MEGAPIXELS {
        return Err(Error::new(format!(
            "the picture would have {megapixels} megapixels, and {MOST_MEGAPIXELS} is the limit; \
             use a lower --dpi, or --to svg"
        )));
    }
    let mut encoder = png::Encoder::new(out, width, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let dots_a_metre = (scale * 1000.0).round() as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: dots_a_metre,
        yppu: dots_a_metre,
        unit,
    }));
    let mut writer = encoder.write_header().map_err(failure)?;
    let mut stream = writer.stream_writer().map_err(failure)?;
    for band in &page.bands {
        let pixmap = Pixmap::new(width, pixels(band.height()));
        let mut pixmap = pixmap.ok_or_else(|| Error::new("the picture would be too wide"))?;
        draw(band, &mut pixmap, Transform::from_scale(scale, scale));
        let opaque =
            pixmap.data().as_chunks().0.iter().map(|&[red, green, blue, _]| [red, green, blue]);
        stream.write_all(opaque.collect::<Vec<_>>().as_flattened())?;
    }
    stream.finish().and_then(|()| writer.finish()).map_err(failure)
}

fn failure(error: png::EncodingError) -> Error {
    match error {
        png::EncodingError::IoError(error) => error.into(),
        error => Error::new(error),
    }
}

fn colour([red, green, blue]: Colour) -> Color {
    Color::from_rgba8(red, green, blue, 255)
}

fn draw(band: &Band, pixmap: &mut Pixmap, scale: Transform) {
    pixmap.fill(colour(GROUND));
    let mut fill = |path: PathBuilder, ink: Colour| {
        let mut paint = Paint::default();
        paint.set_color(colour(ink));
        if let Some(path) = path.finish() {
            pixmap.fill_path(&path, &paint, FillRule::Winding, scale, None);
        }
    };
    let mut paper = PathBuilder::new();
    for [x, y] in band.outline() {
        if paper.is_empty() { paper.move_to(x, y) } else { paper.line_to(x, y) }
    }
    fill(paper, PAPER);
    for hole in band.holes() {
        let mut path = PathBuilder::new();
        match hole {
            Hole::Round([x, y], radius) => path.push_circle(x, y, radius),
            Hole::Oblong([x, y], [width, height]) => {
                if let Some(rect) = Rect::from_xywh(x, y, width, height) {
                    path.push_rect(rect);
                }
            }
        }
        fill(path, GROUND);
    }
    for label in band.labels() {
        let placed = scale.pre_translate(label.at[0], label.at[1]);
        let placed = if label.is_turned { placed.pre_rotate(-90.0) } else { placed };
        lettering::draw(pixmap, &label.text, label.size, colour(label.ink), placed);
    }
}
