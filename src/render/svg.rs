//! A drawing as SVG in millimetres: to look at, or as bare outlines for a cutter.

use std::io::Write;

use maud::html;

use super::page::{Band, Colour, GROUND, Hole, PAPER, Page};
use crate::dump::{Context, Format};
use crate::error::Result;
use crate::medium::Reading;

/// Cutters take a thin red line for a cut.
const CUT: &str = r##"fill="none" stroke="#ff0000" stroke-width="0.025""##;

pub(super) static FORMAT: Format = Format {
    name: "svg",
    summary: "a drawing at true scale, with the characters alongside",
    extensions: &["svg"],
    write,
    ..Format::PLAIN
};

pub(super) static CUTTER: Format = Format {
    name: "svg-cutter",
    summary: "only the outlines of paper and holes, for a laser or vinyl cutter",
    write: write_for_cutter,
    ..FORMAT
};

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// To the micrometre.
fn mm(length: f32) -> f64 {
    (f64::from(length) * 1000.0).round() / 1000.0
}

fn open(page: &Page, out: &mut dyn Write) -> Result<()> {
    let (width, height) = (mm(page.width), mm(page.height));
    let size = format!(r#"width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}""#);
    Ok(writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size}>"#)?)
}

pub(crate) fn write(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let page = Page::new(reading, context)?;
    open(&page, out)?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="{}"/>"#, hex(GROUND))?;
    for band in &page.bands {
        let style = format!(r#"fill="{}" font-family="DejaVu Sans Mono, monospace""#, hex(GROUND));
        writeln!(out, r#"<g transform="translate(0 {})" {style}>"#, mm(band.top))?;
        writeln!(out, r#"<polygon points="{}" fill="{}"/>"#, points(band), hex(PAPER))?;
        write_holes(band, out)?;
        for label in band.labels() {
            let [x, y] = label.at.map(mm);
            let turn = label.is_turned.then(|| format!("rotate(-90 {x} {y})"));
            let text = html! {
                text x=(x) y=(y) font-size=(label.size) fill=(hex(label.ink)) transform=[turn] {
                    (label.text)
                }
            };
            writeln!(out, "{}", text.into_string())?;
        }
        writeln!(out, "</g>")?;
    }
    Ok(writeln!(out, "</svg>")?)
}

/// The holes come before the outline, so that the paper stays in place while they are cut.
fn write_for_cutter(reading: &Reading, context: &Context, out: &mut dyn Write) -> Result<()> {
    let page = Page::new(reading, context)?;
    open(&page, out)?;
    for band in &page.bands {
        writeln!(out, r#"<g transform="translate(0 {})" {CUT}>"#, mm(band.top))?;
        write_holes(band, out)?;
        writeln!(out, "<polygon points=\"{}\"/>\n</g>", points(band))?;
    }
    Ok(writeln!(out, "</svg>")?)
}

fn points(band: &Band) -> String {
    let corners = band.outline().into_iter().map(|[x, y]| format!("{},{}", mm(x), mm(y)));
    corners.collect::<Vec<_>>().join(" ")
}

fn write_holes(band: &Band, out: &mut dyn Write) -> Result<()> {
    for hole in band.holes() {
        match hole {
            Hole::Round([x, y], radius) => {
                writeln!(out, r#"<circle cx="{}" cy="{}" r="{}"/>"#, mm(x), mm(y), mm(radius))?;
            }
            Hole::Oblong(corner, size) => {
                let ([x, y], [width, height]) = (corner.map(mm), size.map(mm));
                writeln!(out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"/>"#)?;
            }
        }
    }
    Ok(())
}
