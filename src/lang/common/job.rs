//! What a run is given, and what `check` gives back.

use super::{Budget, Console, Diagnostic, Settings, Severity, Source, limits};

pub(crate) struct Job<'a> {
    pub programme: &'a Source,
    /// For the main reader, after whatever follows the programme itself.
    pub data: &'a [Source],
    /// For the second reader.
    pub data_b: &'a [Source],
    pub settings: &'a Settings,
    pub arithmetic: Arithmetic,
    pub at_stop: AtStop,
    pub date: jiff::civil::Date,
    pub budget: Budget,
    /// Whether to tell the console of each step.
    pub trace: bool,
}

impl<'a> Job<'a> {
    /// A job with no data and the usual choices.
    pub fn new(programme: &'a Source, settings: &'a Settings, date: jiff::civil::Date) -> Self {
        Self {
            programme,
            data: &[],
            data_b: &[],
            settings,
            arithmetic: Arithmetic::default(),
            at_stop: AtStop::default(),
            date,
            budget: Budget::new(Budget::DEFAULT_STEPS),
            trace: false,
        }
    }

    /// For a machine code, which has no arithmetic but its machine's.
    pub(in crate::lang) fn warn_of_arithmetic(&self, console: &mut Console) {
        if self.arithmetic == Arithmetic::Double {
            console.report(&Diagnostic::warning("--arithmetic has no effect on machine code"));
        }
    }

    /// Everything that a diagnostic may point into.
    pub fn sources(&self) -> Vec<&'a Source> {
        let data = self.data.iter().chain(self.data_b);
        std::iter::once(self.programme).chain(data).chain(self.settings.sources()).collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Arithmetic {
    /// The machine's own word length and rounding
    #[default]
    Period,
    /// IEEE double precision, for comparison
    Double,
}

/// What the absent operator does when the machine stops and waits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum AtStop {
    /// Go on where the programme plainly has more to do
    #[default]
    Auto,
    /// Always go on
    Continue,
    /// End the run
    End,
}

/// What `check` finds.
#[derive(Debug, Default)]
pub(crate) struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// Lines for a person to read, such as machine orders or a flow listing. Often none.
    pub listing: Vec<String>,
}

impl Report {
    pub fn of(finding: Diagnostic) -> Self {
        Self { diagnostics: vec![finding], listing: Vec::new() }
    }

    pub(in crate::lang) fn cut_short(self) -> Self {
        Self { diagnostics: limits::most_telling(self.diagnostics), ..self }
    }

    pub fn warnings(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.severity == Severity::Warning).count()
    }

    pub fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
    }
}
