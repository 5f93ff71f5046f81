//! Variables and constants as the programme runs.

use super::value::Value;
use super::{CELLS, Cells, Doubt, Machine, THIS, fault, out_of_range};
use crate::lang::interprogram::number::Number;
use crate::lang::interprogram::numeral::Numeral;
use crate::lang::interprogram::syntax::{
    Constant, Count, FIRST_CONSTANT, Operand, Place, Programme,
};
use crate::lang::{Diagnostic, Halt};

pub(super) fn initial<N: Number>(programme: &Programme) -> Result<Box<Cells<N>>, Halt> {
    let mut cells = Box::new([Value::unset(N::ZERO); CELLS]);
    for &cell in &programme.unassigned {
        cells[cell as usize] = Value::unset(N::RUBBISH);
    }
    for (cell, constant) in cells[FIRST_CONSTANT as usize..].iter_mut().zip(&programme.constants) {
        *cell = match constant {
            Constant::Operand(numeral) if numeral.is_integer() => Value::integer(numeral.integer()),
            Constant::Set(numeral) if numeral.is_integer() => datum(numeral)?,
            Constant::Operand(numeral) | Constant::Set(numeral) => scaled(numeral)?,
        };
    }
    Ok(cells)
}

/// A scaled number as INPUT reads it.
pub(super) fn datum<N: Number>(numeral: &Numeral) -> Result<Value<N>, Halt> {
    if numeral.is_zero() { Ok(Value::scaled(N::ZERO)) } else { scaled(numeral) }
}

fn scaled<N: Number>(numeral: &Numeral) -> Result<Value<N>, Halt> {
    let number = Some(N::from_numeral(numeral)).filter(|number| number.is_in_range());
    number.map(Value::scaled).ok_or_else(|| out_of_range().or_at(Some(numeral.span)))
}

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn this(&self) -> Value<N> {
        self.cells[usize::from(THIS)]
    }

    pub(super) fn set_this(&mut self, value: Value<N>) {
        self.cells[usize::from(THIS)] = value;
    }

    pub(super) fn read(&mut self, operand: Operand) -> Result<Value<N>, Halt> {
        let value = match operand {
            Some(place) => self.locate(place).map(|cell| self.cells[cell])?,
            None => self.this(),
        };
        if !value.is_unset() {
            return Ok(value);
        }
        let is_integer = operand.is_some_and(|place| place.is_integer);
        let value = if is_integer { Value::integer(0) } else { Value::scaled(value.scaled) };
        self.warn(Doubt::Unset, || {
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
        self.cells[cell] = value;
        Ok(())
    }

    /// Gives the value to the target and to THIS, in the target's mode (rule 1).
    pub(super) fn assign(&mut self, target: Operand, value: Value<N>) -> Result<(), Halt> {
        let value = value.converted(target.is_some_and(|place| place.is_integer));
        self.set_this(value);
        target.map_or(Ok(()), |place| self.write(place, value))
    }

    fn locate(&mut self, place: Place) -> Result<usize, Halt> {
        let subscript = self.count(place.subscript)?;
        let cell = place.base + subscript;
        if place.has_room_for(cell) {
            return Ok(cell as usize);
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
            self.warn(Doubt::Subscript, || {
                Diagnostic::warning(format!(
                    "subscript {subscript} reaches beyond this variable's room"
                ))
                .noting(room)
                .noting("as on the machine, it takes the place of whichever variable lies there")
            });
        }
        Ok(cell as usize)
    }
}
