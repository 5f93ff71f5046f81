//! Takes text as people save it, and gives clean text.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// DOS editors end a file with it.
pub(crate) const END_OF_FILE: u8 = 0x1a;
/// How much of a file is looked at to choose its encoding.
const SAMPLE: usize = 4096;
/// Bytes of a code page that may have been pasted into UTF-8.
const MOST_STRAYS: usize = 8;
const NO_BREAK_SPACE: u8 = 0xa0;
/// From a full-width form, such as `Ａ`, down to the ASCII character.
const FULL_WIDTH: u32 = 0xfee0;

/// The text of `bytes` with `\n` line endings and plain spaces, minus signs and quotes, or `None`
/// where they are not text.
pub(crate) fn clean(bytes: &[u8]) -> Option<String> {
    let text = decoded(bytes)?;
    let text = text.trim_end_matches(char::from(END_OF_FILE));
    if text.chars().any(is_binary) {
        return None;
    }
    let text = match text.contains('\r') {
        true => text.replace("\r\r\n", "\n").replace("\r\n", "\n"),
        false => text.to_owned(),
    };
    Some(match text.is_ascii() {
        true if !text.contains('\r') && !text.contains('\x0c') => text,
        true => text.chars().filter_map(plain).collect(),
        false => text.nfc().filter_map(plain).collect(),
    })
}

/// The characters just as they were saved.
pub(crate) fn decoded(bytes: &[u8]) -> Option<Cow<'_, str>> {
    if is_patched_utf8(bytes) {
        let spell =
            |chunk: Utf8Chunk| chunk.valid().to_owned() + &WINDOWS_1252.decode(chunk.invalid()).0;
        return Some(bytes.utf8_chunks().map(spell).collect::<String>().into());
    }
    let (text, _, is_malformed) = encoding(bytes)?.decode(bytes);
    (!is_malformed).then_some(text)
}

/// Whether it is UTF-8 into which a few bytes of a code page have been pasted.
fn is_patched_utf8(bytes: &[u8]) -> bool {
    let (mut strays, mut wide) = (0, 0);
    for chunk in bytes.utf8_chunks().take(MOST_STRAYS + 2) {
        strays += chunk.invalid().len();
        // In Windows-1252, a capital or a sign before a no-break space passes for one character.
        let is_telling = |glyph: &char| *glyph > '\u{7ff}' || ('\u{a1}'..='\u{ff}').contains(glyph);
        wide += if chunk.valid().is_ascii() {
            0
        } else {
            chunk.valid().chars().filter(is_telling).count()
        };
    }
    (1..=MOST_STRAYS).contains(&strays) && wide >= strays && bytes.contains(&b'\n')
}

fn encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return Some(marked);
    }
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if sample.contains(&0) {
        // Unmarked UTF-16: seven characters in ten are ASCII, with zero for their other byte.
        let is_mostly_ascii = |high: usize| {
            let pairs = sample.chunks_exact(2);
            let ascii = pairs.filter(|pair| pair[high] == 0 && pair[1 - high].is_ascii());
            sample.len() >= 8 && ascii.count() * 2 * 10 >= sample.len() * 7
        };
        let mut orders = [(1, UTF_16LE), (0, UTF_16BE)].into_iter();
        return orders.find(|&(high, _)| is_mostly_ascii(high)).map(|(_, encoding)| encoding);
    }
    if std::str::from_utf8(bytes).is_ok() {
        return Some(UTF_8);
    }
    // A no-break space may indent every line; otherwise so many high bytes mean a dump.
    let high = sample.iter().filter(|&&byte| !byte.is_ascii() && byte != NO_BREAK_SPACE).count();
    let is_text = high * 3 <= sample.len() || high <= 4 && sample.ends_with(b"\n");
    is_text.then_some(WINDOWS_1252)
}

fn is_binary(glyph: char) -> bool {
    glyph.is_control() && !matches!(glyph, '\n' | '\r' | '\t' | '\x0c')
}

/// None for what does not show.
fn plain(glyph: char) -> Option<char> {
    Some(match glyph {
        '\r' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => ' ',
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => '-',
        '\u{2018}' | '\u{2019}' | '\u{2032}' => '\'',
        '\u{201c}' | '\u{201d}' => '"',
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(glyph) - FULL_WIDTH)?,
        '\x0c' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => return None,
        _ => glyph,
    })
}

#[cfg(test)]
mod tests {
    use super::clean;

    #[test]
    fn text_is_the_same_however_it_was_saved() {
        let text = "Å = -1 × 2\nEND\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for saved in [
            &[&[0xff, 0xfe], &little[..]].concat()[..],
            &little,
            &big,
            b"\xc3\x85 = \xe2\x88\x921 \xd7 2\nEND\n",
            b"\xc5\xa0= \x961 \xd7 2\r\nEND\r\n\x1a",
            "\u{feff}A\u{30a} = \u{2212}1\u{200b} × 2\rEND\r".as_bytes(),
        ] {
            assert_eq!(clean(saved).as_deref(), Some(text), "{saved:x?}");
        }
    }

    #[test]
    fn frames_are_not_text() {
        assert_eq!(clean(&[0, 0, 27, 4, 0, 30, 13]), None);
        assert_eq!(clean(&[0xc8, 0xc5, 0xcc, 0xcc, 0xcf, 0xa0, 0xd4, 0xcf]), None);
    }
}
