//! Order statistics, which print, dirt and holes cannot pull about.

const FEW: usize = 20;

/// The value that `share` of `values` lie below, or 0 where there are none. It reorders them.
pub(super) fn quantile(values: &mut [f32], share: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let rank = ((last as f32 * share).round() as usize).min(last);
    if values.len() <= FEW {
        // Counting has no branches to mispredict, and most calls are for a ring of samples.
        let below =
            |value: f32| values.iter().map(|&other| u32::from(other < value)).sum::<u32>() as usize;
        return values
            .iter()
            .map(|&value| if below(value) <= rank { value } else { f32::MIN })
            .fold(f32::MIN, f32::max);
    }
    *values.select_nth_unstable_by(rank, f32::total_cmp).1
}

pub(super) fn quantile_of(values: impl IntoIterator<Item = f32>, share: f32) -> f32 {
    quantile(&mut values.into_iter().collect::<Vec<_>>(), share)
}

pub(super) fn median(values: impl IntoIterator<Item = f32>) -> f32 {
    quantile_of(values, 0.5)
}

/// The item with the greatest score.
pub(super) fn best<T>(
    items: impl IntoIterator<Item = T>,
    mut score: impl FnMut(&T) -> f32,
) -> Option<T> {
    let scored =
        items.into_iter().map(|item| (score(&item), item)).filter(|(score, _)| !score.is_nan());
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// The indices within `reach` of `centre`, in a list of `length`.
pub(super) fn around(centre: usize, reach: usize, length: usize) -> std::ops::Range<usize> {
    centre.saturating_sub(reach).min(length)..(centre + reach + 1).min(length)
}
