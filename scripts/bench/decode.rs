//! Decodes a picture and does nothing else: what `scan` is measured against.

fn main() -> image::ImageResult<()> {
    for path in std::env::args_os().skip(1) {
        std::hint::black_box(image::open(path)?);
    }
    Ok(())
}
