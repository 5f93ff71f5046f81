//! The markup, style and scripts that the review page and the desk both show a reading with.

pub(crate) const BENCH: &str = include_str!("bench.html");
pub(crate) const STYLE: &str = include_str!("style.css");
pub(crate) const SCRIPTS: &str = concat!(
    include_str!("model.js"),
    include_str!("scene.js"),
    include_str!("viewer.js"),
    include_str!("listing.js"),
    include_str!("editor.js"),
);
