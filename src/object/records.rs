//! Tapes of blocks that each begin with a head that gives their length.
//!
//! A loader stops at the first fault. Here the sound blocks are found first, wherever they lie, and
//! what is left between them is then taken for damaged blocks or for something else. So a wrong
//! hole in a head spoils its own block and no other.

use std::ops::Range;

use super::format::{Block, Format, Sum};

/// So many frames of filler end a stretch of anything.
const BLANK: usize = 4;
/// Blocks of one programme have less filler than this between them.
const NEAR: usize = 32;
/// No block is shorter.
const SHORTEST: usize = 6;
/// In bits: that a block's length leads just to the end of what is punched.
const RIGHT_LENGTH: f32 = 8.0;
/// In bits: which hole of a head is wrong.
const CHOICE_OF_HOLE: f32 = 7.0;
/// How many times over the frames may be summed. It keeps the search linear on any input.
const EFFORT: usize = 64;
/// So many may come between a block and the blank tape after it.
const MOST_DIRECTIVES: usize = 3;
/// Where no block is sound, a wrong hole is looked for in so many heads.
const FIRST_HEADS: usize = 3;

pub(super) struct Records {
    pub format: &'static Format,
    /// How many frames at a block's start give its length.
    pub head: usize,
    /// How unlikely a head is by chance, in bits.
    pub head_bits: f32,
    /// The block that the frames begin with.
    pub parse: fn(&[u16]) -> Option<Record>,
    /// The length of any directive with no sum that the frames begin with.
    pub directive: fn(&[u16]) -> Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Record {
    /// It may reach beyond the frames.
    pub length: usize,
    pub holds: bool,
}

impl Record {
    pub fn of(frames: &[u16], length: usize, holds: impl Fn(&[u16]) -> bool) -> Option<Self> {
        Some(Self { length, holds: frames.get(..length).is_some_and(holds) })
    }
}

impl Records {
    pub fn read(&self, frames: &[u16]) -> Vec<Block> {
        let effort = EFFORT * (frames.len() + 1000);
        let mut walk = Walk { records: self, frames: frames.to_vec(), effort, blocks: Vec::new() };
        let sound = walk.sound_blocks();
        let heads = if sound.is_empty() { FIRST_HEADS } else { usize::MAX };
        let mut done = 0;
        for values in sound {
            walk.explain(done..values.start, heads);
            done = values.end;
            walk.add(values, Sum::Holds, self.sound_bits());
        }
        walk.explain(done..frames.len(), heads);
        walk.blocks
    }

    fn sound_bits(&self) -> f32 {
        self.head_bits + f32::from(self.format.sum_bits)
    }
}

struct Walk<'a> {
    records: &'a Records,
    frames: Vec<u16>,
    effort: usize,
    blocks: Vec<Block>,
}

impl Walk<'_> {
    fn is_filler(&self, at: usize) -> bool {
        self.frames.get(at).is_none_or(|&frame| (self.records.format.is_filler)(frame))
    }

    fn parse(&mut self, at: usize) -> Option<Record> {
        let rest = self.frames.get(at..).filter(|_| self.effort > 0 && !self.is_filler(at))?;
        let record = (self.records.parse)(rest)?;
        self.effort = self.effort.saturating_sub(record.length.min(rest.len()));
        Some(record)
    }

    fn directive(&self, at: usize) -> Option<usize> {
        (self.records.directive)(self.frames.get(at..)?)
    }

    fn add(&mut self, values: Range<usize>, sum: Sum, evidence: f32) {
        self.blocks.push(Block { values, sum, evidence });
    }

    /// Whether a block could end just before `at`.
    fn is_boundary(&mut self, at: usize) -> bool {
        let next = (at..at + BLANK).find(|&next| !self.is_filler(next));
        at <= self.frames.len()
            && next.is_none_or(|next| self.directive(next).is_some() || self.parse(next).is_some())
    }

    fn sound_blocks(&mut self) -> Vec<Range<usize>> {
        let (mut sound, mut at, mut follows_sound) = (Vec::new(), 0, false);
        while at < self.frames.len() {
            let end = self.parse(at).filter(|record| record.holds).map(|found| at + found.length);
            if let Some(end) = end.filter(|&end| follows_sound || self.is_boundary(end)) {
                sound.push(at..end);
                (at, follows_sound) = (end, true);
            } else if let Some(end) = follows_sound.then(|| self.end_of_damaged(at)).flatten() {
                // Its last frames and the blank tape after them may sum to nothing by chance.
                (at, follows_sound) = (end, false);
            } else {
                follows_sound &= self.is_filler(at);
                at += 1;
            }
        }
        sound
    }

    fn end_of_damaged(&mut self, at: usize) -> Option<usize> {
        if self.is_filler(at) {
            return None;
        }
        let mended = self.with_head_mended(at, at..self.frames.len()).map(|values| values.end);
        mended.or_else(|| Some(at + self.parse(at)?.length).filter(|&end| self.is_boundary(end)))
    }

    /// Finds the damaged blocks in a gap between sound ones.
    fn explain(&mut self, gap: Range<usize>, mut heads: usize) {
        let Some(last) = gap.clone().rfind(|&at| !self.is_filler(at)) else { return };
        let is_before_sound = gap.end < self.frames.len() && gap.end - last < NEAR;
        let (mut done, mut is_in_run) = (gap.start, gap.start > 0);
        while let Some(at) = (done..=last).find(|&at| !self.is_filler(at)) {
            is_in_run &= at - done < NEAR;
            let mended = (heads > 0).then(|| self.with_head_mended(at, done..gap.end)).flatten();
            heads = heads.saturating_sub(1);
            if let Some(values) = mended {
                (done, is_in_run) = (values.end, true);
                self.add(values, Sum::Fails, self.records.sound_bits() - CHOICE_OF_HOLE);
            } else if let Some(block) = self.by_head(at..last + 1, gap.end, is_in_run) {
                (done, is_in_run) = (block.values.end, block.evidence > 0.0);
                self.blocks.push(block);
            } else if let Some(length) = self.directive(at) {
                done = gap.end.min(at + length);
                self.add(at..done, Sum::Absent, 0.0);
            } else {
                done = self.end_of_stretch(at, last + 1);
                let is_amid_sound = is_in_run && is_before_sound && last + 1 - at >= SHORTEST;
                match self.blocks.last_mut() {
                    Some(block) if block.sum == Sum::Fails && block.values.end == at => {
                        block.values.end = done;
                    }
                    _ if is_amid_sound => {
                        done = last + 1;
                        self.add(at..done, Sum::Fails, 0.0);
                    }
                    _ => is_in_run = false,
                }
            }
        }
    }

    fn end_of_stretch(&self, start: usize, limit: usize) -> usize {
        let is_blank = |&at: &usize| (at..at + BLANK).all(|at| self.is_filler(at));
        (start..limit).find(is_blank).unwrap_or(limit)
    }

    /// The block that the `punched` frames begin with, if its place or its length bears its head out.
    fn by_head(&mut self, punched: Range<usize>, limit: usize, is_in_run: bool) -> Option<Block> {
        let record = self.parse(punched.start).filter(|_| punched.len() >= SHORTEST)?;
        // Run-out is one frame over and over.
        self.frames[punched.start..][..SHORTEST].windows(2).find(|two| two[0] != two[1])?;
        let end = punched.start + record.length;
        // A frame may have been lost or gained.
        let abuts = limit < self.frames.len() && end.abs_diff(limit) <= 2;
        let is_near_sound =
            limit < self.frames.len() && punched.len() <= FIRST_HEADS * record.length;
        let is_filled = end <= limit && (end - 3..end).any(|at| !self.is_filler(at));
        let is_blank = |at: usize| {
            at + BLANK <= self.frames.len() && (at..at + BLANK).all(|at| self.is_filler(at))
        };
        let directives = std::iter::successors(Some(end), |&at| Some(at + self.directive(at)?));
        let is_plain_end = directives.take(MOST_DIRECTIVES + 1).any(is_blank) || abuts;
        let (end, holds, evidence) = match is_filled && self.is_boundary(end) {
            _ if record.holds && end <= limit => (end, true, self.records.sound_bits()),
            true if is_plain_end => (end, false, self.records.head_bits + RIGHT_LENGTH),
            true if is_in_run || is_near_sound => (end, false, 0.0),
            false if is_in_run || abuts => (end.min(punched.end), false, 0.0),
            _ => return None,
        };
        Some(Block { values: punched.start..end, sum: Sum::of(holds), evidence })
    }

    /// The block about `at` that would be sound but for one hole of its head.
    fn with_head_mended(&mut self, at: usize, room: Range<usize>) -> Option<Range<usize>> {
        let Records { head, format, .. } = *self.records;
        // The wrong hole may have made filler of the block's first frames.
        for start in (room.start.max(at.saturating_sub(SHORTEST))..=at).rev() {
            for wrong in start..room.end.min(start + head) {
                for bit in 0..format.channels {
                    self.frames[wrong] ^= 1 << bit;
                    let record = self.parse(start).filter(|record| record.holds);
                    self.frames[wrong] ^= 1 << bit;
                    let end = record.map(|record| start + record.length);
                    let fits = |&end: &usize| end > at && end <= room.end && self.is_boundary(end);
                    if let Some(end) = end.filter(fits) {
                        return Some(start..end);
                    }
                }
            }
        }
        None
    }
}
