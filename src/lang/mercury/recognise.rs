//! Whether a tape or text is Mercury Autocode, faulty or not.

use super::store::Directives;
use super::syntax::{Formula, IndexFormula, Item, Statement};
use super::tape::Tape;
use super::{parse, spelling};
use crate::lang::{LEAST_LIKENESS, Source};

const LINES_SAMPLED: usize = 200;
/// A teleprinter line has 68 characters. Far longer ones are not worth parsing.
const LONGEST_LINE: usize = 2000;

pub(super) fn likeness(source: &Source) -> f32 {
    let sources = [source];
    let mut tape = Tape::new(&sources);
    let directives = Directives::default();
    let (mut lines, mut sound, mut telling) = (0.0_f32, 0.0, 0);
    let (mut has_chapter, mut has_end) = (false, false);
    for _ in 0..LINES_SAMPLED {
        let Some(mut line) = tape.next_line() else { break };
        line.range.start = line.range.start.max(line.range.end.saturating_sub(LONGEST_LINE));
        let glyphs = spelling::instruction(&line);
        if spelling::is_numeric(&glyphs) {
            continue;
        }
        let parsed = parse::line(&line, &glyphs, &directives);
        lines += 1.0;
        if parsed.is_faulty {
            continue;
        }
        sound += 1.0;
        telling += usize::from(is_telling(&parsed.item));
        match parsed.item {
            Item::Chapter(_) => has_chapter = true,
            Item::Instruction(Statement::End) => has_end = true,
            Item::Title | Item::Instruction(Statement::Caption(_)) => drop(tape.next_line()),
            _ => {}
        }
    }
    let share = sound / lines.max(1.0);
    // The less there is that only Mercury has, the greater the share that has to be sound.
    let needed = match (telling, has_chapter) {
        (0, true) if has_end => 0.7,
        (0, _) if (has_chapter || has_end) && sound >= 2.0 => 0.9,
        (0, _) => return 0.0,
        (1, false) if sound < 2.0 => 1.0,
        (1, false) => 0.5,
        _ => 0.25,
    };
    let certainty = (telling + usize::from(has_chapter)).min(4) as f32 / 4.0;
    if share >= needed {
        LEAST_LIKENESS + (1.0 - LEAST_LIKENESS) * share * certainty
    } else {
        0.4 * share
    }
}

/// Whether the line is one that prose and the other autocodes do not have.
fn is_telling(item: &Item) -> bool {
    match item {
        Item::Instruction(Statement::Assign { formula: Formula::Plain(_), query, .. })
        | Item::Instruction(Statement::AssignIndex {
            formula: IndexFormula::Plain(_),
            query,
            ..
        }) => *query,
        Item::Instruction(Statement::End | Statement::Up | Statement::Space | Statement::Halt) => {
            false
        }
        Item::Chapter(_) | Item::Title | Item::Nothing | Item::NextTape | Item::Numbers { .. } => {
            false
        }
        _ => true,
    }
}
