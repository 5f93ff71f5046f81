//! Tells the endless hoot that ends a programme from a sound made on the way.

use super::computer::{Machine, Memory, Registers};

/// Pulses to let pass before the first look, so that a passing click costs nothing.
const FIRST_LOOK: u64 = 64;

/// Brent's search for a cycle, among the machine's states at each pulse of the loudspeaker.
#[derive(Default)]
pub(crate) struct Listener {
    pulses: u64,
    rows_read: usize,
    remembered: Option<(Registers, Box<Memory>)>,
}

impl Listener {
    /// Whether this pulse proves that the machine will do nothing else for ever.
    pub fn is_endless<Place>(&mut self, machine: &Machine<Place>) -> bool {
        let rows_read = machine.readers.five.read + machine.readers.twelve.read;
        if rows_read != self.rows_read {
            *self = Self { rows_read, ..Self::default() };
        }
        let is_repeated = self.remembered.as_ref().is_some_and(|(registers, memory)| {
            *registers == machine.registers && *memory == machine.memory
        });
        self.pulses += 1;
        if self.pulses >= FIRST_LOOK && self.pulses.is_power_of_two() {
            self.remembered = Some((machine.registers, machine.memory.clone()));
        }
        is_repeated
    }
}
