//! The interpretive programme (section 7.2): the order of events, the marks and the stops.

mod calculate;
mod compile;
mod failure;
mod input_output;
mod run_loop;
mod store;
mod tables;

use std::collections::{BTreeMap, BTreeSet};

use super::data::Datum;
use super::listing::wording;
use super::number::Number;
use super::options::Keys;
use super::syntax::{A, B, C, Function, Instruction, Letter, MOST_TURNS, Name, Role, Stop};
use crate::lang::common::run_loop::Ops;
use crate::lang::common::surplus;
use crate::lang::deuce_family::Operator;
use crate::lang::{AtStop, Budget, Console, Diagnostic, Halt, Job};
use failure::{Failure, fault};
use store::{Cell, Link, Store, cell};
use tables::Solution;

/// Of parameters: failure stop 1,1-1 (section 7.2.4).
const LEAST_TOO_LARGE_TO_DIVIDE: i64 = 1 << 14;

/// The places of the references and subroutines.
struct Places(BTreeMap<Name, usize>);

impl Places {
    /// Where a jump at `place` to `target` leads. R0 is the next instruction.
    fn of(&self, target: Name, place: usize) -> Option<usize> {
        if target.number == 0 { Some(place + 1) } else { self.0.get(&target).copied() }
    }
}

struct Machine<'a, 'c, N> {
    instructions: &'a [Instruction],
    places: Places,
    store: Box<Store<N>>,
    /// What MODIFY has left for the next instruction.
    modifiers: Option<[i64; 3]>,
    /// By subroutine.
    solutions: BTreeMap<u32, Solution<N>>,
    data: &'a [Datum],
    cards_read: usize,
    keys: Keys,
    job: &'a Job<'a>,
    budget: Budget,
    operator: Operator,
    console: &'a mut Console<'c>,
    place: usize,
    /// The warnings that each place has had, so that a loop does not repeat them.
    warned: BTreeSet<(usize, WarningKind)>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum WarningKind {
    /// With its code, since an instruction can fail in several ways.
    FailureStop(String),
    CardOrder,
    Other,
}

/// Runs a programme that has passed its checks.
pub(super) fn run<N: Number>(
    instructions: &[Instruction],
    data: &[Datum],
    job: &Job,
    console: &mut Console,
) -> Result<(), Halt> {
    let labels = instructions.iter().enumerate();
    let mut machine = Machine::<N> {
        instructions,
        places: Places(labels.filter_map(|(place, it)| Some((it.label?, place))).collect()),
        store: Store::new(),
        modifiers: None,
        solutions: BTreeMap::new(),
        data,
        cards_read: 0,
        keys: Keys::read(job.settings),
        job,
        budget: job.budget,
        operator: Operator::new(job.at_stop),
        console,
        place: 0,
        warned: BTreeSet::new(),
    };
    machine
        .run()
        .map_err(|halt| halt.or_at(instructions.get(machine.place).map(|it| it.spans.whole)))
}

impl<N: Number> Machine<'_, '_, N> {
    fn run(&mut self) -> Result<(), Halt> {
        let (keys, trace) = (self.keys, self.job.trace);
        let is_watched = |it: &Instruction| trace || keys.stop_at(it) || keys.punch(it);
        let ops = compile::ops(self.instructions, &self.places, &mut self.store, is_watched);
        let ops = Ops::from_iter(ops);
        loop {
            if self.modifiers.is_none()
                && !ops.run(&mut *self.store, &mut self.place, &mut self.budget)
            {
                return Err(self.budget.exhausted(None));
            }
            let Some(instruction) = self.instructions.get(self.place) else { return Ok(()) };
            self.spend(1)?;
            let place = self.place;
            let stop = || {
                let mark = if instruction.stop == Some(Stop::Optional) { "optional " } else { "" };
                let (number, words) = (place + 1, wording(instruction));
                format!("{mark}stop 1,2-24 before instruction {number}: {words}")
            };
            if keys.stop_at(instruction) && !self.operator.pause(self.console, stop) {
                return Ok(());
            }
            let operands = self.modified(instruction)?;
            let next = match self.obey(instruction, operands) {
                Ok(next) => next,
                Err(halt) => self.pass_failure(halt).map(|()| Some(place + 1))?,
            };
            if trace {
                self.trace(instruction, operands);
            }
            let Some(next) = next else {
                self.end(instruction);
                return Ok(());
            };
            self.place = next;
        }
    }

    #[cold]
    fn end(&mut self, last: &Instruction) {
        let is_cut_short = self.job.at_stop == AtStop::End && last.function() == Function::Buzz;
        if let Some(unread) = self.data.get(self.cards_read).filter(|_| !is_cut_short) {
            self.console.report_at_end(&surplus::warning(Some(unread.span)));
        }
    }

    /// DEUCE goes on from a failure stop at a single shot (section 7.2.4), and from no other fault.
    #[cold]
    fn pass_failure(&mut self, halt: Halt) -> Result<(), Halt> {
        match halt.or_at(Some(self.instructions[self.place].spans.whole)) {
            Halt::Fault(stop) if self.job.at_stop == AtStop::Continue => {
                let Some(code) = failure::stop_code(&stop) else { return Err(Halt::Fault(stop)) };
                let kind = WarningKind::FailureStop(code.to_owned());
                let effect = "the run goes on without this result, so what follows may be wrong";
                self.warn_once(kind, || stop.softened().noting(effect));
                Ok(())
            }
            halt => Err(halt),
        }
    }

    fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        if self.budget.spend(steps as u64) { Ok(()) } else { Err(self.budget.exhausted(None)) }
    }

    fn warn(&mut self, message: &str) {
        let span = self.instructions[self.place].spans.whole;
        self.warn_once(WarningKind::Other, || Diagnostic::warning(message).at(span));
    }

    fn warn_once(&mut self, kind: WarningKind, warning: impl FnOnce() -> Diagnostic) {
        if self.warned.insert((self.place, kind)) {
            self.console.report(&warning());
        }
    }

    fn trace(&mut self, instruction: &Instruction, operands: [Name; 3]) {
        let obeyed = wording(&Instruction { operands, ..instruction.clone() });
        let mut columns = instruction.form.roles.into_iter().zip(operands);
        let result = columns.find(|(role, _)| matches!(role, Role::Result | Role::Counter));
        let result = result.map_or(String::new(), |(_, name)| match name.letter {
            Letter::N => format!("{name} = {}", self.store.parameter(cell(name))),
            _ => format!("{name} = {}", self.store.variable(cell(name)).nine_digits()),
        });
        self.console.say(format!("{:3}  {obeyed:56} {result}", self.place + 1).trim_end());
    }

    /// The operands as MODIFY makes them (section 3.5).
    fn modified(&mut self, instruction: &Instruction) -> Result<[Name; 3], Halt> {
        let mut operands = instruction.operands;
        let Some(modifiers) = self.modifiers.take() else { return Ok(operands) };
        for column in [A, B, C].into_iter().filter(|&column| instruction.is_modifiable(column)) {
            let (name, by) = (&mut operands[column], modifiers[column]);
            // A zero that stands for a value is X0 or N0, as it is in a code word.
            name.letter = match instruction.form.roles[column] {
                Role::Modifier => Letter::N,
                Role::Value if *name == Name::ZERO && instruction.is_on_parameters() => Letter::N,
                Role::Value if *name == Name::ZERO => Letter::X,
                _ => name.letter,
            };
            let (lowest, highest) = (u32::from(name.letter == Letter::T), name.letter.highest());
            let number = u32::try_from(i64::from(name.number) + by).ok();
            name.number = number.filter(|it| (lowest..=highest).contains(it)).ok_or_else(|| {
                let [first, last] = [lowest, highest].map(|end| Name::new(name.letter, end));
                fault(format!(
                    "MODIFY adds {by} to {name}, which takes it outside {first} to {last}"
                ))
            })?;
        }
        Ok(operands)
    }

    /// Gives the next place, or None at the end of the run.
    fn obey(
        &mut self,
        instruction: &Instruction,
        operands: [Name; 3],
    ) -> Result<Option<usize>, Halt> {
        let (onward, [_, b, c]) = (self.place + 1, operands);
        let target = instruction.target.unwrap_or(Name::ZERO);
        let jumps = match instruction.function() {
            Function::Compare(relation) if instruction.is_on_parameters() => {
                relation.holds(self.store.parameter(cell(b)), self.store.parameter(cell(c)))
            }
            Function::Compare(relation) => {
                let [left, right] = [b, c].map(|name| self.store.variable(cell(name)).rank());
                relation.holds(left, right)
            }
            Function::UpTo => self.count(b, c)?,
            Function::Jump if target.letter == Letter::S => {
                *self.store.link(target.number as Cell) = Link::Jump(onward as u16);
                true
            }
            Function::Jump => true,
            Function::Buzz => return self.buzz(target),
            Function::Stop => return Ok(self.stop()),
            Function::Finish | Function::Unknown => return Ok(None),
            Function::EndOf => return self.leave(target).map(Some),
            Function::Equations => {
                let cells = self.run_of_variables(instruction, operands)?;
                let solution = Solution::begin(cells.clone(), &mut self.store.variables[cells]);
                self.solutions.insert(target.number, solution);
                *self.store.link(target.number as Cell) = Link::Equations(onward as u16);
                true
            }
            Function::Subroutine => false,
            Function::Modify => {
                self.modifiers = Some(operands.map(|name| self.store.parameter(cell(name))));
                false
            }
            Function::Data => self.read_data(instruction, operands).map(|()| false)?,
            Function::Results => self.punch_results(instruction, operands).map(|()| false)?,
            _ => self.calculate(instruction, operands).map(|()| false)?,
        };
        Ok(Some(if jumps { self.place_of(target)? } else { onward }))
    }

    fn place_of(&self, target: Name) -> Result<usize, Halt> {
        let number = match target.letter {
            Letter::N => self.store.parameter(cell(target)),
            _ => target.number.into(),
        };
        let letter = if target.letter == Letter::N { Letter::R } else { target.letter };
        let named = u32::try_from(number).ok().map(|number| Name::new(letter, number));
        let place = named.and_then(|name| self.places.of(name, self.place));
        place.ok_or_else(|| {
            fault(format!("{target} is {number}, but there is no reference R{number}"))
        })
    }

    /// A number, or the parameter that holds one.
    fn amount(&self, name: Name) -> i64 {
        if name.letter == Letter::N { self.store.parameter(cell(name)) } else { name.number.into() }
    }

    /// Section 3.4. Gives whether to go round again.
    fn count(&mut self, counter: Name, limit: Name) -> Result<bool, Halt> {
        let (count, most) = (self.amount(counter) + 1, self.amount(limit));
        if most > MOST_TURNS.into() {
            return Err(fault(format!("UP TO counts to {MOST_TURNS} at most, not to {most}")));
        } else if count > most {
            self.warn(&format!("the count is {count}, already past {most}; the loop is ended"));
        }
        let kept = if count < most { count as i32 } else { 0 };
        self.store.set_parameter(store::result_cell(counter), kept);
        Ok(count < most)
    }

    fn buzz(&mut self, target: Name) -> Result<Option<usize>, Halt> {
        let (place, next) = (self.place, self.place_of(target)?);
        let stop = || format!("BUZZ: the buzzer sounds at instruction {}", place + 1);
        let left = self.data.len() - self.cards_read;
        Ok(self.operator.answer_buzzer(self.console, stop, next <= place, left).then_some(next))
    }

    /// Only an operator who always goes on passes STOP, and never into a subroutine.
    fn stop(&mut self) -> Option<usize> {
        let next = self.place + 1;
        let has_more = self.instructions.get(next).is_some_and(|following| {
            !matches!(following.function(), Function::Subroutine | Function::Finish)
        });
        let stop = || format!("STOP at instruction {next}");
        if has_more && self.job.at_stop == AtStop::Auto && self.instructions[next].label.is_none() {
            self.warn("the run ends at this STOP; --at-stop continue goes on to what follows it");
        }
        let may_go_on = has_more && self.job.at_stop == AtStop::Continue;
        (may_go_on && self.operator.attend(self.console, stop)).then_some(next)
    }

    fn leave(&mut self, subroutine: Name) -> Result<usize, Halt> {
        let link = *self.store.link(subroutine.number as Cell);
        let back = match (link, self.solutions.get_mut(&subroutine.number)) {
            (Link::Jump(back), _) => back,
            (Link::Equations(back), Some(solution)) => {
                let cells = solution.cells.clone();
                let is_complete = solution.advance(&mut self.store.variables[cells.clone()]);
                self.spend(cells.len())?;
                for cell in cells {
                    self.store.variables[cell] = self.in_range(self.store.variables[cell])?;
                }
                if !is_complete {
                    return self.place_of(subroutine);
                }
                back
            }
            _ => return Err(Failure::NotEntered.into()),
        };
        *self.store.link(subroutine.number as Cell) = Link::Unset;
        Ok(back.into())
    }

    /// The cells that an instruction uses from column C on, each of which costs a step.
    fn run_of_variables(
        &mut self,
        instruction: &Instruction,
        [_, b, c]: [Name; 3],
    ) -> Result<std::ops::Range<usize>, Halt> {
        let (word, amount) = (instruction.form.word, self.amount(b));
        let negative =
            |_| fault(format!("{b} is {amount}, and {word} cannot take a negative count"));
        let length = instruction.extent(u64::try_from(amount).map_err(negative)?);
        let highest = Name::new(c.letter, c.letter.highest());
        if u64::from(c.number) + length > u64::from(highest.number) + 1 {
            return Err(fault(format!(
                "{word} needs {length} from {c} on, but the last is {highest}"
            )));
        } else if c.number == 0 && instruction.function() == Function::Equations {
            // The interval is never written to, so X0 stays zero.
            self.warn("the interval is X0, which is always zero");
        }
        self.spend(length as usize)?;
        let first = usize::from(cell(c));
        Ok(first..first + length as usize)
    }
}
