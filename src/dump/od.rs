//! What `od`, `xxd` and `hexdump` print of a tape that is a byte a frame: each line has an address
//! and the bytes from there. A `*` stands for lines that repeat the one before.

use std::io::Write;

use super::column::agreement;
use super::pieces::{frames, tape};
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, quoted};
use crate::error::{Error, Result};
use crate::limits::MOST_VALUES;
use crate::medium::Reading;

/// Of addresses: `od`'s own, that of the others, and `od -Ad`.
const RADICES: [u32; 3] = [8, 16, 10];
const BYTES_A_LINE: usize = 16;
/// Lines that may come before the listing.
const MOST_TITLES: usize = 5;
/// Lines that show how the words are spelt.
const LINES_JUDGED: usize = 2000;

/// How many lines were sound, and what is wrong with the next.
type Fault = (usize, Error);

pub(super) static FORMAT: Format = Format {
    name: "od",
    summary: "a listing by od, xxd or hexdump, with addresses; written as xxd's",
    extensions: &["xxd", "od"],
    holds: Holds::Tape(8),
    recognise,
    read: Some(read),
    write,
    ..Format::PLAIN
};

struct Line<'a> {
    address: &'a str,
    /// As xxd has.
    has_colon: bool,
    words: Vec<&'a str>,
    /// Whether the characters beside the words are theirs, where there are any.
    agrees: Option<bool>,
    /// Where the line itself shows it.
    is_low_first: Option<bool>,
}

fn line(text: &str) -> Option<Line<'_>> {
    let (address, rest) = text.trim().split_once([' ', '\t']).unwrap_or((text.trim(), ""));
    let (has_colon, address) = (address.ends_with(':'), address.trim_end_matches(':'));
    // The characters at the end of a line may look like anything.
    let values = match has_colon && !rest.starts_with(' ') {
        true => rest.split("  ").next(),
        false => rest.split(['|', '>']).next(),
    };
    let is_address = address.len() >= if has_colon { 4 } else { 6 }
        && address.bytes().all(|digit| digit.is_ascii_hexdigit());
    let values = is_address.then_some(values.unwrap_or_default())?;
    let (words, agrees, is_low_first) = match agreement(rest) {
        Some(found) => (found.words, Some(true), found.is_low_first),
        None => {
            let has_characters = values.len() < rest.len();
            (values.split_whitespace().collect(), has_characters.then_some(false), None)
        }
    };
    Some(Line { address, has_colon, words, agrees, is_low_first })
}

/// The lines from the first that has an address, with their numbers. A title or a command may come first.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = (1..)
        .zip(text.lines())
        .filter(|(_, text)| !text.trim().is_empty() && !text.starts_with('#'));
    lines.skip_while(|&(number, text)| number <= MOST_TITLES && line(text).is_none())
}

/// The radix of the words, and how many digits make a byte where they are run together.
#[derive(Clone, Copy)]
enum Spelling {
    Byte(u32),
    HexBytes,
    Pair(u32),
    SignedByte,
    SignedPair,
}

fn spelling(text: &str) -> Spelling {
    let listed: Vec<Line> =
        lines(text).filter_map(|(_, text)| line(text)).take(LINES_JUDGED).collect();
    let all = |test: &dyn Fn(&str) -> bool| {
        listed.iter().flat_map(|line| &line.words).all(|word| test(word))
    };
    let words = listed.iter().flat_map(|line| &line.words);
    let is_padded = words.clone().any(|word| word.len() > 1 && word.starts_with('0'));
    let is_aligned_to_three = lines(text)
        .next()
        .is_some_and(|(_, text)| text.contains("  ") && !text.contains(['|', ':']));
    let is_signed = words.clone().any(|word| word.starts_with('-'));
    let is_from_xxd = listed.first().is_some_and(|first| first.has_colon);
    // The longest word tells: a byte has 8 digits in binary and 3 in octal or decimal, and two bytes
    // have 6 in octal and 5 in decimal.
    match words.map(|word| word.len()).max().unwrap_or(0) {
        _ if is_from_xxd && listed[0].agrees == Some(true) => Spelling::HexBytes,
        _ if is_signed && all(&|word| word.parse::<i8>().is_ok()) => Spelling::SignedByte,
        _ if is_signed => Spelling::SignedPair,
        8 if all(&|word| word.bytes().all(|digit| b"01".contains(&digit)))
            && listed[0].words.len() > 4 =>
        {
            Spelling::Byte(2)
        }
        6 => Spelling::Pair(8),
        5 => Spelling::Pair(10),
        4 if !is_from_xxd && is_aligned_to_three && !is_padded && !all(&|word| word.len() == 4) => {
            Spelling::Pair(10)
        }
        3 if all(&|word| word.len() == 3 && !word.contains(['8', '9'])) => Spelling::Byte(8),
        3 => Spelling::Byte(10),
        1 | 2 if is_aligned_to_three && !is_padded && all(&|word| word.parse::<u8>().is_ok()) => {
            Spelling::Byte(10)
        }
        _ => Spelling::HexBytes,
    }
}

fn bytes_of(word: &str, spelling: Spelling, is_low_first: bool) -> Option<Vec<u8>> {
    match spelling {
        Spelling::Byte(radix) => Some(vec![u8::from_str_radix(word, radix).ok()?]),
        Spelling::Pair(radix) => {
            Some(u16::from_str_radix(word, radix).ok()?.to_le_bytes().to_vec())
        }
        Spelling::SignedByte => Some(word.parse::<i8>().ok()?.to_le_bytes().to_vec()),
        Spelling::SignedPair => Some(word.parse::<i16>().ok()?.to_le_bytes().to_vec()),
        Spelling::HexBytes if !is_low_first => hex::decode(word).ok(),
        Spelling::HexBytes => Some(hex::decode(word).ok()?.into_iter().rev().collect()),
    }
}

/// Whether the low byte of a word is first, by the first line that shows it.
fn shown_order(text: &str) -> Option<bool> {
    lines(text).find_map(|(_, text)| line(text)?.is_low_first)
}

/// Refuses hex that is at odds with its characters, or whose words could run either way.
fn check_characters(text: &str) -> Result<()> {
    if !matches!(spelling(text), Spelling::HexBytes) {
        return Ok(());
    }
    let all = lines(text).filter_map(|(number, text)| Some((number, line(text)?)));
    let order = shown_order(text);
    let has_characters = all.clone().any(|(_, line)| line.agrees == Some(true));
    let is_lopsided = |word: &&str| {
        word.len() >= 8 && hex::decode(word).is_ok_and(|bytes| !bytes.iter().eq(bytes.iter().rev()))
    };
    for (number, line) in all {
        let is_other_way = line.is_low_first.is_some() && line.is_low_first != order;
        let cause = if is_other_way || has_characters && line.agrees == Some(false) {
            "the characters at the end of the line are not those of its bytes"
        } else if order.is_none() && line.has_colon && line.words.iter().any(is_lopsided) {
            "nothing shows whether these words have the low byte first, as from `xxd -e`; list the tape with plain `xxd`"
        } else {
            continue;
        };
        return Err(Error::new(cause).at_line(number));
    }
    Ok(())
}

/// The bytes, if the addresses are in this radix.
fn listed(text: &str, radix: u32) -> std::result::Result<Vec<u8>, Fault> {
    let (spelling, mut bytes, mut first) = (spelling(text), Vec::new(), None);
    let shown_order = shown_order(text);
    let (mut last_line, mut is_repeated) = (Vec::new(), false);
    for (sound, (number, text)) in lines(text).enumerate() {
        let fault = |cause: String| (sound, Error::new(cause).at_line(number));
        if text.trim() == "*" && !last_line.is_empty() {
            is_repeated = true;
            continue;
        }
        let line = line(text).ok_or_else(|| fault(format!("{} has no address", quoted(text))))?;
        let address = usize::from_str_radix(line.address, radix).ok();
        let offset = address.and_then(|address| address.checked_sub(*first.get_or_insert(address)));
        let offset = offset.filter(|&offset| offset <= MOST_VALUES);
        while is_repeated && offset.is_some_and(|offset| bytes.len() < offset) {
            bytes.extend(&last_line);
        }
        // The last address takes off the byte that filled out the last word.
        let filling = offset.and_then(|offset| bytes.get(offset..));
        match filling.filter(|rest| {
            rest.is_empty()
                || line.words.is_empty() && rest.len() < 4 && rest.iter().all(|&byte| byte == 0)
        }) {
            Some(rest) => bytes.truncate(bytes.len() - rest.len()),
            None => {
                return Err(fault(format!(
                    "the address {} does not follow from the line before",
                    line.address
                )));
            }
        }
        let word = |word: &&str| {
            bytes_of(word, spelling, shown_order.unwrap_or(!line.has_colon))
                .ok_or_else(|| fault(format!("{} is not bytes", quoted(word))))
        };
        last_line =
            line.words.iter().map(word).collect::<std::result::Result<Vec<_>, _>>()?.concat();
        bytes.extend(&last_line);
        is_repeated = false;
    }
    match is_repeated {
        true => Err((
            lines(text).count(),
            Error::new("the listing ends in `*`, with no address after it"),
        )),
        false => Ok(bytes),
    }
}

fn in_any_radix(text: &str) -> std::result::Result<Vec<u8>, Fault> {
    // Only od counts in octal, and its addresses have seven digits. So have hexdump's, in hex.
    let is_octal = lines(text)
        .next()
        .and_then(|(_, text)| line(text))
        .is_some_and(|first| first.address.len() == 7);
    let mut furthest: Option<Fault> = None;
    for radix in RADICES.into_iter().cycle().skip(usize::from(!is_octal)).take(RADICES.len()) {
        match listed(text, radix) {
            Ok(bytes) => return Ok(bytes),
            Err(fault) if furthest.as_ref().is_none_or(|known| known.0 < fault.0) => {
                furthest = Some(fault)
            }
            Err(_) => {}
        }
    }
    furthest.map_or(Ok(Vec::new()), Err)
}

fn recognise(input: &Input) -> Option<Sign> {
    let text = input.text?;
    let first = line(lines(text).next()?.1).filter(|first| !first.words.is_empty())?;
    let is_from_zero = first.address.bytes().all(|digit| digit == b'0');
    let least = if is_from_zero { 2 - usize::from(first.has_colon) } else { 4 };
    let sound = in_any_radix(text)
        .map_or_else(|(sound, _)| sound.saturating_sub(1), |_| lines(text).count());
    Likeness::Sure
        .since("its lines begin with addresses that count their bytes")
        .filter(|_| sound >= least)
}

fn read(bytes: &[u8], _: &Context) -> Result<Reading> {
    let text = as_text(bytes)?;
    let bytes = in_any_radix(&text).map_err(|(_, error)| error)?;
    check_characters(&text)?;
    Ok(Reading::of(vec![tape(bytes.into_iter().map(u16::from).collect())]))
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    let bytes: Vec<u8> = frames(reading).map(|frame| frame as u8).collect();
    for (address, line) in (0usize..).step_by(BYTES_A_LINE).zip(bytes.chunks(BYTES_A_LINE)) {
        let words: Vec<String> = line.chunks(2).map(hex::encode).collect();
        writeln!(out, "{address:08x}: {}", words.join(" "))?;
    }
    Ok(())
}
