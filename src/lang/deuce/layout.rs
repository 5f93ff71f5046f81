//! What each card of a deck is for, and what shows a card to be missing or out of place.

use super::hopper::{Card, FIELD, STOP_COLUMN};
use super::recognise::is_initial;
use super::{damage, tracks};
use crate::code::deuce::card::{ROW_NAMES, ROWS};
use crate::code::deuce::instruction::{Instruction, TIMING};
use crate::code::deuce::triad::{CARDS, LOADER_ROWS, Triad};
use crate::code::field::Figure;
use crate::code::holes::row_hole;
use crate::error::counted;
use crate::lang::Diagnostic;

/// A greater step between the numbers on two cards is the start of another part of the deck.
const MOST_SERIAL_STEP: u64 = 20;
/// Instructions are obeyed from delay lines 1 to 8.
const LINES_OBEYED: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Part {
    Initial,
    /// With its card, from 0.
    Triad(Triad, usize),
    Track(u32, usize),
    Other,
}

pub(super) struct Layout<'a> {
    cards: &'a [Card],
    /// One for each card.
    pub parts: Vec<Part>,
    pub findings: Vec<Diagnostic>,
    /// What triads have put in each delay line since a programme was last entered.
    lines: [Vec<u32>; 1 + LINES_OBEYED],
    /// The last of those triads.
    unentered: Option<usize>,
    /// Until then the rows of a card in no triad are obeyed as instructions.
    is_entered: bool,
}

impl<'a> Layout<'a> {
    pub fn of(cards: &'a [Card]) -> Self {
        let (parts, findings, lines) = Default::default();
        let mut layout = Self { cards, parts, findings, lines, unentered: None, is_entered: false };
        while layout.parts.len() < cards.len() {
            layout.take_next();
        }
        layout.check_entry();
        layout.findings.extend(out_of_sequence(cards));
        let data = cards.iter().zip(&layout.parts).filter(|(_, part)| matches!(part, Part::Other));
        layout.findings.extend(damage::findings(cards, data.map(|(card, _)| card)));
        layout
    }

    fn error(&mut self, at: usize, message: String, note: &str) {
        self.findings.push(Diagnostic::error(message).at(self.cards[at].span).noting(note));
    }

    fn take_next(&mut self) {
        let at = self.parts.len();
        let card = &self.cards[at];
        let simplified = Triad::opened_by(&card.words).filter(|triad| triad.is_simplified);
        if let Some((triad, wrong_rows)) = Triad::meant_by(&card.words) {
            self.findings
                .extend(wrong_rows.iter().map(|&(row, meant)| mispunched(card, row, meant)));
            self.take_triad(triad);
        } else if let Some(triad) = simplified.filter(|_| !self.is_entered) {
            let message = "these loader rows only name a delay line, and do not fill it".to_owned();
            self.error(at, message, "some emulators take such a triad, but DEUCE does not");
            self.take_cards(|card| Part::Triad(triad, card));
        } else if is_initial(card) {
            if self.is_entered && card.stops() == 0 && matches!(self.parts[0], Part::Triad(..)) {
                let message = "this is like an initial card, which belongs in front of the triads";
                self.findings.push(Diagnostic::warning(message).at(card.span));
            }
            self.parts.push(Part::Initial);
        } else {
            if !self.is_entered && !card.is_blank() {
                self.report_stray(at);
            }
            self.parts.push(Part::Other);
        }
    }

    /// Only the first of a run of them is reported.
    fn report_stray(&mut self, at: usize) {
        if at > 0 && matches!(self.parts[at - 1], Part::Other) && !self.cards[at - 1].is_blank() {
            return;
        }
        let message = "this card is in no triad, and no triad has entered a programme to read it";
        let finding = match self.cards.iter().any(|card| Triad::meant_by(&card.words).is_some()) {
            true => Diagnostic::error(message).noting("a card is missing or out of place"),
            false => Diagnostic::warning(message)
                .noting("unless the deck has a loader of its own, cards are missing before this"),
        };
        self.findings.push(finding.at(self.cards[at].span));
    }

    /// Takes the next card and up to two that can belong with it. Gives them if there are three.
    fn take_cards(&mut self, part: impl Fn(usize) -> Part) -> Option<&'a [Card]> {
        let (at, cards) = (self.parts.len(), self.cards);
        let others = cards[at + 1..].iter().take(CARDS - 1);
        let count = 1 + others.take_while(|card| !begins_something(card)).count();
        self.parts.extend((0..count).map(part));
        if count < CARDS {
            let message = format!("this triad is broken: it has {count} of its {CARDS} cards");
            self.error(at, message, "a card is missing or out of place");
        }
        (count == CARDS).then(|| &cards[at..at + CARDS])
    }

    fn take_triad(&mut self, triad: Triad) {
        let (at, line) = (self.parts.len(), triad.delay_line as usize);
        let lead = Instruction(self.cards[at].words[LOADER_ROWS - 1]);
        let whole = self.take_cards(|card| Part::Triad(triad, card));
        let rows = whole.into_iter().flatten().flat_map(|card| card.words);
        if !std::mem::replace(&mut self.lines[line], rows.skip(LOADER_ROWS).collect()).is_empty() {
            let message = format!("this triad fills DL{line} again, before anything has used it");
            self.findings.push(Diagnostic::warning(message).at(self.cards[at].span));
        }
        // The fourth row is obeyed in m.c. 31. If it leads to a blank word, the loading goes on.
        let (next_line, entry) = (lead.next_line() as usize, (lead.get(TIMING) as usize + 1) % 32);
        let enters = self.lines[next_line].get(entry).map_or(next_line == line, |&word| word != 0);
        for (number, card) in (1..).zip(whole.unwrap_or_default()) {
            let may_stop = number == CARDS && (enters || self.is_entered);
            let allowed = if may_stop { row_hole(ROWS - 1) } else { 0 };
            if card.stops() & !allowed != 0 {
                let message = "this hole stops the reader before the programme is loaded";
                let fault = Diagnostic::error(message).at(card.span_of(STOP_COLUMN));
                self.findings
                    .push(fault.noting("it belongs in row 9 of the programme's last card"));
            }
        }
        self.unentered = (!enters).then_some(at);
        if enters {
            self.parts[at] = Part::Triad(Triad { is_last: true, ..triad }, 0);
            (self.is_entered, self.lines) = (true, Default::default());
            self.take_tracks();
        }
    }

    fn take_tracks(&mut self) {
        let heads = tracks::heads(self.cards, self.parts.len());
        let advice = "a card is missing or out of place; this form of triad is inferred";
        if heads.first().is_some_and(|&first| first > self.parts.len()) {
            let message = "this card comes before the drum's triads, and is in none".to_owned();
            self.error(self.parts.len(), message, advice);
        }
        self.findings.extend(tracks::missing(self.cards, &heads));
        for (index, &head) in heads.iter().enumerate() {
            let track = tracks::named_by(&self.cards[head]).unwrap_or(0);
            self.parts.resize(head, Part::Other);
            let Some(count) = heads.get(index + 1).map(|next| next - head) else {
                self.take_cards(|card| Part::Track(track, card));
                break;
            };
            self.parts.extend((0..count.min(CARDS)).map(|card| Part::Track(track, card)));
            if count != CARDS {
                let count = counted(count, "card");
                let message =
                    format!("this triad is broken: it has {count} before the next begins");
                self.error(head, message, advice);
            }
        }
    }

    fn check_entry(&mut self) {
        let Some(at) = self.unentered else { return };
        let (message, note) = match self.is_entered {
            true => (
                "this triad comes after the one that enters the programme, and enters nothing",
                "it is out of place, unless the programme reads it",
            ),
            false => (
                "no triad enters the programme: the fourth row of this last one leads to a blank",
                "a triad is missing, or cards are out of place",
            ),
        };
        self.findings.push(Diagnostic::warning(message).at(self.cards[at].span).noting(note));
    }
}

/// Whether a card is plainly not the second or third of a triad.
fn begins_something(card: &Card) -> bool {
    let restarts_reader = || Instruction(card.words[ROWS - 1]).name() == "0 12-24";
    Triad::meant_by(&card.words).is_some()
        || card.numbers().is_some()
        || is_initial(card) && card.stops() != 0 && restarts_reader()
}

fn mispunched(card: &Card, row: usize, meant: Instruction) -> Diagnostic {
    let found = Instruction(card.words[row]);
    let column = FIELD.start + (found.decoded().0 ^ meant.0).trailing_zeros() as usize;
    let meant = if meant.0 == 0 { "blank".to_owned() } else { meant.to_string() };
    Diagnostic::error(format!("this triad is broken: loader row {} is {found}", ROW_NAMES[row]))
        .at(card.span_of(column))
        .noting(format!("it should be {meant}"))
}

/// Where the cards are numbered in the columns that the machine does not read.
fn out_of_sequence(cards: &[Card]) -> Vec<Diagnostic> {
    let serial = |card: &Card| -> Option<u64> {
        let outside = card.columns[..FIELD.start].iter().chain(&card.columns[STOP_COLUMN + 1..]);
        outside.filter_map(|&holes| Figure::read(holes)?.digit).collect::<String>().parse().ok()
    };
    let numbered = |pair: &[Card]| Some((serial(&pair[0])?, serial(&pair[1])?, pair[1].span));
    let (rising, others): (Vec<_>, Vec<_>) = (cards.windows(2).filter_map(numbered))
        .partition(|(before, this, _)| this.checked_sub(*before) == Some(1));
    let is_numbered = rising.len() >= others.len().max(2);
    let is_near = |(before, this, _): &&(u64, u64, _)| before.abs_diff(*this) <= MOST_SERIAL_STEP;
    let warning = |(before, this, span): &(u64, u64, _)| {
        Diagnostic::warning(format!("the card numbered {this} follows the one numbered {before}"))
            .at(*span)
            .noting("a card is missing or out of place")
    };
    others.iter().filter(|_| is_numbered).filter(is_near).map(warning).collect()
}
