//! Loads a tape with the Primary Input key, and finds what shows it to be damaged.

use super::recognise::DIGITS;
use super::tape::{self, END_MARK, Frame};
use crate::code::Token;
use crate::error::counted;
use crate::lang::{Diagnostic, Gist, Report, Role, Source, Span};
use crate::machine::sirius::{self, Machine, Order, WORDS, Word};

pub(super) struct Loaded {
    /// Each with its address and where it was read.
    words: Vec<(usize, Word, Span)>,
    /// What is still in the reader.
    pub rest: Vec<Frame>,
    /// The machine notices none of them.
    pub findings: Vec<Diagnostic>,
}

pub(super) fn load(programme: &Source, machine: &mut Machine) -> Result<Loaded, Diagnostic> {
    let frames = tape::programme(programme)?;
    // Two blank frames would end the loading, so the operator puts the tape in past its leader.
    let leader =
        frames.iter().take_while(|frame| matches!(frame.token, Token::Blank | Token::Erase));
    let frames = &frames[leader.count()..];
    let (mut words, mut findings, mut start) = (Vec::new(), Vec::new(), 0);
    let holes = frames.iter().map(|frame| frame.holes);
    let end = sirius::load(machine, holes, |address, word, end| {
        let first = frames[start..end].iter().find(|it| it.token != Token::LineFeed);
        let mut span = first.unwrap_or(&frames[start]).span;
        span.end = frames[end - 1].span.end;
        let is_last = frames.get(end).is_some_and(|next| sirius::ends_word(next.holes));
        findings.extend(fault(address, &frames[start..end - 1], is_last).map(|it| it.at(span)));
        words.push((address, word, span));
        start = end;
    });
    let Some(end) = end else {
        let fault = Diagnostic::error("the tape runs out before the →→ that ends its words");
        return Err(Diagnostic { span: frames.last().map(|last| last.span), ..fault });
    };
    if frames[end - 1].token != END_MARK {
        let fault =
            Diagnostic::error("the loading stops here, and not at →→").at(frames[end - 1].span);
        findings.push(fault.noting("any two frames in a row with an even number of holes stop it"));
    }
    if let Some(&(_, _, span)) = words.get(WORDS) {
        let message = format!("the store is full: it holds {WORDS} words");
        findings.push(Diagnostic::error(message).at(span));
    }
    Ok(Loaded { words, rest: frames[end..].to_vec(), findings })
}

/// Every frame with an odd number of holes is shifted in as a digit, and the last ten are kept.
fn fault(address: usize, frames: &[Frame], is_last: bool) -> Option<Diagnostic> {
    let is_digit = |frame: &&Frame| matches!(frame.token, Token::Char('0'..='9'));
    let digits = frames.iter().filter(is_digit).count();
    match frames.iter().rev().take_while(is_digit).count() {
        DIGITS if digits == DIGITS => None,
        _ if digits == 0 && is_last => None,
        _ if digits == 0 => Some(Diagnostic::warning(format!(
            "a line with no digits takes up word {address}, and moves all that follow"
        ))),
        _ if digits == DIGITS => Some(Diagnostic::error(format!(
            "word {address} has a character that is no digit, but is read as one"
        ))),
        _ => {
            let digits = counted(digits, "digit");
            Some(Diagnostic::error(format!("word {address} has {digits}, and not {DIGITS}")))
        }
    }
}

pub(super) fn report(programme: &Source) -> Report {
    load(programme, &mut Machine::new()).map_or_else(Report::of, |loaded| {
        let line = |&(address, word, _): &_| format!("{address:7}  {word:010}  {}", Order(word));
        let heading = "address  word        as an order".to_owned();
        let listing = [heading].into_iter().chain(loaded.words.iter().map(line)).collect();
        Report { diagnostics: loaded.findings, listing }
    })
}

/// The words that are loaded, and the frames that are left for the reader. What is too damaged to be
/// recognised comes as data, and may be loaded all the same.
pub(super) fn gist(source: &Source, role: Role) -> Gist {
    let (mut gist, loaded) = (Gist::default(), load(source, &mut Machine::new()));
    let is_marked = source.symbols().iter().any(|symbol| symbol.token == END_MARK);
    for loaded in loaded.iter().filter(|_| role == Role::Programme || is_marked) {
        loaded.words.iter().for_each(|&(_, word, span)| gist.add(word.to_string(), Some(span)));
    }
    let frames =
        if role == Role::Programme { loaded.map(|it| it.rest) } else { tape::data(source) };
    gist.is_faulty = frames.is_err();
    // Typing has no leader or trailer, and always ends its last line.
    let is_filling = |frame: &Frame| {
        matches!(frame.token, Token::Blank | Token::Erase | Token::CarriageReturn | Token::LineFeed)
    };
    let mut frames = frames.unwrap_or_default();
    while frames.pop_if(|frame| is_filling(frame)).is_some() {}
    for frame in frames.into_iter().skip_while(is_filling) {
        gist.add(Token::Value(frame.holes).to_string(), Some(frame.span));
    }
    gist
}
