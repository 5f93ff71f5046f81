//! Whether a JPEG's coded data holds just the blocks that it should. It has no checksum, and the
//! decoder makes some picture of almost any bits. But after damage the codes no longer end where the
//! data does, so they are counted through here (ITU-T T.81, annexes F.2 and G.2).

use super::huffman::{Bits, Table};
use super::segments::{
    HUFFMAN_TABLES, PROGRESSIVE_FRAME, RESTART_INTERVAL, START_OF_SCAN, Segment,
};

/// Some cameras leave a few stray bytes after sound data.
const MOST_PADDING: usize = 8;
/// Encoders write about ten. Each costs a pass over the picture, however short it is.
const MOST_SCANS: usize = 100;
const BAD_CODE: &str = "a code is invalid";

struct Component {
    name: u8,
    /// Blocks across and down in one unit of an interleaved scan.
    sampling: [usize; 2],
    /// For each block of a progressive picture, the coefficients that are not zero so far.
    nonzero: Vec<u64>,
}

#[derive(Default)]
struct Frame {
    size: [usize; 2],
    is_progressive: bool,
    components: Vec<Component>,
    /// Four for DC, then four for AC.
    tables: [Table; 8],
    restart_interval: usize,
}

/// What is wrong, if anything. The frame is of Huffman-coded blocks.
pub(super) fn fault(segments: &[Segment]) -> Option<&'static str> {
    let mut frame = Frame::default();
    let is_read =
        |segment: &&Segment| segment.marker == HUFFMAN_TABLES || segment.marker == START_OF_SCAN;
    if segments.iter().filter(is_read).count() > 3 * MOST_SCANS {
        return Some("it has more scans than a picture can need");
    }
    segments.iter().find_map(|segment| frame.take(segment).err())
}

impl Frame {
    fn take(&mut self, segment: &Segment) -> Result<(), &'static str> {
        let number = |high: &u8, low: &u8| usize::from(u16::from_be_bytes([*high, *low]));
        match (segment.marker, segment.body) {
            (marker, [_, y1, y0, x1, x0, _, components @ ..]) if segment.is_frame() => {
                self.size = [number(x1, x0), number(y1, y0)];
                self.is_progressive = marker == PROGRESSIVE_FRAME;
                let component = |bytes: &[u8]| Component {
                    name: bytes[0],
                    sampling: [bytes[1] >> 4, bytes[1] & 15].map(|count| count.max(1).into()),
                    nonzero: Vec::new(),
                };
                self.components = components.chunks_exact(3).map(component).collect();
            }
            (HUFFMAN_TABLES, mut rest) => {
                for _ in 0..self.tables.len() {
                    let Some(([kind, counts @ ..], after)) = rest.split_first_chunk::<17>() else {
                        break;
                    };
                    let total = counts.iter().map(|&count| usize::from(count)).sum();
                    let symbols;
                    (symbols, rest) = after.split_at_checked(total).ok_or(BAD_CODE)?;
                    self.tables[usize::from(kind >> 2 & 4 | kind & 3)] =
                        Table::new(counts, symbols);
                }
            }
            (RESTART_INTERVAL, [high, low]) => self.restart_interval = number(high, low),
            (START_OF_SCAN, [_, members @ .., first, last, refinement]) => {
                let band = [*first, *last].map(|at| u32::from(at.min(63)));
                self.scan(members, band, refinement >> 4 != 0, segment.coded)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn scan(
        &mut self,
        members: &[u8],
        band: [u32; 2],
        refines: bool,
        coded: &[u8],
    ) -> Result<(), &'static str> {
        let mut blocks: Vec<(usize, &Table, &Table)> = Vec::new();
        let mut covered = [1; 2];
        for member in members.chunks_exact(2) {
            let index = self.components.iter().position(|component| component.name == member[0]);
            let index = index.ok_or("a scan is of an unknown component")?;
            let sampling = self.components[index].sampling;
            let [dc, ac] =
                [member[1] >> 4 & 3, member[1] & 3 | 4].map(|at| &self.tables[usize::from(at)]);
            if members.len() == 2 {
                covered = sampling;
            }
            let count = sampling[0] * sampling[1] / (covered[0] * covered[1]);
            blocks.extend(std::iter::repeat_n((index, dc, ac), count));
        }
        let span = |axis: usize| {
            let finest = self.components.iter().map(|component| component.sampling[axis]).max();
            (self.size[axis] * covered[axis]).div_ceil(8 * finest.unwrap_or(1))
        };
        let units = span(0) * span(1);
        let interval =
            if self.restart_interval == 0 { units.max(1) } else { self.restart_interval };
        let mut stretches = between_restarts(coded);
        for start in (0..units).step_by(interval) {
            let mut bits = Bits::new(stretches.next().ok_or("a restart mark is missing")?);
            let mut empty_blocks = 0;
            for unit in start..units.min(start + interval) {
                for &(index, dc, ac) in &blocks {
                    match (self.is_progressive, band[0], refines) {
                        (false, ..) => whole_block(&mut bits, dc, ac),
                        (true, 0, false) => bits.symbol(dc).map(|(_, size)| bits.skip(size)),
                        (true, 0, true) => {
                            bits.skip(1);
                            Some(())
                        }
                        (true, ..) => {
                            let nonzero = &mut self.components[index].nonzero;
                            nonzero.resize(nonzero.len().max(units), 0);
                            let block = (&mut nonzero[unit], &mut empty_blocks);
                            band_of_block(&mut bits, ac, band, refines, block)
                        }
                    }
                    .ok_or(BAD_CODE)?;
                }
                bits.rest().ok_or("its data ends before its picture does")?;
            }
            let rest = bits.rest().unwrap_or_default();
            if rest.len() > MOST_PADDING && rest.iter().any(|&byte| byte != 0) {
                return Err("data is left over after its picture");
            }
        }
        Ok(())
    }
}

fn between_restarts(coded: &[u8]) -> impl Iterator<Item = &[u8]> {
    let marks = memchr::memchr_iter(0xff, coded)
        .filter(|&at| matches!(coded.get(at + 1), Some(0xd0..=0xd7)));
    let mut start = 0;
    marks.chain([coded.len()]).map(move |end| &coded[std::mem::replace(&mut start, end + 2)..end])
}

fn whole_block(bits: &mut Bits, dc: &Table, ac: &Table) -> Option<()> {
    let (_, size) = bits.symbol(dc)?;
    bits.skip(size);
    let mut at = 1;
    while at < 64 {
        let (zeros, size) = bits.symbol(ac)?;
        if size == 0 && zeros < 15 {
            break;
        }
        bits.skip(size);
        at += zeros + 1;
    }
    (at <= 64).then_some(())
}

/// `empty_blocks` counts down a run of blocks that have no new coefficient in the band.
fn band_of_block(
    bits: &mut Bits,
    table: &Table,
    [mut at, last]: [u32; 2],
    refines: bool,
    (nonzero, empty_blocks): (&mut u64, &mut usize),
) -> Option<()> {
    while *empty_blocks == 0 && at <= last {
        let (mut zeros, size) = bits.symbol(table)?;
        if size == 0 && zeros < 15 {
            *empty_blocks = (1 << zeros) + bits.take(zeros);
            break;
        }
        bits.skip(size);
        // In refining, a coefficient that is not zero takes one bit as it is passed.
        while at <= last {
            match (refines && *nonzero >> at & 1 == 1, zeros) {
                (true, _) => bits.skip(1),
                (false, 0) => break,
                (false, _) => zeros -= 1,
            }
            at += 1;
        }
        if size > 0 {
            *nonzero |= (at <= last).then(|| 1 << at)?;
        }
        at += 1;
    }
    if *empty_blocks > 0 {
        *empty_blocks -= 1;
        bits.skip(if refines {
            ((*nonzero & u64::MAX >> (63 - last)) >> at).count_ones()
        } else {
            0
        });
    }
    Some(())
}
