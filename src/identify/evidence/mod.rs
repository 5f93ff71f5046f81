//! How much likelier a sample is as text in one code than as binary data.
//!
//! A tape may change from one kind of text to another, lose a shift, or break into lettering or
//! binary and out again. Each change has its price, and the cheapest account of the whole sample
//! is found by Viterbi's method.

mod account;
mod price;

use std::mem::replace;

use super::model::{Context, KINDS, Symbol};
use super::sample::{Sample, Step};
use crate::code::{Code, Decoder, Token};
use crate::medium::Kind;
use account::{Account, Meaning};

/// Looking for changes at every step would double the work, and move them by a frame or two.
const STEPS_A_CHANGE: usize = 3;
const MOST_HABITS: usize = 4;
/// In bits a value.
const LENIENCE: f32 = 0.8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Verdict {
    pub bits: f32,
    /// The share of the values that read as text.
    pub text_share: f32,
    /// The shift that the first text is in.
    pub start: usize,
}

pub(super) fn weigh(sample: &Sample, code: &Code) -> Verdict {
    let best = best_account(sample, code, 0.0);
    let values = sample.values().count().max(1) as u32;
    // Text of a kind that no model knows loses a little to binary, while true binary wins by far.
    let is_mixed = best.bits > 0.0 && best.text_values * 2 < values;
    let lenient = if is_mixed { best_account(sample, code, LENIENCE) } else { best };
    Verdict {
        bits: best.bits + spare_channels(sample, code) + habits(sample, code) - code.table.rarity,
        text_share: lenient.text_values as f32 / values as f32,
        start: best.start.filter(|_| start_matters(sample, code)).map_or(0, usize::from),
    }
}

/// Whether some frame before the first shift reads differently in another.
fn start_matters(sample: &Sample, code: &Code) -> bool {
    let last = code.table.shifts.len() - 1;
    let meanings =
        sample.steps.iter().map(|step| [0, last].map(|shift| code.meaning(shift, step.value())));
    let mut unshifted =
        meanings.take_while(|both| both.iter().all(|token| token.shift().is_none()));
    unshifted.any(|[first, other]| first != other)
}

fn best_account(sample: &Sample, code: &Code, lenience: f32) -> Account {
    let mut search = Search::new(code, sample.steps.first() == Some(&Step::Gap));
    for (count, &step) in (1..).zip(&sample.steps) {
        match step {
            Step::Value(value) => search.read(value, sample.binary_cost(value) + lenience),
            Step::Again(value) => search.follow(value),
            Step::Gap => search.pass_gap(),
            Step::Card(indent) => search.begin_card(indent),
        }
        if count % STEPS_A_CHANGE == 0 || matches!(step, Step::Gap | Step::Card(_)) {
            search.allow_changes();
        }
    }
    search.best_text().or_better(search.binary)
}

/// What the channels without meaning cost: little if they follow the parity, else a bit each.
fn spare_channels(sample: &Sample, code: &Code) -> f32 {
    let spare = code.spare_holes().count_ones() as f32;
    let errors = sample.values().filter(|&value| code.breaks_parity(value)).count() as f32;
    let as_noise =
        (spare + price::STRAY_HOLES) * sample.values().count() as f32 + price::PARITY_ERROR;
    -(errors * (price::PARITY_ERROR + spare)).min(as_noise)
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

struct Search<'a> {
    code: &'a Code,
    has_small_letters: bool,
    /// By shift, then by kind of text.
    text: Vec<[Account; KINDS]>,

    binary: Account,
}

impl<'a> Search<'a> {
    fn new(code: &'a Code, has_leader: bool) -> Self {
        let opening = |shift: usize| {
            let is_usual = shift == code.fitting.start;
            let price = price::CHOICE_OF_KIND + if is_usual { 0.0 } else { price::UNUSUAL_START };
            let price = price + if has_leader && !is_usual { price::UNUSUAL_START } else { 0.0 };
            [Account { bits: -price, start: Some(shift as u8), ..Account::NONE }; KINDS]
        };
        let text: Vec<_> = (0..code.table.shifts.len()).map(opening).collect();
        Self {
            code,
            has_small_letters: code.has(Token::Char('a')),

            text,
            binary: Account { bits: -price::INTO_OR_OUT_OF_BINARY, ..Account::NONE },
        }
    }

    fn meaning(&self, shift: usize, value: u16) -> Meaning {
        let token = self.code.meaning(shift, value);
        let symbol = match token {
            Token::Char(glyph) => Symbol::of(glyph, self.has_small_letters),
            _ => Symbol::SPACE,
        };
        let after = self.code.shift_after(token);
        // Ferranti blank tape is a figure shift.
        let is_figure_shift = token == Token::Blank
            && self.text.len() > 1
            && self.code.meaning(1 - shift.min(1), value).shift().is_some();
        let is_needless_shift = after == Some(shift) || is_figure_shift;
        Meaning { token, symbol, shift: after.unwrap_or(shift), is_needless_shift }
    }

    /// Takes every account on by `advance`, into the shift that `value` leaves it in.
    fn step(&mut self, value: u16, advance: impl Fn(&mut Account, usize, Meaning)) {
        let mut moved = Vec::new();
        for shift in 0..self.text.len() {
            let meaning = self.meaning(shift, value);
            for (kind, account) in self.text[shift]
                .iter_mut()
                .enumerate()
                .filter(|(_, account)| account.bits.is_finite())
            {
                advance(account, kind, meaning);
            }
            if meaning.shift != shift {
                moved.push((meaning.shift, replace(&mut self.text[shift], [Account::NONE; KINDS])));
            }
        }
        for (shift, accounts) in moved {
            self.text[shift]
                .iter_mut()
                .zip(&accounts)
                .for_each(|(rival, account)| rival.yield_to(account));
        }
    }

    fn read(&mut self, value: u16, binary_cost: f32) {
        let is_card = self.code.kind == Kind::Card;
        self.step(value, |account, kind, meaning| {
            let is_meaningless = matches!(meaning.token, Token::Value(_));
            let least = if is_meaningless { binary_cost + price::NO_MEANING / 2.0 } else { 0.0 };
            let cost = account.read(meaning, kind).max(least);
            // Fields on cards are padded, so blank columns tell nothing of text or binary.
            let is_padding = is_card && value == 0 && account.last == meaning.token;
            account.bits += if is_padding { 0.0 } else { binary_cost - cost };
            account.last = meaning.token;
            account.text_values += u32::from(!is_meaningless);
        });
    }

    /// Keeps up with the text, for nothing.
    fn follow(&mut self, value: u16) {
        self.step(value, |account, kind, meaning| {
            account.read(meaning, kind);
            account.last = meaning.token;
        });
    }

    fn pass_gap(&mut self) {
        self.step(0, |account, _, _| {
            if account.before != Context::LINE_START {
                account.before = Context::Unknown;
            }
            account.last = Token::Blank;
        });
    }

    /// Text tends to start near the left edge, which tells a card's front from its back.
    fn begin_card(&mut self, indent: usize) {
        let before = if indent == 0 { Context::LINE_START } else { Context::After(Symbol::SPACE) };
        let leftness = 2.0 - (1.0 + indent as f32).log2();
        for account in self.text.iter_mut().flatten() {
            *account = Account { bits: account.bits + leftness, before, ..*account };
        }
    }

    fn best_text(&self) -> Account {
        best_of(self.text.as_flattened())
    }

    fn allow_changes(&mut self) {
        let (best, binary) = (self.best_text(), self.binary);
        self.binary = binary.or_better(best.paying(price::INTO_OR_OUT_OF_BINARY));
        for (shift, accounts) in (0..).zip(&mut self.text) {
            let resumed = Account {
                bits: binary.bits - price::INTO_OR_OUT_OF_BINARY,
                text_values: binary.text_values,
                start: binary.start.filter(|_| binary.text_values > 2).or(Some(shift)),
                ..Account::NONE
            };
            let here = best_of(accounts);
            let entrant = (here.paying(price::CHANGE_OF_KIND))
                .or_better(best.paying(price::LOST_SHIFT))
                .or_better(resumed);
            accounts.iter_mut().for_each(|account| account.yield_to(&entrant));
        }
    }
}

fn best_of(accounts: &[Account]) -> Account {
    let best = accounts.iter().reduce(|best, next| if next.bits > best.bits { next } else { best });
    best.copied().unwrap_or(Account::NONE)
}
