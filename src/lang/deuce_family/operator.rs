//! What the absent operator does when DEUCE stops and waits for a single shot.

use crate::lang::{AtStop, Console};

pub(in crate::lang) struct Operator {
    policy: AtStop,
    /// How much data was left when a halt last led back to an earlier instruction.
    left_at_last_return: Option<usize>,
}

impl Operator {
    pub fn new(policy: AtStop) -> Self {
        Self { policy, left_at_last_return: None }
    }

    /// A stop for testing, before an instruction. Gives whether to go on.
    pub fn pause(&self, console: &mut Console, stop: impl FnOnce() -> String) -> bool {
        tell(console, stop, self.policy != AtStop::End)
    }

    /// A stop that the user has asked for. Gives whether to go on.
    pub fn attend(&self, console: &mut Console, stop: impl FnOnce() -> String) -> bool {
        tell(console, stop, self.policy == AtStop::Continue)
    }

    /// A halt with the buzzer. One that `leads_back` is the end of a case, and there is another
    /// only while data is left and is being used up. Gives whether to go on.
    pub fn answer_buzzer(
        &mut self,
        console: &mut Console,
        stop: impl FnOnce() -> String,
        leads_back: bool,
        data_left: usize,
    ) -> bool {
        let goes_on = match self.policy {
            AtStop::Auto if leads_back => {
                data_left > 0 && self.left_at_last_return.replace(data_left) != Some(data_left)
            }
            policy => policy != AtStop::End,
        };
        tell(console, stop, goes_on)
    }
}

fn tell(console: &mut Console, stop: impl FnOnce() -> String, goes_on: bool) -> bool {
    match goes_on {
        true => console.signal(|| format!("{}; going on", stop())),
        false => {
            console.say(&format!("{}; the run ends here (--at-stop continue goes on)", stop()))
        }
    }
    goes_on
}
