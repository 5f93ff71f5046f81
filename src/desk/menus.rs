//! What the page's menus offer, from the same lists as the commands' help.

use serde_json::{Value, json};

use crate::code::builtins;
use crate::dump;
use crate::lang::{Budget, LANGUAGES, Setting, SettingKind};
use crate::limits::{FileSize, LONGEST_VIDEO_SIDE};
use crate::workflow;

pub(super) fn menus() -> Value {
    let codes = builtins()
        .iter()
        .map(|code| json!({"name": code.name, "title": code.table.title, "kind": code.kind}));
    let languages = LANGUAGES.iter().map(|language| {
        json!({
            "name": language.name(),
            "title": language.title(),
            "has_second_reader": language.has_second_reader(),
            "settings": language.settings().iter().map(setting).collect::<Vec<_>>(),
        })
    });
    let formats = workflow::all_formats()
        .map(|it| json!({"name": it.name, "title": it.summary, "kind": it.holds.kind()}));
    json!({
        "codes": codes.collect::<Vec<_>>(),
        "languages": languages.collect::<Vec<_>>(),
        "formats": formats.collect::<Vec<_>>(),
        "input_formats": dump::FORMATS.iter().map(|format| format.name).collect::<Vec<_>>(),
        "steps": Budget::DEFAULT_STEPS,
        "most_upload": FileSize::UPLOAD.bytes(),
        "longest_side": LONGEST_VIDEO_SIDE,
    })
}

fn setting(setting: &Setting) -> Value {
    let (kind, words) = match &setting.kind {
        SettingKind::Switch => ("switch", &[][..]),
        SettingKind::Choice(words) => ("choice", *words),
        SettingKind::Value(name) => ("value", std::slice::from_ref(name)),
        SettingKind::Input => ("input", &[][..]),
    };
    json!({"flag": setting.flag, "help": setting.help, "kind": kind, "words": words})
}
