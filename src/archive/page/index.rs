//! A bag's `index.html`.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::frame::page;
use crate::archive::bag::PAYLOAD;
use crate::archive::catalogue::Entry;
use crate::archive::layout;
use crate::archive::provenance::{Exception, Record, RunOptions};
use crate::archive::spreadsheet::{as_typed, one_line};
use crate::error::counted;

/// Of an item's remarks, and of its kin of either kind. The catalogue has more.
const MOST_SHOWN: usize = 10;

pub(in crate::archive) fn index(
    title: &str,
    entries: &[Entry],
    exceptions: &[Exception],
    options: &RunOptions,
) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    entries.iter().for_each(|entry| *counts.entry(entry.record.found.status).or_default() += 1);
    let mut statuses: Vec<&str> = counts.keys().map(|status| status.name()).collect();
    statuses.extend((!exceptions.is_empty()).then_some("warning"));
    let tally: Vec<String> =
        counts.iter().map(|(status, n)| format!("{}: {n}", status.name())).collect();
    let summary = format!(
        "{} ({}). Made by chadless {}; programmes were told the date {} and allowed {} steps.",
        counted(entries.len(), "item"),
        tally.join(", "),
        env!("CARGO_PKG_VERSION"),
        options.date,
        options.max_steps
    );
    let articles = html! {
        @for (number, entry) in entries.iter().enumerate() { (article(number, entry, entries)) }
        @for exception in exceptions {
            article data-status="warning" {
                h2 { (one_line(&exception.path)) " " span.status { "warning" } }
                p { (one_line(&exception.note)) }
            }
        }
    };
    page(&as_typed(title), &summary, &statuses, &articles)
}

/// Spaces stand between the elements so that the search does not run their words together.
fn article(number: usize, entry: &Entry, all: &[Entry]) -> Markup {
    let (Record { recipe, found, derived, .. }, about) = (&entry.record, &entry.description);
    let title =
        if about.title.is_empty() { one_line(entry.name()) } else { as_typed(&about.title) };
    let code = found.code.as_ref().map(|code| format!("{code} code"));
    let facts = [
        found.language.clone(),
        found.format.clone(),
        code,
        Some(entry.extent.clone()),
        found.checksums.clone(),
    ];
    let facts: Vec<String> = facts.into_iter().flatten().filter(|fact| !fact.is_empty()).collect();
    html! {
        article id={ "item-" (number + 1) } data-status=(found.status.name()) {
            h2 { bdi.typed { (title) } " " span.status { (found.status.name()) } } " "
            p.facts { (one_line(&facts.join(" · "))) } " "
            @if !about.notes.is_empty() { p.typed dir="auto" { (about.notes) } " " }
            @for (heading, value) in &about.others { p.typed { b { bdi { (heading) } ": " } bdi { (value) } } " " }
            (kin("Same frames as: ", &entry.twins, all))
            (kin("Differs only in blank tape from: ", &entry.respaced, all))
            @if !entry.remarks.is_empty() {
                ul.remarks {
                    @for remark in entry.remarks.iter().take(MOST_SHOWN) { li { (one_line(remark)) } " " }
                    @if let Some(more @ 1..) = entry.remarks.len().checked_sub(MOST_SHOWN) {
                        li { "and " (more) " more, in catalogue.csv and check.txt" }
                    }
                }
            }
            @if let Some((address, shows)) = &entry.preview.picture {
                img src=(address) alt=(shows) title=(shows) loading="lazy";
            }
            div.panes {
                @for (heading, text) in &entry.preview.panes {
                    // A browser drops a line end that opens a `pre`.
                    details open { summary { (heading) } pre tabindex="0" { "\n" (text) } } " "
                }
            }
            p.files {
                @for file in recipe.inputs() { (link(&layout::original(file), file)) }
                @for file in derived { (link(&layout::derived(entry.name(), file), file)) }
            }
        }
    }
}

fn kin(heading: &str, numbers: &[usize], all: &[Entry]) -> Markup {
    html! {
        @if !numbers.is_empty() {
            p.files {
                b { (heading) }
                @for &number in numbers.iter().take(MOST_SHOWN) {
                    a href={ "#item-" (number + 1) } { (one_line(all[number].name())) } " "
                }
                @if numbers.len() > MOST_SHOWN { "and more, in catalogue.csv " }
            }
        }
    }
}

/// To a file of the bag, from the payload's folder.
fn link(path: &str, text: &str) -> Markup {
    let spell = |byte: u8| match byte {
        b'/' | b'.' | b'-' | b'_' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let address: String = path.bytes().skip(PAYLOAD.len() + 1).map(spell).collect();
    html! { a href=(address) { (one_line(text)) } " " }
}
