//! What a tape means: its chapters, its titles and its data.

use super::check::Survey;
use crate::lang::{Diagnostic, Gist, Source};

pub(super) fn of(source: &Source) -> Gist {
    let (survey, mut gist) = (Survey::of_any(source), Gist::default());
    gist.is_faulty = !survey.is_data && survey.diagnostics.iter().any(Diagnostic::is_error);
    for title in &survey.titles {
        gist.add(title, None);
    }
    for chapter in survey.drum.chapters.iter().filter(|chapter| !chapter.own().is_empty()) {
        let (name, labels, numbers) = (chapter.name(), &chapter.labels, &chapter.numbers);
        let heading = format!("{name} {labels:?} {numbers:?} {:?}", chapter.directives);
        gist.add(heading, Some(chapter.heading));
        for instruction in chapter.own() {
            gist.add(format!("{:?}", instruction.statement), Some(instruction.span));
        }
    }
    for (datum, span) in survey.read {
        gist.add(datum, span);
    }
    gist.adjustments = survey.adjustments;
    gist
}
