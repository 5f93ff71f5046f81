//! What is said of the machine's stops and cautions. Instructions are named as the lamps showed them.

use crate::code::deuce::instruction::{Instruction, SOURCE};
use crate::lang::{Diagnostic, Halt};
use crate::machine::deuce::{Caution, Machine, Stop, Unknown};

/// The last word on a run that ends well, or else its fault.
pub(super) fn of(stop: Stop, machine: &Machine) -> Result<Diagnostic, Halt> {
    let (order, lamps) = (machine.instruction, machine.units.punch.lamps);
    let place = format!("{} ({order})", order.name());
    let message = match stop {
        Stop::Unknown(unknown) => return Err(with_alarm(not_known(unknown, order), machine)),
        Stop::OutOfCards => format!("the reader is out of cards, and the machine waits at {place}"),
        Stop::ForOperator => format!("the machine has stopped at {place}"),
        Stop::Idle => format!("the machine is in a loop at {place}, which it never leaves"),
    };
    let notes = [
        (stop == Stop::OutOfCards && order.0 != 0)
            .then(|| "the programme is ready to read more; --data gives it cards".to_owned()),
        (stop == Stop::ForOperator && order.0 == 0)
            .then(|| "that is a blank word: the programme may be incomplete".to_owned()),
        (stop == Stop::ForOperator).then(|| {
            "this may be its end or a failure; --at-stop continue gives single shots".to_owned()
        }),
        (lamps != 0).then(|| format!("the O.S. lamps show {}", lamps.cast_signed())),
    ];
    let notes = notes.into_iter().flatten().collect();
    if machine.units.alarm {
        let fault = Diagnostic::error(format!("the alarm is sounding: {message}"));
        return Err(Halt::fault(Diagnostic { notes, ..fault }));
    }
    let say = if stop == Stop::OutOfCards { Diagnostic::note } else { Diagnostic::warning };
    Ok(Diagnostic { notes, ..say(message) })
}

/// Adds what the operator would see to the `halt` at the step limit.
pub(super) fn at_limit(halt: Halt, machine: &mut Machine) -> Halt {
    let mut halt = halt.noting(format!("the machine has got to {}", machine.instruction.name()));
    if machine.lacks_cards() {
        halt = halt
            .noting("the reader is running and empty, so it may be waiting for a card (--data)");
    }
    with_alarm(halt, machine)
}

fn with_alarm(halt: Halt, machine: &Machine) -> Halt {
    if machine.units.alarm { halt.noting("the alarm is sounding") } else { halt }
}

fn not_known(unknown: Unknown, order: Instruction) -> Halt {
    let what = match unknown {
        Unknown::Trigger => &format!("is trigger {}, which a Mark I lacks", order.get(SOURCE)),
        Unknown::StartInEvenMinorCycle => "starts the multiplier or divider in an even minor cycle",
        Unknown::Ds21InDivision => "uses DS21 before the divider has finished",
        Unknown::LongModification => "has the Modifier act for more than one minor cycle",
    };
    let gap = Diagnostic::error(format!("not emulated: {} ({order}) {what}", order.name()));
    let gap = gap.noting("what the real machine did here is not known");
    Halt::unable(match unknown {
        Unknown::StartInEvenMinorCycle => gap.noting("the deck may lack its initial card"),
        _ => gap,
    })
}

pub(super) fn caution(caution: Caution, order: Instruction) -> Diagnostic {
    let (what, note) = match caution {
        Caution::QuotientOutOfRange => (
            "divides by a number that is too small, so the result means nothing",
            "the divisor has to be the greater in size",
        ),
        Caution::Ts16Changed => (
            "changes TS16 while the multiplier or divider is at work",
            "they go on with the word that they began with; the real machine may not have",
        ),
    };
    Diagnostic::warning(format!("{} ({order}) {what}", order.name())).noting(note)
}
