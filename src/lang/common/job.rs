//! What a language is given, and how its work can end.

use super::{Budget, Diagnostic, Settings, Severity, Source, Span, limits};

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

/// Why a run ended early.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The programme has errors that `check` finds.
    Invalid(Vec<Diagnostic>),
    /// The programme or its data is at fault: the real machine would have stopped or run on.
    Fault(Box<Diagnostic>),
    /// The programme may be sound, but chadless cannot do what it asks, or not with these flags.
    Unable(Box<Diagnostic>),
    Output(std::io::Error),
}

impl Halt {
    pub fn fault(diagnostic: Diagnostic) -> Self {
        Self::Fault(Box::new(diagnostic))
    }

    pub fn unable(diagnostic: Diagnostic) -> Self {
        Self::Unable(Box::new(diagnostic))
    }

    /// Adds a note to a fault.
    pub fn noting(mut self, note: impl Into<String>) -> Self {
        if let Self::Fault(diagnostic) | Self::Unable(diagnostic) = &mut self {
            diagnostic.notes.push(note.into());
        }
        self
    }

    /// Gives a place to a fault that has none, such as the console's.
    pub fn or_at(mut self, span: Option<Span>) -> Self {
        if let Self::Fault(diagnostic) | Self::Unable(diagnostic) = &mut self {
            diagnostic.span = diagnostic.span.or(span);
        }
        self
    }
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
