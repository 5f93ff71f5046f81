//! A reading of a whole tape, set against what was punched.

use serde_json::Value;

use crate::support::Ran;

/// Lost or gained frames are said if a doubt is this near to the stretch that they could be in.
const NEAR: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Outcome {
    Exact,
    ExactInDoubt,
    WrongInDoubt,
    Refused,
    SilentlyWrong,
}

pub struct Read {
    pub frames: Vec<u8>,
    pub doubts: Vec<usize>,
    /// The kinds of the doubts that are about joins, each run once.
    pub joins: Vec<String>,
}

impl Read {
    /// Each piece of a JSON reading.
    pub fn all(ran: &Ran) -> Vec<Self> {
        let reading: Value =
            serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{}", ran.stderr));
        let read = |piece: &Value| {
            let doubts = piece["doubts"].as_array().unwrap();
            let index = |doubt: &Value| doubt["index"].as_u64().unwrap() as usize;
            let runs = doubts
                .chunk_by(|one, next| index(one) + 1 == index(next) && one["join"] == next["join"]);
            Self {
                frames: piece["values"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|value| value.as_u64().unwrap() as u8)
                    .collect(),
                doubts: doubts.iter().map(index).collect(),
                joins: runs.filter_map(|run| run[0]["join"].as_str()).map(String::from).collect(),
            }
        };
        reading["pieces"].as_array().unwrap().iter().map(read).collect()
    }

    #[track_caller]
    pub fn only(ran: &Ran) -> Self {
        let mut all = Self::all(ran);
        assert_eq!(all.len(), 1, "{}", ran.stderr);
        all.remove(0)
    }

    /// Either way round, and whatever the length of its leader and trailer.
    pub fn against(&self, truth: &[u8]) -> Outcome {
        let reversed: Vec<u8> = truth.iter().rev().copied().collect();
        let [one, other] = [truth, &reversed].map(|truth| self.one_way(&truth[punched(truth)]));
        if one < other { one } else { other }
    }

    fn one_way(&self, truth: &[u8]) -> Outcome {
        let span = punched(&self.frames);
        let read = &self.frames[span.clone()];
        if read == truth {
            let is_doubted = self.doubts.iter().any(|doubt| span.contains(doubt));
            return if is_doubted { Outcome::ExactInDoubt } else { Outcome::Exact };
        }
        // Whether the truth can be had by changing only frames in doubt, and by putting in or
        // taking out frames only near one. A doubt in the leader is near the first frame.
        let place = |doubt: &usize| doubt.clamp(&span.start, &span.end) - span.start;
        let is_near = |at: usize| self.doubts.iter().any(|doubt| place(doubt).abs_diff(at) <= NEAR);
        let mut reached: Vec<bool> =
            (0..=truth.len()).map(|done| done == 0 || is_near(0)).collect();
        for (at, frame) in read.iter().enumerate() {
            let (is_doubted, may_slip) = (self.doubts.contains(&(span.start + at)), is_near(at));
            let before = std::mem::replace(&mut reached, vec![false; truth.len() + 1]);
            for done in 0..=truth.len() {
                let is_paired =
                    done > 0 && before[done - 1] && (is_doubted || truth[done - 1] == *frame);
                reached[done] =
                    is_paired || may_slip && (before[done] || done > 0 && reached[done - 1]);
            }
        }
        if reached[truth.len()] { Outcome::WrongInDoubt } else { Outcome::SilentlyWrong }
    }
}

fn punched(frames: &[u8]) -> std::ops::Range<usize> {
    let first = frames.iter().position(|&frame| frame != 0).unwrap_or(0);
    first..frames.iter().rposition(|&frame| frame != 0).map_or(first, |last| last + 1)
}

#[test]
fn a_fault_is_silent_unless_a_doubt_is_at_it() {
    let truth: Vec<u8> = (1..=90).collect();
    let outcome = |frames: &[u8], doubts: &[usize]| {
        Read { frames: frames.to_vec(), doubts: doubts.to_vec(), joins: Vec::new() }.against(&truth)
    };
    let short = [&truth[..40], &truth[50..]].concat();
    assert_eq!(outcome(&[&[0, 0], &truth[..]].concat(), &[0]), Outcome::Exact);
    assert_eq!(outcome(&truth, &[7]), Outcome::ExactInDoubt);
    assert_eq!(outcome(&short, &[39]), Outcome::WrongInDoubt);
    assert_eq!(outcome(&short, &[7]), Outcome::SilentlyWrong);
    assert_eq!(outcome(&truth[..80], &[]), Outcome::SilentlyWrong);
}
