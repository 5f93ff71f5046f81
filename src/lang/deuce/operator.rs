//! What the absent operator does when DEUCE stops and waits for a single shot.

use crate::lang::{AtStop, Console};

/// A stop inside a long loop would otherwise fill the terminal.
const MOST_TOLD: usize = 1000;

pub(in crate::lang) struct Operator {
    policy: AtStop,
    told: usize,
    /// How much data was left when a halt last led back to an earlier instruction.
    left_at_last_return: Option<usize>,
}

impl Operator {
    pub fn new(policy: AtStop) -> Self {
        Self { policy, told: 0, left_at_last_return: None }
    }

    /// A stop for testing, before an instruction. Gives whether to go on.
    pub fn pause(&mut self, console: &mut Console, stop: impl FnOnce() -> String) -> bool {
        self.tell(console, stop, self.policy != AtStop::End)
    }

    /// A stop that the user has asked for. Gives whether to go on.
    pub fn attend(&mut self, console: &mut Console, stop: impl FnOnce() -> String) -> bool {
        self.tell(console, stop, self.policy == AtStop::Continue)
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
        self.tell(console, stop, goes_on)
    }

    fn tell(
        &mut self,
        console: &mut Console,
        stop: impl FnOnce() -> String,
        goes_on: bool,
    ) -> bool {
        self.told += 1;
        if !goes_on {
            console.say(&format!("{}; the run ends here (--at-stop continue goes on)", stop()));
        } else if self.told <= MOST_TOLD {
            console.say(&format!("{}; going on", stop()));
        } else if self.told == MOST_TOLD + 1 {
            console.say("further stops are not shown");
        }
        goes_on
    }
}
