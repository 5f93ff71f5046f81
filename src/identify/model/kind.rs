//! The kinds of text, and the model of each.

use std::sync::{LazyLock, OnceLock};

use super::symbol::{Context, HIGH_DIGIT, LETTER, LETTERS, OTHER_SIGN, SORTS, SYMBOLS, Symbol};
use crate::code::Code;

/// With a larger share of letters that are not English words, single letters are names.
const MOSTLY_NAMES: f32 = 0.2;

#[derive(Clone, Copy)]
struct TextKind {
    /// As a table's `carries` gives it.
    name: &'static str,
    sample: &'static str,
    /// The share of its letters that are not English words.
    foreign: f32,
}

macro_rules! kinds {
    ($($name:literal $foreign:literal,)*) => {
        [$(TextKind { name: $name, sample: include_str!(concat!($name, ".txt")), foreign: $foreign },)*]
    };
}

const KINDS: &[TextKind] = &kinds![
    "prose" 0.06,
    "autocode" 0.3,
    "formulas" 0.45,
    "numbers" 0.5,
    "orders" 0.5,
    "algol" 0.3,
    "assembly" 0.6,
    "danish" 0.7,
    "russian" 1.0,
    "initial-orders" 1.0,
    "elliott-orders" 1.0,
    "whirlwind-orders" 0.9,
    "columns" 1.0,
    "pictures" 1.0,
    "lgp-hex" 1.0,
    "lgp-orders" 0.5,
    "g15-hex" 1.0,
    "part-programme" 1.0,
    "records" 0.7,
];
/// So many of the first kinds are those of a table that names none.
const USUAL: usize = 5;
/// That one code may carry.
pub(crate) const MOST_KINDS: usize = 11;

/// How many observations the wider counts are worth against a sample's own.
const SMOOTHING: f32 = 5.0;
/// How many characters share one symbol, and so its chance.
const HIGH_DIGITS: f32 = 8.0;
const OTHER_SIGNS: f32 = 24.0;

pub(crate) struct Model {
    /// By context, then by symbol.
    costs: Vec<[f32; SYMBOLS]>,
    pub is_cyrillic: bool,
}

impl Model {
    pub fn cost(&self, before: Context, symbol: Symbol) -> f32 {
        self.costs[before.index(SYMBOLS)][usize::from(symbol.0)]
    }
}

/// The models of what a code carries. Each is made when it is first wanted.
pub(crate) fn models_of(code: &Code) -> Vec<&'static Model> {
    static MODELS: [OnceLock<Model>; KINDS.len()] = [const { OnceLock::new() }; _];
    let is_named = |&kind: &usize| code.table.carries.iter().any(|name| name == KINDS[kind].name);
    let mut kinds: Vec<usize> = (0..KINDS.len()).filter(is_named).take(MOST_KINDS).collect();
    if kinds.is_empty() {
        kinds.extend(0..USUAL);
    }
    kinds.into_iter().map(|kind| MODELS[kind].get_or_init(|| model(kind))).collect()
}

/// By context, with all letters as one, then by the sort.
type Counts = [[f32; SORTS]; SORTS + Context::OTHERS.len()];

static POOLED: LazyLock<Counts> = LazyLock::new(|| count_sorts((0..USUAL).flat_map(observations)));
static ENGLISH: LazyLock<English> =
    LazyLock::new(|| English::read(include_str!("letter_pairs.txt")));

/// Each symbol of a kind's sample, with what comes before it. A tab is a space.
fn observations(kind: usize) -> impl Iterator<Item = (Context, Symbol)> {
    let glyphs = KINDS[kind].sample.chars().map(|glyph| if glyph == '\t' { ' ' } else { glyph });
    glyphs
        .map(move |glyph| Symbol::of(glyph, kind >= USUAL))
        .scan(Context::LINE_START, |before, symbol| {
            Some((std::mem::replace(before, before.then(symbol)), symbol))
        })
}

fn count_sorts(observations: impl Iterator<Item = (Context, Symbol)>) -> Counts {
    let mut counts = [[0.0; SORTS]; _];
    observations.for_each(|(before, symbol)| counts[before.index(SORTS)][symbol.sort()] += 1.0);
    counts
}

fn totals(counts: &Counts) -> [f32; SORTS] {
    std::array::from_fn(|sort| counts.iter().map(|row| row[sort]).sum())
}

/// Chances from `counts`, drawn towards `wider` by `weight` observations.
fn smoothed<const N: usize>(counts: &[f32; N], wider: &[f32; N], weight: f32) -> [f32; N] {
    let total = counts.iter().sum::<f32>() + weight;
    std::array::from_fn(|at| (counts[at] + weight * wider[at]) / total)
}

fn model(kind: usize) -> Model {
    let (counts, TextKind { sample, foreign, .. }) = (count_sorts(observations(kind)), KINDS[kind]);
    let mut pairs = vec![[0.0; SYMBOLS]; SYMBOLS + Context::OTHERS.len()];
    for (before, symbol) in observations(kind).filter(|_| kind >= USUAL) {
        pairs[before.index(SYMBOLS)][usize::from(symbol.0)] += 1.0;
    }
    let own_letters =
        std::array::from_fn(|letter| pairs.iter().map(|row| row[LETTER + letter]).sum());
    let own_letters = smoothed(&own_letters, &[1.0 / LETTERS as f32; LETTERS], LETTERS as f32);
    let anywhere = smoothed(&totals(&POOLED), &[1.0 / SORTS as f32; SORTS], 4.0 * SORTS as f32);
    let in_this_kind = smoothed(&totals(&counts), &anywhere, 2.0 * SORTS as f32);
    let row = |before: Context| {
        let mut sorts = in_this_kind;
        if before != Context::Unknown {
            let wider = smoothed(&POOLED[before.index(SORTS)], &in_this_kind, 3.0 * SMOOTHING);
            let wider = std::array::from_fn(|sort| 0.75 * wider[sort] + 0.25 * in_this_kind[sort]);
            sorts = smoothed(&counts[before.index(SORTS)], &wider, 2.0 * SMOOTHING);
        }
        let (goes_on, letters) = ENGLISH.after(before, sorts[LETTER], foreign, &own_letters);
        let ends = (1.0 - goes_on) / (1.0 - sorts[LETTER]);
        let by_sort = std::array::from_fn(|symbol| match symbol {
            LETTER.. => goes_on * letters[symbol - LETTER],
            _ => ends * sorts[symbol],
        });
        let mut chances = smoothed(&pairs[before.index(SYMBOLS)], &by_sort, 6.0 * SMOOTHING);
        chances[HIGH_DIGIT] /= HIGH_DIGITS;
        chances[OTHER_SIGN] /= OTHER_SIGNS;
        chances.map(|chance| -chance.log2())
    };
    let contexts =
        (0..SYMBOLS as u8).map(|symbol| Context::After(Symbol(symbol))).chain(Context::OTHERS);
    Model { costs: contexts.map(row).collect(), is_cyrillic: sample.contains('Я') }
}

/// Counts of letter pairs. The last row and column are the edge of a word.
struct English(Vec<Vec<f32>>);

impl English {
    fn read(table: &str) -> Self {
        let row = |line: &str| line.split_whitespace().flat_map(str::parse).collect();
        Self(table.lines().map(row).collect())
    }

    /// The chance of a letter after `before`, which is `usual` over all letters, and of each one.
    fn after(
        &self,
        before: Context,
        usual: f32,
        foreign: f32,
        own: &[f32; LETTERS],
    ) -> (f32, [f32; LETTERS]) {
        let letter = before.letter();
        let row = &self.0[letter.unwrap_or(LETTERS)];
        let counts: [f32; LETTERS] = std::array::from_fn(|next| match before {
            Context::Unknown => self.0[next].iter().sum(),
            _ => row[next] + 0.5,
        });
        let total: f32 = counts.iter().sum();
        let letters =
            std::array::from_fn(|at| (1.0 - foreign) * counts[at] / total + foreign * own[at]);
        let in_english = total / (total + row[LETTERS]);
        let goes_on = letter.map_or(usual, |_| (1.0 - foreign) * in_english + foreign * usual);
        // Where single letters are names, English says little about where a word ends.
        (if foreign > MOSTLY_NAMES { (goes_on + usual) / 2.0 } else { goes_on }, letters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Evidence is a likelihood ratio only while the chances add up.
    #[test]
    fn chances_add_up_to_one() {
        for row in (0..KINDS.len()).flat_map(|kind| model(kind).costs) {
            let chance = |symbol: usize| (-row[symbol]).exp2();
            let sum = (0..SYMBOLS).map(chance).sum::<f32>()
                + chance(HIGH_DIGIT) * (HIGH_DIGITS - 1.0)
                + chance(OTHER_SIGN) * (OTHER_SIGNS - 1.0);
            assert!((sum - 1.0).abs() < 1e-3, "{sum}");
        }
    }

    #[test]
    fn every_kind_that_a_table_names_is_modelled() {
        for code in crate::code::builtins().iter().filter(|code| !code.table.carries.is_empty()) {
            assert_eq!(models_of(code).len(), code.table.carries.len(), "{}", code.name);
        }
    }
}
