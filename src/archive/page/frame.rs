//! What every page has round its entries: the style, the heading and the search.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("search.js");

/// `entries` are `article` elements, each with one of `statuses` as its `data-status`.
pub(super) fn page(title: &str, summary: &str, statuses: &[&str], entries: &Markup) -> String {
    // A browser makes every line end LF before it hashes a script.
    let script = SCRIPT.replace('\r', "");
    let policy = format!(
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{}'",
        STANDARD.encode(Sha256::digest(&script))
    );
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(policy);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                header { h1 { (title) } p { (summary) } }
                div #controls role="search" hidden {
                    input #words type="search" aria-label="Search" placeholder="Search";
                    select #status aria-label="Status" {
                        option value="" { "Any status" }
                        @for status in statuses { option { (status) } }
                    }
                    output #shown aria-live="polite" {}
                }
                main { (entries) }
                script type="module" { (PreEscaped(&script)) }
            }
        }
    };
    page.into_string() + "\n"
}
