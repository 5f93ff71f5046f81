//! A deck of code words back to instructions.

use std::collections::BTreeMap;

use super::{
    BEFORE_T1, BEFORE_X1, CODE_DIGIT, COUNT_IN_PARAMETER, DIRECTORY_FIELD, DIRECTORY_FIELDS,
    DIRECTORY_WORDS, FIELD, FINISH, HIGH_DIGIT, LAST_T, PARAMETER, RECODED, ROWS, Recoded, STOP,
    SUBROUTINE, WORD_DIGITS, Word, holds_number,
};
use crate::code::holes::{ROW_NAMES, row_hole};
use crate::lang::Diagnostic;
use crate::lang::alphacode::data::Datum;
use crate::lang::alphacode::forms::{FORMS, UNKNOWN};
use crate::lang::alphacode::number::{DIGITS, Decimal, Number};
use crate::lang::alphacode::parse::Programme;
use crate::lang::alphacode::syntax::{
    A, B, C, Form, Function, Instruction, Letter, MOST_WORD_PAIRS, Name, Origin, Role, Stop, Target,
};
use crate::lang::deuce_family::{self, Card, Figures, Lettering, Line, Serial};

const DIRECTORY_CARDS: usize = DIRECTORY_WORDS / ROWS;
const MOST_CARDS: usize = DIRECTORY_CARDS + (2 * MOST_WORD_PAIRS).div_ceil(ROWS);
/// Where the words begin in Oslo, and on a Mark I machine.
const FIRST_COLUMNS: [usize; 2] = [1, 21];

struct Deck<'a> {
    cards: Vec<Card<'a>>,
    first_column: usize,
    words: Vec<u32>,
}

pub(in crate::lang::alphacode) fn is_deck(lines: &[Line]) -> bool {
    Deck::of(lines).is_some()
}

/// None where the lines are not such a deck.
pub(in crate::lang::alphacode) fn read(lines: &[Line]) -> Option<Programme> {
    let deck = Deck::of(lines)?;
    let (mut programme, names) = (Programme::default(), deck.directory());
    let mut address = 1;
    while let Some(pair) = deck.pair(address) {
        let is_parameter = names.get(&address).is_some_and(|name| name.letter == Letter::N);
        if !(is_parameter && pair == PARAMETER) {
            let decoded = deck.instruction(pair, address, &names);
            let decoded = programme.findings.keep(decoded.map_err(|it| deck.fault(address, it)));
            let unread = || Instruction { is_whole: false, ..deck.blank(&UNKNOWN, address) };
            let mut instruction = decoded.unwrap_or_else(unread);
            instruction.label = names.get(&address).copied();
            address += u32::from(instruction.takes_constant());
            programme.instructions.push(instruction);
        }
        if pair == FINISH {
            break;
        }
        address += 1;
    }
    let used = (word_index(address) / ROWS + 1).min(deck.cards.len());
    let findings = &mut programme.findings;
    let serials: Vec<_> =
        deck.cards[..used].iter().map(|it| Serial::of_card(it, findings)).collect();
    deuce_family::check_sequence(&serials, findings);
    let data = lines[used..].iter().filter(|line| !line.says_nothing());
    programme.data = data.map(|line| Datum::of_line(line, Lettering::Deuce)).collect();
    Some(programme)
}

fn word_index(address: u32) -> usize {
    DIRECTORY_WORDS + 2 * (address as usize - 1)
}

fn form_of(function: Function) -> &'static Form {
    FORMS.iter().find(|form| form.function == function).unwrap_or(&UNKNOWN)
}

impl<'a> Deck<'a> {
    /// It is known by a directory that is sparse as ours are, and by FINISH or its numbering.
    fn of(lines: &'a [Line<'a>]) -> Option<Self> {
        // The first card has nothing past the words' columns, and its Y row is the empty word 0.
        let is_bare = |line: &Line| {
            let card = Card::new(line, Lettering::Deuce);
            card.is_blank(53..=65) && (1..=52).all(|column| card.holes(column) & row_hole(0) == 0)
        };
        lines.first().filter(|first| lines.len() > DIRECTORY_CARDS && is_bare(first))?;
        FIRST_COLUMNS.into_iter().map(|first| Self::new(lines, first)).find(Self::is_likely)
    }

    fn new(lines: &'a [Line<'a>], first_column: usize) -> Self {
        let cards = lines.iter().take(MOST_CARDS).map(|line| Card::new(line, Lettering::Deuce));
        let cards: Vec<Card> = cards.collect();
        let word = |card: &Card, row: usize| -> u32 {
            let is_punched = |digit: &usize| card.holes(first_column + digit) & row_hole(row) != 0;
            (0..WORD_DIGITS).filter(is_punched).map(|digit| 1 << digit).sum()
        };
        let words = cards.iter().flat_map(|card| (0..ROWS).map(|row| word(card, row))).collect();
        Self { cards, first_column, words }
    }

    fn is_likely(&self) -> bool {
        let used: u32 = DIRECTORY_FIELDS.iter().map(|(_, shift)| DIRECTORY_FIELD << shift).sum();
        let strays = self.words[..DIRECTORY_WORDS].iter().filter(|&word| word & !used != 0).count();
        let has_finish = self.words[DIRECTORY_WORDS..].chunks(2).any(|pair| pair == FINISH);
        let is_numbered = self.cards[0].digits(77..=80).is_ok() && self.cards[0].is_blank(66..=76);
        let is_binary = |card: &Card| card.line.glyphs.contains(&char::REPLACEMENT_CHARACTER);
        let is_binary = self.cards.iter().any(is_binary);
        let is_punched = is_binary || self.cards[0].line.is_card;
        has_finish && strays <= ROWS && is_punched || is_numbered && strays == 0 && is_binary
    }

    /// What each address is the address of.
    fn directory(&self) -> BTreeMap<u32, Name> {
        let mut names = BTreeMap::new();
        for (number, word) in (0..).zip(&self.words[..DIRECTORY_WORDS]) {
            for (letter, shift) in DIRECTORY_FIELDS {
                names.insert(word >> shift & DIRECTORY_FIELD, Name::new(letter, number));
            }
        }
        names.remove(&0);
        names
    }

    fn pair(&self, address: u32) -> Option<[u32; 2]> {
        self.words.get(word_index(address)..)?.first_chunk().copied()
    }

    fn card(&self, address: u32) -> &Card<'a> {
        &self.cards[word_index(address) / ROWS]
    }

    fn blank(&self, form: &'static Form, address: u32) -> Instruction {
        let columns = self.first_column..=self.first_column + WORD_DIGITS - 1;
        Instruction::new(form, self.card(address).span(columns), Origin::CodeWord)
    }

    /// `cause` comes with the first digit of its field.
    fn fault(&self, address: u32, (digit, cause): (usize, &str)) -> Diagnostic {
        let (row, column) = (word_index(address) % ROWS, self.first_column + digit);
        let rows = format!("rows {} and {}", ROW_NAMES[row], ROW_NAMES[row + 1]);
        let cause = format!("mispunched: the code word in {rows} {cause}");
        self.card(address).fault(column..=column, cause)
    }

    fn instruction(
        &self,
        pair: [u32; 2],
        address: u32,
        names: &BTreeMap<u32, Name>,
    ) -> Result<Instruction, (usize, &'static str)> {
        let own = names.get(&address).map(|name| name.letter);
        match pair {
            _ if own == Some(Letter::N) => return Err((0, "should be a parameter's")),
            STOP => return Ok(self.blank(form_of(Function::Stop), address)),
            FINISH => return Ok(self.blank(form_of(Function::Finish), address)),
            SUBROUTINE if own == Some(Letter::S) => {
                return Ok(self.blank(form_of(Function::Subroutine), address));
            }
            _ => {}
        }
        let [first, second] = pair.map(Word::unpacked);
        let recoded = RECODED.into_iter().find(|(recoded, _)| *recoded as u32 == first.code);
        let has_constant = first.code == 0 && !second.p31 && second.low == address + 1;
        let form = match recoded {
            Some((_, function)) => form_of(function),
            None if has_constant => form_of(Function::Constant),
            None => Form::numbered(first.code).ok_or((CODE_DIGIT, "has no function's r"))?,
        };
        let mut instruction = self.blank(form, address);
        let recoded = recoded.map(|(recoded, _)| recoded);
        let fields = [first.low, if has_constant { 0 } else { second.low }, first.high];
        for column in [A, B, C] {
            let role = form.roles[column];
            let is_parameter = match (role, recoded) {
                (Role::Amount, Some(Recoded::CountToParameter)) => true,
                (Role::Amount, _) => second.code == COUNT_IN_PARAMETER,
                (Role::Value, Some(Recoded::VariableFromParameter)) => true,
                (Role::Value, Some(Recoded::ParameterFromVariable)) => false,
                (Role::Counter | Role::Modifier, _) => true,
                _ => second.p31 && !holds_number(role),
            };
            let name = match fields[column] {
                number if holds_number(role) && !is_parameter => {
                    Some(Name::new(Letter::Plain, number))
                }
                field => operand(field, is_parameter, names),
            };
            instruction.operands[column] =
                name.ok_or((if column == C { HIGH_DIGIT } else { 0 }, "has no operand's address"))?;
        }
        instruction.target = match (form.target, second.high) {
            (Target::Type, kind) => Some(Name::new(Letter::Plain, kind)),
            (Target::Nothing, 0) => None,
            (_, 0) if recoded == Some(Recoded::JumpThroughParameter) => {
                Some(Name::new(Letter::N, 0))
            }
            (_, 0) => Some(Name::new(Letter::R, 0)),
            (_, target) => {
                Some(*names.get(&target).ok_or((HIGH_DIGIT, "has in D no reference's address"))?)
            }
        };
        instruction.punches = first.p31;
        instruction.stop =
            second.p32.then_some(Stop::Always).or(first.p32.then_some(Stop::Optional));
        if instruction.takes_constant() {
            let constant = self.constant(address + 1).filter(|_| has_constant);
            instruction.constant = Some(constant.ok_or((0, "is not followed by its constant"))?);
        }
        Ok(instruction)
    }

    fn constant(&self, address: u32) -> Option<Figures> {
        let [head, digits] = self.pair(address)?;
        let (digits, exponent) = (digits as i32, head as i32 >> HIGH_DIGIT);
        let figures = Figures { digits: digits.into(), tens: exponent + 1 - DIGITS as i32 };
        let value = Decimal::written(figures);
        let is_sound = value.is_in_range() && value.parts() == (digits, exponent);
        (is_sound && head & FIELD == address).then_some(figures)
    }
}

fn operand(field: u32, is_parameter: bool, names: &BTreeMap<u32, Name>) -> Option<Name> {
    match field {
        FIELD => Some(Name::ONE),
        0 => Some(Name::new(if is_parameter { Letter::N } else { Letter::X }, 0)),
        _ if is_parameter => names.get(&field).copied().filter(|name| name.letter == Letter::N),
        1..=BEFORE_X1 => None,
        _ if field <= BEFORE_T1 => Some(Name::new(Letter::X, field - BEFORE_X1)),
        _ => (field <= LAST_T).then(|| Name::new(Letter::T, field - BEFORE_T1)),
    }
}
