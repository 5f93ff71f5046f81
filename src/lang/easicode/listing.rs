//! A programme as a table that reads back as the same programme, and as a flow listing.

use super::data::{self, Datum};
use super::parse::Programme;
use super::syntax::{Content, Function, Order, Written, field};

fn columns(cells: impl Iterator<Item = String>) -> String {
    cells.zip(field::WIDTHS).map(|(cell, width)| format!("{cell:0$} ", width.max(2) + 1)).collect()
}

fn heading() -> String {
    columns(field::NAMES.into_iter().map(String::from))
}

/// Its fields, with `-` for an empty one.
pub(super) fn row(order: &Written) -> String {
    let cell = |(content, width): (&Content, usize)| match content {
        Content::Empty => "-".to_owned(),
        _ => content.spelt(if width == 3 { width } else { 1 }),
    };
    columns(order.fields.iter().zip(field::WIDTHS).map(cell))
}

/// An order that could not be read is a `?`. `orders` tell which constants are integers.
pub(super) fn lines(programme: &Programme, orders: &[Order]) -> Vec<String> {
    let bindings = programme.bindings.iter().map(|(binding, _)| binding.to_string());
    let rows = programme.orders.iter().map(|order| {
        let remark = order.form().map_or(String::new(), |form| format!("# {}", form.name));
        if order.is_whole { row(order) + &remark } else { "?".to_owned() }
    });
    let heading = (!programme.orders.is_empty()).then(heading);
    let mut count = 0;
    let numbers = programme.numbers.iter().map(|group| {
        let number = |datum: &Datum| {
            count += 1;
            match datum.digits() {
                Ok(digits) if is_integer(count, datum, orders) => format!("{digits:+}"),
                Ok(digits) => data::listed(digits),
                Err(_) => "?".to_owned(),
            }
        };
        group.data.iter().map(number).collect::<Vec<_>>().join(" ")
    });
    bindings
        .chain(heading)
        .chain(rows)
        .chain(numbers)
        .map(|line| line.trim_end().to_owned())
        .collect()
}

/// A field of nine digits does not say whether it holds an integer. Where no order says so either,
/// five digits at its end are one if the programme reads any.
fn is_integer(number: usize, datum: &Datum, orders: &[Order]) -> bool {
    let places = |order: &&Order| order.constants().is_some_and(|named| named.contains(&number));
    let reads_integers = || orders.iter().any(|order| order.function() == Function::ReadInteger);
    let is_called_one =
        orders.iter().find(places).map_or_else(reads_integers, Order::places_integers);
    datum.integer().is_ok() && (is_called_one || datum.number::<f64>().is_err())
}

/// The flow diagram of section 12(i): each order with its code number and those that may follow.
pub(super) fn flow(orders: &[Order]) -> Vec<String> {
    let line = |(place, order): (usize, &Order)| {
        let code =
            |next: usize| if next < orders.len() { code_number(next) } else { "none".to_owned() };
        let next = match order.function() {
            Function::Leave => "back".to_owned(),
            Function::Enter => format!("{} {}", code(order.jump.unwrap_or(place)), code(place + 1)),
            _ => order.successors(place).map(code).collect::<Vec<_>>().join(" "),
        };
        format!("{}  {}{next:10} {}", code_number(place), row(&order.written), order.form.name)
    };
    let heading = (!orders.is_empty()).then(|| format!("code  {}next", heading()));
    heading.into_iter().chain(orders.iter().enumerate().map(line)).collect()
}

pub(super) fn code_number(place: usize) -> String {
    format!("{:04}", place + 1)
}
