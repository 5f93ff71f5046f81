//! The wording that is known to leave each function's sense as it is: the manual's own (section 9),
//! its like in English and Norwegian, and plain connectives.
//!
//! Commas part the phrases. `$f` is the function word, `$v` an operand and `$p` the mark P, so that
//! `square ROOT` can be harmless while `ROOT of the square` is not.

use crate::lang::alphacode::syntax::{A, Elementary, Form, Function, Role, Target};
use crate::lang::common::operation::Relation;

const CONNECTIVES: &str = "is, the, of, and, then, now, next, value, variable $v, parameter $v, \
    er, av, og, så, nå, deretter, verdi, verdien, variabel $v, parameteren $v, punch $p";
const ASSIGNING: &str = "let, becomes, set $v, set $v to, $v equal to, $v equals $v, \
    $v equals the, $v equals $f, la, være, blir, sett $v, sett $v til, lik";
const JUMPING: &str = "jump, jumps, jumping, go, goto, back, on to, to $v, to the, reference, \
    to reference, hopp, hopper, gå, tilbake, til $v, referanse, til referanse";
const CALLING: &str = "subroutine, to subroutine, subrutine, subrutinen, til subrutine";
const COMPARING: &str = "if, when, hvis, dersom, om, når";
const CARDS: &str = "onwards, onward, on, card, cards, number, numbers, values, item, items, \
    starting at, kort, tall, utover, videre, fra og med";

/// Every phrase that may stand in an instruction of this form.
pub(super) fn phrases(form: &Form) -> impl Iterator<Item = &'static str> {
    let shared = [
        (CONNECTIVES, true),
        (ASSIGNING, form.roles[A] == Role::Result),
        (JUMPING, matches!(form.target, Target::Reference | Target::Anywhere)),
        (CALLING, matches!(form.target, Target::Subroutine | Target::Anywhere)),
        (COMPARING, matches!(form.function, Function::Compare(_))),
        (CARDS, matches!(form.function, Function::Data | Function::Results)),
    ];
    let lists = shared.into_iter().filter_map(|(list, applies)| applies.then_some(list));
    let listed = form.wording.split([' ', '.', ',']).filter(|word| !word.contains('$'));
    lists.chain([own(form.function)]).flat_map(|list| list.split(", ")).chain(listed)
}

/// Besides the words with which the function is listed.
fn own(function: Function) -> &'static str {
    match function {
        Function::Moved => "copy, a copy, copied, kopi, kopiert, overført",
        Function::Plus => "sum, summen, added, added to, $f to, $f med, addert",
        Function::Minus => "difference, differansen",
        Function::Multiplied => "product, $f with, $f times, produktet, $f med",
        Function::Divided => "quotient, kvotienten, $f med, $f på",
        Function::Maximum => "greater of, larger of, $f with, største av, $f med",
        Function::Modulus => "$f with, $f med",
        Function::Of(Elementary::Root) => "square $f, kvadrat $f",
        Function::Of(Elementary::Log) => {
            "natural $f, base e, to base e, to the base e, naturlig $f, naturlige $f, \
             med grunntall e, $f til"
        }
        Function::Of(Elementary::Exp) => "exponential $f, base e, to base e, med grunntall e",
        Function::Of(Elementary::Sin | Elementary::Cos | Elementary::Tan) => {
            "radians, in radians, radianer, i radianer, $f til"
        }
        Function::Of(Elementary::Arcsin | Elementary::Arccos | Elementary::Arctan) => {
            "angle, in radians, vinkelen, i radianer"
        }
        Function::Compare(Relation::Greater) => "$f enn",
        Function::Compare(Relation::AtLeast) => "at least $f, $f som, minst $f",
        Function::Compare(Relation::Unequal) => "$f from, $f fra",
        Function::UpTo => "counting, $v times, repeat from, tell, $v ganger, gjenta fra",
        Function::Constant => "konstanten",
        Function::Modify => "instruction, by, with, instruksjon, neste, med",
        Function::Stop | Function::Finish => "here, her, stopp, slutt",
        Function::Buzz => "stopp",
        Function::Subroutine => "begin, begins, start, subrutine",
        Function::Data => "in, to, at, from cards, les, inn, i, til, fra kort",
        Function::Results => {
            "type, print, out, in batch, as batch, no $v, nr $v, felt, nummer, skriv, ut, fra"
        }
        Function::Series => "a, terms, power $f, with, at, summen, ledd, med",
        Function::Graph => "a, point, points, pts, les, fra, punkt, punkter, punkts, ved",
        Function::Integral => "a, steps, at, intervals, skritt, steg, med, intervall",
        Function::Equations => {
            "$f equations, $f equation, $f equa, $f eq, $f eqns, simultaneous, interval, with, \
             løs, med, intervall, intervaller, ved, ved hjelp av, bruk"
        }
        _ => "",
    }
}
