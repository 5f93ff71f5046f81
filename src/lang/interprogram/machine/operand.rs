//! Reading and writing operands, with whatever has to be said about them.

use super::value::Value;
use super::{Machine, WarningKind, fault};
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::syntax::{Count, Operand, Place};
use crate::lang::{Diagnostic, Halt};

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn set_this(&mut self, value: Value<N>) {
        self.store.this().set(value);
    }

    pub(super) fn read(&mut self, operand: Operand) -> Result<Value<N>, Halt> {
        let cell = operand.map(|place| self.locate(place)).transpose()?;
        let slot = cell.map_or(self.store.this(), |cell| self.store.slot(cell));
        if let Some(value) = slot.get() {
            return Ok(value);
        }
        let value = match cell {
            _ if slot.is_integer => Value::Integer(0),
            Some(cell) if self.programme.unassigned.contains(&cell) => Value::Scaled(N::UNASSIGNED),
            _ => Value::Scaled(N::ZERO),
        };
        self.warn(WarningKind::Unset, || {
            let what = if operand.is_some() { "a variable here" } else { "THIS" };
            Diagnostic::warning(format!("{what} has not been given a value")).noting(format!(
                "the machine would use whatever lay in its store; chadless uses {}",
                value.describe()
            ))
        });
        Ok(value)
    }

    pub(super) fn read_integer(&mut self, place: Place) -> Result<i32, Halt> {
        Ok(self.read(Some(place))?.as_integer().unwrap_or(0))
    }

    pub(super) fn count(&mut self, count: Count) -> Result<i32, Halt> {
        let Some(cell) = count.variable else { return Ok(count.constant) };
        Ok(self.read_integer(Place::single(cell, true))? + count.constant)
    }

    pub(super) fn write(&mut self, place: Place, value: Value<N>) -> Result<(), Halt> {
        let cell = self.locate(place)?;
        self.store.slot(cell).set(value);
        Ok(())
    }

    /// Gives the value to the target and to THIS, in the target's mode (rule 1).
    pub(super) fn assign(&mut self, target: Operand, value: Value<N>) -> Result<(), Halt> {
        let value = value.converted(target.is_some_and(|place| place.is_integer));
        self.set_this(value);
        target.map_or(Ok(()), |place| self.write(place, value))
    }

    fn locate(&mut self, place: Place) -> Result<i32, Halt> {
        let subscript = self.count(place.subscript)?;
        let cell = place.base + subscript;
        if place.has_room_for(cell) {
            return Ok(cell);
        }
        let (least, most) = (place.room.0 - place.base, place.room.1 - place.base - 1);
        let room = format!("there is room for subscripts from {least} to {most}");
        if !place.store().contains(&cell) {
            return Err(fault(
                format!("subscript {subscript} is outside the store of variables"),
                &room,
            ));
        }
        if place.subscript.variable.is_some() {
            self.warn(WarningKind::Subscript, || {
                Diagnostic::warning(format!(
                    "subscript {subscript} reaches beyond this variable's room"
                ))
                .noting(room)
                .noting("as on the machine, it takes the place of whichever variable lies there")
            });
        }
        Ok(cell)
    }
}
