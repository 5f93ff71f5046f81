//! How much a source looks like EASICODE.

use super::library::Library;
use super::syntax::{Content, Function, Written, field};
use super::{check, parse};
use crate::lang::Source;
use crate::lang::deuce_family::{self, Findings, Line};

/// The share of lines that are orders. Columns of mere numbers are too common to count by
/// themselves, so some order must name a word or use the drum.
pub(super) fn likeness(source: &Source) -> f32 {
    let lines: Vec<Line> = deuce_family::lines(source).take(deuce_family::OPENING_LINES).collect();
    let orders = parse::programme(&lines).orders;
    let is_finished = orders.iter().any(|order| function(order) == Some(Function::Finish));
    let is_like = |order: &&Written| match has_word(order) {
        true => order.number(field::FUNCTION).is_some(),
        false => is_standard(order) && is_sound(order),
    };
    let is_telling = |order: &Written| match has_word(order) {
        true => is_finished || is_sound(order) || is_standard(order) && order.is_whole,
        false => function(order).is_some_and(Function::is_general),
    };
    let like: Vec<&Written> = orders.iter().filter(is_like).collect();
    let share = like.len() as f32 / orders.len().max(1) as f32;
    if like.into_iter().any(is_telling) { share } else { 0.0 }
}

fn function(order: &Written) -> Option<Function> {
    Some(order.form()?.function)
}

fn is_standard(order: &Written) -> bool {
    function(order).is_some_and(|function| !matches!(function, Function::Library(_)))
}

fn has_word(order: &Written) -> bool {
    order.fields.iter().any(|content| matches!(content, Content::Place(..)))
}

fn is_sound(order: &Written) -> bool {
    order.is_whole && check::understand(order, &Library::new(), &mut Findings::default()).is_some()
}
