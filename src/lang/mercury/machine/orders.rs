//! Machine orders (Appendix 3), on the parts of the store that a programme can know about.

use super::op::ACCUMULATOR;
use super::stop::{Obeyed, OrOverflow, Stop, Trouble};
use super::{Flow, Machine};
use crate::code::Token;
use crate::lang::mercury::chapter::Position;
use crate::lang::mercury::number::{Number, Rounding, Word};
use crate::lang::mercury::store::{
    FIRST_INDEX_WORD, FIRST_VARIABLE_WORD, INDICES, LINES_IN_PAGE, MAIN_VARIABLES, PI, wrap,
};
use crate::lang::mercury::syntax::{Address, Order, OrderKind};

/// The last digit of a function of groups 0 to 3 and 7 says what is done to the register. A digit
/// that is not named here subtracts.
const SET: u8 = 0;
const ADD: u8 = 2;
const HALVE_AND_SUBTRACT: u8 = 4;
const AND: u8 = 5;
const EXCLUSIVE_OR: u8 = 6;
const COMPARE: u8 = 7;

/// B7 is the short accumulator.
const S: usize = 7;
const ADDRESSES: i32 = 1024;
const SHORTS_IN_A_LONG: i32 = 4;
/// In short words: L32 to L38, and the head of the chapter at 2.0.
const WORKSPACE: std::ops::Range<i32> = 64..80;
const FIRST_NUMBER: i32 = 256;

#[derive(Default)]
pub(super) struct Registers {
    /// B0 is always zero.
    pub b: [i16; 8],
    b_test: i16,
    s_test: i16,
    /// Whether the exponents in the last sum were more than 31 apart.
    was_out_of_reach: bool,
    workspace: [i16; 16],
    /// The chapter's short integers and long numbers, fresh from the drum at each chapter change.
    pub numbers: Vec<i16>,
}

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn order(&mut self, order: Order) -> Obeyed<Flow> {
        if let Some(reason) = order.why_not_emulated() {
            return Err(Stop::not_emulated(reason));
        }
        if order == Order::END_OF_SEQUENCE {
            return self.continue_step();
        }
        // In the orders on B-registers, the B digit names the register and modifies nothing.
        let is_on_b = matches!(order.function, 0..=7 | 10..=18 | 70..=77);
        let modifier = if is_on_b { 0 } else { self.registers.b[usize::from(order.b)].into() };
        match (Order::kind_of(order.function), order.address) {
            (OrderKind::Jump, Address::Label(label)) => {
                if !self.jumps(order) {
                    return Ok(Flow::Next);
                }
                if modifier != 0 {
                    return Err(Stop::not_emulated(
                        "a jump modified by a B-register is not emulated",
                    ));
                }
                return Ok(Flow::Label(label));
            }
            (OrderKind::Long, _) => self.long_order(order, modifier)?,
            (OrderKind::Short, Address::Plain(address)) => {
                // Ten bits reach only the first eight pages; an address beyond is taken as meant.
                let address = address + modifier;
                let wrapped = address.rem_euclid(ADDRESSES);
                self.short_order(order, if address < ADDRESSES { wrapped } else { address })?;
            }
            (_, Address::Plain(number)) => self.with_number(order, wrap(number + modifier))?,
            (_, Address::Integer(integer)) if modifier == 0 => self.with_number(order, integer)?,
            _ => return Err(modified_constant()),
        }
        Ok(Flow::Next)
    }

    fn accumulator(&self) -> N {
        self.store.cells[usize::from(ACCUMULATOR)]
    }

    fn set_accumulator(&mut self, value: N) {
        self.store.cells[usize::from(ACCUMULATOR)] = value;
    }

    fn jumps(&mut self, order: Order) -> bool {
        let Registers { b_test, s_test, was_out_of_reach, .. } = self.registers;
        if matches!(order.function, 18 | 38) {
            self.register_operation(order, ADD, 1);
        }
        match order.function {
            8 | 18 => b_test != 0,
            9 => b_test >= 0,
            28 | 38 => s_test != 0,
            29 => s_test >= 0,
            48 => !was_out_of_reach,
            49 => self.accumulator().value() >= 0.0,
            _ => true,
        }
    }

    /// Groups 2 and 3 work on S, and the others on the register that the B digit names.
    fn register_of(order: Order) -> (usize, bool) {
        let is_on_s = matches!(order.function, 20..=39);
        (if is_on_s { S } else { order.b.into() }, is_on_s)
    }

    fn register_operation(&mut self, order: Order, operation: u8, operand: i16) {
        let (register, is_on_s) = Self::register_of(order);
        let (old, operand) = (i32::from(self.registers.b[register]), i32::from(operand));
        let result = wrap(match operation {
            SET => operand,
            ADD => old + operand,
            HALVE_AND_SUBTRACT => (old & (ADDRESSES - 1)) / 2 - operand,
            AND => old & operand,
            EXCLUSIVE_OR => old ^ operand,
            _ => old - operand,
        });
        *if is_on_s { &mut self.registers.s_test } else { &mut self.registers.b_test } = result;
        if operation != COMPARE && register != 0 {
            self.registers.b[register] = result;
        }
    }

    /// An order whose operand is to hand: its own address part, or a short word from the store.
    fn with_number(&mut self, order: Order, number: i16) -> Obeyed {
        let word = self.accumulator().word();
        match order.function {
            // A dummy, and a pulse of the hooter.
            57 | 58 => {}
            Order::PUNCH | 63 => {
                self.punch.token(Token::Value(number as u16 & 31), self.console)?
            }
            // The exponent from a B-register.
            71 => {
                let exponent = self.registers.b[usize::from(order.b)].into();
                self.set_accumulator(N::from_word(Word { exponent, ..word }));
            }
            78 => {
                let moved = word.destandardised(i32::from(number) + 1).or_overflow()?;
                self.set_accumulator(N::from_word(moved));
            }
            70..=77 => {
                let operand = wrap(word.exponent + i32::from(number));
                self.register_operation(order, order.function % 10, operand);
            }
            99 => {
                let instruction = self.place.map_or(0, |span| span.start);
                self.halt(Position { chapter: self.chapter, instruction }, false)?;
            }
            function => self.register_operation(order, function % 10, number),
        }
        Ok(())
    }

    fn short_order(&mut self, order: Order, address: i32) -> Obeyed {
        let value = match order.function {
            1 | 21 => self.registers.b[Self::register_of(order).0],
            Order::READ => self.read_frame()? as i16,
            61 => {
                self.warn("the handswitches are read as all down");
                0
            }
            _ => {
                let number = self.short_word(address)?;
                return self.with_number(order, number);
            }
        };
        self.set_short_word(address, value)
    }

    fn long_order(&mut self, order: Order, modifier: i32) -> Obeyed {
        let address = match order.address {
            Address::Constant(value) if modifier == 0 => {
                return self.accumulate(order.function, N::nearest(value).or_overflow()?);
            }
            Address::Variable(variable) => {
                let location = self.store.address(variable) + modifier;
                let is_main = variable.index.is_some() || variable.address < MAIN_VARIABLES;
                let last = if is_main { MAIN_VARIABLES - 1 } else { PI as i32 };
                if !(0..=last).contains(&location) {
                    return Err(Trouble::Suffix(location).into());
                }
                FIRST_VARIABLE_WORD + location
            }
            Address::Plain(address) => (address + modifier).rem_euclid(ADDRESSES),
            _ => return Err(modified_constant()),
        };
        let first = address * SHORTS_IN_A_LONG;
        if order.function == Order::STORE {
            let Some(cell) = variable_cell(first).filter(|&cell| cell <= PI) else {
                let mut shorts = (first..).zip(self.accumulator().word().shorts());
                return shorts.try_for_each(|(address, value)| self.set_short_word(address, value));
            };
            self.store.cells[cell] = self.accumulator();
            return Ok(());
        }
        let operand = match variable_cell(first) {
            Some(cell) => self.store.cells[cell],
            None => {
                let mut shorts = [0; 4];
                for (address, short) in (first..).zip(&mut shorts) {
                    *short = self.short_word(address)?;
                }
                N::from_word(Word::from_shorts(shorts))
            }
        };
        self.accumulate(order.function, operand)
    }

    fn accumulate(&mut self, function: u8, operand: N) -> Obeyed {
        let old = self.accumulator();
        if matches!(function, 42..=47) {
            self.registers.was_out_of_reach = !old.word().is_within_reach(operand.word());
        }
        let is_rounded = matches!(function, 42 | 43 | 50 | 51);
        let rounding = if is_rounded { Rounding::Rounded } else { Rounding::Unrounded };
        let sign = if function.is_multiple_of(2) { 1 } else { -1 };
        let result = match function {
            42 | 44 => old.plus(operand, rounding),
            43 | 45 => old.minus(operand, rounding),
            46 | 47 => old.word().raw_sum(operand.word(), sign).map(N::from_word),
            50 | 52 => old.times(operand, rounding),
            51 | 53 => old.negative_product(operand, rounding),
            54 | 55 => old.word().low_product(operand.word(), sign).map(N::from_word),
            _ => Some(operand),
        };
        self.set_accumulator(result.or_overflow()?);
        Ok(())
    }

    /// A short word outside the variables.
    fn short_slot(&mut self, address: i32) -> Obeyed<&mut i16> {
        let areas = [
            (WORKSPACE.start, &mut self.registers.workspace[..]),
            (FIRST_INDEX_WORD, &mut self.store.indices[..INDICES]),
            (FIRST_NUMBER, &mut self.registers.numbers[..]),
        ];
        let mut slots = areas
            .into_iter()
            .filter_map(|(first, words)| words.get_mut(usize::try_from(address - first).ok()?));
        slots.next().ok_or_else(|| {
            let (register, half) = (address / 2, if address % 2 == 1 { "+" } else { "" });
            Stop::not_emulated(format!(
                "register {}.{}{half} is not emulated: it belongs to Autocode itself or to the \
                 translated programme",
                register / LINES_IN_PAGE,
                register % LINES_IN_PAGE
            ))
        })
    }

    fn short_word(&mut self, address: i32) -> Obeyed<i16> {
        match variable_cell(address) {
            Some(cell) => {
                Ok(self.store.cells[cell].word().shorts()[(address % SHORTS_IN_A_LONG) as usize])
            }
            None => self.short_slot(address).copied(),
        }
    }

    fn set_short_word(&mut self, address: i32, value: i16) -> Obeyed {
        let Some(cell) = variable_cell(address).filter(|&cell| cell <= PI) else {
            *self.short_slot(address)? = value;
            return Ok(());
        };
        let mut shorts = self.store.cells[cell].word().shorts();
        shorts[(address % SHORTS_IN_A_LONG) as usize] = value;
        self.store.cells[cell] = N::from_word(Word::from_shorts(shorts));
        Ok(())
    }
}

/// The cell of the working store that a short word is in.
fn variable_cell(short_address: i32) -> Option<usize> {
    let long = short_address / SHORTS_IN_A_LONG;
    (FIRST_VARIABLE_WORD..ADDRESSES).contains(&long).then(|| (long - FIRST_VARIABLE_WORD) as usize)
}

fn modified_constant() -> Stop {
    Stop::not_emulated("the address of a constant, modified by a B-register, is not emulated")
}
