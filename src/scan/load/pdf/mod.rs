//! The images that a scanner has put on the pages of a PDF.

mod image;
mod streams;

use glam::Mat2;
use hayro_syntax::Pdf;
use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Array, Dict, Name, Stream};
use hayro_syntax::page::{Page, Resources, Rotation};

use super::size::{check_count, check_total};
use super::{Visitor, guarded};
use crate::error::{Error, Result};
use streams::Allowance;

const DEEPEST_FORM: usize = 4;
/// Forms can draw one another many times over.
const MOST_DRAWN_A_PAGE: usize = 200;

/// An image, with the matrix that places it on the page as shown, where y runs up.
type Placed<'a> = (Stream<'a>, Mat2);

pub(super) fn each_image(bytes: &[u8], visit: Visitor) -> Result<()> {
    let mut allowance = Allowance::new();
    allowance.spend_on_structure(bytes)?;
    let unopened = |fault| Error::new(format!("the PDF cannot be opened ({fault:?})"));
    let pdf = guarded(|| Pdf::new(bytes.to_vec()).map_err(unopened))?;
    check_count(pdf.pages().len())?;
    let pages = pdf.pages().iter().map(|page| guarded(|| images(page, &mut allowance)));
    let pages: Vec<Result<Vec<Placed>>> = pages.collect();
    let all = pages.iter().flatten().flatten();
    check_total(&all.map(|(image, _)| image::size(image)).collect::<Vec<_>>())?;
    for page in pages {
        match page {
            Ok(images) => images
                .iter()
                .for_each(|(image, placing)| visit(guarded(|| image::decode(image, *placing)))),
            Err(error) => visit(Err(error)),
        }
    }
    Ok(())
}

fn images<'a>(page: &Page<'a>, allowance: &mut Allowance) -> Result<Vec<Placed<'a>>> {
    let clockwise: f32 = match page.rotation() {
        Rotation::None => 0.0,
        Rotation::Horizontal => 90.0,
        Rotation::Flipped => 180.0,
        Rotation::FlippedHorizontal => 270.0,
    };
    let parts = page.raw().get::<Array>(b"Contents");
    let parts = parts.iter().flat_map(|parts| parts.filter_iter::<Stream>());
    parts.chain(page.raw().get(b"Contents")).try_for_each(|part| allowance.spend(&part))?;
    let mut search = Search { images: Vec::new(), drawn: 0, allowance };
    search.walk(
        page.operations(),
        page.resources(),
        Mat2::from_angle(-clockwise.to_radians()),
        0,
    )?;
    match search.images.is_empty() {
        true => Err(Error::new("the PDF page has no scanned image; export the page as PNG")),
        false => Ok(search.images),
    }
}

struct Search<'a, 'b> {
    images: Vec<Placed<'a>>,
    drawn: usize,
    allowance: &'b mut Allowance,
}

impl<'a> Search<'a, '_> {
    fn walk(
        &mut self,
        mut content: UntypedIter,
        resources: &Resources<'a>,
        mut placing: Mat2,
        depth: usize,
    ) -> Result<()> {
        let mut saved = Vec::new();
        while let Some(instruction) = content.next() {
            let mut operands = instruction.operands().cloned();
            match &**instruction.operator {
                b"q" => saved.push(placing),
                b"Q" => placing = saved.pop().unwrap_or(placing),
                b"cm" => placing *= matrix(operands.filter_map(|operand| operand.into_f32())),
                b"Do" => {
                    let name = operands.next().and_then(|operand| operand.into_name());
                    if let Some(object) = name.and_then(|name| resources.get_x_object(&name)) {
                        self.draw(object, resources, placing, depth)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        object: Stream<'a>,
        resources: &Resources<'a>,
        placing: Mat2,
        depth: usize,
    ) -> Result<()> {
        self.drawn += 1;
        if self.drawn > MOST_DRAWN_A_PAGE || depth > DEEPEST_FORM {
            return Err(Error::new("the PDF page has too many parts for a scan; export it as PNG"));
        }
        let entries = object.dict();
        if entries.get::<Name>(b"Subtype").is_some_and(|kind| &*kind == b"Image") {
            self.images.push((object, placing));
            return Ok(());
        }
        self.allowance.spend(&object)?;
        let content = object.decoded().unwrap_or_default();
        let own = entries.get::<Dict>(b"Resources").map(Resources::new);
        let form = entries
            .get::<Array>(b"Matrix")
            .map_or(Mat2::IDENTITY, |numbers| matrix(numbers.iter::<f32>()));
        self.walk(
            UntypedIter::new(&content),
            own.as_ref().unwrap_or(resources),
            placing * form,
            depth + 1,
        )
    }
}

fn matrix(numbers: impl Iterator<Item = f32>) -> Mat2 {
    let numbers: Vec<f32> = numbers.take(4).collect();
    numbers.try_into().map_or(Mat2::IDENTITY, |numbers| Mat2::from_cols_array(&numbers))
}
