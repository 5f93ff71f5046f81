//! The page's files, built into the binary.

use crate::review::bench::{BENCH, SCRIPTS, STYLE};

const PAGE: &str = include_str!("page/index.html");
const DESK_SCRIPTS: &str = concat!(
    include_str!("page/parts.js"),
    include_str!("page/server.js"),
    include_str!("page/item.js"),
    include_str!("page/shelf.js"),
    include_str!("page/bringing.js"),
    include_str!("page/camera.js"),
    include_str!("page/correct.js"),
    include_str!("page/run.js"),
    include_str!("page/keep.js"),
    include_str!("page/main.js"),
);

/// Its media type and its text.
pub(super) fn asset(route: &str) -> Option<(&'static str, String)> {
    Some(match route {
        "" => ("text/html; charset=utf-8", PAGE.replace("<!-- bench -->", BENCH)),
        "desk.css" => ("text/css; charset=utf-8", [STYLE, include_str!("page/desk.css")].concat()),
        "desk.js" => ("text/javascript; charset=utf-8", [SCRIPTS, DESK_SCRIPTS].concat()),
        _ => return None,
    })
}
