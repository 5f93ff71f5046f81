//! A transcript of binary cards, which machine code has to see as holes and not as text.

use crate::code::notation::{self, Directive};
use crate::code::{self, Code, builtin};
use crate::lang::Language;
use crate::medium::{Kind, Piece};

pub(super) fn reads_binary_cards(language: &dyn Language) -> bool {
    language.codes().is_empty() && language.is_on_cards()
}

/// Whether it gives some columns by their holes, as no one who types data does.
pub(super) fn spells_holes(text: &str) -> bool {
    text.contains("{#")
}

/// The cards, in the code that they were written in. Binary cards are written in the usual one, after
/// `{cards}`, even where a code was stated. Others are in the stated one, or that of the punch.
pub(super) fn cards(
    text: &str,
    stated: Option<&Code>,
    language: &dyn Language,
) -> Option<Vec<Piece>> {
    let punch = |name: &str| code::punch(text, builtin(name).ok()?).ok();
    let usual = || punch(Kind::Card.usual_code());
    let is_in_no_code = notation::directives(text).any(|it| it == Directive::Cards);
    let binary = (is_in_no_code && spells_holes(text)).then(usual).flatten();
    binary.or_else(|| match stated.filter(|code| code.kind == Kind::Card) {
        Some(code) => code::punch(text, code).ok(),
        None => language.result_code().filter(|_| !is_in_no_code).and_then(punch).or_else(usual),
    })
}
