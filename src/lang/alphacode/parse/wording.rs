//! The words of a typed line, each of which is used, known as filler or reported (section 2).

use std::ops::Range;

use super::filler;
use crate::lang::Diagnostic;
use crate::lang::alphacode::data::THOUSANDS_DIGITS;
use crate::lang::alphacode::forms::FORMS;
use crate::lang::alphacode::syntax::{
    A, Form, Function, Letter, Name, PUNCHED_LETTERS, Role, Target,
};
use crate::lang::common::operation::Relation;

/// What can stand between words without a sense of its own.
const PUNCTUATION: &str = ".,:;()[]\"'“”‘’«»";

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

/// The first thing that is neither used nor known to be harmless, and where it is. `used` has the
/// glyphs of the function word, the constant and the marks.
pub(super) fn doubt(
    glyphs: &[char],
    words: &[Word],
    form: &Form,
    used: &[Range<usize>],
) -> Option<(Diagnostic, Range<usize>)> {
    let is_free = |at: usize| !used.iter().any(|range| range.contains(&at));
    let is_filler = filler_among(words, form, used);
    // The manual's `CONSTANT (X)` has its value on the next card.
    let is_placeholder = |word: &Word| {
        let bracketed = glyphs.get(word.glyphs.start.saturating_sub(1)..word.glyphs.end + 1);
        form.function == Function::Constant && matches!(bracketed, Some(['(', 'X' | 'x', ')']))
    };
    let is_unknown = |&at: &usize| {
        let word = &words[at];
        word.name.is_none() && is_free(word.glyphs.start) && !is_filler[at] && !is_placeholder(word)
    };
    let unknown: Vec<usize> = (0..words.len()).filter(is_unknown).collect();
    let of_phrase = |phrase: &[usize]| {
        let functions = phrase.iter().filter_map(|&at| {
            let (other, _) = function_at(&words[at..])?;
            Some((second_function(&words[at], other, form), words[at].glyphs.clone()))
        });
        functions.min_by_key(|(found, _)| !found.is_error()).unwrap_or_else(|| {
            let place = words[phrase[0]].glyphs.start..words[phrase[phrase.len() - 1]].glyphs.end;
            let text: Vec<&str> = phrase.iter().map(|&at| &*words[at].text).collect();
            (ignored(&text.join(" "), form), place)
        })
    };
    let jumps = matches!(form.target, Target::Reference | Target::Anywhere);
    let is_sign = |&at: &usize| match glyphs[at] {
        '-' | '−' | '–' | '—' => {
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
        '>' if at > 0 && "-=".contains(glyphs[at - 1]) => !jumps,
        '→' => !jumps,
        '←' => form.roles[A] != Role::Result,
        '=' => {
            let is_inequality =
                matches!(form.function, Function::Compare(it) if it != Relation::Equal);
            is_inequality && glyphs.get(at + 1) != Some(&'>')
        }
        glyph => {
            let is_in_word = glyph.is_alphanumeric() || matches!(glyph, '_' | '⁻');
            !(is_in_word || glyph.is_whitespace() || PUNCTUATION.contains(glyph))
        }
    };
    let sign = || (0..glyphs.len()).filter(|&at| is_free(at)).find(is_sign);
    let phrases = unknown.chunk_by(|at, next| at + 1 == *next);
    let found = phrases.map(of_phrase).min_by_key(|(found, _)| !found.is_error());
    found.or_else(|| sign().map(|at| (ignored(&glyphs[at].to_string(), form), at..at + 1)))
}

/// For each word, whether it is part of a phrase that is harmless in this form.
fn filler_among(words: &[Word], form: &Form, used: &[Range<usize>]) -> Vec<bool> {
    let is_used = |word: &Word| used.iter().any(|range| range.contains(&word.glyphs.start));
    let texts: Vec<String> = words.iter().map(|word| word.text.to_lowercase()).collect();
    let fits = |part: &str, at: usize| match part {
        "$v" => words[at].name.is_some(),
        "$p" => is_used(&words[at]) && ["p", "ps", "po"].contains(&&*texts[at]),
        "$f" => is_used(&words[at]) && form.word.contains(&*words[at].text.to_uppercase()),
        _ => part.eq_ignore_ascii_case(&texts[at]),
    };
    let mut is_filler = vec![false; words.len()];
    for phrase in filler::phrases(form) {
        let length = phrase.split(' ').count();
        for start in 0..(words.len() + 1).saturating_sub(length) {
            if phrase.split(' ').zip(start..).all(|(part, at)| fits(part, at)) {
                is_filler[start..start + length].fill(true);
            }
        }
    }
    is_filler
}

fn second_function(word: &Word, other: &Form, form: &Form) -> Diagnostic {
    let message =
        format!("an instruction has one function, but here are {} and {}", form.word, other.word);
    let found = match word.is_capitals() && other.roles[A] == Role::Result {
        true => Diagnostic::error(message),
        false => Diagnostic::warning(format!("{message}, which is passed over")),
    };
    found.noting("give each a line of its own; # begins a remark")
}

fn ignored(text: &str, form: &Form) -> Diagnostic {
    let message =
        format!("`{text:.30}` is not known as wording for {}, and has no effect", form.word);
    Diagnostic::warning(message).noting(
        "only the function word, the operands and a final P, S or O count; # begins a remark",
    )
}
