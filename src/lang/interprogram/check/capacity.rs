//! Whether a programme fits the machine. The manual gives no figures, so these are the largest
//! that T754 was seen to take. The functions need room too, so it refuses some that are smaller.

use crate::lang::interprogram::syntax::{Constant, Order, Programme};
use crate::lang::{Diagnostic, Span};

/// One way in which the compiler shares out the store and the drum.
struct Layout {
    most_variables: usize,
    words: usize,
    words_a_variable: usize,
}

const fn layout(most_variables: usize, words: usize, words_a_variable: usize) -> Layout {
    Layout { most_variables, words, words_a_variable }
}

pub(super) const MOST_WORDS: usize = 1024;
// Each is the most variables, the words shared out, and the words that a variable takes of those.
const WITH_LABELS: &[Layout] = &[layout(511, 230, 0), layout(511, 1006, 2), layout(251, 1210, 2)];
const WITHOUT_LABELS: &[Layout] =
    &[layout(238, 240, 1), layout(216, 221, 0), layout(216, 422, 1), layout(128, 423, 0)];

/// One for a statement, two more for a scaled constant, and one for every four characters.
fn words(programme: &Programme) -> usize {
    let text = |frames: &[u16]| frames.len() / 4 + 1;
    let statements = programme.statements.iter().map(|statement| match &statement.order {
        Order::Punch(frames) => 1 + text(frames),
        _ => 1,
    });
    let is_scaled = |constant: &&Constant| match constant {
        Constant::Operand(numeral) => !numeral.is_integer(),
        Constant::Set(_) => true,
    };
    let constants = 2 * programme.constants.iter().filter(is_scaled).count();
    text(&programme.title) + statements.sum::<usize>() + constants
}

fn fits(words: usize, variables: usize, is_labelled: bool) -> bool {
    let layouts = if is_labelled { WITH_LABELS } else { WITHOUT_LABELS };
    layouts.iter().any(|layout| {
        variables <= layout.most_variables
            && words <= MOST_WORDS
            && words + layout.words_a_variable * variables <= layout.words
    })
}

pub(super) fn excess(programme: &Programme, variables: usize, start: Span) -> Option<Diagnostic> {
    let (words, is_labelled) = (words(programme), programme.labels.iter().any(Option::is_some));
    if fits(words, variables, is_labelled) {
        return None;
    }
    let span = programme.statements.last().map_or(start, |last| last.span);
    let label = format!("{variables} scaled variables and {words} words of statements do not fit");
    let advice = match fits(words, variables, true) {
        true => "the 1960 compiler gives more room to a programme that has a label, such as *1",
        false => "there are about 1000 words, and each variable or subscript reserved takes two",
    };
    Some(Diagnostic::error("STORE CAPACITY EXCEEDED").at(span).labelled(label).noting(advice))
}
