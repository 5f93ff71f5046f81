//! Reading the data tape, and punching the result tape frame for frame as T754 does.

use super::value::Value;
use super::{Flow, Machine, WarningKind, fault};
use crate::code::Token;
use crate::lang::interprogram::data::Datum;
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::numeral::Numeral;
use crate::lang::interprogram::print::{self, Layout};
use crate::lang::interprogram::syntax::Operand;
use crate::lang::interprogram::tape::{self, BLANK, ERASE, FIGURE_SHIFT, LETTER_SHIFT, STOP};
use crate::lang::{Diagnostic, Halt};

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn heading(&mut self) -> Result<(), Halt> {
        let date = self.job.date;
        self.shifted(LETTER_SHIFT, "\n")?;
        self.shifted(LETTER_SHIFT, "CSIRAC INTERPROGRAM COMPILED ")?;
        for part in [date.day(), date.month()] {
            // An erase stands in the place of a leading zero.
            self.frames([FIGURE_SHIFT].into_iter().chain((part < 10).then_some(ERASE)))?;
            self.punch.text(&format!("{part}/"), self.console)?;
        }
        self.shifted(FIGURE_SHIFT, &format!("{:02}", date.year().rem_euclid(100)))?;
        self.shifted(LETTER_SHIFT, "\n")?;
        self.frames(self.programme.title.iter().copied().chain([BLANK]))
    }

    pub(super) fn finish(&mut self) -> Result<Flow, Halt> {
        self.frames([STOP])?;
        if self.shift == LETTER_SHIFT {
            let message =
                "the last J is the stop code that ends the result tape, read in letter shift";
            self.console.report_at_end(&Diagnostic::note(message));
        }
        if !self.data.goes_on(self.job.at_stop, self.console) {
            return Ok(Flow::End);
        }
        self.next = 0;
        self.heading().map(|()| Flow::Continue)
    }

    pub(super) fn punch_characters(&mut self, frames: &[u16]) -> Result<(), Halt> {
        self.frames([LETTER_SHIFT].iter().chain(frames).chain(&[BLANK]).copied())
    }

    pub(super) fn output(&mut self, operand: Operand, ends_line: bool) -> Result<(), Halt> {
        let value = self.read(operand)?;
        let layout = if operand.is_some() { Layout::Free } else { Layout::Regular };
        let number = match value {
            Value::Integer(integer) => print::integer(integer, layout),
            Value::Scaled(scaled) => self.scaled_text(scaled, layout),
        };
        self.shifted(FIGURE_SHIFT, &(number + if ends_line { " \n" } else { "  " }))
    }

    fn scaled_text(&mut self, number: N, layout: Layout) -> String {
        let decimal = number.decimal();
        // Ten powers of ten cost a step, so that a loop printing vast numbers soon ends.
        let steps = u64::from(decimal.power.unsigned_abs() / 10);
        let _ = self.budget.spend(steps.min(self.budget.left()));
        let text = print::scaled(&decimal, layout);
        if decimal.is_misprinted {
            self.warn(WarningKind::Printing, || {
                Diagnostic::note(format!("the 1960 compiler prints {} here as zeros", text.trim()))
            });
        }
        text
    }

    /// END or `#` skips the next statement, and leaves THIS as the integer 0.
    pub(super) fn input(&mut self, target: Operand) -> Result<Flow, Halt> {
        let is_first = !std::mem::replace(&mut self.has_input, true);
        let (datum, warning) = self.data.next().map_err(Halt::fault)?;
        if let Some(warning) = warning {
            self.warn(WarningKind::Datum, || warning);
        }
        match datum {
            Datum::RunOut => return self.run_out("INPUT needs another number"),
            Datum::End => {
                if is_first {
                    self.warn(WarningKind::Compiler, || {
                        Diagnostic::warning("the 1960 compiler runs wild if END is the first datum")
                            .noting("chadless skips the next statement, as the manual says")
                    });
                }
                self.set_this(Value::integer(0));
                self.next += 1;
            }
            Datum::Number(numeral) => {
                let value = match target.is_some_and(|place| place.is_integer) {
                    true => self.integer_datum(&numeral),
                    false => Value::datum(&numeral)?,
                };
                self.assign(target, value)?;
            }
        }
        self.awaits_tape = false;
        Ok(Flow::Continue)
    }

    fn integer_datum(&mut self, numeral: &Numeral) -> Value<N> {
        let integer = numeral.integer();
        if !numeral.is_integer() {
            self.warn(WarningKind::Datum, || {
                Diagnostic::warning(format!("INPUT of an integer reads this number as {integer}"))
                    .at(numeral.span)
                    .noting("it takes no notice of a point")
            });
        } else if let Some(warning) = numeral.wrapping_warning() {
            self.warn(WarningKind::Datum, || warning);
        }
        Value::integer(integer)
    }

    pub(super) fn pass_heading(&mut self, is_copied: bool) -> Result<Flow, Halt> {
        let Some(heading) = self.data.heading().map(<[_]>::to_vec) else {
            return self.run_out("no blank tape is left to end a heading");
        };
        self.awaits_tape = false;
        if is_copied && tape::missing_shift(&heading).is_some_and(|shift| shift != self.shift) {
            let warning = Diagnostic::warning("this heading prints in the wrong shift");
            let advice = "it is copied row for row, and has no {FS} or {LS} at its start";
            self.warn(WarningKind::Printing, || warning.at(heading[0].span).noting(advice));
        }
        for frame in heading.iter().filter(|_| is_copied) {
            self.frames([frame.holes_or_space()])?;
            if frame.holes.is_none() {
                self.warn(WarningKind::Datum, || frame.foreign_warning());
            }
        }
        self.frames(is_copied.then_some(BLANK))?;
        Ok(Flow::Continue)
    }

    fn run_out(&mut self, need: &str) -> Result<Flow, Halt> {
        if self.awaits_tape {
            let message = "the run ends: after its PAUSE the programme waits for another data tape";
            self.console.report_at_end(&Diagnostic::note(message));
            return Ok(Flow::End);
        }
        let state =
            if self.data.is_empty() { "there is no data" } else { "the data tape has run out" };
        Err(fault(
            format!("{state}: {need}"),
            "data may follow the programme, or be given with --data",
        ))
    }

    fn shifted(&mut self, shift: u16, text: &str) -> Result<(), Halt> {
        self.frames([shift])?;
        self.punch.text(text, self.console)
    }

    fn frames(&mut self, frames: impl IntoIterator<Item = u16>) -> Result<(), Halt> {
        let shift = &mut self.shift;
        let tokens = frames.into_iter().map(|frame| {
            if frame == FIGURE_SHIFT || frame == LETTER_SHIFT {
                *shift = frame;
            }
            Token::Value(frame)
        });
        self.punch.tokens(tokens, self.console)
    }
}
