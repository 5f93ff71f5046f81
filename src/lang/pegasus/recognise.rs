//! Whether a tape or text is Pegasus Autocode, faulty or not.

use super::allocation::OPENING;
use super::outline::{self, Outline};
use crate::lang::{LEAST_LIKENESS, Source};

/// Symbols looked at.
const SAMPLE: usize = 40_000;

/// The evidence sets the band that the likeness lies in, and the share of lines that are
/// instructions its place there. From the strongest down: a J directive that enters the Autocode;
/// an interlude that jumps, or forms that no other language has; assignments and little else.
pub(super) fn likeness(source: &Source) -> f32 {
    let symbols = source.symbols();
    let sample = outline::lines(&symbols[..symbols.len().min(SAMPLE)]).map(Outline::of_symbols);
    let lines: Vec<Outline> = sample.filter(|line| !line.is_empty() && !line.is_data()).collect();
    // Tape in another code reads as a few long lines, which may by chance begin like instructions.
    let short = || lines.iter().filter(|line| line.is_short());
    let count = |is_kind: fn(&Outline) -> bool| short().filter(|line| is_kind(line)).count();
    let instructions = count(Outline::is_instruction);
    let share = instructions as f32 / lines.len().max(1) as f32;
    let has_entry = count(Outline::is_entry) > 0;
    let is_headed = lines
        .first()
        .is_some_and(|first| matches!(first.as_str(), "D" | "N" | OPENING) || first.is_j());
    let is_entered = count(|line| line.as_str().starts_with("(→") && line.is_distinctive()) > 0;
    let is_plausible = is_headed || share >= 0.25;
    let has_own_forms = count(Outline::is_distinctive) > 0 && instructions > 1 && share >= 0.5;
    if has_entry && is_plausible {
        0.8 + 0.2 * share
    } else if is_entered && is_plausible || has_own_forms {
        0.6 + 0.3 * share
    } else if count(Outline::is_assignment) > 0 && share >= 0.9 {
        LEAST_LIKENESS
    } else {
        0.4 * share
    }
}
