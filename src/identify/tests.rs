use std::path::Path;

use super::*;
use crate::code::{builtin, builtins, print, punch};

const LETTER: &str = include_str!("../../fixtures/formats/letter.txt");
const ALGOL: &str = include_str!("../../fixtures/formats/algol.txt");
const PEGASUS: &str = include_str!("../../fixtures/formats/pegasus.txt");
const MERCURY: &str = include_str!("../../fixtures/formats/mercury.txt");
const RUSSIAN: &str = "ВЫСЫЛАЕМ ДВЕ ЛЕНТЫ С ПРОГРАММОЙ ДЛЯ ВАШЕЙ МАШИНЫ.\nПЕРВУЮ НАДО ВВОДИТЬ С САМОГО \
    НАЧАЛА, А ВТОРУЮ ПОСЛЕ ОСТАНОВА.\nО ПОЛУЧЕНИИ ПРОСИМ СООБЩИТЬ ПИСЬМОМ.\n";

/// What a tape in the code might hold.
fn text_for(code: &str) -> String {
    let mut random = fastrand::Rng::with_seed(9);
    let mut digits = |digits: &str, count: usize| -> String {
        (0..count).filter_map(|_| random.choice(digits.chars().collect::<Vec<_>>())).collect()
    };
    let lines = |line: &mut dyn FnMut(usize) -> String| (1..40).map(line).collect::<String>();
    match code {
        "gier-flexowriter" | "elliott-920" => ALGOL.to_owned(),
        "pegasus" => PEGASUS.to_owned(),
        "mercury" => MERCURY.to_owned(),
        "mtk-2" => RUSSIAN.to_owned(),
        "bendix-g15" => lines(&mut |_| digits("00000123456789uvwxyz", 29) + "/{blank}") + "S",
        "eia-244" => lines(&mut |n| {
            format!("N{n:03}G01X{}Y-{}\n", digits("0123456789", 4), digits("0125", 4))
        }),
        "ibm-1620-tape" => lines(&mut |n| {
            format!("26{}J{}‡-{n:04}\n", digits("000123456789", 9), digits("0123456789", 4))
        }),
        "ita2-unshift" | "us-tty-unshift" => {
            "WE SENT 12 BOXES ON 3 MAY AND 40 MORE ON 9 JUNE BY THE 8 OCLOCK TRAIN\n".to_owned()
        }
        "csirac-teleprinter" => include_str!("../../fixtures/formats/table.txt").to_owned(),
        "whirlwind-flexowriter" | "lgp-flexowriter" | "fio-dec" => LETTER.to_lowercase(),
        _ => LETTER.to_owned(),
    }
}

/// As `open` does with a dump. To call that would compile the scanner into these tests too.
fn dump(name: &str, bytes: &[u8], hints: &Hints) -> Item {
    let mut item = format::read(name, bytes, hints).unwrap();
    settle(std::slice::from_mut(&mut item), hints);
    item
}

fn opened(frames: &[u16], hints: &Hints) -> Item {
    dump("tape.raw", &frames.iter().map(|&frame| frame as u8).collect::<Vec<_>>(), hints)
}

fn said(item: &Item) -> Option<String> {
    Some(print(item.pieces(), item.code.as_ref()?).collect())
}

/// Each tape code's name and family, a tape in it, and what that says.
fn tapes() -> impl Iterator<Item = (&'static str, &'static str, Vec<u16>, String)> {
    builtins().iter().filter(|code| code.kind == Kind::Tape).map(|code| {
        let text = format!("{{blank*8}}{}{{blank*8}}", text_for(&code.name));
        let pieces = punch(&text, code).expect(&code.name);
        (&*code.name, code.family(), pieces[0].values.clone(), print(&pieces, code).collect())
    })
}

#[test]
fn a_tape_in_each_code_gives_its_text() {
    for (name, _, frames, text) in tapes() {
        let item = opened(&frames, &Hints::default());
        assert_eq!(said(&item), Some(text), "{name}: {:?}", item.findings.reasons);
    }
}

/// Some codes differ only in a few signs, among them Pegasus's `v` and `n`, and stand in for each other.
#[test]
fn without_its_table_a_tape_is_in_an_unknown_code() {
    for (name, family, frames, text) in tapes() {
        let item = opened(&frames, &Hints { left_out: Some(family.into()), ..Hints::default() });
        assert!(item.findings.turn.is_none(), "{name}: {:?}", item.findings.reasons);
        let Some(other) = said(&item) else { continue };
        let plain = |text: &str| {
            text.replace(['v', 'n'], "")
                .to_uppercase()
                .replace(|it: char| !it.is_ascii_alphanumeric(), "")
        };
        assert_eq!(plain(&other), plain(&text), "{name}: {:?}", item.findings.reasons);
    }
}

#[test]
fn a_stranger_is_told_from_binary() {
    let frames =
        punch(&[ALGOL, LETTER].concat(), builtin("elliott-920").unwrap()).unwrap().remove(0).values;
    let mut keys: Vec<u16> = (1..255u16).filter(|frame| frame.count_ones() % 2 == 1).collect();
    fastrand::Rng::with_seed(4).shuffle(&mut keys);
    let ciphered: Vec<u16> = frames
        .iter()
        .map(|&frame| keys[usize::from(frame & 0xf | frame >> 5 << 4) % 127])
        .collect();
    let item = opened(&ciphered, &Hints::default());
    assert_eq!((said(&item), item.findings.nature), (None, Nature::UnknownCode));
    assert_eq!(item.findings.parity, Some(crate::code::Parity::Odd));
}

#[test]
#[ignore = "needs CHADLESS_CORPUS"]
fn without_its_table_a_real_tape_is_in_no_other_code() {
    let folder = Path::new(&std::env::var("CHADLESS_CORPUS").unwrap()).join("collections");
    let labels = std::fs::read_to_string(folder.join("labels.csv")).unwrap();
    let mut tried = 0;
    for row in labels.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>()) {
        let Ok(code) = builtin(row[1]) else { continue };
        let hints = Hints { left_out: Some(row[1].into()), ..Hints::default() };
        let item = dump(row[0], &std::fs::read(folder.join(row[0])).unwrap(), &hints);
        assert!(item.findings.turn.is_none(), "{}: {:?}", row[0], item.findings.reasons);
        if let Some(other) = said(&item) {
            let digits = |text: &str| text.replace(|it: char| !it.is_ascii_digit(), "");
            let own: String = print(item.pieces(), code).collect();
            assert!(
                item.findings.is_shaky || digits(&own) == digits(&other),
                "{}: {:?}",
                row[0],
                item.findings.reasons
            );
        }
        tried += 1;
    }
    assert!(tried > 200);
}
