//! The working store and the auxiliary store, as a run has them.

use std::ops::Range;

use super::op::{CELLS, index_value};
use super::stop::{Obeyed, OrOverflow, Stop, Trouble, short};
use crate::lang::mercury::number::{Number, Word};
use crate::lang::mercury::store::{INDICES, Index, MAIN_VARIABLES, PI, WORKING_STORE, wrap};
use crate::lang::mercury::syntax::{Quantity, Variable, Whole};

const LOWEST_AUXILIARY: i64 = -3072;
/// With no chapter but chapter 0.
const AUXILIARY_VARIABLES: i64 = 10752;
const CHAPTER_SPACE: i64 = 512;
/// The negative locations that the system has its own uses for (Part 3).
pub(super) const SECRET_DUMP: Range<i64> = -3072..-2560;
pub(super) const INPUT_PROGRAMME: Range<i64> = -1536..0;
/// For a main chapter and for a subchapter.
const DUMPS: [i64; 2] = [-2560, -2048];
/// Variables in a dump. Its last three words hold the indices.
const DUMPED: usize = PI + 1;

pub(super) struct Store<N> {
    pub cells: Box<[N; CELLS]>,
    pub indices: Box<[i16; CELLS]>,
    auxiliary: Vec<N>,
    /// Which auxiliary locations the programme itself has filled.
    is_written: Vec<bool>,
    pub highest_chapter: usize,
    /// Why an op has failed. Passing it back with the step would slow the ops that go well.
    pub trouble: Option<Trouble>,
}

impl<N: Number> Store<N> {
    pub fn new() -> Option<Self> {
        let size = (AUXILIARY_VARIABLES - LOWEST_AUXILIARY) as usize;
        let mut store = Self {
            cells: vec![N::ZERO; CELLS].try_into().ok()?,
            indices: vec![0; CELLS].try_into().ok()?,
            auxiliary: vec![N::ZERO; size],
            is_written: vec![false; size],
            highest_chapter: 0,
            trouble: None,
        };
        for value in -512..512 {
            let cell = usize::from(index_value(value.into()));
            (store.indices[cell], store.cells[cell]) = (value, N::from_index(value));
        }
        // L31.58 to L31.62 (Appendix 3).
        let constants = [N::ZERO, N::from_index(-1), N::nearest(-0.75 * f64::from(1 << 29))?];
        store.cells[DUMPED..WORKING_STORE].copy_from_slice(&constants);
        Some(store)
    }

    pub fn reset_pi(&mut self) {
        self.cells[PI] = N::nearest(std::f64::consts::PI).unwrap_or(N::ZERO);
    }

    pub fn index(&self, index: Index) -> i16 {
        self.indices[index.number()]
    }

    pub fn set_index(&mut self, index: Index, value: i32) {
        self.indices[index.number()] = wrap(value);
    }

    pub fn whole(&self, whole: Whole) -> i32 {
        match whole {
            Whole::Index(index) => self.index(index).into(),
            Whole::Integer(integer) => integer,
        }
    }

    pub fn address(&self, variable: Variable) -> i32 {
        variable.address + variable.index.map_or(0, |index| self.index(index).into())
    }

    pub fn quantity(&self, quantity: Quantity) -> Result<N, Trouble> {
        match quantity {
            Quantity::Variable(variable) => Ok(self.cells[self.block(variable, 1)?.start]),
            Quantity::Index(index) => Ok(N::from_index(self.index(index))),
            Quantity::Constant(value) => N::nearest(value).or_overflow(),
        }
    }

    pub fn set(&mut self, variable: Variable, value: N) -> Result<(), Trouble> {
        self.cells[self.block(variable, 1)?.start] = value;
        Ok(())
    }

    /// The cells of `count` variables. The primed and special ones lie in a row too.
    pub fn block(&self, first: Variable, count: usize) -> Result<Range<usize>, Trouble> {
        if first.index.is_some() || first.address < MAIN_VARIABLES {
            return self.main_block(self.address(first), count);
        }
        let start = first.address as usize;
        (start + count <= DUMPED)
            .then_some(start..start + count)
            .ok_or(Trouble::Suffix((start + count - 1) as i32))
    }

    pub fn main_block(&self, start: i32, count: usize) -> Result<Range<usize>, Trouble> {
        match (start, start + count as i32) {
            (..0, _) => Err(Trouble::Suffix(start)),
            (_, end @ ..=MAIN_VARIABLES) => Ok(start as usize..end as usize),
            (_, end) => Err(Trouble::Suffix(end - 1)),
        }
    }

    /// An address is the nearest whole number.
    fn auxiliary_block(&self, address: N, count: usize) -> Obeyed<Range<usize>> {
        let (first, lowest) = (address.value().round(), LOWEST_AUXILIARY as f64);
        let end = (AUXILIARY_VARIABLES - CHAPTER_SPACE * self.highest_chapter as i64).max(0);
        if first >= lowest && first + count as f64 <= end as f64 {
            let start = (first - lowest) as usize;
            return Ok(start..start + count);
        }
        let outside = if first < lowest { first } else { first + count.max(1) as f64 - 1.0 };
        Err(Stop::fault(format!(
            "location {} is outside the auxiliary store, which here runs from {LOWEST_AUXILIARY} to {}",
            short(outside),
            end - 1
        )))
    }

    pub fn load(&self, address: N, count: usize) -> Obeyed<Vec<N>> {
        Ok(self.auxiliary[self.auxiliary_block(address, count)?].to_vec())
    }

    pub fn has_room(&self, address: N, count: usize) -> Obeyed {
        self.auxiliary_block(address, count).map(drop)
    }

    pub fn save(&mut self, address: N, values: &[N]) -> Obeyed {
        let block = self.auxiliary_block(address, values.len())?;
        self.is_written[block.clone()].fill(true);
        self.auxiliary[block].copy_from_slice(values);
        Ok(())
    }

    /// φ6 and φ7.
    pub fn transfer(&mut self, to_auxiliary: bool, address: N, cells: Range<usize>) -> Obeyed {
        let block = self.auxiliary_block(address, cells.len())?;
        if to_auxiliary {
            self.is_written[block.clone()].fill(true);
            self.auxiliary[block].copy_from_slice(&self.cells[cells]);
        } else {
            self.cells[cells].copy_from_slice(&self.auxiliary[block]);
        }
        Ok(())
    }

    pub fn has_written(&self, locations: Range<i64>) -> bool {
        self.is_written[offset(locations.start)..offset(locations.end)].contains(&true)
    }

    /// `level` is 0 in a main chapter and 1 in a subchapter.
    pub fn preserve(&mut self, level: usize) {
        let dump = &mut self.auxiliary[offset(DUMPS[level])..][..WORKING_STORE];
        dump[..DUMPED].copy_from_slice(&self.cells[..DUMPED]);
        for (word, shorts) in dump[DUMPED..].iter_mut().zip(self.indices[..INDICES].as_chunks().0) {
            *word = N::from_word(Word::from_shorts(*shorts));
        }
    }

    pub fn restore(&mut self, level: usize) {
        let dump = &self.auxiliary[offset(DUMPS[level])..][..WORKING_STORE];
        self.cells[..DUMPED].copy_from_slice(&dump[..DUMPED]);
        for (word, shorts) in dump[DUMPED..].iter().zip(self.indices[..INDICES].as_chunks_mut().0) {
            *shorts = word.word().shorts();
        }
    }
}

fn offset(location: i64) -> usize {
    (location - LOWEST_AUXILIARY) as usize
}
