//! Where everything lies in a drawing, in millimetres from its top left.
//!
//! Each card, and each row of a folded tape, has a band of the page to itself, with its characters
//! above the paper. Tape runs left to right with bit 0 at the top.

use std::ops::Range;

use crate::code::{Decoder, Token};
use crate::dump::Context;
use crate::error::{Error, Result};
use crate::medium::dimensions::{card, tape};
use crate::medium::{CARD_ROWS, Kind, Piece, Reading};

/// Characters of a control's name that fit above the paper.
const LONGEST_NAME: usize = 7;

pub(crate) type Colour = [u8; 3];
pub(crate) const GROUND: Colour = [36, 38, 44];
pub(crate) const PAPER: Colour = [238, 226, 190];
const INK: Colour = [226, 230, 238];
const FAINT_INK: Colour = [140, 150, 168];
const DOUBT_INK: Colour = [255, 170, 60];

/// Makes a page that fits the long side of A4.
const FRAMES_A_ROW: usize = 100;
const SIDE_MARGIN: f32 = 12.0;
const ABOVE_PAPER: f32 = 12.0;
const BELOW_PAPER: f32 = 6.0;
/// Between the paper and the baseline of its characters.
const CLEARANCE: f32 = 3.0;
const CHARACTER_SIZE: f32 = 3.4;
const NAME_SIZE: f32 = 1.9;
/// Across and down.
const CORNER_CUT: [f32; 2] = [4.4, 7.6];

pub(crate) struct Page<'a> {
    pub width: f32,
    pub height: f32,
    pub bands: Vec<Band<'a>>,
}

pub(crate) struct Band<'a> {
    /// Within a band, positions count from here.
    pub top: f32,
    pub piece: &'a Piece,
    pub indices: Range<usize>,
    /// What stands in the margin: the number of its card, or of its first frame.
    number: usize,
    /// As it stands before the first value.
    decoder: Option<Decoder<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Hole {
    /// The middle, and the radius.
    Round([f32; 2], f32),
    /// The top left corner, and the size.
    Oblong([f32; 2], [f32; 2]),
}

pub(crate) struct Label {
    pub text: String,
    /// Where its baseline begins.
    pub at: [f32; 2],
    pub size: f32,
    pub ink: Colour,
    /// It reads upwards.
    pub is_turned: bool,
}

impl<'a> Page<'a> {
    pub fn new(reading: &'a Reading, context: &Context<'a>) -> Result<Self> {
        let mut page = Self { width: 0.0, height: 0.0, bands: Vec::new() };
        let (mut decoder, mut top) = (context.code.map(Decoder::new), 0.0_f64);
        for (number, piece) in (1..).zip(&reading.pieces) {
            if piece.kind == Kind::Tape && piece.channels > 8 {
                let cause = "the sizes of tape with over 8 channels are not known, so it cannot be \
                             drawn to scale; use --to holes";
                return Err(Error::new(cause));
            }
            for indices in rows(piece, context.frames_a_row.unwrap_or(FRAMES_A_ROW)) {
                let number = if piece.kind == Kind::Card { number } else { indices.start + 1 };
                let band =
                    Band { top: top as f32, piece, indices, number, decoder: decoder.clone() };
                if let Some(decoder) = &mut decoder {
                    band.coded_values().for_each(|value| _ = decoder.decode(value));
                }
                top += f64::from(band.height());
                page.width = page.width.max(band.paper_size()[0] + 2.0 * SIDE_MARGIN);
                page.bands.push(band);
            }
        }
        page.height = top as f32;
        if page.bands.is_empty() { Err(Error::new("there is nothing to draw")) } else { Ok(page) }
    }
}

/// Rows of nearly equal length, so that the last is no mere scrap.
fn rows(piece: &Piece, longest: usize) -> impl Iterator<Item = Range<usize>> + use<> {
    let length = piece.values.len();
    let count = if piece.kind == Kind::Card { 1 } else { length.div_ceil(longest.max(1)) };
    (0..count).map(move |row| row * length / count..(row + 1) * length / count)
}

impl Band<'_> {
    pub fn height(&self) -> f32 {
        ABOVE_PAPER + self.paper_size()[1] + BELOW_PAPER
    }

    fn paper_size(&self) -> [f32; 2] {
        match self.piece.kind {
            Kind::Tape => {
                [self.indices.len() as f32 * tape::PITCH, tape::width(self.piece.channels)]
            }
            Kind::Card => [card::WIDTH, card::HEIGHT],
        }
    }

    fn coded_values(&self) -> impl Iterator<Item = u16> + '_ {
        self.indices.clone().map(|index| self.piece.coded_value(index))
    }

    /// The corners of the paper, clockwise.
    pub fn outline(&self) -> Vec<[f32; 2]> {
        let ([width, height], left, top) = (self.paper_size(), SIDE_MARGIN, ABOVE_PAPER);
        let mut corners =
            vec![[left + width, top], [left + width, top + height], [left, top + height]];
        match self.piece.kind {
            Kind::Tape => corners.push([left, top]),
            Kind::Card => {
                corners.extend([[left, top + CORNER_CUT[1]], [left + CORNER_CUT[0], top]])
            }
        }
        corners
    }

    /// The middle of the frame or column with this index in the piece.
    pub fn x(&self, index: usize) -> f32 {
        let along = index.saturating_sub(self.indices.start) as f32;
        SIDE_MARGIN
            + match self.piece.kind {
                Kind::Tape => (along + 0.5) * tape::PITCH,
                Kind::Card => card::FIRST_COLUMN + along * card::COLUMN_PITCH,
            }
    }

    /// The middle of a channel or row, or with None of the feed track.
    pub fn y(&self, bit: Option<u8>) -> f32 {
        let channels = self.piece.channels;
        ABOVE_PAPER
            + match self.piece.kind {
                Kind::Tape => {
                    let offset = bit.map_or(0, |bit| tape::channel_offset(channels, bit));
                    tape::feed_from_low_edge(channels) + offset as f32 * tape::PITCH
                }
                Kind::Card => {
                    let row = (CARD_ROWS - 1).saturating_sub(bit.unwrap_or(0));
                    card::FIRST_ROW + f32::from(row) * card::ROW_PITCH
                }
            }
    }

    pub fn holes(&self) -> impl Iterator<Item = Hole> + '_ {
        self.indices.clone().flat_map(move |index| {
            let (x, value) = (self.x(index), self.piece.values[index]);
            let punched = (0..self.piece.channels).filter(move |bit| value >> bit & 1 == 1);
            let feed = Hole::Round([x, self.y(None)], tape::FEED_HOLE / 2.0);
            let hole = move |bit| match (self.piece.kind, self.y(Some(bit))) {
                (Kind::Tape, y) => Hole::Round([x, y], tape::CODE_HOLE / 2.0),
                (Kind::Card, y) => Hole::Oblong(
                    [x - card::HOLE_WIDTH / 2.0, y - card::HOLE_HEIGHT / 2.0],
                    [card::HOLE_WIDTH, card::HOLE_HEIGHT],
                ),
            };
            punched.map(hole).chain((self.piece.kind == Kind::Tape).then_some(feed))
        })
    }

    /// The characters, a `?` below each doubt, and the band's number.
    pub fn labels(&self) -> Vec<Label> {
        let level = |text: String, x: f32, y: f32, size: f32, ink: Colour| {
            let at = [x - super::lettering::width(&text, size) / 2.0, y];
            Label { text, at, size, ink, is_turned: false }
        };
        let baseline = ABOVE_PAPER - CLEARANCE;
        let number =
            level(self.number.to_string(), SIDE_MARGIN / 2.0, baseline, NAME_SIZE, FAINT_INK);
        let (mut labels, mut decoder) = (vec![number], self.decoder.clone());
        for (index, value) in self.indices.clone().zip(self.coded_values()) {
            let x = self.x(index);
            match decoder.as_mut().map(|decoder| decoder.decode(value)) {
                None | Some(Token::Blank | Token::Char(' ')) => {}
                Some(Token::Char(glyph)) => {
                    labels.push(level(glyph.into(), x, baseline, CHARACTER_SIZE, INK))
                }
                Some(control) => {
                    let text = control
                        .to_string()
                        .trim_matches(['{', '}'])
                        .chars()
                        .take(LONGEST_NAME)
                        .collect();
                    let at = [x + NAME_SIZE * super::lettering::HALF_CAPITAL, baseline];
                    labels.push(Label {
                        text,
                        at,
                        size: NAME_SIZE,
                        ink: FAINT_INK,
                        is_turned: true,
                    });
                }
            }
            if self.piece.doubt_at(index).is_some() {
                labels.push(level("?".into(), x, self.height() - 1.0, CHARACTER_SIZE, DOUBT_INK));
            }
        }
        labels
    }
}
