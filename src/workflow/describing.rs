//! What is said of an item once it has been opened.

use crate::identify::{Item, Nature};

/// Whether some of the pictures in its file could not be opened.
pub(crate) fn lacks_pages(item: &Item) -> bool {
    item.scanned.as_ref().is_some_and(|scanned| scanned.unopened > 0)
}

/// One line of what the item was taken for.
pub(crate) fn describe(item: &Item) -> String {
    let code = match (&item.code, item.reading()) {
        (Some(code), _) => Some(format!("{} code", code.name)),
        (None, Some(_)) => Some(without_code(item)),
        (None, None) => item.is_typed_deck().then(|| "a line a card".to_owned()),
    };
    let object = item.findings.proof.as_ref().map(|proof| proof.format.title);
    let language = item.language.map(|language| language.title()).or(object).map(String::from);
    let parts = [Some(item.format.to_owned()), code, language].into_iter().flatten();
    let parts: Vec<String> = parts.chain(item.guesses.iter().cloned()).collect();
    format!("{}: {}", item.name, parts.join(", "))
}

fn without_code(item: &Item) -> String {
    let channels = item.pieces().iter().map(|piece| piece.channels).max().unwrap_or(0);
    let parity = item.findings.parity.map(|parity| format!(" with {} parity", parity.name()));
    let parity = parity.unwrap_or_default();
    match item.findings.nature {
        Nature::Binary
            if item.findings.proof.is_some()
                || item.language.is_some_and(|it| it.is_on_cards()) =>
        {
            "binary".to_owned()
        }
        Nature::Binary => format!("binary{parity} (no code fits)"),
        Nature::UnknownCode => format!("{channels}-hole tape{parity}, text in an unknown code"),
        _ => "unknown (no code fits)".to_owned(),
    }
}

/// All that may be wrong with the item, but for the doubts on single values.
pub(crate) fn warnings(item: &Item) -> impl Iterator<Item = String> {
    let name = &item.name;
    let own = item.warnings.iter().map(move |warning| format!("{name}: {warning}"));
    let losses = item.findings.losses.iter();
    let losses = losses.map(move |loss| format!("{name}: --channels leaves out {loss}"));
    let cautions = (1..).zip(item.pieces()).flat_map(move |(number, piece)| {
        let (kind, breaks) = (piece.kind.piece(), item.reading().map(|all| all.breaks(piece)));
        let all = breaks.into_iter().flatten().chain(piece.cautions.iter().cloned());
        all.map(move |caution| format!("{name}, {kind} {number}: {caution}"))
    });
    losses.chain(cautions).chain(own)
}
