//! The translator (section 12): from what was read to orders that can be obeyed, with its checks.

mod order;
mod paths;

use std::collections::{BTreeMap, BTreeSet};

use super::data::{Datum, Group};
use super::library::{Library, Routine};
use super::options::{Options, SUBROUTINE};
use super::parse::Programme;
use super::syntax::{
    Address, Function, Operand, Order, Parameter, Role, Variation, Written, X, Z, field,
};
use crate::lang::deuce_family::Findings;
use crate::lang::{Diagnostic, Span};

pub(super) use order::understand;

pub(super) struct Translation {
    /// None at all where any has a fault of its own.
    pub orders: Vec<Order>,
    pub library: Library,
    pub constants: Vec<Datum>,
    /// What follows the constants.
    pub data: Vec<Group>,
    pub findings: Findings,
}

pub(super) fn translate(programme: Programme, options: &Options, start: Span) -> Translation {
    let Programme { bindings, orders: written, numbers, mut findings, .. } = programme;
    let mut library = Library::new();
    for (binding, span) in bindings {
        if library.insert(binding.number, binding).is_some() {
            let message = format!("function {} is bound twice", binding.number);
            findings.add(Diagnostic::error(message).at(span));
        }
    }
    library.extend(&options.library);
    if written.is_empty() {
        findings.add(Diagnostic::error("there are no orders").at(start));
    }
    let places = locations(&written, &mut findings);
    let understand = |written: &Written| {
        let order = written.is_whole.then(|| order::understand(written, &library, &mut findings));
        let jump = jump(written, &places).map(|jump| findings.keep(jump));
        let order = order.flatten().filter(|_| jump != Some(None))?;
        Some(Order { jump: jump.flatten(), ..order })
    };
    let mut orders: Vec<Order> = written.iter().filter_map(understand).collect();
    let (constants, data) = constants(&orders, numbers, &mut findings);
    doubts(&orders, &library, &mut findings);
    if orders.len() == written.len() {
        paths::check(&orders, &library, &mut findings);
    } else {
        orders.clear();
    }
    Translation { orders, library, constants, data, findings }
}

fn locations(orders: &[Written], findings: &mut Findings) -> BTreeMap<u32, usize> {
    let mut places = BTreeMap::new();
    for (place, order) in orders.iter().enumerate() {
        let Some(location) = order.number(field::LOCATION) else { continue };
        let first = *places.entry(location).or_insert(place);
        if first != place {
            let cause =
                format!("symbolic location {location} is repeated: order {} has it too", first + 1);
            findings.add(order.error(field::LOCATION, cause));
        }
    }
    places
}

fn jump(order: &Written, places: &BTreeMap<u32, usize>) -> Option<Result<usize, Diagnostic>> {
    let location = order.number(field::NEXT)?;
    let unset = || order.error(field::NEXT, format!("no order has symbolic location {location}"));
    Some(places.get(&location).copied().ok_or_else(unset))
}

/// The constants are as many of the numbers as the orders name. The rest are data, unless a
/// modified order may reach them.
fn constants(
    orders: &[Order],
    numbers: Vec<Group>,
    findings: &mut Findings,
) -> (Vec<Datum>, Vec<Group>) {
    let all: Vec<&Datum> = numbers.iter().flat_map(|group| &group.data).collect();
    let (mut count, mut checked) = (0, BTreeSet::new());
    for order in orders {
        let Some(named) = order.constants() else { continue };
        let last = named.end - 1;
        let is_modified = matches!(order.variations[X], Variation::Modified(_));
        count = count.max(if is_modified { all.len() } else { last });
        let Some(named) = all.get(named.start - 1..last) else {
            let cause = format!("there is no constant {last}: {} follow the orders", all.len());
            findings.add(order.written.error(field::ADDRESSES, cause));
            continue;
        };
        for datum in named.iter().filter(|it| checked.insert((it.span.start, order.parameter))) {
            let fault = match order.places_integers() {
                true => datum.integer().err(),
                false => datum.number::<f64>().err(),
            };
            if let Some(fault) = fault.filter(|_| datum.fault().is_none()) {
                findings.add(fault);
            }
        }
    }
    all.iter().filter_map(|datum| datum.fault()).for_each(|fault| findings.add(fault));
    let (mut constants, mut data) = (Vec::new(), Vec::new());
    for mut group in numbers {
        constants.extend(group.data.drain(..group.data.len().min(count - constants.len())));
        data.extend((!group.data.is_empty()).then_some(group));
    }
    (constants, data)
}

/// Warns once of each function that the report does not define, or that is not emulated.
fn doubts(orders: &[Order], library: &Library, findings: &mut Findings) {
    let mut told = BTreeSet::new();
    let integers = integer_words(orders);
    for order in orders {
        let mut warn =
            |message: String| findings.add(Diagnostic::warning(message).at(order.written.span));
        if order.punches && order.form.parameter != Parameter::Scale {
            warn("the P digit punches only the result of a mathematical order".to_owned());
        }
        if let (Function::PunchNumber, Operand::Word(word)) = (order.function(), order.operands[X])
            && integers.contains(&word)
        {
            warn(format!("{word} holds an integer, which is punched as that many 32768ths"));
        }
        let doubt = match order.function() {
            Function::CountIntegers => {
                "the report does not define function 6; it is inferred to add integers, x + y to z"
                    .to_owned()
            }
            Function::CountUpTo => {
                "the report does not define function 7; it is inferred to add 1 to x \
                and jump until x reaches z, and then to clear x"
                    .to_owned()
            }
            Function::Library(number) => {
                match library.get(&number).map(|binding| binding.routine) {
                    None | Some(Routine::MachineCode) => not_emulated(number),
                    _ => continue,
                }
            }
            _ => continue,
        };
        if told.insert(doubt.clone()) {
            warn(doubt);
        }
    }
}

pub(super) fn not_emulated(number: u32) -> String {
    format!(
        "function {number} is a DEUCE machine-code subroutine, which is not emulated; \
        --{SUBROUTINE} {number}=sqrt or {number}=interpolate binds it to one that is built in"
    )
}

/// The words that are given integers, in blocks where no order may put a number over them.
fn integer_words(orders: &[Order]) -> BTreeSet<Address> {
    let (mut integers, mut numbers, mut unsure) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for order in orders {
        let at = if order.function() == Function::CountUpTo { X } else { Z };
        let Operand::Word(word) = order.operands[at] else { continue };
        match (order.function(), order.form.roles[at], order.variations[at]) {
            (Function::ReadInteger | Function::CountIntegers | Function::CountUpTo, ..) => {
                integers.insert(word)
            }
            _ if order.places_integers() => integers.insert(word),
            (_, Role::Result, Variation::Fixed) => numbers.insert(word),
            (_, Role::Result, _) => unsure.insert(word.block()),
            (_, Role::ToBlock, _) => {
                unsure.extend(word.block()..word.block() + order.blocks());
                true
            }
            _ => false,
        };
    }
    integers.retain(|word| !numbers.contains(word) && !unsure.contains(&word.block()));
    integers
}
