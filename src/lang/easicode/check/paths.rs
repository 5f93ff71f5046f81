//! The translator's check of the high-speed store along every path (section 5): no block is used
//! as data while it holds a subroutine, and no subroutine is obeyed unless its block holds it.
//!
//! Each block is followed by itself. A subroutine of orders is followed once for each content that
//! the block may have on entry, so that what one caller leaves there does not reach another.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use crate::lang::Diagnostic;
use crate::lang::deuce_family::Findings;
use crate::lang::easicode::library::Library;
use crate::lang::easicode::syntax::{
    BLOCK_LETTERS, BLOCK_WORDS, Function, Operand, Order, Role, Variation, X, Y, Z, field,
};

/// Bounds the work on a programme that is built to be difficult.
const MOST_VISITS: usize = 500_000;

/// The subroutine that a block holds, or None for data.
type Held = Option<u32>;
/// The entry to the subroutine of orders that is being followed. None in the main programme.
type Context = Option<(usize, Held)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    context: Context,
    place: usize,
    held: Held,
}

/// Where subroutines lie. One that is not bound has a place of its own, outside the six blocks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    Block(usize),
    Unknown(u32),
}

fn home(number: u32, library: &Library) -> Home {
    library.get(&number).map_or(Home::Unknown(number), |binding| Home::Block(binding.block))
}

fn fetched(order: &Order) -> Option<u32> {
    match (order.function(), order.operands[X]) {
        (Function::FetchSubroutine, Operand::Number(number)) => Some(number),
        _ => None,
    }
}

fn obeyed(order: &Order) -> Option<u32> {
    if let Function::Library(number) = order.function() { Some(number) } else { None }
}

pub(super) fn check(orders: &[Order], library: &Library, findings: &mut Findings) {
    let mut room = MOST_VISITS;
    check_flow(orders, &explore(orders, &mut room, |_, held| held), findings);
    let numbers = orders.iter().filter_map(|order| fetched(order).or(obeyed(order)));
    for own in numbers.map(|number| home(number, library)).collect::<BTreeSet<_>>() {
        let after = |order: &Order, held: Held| match (fetched(order), own) {
            (Some(number), _) if home(number, library) == own => Some(number),
            (_, Home::Block(block)) if fills(order, block) => None,
            _ => held,
        };
        let mut faults = BTreeMap::new();
        for Visit { place, held, .. } in explore(orders, &mut room, after) {
            let Some(order) = orders.get(place).filter(|_| !faults.contains_key(&place)) else {
                continue;
            };
            faults.extend(misuse(order, own, held, library).map(|fault| (place, fault)));
        }
        faults.into_values().for_each(|fault| findings.add(fault));
    }
    if room == 0 {
        findings.add(Diagnostic::warning("the programme has too many paths for all to be checked"));
    }
}

/// Every way that each order can be reached. `after` gives what an order leaves in the block.
fn explore(orders: &[Order], room: &mut usize, after: impl Fn(&Order, Held) -> Held) -> Vec<Visit> {
    let mut waiting = vec![Visit { context: None, place: 0, held: None }];
    let (mut seen, mut visits) = (HashSet::new(), Vec::new());
    let mut returns: HashMap<Context, BTreeSet<(Context, usize)>> = HashMap::new();
    let mut exits: HashMap<Context, BTreeSet<Held>> = HashMap::new();
    while let Some(visit) = waiting.pop().filter(|_| *room > 0) {
        if !seen.insert(visit) {
            continue;
        }
        *room -= 1;
        visits.push(visit);
        let Visit { context, place, held } = visit;
        let Some(order) = orders.get(place) else { continue };
        let held = after(order, held);
        match (order.function(), order.jump) {
            (Function::Enter, Some(entry)) => {
                let inner = Some((entry, held));
                returns.entry(inner).or_default().insert((context, place + 1));
                waiting.push(Visit { context: inner, place: entry, held });
                let known = exits.get(&inner).into_iter().flatten();
                waiting.extend(known.map(|&held| Visit { context, place: place + 1, held }));
            }
            (Function::Leave, _) if exits.entry(context).or_default().insert(held) => {
                let callers = returns.get(&context).into_iter().flatten();
                waiting.extend(callers.map(|&(context, place)| Visit { context, place, held }));
            }
            _ => {
                waiting.extend(order.successors(place).map(|place| Visit { context, place, held }))
            }
        }
    }
    visits
}

fn check_flow(orders: &[Order], visits: &[Visit], findings: &mut Findings) {
    let reached: BTreeSet<usize> = visits.iter().map(|visit| visit.place).collect();
    let in_main = visits.iter().filter(|visit| visit.context.is_none());
    for order in in_main.filter_map(|visit| orders.get(visit.place)) {
        if order.function() == Function::Leave {
            let cause = "End of Subroutine can be reached without Enter Subroutine".to_owned();
            findings.add_tolerated(order.written.error(field::FUNCTION, cause));
        }
    }
    let runs_off =
        |last: &&Order| reached.contains(&orders.len()) && last.function() != Function::Halt;
    if let Some(last) = orders.last().filter(runs_off) {
        let fault = Diagnostic::error("the programme can run past its last order");
        findings.add_tolerated(fault.at(last.written.span).noting("Finish is f = 31"));
    }
    for (place, order) in orders.iter().enumerate().skip(1) {
        // An endless loop may still be closed with Finish, for the translator.
        let is_closing = order.function() == Function::Finish;
        if !reached.contains(&place) && reached.contains(&(place - 1)) && !is_closing {
            findings.add(Diagnostic::warning("no path leads to this order").at(order.written.span));
        }
    }
}

/// The blocks that x, y or z covers.
fn blocks(order: &Order, at: usize) -> std::ops::Range<usize> {
    match (order.operands[at], order.form.roles[at]) {
        (Operand::Word(word), Role::FromBlock | Role::ToBlock) => {
            word.block()..word.block() + order.blocks()
        }
        (Operand::Word(word), _) => word.block()..word.block() + 1,
        _ => 0..0,
    }
}

/// Whether an order writes every word of a block, which makes it a block of data again.
fn fills(order: &Order, block: usize) -> bool {
    let is_whole = match order.form.roles[Z] {
        Role::ToBlock => true,
        Role::Result => order.variations[Z] == Variation::Tabular && order.length == BLOCK_WORDS,
        _ => false,
    };
    is_whole && blocks(order, Z).contains(&block)
}

fn misuse(order: &Order, own: Home, held: Held, library: &Library) -> Option<Diagnostic> {
    let written = &order.written;
    if let Some(number) = obeyed(order).filter(|&it| home(it, library) == own && held != Some(it)) {
        let instead = held.map_or("data".to_owned(), |other| format!("subroutine {other}"));
        let cause = match own {
            Home::Block(block) => format!("block {} holds {instead} instead", BLOCK_LETTERS[block]),
            Home::Unknown(_) => "it has not been fetched".to_owned(),
        };
        let cause = format!("subroutine {number} is obeyed, but on a path to here {cause}");
        return Some(written.error(field::FUNCTION, cause).noting("Fetch Subroutine is f = 21"));
    }
    let (Home::Block(block), Some(number)) = (own, held) else { return None };
    let is_used =
        |at: &usize| blocks(order, *at).contains(&block) && !(*at == Z && fills(order, block));
    let is_modifier = |at: &usize| match order.variations[*at] {
        Variation::Modified(word) => word.block() == block,
        _ => false,
    };
    let address = [X, Y, Z].into_iter().find(is_used).map(|at| field::ADDRESSES + at);
    let field =
        address.or([X, Y, Z].into_iter().find(is_modifier).map(|at| field::MODIFIERS + at))?;
    let letter = BLOCK_LETTERS[block];
    let cause = format!(
        "block {letter} is used as data, but on a path to here it holds subroutine {number}"
    );
    let rule = "a block holds data again once all its 32 words are written";
    Some(written.error(field, cause).noting(rule))
}
