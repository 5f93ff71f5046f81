//! Tells which items have the same holes.

use sha2::{Digest, Sha256};

use crate::medium::{Kind, Piece, Reading, mirrored};

/// Eight-hole tapes of some makers have this for a leader.
const CHANNEL_8_ALONE: u16 = 0x80;

#[derive(Clone, Copy)]
pub(super) struct Fingerprint {
    /// Of all between the leader and the trailer.
    pub frames: [u8; 32],
    /// Of the same without its blank tape. A card's blank columns mean something, and stay.
    pub holes: [u8; 32],
}

impl Fingerprint {
    /// None where nothing is punched.
    pub fn of(reading: &Reading) -> Option<Self> {
        let mut values = substance(reading);
        let frames = digest(reading, &values)?;
        if reading.pieces.iter().all(|piece| piece.kind == Kind::Tape) {
            values.retain(|&value| value != 0);
        }
        Some(Self { frames, holes: digest(reading, &values)? })
    }
}

/// The values between leader and trailer, or between the blank cards at a deck's ends.
fn substance(reading: &Reading) -> Vec<u16> {
    let channels = reading.pieces.iter().map(|piece| piece.channels).max().unwrap_or(0);
    let is_deck = reading.pieces.iter().all(|piece| piece.kind == Kind::Card);
    let is_run_out = |value: &u16| match is_deck {
        true => *value == 0,
        false => {
            [0, (1 << channels) - 1].contains(value) || channels == 8 && *value == CHANNEL_8_ALONE
        }
    };
    let values: Vec<u16> = reading.pieces.iter().flat_map(Piece::coded_values).collect();
    let units: Vec<&[u16]> =
        values.chunks(if is_deck { crate::medium::CARD_COLUMNS } else { 1 }).collect();
    let is_punched = |unit: &&[u16]| !unit.iter().all(is_run_out);
    let ends = units.iter().position(is_punched).zip(units.iter().rposition(is_punched));
    ends.map(|(first, last)| units[first..=last].concat()).unwrap_or_default()
}

/// The same for a tape whichever way round it was read, since nothing shows that of a binary one.
fn digest(reading: &Reading, values: &[u16]) -> Option<[u8; 32]> {
    let first = reading.pieces.first()?;
    let digest = |values: &mut dyn Iterator<Item = u16>| -> [u8; 32] {
        let bytes: Vec<u8> = values.flat_map(u16::to_le_bytes).collect();
        Sha256::new_with_prefix(first.kind.name()).chain_update(bytes).finalize().into()
    };
    let (forwards, mirror) = (|| values.iter().copied(), |value| mirrored(value, first.channels));
    let mut ways = vec![digest(&mut forwards())];
    if first.kind == Kind::Tape
        && reading.pieces.iter().all(|piece| piece.channels == first.channels)
    {
        ways.push(digest(&mut forwards().rev()));
        ways.push(digest(&mut forwards().map(mirror)));
        ways.push(digest(&mut forwards().rev().map(mirror)));
    }
    ways.into_iter().min().filter(|_| !values.is_empty())
}
