//! The machine with someone at its desk, who sets the keyboard and presses CONTINUE.

use super::keys::Keys;
use crate::error::counted;
use crate::lang::{AtStop, Console, Diagnostic, Halt, Job};
use crate::machine::sirius::{Caution, Channel, Machine, Order, Signal};

/// What is joined to the machine's channels.
pub(in crate::lang) trait Equipment {
    fn read(&mut self, channel: Channel) -> Option<u16>;

    fn put_out(&mut self, channel: Channel, frame: u16, console: &mut Console) -> Result<(), Halt>;

    /// Whether tape waits in the reader for the orders to read.
    fn has_data(&self) -> bool;
}

pub(in crate::lang) struct Installation {
    pub machine: Machine,
    keys: Keys,
    policy: AtStop,
    is_traced: bool,
    stops: usize,
    /// Where it has stopped since it last read any tape.
    idle_stops: Vec<usize>,
    /// Whether the keyboard has been set, or the user told that it has not.
    is_keyboard_settled: bool,
    cautions: Vec<Caution>,
}

impl Installation {
    pub fn new(job: &Job) -> Result<Self, Halt> {
        let (keys, mut machine) = (Keys::read(job.settings).map_err(Halt::unable)?, Machine::new());
        machine.set_keyboard(keys.at_start.unwrap_or(0));
        Ok(Self {
            machine,
            is_keyboard_settled: keys.at_start.is_some(),
            keys,
            policy: job.at_stop,
            is_traced: job.trace,
            stops: 0,
            idle_stops: Vec::new(),
            cautions: Vec::new(),
        })
    }

    /// Obeys the order that has been fetched from word `place`. Gives whether the run goes on.
    #[inline]
    pub fn obey(
        &mut self,
        place: usize,
        order: Order,
        equipment: &mut impl Equipment,
        console: &mut Console,
    ) -> Result<bool, Halt> {
        let signal = self.machine.obey(order);
        if !self.is_keyboard_settled && signal != Some(Signal::Wait) && order.reads_keyboard() {
            self.is_keyboard_settled = true;
            let note = Diagnostic::note(format!("word {place} reads the keyboard, which is at 0"));
            console.report(&note.noting("--keyboard and --keyboard-at-start set it"));
        }
        let goes_on = match signal {
            None => true,
            Some(signal) => self.answer(signal, place, order, equipment, console)?,
        };
        if self.is_traced {
            let (a, overflow) = (order.a(), if self.machine.overflow { "  OVR" } else { "" });
            let (order, word) = (order.to_string(), self.machine.x[a]);
            console.say(&format!("{place:5}  {order:11}  X{a} {word:010}{overflow}"));
        }
        Ok(goes_on)
    }

    fn answer(
        &mut self,
        signal: Signal,
        place: usize,
        order: Order,
        equipment: &mut impl Equipment,
        console: &mut Console,
    ) -> Result<bool, Halt> {
        let named = || format!("the order {order} in word {place}");
        match signal {
            Signal::Wait => return Ok(self.at_stop(place, equipment.has_data(), console)),
            Signal::LoopStop => {
                let message = format!("the run ends at a loop stop, {}", named());
                console.report_at_end(&Diagnostic::note(message));
                return Ok(false);
            }
            Signal::Read(channel) => {
                let frame = equipment.read(channel).ok_or_else(|| run_out(channel, &named()))?;
                self.idle_stops.clear();
                if self.machine.take_frame(order, frame) {
                    equipment.put_out(channel, frame, console)?;
                }
            }
            Signal::Punch(channel, frame) => equipment.put_out(channel, frame, console)?,
            Signal::UnknownChannel(channel) => {
                let message = format!("not emulated: {} uses channel {channel}", named());
                let known = "only 0 and 5 (tape) and 1 (teleprinter) are known";
                return Err(Halt::unable(Diagnostic::error(message).noting(known)));
            }
            Signal::Caution(caution) if self.cautions.contains(&caution) => {}
            Signal::Caution(caution) => {
                self.cautions.push(caution);
                let what = match caution {
                    Caution::QuotientTooLarge => "gives a quotient that is too large, and sets OVR",
                    Caution::BothHalvesInX9 => "puts both halves of its result in X9",
                };
                let warning = Diagnostic::warning(format!("{} {what}", named()));
                console
                    .report(&warning.noting("what the real accumulators then held is not known"));
            }
        }
        Ok(true)
    }

    /// With no flag to say, the operator goes on only if data waits or nothing has come out yet,
    /// and not twice from one place without reading.
    fn at_stop(&mut self, place: usize, has_data: bool, console: &mut Console) -> bool {
        self.stops += 1;
        let (stops, keys) = (self.stops, self.keys.at_stops.pop_front());
        let goes_on = match (keys, self.policy) {
            (Some(word), _) => {
                self.machine.set_keyboard(word);
                self.is_keyboard_settled = true;
                return true;
            }
            (None, AtStop::Auto) => {
                let is_new = !self.idle_stops.contains(&place);
                self.idle_stops.push(place);
                is_new && (has_data || console.output() == 0)
            }
            (None, policy) => policy == AtStop::Continue,
        };
        if !goes_on {
            let note = Diagnostic::note(format!("the run ends at stop {stops}, in word {place}"));
            let advice =
                "--keyboard gives a number for each stop; --at-stop continue leaves it as it is";
            console.report_at_end(&note.noting(advice));
        }
        goes_on
    }

    pub fn warn_of_unused_keys(&self, console: &mut Console) {
        if let unused @ 1.. = self.keys.at_stops.len() {
            let message = format!("no stop came for {} of --keyboard", counted(unused, "number"));
            console.report_at_end(&Diagnostic::warning(message));
        }
    }
}

fn run_out(channel: Channel, order: &str) -> Halt {
    let (what, advice) = match channel {
        Channel::Tape => ("the tape has run out", "--data gives the reader more"),
        Channel::Teleprinter => ("nothing more is typed", "--data-b gives what is typed"),
    };
    Halt::fault(Diagnostic::error(format!("{what} for {order}")).noting(advice))
}
