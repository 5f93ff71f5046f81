//! Input of data and output of results (sections 3.5 and 3.6).

use super::compile::FIRST_INDEX;
use super::{Machine, Next, Restart, name, operator, shown};
use crate::code::Token;
use crate::error::counted;
use crate::lang::pegasus::data::{self, Datum, Number};
use crate::lang::pegasus::fault::Fault;
use crate::lang::pegasus::number::{fit, fit_index};
use crate::lang::pegasus::print::{self, Style};
use crate::lang::pegasus::syntax::{Count, Extra, Frames, Input, Operand, ReaderName};
use crate::lang::pegasus::tape::Tape;
use crate::lang::{Diagnostic, Halt};

impl<const PERIOD: bool> Machine<'_, '_, PERIOD> {
    pub(super) fn input(
        &mut self,
        input: &Input,
        frames: &Frames,
        at: usize,
    ) -> Result<Next, Halt> {
        self.operator.has_worked = true;
        let wanted = self.wanted(&input.count)?;
        let first =
            self.processor.word_of(&input.target).map_err(|fault| self.halt(fault, frames))?;
        let (mut count, mut power) = (0, 0);
        while Some(count) != wanted {
            let reader = &mut self.readers[input.reader as usize];
            let (tape, datum) = (reader.tape, data::next(reader));
            let last_read = reader.at.saturating_sub(1)..reader.at;
            match datum.map_err(|fault| self.bad_datum(fault, frames))? {
                None if self.ends_on_surplus() => return Ok(Next::End),
                None => return Err(self.run_out(input.reader, count, wanted, frames)),
                Some(Datum::EndOfList) => break,
                Some(Datum::Title(title)) => self.copy(tape, &title)?,
                Some(Datum::Wait) => {
                    let key = self.operator.at_z(input.reader, &self.readers);
                    if let Some(next) = self.press(key) {
                        self.warn_of_lost_numbers(count, tape, &last_read);
                        return Ok(next);
                    }
                }
                Some(Datum::Scale(_)) if input.target.is_index() => {
                    let fault = tape.error(&last_read, "Q cannot be used with indices");
                    return Err(self.bad_datum(fault, frames));
                }
                Some(Datum::Scale(scale)) => power = scale,
                Some(Datum::Number(number)) => {
                    let taken = self.take(&number, power, first + count, input.target.is_index());
                    let placed = |fault| tape.point(&number.frames, fault);
                    taken.map_err(|fault| self.bad_datum(placed(fault), frames))?;
                    count += 1;
                }
            }
        }
        self.processor.set(FIRST_INDEX, count as f64);
        Ok(Next::Obey(at + 1))
    }

    fn wanted(&self, count: &Count) -> Result<Option<usize>, Halt> {
        match count {
            Count::One => Ok(Some(1)),
            Count::UpToL => Ok(None),
            Count::Given(operand) => match self.value(operand)? {
                count @ 1.0.. => Ok(Some(count as usize)),
                count => Err(self.halt(Fault::BadCount(count as i32), &operand.frames)),
            },
        }
    }

    fn take(
        &mut self,
        number: &Number,
        power: i32,
        word: usize,
        is_index: bool,
    ) -> Result<(), Diagnostic> {
        let (room, value) = (self.options.room, number.scaled(power));
        let value = match is_index {
            true if !number.is_whole() => {
                return Err(Diagnostic::error(
                    "a number for an index must be punched without a point",
                ));
            }
            true if word - FIRST_INDEX >= room.indices => {
                Err(Fault::NoSuchIndex(room.indices as i32))
            }
            true => fit_index(value, self.processor.largest_index),
            false if word >= room.variables => Err(Fault::NoSuchVariable(word as i64)),
            false => fit::<PERIOD>(value),
        };
        let value = value.map_err(Fault::diagnostic)?;
        self.processor.set(word, value);
        if self.job.trace {
            self.console.say(&format!("    [{} = {}]", name(word), shown::<PERIOD>(value)));
        }
        Ok(())
    }

    fn bad_datum(&self, fault: Diagnostic, instruction: &Frames) -> Halt {
        let (text, place) = (self.tape.text(instruction), self.tape.place(instruction.start));
        Halt::fault(fault.noting(format!("read by `{text}` at {place} (77 stop in 0.4)")))
    }

    /// Data that was left at the last STOP had RUN pressed for it. If it is too little to give any
    /// result, it was not another case after all.
    fn ends_on_surplus(&mut self) -> bool {
        let is_fruitless = |restart: &&Restart| restart.output == self.console.output();
        let Some(restart) = self.restart.as_ref().filter(is_fruitless) else { return false };
        let mut moved = self.readers.into_iter().zip(restart.positions);
        let Some((mut reader, start)) = moved.find(|(reader, start)| reader.at != *start) else {
            return false;
        };
        reader.at = start;
        operator::skip_marks(&mut reader);
        let message = "the data from here on is surplus: it was left over at the last STOP";
        let tried = "RUN was pressed and the programme began again, but there is too little for it";
        self.console.report_at_end(&reader.tape.warning(&reader.here(), message).noting(tried));
        true
    }

    fn run_out(
        &self,
        name: ReaderName,
        count: usize,
        wanted: Option<usize>,
        frames: &Frames,
    ) -> Halt {
        let (reader, flag) = match name {
            ReaderName::Main => ("main", "--data"),
            ReaderName::Second => ("second", "--data-b"),
        };
        let progress = match wanted {
            Some(wanted) => format!("read {count} of {}", counted(wanted, "number")),
            None => format!("read {}, but no L to end them", counted(count, "number")),
        };
        let tape = self.readers[name as usize].tape;
        let advice = match tape.frames.len() {
            0 => format!("that reader is empty; {flag} gives it a tape"),
            length => format!("the tape ends at {}; {flag} gives it more", tape.place(length)),
        };
        let fault = self.tape.error(frames, format!("the data has run out in the {reader} reader"));
        let mut fault = fault.labelled(progress).noting(advice);
        fault.notes.extend(self.restart.as_ref().map(|_| {
            "data was left over at the last STOP, so RUN was pressed and the programme began \
             again; if it is surplus, take it off or give --at-stop end"
                .to_owned()
        }));
        Halt::fault(fault)
    }

    fn warn_of_lost_numbers(&mut self, count: usize, tape: &Tape, z: &Frames) {
        if count > 0 {
            let read = counted(count, "number");
            let message = format!("the programme stops at this Z with {read} read but not used");
            self.console.report(&tape.warning(z, message));
        }
    }

    pub(super) fn print(&mut self, value: &Operand, style: &Operand) -> Result<(), Halt> {
        let chosen = Style::numbered(self.value(style)?);
        let chosen = chosen.map_err(|fault| self.halt(fault, &style.frames))?;
        self.print_number(self.value(value)?, value.is_index(), chosen)
    }

    pub(super) fn print_extra(
        &mut self,
        extra: Extra,
        result: f64,
        is_index: bool,
    ) -> Result<(), Halt> {
        if !extra.shows_result {
            self.punch.text(if extra.on_new_line { "\n" } else { " " }, self.console)
        } else if self.options.optional_printing {
            self.print_number(result, is_index, Style::optional(extra.on_new_line))
        } else {
            Ok(())
        }
    }

    fn print_number(&mut self, value: f64, is_index: bool, style: Style) -> Result<(), Halt> {
        self.figures.clear();
        if style.on_new_line {
            self.punch.tokens([Token::NewLine, Token::Blank], self.console)?;
        } else {
            self.figures.push(' ');
        }
        if is_index {
            print::index(value, &mut self.figures);
        } else {
            style.variable(value, &mut self.figures);
        }
        self.punch.text(&self.figures, self.console)
    }

    /// Copies a title to the punch hole for hole, with the first frame of its blank tape.
    pub(super) fn copy(&mut self, tape: &Tape, title: &Frames) -> Result<(), Halt> {
        let frames = tape.frames.get(title.clone()).unwrap_or_default();
        self.punch
            .tokens(frames.iter().filter_map(|frame| frame.holes.map(Token::Value)), self.console)
    }

    /// Directive D, in the form of the examples of Part 2.
    pub(super) fn print_date(&mut self) -> Result<(), Halt> {
        let (date, serial) = (self.job.date, self.options.serial);
        let (day, month, year) = (date.day(), date.month(), date.year().rem_euclid(100));
        let start = if self.console.line_is_open() { "\n" } else { "" };
        self.punch.text(&format!("{start}{day}/{month}/{year:02}---{serial}"), self.console)
    }
}
