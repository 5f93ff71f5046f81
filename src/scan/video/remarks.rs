//! What the scanner says of single frames, sifted for what holds of the video. Every film has frames
//! that are blurred or have a hand in them, so a remark counts only if it lasts.

use super::footage::LATELY;
use super::track::Track;
use crate::medium::clock;
use crate::scan::search::Note;

/// A thing that never comes to rest has to be seen unread for so many seconds.
const LASTING: f32 = 1.0;
/// A warning gives no more times than this.
const MOST_TIMES: usize = 8;

/// Searches in a row that made one remark, from the `first` second to the `last`.
struct Spell {
    unread: Note,
    first: f32,
    last: f32,
    counts: bool,
}

#[derive(Default)]
pub(super) struct Remarks {
    spells: Vec<Spell>,
    /// When the last search was.
    searched: f32,
    /// Of the tape that is being followed: how often the scanner has read it, and each caution that
    /// it gave, with the time.
    checks: usize,
    cautions: Vec<(f32, String)>,
    /// Those that held, of tapes that have been let go.
    upheld: Vec<(f32, String)>,
}

impl Remarks {
    /// Takes what one search left unread.
    pub fn see(&mut self, all: Vec<Note>, seconds: f32, is_still: bool) {
        for unread in all {
            let goes_on = |spell: &&mut Spell| {
                spell.last >= self.searched && are_alike(&spell.unread.text, &unread.text)
            };
            if let Some(spell) = self.spells.iter_mut().rfind(goes_on) {
                spell.counts |= is_still || seconds - spell.first >= LASTING;
                (spell.unread, spell.last) = (unread, seconds);
            } else {
                self.spells.push(Spell { unread, first: seconds, last: seconds, counts: is_still });
            }
        }
        self.spells.retain(|spell| spell.counts || spell.last >= seconds);
        self.searched = seconds;
    }

    /// Nothing has moved since the last search.
    pub fn see_the_same(&mut self, seconds: f32) {
        let lasting = self.spells.iter_mut().filter(|spell| spell.last >= self.searched);
        lasting.for_each(|spell| spell.last = seconds);
        self.searched = seconds;
    }

    /// A tape has been read. That answers what was lately said of it, and shows that the frame is
    /// sharp enough for what is said of things beside it.
    pub fn read(&mut self, tape: &Track, seconds: f32) {
        self.spells
            .retain(|spell| seconds - spell.last > LATELY || tape.is_beside(spell.unread.at));
        self.spells.iter_mut().for_each(|spell| spell.counts |= spell.last >= seconds);
    }

    /// Takes the scanner's cautions about the tape that is being followed. True if one is new.
    pub fn check(&mut self, cautions: &[String], seconds: f32) -> bool {
        let is_new = cautions.iter().any(|caution| self.times_given(caution) == 0);
        self.cautions.extend(cautions.iter().map(|caution| (seconds, caution.clone())));
        self.checks += 1;
        is_new
    }

    /// The tape is followed no longer. A caution holds if it was given again, and more often than not.
    pub fn let_go(&mut self) {
        let holds =
            |caution: &&(f32, String)| self.times_given(&caution.1) > (self.checks / 2).max(1);
        let held = self.cautions.iter().filter(holds);
        let held =
            held.map(|(seconds, why)| (*seconds, format!("the tape is in doubt, since {why}")));
        let firsts: Vec<_> =
            by_kind(held).into_iter().map(|(times, text)| (times[0], text)).collect();
        self.upheld.extend(firsts);
        (self.checks, self.cautions) = (0, Vec::new());
    }

    fn times_given(&self, caution: &str) -> usize {
        self.cautions.iter().filter(|(_, given)| are_alike(given, caution)).count()
    }

    /// Each kind once, with its times.
    pub fn warnings(self) -> Vec<String> {
        let counted = self.spells.into_iter().filter(|spell| spell.counts);
        let unread = counted.map(|spell| (spell.first, spell.unread.text));
        let say = |(times, text): (Vec<f32>, String)| {
            let listed: Vec<String> = times.iter().take(MOST_TIMES).map(|&it| clock(it)).collect();
            let more = if times.len() > MOST_TIMES { " and later" } else { "" };
            format!("at {}{more}, {text}", listed.join(", "))
        };
        by_kind(unread.chain(self.upheld)).into_iter().map(say).collect()
    }
}

fn by_kind(remarks: impl Iterator<Item = (f32, String)>) -> Vec<(Vec<f32>, String)> {
    let mut kinds: Vec<(Vec<f32>, String)> = Vec::new();
    for (seconds, text) in remarks {
        match kinds.iter_mut().find(|(_, known)| are_alike(known, &text)) {
            Some((times, _)) => times.push(seconds),
            None => kinds.push((vec![seconds], text)),
        }
    }
    kinds
}

/// Sizes and counts differ from frame to frame.
fn are_alike(one: &str, other: &str) -> bool {
    let is_word = |glyph: &char| !glyph.is_ascii_digit();
    one.chars().filter(is_word).eq(other.chars().filter(is_word))
}

#[cfg(test)]
mod tests {
    use glam::Vec2;

    use super::*;

    fn unread(y: u32, text: &str) -> Vec<Note> {
        vec![Note { at: Vec2::new(50.0, y as f32), text: text.into() }]
    }

    #[test]
    fn what_is_unread_is_said_once_if_it_rests_or_lasts() {
        let mut remarks = Remarks::default();
        for (seconds, text, is_still) in [
            (0.0, "blurred", false),
            (0.5, "blurred", false),
            (1.0, "a card of 412 pixels", false),
            (1.5, "a card of 409 pixels", true),
            (2.0, "blurred", false),
            (3.0, "a card of 380 pixels", false),
            (4.0, "a card of 381 pixels", false),
        ] {
            remarks.see(unread(20, text), seconds, is_still);
        }
        assert_eq!(remarks.warnings(), ["at 0:01.0, 0:03.0, a card of 409 pixels"]);
    }

    #[test]
    fn reading_a_tape_answers_what_was_said_of_it_and_not_of_things_beside_it() {
        let mut remarks = Remarks::default();
        remarks.see(unread(100, "a tip"), 0.0, true);
        remarks.see_the_same(5.0);
        remarks.see(unread(300, "a card"), 5.5, false);
        remarks.read(&Track(vec![Vec2::new(0.0, 100.0), Vec2::new(10.0, 100.0)]), 5.5);
        assert_eq!(remarks.warnings(), ["at 0:05.5, a card"]);
    }

    #[test]
    fn a_caution_holds_if_most_checks_of_one_tape_give_it() {
        let mut remarks = Remarks::default();
        let tapes: [&[&str]; 3] =
            [&["blurred"], &["blurred", "", "blurred", ""], &["", "3 stray", "12 stray"]];
        for checks in tapes {
            for (seconds, caution) in (0u8..).zip(checks) {
                let cautions: Vec<String> = caution.lines().map(String::from).collect();
                remarks.check(&cautions, seconds.into());
            }
            remarks.let_go();
        }
        assert_eq!(remarks.warnings(), ["at 0:01.0, the tape is in doubt, since 3 stray"]);
    }
}
