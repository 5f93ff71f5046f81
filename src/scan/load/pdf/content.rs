//! The images that a page draws, and where (ISO 32000-1, section 8). All else that it draws is an
//! omission.

use glam::{Affine2, Vec2};
use hayro_syntax::content::{Instruction, UntypedIter};
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_syntax::page::{Page, Resources, Rotation};

use super::bounds::{Bounds, corners};
use super::colour::{Space, numbers};
use super::image::{has_unread_mask, is_opaque, is_stencil};
use super::omissions::Omissions;
use super::optional::{Groups, is_named};
use super::state::{State, WHITE};
use super::streams::Allowance;
use crate::error::{Error, Result};
use crate::scan::load::faults::damaged;

const DEEPEST_FORM: usize = 4;
/// A page may come in strips of 16 rows. But forms can draw one another many times over.
const MOST_DRAWN_A_PAGE: usize = 2000;
/// An annotation's flags Hidden and NoView (section 12.5.3).
const UNSEEN: u32 = 1 << 1 | 1 << 5;
const LINE_ART: &str = "line art on the scan";

pub(super) struct Layer<'a> {
    pub image: Stream<'a>,
    pub state: State,
}

pub(super) struct Drawing<'a> {
    /// Those that show, the lowest first.
    pub layers: Vec<Layer<'a>>,
    pub omissions: Omissions,
}

impl<'a> Drawing<'a> {
    pub fn of(page: &Page<'a>, groups: &Groups, allowance: &mut Allowance) -> Result<Self> {
        match page.raw().get::<Array>(b"Contents") {
            Some(parts) => {
                let mut found = parts.iter::<Stream>();
                parts.raw_iter().try_for_each(|_| allowance.spend(&found.next().ok_or_else(lost)?))
            }
            None => page.raw().get(b"Contents").map_or(Ok(()), |whole| allowance.spend(&whole)),
        }?;
        let drawing = Self { layers: Vec::new(), omissions: Omissions::default() };
        let (mut search, state) = (Search { drawing, drawn: 0, groups, allowance }, start(page));
        search.walk(page.operations(), page.resources(), state, 0)?;
        let annotations = page.raw().get::<Array>(b"Annots");
        for annotation in annotations.iter().flat_map(|all| all.filter_iter::<Dict>()) {
            search.drawing.annotate(&annotation, &state);
        }
        Ok(search.drawing)
    }

    fn add_image(&mut self, image: Stream<'a>, mut state: State) {
        state.clip = state.clip.within(Bounds::of_image(state.placing));
        if state.clip.area() > 0.0 {
            let is_unpainted = is_stencil(&image) && state.fill.is_none();
            let omitted = [
                state.effect,
                is_unpainted.then_some("a stencil in a pattern or a spot colour"),
                has_unread_mask(&image).then_some("a mask that is a colour key, or is missing"),
            ];
            omitted.into_iter().flatten().for_each(|what| self.omissions.note(what));
            self.omissions.image(state.clip, is_opaque(&image));
            self.layers.push(Layer { image, state });
        }
    }

    /// Takes an operator that may paint something other than an image of the page's resources.
    fn add_mark(&mut self, instruction: &Instruction, path: &[Vec2], state: &mut State) {
        let outline = || Bounds::round(path.iter().copied());
        let (what, bounds, is_white) = match &**instruction.operator {
            b"f" | b"F" | b"f*" => (LINE_ART, outline(), state.fill == Some(WHITE)),
            b"S" | b"s" | b"B" | b"B*" | b"b" | b"b*" => (LINE_ART, outline(), false),
            b"sh" => (LINE_ART, state.clip, false),
            b"Tj" | b"TJ" | b"'" | b"\"" => {
                let text = instruction.operands().last();
                let shown = text.and_then(|text| state.lettering.show(text, state.placing));
                let Some(bounds) = shown else { return };
                state.effect =
                    state.effect.or(state.lettering.clips().then_some("clipping by text"));
                ("text on the scan", bounds, false)
            }
            // It may be a scan in itself, so it matters wherever it is.
            b"BI" => return self.omissions.note("an inline image"),
            _ => return,
        };
        self.omissions.mark(what, bounds.within(state.clip), is_white);
    }

    fn annotate(&mut self, annotation: &Dict, page: &State) {
        let is = |kind: &[u8]| is_named(annotation, b"Subtype", kind);
        if is(b"Link") || is(b"Popup") || annotation.get::<u32>(b"F").unwrap_or(0) & UNSEEN != 0 {
            return;
        }
        // A picture that is pasted on to a page becomes a stamp.
        if is(b"Stamp") {
            self.omissions.note("a stamp");
        } else if let Some(corners) = rectangle(annotation, b"Rect", page.placing) {
            self.omissions.mark("an annotation on the scan", Bounds::round(corners), false);
        }
    }
}

pub(super) fn too_many_parts() -> Error {
    Error::new("the PDF page has too many parts for a scan; export it as PNG")
}

fn lost() -> Error {
    damaged("a part of the PDF page is missing")
}

/// Turned and cropped as the page is shown.
fn start(page: &Page) -> State {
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
    State::new(placing, Bounds::of(low, high, placing))
}

fn rectangle(entries: &Dict, key: &[u8], placing: Affine2) -> Option<[Vec2; 4]> {
    let [left, bottom, right, top] = numbers(entries, key)[..] else { return None };
    Some(corners(Vec2::new(left, bottom), Vec2::new(right, top), placing))
}

struct Search<'a, 'b> {
    drawing: Drawing<'a>,
    drawn: usize,
    groups: &'b Groups,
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
        let (mut saved, mut path, mut is_clipping) = (Vec::new(), Vec::new(), false);
        // For each marked section that is open, whether it shows.
        let mut sections: Vec<bool> = Vec::new();
        while let Some(instruction) = content.next() {
            let operands = || instruction.operands().cloned();
            let numbers: Vec<f32> = operands().filter_map(Object::into_f32).collect();
            let names: Vec<Name> = operands().filter_map(Object::into_name).collect();
            let is_shown = sections.last() != Some(&false);
            match (&**instruction.operator, &numbers[..], &names[..]) {
                (b"q", ..) => saved.push(state),
                (b"Q", ..) => state = saved.pop().unwrap_or(state),
                (b"cm", ..) => state.transform(&numbers),
                (b"gs", _, [name]) => {
                    state.take_parameters(&resources.get_ext_g_state(name).unwrap_or_default())
                }
                (b"cs", _, [name]) => state.choose_space(name, resources),
                (b"g", ..) => state.choose_fill(Some(Space::Grey), &numbers),
                (b"rg", ..) => state.choose_fill(Some(Space::Rgb), &numbers),
                (b"k", ..) => state.choose_fill(Some(Space::Cmyk), &numbers),
                (b"sc" | b"scn", _, []) => state.choose_fill(None, &numbers),
                (b"scn", _, [pattern]) => {
                    state.fill = None;
                    // Some writers fill a rectangle with the scan as its one tile.
                    if matches!(resources.get_pattern(pattern), Some(Object::Stream(_))) {
                        self.drawing.omissions.note("a tiling pattern");
                    }
                }
                (b"re", &[x, y, width, height], _) => {
                    let corner = Vec2::new(x, y);
                    path.extend(corners(corner, corner + Vec2::new(width, height), state.placing));
                }
                (b"m" | b"l" | b"c" | b"v" | b"y", ..) => {
                    let points = numbers.chunks_exact(2).map(Vec2::from_slice);
                    path.extend(points.map(|at| state.placing.transform_point2(at)));
                }
                (b"h", ..) => {}
                (b"W" | b"W*", ..) => is_clipping = true,
                (b"BDC", _, [tag, group]) if &**tag == b"OC" => {
                    sections.push(is_shown && self.shows(&resources.properties, group))
                }
                (b"BDC" | b"BMC", ..) => sections.push(is_shown),
                (b"EMC", ..) => drop(sections.pop()),
                (b"Do", _, [name]) if is_shown => {
                    let object = resources.get_x_object(name).ok_or_else(lost)?;
                    self.draw(object, resources, state, depth)?;
                }
                (operator, ..) => {
                    state.lettering.obey(operator, &numbers);
                    if is_shown {
                        self.drawing.add_mark(&instruction, &path, &mut state);
                    }
                    // A path clips only once it has been painted or ended.
                    if std::mem::take(&mut is_clipping) {
                        state.clip_to(&path);
                    }
                    path.clear();
                }
            }
        }
        Ok(())
    }

    fn shows(&mut self, holder: &Dict, key: &[u8]) -> bool {
        self.groups.shows(holder, key).unwrap_or_else(|| {
            self.drawing.omissions.note("a layer that may be hidden");
            true
        })
    }

    /// An image or a form.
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
        if !self.shows(entries, b"OC") {
            return Ok(());
        }
        if is_named(entries, b"Subtype", b"Image") {
            self.drawing.add_image(object, state);
            return Ok(());
        }
        self.allowance.spend(&object)?;
        let content = object.decoded_data().map_err(|_| lost())?;
        let own = entries.get::<Dict>(b"Resources").map(Resources::new);
        state.transform(&numbers(entries, b"Matrix"));
        if let Some(corners) = rectangle(entries, b"BBox", state.placing) {
            state.clip_to(&corners);
        }
        self.walk(UntypedIter::new(&content), own.as_ref().unwrap_or(resources), state, depth + 1)
    }
}
