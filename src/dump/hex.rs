//! One line a piece: two digits a frame, three a column. Lines of one length in another
//! program's style are one tape, wrapped.

use std::io::Write;

use super::pieces::tape;
use super::{Context, Format, Input, Likeness, Sign, as_text, quoted, share};
use crate::error::{Error, Result};
use crate::medium::{CARD_COLUMNS, CARD_ROWS, Kind, Piece, Reading, push_piece};

/// Ends a line of 12-hole tape that would pass for a card.
const NOT_A_CARD: &str = "# tape";
/// Frames a line that other programs wrap at.
const USUAL_WRAPS: [usize; 3] = [8, 16, 32];
const WIDEST_WRAP: usize = 80;

pub(super) static FORMAT: Format = Format {
    name: "hex",
    summary: "a line a piece: two hex digits a frame, three a column",
    extensions: &["hex", "hex5"],
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let values = line.split('#').next().unwrap_or_default();
    let words = values.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    words.map(|word| word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word))
}

fn is_hex(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_card(line: &str) -> bool {
    let is_column = |word: &str| word.len() == 3 && is_hex(word);
    words(line).take(CARD_COLUMNS + 1).filter(|word| is_column(word)).count() == CARD_COLUMNS
        && words(line).count() == CARD_COLUMNS
        && !line.ends_with(NOT_A_CARD)
}

/// The array that `xxd -i` writes for C, if it is as long as it says.
fn c_array(text: &str) -> Option<Vec<u8>> {
    let (body, after) = text.strip_prefix("unsigned char ")?.split_once('{')?.1.split_once('}')?;
    let byte =
        |word: &str| u8::from_str_radix(word.strip_prefix('0')?.strip_prefix(['x', 'X'])?, 16).ok();
    let values = body.split([',', ' ', '\t', '\n']).filter(|word| !word.is_empty());
    let bytes: Vec<u8> = values.map(byte).collect::<Option<_>>()?;
    let stated = after.split_once('=').map(|(_, count)| count.trim().trim_end_matches(';'));
    stated.is_none_or(|count| count.parse() == Ok(bytes.len())).then_some(bytes)
}

/// Unbroken digits, wrapped at an odd width and so in the middle of a frame.
fn oddly_wrapped(text: &str) -> Option<Vec<u8>> {
    let width = text.lines().next().map(str::len).filter(|width| width % 2 == 1 && *width > 16)?;
    let lines: Vec<&str> = text.trim_end().lines().collect();
    let (last, others) = lines.split_last()?;
    let is_even = others.iter().all(|line| line.len() == width) && last.len() <= width;
    let has_both = text.contains(char::is_alphabetic) && text.contains(char::is_numeric);
    (is_even && has_both).then(|| hex::decode(lines.concat()).ok())?
}

fn one_tape(text: &str) -> Option<Vec<u8>> {
    c_array(text).or_else(|| oddly_wrapped(text))
}

fn recognise(input: &Input) -> Option<Sign> {
    if input.text.and_then(one_tape).is_some() {
        return Likeness::Likely.since("it is one run of bytes in hex");
    }
    let all = input.lines().flat_map(words);
    let is_mixed = |word: &str| is_hex(word) && word.contains(|glyph: char| glyph.is_alphabetic());
    let has_letters =
        all.clone().any(is_mixed) && all.clone().any(|word| word.contains(char::is_numeric));
    let width = all.clone().next()?.len();
    let regular = share(all.clone(), |word| word.len() == width && is_hex(word));
    let sound = share(all.clone(), is_hex);
    let is_padded = all.clone().any(|word| word.starts_with('0'));
    // Of figures alone, decimal dumps come in short lines, and hex in one line or a frame a line.
    let is_like_decimal = input.lines().count() > 1
        && input.lines().any(|line| words(line).count() > 1)
        || all.clone().count() == super::decimal::FRAMES_A_LINE;
    if input.lines().take(2).any(is_card) {
        Likeness::Sure.since("it has 80 columns of three hex digits on a line")
    } else if matches!(width, 2 | 3) && regular >= 0.9 && has_letters && all.clone().count() >= 3 {
        Likeness::Likely.since("it is values in hex")
    } else if sound == 1.0 && has_letters && width >= 16 && width % 2 == 0 {
        Likeness::Likely.since("it is unbroken hex digits")
    } else if width == 2 && regular == 1.0 && is_padded && !is_like_decimal {
        Likeness::Numbers.since("it is values of two hex digits")
    } else if sound == 1.0 && all.clone().all(|word| word.len() <= 2 || word.len() % 2 == 0) {
        Likeness::Possible.since("it is values in hex")
    } else if sound >= 0.5 {
        Likeness::Readable.since("it is mostly hex digits")
    } else {
        None
    }
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let text = as_text(bytes)?;
    if let Some(bytes) = one_tape(&text) {
        return Ok(Reading::of(vec![tape(bytes.into_iter().map(u16::from).collect())]));
    }
    let is_short =
        |line: &str| words(line).enumerate().all(|(at, word)| at == 0 && word.len() <= 3);
    let has_frame_a_line = text.lines().all(is_short);
    let has_cards = text.lines().any(is_card);
    let (mut pieces, mut values) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(text.lines()) {
        let digits = read_line(line, &mut values).map_err(|error| error.at_line(number))?;
        if has_frame_a_line || values.is_empty() {
            continue;
        }
        let (values, may_be_card) = (std::mem::take(&mut values), !line.ends_with(NOT_A_CARD));
        let piece = match digits {
            3 if may_be_card && values.len() == CARD_COLUMNS => Piece::card(values),
            3 if may_be_card && has_cards => {
                let (card, count) = (pieces.len() + 1, values.len());
                let cause = format!("card {card} has {count} columns, not {CARD_COLUMNS}");
                return Err(Error::new(cause).at_line(number));
            }
            3 => Piece::tape(CARD_ROWS, values),
            _ => tape(values),
        };
        push_piece(&mut pieces, piece)?;
    }
    if has_frame_a_line {
        pieces.push(tape(values));
    }
    if is_wrapped(&text, &pieces) {
        pieces = vec![tape(pieces.into_iter().flat_map(|line| line.values).collect())];
    }
    Ok(Reading::of(pieces))
}

/// Whether the `lines` are one tape. Any that chadless could have written are pieces.
fn is_wrapped(text: &str, lines: &[Piece]) -> bool {
    let is_own_style = |line: &str| {
        let is_own = |word: &str| {
            word.len() == 2 && !word.contains(|digit: char| digit.is_ascii_uppercase())
        };
        line.is_empty() || line.split(' ').all(is_own)
    };
    let is_usual =
        |width: usize| lines.len() > 2 || USUAL_WRAPS.contains(&width) || !text.contains(' ');
    !text.lines().all(is_own_style) && wrap(lines).is_some_and(is_usual)
}

/// The length of all the lines but the last, which is no longer.
fn wrap(lines: &[Piece]) -> Option<usize> {
    let (last, others) = lines.split_last()?;
    let width = others.first()?.values.len();
    let is_even =
        others.iter().all(|line| line.values.len() == width) && last.values.len() <= width;
    let is_tape = lines.iter().all(|line| line.kind == Kind::Tape && line.channels <= 8);
    (is_even && is_tape && width <= WIDEST_WRAP).then_some(width)
}

/// Adds the values of a line, and gives the most digits that any has.
fn read_line(line: &str, values: &mut Vec<u16>) -> Result<usize> {
    let mut widths = (usize::MAX, 0);
    for word in words(line) {
        let fault = |count: usize, cause: &str| {
            Error::new(format!("value {}: {} {cause}", count + 1, quoted(word)))
        };
        let digits = digits_a_value(word).ok_or_else(|| fault(values.len(), "is not in hex"))?;
        widths = (widths.0.min(digits), widths.1.max(digits));
        if widths.1 == 3 && widths.0 < 3 {
            return Err(fault(values.len(), "has not as many digits as the others"));
        }
        let starts = (0..word.len()).step_by(digits);
        values.extend(starts.flat_map(|at| u16::from_str_radix(&word[at..at + digits], 16)));
    }
    Ok(widths.1)
}

/// Values may be run together. 240 such digits are a card, unless they are all 5-hole frames.
fn digits_a_value(word: &str) -> Option<usize> {
    let is_five_hole = || word.bytes().step_by(2).all(|high| high <= b'1');
    match word.len() {
        _ if !is_hex(word) => None,
        length @ 1..=3 => Some(length),
        length if length == 3 * CARD_COLUMNS && !is_five_hole() => Some(3),
        length => (length % 2 == 0).then_some(2),
    }
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    let has_cards = reading.pieces.iter().any(|piece| piece.kind == Kind::Card);
    for piece in &reading.pieces {
        let digits = if piece.channels > 8 { 3 } else { 2 };
        for (index, value) in piece.values.iter().enumerate() {
            write!(out, "{}{value:0digits$x}", if index == 0 { "" } else { " " })?;
        }
        if piece.kind == Kind::Tape
            && digits == 3
            && (has_cards || piece.values.len() == CARD_COLUMNS)
        {
            write!(out, " {NOT_A_CARD}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
