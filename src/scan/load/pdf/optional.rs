//! Optional content: the layers that a viewer can hide (ISO 32000-1, section 8.11).

use std::collections::HashSet;

use hayro_syntax::object::{Array, Dict, MaybeRef, Name, ObjectIdentifier};
use hayro_syntax::xref::XRef;

/// As they are when the file is opened.
pub(super) struct Groups {
    are_on: bool,
    exceptions: HashSet<ObjectIdentifier>,
}

impl Groups {
    pub fn of(file: &XRef) -> Self {
        let setting = || file.get::<Dict>(file.root_id())?.get::<Dict>(b"OCProperties")?.get(b"D");
        let setting: Dict = setting().unwrap_or_default();
        let are_on = !is_named(&setting, b"BaseState", b"OFF");
        let listed = setting.get::<Array>(if are_on { "OFF" } else { "ON" });
        let exceptions = listed.iter().flat_map(Array::raw_iter).filter_map(|group| match group {
            MaybeRef::Ref(group) => Some(group.into()),
            MaybeRef::NotRef(_) => None,
        });
        Self { are_on, exceptions: exceptions.collect() }
    }

    /// Whether the group under this key shows, if there is one. None where that hangs on a rule, or
    /// on the viewer.
    pub fn shows(&self, holder: &Dict, key: &[u8]) -> Option<bool> {
        let Some(group) = holder.get::<Dict>(key) else { return Some(true) };
        let is_on = self.are_on != self.exceptions.contains(&holder.get_ref(key)?.into());
        let on_screen = group.get::<Dict>(b"Usage").and_then(|usage| usage.get::<Dict>(b"View"));
        let contrary: &[u8] = if is_on { b"OFF" } else { b"ON" };
        let is_disputed = on_screen.is_some_and(|view| is_named(&view, b"ViewState", contrary));
        (is_named(&group, b"Type", b"OCG") && !is_disputed).then_some(is_on)
    }
}

pub(super) fn is_named(entries: &Dict, key: &[u8], name: &[u8]) -> bool {
    entries.get::<Name>(key).is_some_and(|own| &*own == name)
}
