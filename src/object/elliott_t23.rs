//! The Elliott 900 series' sum-checked binary, as T23 punched it: a loader, blank tape, and 18-bit
//! words of three frames. Hole 8 in the first marks an address. Address 0 ends the words, and is
//! followed by their sum and that of the addresses. An older kind has one sum of both.

use std::ops::Range;

use super::format::{Block, Format, Sum};

const ADDRESS: u16 = 0x80;
const END: [u16; 3] = [ADDRESS, 0, 0];
const WORD: u32 = (1 << 18) - 1;
/// So many words show that what they begin has the form.
const FEWEST_WORDS: usize = 8;
/// How many places are tried as the start of the words, and for each as their end.
const MOST_STARTS: usize = 200;
const MOST_ENDS: usize = 3;
/// Holes 5 to 7 of a word's first frame are no part of it.
const UNUSED_HOLES: u16 = 0x70;
/// Lettering has less blank tape than this between its letters.
const BLANK: usize = 3;

// In bits.
const END_BITS: f32 = 16.0;
const LOADER_BITS: f32 = 24.0;
const MOST_FOR_WORDS: usize = 32;

pub(super) static FORMAT: Format =
    Format { name: "elliott-t23", title: "Elliott T23", sum_bits: 18, read, ..Format::PLAIN };

fn read(frames: &[u16]) -> Vec<Block> {
    let is_start = |&at: &usize| {
        frames[at] != 0 && frames[at.saturating_sub(BLANK)..at].iter().all(|&frame| frame == 0)
    };
    let (mut blocks, mut done) = (Vec::new(), 0);
    for start in (0..frames.len()).filter(is_start).take(MOST_STARTS) {
        let loader = loader_before(frames, done..start);
        let Some(body) = (start >= done).then(|| body(frames, start, loader.as_ref())).flatten()
        else {
            continue;
        };
        done = body.values.end;
        blocks.extend(loader.map(|values| Block {
            values,
            sum: Sum::Absent,
            evidence: LOADER_BITS,
        }));
        blocks.push(body);
    }
    blocks
}

/// The initial instructions read a loader, which has the same mark in every fourth frame.
fn loader_before(frames: &[u16], room: Range<usize>) -> Option<Range<usize>> {
    let last = room.clone().rfind(|&at| frames[at] != 0)?;
    let marks = (room.start..=last).rev().step_by(4).take_while(|&at| frames[at] == frames[last]);
    let count = marks.count();
    (count >= FEWEST_WORDS).then(|| last - 4 * (count - 1)..last + 1)
}

fn word(&[high, middle, low]: &[u16; 3]) -> u32 {
    (u32::from(high) << 14 | u32::from(middle) << 7 | u32::from(low)) & WORD
}

fn has_form([high, middle, low]: &[u16; 3]) -> bool {
    high & UNUSED_HOLES == 0 && (middle | low) & ADDRESS == 0
}

/// How many frames the sums take, if they hold. The first word is taken for an address.
fn length_of_sums(words: &[[u16; 3]], after: &[u16]) -> Option<usize> {
    let sum = |of_addresses: bool| {
        let is_taken =
            |(at, word): &(usize, &[u16; 3])| (*at == 0 || word[0] & ADDRESS != 0) == of_addresses;
        let taken = words.iter().enumerate().filter(is_taken);
        taken.fold(0, |sum, (_, frames)| (sum + word(frames)) & WORD)
    };
    let stated: Vec<u32> = after.as_chunks().0.iter().take(2).map(word).collect();
    let is_clean = |count: usize| {
        words
            .iter()
            .chain(&after.as_chunks().0[..count])
            .all(|[_, middle, low]| (middle | low) & ADDRESS == 0)
    };
    if words.iter().skip(1).any(|word| *word == END) {
        return None;
    }
    let is_only_sum = |sum: u32| stated == [sum] || stated == [sum, 0];
    match (sum(false), sum(true)) {
        (data, addresses) if stated == [data, addresses] && is_clean(2) => Some(6),
        (data, addresses) if is_only_sum((data + addresses) & WORD) && is_clean(1) => Some(3),
        _ => None,
    }
}

fn body(frames: &[u16], first: usize, loader: Option<&Range<usize>>) -> Option<Block> {
    let is_marked = frames[first] & ADDRESS != 0;
    if !is_marked && loader.is_none() {
        return None;
    }
    // A wrong hole can make an end of a word that is zero, so an early end has to prove itself.
    let ends = (first + 3..frames.len()).filter(|&at| frames[at..].starts_with(&END));
    let is_late = |&end: &usize| {
        frames[first..end].chunks(3).filter(|word| *word != [0; 3]).count() > FEWEST_WORDS
    };
    let holds = |&end: &usize| {
        length_of_sums(frames[first..end].as_chunks().0, &frames[end + 3..]).is_some()
    };
    let end =
        ends.clone().take(MOST_ENDS).find(|end| is_late(end) || holds(end)).or(ends.clone().next());
    // A first address that has lost its mark may begin with blank frames.
    let start = match end.filter(|_| !is_marked) {
        Some(end) => first.checked_sub((3 - (end - first) % 3) % 3)?,
        None => first,
    };
    let last = frames.iter().rposition(|&frame| frame != 0)?;
    let (words, left_over) = frames[start..end.unwrap_or(last + 1)].as_chunks();
    let formed = words.iter().filter(|word| **word != [0; 3] && has_form(word)).count();
    let mut evidence = formed.min(MOST_FOR_WORDS) as f32;
    let end_of_words = end.filter(|_| left_over.is_empty() && words.len() >= 2);
    if let Some(end) = end_of_words {
        evidence += END_BITS;
        if let Some(length) = length_of_sums(words, &frames[end + 3..]) {
            evidence += f32::from(FORMAT.sum_bits);
            return Some(Block {
                values: start..end + 3 + length,
                sum: Sum::of(is_marked),
                evidence,
            });
        }
    }
    // A frame that is lost or gained puts the words after it out of step with those before.
    let from_end = frames[start..end.unwrap_or(last + 1)].as_rchunks().1.iter().rev();
    let in_step = words.iter().take_while(|word| has_form(word)).count()
        + from_end.take_while(|word| has_form(word)).count();
    let is_formed = formed >= FEWEST_WORDS
        && words.iter().filter(|word| !has_form(word)).count() <= 1 + words.len() / 50;
    let is_out_of_step = end.is_some() && words.len() >= FEWEST_WORDS && in_step + 2 >= words.len();
    let is_damaged = is_marked
        && match loader {
            Some(_) => is_formed || is_out_of_step,
            None => is_formed && end_of_words.is_some(),
        };
    let values = start..end.map_or(last + 1, |end| frames.len().min(end + 9));
    is_damaged.then_some(Block { values, sum: Sum::Fails, evidence })
}
