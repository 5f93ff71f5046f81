//! Damaged and senseless input ends in a message, never a panic or a hang.

use fastrand::Rng;

use super::Setup;
use crate::lang::{Arithmetic, Source};
use crate::medium::{Kind, Piece};

const ROUNDS: usize = 200;
/// Scraps that no language expects.
const FOREIGN: &str =
    "\n¦\n¦ ¦\t¦,¦;¦\"¦-¦+¦.¦(¦)¦{¦#¦é¦0¦1¦99999999999999999999¦{blank}¦{CR}¦{#1c}¦{#fff}";

pub(in crate::lang) struct Junk<'a> {
    pub setup: Setup<'a>,
    /// Whole and sound.
    pub programmes: &'a [&'a str],
    /// Words and signs of the language, with `¦` between.
    pub scraps: &'a str,
}

impl Junk<'_> {
    pub fn try_all(&self) {
        let mut random = Rng::with_seed(1958);
        let punched: Vec<_> = self.programmes.iter().map(|text| self.setup.punch(text)).collect();
        self.damage_pieces(&punched);
        for round in 0..ROUNDS {
            let sound = round % punched.len();
            let text = match round % 5 {
                0 => self.setup.print(&punched[sound]),
                _ => self.programmes[sound].to_owned(),
            };
            let (damaged, jumble) =
                (self.damaged_text(text, &mut random), self.jumble(&mut random));
            let arithmetic = random.choice([Arithmetic::Period, Arithmetic::Double]).unwrap();
            let setup = Setup { arithmetic, data: [self.setup.data[0], &jumble], ..self.setup };
            for text in [
                &damaged,
                &jumble,
                &setup.text(&jumble),
                &(self.programmes[sound].to_owned() + &jumble),
            ] {
                try_everything(setup, &Source::typed("junk", text));
            }
        }
        for length in 1..ROUNDS {
            let mut noise = punched[0][0].clone();
            let length = if noise.kind == Kind::Card { noise.values.len() } else { length };
            noise.values = (0..length).map(|_| random.u16(..1 << noise.channels)).collect();
            assert!(self.setup.language().recognise(&self.setup.source(&[noise])) < 0.5);
        }
    }

    pub fn damage_pieces(&self, sound: &[Vec<Piece>]) {
        let mut random = Rng::with_seed(1959);
        for round in 0..ROUNDS {
            let mut pieces = sound[round % sound.len()].clone();
            (0..random.usize(1..4)).for_each(|_| damage(&mut pieces, &mut random));
            try_everything(self.setup, &self.setup.source(&pieces));
        }
    }

    fn scrap(&self, random: &mut Rng) -> &str {
        let scraps = if random.u8(..3) == 0 { FOREIGN } else { self.scraps };
        random.choice(scraps.split('¦').collect::<Vec<_>>()).unwrap()
    }

    fn jumble(&self, random: &mut Rng) -> String {
        (0..random.usize(..12)).map(|_| self.scrap(random)).collect()
    }

    fn damaged_text(&self, mut text: String, random: &mut Rng) -> String {
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            if text[start..].starts_with(|glyph: char| glyph.is_ascii_digit()) {
                text.replace_range(start..=start, &random.digit(10).to_string());
            } else {
                let end = text.floor_char_boundary(start + random.usize(..4));
                text.replace_range(start..end, self.scrap(random));
            }
        }
        text
    }
}

fn damage(pieces: &mut Vec<Piece>, random: &mut Rng) {
    let (count, which) = (pieces.len(), random.usize(..pieces.len()));
    let Piece { values, channels, kind, .. } = &mut pieces[which];
    // A card has most of what matters in its first columns.
    let at = random.usize(..if *kind == Kind::Card { 32 } else { values.len() });
    match random.u8(..8) {
        0 if *kind == Kind::Tape => values.truncate(at + 1),
        1 => values[at..].fill_with(|| random.u16(..1 << *channels)),
        2 => values[at] = 1 << random.u8(..*channels),
        3 if count > 1 => drop(pieces.remove(which)),
        4 if count > 1 => pieces.swap(which, random.usize(..count)),
        _ => values[at] ^= 1 << random.u8(..*channels),
    }
}

fn try_everything(setup: Setup, source: &Source) {
    let language = setup.language();
    assert!((0.0..=1.0).contains(&language.recognise(source)));
    for found in setup.check_source(source).iter().take(2) {
        assert!(!found.render(&[source]).is_empty());
    }
    language.punch(source);
    language.listing(source);
    let ran = setup.run_source(source);
    if !ran.ending.starts_with("invalid") {
        setup.assert_same_traced(source, &ran);
    }
}
