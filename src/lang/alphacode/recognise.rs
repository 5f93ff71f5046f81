//! How much a source looks like Alphacode.

use super::syntax::{Function, Instruction, Letter, Origin};
use super::{code_words, parse};
use crate::code::Token;
use crate::code::holes::row_hole;
use crate::lang::deuce_family::{self, Line};
use crate::lang::{Source, Symbol};

/// The share of lines that are instructions. Other autocodes have `x1 = sin(x2)` and `STOP` too,
/// and prose has most of the function words.
pub(super) fn likeness(source: &Source) -> f32 {
    let lines: Vec<Line> = deuce_family::lines(source).take(deuce_family::OPENING_LINES).collect();
    if code_words::is_deck(&lines) {
        return 0.9;
    }
    let all = parse::programme(&lines).instructions;
    let known = || all.iter().filter(|instruction| instruction.function() != Function::Unknown);
    let telling = known().filter(|instruction| is_telling(instruction, source)).count();
    let bare = known().filter(|it| is_bare(it) && !is_telling(it, source)).count();
    let is_finished = known().any(|it| is_bare(it) && it.function() == Function::Finish);
    let share = (telling + bare) as f32 / all.len().max(1) as f32;
    match (telling, is_finished) {
        (0, _) if !is_finished || bare < all.len() => 0.0,
        (_, true) => (share + 0.25).min(1.0),
        (_, false) => share * 0.95,
    }
}

/// Whether it names an operand, or is on a card with the Y hole of an instruction.
fn is_telling(instruction: &Instruction, source: &Source) -> bool {
    let symbols = &source.symbols()[instruction.spans.whole.start..instruction.spans.whole.end];
    let is_y =
        |symbol: &Symbol| symbol.holes == Some(row_hole(0)) || symbol.token == Token::Char('&');
    let is_marked =
        matches!(instruction.origin, Origin::Card(_)) && symbols.last().is_some_and(is_y);
    let is_formula = matches!(instruction.function(), Function::Of(_))
        && symbols.iter().any(|symbol| symbol.token == Token::Char('='));
    let mut names = instruction.operands.into_iter().chain(instruction.target);
    is_marked || names.any(|name| name.letter != Letter::Plain) && !is_formula
}

/// Whether it is rightly without operands.
fn is_bare(instruction: &Instruction) -> bool {
    let functions = [Function::Stop, Function::Finish, Function::Subroutine];
    functions.contains(&instruction.function()) && instruction.is_whole
}
