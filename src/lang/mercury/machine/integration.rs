//! `int step` (Part 2), by the classical fourth-order Runge-Kutta formula. The g's keep the
//! starting y's, and the h's gather the slopes.

use super::stop::{Obeyed, OrOverflow, Stop};
use super::{Flow, Machine};
use crate::lang::mercury::estimate;
use crate::lang::mercury::number::{Number, Rounding::Rounded};
use crate::lang::mercury::store::{Index, Letter};
use crate::lang::mercury::syntax::{IntStep, Label, Whole};

/// For each slope but the last: its weight in sixths, and the part of the step that follows it.
const STAGES: [(i16, f64); 3] = [(1, 0.5), (2, 0.5), (2, 1.0)];

#[derive(Clone, Copy)]
pub(super) struct Step<N> {
    sequence: Label,
    /// The instruction after the `int step`.
    resume: usize,
    /// The cells of y1, f1, g1 and h1.
    groups: [usize; 4],
    equations: usize,
    start: N,
    length: N,
    slopes_found: usize,
}

impl<N: Number> Machine<'_, '_, N> {
    pub(super) fn begin_step(&mut self, step: IntStep, resume: usize) -> Obeyed<Flow> {
        let equations = self.count(Whole::Index(Index::N), "n, the number of equations,")?;
        if equations == 0 {
            return Err(Stop::fault("n, the number of equations, is 0"));
        }
        if equations > step.room as usize && self.library.is_none() {
            self.warn(format!("n is {equations}, so each of f, g, h and y needs `→ {equations}`"));
        }
        let mut groups = [0; 4];
        for (cell, start) in groups.iter_mut().zip(step.groups) {
            *cell = self.store.main_block(start + 1, equations)?.start;
        }
        self.work(16 * equations, estimate::integration_step(equations))?;
        let [y, _, g, h] = groups;
        self.store.cells.copy_within(y..y + equations, g);
        self.store.cells[h..h + equations].fill(N::ZERO);
        let [start, length] =
            [Letter::X, Letter::H].map(|it| self.store.cells[it.special() as usize]);
        let sequence = step.label;
        let step = Step { sequence, resume, groups, equations, start, length, slopes_found: 0 };
        self.integrations.insert(self.chapter, step);
        Ok(Flow::Label(sequence))
    }

    /// `592, 0`: the f's have been worked out.
    pub(super) fn continue_step(&mut self) -> Obeyed<Flow> {
        let Some(step) = self.integrations.get_mut(&self.chapter) else {
            return Err(Stop::fault("`592, 0` has been reached with no `int step` under way"));
        };
        step.advance(&mut self.store.cells[..]).or_overflow()?;
        if step.slopes_found <= STAGES.len() {
            return Ok(Flow::Label(step.sequence));
        }
        let resume = step.resume;
        self.integrations.remove(&self.chapter);
        Ok(Flow::Resume(resume))
    }
}

impl<N: Number> Step<N> {
    /// Takes in the slopes, and moves x and the y's to where the next are wanted or the step ends.
    fn advance(&mut self, cells: &mut [N]) -> Option<()> {
        let stage = STAGES.get(self.slopes_found);
        self.slopes_found += 1;
        let (weight, part) = stage.copied().unwrap_or((1, 1.0));
        let distance = N::nearest(self.length.value() * part)?;
        let sixth = self.length.over(N::from_index(6))?;
        for equation in 0..self.equations {
            let [y, f, g, h] = self.groups.map(|first| first + equation);
            cells[h] = cells[h].plus(N::nearest(cells[f].value() * f64::from(weight))?, Rounded)?;
            let (run, slope) =
                if stage.is_some() { (distance, cells[f]) } else { (sixth, cells[h]) };
            cells[y] = cells[g].plus(run.times(slope, Rounded)?, Rounded)?;
        }
        cells[Letter::X.special() as usize] = self.start.plus(distance, Rounded)?;
        Some(())
    }
}
