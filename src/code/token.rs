//! What one frame or column means.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Token {
    /// A printing character or a space.
    Char(char),
    Blank,
    Erase,
    Stop,
    FigureShift,
    LetterShift,
    UpperCase,
    LowerCase,
    /// To a second alphabet, such as the Cyrillic of MTK-2.
    ThirdShift,
    CarriageReturn,
    LineFeed,
    /// A whole line ending: one frame on a Flexowriter, and the end of a typed line or a card.
    NewLine,
    Tab,
    Backspace,
    Bell,
    /// Another control, such as a change of ribbon colour, which does not print.
    Control(Control),
    /// A value that has no meaning in the code, or one written as `{#1c}`.
    Value(u16),
}

/// One of `CONTROLS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Control(u8);

const CONTROLS: [&str; 16] = [
    "WRU",
    "colour",
    "punch-on",
    "punch-off",
    "escape",
    "FF",
    "VT",
    "XON",
    "XOFF",
    "SOH",
    "STX",
    "ETX",
    "EOT",
    "sum-code",
    "clear-code",
    "end-code",
];

/// Read, but never written.
const OTHER_NAMES: [(Token, &str); 9] = [
    (Token::Char(' '), "space"),
    (Token::Char(' '), "SP"),
    (Token::Blank, "BL"),
    (Token::Erase, "ER"),
    (Token::NewLine, "newline"),
    (Token::Tab, "tabulate"),
    (Token::Backspace, "backspace"),
    (Token::Bell, "BEL"),
    (Token::COLOUR, "color"),
];

const NAMES: [(Token, &str); 14] = [
    (Token::Blank, "blank"),
    (Token::Erase, "erase"),
    (Token::Stop, "stop"),
    (Token::FigureShift, "FS"),
    (Token::LetterShift, "LS"),
    (Token::UpperCase, "UC"),
    (Token::LowerCase, "LC"),
    (Token::ThirdShift, "third-shift"),
    (Token::CarriageReturn, "CR"),
    (Token::LineFeed, "LF"),
    (Token::NewLine, "NL"),
    (Token::Tab, "tab"),
    (Token::Backspace, "BS"),
    (Token::Bell, "bell"),
];

fn named() -> impl Iterator<Item = (Token, &'static str)> {
    let controls = (0..).zip(CONTROLS).map(|(index, name)| (Token::Control(Control(index)), name));
    NAMES.into_iter().chain(controls)
}

impl Token {
    pub const COLOUR: Self = Self::Control(Control(1));
    /// The frame after it is a checksum, and does not print.
    pub const SUM_CODE: Self = Self::Control(Control(13));
    pub const SHIFTS: [Self; 5] =
        [Self::FigureShift, Self::LetterShift, Self::UpperCase, Self::LowerCase, Self::ThirdShift];

    /// The token that `name` stands for between braces.
    pub fn named(name: &str) -> Option<Self> {
        if let Some(digits) = name.strip_prefix('#') {
            return u16::from_str_radix(digits, 16).ok().map(Self::Value);
        }
        let found = named().chain(OTHER_NAMES).find(|(_, known)| known.eq_ignore_ascii_case(name));
        found.map(|(token, _)| token)
    }

    /// Every name, in its braces.
    pub fn names() -> Vec<String> {
        named().map(|(token, _)| token.to_string()).chain(["{space}".to_owned()]).collect()
    }

    /// The column of a code table that this token shifts to.
    pub fn shift(self) -> Option<&'static str> {
        match self {
            Self::FigureShift => Some("figures"),
            Self::LetterShift => Some("letters"),
            Self::UpperCase => Some("upper"),
            Self::LowerCase => Some("lower"),
            Self::ThirdShift => Some("third"),
            _ => None,
        }
    }

    pub fn ends_line(self) -> bool {
        matches!(self, Self::LineFeed | Self::NewLine)
    }

    /// `count` of this token in the text notation, such as `{blank*12}`.
    pub fn repeated(self, count: usize) -> String {
        let once = self.to_string();
        match once.strip_suffix('}') {
            Some(open) if count > 1 && open.starts_with('{') => format!("{open}*{count}}}"),
            _ => once.repeat(count),
        }
    }
}

/// The text notation. A control character is never written as itself.
impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Char(glyph) if glyph.is_control() => write!(f, "{}", glyph.escape_unicode()),
            Self::Char(glyph) => write!(f, "{glyph}"),
            Self::Value(value) => write!(f, "{{#{value:02x}}}"),
            control => {
                let found = named().find(|(token, _)| *token == control);
                write!(f, "{{{}}}", found.map_or("?", |(_, name)| name))
            }
        }
    }
}
