//! What `repair` would do to a document. The page makes those changes that the user accepts.

use serde_json::{Value, json};

use crate::desk::check::Spot;
use crate::desk::document::Document;
use crate::desk::folder::Folder;
use crate::error::Result;
use crate::medium::Edit;
use crate::restore::repair;

pub(super) fn propose(folder: &Folder, name: &str) -> Result<Value> {
    let document = Document::open(folder, name)?;
    let mut items = [document.item()?];
    let settings = document.programme(folder, &items[0]).map(|it| it.settings).unwrap_or_default();
    let proposals = if items[0].has_rules() {
        repair::repair(&mut items, &settings, repair::THOROUGH).0
    } else {
        Vec::new()
    };
    let (mut listed, mut made) = (Vec::new(), Vec::new());
    for mut proposal in proposals {
        // The search goes on from each clear repair of a text, which the page may never make.
        let taken = proposal.candidates.first().filter(|it| proposal.is_made && it.reads.is_some());
        let taken: Vec<_> = taken.iter().flat_map(|it| it.edits.clone()).collect();
        let mut candidates = Vec::new();
        for candidate in &mut proposal.candidates {
            let mut edits = Vec::new();
            for (place, edit) in &mut candidate.edits {
                let piece = Spot::of(place).map_or(0, |spot| spot.piece);
                edit.index = before(&made, Spot { piece, index: edit.index }).index;
                edits.push(
                    json!({"piece": piece, "index": edit.index, "from": edit.from, "to": edit.to}),
                );
            }
            candidates.push(json!({"says": candidate.to_string(), "edits": edits}));
        }
        listed.push(json!({
            "fault": proposal.fault,
            "spot": Spot::of(&proposal.place).map(|spot| before(&made, spot)),
            "is_clear": proposal.is_made,
            "is_cut_short": proposal.is_cut_short,
            "candidates": candidates,
        }));
        made.extend(
            taken.into_iter().filter_map(|(place, edit)| Some((Spot::of(&place)?.piece, edit))),
        );
    }
    Ok(json!({"revision": document.revision, "proposals": listed}))
}

/// Where a frame was before the edits that were `made`, each after its piece.
fn before(made: &[(usize, Edit)], spot: Spot) -> Spot {
    let own = made.iter().rev().filter(|(piece, _)| *piece == spot.piece);
    let index = own.fold(spot.index, |index, (_, edit)| match (edit.from, edit.to) {
        (None, _) if index > edit.index => index - 1,
        (_, None) if index >= edit.index => index + 1,
        _ => index,
    });
    Spot { index, ..spot }
}
