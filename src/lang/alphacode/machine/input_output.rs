//! DATA and RESULTS (section 3.1).

use super::failure::{Failure, fault};
use super::store::{Cell, NOWHERE};
use super::{Machine, WarningKind};
use crate::error::counted;
use crate::lang::alphacode::number::Number;
use crate::lang::alphacode::print::{NumberCard, Style};
use crate::lang::alphacode::syntax::{A, C, Instruction, Letter, MOST_BATCH, MOST_PARAMETER, Name};
use crate::lang::deuce_family::{Figures, card_of_text};
use crate::lang::{Diagnostic, Halt, Span};

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn read_data(
        &mut self,
        instruction: &Instruction,
        operands: [Name; 3],
    ) -> Result<(), Halt> {
        for cell in self.run_of_variables(instruction, operands)? {
            let cell = if cell == 0 { NOWHERE } else { cell as Cell };
            self.read_into(cell, operands[C].letter).or_else(|halt| self.pass_failure(halt))?;
        }
        Ok(())
    }

    fn read_into(&mut self, cell: Cell, letter: Letter) -> Result<(), Halt> {
        let (figures, span) = self.read_card()?;
        if letter == Letter::N {
            let whole = figures.whole().filter(|whole| whole.abs() <= MOST_PARAMETER);
            let cause = format!("a parameter must be a whole number within ±{MOST_PARAMETER}");
            let whole = whole.ok_or_else(|| self.mispunched(Diagnostic::error(cause).at(span)))?;
            self.store.set_parameter(cell, whole as i32);
        } else {
            let value = self.in_range(N::written(figures))?;
            self.store.set_variable(cell, value);
        }
        Ok(())
    }

    fn read_card(&mut self) -> Result<(Figures, Span), Halt> {
        let Some(datum) = self.data.get(self.cards_read) else {
            let message =
                format!("the data has run out after {}", counted(self.cards_read, "card"));
            return Err(fault(message).noting("--data gives the reader more"));
        };
        let previous = self.data[..self.cards_read].last();
        let disorder = previous.and_then(|previous| datum.sequence_fault(previous));
        // Disorder in the programme's own deck has been reported with its other warnings.
        if let Some(disorder) = disorder.filter(|_| !self.job.programme.holds(datum.span)) {
            self.warn_once(WarningKind::CardOrder, || disorder.softened());
        }
        self.cards_read += 1;
        Ok((datum.value.clone().map_err(|cause| self.mispunched(*cause))?, datum.span))
    }

    fn mispunched(&self, cause: Diagnostic) -> Halt {
        let message = format!("{}: {}", Failure::MispunchedData.message(), cause.message);
        let reader = format!("it was read by instruction {}", self.place + 1);
        Halt::fault(Diagnostic { message, ..cause }.noting(reader))
    }

    pub(super) fn punch_results(
        &mut self,
        instruction: &Instruction,
        operands: [Name; 3],
    ) -> Result<(), Halt> {
        let batch = operands[A].number;
        if batch > MOST_BATCH {
            return Err(fault(format!(
                "MODIFY makes the batch {batch}, which is above {MOST_BATCH}"
            )));
        }
        let is_unstandardised = instruction.target == Some(Name::ZERO);
        for (number, cell) in (1..).zip(self.run_of_variables(instruction, operands)?) {
            let (value, style) = match operands[C].letter {
                Letter::N => (N::whole(self.store.parameters[cell]), Style::Standard),
                _ if is_unstandardised => (self.store.variables[cell], Style::Unstandardised),
                _ => (self.store.variables[cell], Style::Standard),
            };
            self.punch(value, style, (batch, number))?;
        }
        Ok(())
    }

    pub(super) fn punch(&mut self, value: N, style: Style, serial: (u32, u32)) -> Result<(), Halt> {
        let card = NumberCard::new(value.nine_digits(), style, Some(serial));
        self.console.punch_card(card_of_text(&card.card_text()))?;
        self.console.print(&card.listed())
    }
}
