//! The images that a page draws, and where (ISO 32000-1, section 8). Text and line art are no part
//! of a scan, and are left out.

use glam::{Affine2, Vec2};
use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Array, Dict, Name, Stream};
use hayro_syntax::page::{Page, Resources, Rotation};

use super::streams::Allowance;
use crate::error::{Error, Result};

const DEEPEST_FORM: usize = 4;
/// A page may come in strips of 16 rows. But forms can draw one another many times over.
const MOST_DRAWN_A_PAGE: usize = 2000;

/// An upright rectangle on the page as shown, where y runs down.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub low: Vec2,
    pub high: Vec2,
}

impl Bounds {
    pub fn round(points: impl IntoIterator<Item = Vec2>) -> Self {
        let none = Self { low: Vec2::MAX, high: Vec2::MIN };
        let grown =
            |so_far: Self, point| Self { low: so_far.low.min(point), high: so_far.high.max(point) };
        points.into_iter().fold(none, grown)
    }

    pub fn of(low: Vec2, high: Vec2, placing: Affine2) -> Self {
        let corners = [low, low.with_x(high.x), high, high.with_x(low.x)];
        Self::round(corners.map(|corner| placing.transform_point2(corner)))
    }

    fn within(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn area(&self) -> f32 {
        (self.high - self.low).max(Vec2::ZERO).element_product()
    }
}

#[derive(Clone, Copy)]
pub(super) struct State {
    /// For an image: from the unit square, in which y runs up.
    pub placing: Affine2,
    /// Round the clipping path and the crop box. For an image: the part of it that shows.
    pub clip: Bounds,
    /// What a stencil is painted with.
    pub fill: [u8; 3],
}

pub(super) struct Layer<'a> {
    pub image: Stream<'a>,
    pub state: State,
}

/// Those that show, the lowest first.
pub(super) fn layers<'a>(page: &Page<'a>, allowance: &mut Allowance) -> Result<Vec<Layer<'a>>> {
    let turn = match page.rotation() {
        Rotation::None => Vec2::X,
        Rotation::Horizontal => Vec2::Y,
        Rotation::Flipped => Vec2::NEG_X,
        Rotation::FlippedHorizontal => Vec2::NEG_Y,
    };
    let placing = Affine2::from_cols(turn, -turn.perp(), Vec2::ZERO);
    let crop = page.intersected_crop_box();
    let [low, high] =
        [(crop.x0, crop.y0), (crop.x1, crop.y1)].map(|(x, y)| Vec2::new(x as f32, y as f32));
    let parts = page.raw().get::<Array>(b"Contents");
    let parts = parts.iter().flat_map(|parts| parts.filter_iter::<Stream>());
    parts.chain(page.raw().get(b"Contents")).try_for_each(|part| allowance.spend(&part))?;
    let mut search = Search { layers: Vec::new(), drawn: 0, allowance };
    let state = State { placing, clip: Bounds::of(low, high, placing), fill: [0; 3] };
    search.walk(page.operations(), page.resources(), state, 0)?;
    Ok(search.layers)
}

pub(super) fn too_many_parts() -> Error {
    Error::new("the PDF page has too many parts for a scan; export it as PNG")
}

struct Search<'a, 'b> {
    layers: Vec<Layer<'a>>,
    drawn: usize,
    allowance: &'b mut Allowance,
}

impl<'a> Search<'a, '_> {
    fn walk(
        &mut self,
        mut content: UntypedIter,
        resources: &Resources<'a>,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        let (mut saved, mut path) = (Vec::new(), Vec::new());
        while let Some(instruction) = content.next() {
            let numbers: Vec<f32> =
                instruction.operands().filter_map(|operand| operand.clone().into_f32()).collect();
            let level = |share: f32| (255.0 * share) as u8;
            match (&**instruction.operator, &numbers[..]) {
                (b"q", _) => saved.push(state),
                (b"Q", _) => state = saved.pop().unwrap_or(state),
                (b"cm", _) => state.placing *= matrix(&numbers),
                (b"g" | b"sc" | b"scn", &[grey]) => state.fill = [level(grey); 3],
                (b"rg" | b"sc" | b"scn", &[red, green, blue]) => {
                    state.fill = [red, green, blue].map(level)
                }
                (b"re", &[x, y, width, height]) => {
                    let corner = Vec2::new(x, y);
                    let bounds =
                        Bounds::of(corner, corner + Vec2::new(width, height), state.placing);
                    path.extend([bounds.low, bounds.high]);
                }
                (b"m" | b"l" | b"c" | b"v" | b"y", _) => path.extend(
                    numbers
                        .chunks_exact(2)
                        .map(|at| state.placing.transform_point2(Vec2::from_slice(at))),
                ),
                (b"W" | b"W*", _) => state.clip = state.clip.within(Bounds::round(path.drain(..))),
                (b"h", _) => {}
                (b"Do", _) => {
                    let name =
                        instruction.operands().next().and_then(|name| name.clone().into_name());
                    if let Some(object) = name.and_then(|name| resources.get_x_object(&name)) {
                        self.draw(object, resources, state, depth)?;
                    }
                }
                _ => path.clear(),
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        object: Stream<'a>,
        resources: &Resources<'a>,
        mut state: State,
        depth: usize,
    ) -> Result<()> {
        self.drawn += 1;
        if self.drawn > MOST_DRAWN_A_PAGE || depth > DEEPEST_FORM {
            return Err(too_many_parts());
        }
        let entries = object.dict();
        if entries.get::<Name>(b"Subtype").is_some_and(|kind| &*kind == b"Image") {
            state.clip = state.clip.within(Bounds::of(Vec2::ZERO, Vec2::ONE, state.placing));
            self.layers.extend((state.clip.area() > 0.0).then_some(Layer { image: object, state }));
            return Ok(());
        }
        self.allowance.spend(&object)?;
        let content = object.decoded().unwrap_or_default();
        let own = entries.get::<Dict>(b"Resources").map(Resources::new);
        let numbers = |key: &[u8]| -> Vec<f32> {
            entries.get::<Array>(key).iter().flat_map(|array| array.iter::<f32>()).take(6).collect()
        };
        state.placing *= matrix(&numbers(b"Matrix"));
        if let [left, bottom, right, top] = numbers(b"BBox")[..] {
            let bounds = Bounds::of(Vec2::new(left, bottom), Vec2::new(right, top), state.placing);
            state.clip = state.clip.within(bounds);
        }
        self.walk(UntypedIter::new(&content), own.as_ref().unwrap_or(resources), state, depth + 1)
    }
}

fn matrix(numbers: &[f32]) -> Affine2 {
    numbers.try_into().map_or(Affine2::IDENTITY, Affine2::from_cols_array)
}
