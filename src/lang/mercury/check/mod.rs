//! The faults that need a whole chapter to show, and the checklist of Appendix 1.

mod cycles;
mod survey;
mod unset;

use super::chapter::{Chapter, Drum, Instruction};
use super::fault::Fault;
use super::load::Load;
use super::parse;
use super::store::{Index, Letter};
use super::syntax::{IndexFormula, IntStep, Mention, Name, Order, Quantity, Statement, Usage};
use crate::lang::Diagnostic;
use crate::lang::common::diagnostic::sort_by_place;

pub(super) use survey::{LEADER, Survey, no_programme};

/// The drum has room for chapters 0 to 21.
const HIGHEST_CHAPTER: usize = 21;

/// All that the input routine finds in the chapters of `load`, with the checklist's warnings.
pub(super) fn input_faults(drum: &Drum, load: &mut Load) -> Vec<Diagnostic> {
    let mut found = std::mem::take(&mut load.diagnostics);
    let new = &drum.chapters[load.first_chapter..];
    for chapter in new {
        found.extend(unset_labels(chapter));
        cycles::check(chapter, &mut found);
        marks(chapter, &mut found);
        found.extend(bit_patterns(chapter));
        found.extend(uses_of_reserved(chapter));
        for instruction in chapter.own() {
            if let Statement::IntStep(step) = &instruction.statement {
                found.extend(integration(chapter, instruction, step));
            }
        }
    }
    if let Some(last) = new.iter().rfind(|chapter| !chapter.own().is_empty())
        && drum.highest_chapter() > HIGHEST_CHAPTER
    {
        let message = format!("Mercury's drum had room for only {HIGHEST_CHAPTER} chapters");
        found.push(Diagnostic::warning(message).at(last.heading));
    }
    let is_sound = !found.iter().any(Diagnostic::is_error);
    if let Some(start) = load.start.filter(|_| is_sound && load.first_chapter == 0) {
        found.extend(unset::check(drum, start));
    }
    in_order(found)
}

fn in_order(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    sort_by_place(&mut found);
    found.dedup();
    found
}

/// What a run meets only if it gets there: faults 8 and 13, and running on into `close`.
fn running_faults(drum: &Drum, load: &Load) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for chapter in &drum.chapters[load.first_chapter..] {
        for instruction in chapter.own() {
            // Without chapter 0, the rest of the tape is missing, and that has been said.
            if let (Statement::Across(entry) | Statement::Down(entry), Some(_)) =
                (&instruction.statement, load.start)
            {
                found.extend(drum.resolve(chapter, *entry).err().map(|it| it.at(instruction.span)));
            }
        }
        let last = chapter.own().last().filter(|last| can_go_on(&last.statement));
        if let Some(last) =
            last.filter(|last| !matches!(last.statement, Statement::Halt | Statement::Faulty))
        {
            let message =
                format!("the run can go on past the last instruction of {}", chapter.name());
            found.push(Diagnostic::warning(message).at(last.span).noting(chapter.how_to_end()));
        }
    }
    found
}

/// Whether the next instruction can be obeyed straight after this one.
fn can_go_on(statement: &Statement) -> bool {
    !matches!(
        statement,
        Statement::Jump(_)
            | Statement::Switch(_)
            | Statement::Across(_)
            | Statement::Up
            | Statement::End
            | Statement::Rmp
            | Statement::Order(Order { function: Order::JUMP, .. })
    )
}

fn mentions(instructions: &[Instruction]) -> impl Iterator<Item = &Mention> {
    instructions.iter().flat_map(|instruction| &instruction.mentions)
}

fn unset_labels(chapter: &Chapter) -> impl Iterator<Item = Diagnostic> {
    mentions(&chapter.instructions).filter_map(|mention| {
        let Usage::Label(label) = mention.usage else { return None };
        (!chapter.labels.contains_key(&label)).then(|| {
            let own = chapter.labels.iter().filter(|(_, at)| **at >= chapter.built_in);
            let set: Vec<String> = own.map(|(label, _)| label.to_string()).collect();
            let set = if set.is_empty() { "none".to_owned() } else { set.join(", ") };
            let detail = format!("no instruction of {} is labelled {label}", chapter.name());
            Fault::LabelNotSet.error(detail).at(mention.span).labelled(format!("labels set: {set}"))
        })
    })
}

/// An index that remembers a label is no number, and is of use only in its own chapter.
fn marks(chapter: &Chapter, found: &mut Vec<Diagnostic>) {
    let (mut marked, mut counted): (Vec<Index>, Vec<Index>) = (Vec::new(), Vec::new());
    for instruction in chapter.own() {
        let is_mark = matches!(instruction.statement, Statement::Mark { .. });
        let list = if is_mark { &mut marked } else { &mut counted };
        for mention in &instruction.mentions {
            if let Usage::Set(Name::Index(index)) = mention.usage
                && !list.contains(&index)
            {
                list.push(index);
            }
        }
    }
    for instruction in chapter.own() {
        if let Statement::Switch(index) = instruction.statement {
            if !marked.contains(&index) {
                let message =
                    format!("{} has no `{}) = …)` for this jump", chapter.name(), index.glyph());
                found.push(Diagnostic::warning(message).at(instruction.span));
            }
            continue;
        }
        for mention in &instruction.mentions {
            if let Usage::Read(Name::Index(index)) = mention.usage
                && marked.contains(&index)
                && !counted.contains(&index)
                && !matches!(instruction.statement, Statement::Mark { .. })
            {
                let message =
                    format!("`{}` remembers a label, and is not its number", index.glyph());
                found.push(Diagnostic::warning(message).at(mention.span));
            }
        }
    }
}

/// `j = 955` is sound only as bits for a machine order to pick up.
fn bit_patterns(chapter: &Chapter) -> impl Iterator<Item = Diagnostic> {
    let has_orders =
        chapter.has(|it| matches!(it, Statement::Order(Order { function: Order::LOAD, .. })));
    chapter.own().iter().filter(move |_| !has_orders).filter_map(|instruction| {
        let Statement::AssignIndex { formula: IndexFormula::Plain(sum), .. } =
            &instruction.statement
        else {
            return None;
        };
        let [term] = &sum.0[..] else { return None };
        let [Quantity::Constant(number @ 512.0..=1023.0)] = term.factors[..] else { return None };
        let warning = Diagnostic::warning(parse::wrapping(number as i32));
        (!term.is_negative).then(|| warning.at(instruction.span))
    })
}

/// Where the user's part of a library programme takes what Appendix 5 keeps from it.
fn uses_of_reserved(chapter: &Chapter) -> Vec<Diagnostic> {
    let Some(reserved) = chapter.reserved else { return Vec::new() };
    let (part, number) = (reserved.part, chapter.programme);
    let solution =
        chapter.instructions[..chapter.built_in].iter().find_map(|it| match it.statement {
            Statement::IntStep(step) => Some(step.groups[0]..=step.groups[0] + step.room),
            _ => None,
        });
    let sets = mentions(chapter.own()).filter_map(|mention| {
        let Usage::Set(name) = mention.usage else { return None };
        let is_solution = matches!(name, Name::Location(at) | Name::From(at)
            if solution.as_ref().is_some_and(|group| group.contains(&at)));
        let name = reserved.spelling(name).or(is_solution.then_some("y1 to yn"))?;
        let message = format!("{part} sets `{name}`, which programme -{number} keeps for itself");
        let rule = format!("it must leave alone {}", reserved.names.replace(' ', ", "));
        Some(Diagnostic::warning(message).at(mention.span).noting(rule))
    });
    let ups = chapter.own().iter().filter(|it| it.statement == Statement::Up).map(|up| {
        let message = format!("`up` leaves programme -{number} before it has its result");
        Diagnostic::warning(message).at(up.span).noting(chapter.how_to_end())
    });
    sets.chain(ups).collect()
}

/// The supplementary checks for the Runge-Kutta routine.
fn integration(chapter: &Chapter, call: &Instruction, step: &IntStep) -> Option<Diagnostic> {
    let is_end = |statement: &Statement| *statement == Statement::Order(Order::END_OF_SEQUENCE);
    if !chapter.has(is_end) {
        let message =
            format!("{} has no `592, 0` to end the sequence for `int step`", chapter.name());
        return Some(Diagnostic::error(message).at(call.span));
    }
    let sequence = &chapter.instructions[*chapter.labels.get(&step.label)?..];
    let sequence = &sequence[..sequence.iter().position(|it| is_end(&it.statement))?];
    let [y, _, g, h] = step.groups;
    let is_reserved = |name: Name| match name {
        Name::Index(index) => index == Index::N,
        Name::From(start) => [y, g, h].contains(&start),
        Name::Location(address) => {
            [Letter::H, Letter::X].map(Letter::special).contains(&address)
                || [y, g, h].iter().any(|start| (1..=step.room).contains(&(address - start)))
        }
    };
    let altered = mentions(sequence)
        .find(|mention| matches!(mention.usage, Usage::Set(name) if is_reserved(name)))?;
    let message = "the sequence for `int step` must not alter n, h, x or the groups y, g and h";
    Some(Diagnostic::warning(message).at(altered.span))
}
