//! Characters as the models tell them apart, and what has come before one.

pub(super) const LETTERS: usize = 26;
/// `v` and `n` are Pegasus's variables. `‡` stands for any of IBM's marks, and `¤` for any other sign.
const SIGNS: [char; 45] = [
    '\n', ' ', '.', ',', '+', '-', '=', '(', ')', '/', '*', ':', ';', '\'', '"', '?', '!', '<',
    '>', '[', ']', '&', '#', '@', '$', '£', '%', '|', '_', '→', '≠', '≥', '×', 'φ', 'π', '≈', '{',
    '}', '‡', 'v', 'n', '0', '1', '2', '¤',
];
pub(super) const OTHER_SIGN: usize = SIGNS.len() - 1;
/// `2` stands for all the digits from 2 to 9.
pub(super) const HIGH_DIGIT: usize = SIGNS.len() - 2;
pub(super) const LETTER: usize = SIGNS.len();
pub(super) const SORTS: usize = SIGNS.len() + 1;
pub(super) const SYMBOLS: usize = SIGNS.len() + LETTERS;

/// A sign, or a letter in either case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Symbol(pub(super) u8);

impl Symbol {
    pub const LINE_END: Self = Self(0);
    pub const SPACE: Self = Self(1);

    /// A small letter is a sign in a code that has only a few of them.
    pub fn of(glyph: char, has_small_letters: bool) -> Self {
        let index = match as_latin(glyph) {
            glyph @ 'A'..='Z' => LETTER + (glyph as usize - 'A' as usize),
            glyph @ 'a'..='z' if has_small_letters => LETTER + (glyph as usize - 'a' as usize),
            '2'..='9' => HIGH_DIGIT,
            glyph => SIGNS.iter().position(|&sign| sign == glyph).unwrap_or(OTHER_SIGN),
        };
        Self(index as u8)
    }

    pub fn is_letter(self) -> bool {
        usize::from(self.0) >= LETTER
    }

    pub(super) fn sort(self) -> usize {
        usize::from(self.0).min(LETTER)
    }
}

/// Other alphabets borrow the places of the Latin letters, and the marks share one.
fn as_latin(glyph: char) -> char {
    const OTHERS: &str = "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЫЬЯЭШЩЮÆØÅæøå≢⧻";
    const LATIN: &str = "ABWGDEVZIJKLMNOPRSTUFHCYXQFGHJEOAeoa‡‡";
    let mut pairs = OTHERS.chars().zip(LATIN.chars()).take_while(|_| !glyph.is_ascii());
    pairs.find(|&(other, _)| other == glyph).map_or(glyph, |(_, latin)| latin)
}

/// What has come before: the last symbol, or within a number how far it has got. That is what
/// tells 0.08108 from 80180.0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Context {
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
    pub(super) const OTHERS: [Self; 8] = [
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
    pub(super) fn index(self, symbols: usize) -> usize {
        match self {
            Self::After(symbol) => usize::from(symbol.0).min(symbols - 1),
            Self::Unknown => symbols,
            Self::LeadingZero => symbols + 1,
            Self::Padding => symbols + 2,
            Self::FirstDigit => symbols + 3,
            Self::SecondDigit => symbols + 4,
            Self::LaterDigit => symbols + 5,
            Self::DecimalPoint => symbols + 6,
            Self::Fraction => symbols + 7,
        }
    }
}
