//! Switches, chapter changes, dumps and stops (Parts 1, 2 and 4).

use super::memory::{INPUT_PROGRAMME, SECRET_DUMP};
use super::stop::{Obeyed, OrOverflow, Stop};
use super::{Flow, Machine};
use crate::lang::mercury::chapter::{Chapter, Drum, Position};
use crate::lang::mercury::fault::Fault;
use crate::lang::mercury::library::UNSPECIFIED;
use crate::lang::mercury::number::{Number, Rounding};
use crate::lang::mercury::store::{INDICES, Index, WORKING_STORE};
use crate::lang::mercury::syntax::{Entry, Label, Quantity, Statement};
use crate::lang::{AtStop, Diagnostic, Halt, Span};

/// A subchapter may have a sub-subchapter, "but there the regression stops".
const LEVELS_BELOW: usize = 2;
/// An index holds a label as this plus its number. Mercury put an address there, so no
/// programme can have counted on the value.
const MARK: i32 = -512;

/// What copying the working store costs of the step limit.
const STEPS_TO_DUMP: usize = 16;

pub(super) struct State<N> {
    /// Where each `up` leads.
    returns: Vec<Position>,
    /// The user's last `across` or `down`.
    pub caller: Option<Span>,
    /// Whether a `down` that is still to be come back to stands in a cycle.
    pub is_called_in_cycle: bool,
    is_preserved: [bool; LEVELS_BELOW],
    last_halt: Option<Snapshot<N>>,
}

/// Enough of the machine to tell that it is going round for nothing.
#[derive(PartialEq)]
struct Snapshot<N> {
    position: Position,
    tape: (usize, usize),
    variables: Vec<N>,
    indices: Vec<i16>,
}

impl<N> Default for State<N> {
    fn default() -> Self {
        Self {
            returns: Vec::new(),
            caller: None,
            is_called_in_cycle: false,
            is_preserved: [false; LEVELS_BELOW],
            last_halt: None,
        }
    }
}

impl<N> State<N> {
    fn note_callers(&mut self, drum: &Drum) {
        let call =
            |back: &Position| &drum.chapters[back.chapter].instructions[back.instruction - 1];
        self.is_called_in_cycle = self.returns.iter().any(|back| call(back).is_in_cycle);
    }
}

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn control(
        &mut self,
        statement: &Statement,
        drum: &Drum,
        number: usize,
    ) -> Obeyed<Flow> {
        let chapter = &drum.chapters[self.chapter];
        let next = Position { chapter: self.chapter, instruction: number + 1 };
        match *statement {
            Statement::Mark { index, label } => {
                let number = self.store.whole(label);
                if label_in(chapter, number).is_none() {
                    let detail =
                        format!("no instruction of {} is labelled {number}", chapter.name());
                    return Err(Fault::LabelNotSet.error(detail).into());
                }
                self.store.set_index(index, MARK + number);
            }
            Statement::Switch(index) => return self.switch(chapter, index),
            Statement::Check { found, expected, tolerance, label } => {
                if self.agrees(found, expected, tolerance)? {
                    return Ok(Flow::Label(label));
                }
            }
            Statement::Across(entry) => return self.change_chapter(drum, entry),
            Statement::Down(_) if self.control.returns.len() == LEVELS_BELOW => {
                return Err(Stop::fault(
                    "`down` from a sub-subchapter: chapters go only three deep",
                ));
            }
            Statement::Down(entry) => {
                self.control.returns.push(next);
                self.control.note_callers(drum);
                return self.change_chapter(drum, entry);
            }
            Statement::Up => {
                let above = self.control.returns.pop().map(Flow::Enter);
                self.control.note_callers(drum);
                return above.ok_or_else(|| Stop::fault("`up` with no `down` to go back to"));
            }
            Statement::Preserve | Statement::Restore => {
                self.dump(*statement == Statement::Preserve)?
            }
            Statement::Hoot => self.console.signal(|| "hoot".to_owned()),
            Statement::Halt => self.halt(next, next.instruction == chapter.instructions.len())?,
            Statement::Rmp => return Err(self.read_more_programme()),
            Statement::Complaint { is_fatal: true, ref text } => return Err(Stop::fault(text)),
            Statement::Complaint { ref text, .. } => self.warn(text),
            // All that is left is `end`.
            _ => return Err(Stop::Finished),
        }
        Ok(Flow::Next)
    }

    fn switch(&self, chapter: &Chapter, index: Index) -> Obeyed<Flow> {
        let value = self.store.index(index);
        label_in(chapter, i32::from(value) - MARK).map(Flow::Label).ok_or_else(|| {
            let name = index.glyph();
            let message = format!("`{name}` holds {value}, and no label of {}", chapter.name());
            let advice = format!("`{name}) = 3)` or `{name}) = m)` gives it one");
            Diagnostic::error(message).noting(advice).into()
        })
    }

    fn agrees(&self, found: Quantity, expected: Quantity, tolerance: Quantity) -> Obeyed<bool> {
        let difference =
            self.store.quantity(found)?.minus(self.store.quantity(expected)?, Rounding::Unrounded);
        Ok(self.store.quantity(tolerance)?.value() > difference.or_overflow()?.value().abs())
    }

    fn change_chapter(&mut self, drum: &Drum, entry: Entry) -> Obeyed<Flow> {
        self.control.caller = self.place;
        let position = drum.resolve(&drum.chapters[self.chapter], entry);
        position.map(Flow::Enter).map_err(|fault| match entry.programme {
            Some(UNSPECIFIED) if !drum.has_programme(UNSPECIFIED) => Halt::unable(fault).into(),
            _ => fault.into(),
        })
    }

    fn dump(&mut self, is_preserve: bool) -> Obeyed {
        self.work(STEPS_TO_DUMP, 0)?;
        let level = self.control.returns.len();
        let Some(is_preserved) = self.control.is_preserved.get_mut(level) else {
            return Err(Stop::fault("a sub-subchapter has no dump for `preserve` and `restore`"));
        };
        if is_preserve {
            *is_preserved = true;
            self.store.preserve(level);
        } else {
            if !*is_preserved {
                self.warn(
                    "nothing has been preserved at this level, so `restore` clears the store",
                );
            }
            self.store.restore(level);
        }
        self.store.reset_pi();
        Ok(())
    }

    /// The operator presses key 9, unless that could lead nowhere.
    pub(super) fn halt(&mut self, position: Position, is_last: bool) -> Obeyed {
        self.work(STEPS_TO_DUMP, 0)?;
        let snapshot = Some(Snapshot {
            position,
            tape: self.tape.progress(),
            variables: self.store.cells[..WORKING_STORE].to_vec(),
            indices: [&self.store.indices[..INDICES], &self.registers.b[..]].concat(),
        });
        let goes_on = match self.job.at_stop {
            AtStop::Auto => !is_last && snapshot != self.control.last_halt,
            policy => policy == AtStop::Continue,
        };
        if !goes_on {
            self.note("the machine has halted, and the run ends here");
            return Err(Stop::Finished);
        }
        self.control.last_halt = snapshot;
        self.console.signal(|| "halt: going on, as if key 9 were pressed".to_owned());
        Ok(())
    }

    fn read_more_programme(&mut self) -> Stop {
        if self.store.has_written(INPUT_PROGRAMME) || self.store.has_written(SECRET_DUMP) {
            self.warn(
                "on Mercury, `rmp` needed negative auxiliary locations that have been overwritten",
            );
        }
        self.control.returns.clear();
        self.control.is_called_in_cycle = false;
        Stop::MoreProgramme
    }
}

fn label_in(chapter: &Chapter, number: i32) -> Option<Label> {
    Label::try_from(number).ok().filter(|label| chapter.labels.contains_key(label))
}
