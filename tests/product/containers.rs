//! TIFF and PDF files put together byte by byte, after their specifications.

use std::ops::Range;

/// Its number, type, count and value.
type Tag = (u16, u16, u32, u32);

/// For a page of one bit a pixel, whose one strip is at these offsets.
pub fn one_bit_tags((width, height): (u32, u32), photometric: u32, strip: Range<u32>) -> Vec<Tag> {
    vec![
        (256, 4, 1, width),
        (257, 4, 1, height),
        (258, 3, 1, 1),
        (259, 3, 1, 1),
        (262, 3, 1, photometric),
        (273, 4, 1, strip.start),
        (278, 4, 1, height),
        (279, 4, 1, strip.end - strip.start),
    ]
}

/// Little-endian, with `data` at offset 8 and the same tags on every page.
pub fn tiff(data: &[u8], tags: &[Tag], pages: usize) -> Vec<u8> {
    let mut file = [b"II*\0", &(8 + data.len() as u32).to_le_bytes()[..], data].concat();
    for page in 1..=pages {
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, kind, count, value) in tags {
            file.extend([tag, kind].map(|short| short.to_le_bytes()).as_flattened());
            file.extend([count, value].map(|long| long.to_le_bytes()).as_flattened());
        }
        let next = if page < pages { file.len() as u32 + 4 } else { 0 };
        file.extend(next.to_le_bytes());
    }
    file
}

/// A page for each image, given as its dictionary's own entries and its data.
pub fn pdf(size: (u32, u32), rotation: u32, images: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let (width, height) = size;
    let kids: Vec<String> = (0..images.len()).map(|page| format!("{} 0 R", 4 + 2 * page)).collect();
    let mut objects = vec![
        b"<</Type/Catalog/Pages 2 0 R>>".to_vec(),
        format!("<</Type/Pages/Count {}/Kids[{}]>>", kids.len(), kids.join(" ")).into_bytes(),
        stream(String::new(), format!("q {width} 0 0 {height} 0 0 cm /Scan Do Q").as_bytes()),
    ];
    for (entries, data) in images {
        let image = objects.len() + 2;
        let page = format!(
            "<</Type/Page/Parent 2 0 R/Rotate {rotation}/MediaBox[0 0 {width} {height}]/Contents 3 0 R/Resources<</XObject<</Scan {image} 0 R>>>>>>"
        );
        objects.extend([page.into_bytes(), pdf_image(size, entries, data)]);
    }
    pdf_of(&objects)
}

/// One page with these entries, which draws `content`. The images are /I4, /I5 and so on, after
/// their numbers as objects.
pub fn pdf_page(entries: &str, content: &str, images: &[Vec<u8>]) -> Vec<u8> {
    let names: String = (4..4 + images.len()).map(|at| format!("/I{at} {at} 0 R")).collect();
    let page = format!(
        "<</Type/Page/Parent 2 0 R{entries}/Contents {} 0 R/Resources<</XObject<<{names}>>>>>>",
        4 + images.len()
    );
    let head = [
        b"<</Type/Catalog/Pages 2 0 R>>".to_vec(),
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>".to_vec(),
        page.into_bytes(),
    ];
    pdf_of(&[&head, images, &[stream(String::new(), content.as_bytes())]].concat())
}

pub fn pdf_image((width, height): (u32, u32), entries: &str, data: &[u8]) -> Vec<u8> {
    stream(format!("/Subtype/Image/Width {width}/Height {height}{entries}"), data)
}

fn stream(entries: String, data: &[u8]) -> Vec<u8> {
    [format!("<<{entries}/Length {}>>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"]
        .concat()
}

fn pdf_of(objects: &[Vec<u8>]) -> Vec<u8> {
    let (mut file, mut table) =
        (b"%PDF-1.4\n".to_vec(), format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1));
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let trailer = format!(
        "trailer\n<</Root 1 0 R/Size {}>>\nstartxref\n{}\n%%EOF\n",
        objects.len() + 1,
        file.len()
    );
    [file, table.into_bytes(), trailer.into_bytes()].concat()
}
