//! How much likelier a sample is as text in one code than in no code that is known.
//!
//! The rival knows nothing of text, but learns which frames this tape favours, as it would have to
//! for binary data or for a stranger's code. A reading in a code learns that too, so it wins only
//! by what its table and the models of text foretell. It has to account for every hole.
//!
//! A tape may change from one kind of text to another, lose a shift, or break into lettering or
//! binary and out again. Each change has its price.

mod account;
mod price;
mod search;

use super::sample::Sample;
use crate::code::{Code, Decoder, Token};
use search::best_account;

const MOST_HABITS: usize = 4;
/// A reading with a smaller share of text than this is made again, with each value let off so many
/// bits.
const NEARLY_ALL: f32 = 0.9;
const LENIENCE: f32 = 0.8;
/// A code that cannot explain more than this share of the frames is not looked into.
const HOPELESS: f32 = 0.55;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Verdict {
    pub bits: f32,
    /// The share of the values that read as text.
    pub text_share: f32,
    /// Among the text: values with no meaning, and those with a hole to spare or no place in text.
    pub meaningless: usize,
    pub strays: usize,
    /// The shift that the first text is in.
    pub start: usize,
}

pub(super) fn weigh(sample: &Sample, code: &Code) -> Verdict {
    let values = sample.values().count().max(1) as f32;
    let is_fault = |&value: &u16| {
        let lacks = |shift: usize| matches!(code.meaning(shift, value), Token::Value(_));
        code.breaks_parity(value) || (0..code.table.shifts.len()).all(lacks)
    };
    let faults = sample.values().filter(is_fault).count() as f32;
    if faults > HOPELESS * values {
        let bits = -price::INTO_OR_OUT_OF_BINARY - code.table.rarity - faults / values;
        return Verdict { bits, ..Verdict::default() };
    }
    let best = best_account(sample, code, 0.0);
    let bits = best.bits + habits(sample, code) + groups(sample, code);
    // Text of a kind that no model knows loses a little to binary, while true binary wins by far.
    let is_mixed = bits > 0.0 && (best.text_values as f32) < NEARLY_ALL * values;
    let lenient = if is_mixed { best_account(sample, code, LENIENCE) } else { best };
    Verdict {
        bits: bits - code.table.rarity,
        text_share: lenient.text_values as f32 / values,
        meaningless: lenient.meaningless.into(),
        strays: lenient.strays.into(),
        start: best.start.filter(|_| start_matters(sample, code)).map_or(0, usize::from),
    }
}

/// Whether some frame before the first shift reads differently in another.
fn start_matters(sample: &Sample, code: &Code) -> bool {
    let meanings =
        |value: u16| (0..code.table.shifts.len()).map(move |shift| code.meaning(shift, value));
    let values = sample.steps.iter().map(|step| step.value());
    let mut unshifted =
        values.take_while(|&value| meanings(value).all(|token| token.shift().is_none()));
    unshifted.any(|value| meanings(value).any(|token| token != code.meaning(0, value)))
}

fn habits(sample: &Sample, code: &Code) -> f32 {
    if code.table.habits.is_empty() {
        return 0.0;
    }
    let mut decoder = Decoder::new(code);
    let tokens: Vec<Token> = sample.steps.iter().map(|step| decoder.decode(step.value())).collect();
    let count = |habit: &Vec<Token>| {
        // What merely begins two plain line ends is no habit.
        let is_habit = |at: &usize| {
            tokens[*at..].starts_with(habit)
                && tokens.get(at + habit.len()) != Some(&Token::LineFeed)
        };
        (0..tokens.len()).filter(is_habit).take(MOST_HABITS).count()
    };
    code.table.habits.iter().map(count).sum::<usize>() as f32 * price::HABIT
}

fn groups(sample: &Sample, code: &Code) -> f32 {
    let Some((length, sign)) = code.table.group else { return 0.0 };
    let mut decoder = Decoder::new(code);
    let (mut run, mut groups) = (0, 0.0);
    for token in sample.excerpt.iter().map(|&value| decoder.decode(value)) {
        groups += f32::from(token == Token::Char(sign) && run == usize::from(length));
        run = if matches!(token, Token::Char(glyph) if glyph.is_alphanumeric()) {
            run + 1
        } else {
            0
        };
    }
    groups * price::GROUP
}
