//! The tape reader and the punch.

use super::stop::{Obeyed, OrOverflow, Stop, short};
use super::{Flow, Machine, functions};
use crate::code::Token;
use crate::lang::common::keyboard::Keyboard;
use crate::lang::common::surplus;
use crate::lang::mercury::data::{self, Gap};
use crate::lang::mercury::load::Printed;
use crate::lang::mercury::number::Number;
use crate::lang::mercury::store::{Index, wrap_whole};
use crate::lang::mercury::syntax::{Label, Variable, Whole};
use crate::lang::mercury::{CODE, estimate, logger, print, spelling};
use crate::lang::{Diagnostic, Span};

/// An index can ask for no more.
const MOST_PLACES: i32 = 511;
/// How near a datum must be to a whole number to pass for one, as a printed 2.9999999963 does.
const NEARLY_WHOLE: f64 = 1e-6;

#[derive(Default)]
pub(super) struct State {
    /// The instruction that read the first number.
    first_reader: Option<Span>,
    /// The instruction that read the last, and how much had been printed by then.
    last_read: Option<(Option<Span>, usize)>,
    /// Whether the present instruction reads a matrix, or is in a cycle.
    pub is_one_of_many: bool,
    /// Whether `→` has been passed since the last number.
    is_at_tape_end: bool,
    /// Whether a number has had a comma, which may have been meant to part two.
    has_read_exponent: bool,
    /// For machine order 60 on typed text: the shift so far, and frames that wait.
    keyboard: Option<Keyboard>,
    frames: Vec<u16>,
}

impl<N: Number> Machine<'_, '_, N> {
    /// Brings the next number to the reading station, loading tapes as they are called for.
    fn find_number(&mut self, stops_at_letter_shift: bool) -> Obeyed {
        self.running_time += estimate::READING_A_NUMBER;
        while !(stops_at_letter_shift && logger::is_at_letter_shift(&self.tape)) {
            match data::pass_gap(&mut self.tape) {
                Gap::Passed => {}
                Gap::NextTape => self.input.is_at_tape_end = true,
                Gap::Number => break,
                Gap::End => return Err(self.out_of_data()),
            }
        }
        self.input.is_at_tape_end = false;
        self.input.first_reader = self.input.first_reader.or(self.place);
        self.input.last_read = Some((self.place, self.console.output()));
        Ok(())
    }

    /// Data that ends in `→` has all been given. So has data that ends just as the programme
    /// comes round for a fresh case. Any other has something missing.
    fn out_of_data(&mut self) -> Stop {
        let has_read = self.input.first_reader.is_some();
        let is_fresh_case = self.input.first_reader == self.place && !self.input.is_one_of_many;
        if has_read && (self.input.is_at_tape_end || is_fresh_case) {
            let message = "the machine calls for more data, and there is no more tape";
            let is_unused =
                |(reader, output)| reader != self.place && output == self.console.output();
            let doubt = match self.input.last_read {
                _ if self.input.is_one_of_many => Some("within a cycle or a matrix"),
                Some(last) if !is_fresh_case && is_unused(last) => Some("partway through a case"),
                _ => None,
            };
            match doubt {
                Some(doubt) => self.warn(format!("{message}; it has run out {doubt}")),
                None => self.note(message),
            }
            return Stop::Finished;
        }
        let error = Diagnostic::error("the machine calls for more data, but the tape has run out");
        let advice = match has_read {
            true if self.input.has_read_exponent => {
                "`a,b` is read as one number, a × 10^b; two spaces or a new line part numbers"
            }
            true => "if no number is missing, end the data with `→`",
            false => "data go after the last `close`, or in --data",
        };
        error.noting(advice).into()
    }

    /// Of whatever is still on the tape at the end of the run.
    pub(super) fn warn_of_surplus(&mut self) {
        loop {
            match data::pass_gap(&mut self.tape) {
                Gap::Passed | Gap::NextTape => {}
                Gap::End => return,
                Gap::Number => break,
            }
        }
        let start = self.tape.position();
        self.tape.advance(1);
        self.console.report_at_end(&surplus::warning(self.tape.span_from(start)));
    }

    pub(super) fn read_number(&mut self) -> Obeyed<(f64, Option<Span>)> {
        self.find_number(false)?;
        let datum = data::number(&mut self.tape)?;
        self.input.has_read_exponent |= datum.has_exponent;
        if let Some(warning) = datum.warning {
            self.tell(warning);
        }
        if N::nearest(datum.value).is_none() {
            let error = Diagnostic::error("accumulator overflow: this number is too large").noting(
                "the manual allows up to 2^256, but a word holds less than 2^255, about 5.8 × 10^76",
            );
            return Err(Diagnostic { span: datum.span, ..error }.into());
        }
        Ok((datum.value, datum.span))
    }

    pub(super) fn read(&mut self, target: Variable) -> Obeyed {
        let value = N::nearest(self.read_number()?.0).or_overflow()?;
        Ok(self.store.set(target, value)?)
    }

    pub(super) fn read_index(&mut self, target: Index) -> Obeyed {
        let (value, span) = self.read_number()?;
        let index = wrap_whole(functions::floor(value + NEARLY_WHOLE));
        if (f64::from(index) - value).abs() > NEARLY_WHOLE {
            let (value, name) = (short(value), target.glyph());
            let message = format!("an index cannot hold {value}, so `{name}` is {index}");
            self.tell(Diagnostic { span, ..Diagnostic::warning(message) });
        }
        self.store.set_index(target, index.into());
        Ok(())
    }

    pub(super) fn sunvic(&mut self, target: Variable, digits: Index, label: Label) -> Obeyed<Flow> {
        self.find_number(true)?;
        let logged = logger::read(&mut self.tape);
        self.store.set(target, N::nearest(logged.value).or_overflow()?)?;
        self.store.set_index(digits, logged.digits as i32);
        Ok(if logged.is_spurious { Flow::Label(label) } else { Flow::Next })
    }

    /// For machine order 60. Typed text gives the frames that it would be punched as.
    pub(super) fn read_frame(&mut self) -> Obeyed<u16> {
        while self.input.frames.is_empty() {
            let Some(&symbol) = self.tape.reload().then(|| self.tape.ahead().first()).flatten()
            else {
                return Err(self.out_of_data());
            };
            self.tape.advance(1);
            if let Some(holes) = symbol.holes {
                return Ok(holes);
            }
            let mut keyboard =
                self.input.keyboard.take().map_or_else(|| Keyboard::new(CODE), Ok)?;
            let token = match spelling::meaning(symbol.token) {
                Token::Char(glyph) => Token::Char(spelling::stood_for(glyph).to_ascii_uppercase()),
                token => token,
            };
            self.input.frames = keyboard.punch([token])?;
            self.input.keyboard = Some(keyboard);
        }
        Ok(self.input.frames.remove(0))
    }

    pub(super) fn places(&self, whole: Whole) -> Obeyed<usize> {
        places(self.store.whole(whole).into())
    }

    pub(super) fn print(&mut self, value: N, before: usize, after: usize) -> Obeyed {
        self.work(before + after, estimate::printing(before + after))?;
        self.punch_figures(&print::number(value.value(), before, after))
    }

    /// `print` and `space` punch a figure shift whether it is needed or not.
    pub(super) fn punch_figures(&mut self, text: &str) -> Obeyed {
        let tokens = std::iter::once(Token::Blank).chain(text.chars().map(Token::Char));
        Ok(self.punch.tokens(tokens, self.console)?)
    }

    pub(super) fn newline(&mut self) -> Obeyed {
        let tokens = [Token::Blank, Token::CarriageReturn, Token::LineFeed, Token::CarriageReturn];
        Ok(self.punch.tokens(tokens, self.console)?)
    }

    pub(super) fn print_from_input(&mut self, printed: &Printed) -> Obeyed {
        match *printed {
            Printed::Title(ref title) => {
                if self.console.line_is_open() {
                    self.newline()?;
                }
                self.punch.text(title, self.console)?;
                self.newline()
            }
            Printed::SpaceAvailable { chapter, registers, span } => {
                self.console.report(
                    &Diagnostic::note("the space that `psa` prints is an estimate").at(span),
                );
                self.newline()?;
                self.punch_figures(&print::number(chapter.into(), 2, 0))?;
                self.punch_figures(&print::number(registers as f64, 3, 0))
            }
        }
    }
}

pub(super) fn places(count: f64) -> Obeyed<usize> {
    if (0.0..=f64::from(MOST_PLACES)).contains(&count) {
        return Ok(count as usize);
    }
    Err(Stop::fault(format!("a number cannot be printed with {} places", short(count))))
}
