//! The library programmes of Appendix 5. The original tapes are lost, so these are written afresh,
//! in Autocode, to the manual's specifications.
//!
//! They have two instructions of their own: `refuse "why"` ends the run, and `warn "why"` goes on.

use std::sync::OnceLock;

use super::store::{Index, Letter};
use super::syntax::{Label, Name, Statement};
use super::tape::Line;
use crate::code::Token;
use crate::lang::Source;

/// The label by which an auxiliary sequence goes back.
pub(super) const EXIT: Label = 101;
/// In the library's texts, the number of the programme and the size of its groups.
const NUMBER: &str = "NNN";
const SIZE: &str = "SIZE";
/// The directives that the manual has the user change for more equations in programme -516.
const RESIZED: [char; 6] = ['u', 'v', 'w', 'y', 'f', 'g'];
const MOST_EQUATIONS: i32 = 76;

const LIMIT: &str = include_str!("501-limit.txt");
const GAUSS: &str = include_str!("502-quadrature.txt");
const SUBDIVISION: &str = include_str!("subdivision.txt");

pub(super) struct Library {
    pub number: u16,
    text: fn() -> String,
    /// For each size.
    sources: [OnceLock<Source>; MOST_EQUATIONS as usize + 1],
    /// Where the last chapter is left open for the user to finish.
    pub auxiliary: Option<Room>,
}

/// What the manual leaves to an auxiliary sequence.
pub(super) struct Room {
    /// The one that it is the end of.
    pub chapter: u8,
    pub registers: u32,
    /// At the usual size.
    variables: i32,
    pub last_label: u8,
    /// The library's own groups that the sequence works on.
    pub shared: &'static [Letter],
    pub reserved: Reserved,
    pub substitute: Option<Substitute>,
}

/// A chapter that the user may supply in place of the library's.
pub(super) struct Substitute {
    pub chapter: u8,
    /// The first main variables, which the other chapters need again afterwards.
    pub variables_kept: i32,
    pub reserved: Reserved,
}

/// The special variables and indices that are no by-pass parameters.
pub(super) struct Reserved {
    /// Whose they are not, with its article.
    pub part: &'static str,
    pub names: &'static str,
    /// The instruction that leads back to the library.
    pub exit: &'static str,
}

/// How many equations programme -516 has room for.
#[derive(Clone, Copy)]
pub(super) struct Size {
    equations: i32,
    /// How many of the sequence's directives say so, and allot nothing of their own.
    pub directives: usize,
}

const fn sequence(names: &'static str) -> Reserved {
    Reserved { part: "the sequence", names, exit: "jump 101" }
}

const QUADRATURE: Room = Room {
    chapter: 1,
    registers: 539,
    variables: 440,
    last_label: 99,
    shared: &[],
    reserved: sequence("a b e u' i j k l m"),
    substitute: None,
};
const SINGULAR_QUADRATURE: Room = Room {
    chapter: 2,
    registers: 423,
    variables: 320,
    reserved: sequence("a b u v e u' i j k l m n o"),
    ..QUADRATURE
};
const INFINITE_QUADRATURE: Room = Room {
    chapter: 3,
    reserved: sequence("a b c h e a' b' c' d' u' i j k l m n p"),
    substitute: Some(Substitute {
        chapter: 2,
        variables_kept: 4,
        reserved: Reserved {
            part: "a chapter 2 of your own",
            names: "c h e a' b' c' d' u' n p",
            exit: "across 7/1",
        },
    }),
    ..QUADRATURE
};
const EQUATIONS: Room = Room {
    registers: 475,
    variables: 160,
    last_label: 90,
    shared: &[Letter::Y, Letter::F],
    reserved: sequence("h x k l o"),
    ..QUADRATURE
};

static LIBRARY: [Library; 10] = [
    programme(501, None, || LIMIT.to_owned()),
    programme(502, Some(QUADRATURE), || [GAUSS, SUBDIVISION].concat()),
    programme(503, Some(SINGULAR_QUADRATURE), || {
        [include_str!("503-singular-quadrature.txt"), SUBDIVISION].concat()
    }),
    programme(504, Some(INFINITE_QUADRATURE), infinite_quadrature),
    programme(505, None, || include_str!("505-harmonic-analysis.txt").to_owned()),
    programme(506, None, || include_str!("506-polynomial-zeros.txt").to_owned()),
    programme(507, None, || include_str!("507-correlation.txt").to_owned()),
    programme(510, None, || include_str!("510-least-squares.txt").to_owned()),
    programme(516, Some(EQUATIONS), || include_str!("516-differential-equations.txt").to_owned()),
    programme(524, None, || include_str!("524-tabulation.txt").to_owned()),
];

const fn programme(number: u16, auxiliary: Option<Room>, text: fn() -> String) -> Library {
    Library { number, text, sources: [const { OnceLock::new() }; _], auxiliary }
}

/// As the manual has it: 501 and 502 are chapters 2 and 3, with `across` for their `up`.
fn infinite_quadrature() -> String {
    let as_chapter = |text: &str, number: u8, exit: u8| {
        text.replace("\nchapter 1", &format!("\nchapter {number}\nvariables 1"))
            .replace("\nup", &format!("\nacross {exit}/1"))
    };
    let quadrature = [GAUSS, SUBDIVISION].concat();
    // Chapter 1 judges the limit's accuracy for itself, once it has taken enough steps.
    let limit: String = LIMIT.split_inclusive('\n').filter(|it| !it.starts_with("warn")).collect();
    let steering = include_str!("504-infinite-quadrature.txt");
    [steering, &as_chapter(&limit, 2, 7), &as_chapter(&quadrature, 3, 6)].concat()
}

impl Library {
    pub fn source(&self, size: Size) -> &Source {
        self.sources[size.equations as usize].get_or_init(|| {
            let text = (self.text)().replace('\r', "").replace(NUMBER, &self.number.to_string());
            Source::typed("library", &text.replace(SIZE, &size.equations.to_string()))
        })
    }

    /// The size that the sequence's `directives` ask for, as the manual's six changed ones do, or
    /// else the largest that they leave room for.
    pub fn size_for(&self, directives: impl Iterator<Item = (Letter, i32)>) -> Size {
        let Some(room) = self.auxiliary.as_ref().filter(|room| !room.shared.is_empty()) else {
            return Size::USUAL;
        };
        let directives: Vec<(Letter, i32)> = directives.collect();
        if let Some(six @ &[(_, equations @ 1..=MOST_EQUATIONS), ..]) =
            directives.get(..RESIZED.len())
            && RESIZED.iter().all(|&it| six.iter().any(|&(a, b)| (a.glyph(), b) == (it, equations)))
        {
            return Size { equations, directives: RESIZED.len() };
        }
        let allotted = directives.iter().fold(0_i32, |sum, it| sum.saturating_add(it.1 + 1));
        let more = (room.variables - allotted).max(0) / RESIZED.len() as i32;
        Size { equations: (Size::USUAL.equations + more).min(MOST_EQUATIONS), directives: 0 }
    }
}

impl Size {
    pub const USUAL: Self = Self { equations: 50, directives: 0 };
}

impl Room {
    pub fn variables_at(&self, size: Size) -> i32 {
        self.variables - RESIZED.len() as i32 * (size.equations - Size::USUAL.equations)
    }
}

impl Reserved {
    /// How `name` is written, if it is one of them.
    pub fn spelling(&self, name: Name) -> Option<&'static str> {
        self.names.split(' ').find(|written| {
            let first = written.chars().next().unwrap_or_default();
            let address = Letter::of(first).and_then(|letter| match written.ends_with('\'') {
                true => letter.primed(),
                false => Some(letter.special()),
            });
            match name {
                Name::Index(index) => Index::of(first) == Some(index),
                Name::Location(at) | Name::From(at) => address == Some(at),
            }
        })
    }
}

/// The programme that the manual names for double-length input and output, but does not specify.
pub(super) const UNSPECIFIED: u16 = 512;

/// Of a programme that the manual names, and that is not built in.
pub(super) fn why_lacking(number: u16) -> Option<&'static str> {
    Some(match number {
        UNSPECIFIED => {
            "it is not emulated: the manual says that it reads and prints double-length numbers, \
             but gives no entries or parameters; Part 2 shows how to do without it"
        }
        508 => "the manual replaces it with programme -516, which is built in",
        509 => "the manual replaces it with programme -524, which is built in",
        _ => return None,
    })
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
