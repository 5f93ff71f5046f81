//! The console teleprinter, which prints on the page or speaks to the operator.

use crate::code::{self, Decoder, Printer, Token};
use crate::lang::{Console, Diagnostic, Halt};

const CODE: &str = "csirac-teleprinter";
/// A line for the operator is passed on at this length, even if it never ends.
const LONGEST_LINE: usize = 200;
/// Bytes of such lines that are kept between two stops.
const MOST_KEPT: usize = 100_000;

pub(in crate::lang) struct Teleprinter {
    decoder: Decoder<'static>,
    printer: Printer,
    is_on_page: bool,
    line: String,
    /// The lines for the operator since `messages` was last called.
    said: String,
    has_met_unknown: bool,
    pub has_typed: bool,
}

impl Teleprinter {
    pub fn new(is_on_page: bool) -> Result<Self, Halt> {
        let code = code::builtin(CODE)
            .map_err(|error| Halt::unable(Diagnostic::error(error.to_string())))?;
        Ok(Self {
            decoder: Decoder::new(code),
            printer: Printer::default(),
            is_on_page,
            line: String::new(),
            said: String::new(),
            has_met_unknown: false,
            has_typed: false,
        })
    }

    pub fn strike(&mut self, character: u16, console: &mut Console) -> Result<(), Halt> {
        let token = match self.decoder.decode(character) {
            // A shift moves the carriage too.
            Token::FigureShift | Token::LetterShift => Token::Char(' '),
            Token::Value(_) => self.unknown(character, console),
            token => token,
        };
        self.has_typed = true;
        self.printer.print(token, &mut self.line);
        if self.is_on_page {
            console.print(&self.line)?;
            self.line.clear();
        } else if self.line.contains('\n') || self.line.len() >= LONGEST_LINE {
            self.pass_on(console);
        }
        Ok(())
    }

    /// Passes on an unfinished line, and gives what the operator has been told since last time.
    pub fn messages(&mut self, console: &mut Console) -> String {
        self.pass_on(console);
        std::mem::take(&mut self.said)
    }

    fn pass_on(&mut self, console: &mut Console) {
        for line in self.line.lines().map(str::trim).filter(|line| !line.is_empty()) {
            console.signal(|| line.to_owned());
            if self.said.len() < MOST_KEPT {
                self.said.extend([line, "\n"]);
            }
        }
        self.line.clear();
    }

    fn unknown(&mut self, character: u16, console: &mut Console) -> Token {
        if !std::mem::replace(&mut self.has_met_unknown, true) {
            console.report(&Diagnostic::warning(format!(
                "what the teleprinter printed for {character} in this shift is not known; \
                 such characters are shown as ?"
            )));
        }
        Token::Char('?')
    }
}
