//! What several reads of one place come to.

use std::collections::BTreeSet;

use crate::medium::{Cause, Doubt, Piece};

/// A lead of less than this, in sure reads, is a tie.
pub(super) const LEAD: f32 = 0.35;

/// Reads that all differ are only voted on frame by frame, if there are more than this.
const MOST_SPLICED: usize = 8;
// What a frame weighs, where a sure one weighs 1.
const DOUBTFUL_AT_MOST: f32 = 0.6;
const DOUBTFUL_AT_LEAST: f32 = 0.05;
const HIDDEN: f32 = 0.02;

/// One read's word on a place. No value means that it has no frame there.
#[derive(Clone, Copy)]
pub(super) struct Vote<'a> {
    pub value: Option<u16>,
    pub weight: f32,
    pub doubt: Option<&'a Doubt>,
}

impl<'a> Vote<'a> {
    /// A sure frame weighs 1, and a doubtful one less.
    pub fn of(piece: &'a Piece, index: usize) -> Self {
        let doubt = piece.doubt_at(index);
        let weigh = |doubt: &Doubt| match doubt.cause {
            Cause::Hidden => HIDDEN,
            _ => (0..piece.channels)
                .map(|bit| 2.0 * piece.confidence(index, bit) - 1.0)
                .fold(DOUBTFUL_AT_MOST, f32::min)
                .max(DOUBTFUL_AT_LEAST),
        };
        Self { value: Some(piece.values[index]), weight: doubt.map_or(1.0, weigh), doubt }
    }
}

pub(super) struct Decision {
    pub value: Option<u16>,
    /// Its index is yet to be set.
    pub doubt: Option<Doubt>,
}

/// A tie keeps a frame rather than drop it, and is a doubt that holds the other values.
pub(super) fn decide(votes: &[Vote]) -> Decision {
    let mut totals: Vec<(Option<u16>, f32)> = Vec::new();
    for vote in votes {
        match totals.iter_mut().find(|(value, _)| *value == vote.value) {
            Some((_, weight)) => *weight += vote.weight,
            None => totals.push((vote.value, vote.weight)),
        }
    }
    totals.sort_by(|a, b| b.1.total_cmp(&a.1));
    let Some(&(winner, weight)) = totals.first() else {
        return Decision { value: None, doubt: None };
    };
    if totals.get(1).is_some_and(|(_, next)| weight - next < LEAD) {
        let mut values = totals.iter().filter_map(|(value, _)| *value);
        let value = values.next();
        return Decision { value, doubt: Some(conflict(0, value.unwrap_or(0), values.collect())) };
    }
    let doubt = votes.iter().find(|vote| vote.value == winner).and_then(|vote| vote.doubt);
    Decision { value: winner, doubt: doubt.filter(|_| weight < 1.0).cloned() }
}

pub(super) fn conflict(index: usize, value: u16, alternatives: Vec<u16>) -> Doubt {
    let holes = alternatives.iter().fold(0, |holes, other| holes | other ^ value);
    Doubt { index, cause: Cause::Conflict, holes, alternatives }
}

/// The stretch that the fewest weighted edits turn into all the reads of it, if one stands out.
/// Faults close together in different reads can be lined up wrongly, and tie frame by frame.
pub(super) fn likeliest(reads: &[(Vec<u16>, f32)], by_frame: Vec<u16>) -> Option<Vec<u16>> {
    let cost = |stretch: &[u16]| {
        reads.iter().map(|(read, weight)| weight * distance(stretch, read) as f32).sum::<f32>()
    };
    let different: BTreeSet<&Vec<u16>> = reads.iter().map(|(read, _)| read).collect();
    if different.len() > MOST_SPLICED {
        return None;
    }
    let mut tried: Vec<Vec<u16>> =
        different.iter().map(|&read| read.clone()).chain([by_frame]).collect();
    // The truth may begin as one read does and end as another.
    for (head, tail) in
        different.iter().flat_map(|head| different.iter().map(move |tail| (head, tail)))
    {
        for cut in 1..head.len() {
            tried.extend(
                (cut - 1..=cut + 1)
                    .filter_map(|from| Some([&head[..cut], tail.get(from..)?].concat())),
            );
        }
    }
    tried.sort();
    tried.dedup();
    let mut costed: Vec<(f32, Vec<u16>)> =
        tried.into_iter().map(|stretch| (cost(&stretch), stretch)).collect();
    costed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let stands_out = costed.get(1).is_none_or(|next| next.0 - costed[0].0 >= LEAD);
    costed.into_iter().next().filter(|_| stands_out).map(|(_, stretch)| stretch)
}

fn distance(one: &[u16], other: &[u16]) -> usize {
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for (done, value) in one.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (at, theirs) in other.iter().enumerate() {
            let least =
                (diagonal + usize::from(value != theirs)).min(row[at] + 1).min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], least);
        }
    }
    row[other.len()]
}
