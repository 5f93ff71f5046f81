//! Finds a loop of several instructions that waits for a card which will never come.

use super::computer::Machine;
use super::drum::Line;
use super::time::{MAJOR_CYCLE, Time};

/// All that decides what a machine with nothing in motion does next. Any use of the drum, the
/// multiplier, the divider or the punch changes one of the times.
#[derive(PartialEq)]
struct State {
    stores: Vec<Line>,
    words: [u32; 6],
    flags: [bool; 3],
    minor_cycle: Time,
    last_uses: [Option<Time>; 3],
}

impl State {
    /// None while the passing of time could make a difference.
    fn at_rest(machine: &Machine) -> Option<Self> {
        let (now, units) = (machine.time, &machine.units);
        let (ds21, drum, punch) = (&units.ds21, &units.drum, &units.punch);
        let is_moving = now < ds21.busy_until.max(drum.busy_until)
            || units.reader.feed.is_settling(now)
            || punch.feed.is_running()
            || punch.feed.is_settling(now);
        let [low, high] = ds21.halves;
        (!is_moving).then(|| Self {
            stores: units.stores.to_vec(),
            words: [machine.instruction.0, low, high, ds21.owed, units.delayed, punch.lamps],
            flags: [units.tca, ds21.tcb, units.alarm],
            minor_cycle: now % MAJOR_CYCLE,
            last_uses: [Some(ds21.busy_until), Some(drum.busy_until), punch.feed.last_shot],
        })
    }
}

/// Brent's search for a cycle: each state is compared with one that is kept ever longer.
#[derive(Default)]
pub(crate) struct PollingWatch {
    kept: Option<(State, Time)>,
    looks: u64,
}

impl PollingWatch {
    /// Whether the machine has tried its empty reader and come back to an earlier state.
    pub fn sees_endless_wait(&mut self, machine: &mut Machine) -> bool {
        if !machine.lacks_cards() {
            return false;
        }
        let Some(state) = State::at_rest(machine) else { return false };
        let polled = machine.units.reader.last_polled;
        if self.kept.as_ref().is_some_and(|(kept, since)| polled > *since && *kept == state) {
            return true;
        }
        self.looks += 1;
        if self.looks.is_power_of_two() {
            self.kept = Some((state, machine.time));
        }
        false
    }
}
