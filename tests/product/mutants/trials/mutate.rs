//! Ways to change an input that leave most of its structure standing.

use std::ops::Range;

use fastrand::Rng;

use super::pick;

const LONGEST: usize = 60_000;
const CARD_COLUMNS: usize = 80;
/// At the edges of words, stores and integers.
const NUMBERS: &str = "0 1 2 7 -1 -0 00 15 16 31 32 63 64 80 81 99 127 128 255 256 479 480 511 512 \
    999 1000 1023 1024 4095 4096 8191 8192 9999 32767 32768 65535 65536 524287 524288 999999999 \
    2147483647 2147483648 -2147483648 4294967295 4294967296 9223372036854775807 \
    18446744073709551615 99999999999999999999999999999999999999999 0.0 0.5 .5 1. 1e38 1e39 1e-320 \
    1e999 0.000000000000000000000000000000000001";
const EDGES: [&[u8]; 8] = [&[0], &[1], &[0x7f], &[0x80], &[0xff], &[0; 4], &[0xff; 2], &[0xff; 4]];
const SIGNS: &str =
    "\n\r\t\0 ,;:.\"'`|#*/\\%+-=()[]{}<>~?→≠≥×φπ≈éßİ\u{301}\u{a0}\u{feff}\u{202e}٣½";
const BRACES: &str = "{blank} {blank*99} {erase} {stop} {FS} {LS} {CR} {LF} {NL} {BS} {tab} {#1f} \
    {#ffff} {strip} {cards} .. ../ null";

/// Runs of letters, numbers, and single other characters.
fn words(bytes: &[u8]) -> Vec<&[u8]> {
    let is_figure = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    let goes_on = |one: &u8, next: &u8| {
        one.is_ascii_alphabetic() && next.is_ascii_alphabetic()
            || is_figure(one) && is_figure(next)
            || next & 0xc0 == 0x80
    };
    bytes.chunk_by(goes_on).collect()
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

/// Mostly short, and now and then up to the end.
fn stretch(length: usize, chance: &mut Rng) -> Range<usize> {
    let start = chance.usize(..length.max(1));
    let most = *pick(&[1, 1, 1, 1, 2, 3, 8, 40, length.max(1)], chance);
    start..length.min(start + chance.usize(1..=most))
}

/// Cuts, repeats, moves or replaces a stretch.
fn rearrange<T: Clone>(parts: &mut Vec<T>, other: &[T], chance: &mut Rng) {
    let here = stretch(parts.len(), chance);
    let foreign = other[stretch(other.len(), chance)].to_vec();
    let own = parts[stretch(parts.len(), chance)].to_vec();
    let (at, put) = match chance.u8(..7) {
        0 => (here, Vec::new()),
        1 => (here, foreign),
        2 => (here, own),
        3 => (here.start..here.start, foreign),
        4 => (here.start..here.start, own),
        5 => (here.clone(), parts[here].iter().rev().cloned().collect()),
        _ => {
            let times = *pick(&[2, 2, 2, 3, 3, 10, 40, 300, 2000], chance);
            let repeated = parts[here.clone()].iter().cycle().take((times * here.len()).min(6000));
            (here, repeated.cloned().collect())
        }
    };
    parts.splice(at, put);
}

fn a_few_times(
    input: &[u8],
    chance: &mut Rng,
    change: impl Fn(&[u8], &mut Rng) -> Vec<u8>,
) -> Vec<u8> {
    let mut bytes = input.to_vec();
    for _ in 0..*pick(&[1, 1, 1, 2, 2, 3, 6], chance) {
        bytes = change(&bytes, chance);
        bytes.truncate(LONGEST);
    }
    bytes
}

/// By lines, words and numbers.
pub(super) fn text(input: &[u8], other: &[u8], chance: &mut Rng) -> Vec<u8> {
    a_few_times(input, chance, |bytes, chance| {
        let way = chance.u8(..20);
        let split = if way < 4 { lines } else { words };
        let mut parts = split(bytes);
        let listed = |list: &'static str| list.split(' ').map(str::as_bytes).collect::<Vec<_>>();
        match way {
            0..8 => rearrange(&mut parts, &split(other), chance),
            8..12 => replace_alike(&mut parts, &listed(NUMBERS), chance),
            12..17 => replace_alike(&mut parts, &words(other), chance),
            17 => rearrange(&mut parts, &words(SIGNS.as_bytes()), chance),
            18 => rearrange(&mut parts, &listed(BRACES), chance),
            _ => return binary(bytes, other, chance),
        }
        parts.concat()
    })
}

/// A number for a number, a word for a word or a sign for a sign, so that the text may still parse.
fn replace_alike<'a>(parts: &mut [&'a [u8]], others: &[&'a [u8]], chance: &mut Rng) {
    let sort = |word: &[u8]| {
        word.last().map(|last| (last.is_ascii_digit(), last.is_ascii_alphabetic(), *last <= b' '))
    };
    let Some(&word) = chance.choice(others) else { return };
    let alike: Vec<usize> = (0..parts.len()).filter(|&at| sort(parts[at]) == sort(word)).collect();
    if let Some(at) = chance.choice(alike) {
        parts[at] = word;
    }
}

/// By bits and bytes, with a leaning to the two ends, where headers and directories are.
pub(super) fn binary(input: &[u8], other: &[u8], chance: &mut Rng) -> Vec<u8> {
    a_few_times(input, chance, |bytes, chance| {
        let (mut bytes, length) = (bytes.to_vec(), bytes.len());
        let near = chance.usize(..length.clamp(1, 250));
        let places = [near, length.saturating_sub(near + 1), chance.usize(..length.max(1))];
        let at = *pick(&places, chance);
        let edge = *pick(&EDGES, chance);
        match (chance.u8(..8), bytes.get_mut(at)) {
            (0..2, Some(byte)) => *byte ^= 1 << chance.u8(..8),
            (2, Some(byte)) => *byte = chance.u8(..),
            (3, Some(byte)) => *byte = byte.wrapping_add_signed(chance.i8(-4..=4)),
            (4..6, _) => bytes[at..].iter_mut().zip(edge).for_each(|(byte, new)| *byte = *new),
            _ => rearrange(&mut bytes, other, chance),
        }
        bytes
    })
}

/// As text or as bytes, whichever it is.
pub(super) fn either(input: &[u8], other: &[u8], chance: &mut Rng) -> Vec<u8> {
    if str::from_utf8(input).is_ok() {
        text(input, other, chance)
    } else {
        binary(input, other, chance)
    }
}

/// The values on each line of a `hex` dump.
fn pieces(dump: &[u8]) -> Vec<Vec<u16>> {
    let value = |word: &str| u16::from_str_radix(word, 16).ok().filter(|&value| value <= 0xfff);
    let dump = String::from_utf8_lossy(dump);
    dump.lines().map(|line| line.split(' ').filter_map(value).collect()).collect()
}

/// A `hex` dump, by its holes, frames, strips and cards.
pub(super) fn holes(input: &[u8], other: &[u8], chance: &mut Rng) -> Vec<u8> {
    let (others, digits) = (pieces(other), if input.get(3) == Some(&b' ') { 3 } else { 2 });
    a_few_times(input, chance, |bytes, chance| {
        let mut pieces = pieces(bytes);
        let is_deck = digits == 3 && pieces.first().is_some_and(|it| it.len() == CARD_COLUMNS);
        let all_holes = pieces.iter().flatten().fold(0x1f, |holes, value| holes | value);
        let foreign = chance.choice(&others).map_or(&[][..], Vec::as_slice);
        let (way, which) = (chance.u8(..12), chance.usize(..pieces.len().max(1)));
        match pieces.get_mut(which).filter(|_| way >= if is_deck { 3 } else { 1 }) {
            None => rearrange(&mut pieces, &others, chance),
            Some(values) => {
                let at = chance.usize(..=values.iter().rposition(|&value| value != 0).unwrap_or(0));
                match (way, values.get_mut(at)) {
                    (..6, Some(value)) => *value ^= 1 << chance.u32(..=all_holes.ilog2()),
                    (6..9, Some(value)) => *value = chance.choice(foreign).map_or(0, |new| *new),
                    _ => rearrange(values, foreign, chance),
                }
                if is_deck {
                    values.resize(CARD_COLUMNS, 0);
                }
            }
        }
        let line = |values: &Vec<u16>| {
            let words: Vec<_> = values.iter().map(|value| format!("{value:0digits$x}")).collect();
            words.join(" ") + "\n"
        };
        pieces.iter().take(200).map(line).collect::<String>().into()
    })
}
