//! Where the variables and indices lie (Part 1, and "Computing store space" in Appendix 3).

const VARIABLE_LETTERS: [char; 15] =
    ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'u', 'v', 'w', 'x', 'y', 'z', 'π'];

/// The working store in long words: main variables, primed, special, π and three constants.
pub(super) const WORKING_STORE: usize = 512;
pub(super) const MAIN_VARIABLES: i32 = 480;
const FIRST_SPECIAL: i32 = 494;
pub(super) const PI: usize = 508;
pub(super) const INDICES: usize = 12;

/// A register is written as its page and its line, such as 16.2.
pub(super) const LINES_IN_PAGE: i32 = 64;
/// The working store starts at L16.0, counted in long words.
pub(super) const FIRST_VARIABLE_WORD: i32 = 512;
/// The indices start at H58, counted in short words.
pub(super) const FIRST_INDEX_WORD: i32 = 116;

/// A whole number below this in size fits an `i64`.
pub(super) const FITS_I64: f64 = 1e18;

/// What ten bits keep of `value`.
#[inline]
pub(super) fn wrap(value: i32) -> i16 {
    (value << 22 >> 22) as i16
}

/// What ten bits keep of a whole number of any size.
#[inline]
pub(super) fn wrap_whole(value: f64) -> i16 {
    wrap(if value.abs() < FITS_I64 { value as i64 as i32 } else { (value % 1024.0) as i32 })
}

/// One of the fifteen variable letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Letter(u8);

impl Letter {
    pub const F: Self = Self(5);
    pub const G: Self = Self(6);
    pub const H: Self = Self(7);
    pub const X: Self = Self(11);
    pub const Y: Self = Self(12);

    pub fn of(glyph: char) -> Option<Self> {
        VARIABLE_LETTERS.iter().position(|&letter| letter == glyph).map(|at| Self(at as u8))
    }

    pub fn glyph(self) -> char {
        VARIABLE_LETTERS[usize::from(self.0)]
    }

    pub fn special(self) -> i32 {
        FIRST_SPECIAL + i32::from(self.0)
    }

    /// There is no π'.
    pub fn primed(self) -> Option<i32> {
        (self.glyph() != 'π').then_some(MAIN_VARIABLES + i32::from(self.0))
    }
}

/// One of the letters i to t.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Index(u8);

impl Index {
    pub const N: Self = Self(5);

    pub fn of(glyph: char) -> Option<Self> {
        matches!(glyph, 'i'..='t').then(|| Self(glyph as u8 - b'i'))
    }

    pub fn glyph(self) -> char {
        char::from(b'i' + self.0)
    }

    pub fn number(self) -> usize {
        usize::from(self.0)
    }
}

/// The main variables that a directive such as `a → 99` gives to a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Group {
    pub start: i32,
    pub last_suffix: i32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Directives {
    groups: [Option<Group>; VARIABLE_LETTERS.len()],
    pub allotted: i32,
}

impl Directives {
    pub fn group(&self, letter: Letter) -> Option<Group> {
        self.groups[usize::from(letter.0)]
    }

    /// A letter that is set again takes new locations from there on (Part 4).
    pub fn allot(&mut self, letter: Letter, last_suffix: i32) {
        self.groups[usize::from(letter.0)] = Some(Group { start: self.allotted, last_suffix });
        self.allotted = self.allotted.saturating_add(last_suffix + 1);
    }

    /// What an auxiliary sequence starts from: `reserved` locations taken, and only `shared` named.
    pub fn hand_over(&mut self, reserved: i32, shared: &[Letter]) {
        for (number, group) in (0..).zip(&mut self.groups) {
            *group = group.filter(|_| shared.contains(&Letter(number)));
        }
        self.allotted = reserved;
    }
}
