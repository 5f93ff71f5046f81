//! The accumulators, the store and the order code.

use super::character;
use super::order::{Channel, Order};
use super::word::{FIRST_PLACE, MODULUS, WORDS, Word, address, fits, selected, signed, word_of};

const KEYBOARD: usize = 0;
pub(crate) const CONTROL: usize = 1;
/// It holds the lower half of a double-length number.
const X9: usize = 9;
/// The words that the keys can guard against writing.
const PROTECTABLE: usize = 200;
/// Some orders move n up by four places, so that N fills the top of a word.
const UPPER: i64 = 10_000;

/// What an order needs from outside the machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Signal {
    /// It waits for CONTINUE, or for the keyboard to change.
    Wait,
    /// It jumps to itself for ever.
    LoopStop,
    /// `take_frame` is to finish the order.
    Read(Channel),
    Punch(Channel, u16),
    UnknownChannel(u8),
    Caution(Caution),
}

/// The order has been obeyed, but what the real machine left in its accumulators is not recorded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Caution {
    QuotientTooLarge,
    BothHalvesInX9,
}

pub(crate) struct Machine {
    /// X0 is the keyboard.
    pub x: [Word; 10],
    pub store: Vec<Word>,
    pub overflow: bool,
    pub is_protected: bool,
}

impl Machine {
    pub fn new() -> Self {
        Self { x: [0; 10], store: vec![0; WORDS], overflow: false, is_protected: false }
    }

    pub fn set_keyboard(&mut self, word: Word) {
        self.x[KEYBOARD] = word;
    }

    /// Takes the next order with its address, and steps the control register.
    #[inline]
    pub fn fetch(&mut self) -> (usize, Order) {
        let place = address(self.x[CONTROL]);
        self.x[CONTROL] = (self.x[CONTROL] + 1) % MODULUS;
        (place, Order(self.store[place]))
    }

    /// The order's N, modified.
    #[inline]
    pub fn n(&self, order: Order) -> Word {
        word_of(order.n() + if order.b() == 0 { 0 } else { self.x[order.b()] as i64 })
    }

    #[inline]
    pub fn obey(&mut self, order: Order) -> Option<Signal> {
        let (function, n, a) = (order.function(), self.n(order), self.x[order.a()]);
        let upper = || word_of(n as i64 * UPPER);
        // The order code is set out in docs/sirius.md.
        let result = match function {
            // Sums, with n, n moved up, a word of the store, or an accumulator.
            0..=4 | 20..=24 => self.sum(function, a, n),
            5..=9 | 25..=29 => self.sum(function, a, upper()),
            10..=14 | 30..=34 => self.sum(function, a, self.store[address(n)]),
            15..=19 | 35..=39 => combined(function, a, self.x[order.b()]).0,
            // Shifts to the right, rounded and not.
            40..=43 => word_of((signed(a) + 5).div_euclid(10)),
            44 => word_of(signed(a).div_euclid(10)),
            45..=48 => ((a + 5) / 10 + n % 10 * FIRST_PLACE) % MODULUS,
            49 => a / 10 + n % 10 * FIRST_PLACE,
            50..=59 => return if self.test(order) { self.jump(order, n) } else { None },
            // Storing.
            60..=64 => {
                if !self.is_protected || address(n) >= PROTECTABLE {
                    self.store[address(n)] = if function == 64 { 0 } else { a };
                }
                return None;
            }
            // Masking.
            65 => a - selected(a, n),
            66 => selected(a, n),
            67 => a - selected(a, upper()),
            68 => selected(a, upper()),
            // A jump that leaves a link.
            69 => {
                self.set(order.a(), self.x[CONTROL]);
                self.x[CONTROL] = n;
                return (order.a() == CONTROL).then_some(Signal::Wait);
            }
            70 | 75 => return self.divide(order),
            74 | 79 => return self.multiply(order),
            72 | 77 => return Some(on_channel(n, |it| Signal::Punch(it, character::punched(a)))),
            71 | 73 | 76 | 78 => return Some(on_channel(n, Signal::Read)),
            80..=89 => return None,
            90.. => return Some(Signal::Wait),
        };
        self.set(order.a(), result);
        None
    }

    /// Finishes an order that reads. Gives whether the frame is to be punched too.
    pub fn take_frame(&mut self, order: Order, frame: u16) -> bool {
        self.set(order.a(), character::read(frame));
        matches!(order.function(), 73 | 78)
    }

    /// Whether an order of group 5 jumps.
    pub(super) fn test(&mut self, order: Order) -> bool {
        let a = self.x[order.a()];
        let holds = match order.function() % 5 {
            0 => false,
            1 => a >= FIRST_PLACE,
            2 => a != 0,
            3 => std::mem::take(&mut self.overflow),
            _ => signed(a) < 0,
        };
        holds != (order.function() >= 55)
    }

    fn jump(&mut self, order: Order, n: Word) -> Option<Signal> {
        let is_to_itself = address(n + 1) == address(self.x[CONTROL]);
        self.x[CONTROL] = n;
        match order.function() {
            _ if !is_to_itself => None,
            // It has just cleared what it tests.
            53 => None,
            55 | 58 => Some(Signal::LoopStop),
            _ if order.a() == KEYBOARD => Some(Signal::Wait),
            _ => Some(Signal::LoopStop),
        }
    }

    fn set(&mut self, accumulator: usize, word: Word) {
        if accumulator != KEYBOARD {
            self.x[accumulator] = word;
        }
    }

    fn sum(&mut self, function: u8, a: Word, v: Word) -> Word {
        let (result, does_fit) = combined(function, a, v);
        self.overflow |= !does_fit;
        result
    }

    fn divide(&mut self, order: Order) -> Option<Signal> {
        let (high, divisor) = (self.x[order.a()], self.x[order.b()]);
        let dividend = u128::from(high) * u128::from(MODULUS) + u128::from(self.x[X9]);
        if let Some(quotient) = dividend.checked_div(divisor.into()) {
            self.x[X9] = (quotient % u128::from(MODULUS)) as Word;
            self.overflow |= order.function() == 70 && signed(self.x[X9]) < 0;
            self.set(order.a(), (dividend % u128::from(divisor)) as Word);
        }
        self.overflow |= high >= divisor;
        (high >= divisor).then_some(Signal::Caution(Caution::QuotientTooLarge)).or(in_x9(order))
    }

    fn multiply(&mut self, order: Order) -> Option<Signal> {
        let x9 = if order.function() == 79 { signed(self.x[X9]) } else { self.x[X9] as i64 };
        let product = i128::from(signed(self.x[order.b()])) * i128::from(x9);
        self.x[X9] = product.rem_euclid(MODULUS.into()) as Word;
        self.set(order.a(), word_of(product.div_euclid(MODULUS.into()) as i64));
        in_x9(order)
    }
}

/// The result of an order of groups 0 to 3, and whether it fits.
#[inline]
fn combined(function: u8, a: Word, v: Word) -> (Word, bool) {
    let shifts = function >= 20;
    let whole = signed(a) * if shifts { 10 } else { 1 };
    let result = match function % 5 {
        0 => whole + signed(v),
        1 => whole - signed(v),
        2 => -whole - signed(v),
        3 => signed(v) - whole,
        _ if shifts => whole + (v / FIRST_PLACE) as i64,
        _ => signed(v),
    };
    (word_of(result), fits(whole) && fits(result))
}

fn in_x9(order: Order) -> Option<Signal> {
    (order.a() == X9).then_some(Signal::Caution(Caution::BothHalvesInX9))
}

fn on_channel(n: Word, signal: impl Fn(Channel) -> Signal) -> Signal {
    match n % 10 {
        0 | 5 => signal(Channel::Tape),
        1 => signal(Channel::Teleprinter),
        other => Signal::UnknownChannel(other as u8),
    }
}
