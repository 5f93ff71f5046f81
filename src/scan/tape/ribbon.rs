//! A tape as a surface, for the network to look at.

use glam::Vec2;

use super::lattice::Line;
use super::scale::PIXELS_A_PITCH;
use crate::scan::colour::Colour;
use crate::scan::network::Surface;
use crate::scan::pyramid::Pyramid;

/// Places are frames from the first line, and channels from the feed track.
pub(super) struct Ribbon<'a> {
    pub pyramid: &'a Pyramid,
    /// One at least.
    pub lines: &'a [Line],
}

impl Ribbon<'_> {
    pub fn point(&self, place: Vec2) -> Vec2 {
        self.line_at(place.x).channel(place.y).origin
    }

    fn line_at(&self, along: f32) -> Line {
        let frame = (along as usize).min(self.lines.len() - 1);
        match self.lines.get(frame + 1).filter(|_| along >= 0.0) {
            Some(next) => self.lines[frame].towards(next, along.fract()),
            None => self.lines[frame].advanced(along - frame as f32),
        }
    }
}

impl Surface for Ribbon<'_> {
    fn line(&self, along: f32, channels: &[f32]) -> Vec<Colour> {
        let line = self.line_at(along);
        let pitch = line.axes.along.length().min(line.axes.across.length());
        let level = self.pyramid.showing(pitch, 0.7 * PIXELS_A_PITCH);
        channels.iter().map(|&channel| level.at(line.channel(channel).origin)).collect()
    }
}
