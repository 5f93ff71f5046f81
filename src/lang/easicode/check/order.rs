//! Checks an order's fields against its function (section 6(i)), and says what it means.

use crate::lang::deuce_family::Findings;
use crate::lang::easicode::library::{Library, Routine};
use crate::lang::easicode::syntax::{
    Address, BLOCK_LETTERS, BLOCK_WORDS, Content, DRUM_BLOCKS, FIRST_SUBROUTINE, Form, Function,
    HIGHEST_NUMBER, MOST_A_CARD, Operand, Order, Parameter, Role, Variation, Written, X, Y, Z,
    field,
};

/// An address has three columns.
const MOST_IN_A_FIELD: u32 = 999;

/// None where it has faults, which are all recorded. Its jump is left to be filled in.
pub(in crate::lang::easicode) fn understand(
    written: &Written,
    library: &Library,
    findings: &mut Findings,
) -> Option<Order> {
    let number = written.number(field::FUNCTION).unwrap_or(0);
    let Some(mut form) = Form::numbered(number) else {
        let cause = match written.fields[field::FUNCTION] {
            Content::Empty => "the order has no function number".to_owned(),
            _ => format!("there is no function {number}"),
        };
        findings.add(written.error(field::FUNCTION, cause));
        return None;
    };
    let routine = library.get(&number).map(|binding| binding.routine);
    match (form.function, routine) {
        (_, Some(Routine::SquareRoot)) => {
            (form.name, form.roles[Y]) = ("Square Root", Role::Unused)
        }
        (_, Some(Routine::Interpolation)) => {
            (form.name, form.roles[Y]) = ("Interpolation", Role::Table)
        }
        // What another subroutine takes is not known, so it is taken to be what it is given.
        (Function::Library(_), _) => {
            let is_empty = |at: &usize| written.fields[field::ADDRESSES + at] == Content::Empty;
            [X, Y, Z].into_iter().filter(is_empty).for_each(|at| form.roles[at] = Role::Unused);
        }
        _ => {}
    }
    let before = findings.errors();
    let order = Fields::new(form, written, findings).order();
    (findings.errors() == before).then_some(order)
}

struct Fields<'a> {
    form: Form,
    written: &'a Written,
    /// Where each of the written fields is taken from.
    sources: [usize; field::COUNT],
    findings: &'a mut Findings,
}

impl<'a> Fields<'a> {
    /// The report leaves it open which column some operands and lengths go in, so either will do.
    fn new(form: Form, written: &'a Written, findings: &'a mut Findings) -> Self {
        let mut sources = std::array::from_fn(|field| field);
        let mut settle = |base: usize, usual: usize, other: usize| {
            if written.fields[base + usual] == Content::Empty
                && !written.fields[base + other].is_void()
            {
                sources.swap(base + usual, base + other);
            }
        };
        match form.function {
            Function::Transfer | Function::CountUpTo => {
                settle(field::ADDRESSES, Z, Y);
                settle(field::MODIFIERS, Z, Y);
            }
            Function::PunchColumn | Function::PunchDrum => settle(field::MODIFIERS, X, Z),
            _ => {}
        }
        Self { form, written, sources, findings }
    }

    fn get(&self, field: usize) -> Content {
        self.written.fields[self.sources[field]]
    }

    fn refuse(&mut self, field: usize, expected: &str) {
        let (source, function) =
            (self.sources[field], self.written.fields[field::FUNCTION].spelt(1));
        let (name, given) = (field::NAMES[source], self.get(field).spelt(field::WIDTHS[field]));
        let what = format!("f = {function} ({})", self.form.name);
        let cause = match self.get(field) {
            Content::Empty => format!("{what} needs {name}: {expected}"),
            _ if expected.is_empty() => format!("{what} takes no {name}, but has {given}"),
            _ => format!("{what} takes as {name} {expected}, not {given}"),
        };
        self.findings.add(self.written.error(source, cause));
    }

    fn order(mut self) -> Order {
        let operands = [X, Y, Z].map(|at| self.operand(at));
        let parameter = self.parameter();
        let (variations, length) = match self.form.function.is_general() {
            true => self.general_length(),
            false => self.variations(operands),
        };
        self.locations();
        let order = Order {
            form: self.form,
            operands,
            variations,
            length,
            parameter,
            jump: None,
            punches: !self.get(field::PUNCH).is_void(),
            stops: !self.get(field::STOP).is_void(),
            written: self.written.clone(),
        };
        [X, Z].into_iter().for_each(|at| self.extent(&order, at));
        order
    }

    fn is_whole_block(&self, at: usize) -> bool {
        matches!(self.get(field::ADDRESSES + at), Content::Place(_, 0))
    }

    fn operand(&mut self, at: usize) -> Operand {
        let (role, function) = (self.form.roles[at], self.form.function);
        let takes_block = matches!(role, Role::FromBlock | Role::ToBlock)
            || function.is_general()
            || function == Function::Transfer && self.is_whole_block(Z);
        let is_fast = !matches!(role, Role::Unused | Role::Drum | Role::Index);
        let numbers = match role {
            Role::Value => 0..=0,
            Role::Integer => 0..=MOST_IN_A_FIELD,
            Role::Drum => 1..=DRUM_BLOCKS as u32,
            Role::Index if function == Function::Constant => 1..=MOST_IN_A_FIELD,
            Role::Index => FIRST_SUBROUTINE..=HIGHEST_NUMBER,
            // No field is wide enough for this.
            _ => u32::MAX..=u32::MAX,
        };
        let expected = match (self.get(field::ADDRESSES + at), role) {
            (content, Role::Unused) if content.is_void() => return Operand::None,
            (Content::Number(number), _) if numbers.contains(&number) => {
                return Operand::Number(number);
            }
            (Content::Place(block, position), _)
                if is_fast && position <= BLOCK_WORDS as u32 && (position > 0 || takes_block) =>
            {
                return Operand::Word(Address::new(block, position));
            }
            (_, Role::Unused) => "",
            (_, Role::Drum) => "a drum block from 001 to 192",
            (_, Role::Index) if function == Function::Constant => "a constant's number, from 001",
            (_, Role::Index) => "a subroutine's number, from 032 to 096",
            (_, Role::FromBlock | Role::ToBlock) => "a block such as A00, or a word of it",
            _ => "a word from A01 to F32",
        };
        self.refuse(field::ADDRESSES + at, expected);
        Operand::None
    }

    fn parameter(&mut self) -> u32 {
        let given = self.written.number(field::PARAMETER).unwrap_or(0);
        let (range, expected) = match self.form.parameter {
            Parameter::Unused => (0..=0, String::new()),
            Parameter::Scale => (0..=4, "a scaling from 1 to 4".to_owned()),
            Parameter::Blocks(most) => (0..=most, format!("up to {most} blocks")),
            Parameter::NumbersACard => {
                (1..=MOST_A_CARD as u32, "from 1 to 6 numbers a card".to_owned())
            }
            Parameter::Kind => (1..=2, "1 for a number or 2 for an integer".to_owned()),
        };
        if !range.contains(&given) {
            self.refuse(field::PARAMETER, &expected);
            return *range.start();
        }
        given
    }

    /// Section 11: the M of the one address is a length, in words or in drum blocks.
    fn general_length(&mut self) -> ([Variation; 3], usize) {
        let at = if self.form.roles[X] == Role::Unused { Z } else { X };
        let is_drum = self.form.roles[at] == Role::Drum;
        let most = if is_drum { DRUM_BLOCKS } else { BLOCK_WORDS };
        for other in [X, Y, Z].into_iter().filter(|&other| other != at) {
            if !self.get(field::MODIFIERS + other).is_void() {
                self.refuse(field::MODIFIERS + other, "");
            }
        }
        let length = match self.get(field::MODIFIERS + at) {
            Content::Number(length) if (1..=most).contains(&(length as usize)) => length as usize,
            Content::Empty if self.is_whole_block(at) => BLOCK_WORDS,
            _ => {
                self.refuse(field::MODIFIERS + at, &format!("a length from 001 to {most:03}"));
                1
            }
        };
        let mut variations = [Variation::Fixed; 3];
        variations[at] = if is_drum { Variation::Fixed } else { Variation::Tabular };
        (variations, length)
    }

    /// Section 7: each M is a column's length, or the address of a modifier.
    fn variations(&mut self, operands: [Operand; 3]) -> ([Variation; 3], usize) {
        let function = self.form.function;
        let takes_columns =
            !function.branches() && !matches!(self.form.parameter, Parameter::Blocks(_));
        let (mut variations, mut length, mut is_modified) = ([Variation::Fixed; 3], None, false);
        for at in [X, Y, Z] {
            let is_variable = matches!(operands[at], Operand::Word(_))
                || self.form.roles[at] == Role::Drum
                || function == Function::Constant && at == X;
            let is_copied_whole = function == Function::Transfer && self.is_whole_block(at);
            let content = match self.get(field::MODIFIERS + at) {
                Content::Empty if is_copied_whole => Content::Number(BLOCK_WORDS as u32),
                content => content,
            };
            let expected = match content {
                _ if content.is_void() => continue,
                _ if operands[at] == Operand::None && self.form.roles[at] != Role::Unused => {
                    continue;
                }
                // Clearing a column may give its length for the zero too.
                Content::Number(_) if operands[at] == Operand::Number(0) => continue,
                _ if !is_variable => String::new(),
                Content::Place(block, position @ 1..=32) if length.is_none() => {
                    is_modified = true;
                    variations[at] = Variation::Modified(Address::new(block, position));
                    continue;
                }
                Content::Number(given @ 1..=32) if takes_columns && !is_modified => {
                    variations[at] = Variation::Tabular;
                    let first = *length.get_or_insert(given);
                    if first == given {
                        continue;
                    }
                    format!("the length of its other column, {first:03}")
                }
                _ if is_modified => {
                    "a modifier, since tabular and modify cannot be mixed".to_owned()
                }
                _ if length.is_some() => {
                    "a length, since tabular and modify cannot be mixed".to_owned()
                }
                _ if takes_columns => "a length up to 032, or a modifier's word".to_owned(),
                _ => "a modifier's word".to_owned(),
            };
            self.refuse(field::MODIFIERS + at, &expected);
        }
        (variations, length.unwrap_or(1) as usize)
    }

    fn locations(&mut self) {
        for field in [field::LOCATION, field::NEXT] {
            if self.written.number(field).is_some_and(|location| location > HIGHEST_NUMBER) {
                self.refuse(field, "a symbolic location from 1 to 96");
            }
        }
        match (self.form.function, self.written.number(field::NEXT)) {
            (function, None) if function.branches() => {
                self.refuse(field::NEXT, "where it jumps to")
            }
            (Function::Leave | Function::Finish, Some(_)) => self.refuse(field::NEXT, ""),
            _ => {}
        }
    }

    /// Successive blocks do not go round from the last to the first.
    fn extent(&mut self, order: &Order, at: usize) {
        let blocks = if order.function().is_general() { order.length } else { order.blocks() };
        let room = match (self.form.roles[at], order.operands[at]) {
            (Role::FromBlock | Role::ToBlock, Operand::Word(word)) => {
                BLOCK_LETTERS.len() - word.block()
            }
            (Role::Drum, Operand::Number(block)) => DRUM_BLOCKS + 1 - block as usize,
            _ => return,
        };
        if blocks > room {
            let first = self.get(field::ADDRESSES + at).spelt(3);
            let cause = format!("{blocks} blocks from {first} would run past the last block");
            self.findings.add(self.written.error(field::ADDRESSES + at, cause));
        }
    }
}
