//! The variables, the parameters and the subroutines' links.

use crate::lang::alphacode::number::Number;
use crate::lang::alphacode::syntax::{AUXILIARIES, Letter, Name, PARAMETERS, VARIABLES};

/// An index into the variables or the parameters.
pub(super) type Cell = u16;

/// Both lie in arrays of this size, so that masking a cell spares a check of its bounds.
const CELLS: usize = 4096;
const LINKS: usize = 32;
/// After the programme's own cells come the constant 1, a place for what is put into X0 or N0,
/// and a constant for each instruction.
pub(super) const ONE: Cell = (VARIABLES + AUXILIARIES + 1) as Cell;
pub(super) const NOWHERE: Cell = ONE + 1;
pub(super) const CONSTANTS: Cell = NOWHERE + 1;
const _: () = assert!(PARAMETERS < ONE as u32);

/// Where END OF goes back to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link {
    Unset,
    Jump(u16),
    /// To the next stage of DIFF. EQUATIONS, and after the last to this instruction.
    Equations(u16),
}

pub(super) struct Store<N> {
    pub variables: [N; CELLS],
    pub parameters: [i32; CELLS],
    pub links: [Link; LINKS],
}

/// Where an operand is read from.
pub(super) fn cell(name: Name) -> Cell {
    match name.letter {
        Letter::T => (VARIABLES + name.number) as Cell,
        Letter::Plain if name.number > 0 => ONE,
        _ => name.number as Cell,
    }
}

/// Where a result goes.
pub(super) fn result_cell(name: Name) -> Cell {
    if name.number == 0 { NOWHERE } else { cell(name) }
}

impl<N: Number> Store<N> {
    pub fn new() -> Box<Self> {
        let (variables, parameters) = ([N::ZERO; CELLS], [0; CELLS]);
        let mut store = Box::new(Self { variables, parameters, links: [Link::Unset; LINKS] });
        store.set_variable(ONE, N::ONE);
        store.set_parameter(ONE, 1);
        store
    }

    #[inline(always)]
    pub fn variable(&self, cell: Cell) -> N {
        self.variables[usize::from(cell) % CELLS]
    }

    #[inline(always)]
    pub fn set_variable(&mut self, cell: Cell, value: N) {
        self.variables[usize::from(cell) % CELLS] = value;
    }

    #[inline(always)]
    pub fn parameter(&self, cell: Cell) -> i64 {
        self.parameters[usize::from(cell) % CELLS].into()
    }

    #[inline(always)]
    pub fn set_parameter(&mut self, cell: Cell, value: i32) {
        self.parameters[usize::from(cell) % CELLS] = value;
    }

    #[inline(always)]
    pub fn link(&mut self, subroutine: Cell) -> &mut Link {
        &mut self.links[usize::from(subroutine) % LINKS]
    }
}
