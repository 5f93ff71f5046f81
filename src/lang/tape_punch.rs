//! A result tape, printed as it is punched.

use super::{Console, Diagnostic, Halt};
use crate::code::{self, Code, Decoder, Encoder, Printer, Token};

const SHIFTS: [Token; 4] =
    [Token::FigureShift, Token::LetterShift, Token::UpperCase, Token::LowerCase];
/// ASCII characters, frames of up to eight holes, a new line and blank tape.
const COMMON_TOKENS: usize = 128 + 256 + 2;

pub(crate) struct TapePunch {
    code: &'static Code,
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
    encoder: Encoder<'static>,
    decoder: Decoder<'static>,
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
        let code = code::builtin(code)
            .map_err(|error| Halt::unable(Diagnostic::error(error.to_string())))?;
        Ok(Self {
            code,
            state: State { encoder: Encoder::new(code), decoder: Decoder::new(code), shift: 0 },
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
        console.punch_frames(self.code.channels, &self.frames)?;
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
            let message = format!("the {} code has no `{token}` to punch", self.code.name);
            return Err(Halt::fault(Diagnostic::error(message)));
        };
        self.frames.extend(&stroke.frames);
        stroke.printed.iter().for_each(|&token| self.printer.print(token, &mut self.page));
        self.state = stroke.after.clone();
        Ok(())
    }
}

impl State {
    fn stroke(&self, token: Token) -> Option<Stroke> {
        let (mut after, mut frames) = (self.clone(), Vec::new());
        after.encoder.encode(token, &mut frames).then_some(())?;
        let printed: Vec<Token> = frames.iter().map(|&frame| after.decoder.decode(frame)).collect();
        let shifts = printed.iter().filter_map(|token| SHIFTS.iter().position(|key| key == token));
        after.shift = shifts.map(|shift| shift + 1).next_back().unwrap_or(self.shift);
        Some(Stroke { frames, printed, after })
    }
}

fn common(token: Token) -> Option<usize> {
    match token {
        Token::Char(glyph) if glyph.is_ascii() => Some(glyph as usize),
        Token::Value(holes @ ..256) => Some(128 + usize::from(holes)),
        Token::NewLine => Some(COMMON_TOKENS - 2),
        Token::Blank => Some(COMMON_TOKENS - 1),
        _ => None,
    }
}
