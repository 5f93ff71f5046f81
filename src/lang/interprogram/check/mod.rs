//! Everything that can be found wrong with a programme before it runs.

mod capacity;
mod flow;

use super::data_tape::{self, Following};
use super::parse::{self, Translation};
use super::syntax::{Constant, Count, FIRST_CONSTANT, Order, Programme};
use super::tape::{self, Frame};
use super::typed;
use crate::lang::common::diagnostic::sort_by_place;
use crate::lang::common::limits::MOST_FINDINGS;
use crate::lang::common::operation::Operator;
use crate::lang::{Diagnostic, Source};

pub(super) struct Survey {
    pub frames: Vec<Frame>,
    pub programme: Programme,
    pub findings: Vec<Diagnostic>,
    /// Whether blank tape has been put into typed text.
    pub is_mended: bool,
}

impl Survey {
    pub fn of(source: &Source, keeps_this: bool) -> Self {
        let mut frames = tape::frames(source);
        if !frames.iter().any(Frame::prints) {
            let findings =
                vec![Diagnostic::error("there is no programme here: nothing on it prints")];
            return Self { frames, programme: Programme::default(), findings, is_mended: false };
        }
        let mut translation = parse::translate(&frames);
        let is_mended = !translation.missing_blanks.is_empty();
        let guesses = std::mem::take(&mut translation.guesses);
        if is_mended {
            frames = typed::with_blanks(&frames, &translation.missing_blanks);
            translation = parse::translate(&frames);
        }
        let Translation { programme, mut findings, scaled_cells, .. } = translation;
        findings.extend(guesses);
        findings.extend(missing_labels(&programme));
        findings.extend(doubtful_constants(&programme));
        findings.extend(skipped_end(&programme));
        findings.extend(capacity::excess(&programme, scaled_cells as usize, frames[0].span));
        if !keeps_this {
            findings.extend(flow::uses_of_cut_this(&programme).take(MOST_FINDINGS));
        }
        findings.extend(data_tape::warning_of_start(&frames[programme.length..], &programme));
        sort_by_place(&mut findings);
        Self { frames, programme, findings, is_mended }
    }

    /// The programme and then all its data, as the 1960 compiler would be given them.
    pub fn whole_tape(&self, data: &[Source]) -> Vec<Frame> {
        [&self.frames[..self.programme.length], &self.following(data).whole().frames].concat()
    }

    pub fn following(&self, data: &[Source]) -> Following {
        data_tape::following(&self.programme, &self.frames, data)
    }

    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(Diagnostic::is_error)
    }
}

fn missing_labels(programme: &Programme) -> impl Iterator<Item = Diagnostic> + '_ {
    let missing = programme.statements.iter().filter_map(|statement| match statement.order {
        Order::GoTo(label) | Order::Execute(label) | Order::Repeat { label, .. } => {
            let Count { variable: None, constant } = label else { return None };
            let fault = || no_such_label(programme, constant).at(statement.span);
            programme.labelled(constant).is_none().then(fault)
        }
        _ => None,
    });
    missing.take(MOST_FINDINGS)
}

pub(super) fn no_such_label(programme: &Programme, label: i32) -> Diagnostic {
    let set = (0..).zip(&programme.labels).filter(|(_, statement)| statement.is_some());
    let set: Vec<String> = set.map(|(label, _)| format!("*{label}")).collect();
    let fault = Diagnostic::error(format!("no statement is labelled *{label}"));
    match set.is_empty() {
        true => fault.labelled("no labels are set"),
        false => fault.labelled(format!("labels set: {}", set.join(", "))),
    }
}

fn doubtful_constants(programme: &Programme) -> impl Iterator<Item = Diagnostic> + '_ {
    let doubtful = programme.statements.iter().filter_map(|statement| {
        let Order::Calculate(Operator::Subtract, Some(place)) = statement.order else {
            return None;
        };
        let constant =
            programme.constants.get(usize::try_from(place.base - FIRST_CONSTANT).ok()?)?;
        let Constant::Operand(numeral) = constant else { return None };
        let is_power = numeral.integer().unsigned_abs().is_power_of_two();
        (numeral.is_integer() && numeral.is_negative && is_power).then(|| {
            Diagnostic::warning("if THIS is scaled, the 1960 compiler adds this integer instead")
                .at(statement.span)
                .noting("it cannot change the sign of -1, -2, -4 and so on; chadless subtracts")
        })
    });
    doubtful.take(MOST_FINDINGS)
}

fn skipped_end(programme: &Programme) -> Option<Diagnostic> {
    let [.., before, last] = programme.statements.as_slice() else { return None };
    let is_conditional = matches!(before.order, Order::IfSign(..) | Order::Compare(..));
    (is_conditional && matches!(last.order, Order::End)).then(|| {
        Diagnostic::warning("where the condition fails, the programme runs on past its end")
            .at(last.span)
            .noting("translation stops here, and whatever follows is data")
    })
}
