//! The Primary Input key, which obeys a wired-in programme with a counter of its own.

use super::computer::{CONTROL, Machine, Signal};
use super::order::Order;
use super::word::{Word, address};

/// It shifts digits into X5, stores that at any other character, and stops at a second such.
const WIRED: [Word; 11] = [7140, 65440, 1544, 1544, 3954, 5500, 6051, 10010, 7140, 25940, 9900];

/// Loads from address X1 on. `stored` is told of each word's address, with how many frames have been
/// read. Gives the number read in all, or None if the tape runs out first.
pub(crate) fn load(
    machine: &mut Machine,
    tape: impl IntoIterator<Item = u16>,
    mut stored: impl FnMut(usize, Word, usize),
) -> Option<usize> {
    let (mut tape, mut read, mut counter) = (tape.into_iter(), 0, 0);
    loop {
        let order = Order(*WIRED.get(counter)?);
        counter += 1;
        if (50..60).contains(&order.function()) {
            counter = if machine.test(order) { order.n() as usize } else { counter };
            continue;
        }
        match machine.obey(order) {
            Some(Signal::Read(_)) => {
                machine.take_frame(order, tape.next()?);
                read += 1;
            }
            Some(_) => return Some(read),
            None if order.access().is_some() => {
                let place = address(machine.x[CONTROL]);
                stored(place, machine.store[place], read);
            }
            None => {}
        }
    }
}
