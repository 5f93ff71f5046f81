//! A code as a table in which the page's script can look values up.

use serde::Serialize;

use crate::code::{Code, Decoder, Fitting, Token};

#[derive(Default, Serialize)]
pub(crate) struct Decoding {
    /// For each shift, the meaning of each value. A tape starts in `start`.
    shifts: Vec<Vec<Option<Meaning>>>,
    start: usize,
}

#[derive(Serialize)]
struct Meaning {
    text: String,
    /// `char`, `control` or `line`.
    role: &'static str,
    shift: Option<usize>,
}

impl Decoding {
    pub fn of(code: Option<&Code>) -> Self {
        code.map_or_else(Self::default, |code| Self {
            shifts: meanings(code),
            start: code.fitting.start,
        })
    }
}

fn meanings(code: &Code) -> Vec<Vec<Option<Meaning>>> {
    let of_shift = |start: usize| {
        let code = code.fitted(Fitting { start, ..code.fitting });
        let meaning = |value: u16| {
            let token = Decoder::new(&code).decode(value);
            let (text, role) = match token {
                _ if code.breaks_parity(value) => return None,
                Token::Value(_) => return None,
                Token::Char(_) => (token.to_string(), "char"),
                Token::Blank => ("·".to_owned(), "control"),
                _ => (
                    token.to_string().replace(['{', '}'], ""),
                    if token.ends_line() { "line" } else { "control" },
                ),
            };
            Some(Meaning { text, role, shift: code.shift_after(token) })
        };
        (0..1 << code.fitting.layout.width.max(code.channels)).map(meaning).collect()
    };
    (0..code.table.shifts.len()).map(of_shift).collect()
}
