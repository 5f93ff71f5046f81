//! Each tape here is punched from its format's rule, and never by the code under test.

use std::ops::Range;

use super::*;
use crate::medium::mirrored;

/// Values, and the blocks among them, each with the holes that its sum covers in each frame.
#[derive(Default)]
struct Punched {
    values: Vec<u16>,
    blocks: Vec<(Range<usize>, Vec<u16>)>,
}

impl Punched {
    fn plain(&mut self, values: &[u16]) {
        self.values.extend(values);
    }

    fn block(&mut self, values: Vec<u16>, covered: impl Fn(usize) -> u16) {
        let start = self.values.len();
        self.blocks.push((start..start + values.len(), (0..values.len()).map(covered).collect()));
        self.values.extend(values);
    }
}

/// A fifth of them are zero, as in a programme.
fn words(seed: u64, count: usize, bits: u8) -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| if random.u8(..5) == 0 { 0 } else { random.u64(..1 << bits) }).collect()
}

/// High part first.
fn split(words: &[u64], parts: u8, bits: u8) -> Vec<u16> {
    let part = move |word: u64, part: u8| (word >> (bits * part) & ((1 << bits) - 1)) as u16;
    words.iter().flat_map(|&word| (0..parts).rev().map(move |at| part(word, at))).collect()
}

fn total(values: &[u16]) -> u64 {
    values.iter().copied().map(u64::from).sum()
}

fn with_end_around_carry(words: &[u64], bits: u8) -> u64 {
    (words.iter().sum::<u64>() - 1) % ((1 << bits) - 1) + 1
}

fn punched(name: &str) -> Punched {
    let mut tape = Punched::default();
    let leader = match name {
        "pdp8-bin" => vec![0x80; 20],
        "ibm-row-binary" => Vec::new(),
        _ => vec![0; 20],
    };
    tape.plain(&leader);
    let loader = [0x4c, 0, 0x3f, 0x73, 0x4c, 4, 0x3f, 0x76].repeat(6);
    match name {
        "pdp1" => {
            let read_in = [0o327751, 0o730002, 0o327752, 0o327760, 0o607751];
            tape.plain(&split(&read_in, 3, 6).iter().map(|six| six | 0x80).collect::<Vec<_>>());
        }
        "elliott-t23" => tape.plain(&[&loader[..], &[0x4c]].concat()),
        _ => {}
    }
    tape.plain(&leader);
    for seed in 1..if name == "elliott-t23" { 2 } else { 4 } {
        let address = 0o100 * seed;
        match name {
            "pdp8-bin" => {
                let mut frames = split(&[&[address], &words(seed, 12, 12)[..]].concat(), 2, 6);
                frames[0] |= 0x40;
                frames.extend(split(&[total(&frames)], 2, 6));
                tape.block(frames, |_| 0xff);
                tape.plain(&leader);
            }
            "pdp11-absolute" => {
                let mut frames = vec![1, 0, 26, 0, address as u16, 0];
                frames.extend(split(&words(seed, 20, 8), 1, 8));
                frames.push(total(&frames).wrapping_neg() as u16 & 0xff);
                tape.block(frames, |_| 0xff);
            }
            "pdp1" => {
                let mut all = vec![0o320000 | address, 0o320000 | (address + 9)];
                all.extend(words(seed, 9, 18));
                all.push(with_end_around_carry(&all, 18));
                tape.block(split(&all, 3, 6).iter().map(|six| six | 0x80).collect(), |_| 0xbf);
                tape.plain(&[0; 5]);
            }
            "elliott-t23" => {
                let data = words(seed, 20, 18);
                let sums = [data.iter().sum::<u64>() % (1 << 18), address];
                let mut frames = split(&[&[address], &data[..], &[0], &sums].concat(), 3, 7);
                (frames[0], frames[63]) = (0x80, 0x80);
                tape.block(frames, |at| {
                    [0x0f, 0x7f, 0x7f][at % 3] | if at < 64 { 0x80 } else { 0 }
                });
            }
            "hp2100-absolute" | "hp2100-relocatable" => {
                let mut all = [&[address], &words(seed, 9, 16)[..]].concat();
                let (sum, is_absolute) = (all.iter().sum(), name == "hp2100-absolute");
                all.insert(if is_absolute { 10 } else { 1 }, sum);
                all.insert(0, if is_absolute { 9 << 8 } else { 12 << 8 });
                tape.block(split(&all, 2, 8), |at| if at > 0 || is_absolute { 0xff } else { 0 });
                tape.plain(&[0; 4]);
            }
            "nova-absolute" => {
                let mut all = [&[0x10000 - 9, address, 0], &words(seed, 9, 16)[..]].concat();
                all[2] = all.iter().sum::<u64>().wrapping_neg();
                let frames = split(&all, 2, 8).chunks(2).flat_map(|two| [two[1], two[0]]).collect();
                tape.block(frames, |_| 0xff);
            }
            "mercury-binary" => {
                let mut data = words(seed, 15, 10);
                data.push(data.iter().sum::<u64>().wrapping_neg());
                let frames = [vec![28], split(&[address, 15], 2, 5), split(&data, 2, 5)].concat();
                tape.block(frames, |at| if matches!(at, 1 | 2) { 0 } else { 0x1f });
                tape.plain(&[0; 6]);
            }
            "s-record" => {
                let mut bytes =
                    [vec![11, 0, address as u16], split(&words(seed, 8, 8), 1, 8)].concat();
                bytes.push(!total(&bytes) as u16 & 0xff);
                let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
                let frames = format!("S1{digits}").bytes().map(u16::from).collect();
                tape.block(frames, |at| if at == 1 { 0 } else { 0x5f });
                tape.plain(&[13, 10]);
            }
            _ => {
                let mut all = [&[22 << 18 | address], &words(seed, 22, 36)[..]].concat();
                all.insert(1, with_end_around_carry(&all, 36));
                let hole = |column: usize, row: usize| {
                    all[2 * row + column / 36] >> (35 - column % 36) & 1
                };
                let column = |at| (0..12).map(|row| (hole(at, row) as u16) << row).sum();
                let columns = (0..72).map(column).chain([0; 8]).collect();
                tape.block(columns, |at| if at < 72 && at % 5 == 0 { 0xfff } else { 0 });
            }
        }
    }
    tape.plain(&leader);
    tape
}

fn with_sums() -> impl Iterator<Item = &'static Format> {
    FORMATS.iter().copied().filter(|format| format.name != "pdp8-rim")
}

#[test]
fn each_format_is_known_and_its_blocks_are_found() {
    for format in with_sums() {
        let tape = punched(format.name);
        let proof = prove(format.kind, &tape.values, |_| true).expect(format.name);
        let found: Vec<_> = proof.blocks.iter().map(|it| (it.values.clone(), it.sum)).collect();
        let wanted: Vec<_> = tape.blocks.iter().map(|it| (it.0.clone(), Sum::Holds)).collect();
        assert_eq!((proof.format.name, found), (format.name, wanted));
        let has_loader = matches!(format.name, "pdp1" | "elliott-t23");
        assert_eq!(proof.unproved.len(), usize::from(has_loader), "{}", format.name);
    }
}

#[test]
fn any_covered_hole_spoils_its_own_block_and_no_other() {
    for format in with_sums() {
        let Punched { mut values, blocks } = punched(format.name);
        for (number, (block, covered)) in (1..).zip(blocks) {
            for (at, covered) in block.zip(covered) {
                for hole in (0..12).map(|bit| 1 << bit).filter(|hole| covered & hole != 0) {
                    values[at] ^= hole;
                    let proof = prove(format.kind, &values, |_| true);
                    let failed = proof.map(|it| it.failures().map(|(number, _)| number).collect());
                    assert_eq!(failed, Some(vec![number]), "{}: {hole:x} at {at}", format.name);
                    values[at] ^= hole;
                }
            }
        }
    }
}

#[test]
fn a_lost_frame_or_a_torn_end_is_a_failure() {
    for format in with_sums().filter(|format| format.kind == Kind::Tape) {
        let tape = punched(format.name);
        for (number, (block, _)) in (1..).zip(&tape.blocks) {
            let mut values = tape.values.clone();
            values.remove(block.start + 10);
            let proof = Proof::of(format, &values);
            assert_eq!(proof.failures().next().map(|it| it.0), Some(number), "{}", format.name);
        }
        let torn = &tape.values[..tape.blocks[tape.blocks.len() - 1].0.end - 7];
        assert_eq!(Proof::of(format, torn).count(Sum::Fails), 1, "{}", format.name);
    }
}

#[test]
fn sums_hold_only_the_right_way_round() {
    for format in with_sums().filter(|format| format.kind == Kind::Tape) {
        let forwards = punched(format.name).values;
        let backwards: Vec<u16> = forwards.iter().rev().copied().collect();
        let over =
            |values: &[u16]| values.iter().map(|&it| mirrored(it, format.channels)).collect();
        for turned in [over(&forwards), over(&backwards), backwards] {
            let evidence =
                |values: &[u16]| prove(Kind::Tape, values, |_| true).map_or(0.0, |it| it.evidence);
            assert!(evidence(&turned) + 20.0 < evidence(&forwards), "{}", format.name);
        }
    }
}

#[test]
fn a_rim_tape_is_named_and_unproved() {
    let pairs = (0..20).flat_map(|word| [0x40 | 0x3f, word, word * 3 % 64, 5]);
    let frames: Vec<u16> = [0x80; 10].into_iter().chain(pairs).chain([0x80; 10]).collect();
    let proof = prove(Kind::Tape, &frames, |_| true).unwrap();
    assert_eq!(proof.format.name, "pdp8-rim");
    assert_eq!(proof.summary(), "it carries no sums, 80 frames are unproved");
}

#[test]
fn noise_is_in_no_format() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..600 {
        let (kind, most) = [(Kind::Tape, 0x1f), (Kind::Tape, 0xff), (Kind::Card, 0xfff)][round % 3];
        let mut value =
            || if random.u8(..4) == 0 && round % 5 < 2 { 0 } else { random.u16(..=most) };
        let values: Vec<u16> = (0..[80, 400, 2400, 8000][round % 4]).map(|_| value()).collect();
        assert_eq!(prove(kind, &values, |_| true).map(|it| it.format.name), None, "round {round}");
    }
}
