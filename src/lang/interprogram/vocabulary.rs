//! The directory of operations ("Summary of INTERPROGRAM rules"). An operation has to be spelt in
//! full, but the spaces within it do not count.

use super::cursor::Cursor;
use super::syntax::{Comparison, Function, Sign};
use crate::lang::common::operation::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operation {
    Take,
    Calculate(Operator),
    Replace,
    Set,
    Input,
    Output,
    If,
    GoTo,
    Execute,
    EndProcess,
    Repeat,
    Form(Function),
    Punch,
    CopyTape,
    IgnoreTape,
    Pause,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Test {
    Sign(Sign),
    Comparison(Comparison),
}

pub(super) type Phrases<T> = [(&'static str, T)];

pub(super) static OPERATIONS: &Phrases<Operation> = &[
    ("TAKE", Operation::Take),
    ("ADD", Operation::Calculate(Operator::Add)),
    ("SUBTRACT", Operation::Calculate(Operator::Subtract)),
    ("MULTIPLY BY", Operation::Calculate(Operator::Multiply)),
    ("DIVIDE BY", Operation::Calculate(Operator::Divide)),
    ("REPLACE", Operation::Replace),
    ("SET", Operation::Set),
    ("INPUT", Operation::Input),
    ("OUTPUT", Operation::Output),
    ("IF", Operation::If),
    ("GO TO", Operation::GoTo),
    ("EXECUTE PROCESS", Operation::Execute),
    ("END OF PROCESS DEFINITION", Operation::EndProcess),
    ("REPEAT FROM", Operation::Repeat),
    ("FORM SQUARE ROOT", Operation::Form(Function::SquareRoot)),
    ("FORM SINE", Operation::Form(Function::Sine)),
    ("FORM COSINE", Operation::Form(Function::Cosine)),
    ("FORM TANGENT", Operation::Form(Function::Tangent)),
    ("FORM ARCTAN", Operation::Form(Function::Arctan)),
    ("FORM NATURAL LOG", Operation::Form(Function::Log)),
    ("FORM EXPONENTIAL", Operation::Form(Function::Exponential)),
    ("PUNCH THE FOLLOWING CHARACTERS", Operation::Punch),
    ("COPY TAPE", Operation::CopyTape),
    ("IGNORE TAPE", Operation::IgnoreTape),
    ("PAUSE", Operation::Pause),
    ("END OF INTERPROGRAM", Operation::End),
];

/// What may follow IS.
pub(super) static TESTS: &Phrases<Test> = &[
    ("ZERO", Test::Sign(Sign::Zero)),
    ("POSITIVE", Test::Sign(Sign::Positive)),
    ("NEGATIVE", Test::Sign(Sign::Negative)),
    ("GREATER THAN", Test::Comparison(Comparison::Greater)),
    ("SMALLER THAN", Test::Comparison(Comparison::Smaller)),
    ("MUCH GREATER THAN", Test::Comparison(Comparison::MuchGreater)),
    ("MUCH SMALLER THAN", Test::Comparison(Comparison::MuchSmaller)),
];

fn letters(phrase: &str) -> impl Iterator<Item = u8> + '_ {
    phrase.bytes().filter(|&letter| letter != b' ')
}

fn shared_start(phrase: &str, read: &str) -> usize {
    letters(phrase).zip(letters(read)).take_while(|(known, read)| known == read).count()
}

/// Reads the words that make up one of `phrases`. Otherwise the cursor stays where it was.
pub(super) fn read<T: Copy>(cursor: &mut Cursor, phrases: &Phrases<T>) -> Option<T> {
    let (mut ahead, mut read) = (*cursor, String::new());
    loop {
        read += &ahead.word()?.letters;
        let &(phrase, meaning) =
            phrases.iter().find(|(phrase, _)| shared_start(phrase, &read) == read.len())?;
        if letters(phrase).count() == read.len() {
            *cursor = ahead;
            return Some(meaning);
        }
    }
}

/// A misspelling is much like a phrase if they share so many letters.
const LEAST_SHARED: usize = 3;

/// The phrases most like the start of `misspelt`, if any is much like it.
pub(super) fn nearest<T>(misspelt: &str, phrases: &Phrases<T>) -> Vec<&'static str> {
    let likeness = |phrase: &str| {
        let same = letters(phrase).zip(letters(misspelt)).filter(|(known, read)| known == read);
        let is_one_letter_out = same.count() + 1 >= letters(phrase).count().max(LEAST_SHARED);
        if is_one_letter_out { usize::MAX } else { shared_start(phrase, misspelt) }
    };
    let best =
        phrases.iter().map(|(phrase, _)| likeness(phrase)).max().unwrap_or(0).max(LEAST_SHARED);
    phrases.iter().map(|&(phrase, _)| phrase).filter(|phrase| likeness(phrase) == best).collect()
}

/// Whether a line plainly begins with a statement, and is not just prose that opens with TAKE.
pub(super) fn begins_statement(mut cursor: Cursor) -> bool {
    let start = cursor.at;
    let mut is_labelled = false;
    while cursor.sees_digit() {
        cursor.at += 1;
        is_labelled = true;
    }
    let is_starred = super::cursor::spelling(&cursor.frames[start..cursor.at]).starts_with('*');
    if is_labelled && is_starred {
        return true;
    }
    let is_ditto = cursor.eat('&');
    let operation = if is_ditto { Some(Operation::Take) } else { read(&mut cursor, OPERATIONS) };
    let (mut words, mut has_is, mut is_bracketed) = (0, false, false);
    while operation.is_some() && !cursor.sees_statement_end() {
        match cursor.word() {
            Some(word) => {
                words += usize::from(!is_bracketed);
                has_is |= word.letters == "IS";
            }
            None => {
                is_bracketed =
                    cursor.peek() == Some('(') || is_bracketed && cursor.peek() != Some(')');
                cursor.at += 1;
            }
        }
    }
    // The most words that each can have after it, as in IF THIS IS MUCH GREATER THAN X.
    match operation {
        None => false,
        Some(Operation::Punch | Operation::End) => true,
        Some(Operation::If) => has_is && words <= 6,
        Some(Operation::Set | Operation::Repeat) => (1..=2).contains(&words),
        Some(_) => words <= 1,
    }
}
