//! Turns a line, typed or punched, into the manual's own symbols.

use std::ops::Range;

use super::syntax::{FUNCTION_NAMES, NUMBERED_FUNCTIONS};
use super::tape::Line;
use crate::code::Token;
use crate::lang::ferranti_family;

/// What the Mercury code has besides letters and digits.
const PUNCTUATION: &str = " *()≠=-≈,>≥→/φ+.'?π";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Glyph {
    pub glyph: char,
    /// The symbols that it was written as.
    pub place: Range<usize>,
}

pub(super) fn is_in_code(glyph: char) -> bool {
    glyph.is_ascii_uppercase() || glyph.is_ascii_digit() || PUNCTUATION.contains(glyph)
}

/// A symbol's meaning, with the typed stand-ins for blank tape and erase.
pub(super) fn meaning(token: Token) -> Token {
    match token {
        Token::Value(0) => Token::Blank,
        Token::Value(0b11111) => Token::Erase,
        _ => ferranti_family::meaning(token),
    }
}

/// A title or caption, as it is printed. Only what the code lacks is taken for a stand-in.
pub(super) fn text(line: &Line) -> Vec<Glyph> {
    let lacked = |first, second| {
        ferranti_family::joined(first, second).filter(|_| !is_in_code(first) || !is_in_code(second))
    };
    let mut glyphs = join(written(line), lacked);
    for glyph in &mut glyphs {
        glyph.glyph = match glyph.glyph {
            '×' => 'X',
            other => other.to_ascii_uppercase(),
        };
    }
    glyphs
}

/// An instruction, directive or line of data: in lower case, with no space and no comment.
pub(super) fn instruction(line: &Line) -> Vec<Glyph> {
    let mut glyphs = written(line);
    if line.is_typed() {
        glyphs.truncate(comment_start(&glyphs).unwrap_or(glyphs.len()));
    }
    glyphs.retain(|glyph| glyph.glyph != ' ');
    if line.is_typed() {
        glyphs = join(glyphs, ferranti_family::joined);
        respell_functions(&mut glyphs);
        respell_print(&mut glyphs);
    }
    glyphs
}

pub(super) fn starts_with(glyphs: &[Glyph], word: &str) -> bool {
    let mut glyphs = glyphs.iter();
    word.chars().all(|wanted| glyphs.next().is_some_and(|glyph| glyph.glyph == wanted))
}

pub(super) fn string(glyphs: &[Glyph]) -> String {
    glyphs.iter().map(|glyph| glyph.glyph).collect()
}

/// Whether a line has nothing but what numbers on a data tape are made of.
pub(super) fn is_numeric(glyphs: &[Glyph]) -> bool {
    glyphs.iter().all(|glyph| matches!(glyph.glyph, '0'..='9' | '.' | ',' | '-' | '+' | '→'))
}

fn written(line: &Line) -> Vec<Glyph> {
    let glyphs = line.symbols().filter_map(|(at, symbol)| {
        let glyph = match meaning(symbol.token) {
            Token::Char(glyph) => stood_for(glyph),
            Token::Tab => ' ',
            Token::Value(_) | Token::Stop | Token::Backspace | Token::Bell => {
                char::REPLACEMENT_CHARACTER
            }
            _ => return None,
        };
        Some(Glyph { glyph, place: at..at + 1 })
    });
    glyphs.collect()
}

/// The symbol that a stand-in is for, or the glyph itself in lower case.
pub(super) fn stood_for(glyph: char) -> char {
    match glyph {
        '~' | '≃' | '»' => '≈',
        '$' | '£' | 'Π' => 'π',
        'ψ' | 'Ψ' | 'Φ' | 'ϕ' => 'φ',
        '′' | '´' => '\'',
        _ if glyph.is_whitespace() => ' ',
        _ => ferranti_family::stood_for(glyph).unwrap_or(glyph.to_ascii_lowercase()),
    }
}

fn comment_start(glyphs: &[Glyph]) -> Option<usize> {
    glyphs.windows(2).position(|pair| starts_with(pair, "//"))
}

/// Replaces each pair of glyphs for which `symbol` gives one.
fn join(glyphs: Vec<Glyph>, symbol: impl Fn(char, char) -> Option<char>) -> Vec<Glyph> {
    let mut joined: Vec<Glyph> = Vec::with_capacity(glyphs.len());
    for next in glyphs {
        match joined.last_mut().and_then(|last| Some((symbol(last.glyph, next.glyph)?, last))) {
            Some((symbol, last)) => (last.glyph, last.place.end) = (symbol, next.place.end),
            None => joined.push(next),
        }
    }
    joined
}

/// Where the instruction starts, after any label and query.
fn instruction_start(glyphs: &[Glyph]) -> usize {
    let digits = glyphs.iter().take_while(|glyph| glyph.glyph.is_ascii_digit()).count();
    let label = if digits > 0 && starts_with(&glyphs[digits..], ")") { digits + 1 } else { 0 };
    label + usize::from(starts_with(&glyphs[label..], "?"))
}

/// `F`, `X` and `×` are φ before a function; `x` and `×` are `*` between two number pairs.
fn respell_functions(glyphs: &mut [Glyph]) {
    let start = instruction_start(glyphs);
    let has_pairs = starts_with(&glyphs[start..], "(");
    let is_list = !glyphs.iter().any(|glyph| matches!(glyph.glyph, '(' | '=' | '≈' | '→'));
    for at in start..glyphs.len() {
        if !matches!(glyphs[at].glyph, 'f' | 'x' | '×') {
            continue;
        }
        let before = (at > start).then(|| glyphs[at - 1].glyph);
        let after = &glyphs[at + 1..];
        let is_function = match before {
            None | Some(',') if is_list => {
                FUNCTION_NAMES.iter().any(|name| starts_with(after, name))
            }
            None | Some('=' | '≈') => is_call(after),
            _ => false,
        };
        let is_times =
            has_pairs && before == Some(')') && glyphs[at].glyph != 'f' && starts_with(after, "(");
        if is_function {
            glyphs[at].glyph = 'φ';
        } else if is_times {
            glyphs[at].glyph = '*';
        }
    }
}

/// Whether `glyphs` open with a function's name or number, and its bracket.
pub(super) fn is_call(glyphs: &[Glyph]) -> bool {
    const LONGEST_NAME: usize = 6;
    let bracket = glyphs.iter().take(LONGEST_NAME + 1).position(|glyph| glyph.glyph == '(');
    bracket.map(|at| string(&glyphs[..at])).is_some_and(|name| {
        FUNCTION_NAMES.contains(&name.as_str())
            || name.parse().is_ok_and(|number| NUMBERED_FUNCTIONS.contains(&number))
                && !name.starts_with('+')
    })
}

/// Edinburgh's `print (x, m, n)` is `print (x) m, n`.
fn respell_print(glyphs: &mut Vec<Glyph>) {
    let is_print = starts_with(&glyphs[instruction_start(glyphs)..], "print(");
    let commas: Vec<usize> = (0..glyphs.len()).filter(|&at| glyphs[at].glyph == ',').collect();
    if is_print && commas.len() == 2 && glyphs.last().is_some_and(|last| last.glyph == ')') {
        glyphs[commas[0]].glyph = ')';
        glyphs.pop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::Source;
    use crate::lang::mercury::tape::Tape;

    #[test]
    fn typed_spellings_become_the_manuals() {
        for (typed, meant) in [
            ("A -> 9 // room", "a→9"),
            ("a ^ 9", "a→9"),
            ("JUMP 1, X >= $", "jump1,x≥π"),
            ("jump 1, i # 2", "jump1,i≠2"),
            ("jump 1, i /= 2", "jump1,i≠2"),
            ("jump 1, i != 2", "jump1,i≠2"),
            ("3) t ~ Xint pt (x)", "3)t≈φintpt(x)"),
            ("y = F sqrt (f)", "y=φsqrt(f)"),
            ("y = ψ sin (x)", "y=φsin(x)"),
            ("x6 (a') x6, 1", "φ6(a')x6,1"),
            ("a' = F11 (b', c', f11)", "a'=φ11(b',c',f11)"),
            ("x6 = f11 + xsin", "x6=f11+xsin"),
            ("Xsin, Fexp", "φsin,φexp"),
            ("(u, v) = (x, y) x (a, b)", "(u,v)=(x,y)*(a,b)"),
            ("2) print (a(i+1), m, 3)", "2)print(a(i+1))m,3"),
        ] {
            let source = Source::typed("typed", typed);
            let sources = [&source];
            assert_eq!(string(&instruction(&Tape::new(&sources).next_line().unwrap())), meant);
        }
    }
}
