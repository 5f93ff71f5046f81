//! `→M` in Sirius Autocode, which enters machine orders with the link in X2 and n0 in X3.

use std::collections::BTreeSet;

use crate::code::Token;
use crate::lang::pegasus::sirius_orders::{COMPILER_END, Line, Loader, alters_compiler};
use crate::lang::pegasus::syntax::Frames;
use crate::lang::pegasus::tape::{Cursor, Tape};
use crate::lang::sirius_family::{Equipment, Installation};
use crate::lang::{Budget, Console, Diagnostic, Halt, Job, TapePunch};
use crate::machine::sirius::{Access, CONTROL, Channel, Order, WORDS, address, signed, word_of};

const LINK: usize = 2;
const N0: usize = 3;
/// Stands for the place in the compiler that the link led to.
const RETURN: usize = COMPILER_END - 1;
/// A loop that goes through the store would bury everything else.
const MOST_WARNINGS: usize = 10;

/// The machine as the Autocode leaves it to the user's own orders.
pub(super) struct Sirius {
    pub installation: Installation,
    loader: Loader,
    /// The first line that could not be stored.
    unknown: Option<Frames>,
    /// Which words the tape or its orders have set. What the others held is not known.
    is_set: Vec<bool>,
    /// Likewise of the accumulators.
    is_accumulator_set: [bool; 10],
    warnings: BTreeSet<String>,
}

/// The Autocode's own readers and punch. Its second reader stands for the teleprinter's keys.
pub(super) struct Peripherals<'a, 'tape> {
    pub readers: &'a mut [Cursor<'tape>; 2],
    pub punch: &'a mut TapePunch,
}

impl Sirius {
    pub fn new(job: &Job) -> Result<Self, Halt> {
        Ok(Self {
            installation: Installation::new(job)?,
            loader: Loader::default(),
            unknown: None,
            is_set: vec![false; WORDS],
            is_accumulator_set: std::array::from_fn(|accumulator| accumulator <= N0),
            warnings: BTreeSet::new(),
        })
    }

    pub fn store(&mut self, tape: &Tape, line: &Frames) {
        match self.loader.take(&tape.text(line)) {
            Some(Line::Order(place, Order(word))) => {
                (self.installation.machine.store[place], self.is_set[place]) = (word, true);
            }
            Some(Line::Unknown) => self.unknown = self.unknown.take().or(Some(line.clone())),
            Some(Line::Address) | None => {}
        }
    }

    pub fn unknown_line(&self) -> Option<&Frames> {
        self.unknown.as_ref()
    }

    /// Obeys orders from `entry` until they return, and gives n0. None where the run ends in them.
    pub fn call(
        &mut self,
        [entry, n0]: [i64; 2],
        peripherals: &mut Peripherals,
        budget: &mut Budget,
        console: &mut Console,
    ) -> Result<Option<i64>, Halt> {
        let x = &mut self.installation.machine.x;
        (x[CONTROL], x[LINK], x[N0]) = (word_of(entry), word_of(RETURN as i64), word_of(n0));
        let mut has_begun = false;
        loop {
            let (place, order) = self.installation.machine.fetch();
            if place == RETURN && has_begun {
                return Ok(Some(signed(self.installation.machine.x[N0])));
            } else if !self.is_set[place] {
                let message =
                    format!("not emulated: this leads to word {place}, which has no order");
                let note = "the tape stores none there, and the compiler's own are lost";
                return Err(Halt::unable(Diagnostic::error(message).noting(note)));
            } else if !budget.spend(1) {
                return Err(budget.exhausted(None).noting(format!("it has got to word {place}")));
            }
            has_begun = true;
            self.watch(place, order, console);
            if !self.installation.obey(place, order, peripherals, console)? {
                return Ok(None);
            }
        }
    }

    /// Warns of an order that meddles with what only the compiler knew.
    fn watch(&mut self, place: usize, order: Order, console: &mut Console) {
        let word = address(self.installation.machine.n(order));
        let named = || format!("the order {order} in word {place}");
        let reads = |what: String| {
            Diagnostic::warning(format!("{} reads {what}, which nothing has set", named()))
                .noting("it is taken as 0; on Sirius it held whatever the Autocode kept there")
        };
        let of_store = match order.access() {
            Some(Access::Read) if !self.is_set[word] => Some(reads(format!("word {word}"))),
            Some(Access::Write) => {
                let is_new = !std::mem::replace(&mut self.is_set[word], true);
                (is_new && word < COMPILER_END).then(|| alters_compiler(&named(), word))
            }
            _ => None,
        };
        let unset = order.uses().into_iter().find(|&used| !self.is_accumulator_set[used]);
        for accumulator in order.sets().into_iter().chain(unset) {
            self.is_accumulator_set[accumulator] = true;
        }
        for warning in of_store.into_iter().chain(unset.map(|unset| reads(format!("X{unset}")))) {
            if self.warnings.len() < MOST_WARNINGS && self.warnings.insert(warning.message.clone())
            {
                console.report(&warning);
            }
        }
    }
}

impl Equipment for Peripherals<'_, '_> {
    fn read(&mut self, channel: Channel) -> Option<u16> {
        let reader = &mut self.readers[channel as usize];
        let holes = reader.tape.frames.get(reader.at)?.holes?;
        reader.at += 1;
        Some(holes)
    }

    fn put_out(&mut self, _: Channel, frame: u16, console: &mut Console) -> Result<(), Halt> {
        self.punch.token(Token::Value(frame), console)
    }

    /// What is on the tape is most likely for the Autocode, and no reason to pass a stop.
    fn has_data(&self) -> bool {
        false
    }
}
