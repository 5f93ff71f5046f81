//! The graphics state (ISO 32000-1, section 8.4), as far as it bears on images.

use glam::{Affine2, Vec2};
use hayro_syntax::object::{Dict, Name, Object};
use hayro_syntax::page::Resources;

use super::bounds::{Bounds, is_rectangle};
use super::colour::Space;
use super::text::Lettering;

pub(super) const BLACK: [u8; 3] = [0; 3];
pub(super) const WHITE: [u8; 3] = [u8::MAX; 3];

#[derive(Clone, Copy)]
pub(super) struct State {
    /// For an image: from the unit square, in which y runs up.
    pub placing: Affine2,
    /// Round the clipping path and the crop box. For an image: the part of it that shows.
    pub clip: Bounds,
    /// What a stencil is painted with, if that is a plain colour.
    pub fill: Option<[u8; 3]>,
    /// Something that a viewer would do to an image, and that is not done here.
    pub effect: Option<&'static str>,
    pub lettering: Lettering,
    space: Option<Space>,
}

impl State {
    pub fn new(placing: Affine2, clip: Bounds) -> Self {
        let lettering = Lettering::default();
        Self { placing, clip, fill: Some(BLACK), effect: None, lettering, space: Some(Space::Grey) }
    }

    pub fn transform(&mut self, numbers: &[f32]) {
        self.placing *= numbers.try_into().map_or(Affine2::IDENTITY, Affine2::from_cols_array);
    }

    pub fn clip_to(&mut self, path: &[Vec2]) {
        self.clip = self.clip.within(Bounds::round(path.iter().copied()));
        if !is_rectangle(path) {
            self.effect = Some("a clipping path that is no upright rectangle");
        }
    }

    pub fn choose_space(&mut self, name: &Name, resources: &Resources) {
        let space = resources.get_color_space(name).unwrap_or_else(|| Object::Name(name.clone()));
        self.space = Space::of(&space);
        self.fill = self.space.and(Some(BLACK));
    }

    /// In this space, or else in the one that was last chosen.
    pub fn choose_fill(&mut self, space: Option<Space>, shares: &[f32]) {
        let levels: Vec<u8> = shares.iter().map(|share| (255.0 * share) as u8).collect();
        self.space = space.or(self.space);
        self.fill = self.space.and_then(|space| space.colour(&levels));
    }

    /// An effect is taken to last until the state is restored, though other parameters may undo it.
    pub fn take_parameters(&mut self, parameters: &Dict) {
        let is_set = |key: &[u8], plain: &[&[u8]]| match parameters.get::<Object>(key) {
            None | Some(Object::Null(_)) => false,
            Some(Object::Name(name)) => !plain.contains(&&*name),
            Some(_) => true,
        };
        let is_faint = parameters.get::<f32>(b"ca").is_some_and(|opacity| opacity < 1.0);
        if is_set(b"BM", &[b"Normal", b"Compatible"]) {
            self.effect = Some("a blend mode");
        } else if is_faint || is_set(b"SMask", &[b"None"]) {
            self.effect = Some("transparency");
        } else if is_set(b"TR", &[b"Identity"]) || is_set(b"TR2", &[b"Identity", b"Default"]) {
            self.effect = Some("a transfer function");
        }
    }
}
