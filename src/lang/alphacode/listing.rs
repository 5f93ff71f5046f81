//! A programme as a listing that reads back as the same programme.

use super::data::Datum;
use super::number::{Decimal, Number};
use super::parse::Programme;
use super::syntax::{A, B, C, Function, Instruction, Letter, Name, Stop, Target};

pub(super) fn marks(instruction: &Instruction) -> [char; 2] {
    let stop = match instruction.stop {
        Some(Stop::Always) => 'S',
        Some(Stop::Optional) => 'O',
        None => ' ',
    };
    [if instruction.punches { 'P' } else { ' ' }, stop]
}

/// A line for each instruction and datum. One that could not be read is a `?`.
pub(super) fn lines(programme: &Programme) -> Vec<String> {
    let line = |instruction: &Instruction| {
        let label = instruction.label.map(|label| label.to_string()).unwrap_or_default();
        let [punch, stop] = marks(instruction);
        let words = if instruction.is_whole { wording(instruction) } else { "?".to_owned() };
        let line = format!("{:>3} {words:56} {punch} {stop}", label.trim_start_matches('R'));
        line.trim_end().to_owned()
    };
    programme.instructions.iter().map(line).chain(programme.data.iter().map(listed_datum)).collect()
}

fn listed_datum(datum: &Datum) -> String {
    match (datum.value.as_ref().map(|&value| Decimal::written(value)), datum.serial) {
        (Ok(value), Some((batch, number))) => format!("{batch:3} {number:3} {value}"),
        (Ok(value), None) => value.to_string(),
        (Err(_), _) => "?".to_owned(),
    }
}

/// An instruction in the manual's words, without its reference and marks.
pub(super) fn wording(instruction: &Instruction) -> String {
    let (form, operands) = (instruction.form, instruction.operands);
    let mut columns = operands.map(|name| name.to_string());
    if let Some(constant) = instruction.constant {
        columns[C] = format!("({})", Decimal::written(constant));
    } else if form.function == Function::Modify {
        // An empty column is left out only where that cannot move another into its place.
        columns = operands.map(|it| if it.is_zero() { "N0".to_owned() } else { it.to_string() });
        let lacks_a = operands[A].is_zero() && operands[B] != Name::ONE;
        let omitted = [lacks_a, lacks_a && operands[B].is_zero(), operands[C].is_zero()];
        columns.iter_mut().zip(omitted).filter(|it| it.1).for_each(|(text, _)| text.clear());
    } else if matches!(form.function, Function::Data | Function::Results)
        && operands[C].letter == Letter::X
    {
        columns[C].push_str(" onwards");
    }
    let target = match instruction.target {
        Some(kind) if form.target == Target::Type => format!(". Type {kind}"),
        target => target.map(|name| name.to_string()).unwrap_or_default(),
    };
    let parts = [("$a", &*columns[A]), ("$b", &columns[B]), ("$c", &columns[C]), ("$d", &target)];
    let fill = |text: String, (place, part): (&str, &str)| text.replace(place, part);
    parts.into_iter().fold(form.wording.replace("$f", form.word), fill).trim().to_owned()
}
