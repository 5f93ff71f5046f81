//! Huffman codes and the bits that they are read from (ITU-T T.81, annexes C and F.2.2).

/// For each 16 bits, the length of the code that they begin with (0 for none) and its symbol.
#[derive(Clone, Default)]
pub(super) struct Table {
    short: Vec<[u8; 2]>,
    all: Vec<[u8; 2]>,
}

/// Most codes are this short, and a table of them stays in the cache.
const SHORT: usize = 9;

impl Table {
    /// `counts` has the number of codes of each length.
    pub fn new(counts: &[u8], symbols: &[u8]) -> Self {
        let lengths = (1..).zip(counts).flat_map(|(length, &count)| vec![length; count.into()]);
        let mut all = Vec::new();
        for (length, &symbol) in lengths.zip(symbols) {
            all.resize((all.len() + (1 << (16 - length))).min(1 << 16), [length, symbol]);
        }
        let whole = |code: &[u8; 2]| if usize::from(code[0]) <= SHORT { *code } else { [0; 2] };
        Self { short: all.iter().step_by(1 << (16 - SHORT)).map(whole).collect(), all }
    }
}

/// The coded data between two marks. Beyond its end there are zeros.
pub(super) struct Bits {
    bytes: Vec<u8>,
    position: usize,
}

impl Bits {
    pub fn new(mut stuffed: &[u8]) -> Self {
        let mut bytes = Vec::with_capacity(stuffed.len());
        while let Some(at) = memchr::memchr(0xff, stuffed) {
            let is_data = stuffed.get(at + 1) == Some(&0);
            bytes.extend(&stuffed[..at + usize::from(is_data)]);
            stuffed = &stuffed[at + 1 + usize::from(is_data)..];
        }
        bytes.extend(stuffed);
        Self { bytes, position: 0 }
    }

    #[inline]
    fn peek(&self) -> usize {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let word = match rest.first_chunk() {
            Some(word) => *word,
            None => std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0)),
        };
        (u32::from_be_bytes(word) << (self.position % 8) >> 16) as usize
    }

    #[inline]
    pub fn skip(&mut self, bits: u32) {
        self.position += bits as usize;
    }

    /// Up to 16.
    pub fn take(&mut self, bits: u32) -> usize {
        let value = self.peek() >> (16 - bits);
        self.skip(bits);
        value
    }

    /// As its high and low four bits. None where the bits are no code.
    #[inline]
    pub fn symbol(&mut self, table: &Table) -> Option<(u32, u32)> {
        let next = self.peek();
        let [length, symbol] = match *table.short.get(next >> (16 - SHORT))? {
            [0, _] => *table.all.get(next)?,
            code => code,
        };
        self.skip(length.into());
        Some(((symbol >> 4).into(), (symbol & 15).into()))
    }

    /// The whole bytes not yet read, or None if more has been read than there is.
    pub fn rest(&self) -> Option<&[u8]> {
        self.bytes.get(self.position.div_ceil(8)..)
    }
}
