//! The library programmes of Appendix 5. The original tapes are lost, so these are written afresh,
//! in Autocode, to the manual's specifications.
//!
//! They have two instructions of their own: `refuse "why"` ends the run, and `warn "why"` goes on.

use std::sync::OnceLock;

use super::store::{Letter, MAIN_VARIABLES};
use super::syntax::Statement;
use super::tape::Line;
use crate::code::Token;
use crate::lang::Source;

const LIMIT: &str = include_str!("501-limit.txt");
const GAUSS: &str = include_str!("502-quadrature.txt");
const SUBDIVISION: &str = include_str!("subdivision.txt");

pub(super) struct Library {
    pub number: u16,
    text: fn() -> String,
    source: OnceLock<Source>,
    /// Where the last chapter is left open for the user to finish.
    pub auxiliary: Option<Room>,
}

/// What the manual leaves to an auxiliary sequence.
pub(super) struct Room {
    pub registers: u32,
    pub variables: i32,
    pub last_label: u8,
    /// The library's own groups that the sequence works on.
    pub shared: &'static [Letter],
}

const QUADRATURE: Room = Room { registers: 539, variables: 440, last_label: 99, shared: &[] };

static LIBRARY: [Library; 10] = [
    programme(501, None, || LIMIT.to_owned()),
    programme(502, Some(QUADRATURE), || [GAUSS, SUBDIVISION].concat()),
    programme(503, Some(Room { registers: 423, variables: 320, ..QUADRATURE }), || {
        [include_str!("503-singular-quadrature.txt"), SUBDIVISION].concat()
    }),
    programme(504, Some(QUADRATURE), infinite_quadrature),
    programme(505, None, || include_str!("505-harmonic-analysis.txt").to_owned()),
    programme(506, None, || include_str!("506-polynomial-zeros.txt").to_owned()),
    programme(507, None, || include_str!("507-correlation.txt").to_owned()),
    programme(510, None, || include_str!("510-least-squares.txt").to_owned()),
    programme(
        516,
        Some(Room {
            registers: 475,
            variables: 160,
            last_label: 90,
            shared: &[Letter::Y, Letter::F],
        }),
        || include_str!("516-differential-equations.txt").to_owned(),
    ),
    programme(524, None, || include_str!("524-tabulation.txt").to_owned()),
];

const fn programme(number: u16, auxiliary: Option<Room>, text: fn() -> String) -> Library {
    Library { number, text, source: OnceLock::new(), auxiliary }
}

/// As the manual has it: 501 and 502 are chapters 2 and 3, with `across` for their `up`.
fn infinite_quadrature() -> String {
    let as_chapter = |text: &str, number: u8, exit: u8| {
        text.replace("\nchapter 1", &format!("\nchapter {number}\nvariables 1"))
            .replace("\nup", &format!("\nacross {exit}/1"))
    };
    let quadrature = [GAUSS, SUBDIVISION].concat();
    let steering = include_str!("504-infinite-quadrature.txt");
    [steering, &as_chapter(LIMIT, 2, 7), &as_chapter(&quadrature, 3, 6)].concat()
}

impl Library {
    pub fn source(&self) -> &Source {
        self.source.get_or_init(|| Source::typed("library", &(self.text)().replace('\r', "")))
    }
}

impl Room {
    pub fn reserved_variables(&self) -> i32 {
        MAIN_VARIABLES - self.variables
    }
}

pub(super) fn find(number: u16) -> Option<&'static Library> {
    LIBRARY.iter().find(|library| library.number == number)
}

pub(super) fn numbers() -> String {
    LIBRARY.each_ref().map(|library| library.number.to_string()).join(", ")
}

/// The `refuse` or `warn` that a line of the library is, if it is one.
pub(super) fn complaint(line: &Line) -> Option<Statement> {
    let glyphs = line.symbols().filter_map(|(_, symbol)| match symbol.token {
        Token::Char(glyph) => Some(glyph),
        _ => None,
    });
    let line: String = glyphs.collect();
    let (word, text) = line.strip_suffix('"')?.split_once(" \"")?;
    Some(Statement::Complaint { is_fatal: word.ends_with("refuse"), text: text.to_owned() })
}
