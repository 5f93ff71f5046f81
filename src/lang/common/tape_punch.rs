//! A result tape, printed as it is punched.

use super::keyboard::{self, Keyboard};
use super::{Console, Halt};
use crate::code::{Printer, Token};

const SHIFTS: [Token; 4] =
    [Token::FigureShift, Token::LetterShift, Token::UpperCase, Token::LowerCase];
const ASCII_CHARACTERS: usize = 128;
const EIGHT_HOLE_FRAMES: u16 = 256;
/// Those, a new line and blank tape.
const COMMON_TOKENS: usize = ASCII_CHARACTERS + EIGHT_HOLE_FRAMES as usize + 2;

pub(crate) struct TapePunch {
    state: State,
    /// What each common token has been found to punch in each shift, so that a programme which
    /// prints a great deal does not search the code table for every character.
    strokes: Vec<Option<Box<Stroke>>>,
    printer: Printer,
    frames: Vec<u16>,
    page: String,
}

#[derive(Clone)]
struct State {
    keyboard: Keyboard,
    /// The last of `SHIFTS` punched, counting from 1.
    shift: usize,
}

struct Stroke {
    frames: Vec<u16>,
    printed: Vec<Token>,
    after: State,
}

impl TapePunch {
    pub fn new(code: &str) -> Result<Self, Halt> {
        Ok(Self {
            state: State { keyboard: Keyboard::new(code).map_err(Halt::unable)?, shift: 0 },
            strokes: (0..(SHIFTS.len() + 1) * COMMON_TOKENS).map(|_| None).collect(),
            printer: Printer::default(),
            frames: Vec::new(),
            page: String::new(),
        })
    }

    /// Punches a token after any shift that it needs. `Token::Value` punches those very holes.
    pub fn token(&mut self, token: Token, console: &mut Console) -> Result<(), Halt> {
        self.tokens([token], console)
    }

    /// Punches the characters of `text`; `\n` is the code's line ending.
    pub fn text(&mut self, text: &str, console: &mut Console) -> Result<(), Halt> {
        let token = |glyph: char| if glyph == '\n' { Token::NewLine } else { Token::Char(glyph) };
        self.tokens(text.chars().map(token), console)
    }

    /// Whatever comes before a token that the code lacks is still punched and printed.
    pub fn tokens(
        &mut self,
        tokens: impl IntoIterator<Item = Token>,
        console: &mut Console,
    ) -> Result<(), Halt> {
        self.frames.clear();
        self.page.clear();
        let struck = tokens.into_iter().try_for_each(|token| self.strike(token));
        console.punch_frames(self.state.keyboard.code.channels, &self.frames)?;
        console.print(&self.page)?;
        struck
    }

    fn strike(&mut self, token: Token) -> Result<(), Halt> {
        let mut rare = None;
        let known = common(token).map(|key| self.state.shift * COMMON_TOKENS + key);
        let stroke = known.map_or(&mut rare, |known| &mut self.strokes[known]);
        if stroke.is_none() {
            *stroke = self.state.stroke(token).map(Box::new);
        }
        let Some(stroke) = stroke else {
            return Err(Halt::fault(keyboard::lacks(&self.state.keyboard.code.name, token)));
        };
        self.frames.extend(&stroke.frames);
        stroke.printed.iter().for_each(|&token| self.printer.print(token, &mut self.page));
        self.state = stroke.after.clone();
        Ok(())
    }
}

impl State {
    fn stroke(&self, token: Token) -> Option<Stroke> {
        let mut after = self.clone();
        let (frames, printed): (Vec<u16>, Vec<Token>) = after.keyboard.strike(token)?.unzip();
        let shifts = printed.iter().filter_map(|token| SHIFTS.iter().position(|key| key == token));
        after.shift = shifts.map(|shift| shift + 1).next_back().unwrap_or(self.shift);
        Some(Stroke { frames, printed, after })
    }
}

/// Its number among the common tokens.
fn common(token: Token) -> Option<usize> {
    match token {
        Token::Char(glyph) if glyph.is_ascii() => Some(glyph as usize),
        Token::Value(holes @ ..EIGHT_HOLE_FRAMES) => Some(ASCII_CHARACTERS + usize::from(holes)),
        Token::NewLine => Some(COMMON_TOKENS - 2),
        Token::Blank => Some(COMMON_TOKENS - 1),
        _ => None,
    }
}
