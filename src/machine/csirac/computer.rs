//! The registers, the store and the drums, and what each gate does.

use super::command::{Command, From, HALF_WORD, P11, P20, To, WHOLE_WORD, Word};
use super::readers::{Holes, Readers};

pub(crate) const STORE_WORDS: usize = 768;
const DRUM_WORDS: usize = 1024;
const D_REGISTERS: usize = 16;
/// What the shifts numbered above this did is not known.
const LAST_KNOWN_SHIFT: Word = 13;
/// The two groups of digits that each make CS skip a command: p1-p11 and p15-p20.
const SKIP_GROUPS: [Word; 2] = [0x007ff, 0xfc000];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Registers {
    /// A whole word, which counts commands in p11. What PS adds below that carries into the count.
    pub sequence: Word,
    pub a: Word,
    pub b: Word,
    pub c: Word,
    pub h: Word,
    pub d: [Word; D_REGISTERS],
    /// What PK has left to be added to the next command.
    pub modifier: Word,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Memory {
    pub store: [Word; STORE_WORDS],
    drums: [[Word; DRUM_WORDS]; 4],
}

pub(crate) struct Machine<Place> {
    pub registers: Registers,
    pub memory: Box<Memory>,
    pub readers: Readers<Place>,
    pub na: Word,
    pub nb: Word,
    /// The place of the command last obeyed.
    pub obeyed: usize,
}

/// Something that the world outside the machine has to deal with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Signal {
    Type(Word),
    Punch(Word),
    Loudspeaker,
    Stop,
    TapeOut(Holes),
    LeftStore,
    /// Such a word reads as zero, and what is sent to it is lost.
    NoSuchWord(Word),
    UnknownShift(Word),
}

impl<Place> Machine<Place> {
    pub fn new(readers: Readers<Place>) -> Self {
        let memory = Box::new(Memory { store: [0; STORE_WORDS], drums: [[0; DRUM_WORDS]; 4] });
        Self { registers: Registers::default(), memory, readers, na: 0, nb: 0, obeyed: 0 }
    }

    pub fn next_place(&self) -> usize {
        (self.registers.sequence >> 10) as usize
    }

    /// None where the sequence register points outside the store.
    #[inline]
    pub fn next_command(&self) -> Option<Command> {
        let word = self.memory.store.get(self.next_place())?;
        Some(Command::decode(word + self.registers.modifier))
    }

    /// Obeys up to `most` commands. Gives how many, and the signal that cut them short.
    pub fn run(&mut self, most: u64) -> (u64, Option<Signal>) {
        for count in 1..=most {
            if let Err(signal) = self.obey() {
                return (count, Some(signal));
            }
        }
        (most, None)
    }

    #[inline]
    fn obey(&mut self) -> Result<(), Signal> {
        let command = self.next_command().ok_or(Signal::LeftStore)?;
        self.obeyed = self.next_place();
        self.registers.modifier = 0;
        add(&mut self.registers.sequence, P11);
        match self.fetch(command) {
            Ok(word) => self.send(word, command),
            Err(missing @ Signal::NoSuchWord(_)) => self.send(0, command).and(Err(missing)),
            Err(signal) => Err(signal),
        }
    }

    #[inline(always)]
    fn fetch(&mut self, Command { address, source, .. }: Command) -> Result<Word, Signal> {
        let Registers { a, b, c, h, d, sequence, .. } = &mut self.registers;
        let (n, drums) = (address as usize, &self.memory.drums);
        Ok(match source {
            From::M => *self.memory.store.get(n).ok_or(Signal::NoSuchWord(address))?,
            From::I => self.readers.read().ok_or(Signal::TapeOut(self.readers.selected))?,
            From::Na => self.na,
            From::Nb => self.nb,
            From::A => *a,
            From::Sa => *a & P20,
            From::Ha => *a >> 1 | *a & P20,
            From::Ta => *a << 1 & WHOLE_WORD,
            From::La => *a & 1,
            From::Ca => std::mem::take(a),
            From::Za => Word::from(*a != 0),
            From::B => *b,
            From::R => sign(*b),
            From::Rb => *b >> 1,
            From::C => *c,
            From::Sc => *c & P20,
            From::Rc => *c >> 1,
            From::D => d[n % D_REGISTERS],
            From::Sd => d[n % D_REGISTERS] & P20,
            From::Rd => d[n % D_REGISTERS] >> 1,
            From::Z => 0,
            From::Hl => *h,
            From::Hu => *h << 10,
            From::S => *sequence,
            From::Pe => P11,
            From::Pl => 1,
            From::K => address << 10,
            From::Ma => drums[0][n],
            From::Mb => drums[1][n],
            From::Mc => drums[2][n],
            From::Md => drums[3][n],
            From::Ps => P20,
        })
    }

    #[inline(always)]
    fn send(&mut self, word: Word, command: Command) -> Result<(), Signal> {
        let Registers { a, b, c, h, d, sequence, modifier } = &mut self.registers;
        let Memory { store, drums } = &mut *self.memory;
        let n = command.address as usize;
        match command.destination {
            To::M => *store.get_mut(n).ok_or(Signal::NoSuchWord(command.address))? = word,
            To::Q | To::Z => {}
            To::Ot => return Err(Signal::Type(word)),
            To::Op => return Err(Signal::Punch(word)),
            To::A => *a = word,
            To::Pa => add(a, word),
            To::Sa => add(a, word.wrapping_neg()),
            To::Ca => *a &= word,
            To::Da => *a |= word,
            To::Na => *a ^= word,
            To::P => return Err(Signal::Loudspeaker),
            To::B => *b = word,
            To::Xb => {
                let product = 2 * signed(word) * signed(*c);
                add(a, (product >> 20) as Word);
                *b = product as Word & WHOLE_WORD;
            }
            To::L => (*a, *b) = shifted(*a, *b, word | command.address << 10)?,
            To::C => *c = word,
            To::Pc => add(c, word),
            To::Sc => add(c, word.wrapping_neg()),
            To::D => d[n % D_REGISTERS] = word,
            To::Pd => add(&mut d[n % D_REGISTERS], word),
            To::Sd => add(&mut d[n % D_REGISTERS], word.wrapping_neg()),
            To::Hl => *h = word & HALF_WORD,
            To::Hu => *h = word >> 10,
            To::S => *sequence = word,
            To::Ps => add(sequence, word),
            To::Cs => {
                let skips = SKIP_GROUPS.iter().filter(|&group| word & group != 0).count();
                add(sequence, skips as Word * P11);
            }
            To::Pk => *modifier = word,
            To::Ma => drums[0][n] = word,
            To::Mb => drums[1][n] = word,
            To::Mc => drums[2][n] = word,
            To::Md => drums[3][n] = word,
            To::T if word != 0 => return Err(Signal::Stop),
            To::T => {}
        }
        Ok(())
    }
}

fn add(register: &mut Word, word: Word) {
    *register = register.wrapping_add(word) & WHOLE_WORD;
}

fn sign(word: Word) -> Word {
    word >> 19
}

fn signed(word: Word) -> i64 {
    i64::from(word ^ P20) - i64::from(P20)
}

/// A and B after destination L. They form a ring, round which A's sign travels a step late.
fn shifted(mut a: Word, mut b: Word, order: Word) -> Result<(Word, Word), Signal> {
    let number = order >> 10 & 15;
    if order & P20 == 0 {
        return Ok((a, b));
    }
    if number > LAST_KNOWN_SHIFT {
        return Err(Signal::UnknownShift(number));
    }
    let doubled = |word: Word, entering: Word| (word << 1 | entering) & WHOLE_WORD;
    let mut carried = sign(a);
    for _ in 0..=number / 2 {
        (a, b, carried) = (doubled(a, sign(b)), doubled(b, carried), sign(a));
    }
    Ok(if number % 2 == 1 { (doubled(b, carried), a) } else { (a, b) })
}
