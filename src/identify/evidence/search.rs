//! The cheapest account of a sample in one code, by Viterbi's method.

use std::mem::replace;

use super::account::{Account, Meaning};
use super::price;
use crate::code::{CARRIAGE, Code, Token};
use crate::identify::model::{Context, MOST_KINDS, Model, Symbol, models_of};
use crate::identify::sample::{Frame, Sample, Step};
use crate::medium::Kind;

/// Looking for changes at every step would double the work, and move them by a frame or two.
const STEPS_A_CHANGE: usize = 3;
/// Meanings that are kept for each shift.
const REMEMBERED: usize = 256;

/// Each value of text is let off so many bits by `lenience`.
pub(super) fn best_account(sample: &Sample, code: &Code, lenience: f32) -> Account {
    let mut search = Search::new(code, sample.steps.first() == Some(&Step::Gap));
    for (count, &step) in (1..).zip(&sample.steps) {
        match step {
            Step::Value(frame) => search.read(frame, lenience),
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

struct Search<'a> {
    code: &'a Code,
    models: Vec<&'static Model>,
    has_small_letters: bool,
    has_lines: bool,
    /// Values that have come, by shift and then by their lowest bits.
    known: Vec<Option<(u16, Meaning)>>,
    /// By shift, then by kind of text.
    text: Vec<[Account; MOST_KINDS]>,
    binary: Account,
}

impl<'a> Search<'a> {
    fn new(code: &'a Code, has_leader: bool) -> Self {
        let opening = |shift: usize| {
            let is_usual = shift == code.fitting.start;
            let price = price::CHOICE_OF_KIND + if is_usual { 0.0 } else { price::UNUSUAL_START };
            let price = price + if has_leader && !is_usual { price::UNUSUAL_START } else { 0.0 };
            [Account { bits: -price, start: Some(shift as u8), ..Account::NONE }; MOST_KINDS]
        };
        let text: Vec<_> = (0..code.table.shifts.len()).map(opening).collect();
        Self {
            code,
            known: vec![None; text.len() * REMEMBERED],
            models: models_of(code),
            has_small_letters: code.has(Token::Char('z')),
            has_lines: code.has(Token::NewLine) || code.has(Token::LineFeed),
            text,
            binary: Account { bits: -price::INTO_OR_OUT_OF_BINARY, ..Account::NONE },
        }
    }

    fn meaning(&mut self, shift: usize, value: u16) -> Meaning {
        let slot = shift * REMEMBERED + usize::from(value) % REMEMBERED;
        let known = self.known[slot].filter(|&(known, _)| known == value);
        let meaning = known.map_or_else(|| self.work_out(shift, value), |(_, meaning)| meaning);
        self.known[slot] = Some((value, meaning));
        meaning
    }

    fn work_out(&self, shift: usize, value: u16) -> Meaning {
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
        let is_non_spacing =
            matches!(token, Token::Char(sign) if self.code.table.non_spacing.contains(&sign));
        Meaning {
            token,
            symbol,
            shift: after.unwrap_or(shift),
            is_needless_shift,
            is_non_spacing,
            is_wide: self.code.channels > 5,
        }
    }

    /// Takes every account on by `advance`, into the shift that `value` leaves it in.
    fn step(&mut self, value: u16, advance: impl Fn(&mut Account, &Model, Meaning)) {
        let mut moved = Vec::new();
        for shift in 0..self.text.len() {
            let meaning = self.meaning(shift, value);
            let accounts = self.text[shift].iter_mut().zip(&self.models);
            for (account, model) in accounts.filter(|(account, _)| account.bits.is_finite()) {
                advance(account, model, meaning);
            }
            if meaning.shift != shift {
                moved.push((meaning.shift, replace(&mut self.text[shift], [Account::NONE; _])));
            }
        }
        for (shift, accounts) in moved {
            self.text[shift]
                .iter_mut()
                .zip(&accounts)
                .for_each(|(rival, account)| rival.yield_to(account));
        }
    }

    fn read(&mut self, frame: Frame, lenience: f32) {
        let (code, has_lines, value) = (self.code, self.has_lines, frame.value);
        let without_code = frame.cost_without_code + lenience;
        let is_stray = code.breaks_parity(value);
        // Any noise with a hole in the delete channel would pass for erases.
        let is_noise = code.is_deleted(value) && value.count_ones() + 1 < u32::from(code.channels);
        self.step(value, |account, model, meaning| {
            let is_meaningless = matches!(meaning.token, Token::Value(_));
            let is_misplaced = meaning.is_wide
                && match meaning.token {
                    Token::Blank => matches!(account.last, Token::Char(_)),
                    Token::Control(_) | Token::Bell => meaning.token != Token::COLOUR,
                    _ => false,
                };
            let by_model = account.read(meaning, model);
            // A fault is no less one for being a habit.
            let mut cost = match (is_meaningless || is_noise, is_stray) {
                (true, _) => by_model.max(without_code + price::NO_MEANING / 2.0),
                (_, true) => (by_model + price::PARITY_ERROR).max(without_code + 1.0),
                _ if is_misplaced || frame.models_share == 1.0 => by_model,
                _ => -(frame.by_habit + frame.models_share * (-by_model).exp2()).log2(),
            };
            cost += if has_lines && usize::from(account.column) > CARRIAGE {
                price::OVERRUN
            } else {
                0.0
            };
            // Fields on cards are padded, so blank columns tell nothing of text or binary.
            let is_padding = code.kind == Kind::Card && value == 0 && account.last == meaning.token;
            account.bits += if is_padding { 0.0 } else { frame.weight * (without_code - cost) };
            account.last = meaning.token;
            account.text_values += u32::from(!is_meaningless && !is_noise);
            account.meaningless = account.meaningless.saturating_add(is_meaningless.into());
            account.strays = account.strays.saturating_add((is_stray || is_misplaced).into());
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
            (account.last, account.column) = (Token::Blank, 0);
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
        let each = self.text.iter().map(|accounts| best_of(&accounts[..self.models.len()]));
        each.fold(Account::NONE, Account::or_better)
    }

    fn allow_changes(&mut self) {
        let (best, binary) = (self.best_text(), self.binary);
        self.binary = binary.or_better(best.paying(price::INTO_OR_OUT_OF_BINARY));
        for (shift, accounts) in (0..).zip(&mut self.text) {
            let accounts = &mut accounts[..self.models.len()];
            let resumed = Account {
                meaningless: binary.meaningless,
                strays: binary.strays,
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
