//! How alike two strips' paper is at one offset, and how alike by chance.

/// Unrelated offsets that are tried, to learn how alike two strips are by chance.
const CHANCE_TRIALS: usize = 40;

#[derive(Clone, Copy, Default)]
pub(crate) struct Likeness {
    pub correlation: f32,
    /// The square root of the number of samples.
    pub weight: f32,
}

impl Likeness {
    /// The standard deviation of correlation times weight at unrelated offsets, for strips of so many
    /// frames. It is 1 for independent samples, and more for broad marks or a repeating pattern.
    pub fn chance(frames: [usize; 2], at: impl Fn(isize) -> Self) -> f32 {
        let [ours, theirs] = frames.map(|frames| frames as isize);
        let stride = (frames[0] + frames[1]).div_ceil(CHANCE_TRIALS).max(1);
        let mut squares: Vec<f32> = ((-theirs..ours).step_by(stride).map(at))
            .filter(|likeness| likeness.weight > 0.0)
            .map(|likeness| (likeness.correlation * likeness.weight).powi(2))
            .collect();
        // The true offset may have been among them.
        squares.sort_by(f32::total_cmp);
        squares.pop();
        (squares.iter().sum::<f32>() / squares.len().max(1) as f32).sqrt().max(1.0)
    }

    /// Bits for the same paper: two normal distributions, about `expected` and about nothing.
    pub fn bits(self, expected: f32, chance: f32) -> f32 {
        let weight = self.weight / chance;
        let expected = expected * weight;
        expected * (self.correlation * weight - expected / 2.0) * std::f32::consts::LOG2_E
    }
}
