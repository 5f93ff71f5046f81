//! The words of a typed line, and what may not pass for free wording among them (section 2).

use std::ops::Range;

use crate::lang::Diagnostic;
use crate::lang::alphacode::data::THOUSANDS_DIGITS;
use crate::lang::alphacode::forms::FORMS;
use crate::lang::alphacode::syntax::{A, Aim, Form, Function, Letter, Name, PUNCHED_LETTERS, Role};
use crate::lang::common::operation::Relation;

/// Words that would alter the sense of an instruction, in English and Norwegian.
const TELLING: &str = "NOT UNLESS IKKE NEGATIVE NEGATED TIMES TWICE DOUBLE DOUBLED HALF HALVED \
    SQUARED CUBED CUBE INVERSE RECIPROCAL ABS ABSOLUTE ARC ARCSIN ARCCOS ARCTAN HYPERBOLIC DEGREES \
    PI HUNDRED THOUSAND MILLION PERCENT";
/// Other names for functions, which are mere wording only beside the function's own word.
const SYNONYMS: [(&str, &str); 8] = [
    ("SQUARE", "ROOT"),
    ("SQRT", "ROOT"),
    ("LN", "LOG"),
    ("LOGARITHM", "LOG"),
    ("EXPONENTIAL", "EXP"),
    ("SINE", "SIN"),
    ("COSINE", "COS"),
    ("TANGENT", "TAN"),
];
const SIGNS: &str = "+*/^×÷√<>≤≥≠%";

/// A run of letters and digits, or a signed or fractional number.
pub(super) struct Word {
    pub text: String,
    pub glyphs: Range<usize>,
    pub name: Option<Name>,
}

impl Word {
    pub fn is_plain(&self) -> bool {
        self.name.is_some_and(|name| name.letter == Letter::Plain)
    }

    pub fn is_capitals(&self) -> bool {
        !self.text.chars().any(char::is_lowercase)
    }
}

pub(super) fn split(glyphs: &[char]) -> Vec<Word> {
    let is = |at: usize, test: fn(char) -> bool| glyphs.get(at).copied().is_some_and(test);
    let is_digit = |at: usize| is(at, |glyph| glyph.is_ascii_digit());
    let is_part = |at: usize| match glyphs[at] {
        '.' => at > 0 && is_digit(at - 1) && is_digit(at + 1),
        '-' => is_digit(at + 1),
        glyph => glyph.is_alphanumeric() || matches!(glyph, '_' | '⁻'),
    };
    let (mut words, mut at) = (Vec::new(), 0);
    while at < glyphs.len() {
        let end = (at + 1..glyphs.len()).find(|&at| !is_part(at) || glyphs[at] == '-');
        let end = if is_part(at) { end.unwrap_or(glyphs.len()) } else { at + 1 };
        if is_part(at) {
            let text: String = glyphs[at..end].iter().collect();
            words.push(Word { name: Name::parse(&text), text, glyphs: at..end });
        }
        at = end;
    }
    // In `BATCH NO 3` it is short for number.
    for at in 1..words.len() {
        if words[at - 1].text == "NO" && words[at].is_plain() {
            words[at - 1].name = None;
        }
    }
    words
}

/// The function whose word `words` begin with, and how many of them that takes.
pub(super) fn function_at(words: &[Word]) -> Option<(&'static Form, usize)> {
    let first = words.first()?.text.to_ascii_uppercase().replace("⁻¹", "-1");
    let second = words.get(1).map_or(String::new(), |word| word.text.to_ascii_uppercase());
    let fit = |form: &'static Form| {
        let length = match form.word.split_once([' ', '-', '.']) {
            _ if form.word == first => 1,
            Some((head, _)) if form.function == Function::Equations => {
                (head == first).then_some(1)?
            }
            Some((head, "1")) => (head == first && second == "-1").then_some(2)?,
            Some((head, tail)) => (head == first && second == tail).then_some(2)?,
            None => {
                (first.len() >= PUNCHED_LETTERS && form.word.starts_with(&first)).then_some(1)?
            }
        };
        Some((form, length))
    };
    FORMS.iter().filter_map(fit).max_by_key(|&(_, length)| length)
}

/// Makes one number of `2 000`, as the manual writes its own.
pub(super) fn join_thousands(words: &mut Vec<Word>, from: usize) {
    let mut rest = words.split_off(from);
    rest.dedup_by(|next, word| {
        let is_group = word.is_plain() && next.is_plain() && !word.text.starts_with('0');
        let is_one = is_group
            && next.text.len() == THOUSANDS_DIGITS
            && next.glyphs.start == word.glyphs.end + 1;
        if is_one {
            word.text.push_str(&next.text);
            (word.name, word.glyphs.end) = (Name::parse(&word.text), next.glyphs.end);
        }
        is_one
    });
    words.append(&mut rest);
}

/// The first thing that seems to be meant as part of the instruction, and where it is. `used` has
/// the glyphs of the function word, the constant and the marks.
pub(super) fn doubt(
    glyphs: &[char],
    words: &[Word],
    form: &Form,
    used: &[Range<usize>],
) -> Option<(Diagnostic, Range<usize>)> {
    let is_free = |at: usize| !used.iter().any(|range| range.contains(&at));
    let free =
        (0..words.len()).filter(|&at| words[at].name.is_none() && is_free(words[at].glyphs.start));
    let of_word = |at: usize| Some((word_doubt(&words[at..], form)?, words[at].glyphs.clone()));
    let is_sign = |&at: &usize| match glyphs[at] {
        '-' | '−' => {
            let next = words.partition_point(|word| word.glyphs.start <= at);
            let is_before_value = words.get(next).is_some_and(|word| {
                let is_figures = word.text.starts_with(|glyph: char| glyph.is_ascii_digit());
                is_figures
                    || word
                        .name
                        .is_some_and(|it| matches!(it.letter, Letter::X | Letter::N | Letter::T))
            });
            next > 1 && is_before_value && glyphs.get(at + 1) != Some(&'>')
        }
        '>' if at > 0 && "-=".contains(glyphs[at - 1]) => false,
        glyph => SIGNS.contains(glyph),
    };
    let sign = || (0..glyphs.len()).filter(|&at| is_free(at)).find(is_sign);
    let found = free.filter_map(of_word).min_by_key(|(found, _)| !found.is_error());
    found.or_else(|| sign().map(|at| (ignored(&glyphs[at].to_string()), at..at + 1)))
}

fn word_doubt(words: &[Word], form: &Form) -> Option<Diagnostic> {
    let (word, capitals) = (&words[0], words[0].text.to_uppercase());
    if form.wording.to_uppercase().split([' ', '.', ',']).any(|own| own == capitals) {
        return None;
    } else if let Some((other, _)) = function_at(words) {
        return second_function(word, other, form);
    }
    let is_parted =
        ["X", "N", "T"].contains(&&*capitals) && words.get(1).is_some_and(Word::is_plain);
    let is_telling = TELLING.split(' ').any(|it| it == capitals)
        || SYNONYMS.iter().any(|(name, own)| *name == capitals && !form.word.starts_with(own))
        || ["P", "S", "O"].contains(&&*word.text)
        || word.text.contains(char::is_numeric);
    (is_parted || is_telling).then(|| ignored(&word.text))
}

fn second_function(word: &Word, other: &Form, form: &Form) -> Option<Diagnostic> {
    use Function::*;
    let is_wording = match other.function {
        Jump => !matches!(form.aim, Aim::Nothing | Aim::Type),
        Subroutine => matches!(form.aim, Aim::Subroutine | Aim::Anywhere),
        Data | Results | Constant | Series | Graph | EndOf | Compare(Relation::Equal) => {
            !word.is_capitals()
        }
        _ => false,
    };
    let message =
        format!("an instruction has one function, but here are {} and {}", form.word, other.word);
    let advice = "give each a line of its own; # begins a remark";
    let found = match word.is_capitals() && other.roles[A] == Role::Result {
        true => Diagnostic::error(message),
        false => Diagnostic::warning(format!("{message}, which is passed over")),
    };
    (!is_wording).then(|| found.noting(advice))
}

fn ignored(text: &str) -> Diagnostic {
    Diagnostic::warning(format!("`{text:.30}` is taken for free wording, and has no effect"))
        .noting(
            "only the function word, the operands and a final P, S or O count; # begins a remark",
        )
}
