//! What text of the period is like: the cost in bits of each character after the one before.
//!
//! There is a model for each kind of text. Which sort of character follows which is counted from a
//! short sample of that kind, written for the purpose. Which letter follows which is counted from
//! the four English manuals: `letter_pairs.txt` has a row and a column for each of A to Z and for
//! the edge of a word.

use std::sync::LazyLock;

pub(super) const KINDS: usize = 5;
/// Each sample, and the share of its letters that are not English words.
const SAMPLES: [(&str, f32); KINDS] = [
    (include_str!("prose.txt"), 0.06),
    (include_str!("autocode.txt"), 0.3),
    (include_str!("formulas.txt"), 0.45),
    (include_str!("numbers.txt"), 0.5),
    (include_str!("orders.txt"), 0.5),
];

const LETTERS: usize = 26;
/// `v` and `n` are Pegasus's variables, and `¤` stands for any other sign.
const SIGNS: [char; 44] = [
    '\n', ' ', '.', ',', '+', '-', '=', '(', ')', '/', '*', ':', ';', '\'', '"', '?', '!', '<',
    '>', '[', ']', '&', '#', '@', '$', '£', '%', '|', '_', '→', '≠', '≥', '×', 'φ', 'π', '≈', '{',
    '}', 'v', 'n', '0', '1', '2', '¤',
];
const OTHER_SIGN: usize = SIGNS.len() - 1;
/// `2` stands for all the digits from 2 to 9.
const HIGH_DIGIT: usize = SIGNS.len() - 2;
const LETTER: usize = SIGNS.len();
const SORTS: usize = SIGNS.len() + 1;
const SYMBOLS: usize = SIGNS.len() + LETTERS;

/// How many observations the wider counts are worth against a sample's own.
const SMOOTHING: f32 = 5.0;
const HIGH_DIGITS: f32 = 8.0;
const OTHER_SIGNS: f32 = 24.0;

/// A sign, or a letter in either case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Symbol(u8);

impl Symbol {
    pub const LINE_END: Self = Self(0);
    pub const SPACE: Self = Self(1);

    /// A small letter is a sign in a code that has only a few of them.
    pub fn of(glyph: char, has_small_letters: bool) -> Self {
        let index = match glyph {
            'A'..='Z' => LETTER + (glyph as usize - 'A' as usize),
            'a'..='z' if has_small_letters => LETTER + (glyph as usize - 'a' as usize),
            '2'..='9' => HIGH_DIGIT,
            _ => SIGNS.iter().position(|&sign| sign == glyph).unwrap_or(OTHER_SIGN),
        };
        Self(index as u8)
    }

    pub fn is_letter(self) -> bool {
        usize::from(self.0) >= LETTER
    }

    fn sort(self) -> usize {
        usize::from(self.0).min(LETTER)
    }
}

/// What has come before: the last symbol, or within a number how far it has got. That is what
/// tells 0.08108 from 80180.0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Context {
    After(Symbol),
    /// Before a fragment's first character, or after what is not text.
    Unknown,
    LeadingZero,
    /// More zeros, that fill out a field.
    Padding,
    FirstDigit,
    SecondDigit,
    LaterDigit,
    DecimalPoint,
    Fraction,
}

impl Context {
    pub const LINE_START: Self = Self::After(Symbol::LINE_END);
    const OTHERS: [Self; 8] = [
        Self::Unknown,
        Self::LeadingZero,
        Self::Padding,
        Self::FirstDigit,
        Self::SecondDigit,
        Self::LaterDigit,
        Self::DecimalPoint,
        Self::Fraction,
    ];

    pub fn then(self, symbol: Symbol) -> Self {
        let sign = SIGNS.get(usize::from(symbol.0));
        match (self, sign) {
            (Self::After(before), Some('.')) if before.is_letter() => Self::After(symbol),
            (_, Some('.')) => Self::DecimalPoint,
            (Self::DecimalPoint | Self::Fraction, Some('0'..='9')) => Self::Fraction,
            (Self::After(_), Some('0')) => Self::LeadingZero,
            (Self::LeadingZero | Self::Padding, Some('0')) => Self::Padding,
            (Self::After(_), Some('1'..='9')) => Self::FirstDigit,
            (Self::Unknown | Self::FirstDigit, Some('0'..='9')) => Self::SecondDigit,
            (_, Some('0'..='9')) => Self::LaterDigit,
            _ => Self::After(symbol),
        }
    }

    /// From 0 for A.
    pub fn letter(self) -> Option<usize> {
        if let Self::After(symbol) = self {
            usize::from(symbol.0).checked_sub(LETTER)
        } else {
            None
        }
    }

    /// Its place among contexts, where `After` has `symbols` places and takes the last for any beyond.
    fn index(self, symbols: usize) -> usize {
        match self {
            Self::After(symbol) => usize::from(symbol.0).min(symbols - 1),
            other => symbols + Self::OTHERS.iter().take_while(|&&known| known != other).count(),
        }
    }
}

pub(super) struct Model {
    /// By context, then by symbol.
    costs: Vec<[f32; SYMBOLS]>,
}

impl Model {
    pub fn cost(&self, before: Context, symbol: Symbol) -> f32 {
        self.costs[before.index(SYMBOLS)][usize::from(symbol.0)]
    }
}

pub(super) static MODELS: LazyLock<[Model; KINDS]> = LazyLock::new(|| {
    let counts = SAMPLES.map(|(sample, _)| count_sorts(sample));
    let pooled: Counts = std::array::from_fn(|before| {
        std::array::from_fn(|sort| counts.iter().map(|kind| kind[before][sort]).sum())
    });
    let english = English::read(include_str!("letter_pairs.txt"));
    std::array::from_fn(|kind| model(&counts[kind], &pooled, &english, SAMPLES[kind].1))
});

/// By context, with all letters as one, then by the sort.
type Counts = [[f32; SORTS]; SORTS + Context::OTHERS.len()];

fn count_sorts(sample: &str) -> Counts {
    let (mut counts, mut before) = ([[0.0; SORTS]; _], Context::LINE_START);
    for symbol in sample.chars().map(|glyph| Symbol::of(glyph, false)) {
        counts[before.index(SORTS)][symbol.sort()] += 1.0;
        before = before.then(symbol);
    }
    counts
}

fn totals(counts: &Counts) -> [f32; SORTS] {
    std::array::from_fn(|sort| counts.iter().map(|row| row[sort]).sum())
}

/// Chances from `counts`, drawn towards `wider` by `weight` observations.
fn smoothed(counts: &[f32; SORTS], wider: &[f32; SORTS], weight: f32) -> [f32; SORTS] {
    let total = counts.iter().sum::<f32>() + weight;
    std::array::from_fn(|sort| (counts[sort] + weight * wider[sort]) / total)
}

fn model(counts: &Counts, pooled: &Counts, english: &English, foreign: f32) -> Model {
    let anywhere = smoothed(&totals(pooled), &[1.0 / SORTS as f32; SORTS], 4.0 * SORTS as f32);
    let in_this_kind = smoothed(&totals(counts), &anywhere, 2.0 * SORTS as f32);
    let row = |before: Context| {
        let mut sorts = in_this_kind;
        if before != Context::Unknown {
            let wider = smoothed(&pooled[before.index(SORTS)], &in_this_kind, 3.0 * SMOOTHING);
            let wider = std::array::from_fn(|sort| 0.75 * wider[sort] + 0.25 * in_this_kind[sort]);
            sorts = smoothed(&counts[before.index(SORTS)], &wider, 2.0 * SMOOTHING);
        }
        let (goes_on, letters) = english.after(before, sorts[LETTER], foreign);
        let ends = (1.0 - goes_on) / (1.0 - sorts[LETTER]);
        std::array::from_fn(|symbol| match symbol {
            HIGH_DIGIT => ends * sorts[symbol] / HIGH_DIGITS,
            OTHER_SIGN => ends * sorts[symbol] / OTHER_SIGNS,
            LETTER.. => goes_on * letters[symbol - LETTER],
            _ => ends * sorts[symbol],
        })
        .map(|chance: f32| -chance.log2())
    };
    let contexts =
        (0..SYMBOLS as u8).map(|symbol| Context::After(Symbol(symbol))).chain(Context::OTHERS);
    Model { costs: contexts.map(row).collect() }
}

/// Counts of letter pairs. The last row and column are the edge of a word.
struct English(Vec<Vec<f32>>);

impl English {
    fn read(table: &str) -> Self {
        let row = |line: &str| line.split_whitespace().flat_map(str::parse).collect();
        Self(table.lines().map(row).collect())
    }

    /// The chance of a letter after `before`, which is `usual` over all letters, and of each one.
    fn after(&self, before: Context, usual: f32, foreign: f32) -> (f32, [f32; LETTERS]) {
        let letter = before.letter();
        let row = &self.0[letter.unwrap_or(LETTERS)];
        let counts: [f32; LETTERS] = std::array::from_fn(|next| match before {
            Context::Unknown => self.0[next].iter().sum(),
            _ => row[next] + 0.5,
        });
        let total: f32 = counts.iter().sum();
        let letters =
            counts.map(|count| (1.0 - foreign) * count / total + foreign / LETTERS as f32);
        let in_english = total / (total + row[LETTERS]);
        let goes_on = letter.map_or(usual, |_| (1.0 - foreign) * in_english + foreign * usual);
        // Where single letters are names, English says little about where a word ends.
        (if foreign > 0.2 { (goes_on + usual) / 2.0 } else { goes_on }, letters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Evidence is a likelihood ratio only while the chances add up.
    #[test]
    fn chances_add_up_to_one() {
        for row in MODELS.iter().flat_map(|model| &model.costs) {
            let chance = |symbol: usize| (-row[symbol]).exp2();
            let sum = (0..SYMBOLS).map(chance).sum::<f32>()
                + chance(HIGH_DIGIT) * (HIGH_DIGITS - 1.0)
                + chance(OTHER_SIGN) * (OTHER_SIGNS - 1.0);
            assert!((sum - 1.0).abs() < 1e-3, "{sum}");
        }
    }
}
