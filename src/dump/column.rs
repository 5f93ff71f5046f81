//! The characters beside a listing's hex, which show whether it is sound and which way its words run.

/// More than any listing has on a line.
const MOST_WORDS: usize = 256;

/// A line's words, where its characters bear them out.
pub(super) struct Agreement<'a> {
    pub words: Vec<&'a str>,
    /// None where the line looks the same either way.
    pub is_low_first: Option<bool>,
}

/// What is shown of some bytes, less the spaces, which posting may have changed.
fn shown<'a>(bytes: impl Iterator<Item = &'a u8>) -> impl Iterator<Item = char> {
    let glyph = |&byte: &u8| if byte.is_ascii_graphic() { char::from(byte) } else { '.' };
    bytes.filter(|&&byte| byte != b' ').map(glyph)
}

/// Of a line less its address. The characters may look like hex, so each wide gap is tried.
pub(super) fn agreement(mut rest: &str) -> Option<Agreement<'_>> {
    let (mut words, mut high_first, mut low_first) = (Vec::new(), String::new(), String::new());
    let mut by_alignment = None;
    while words.len() < MOST_WORDS {
        let is_indented = rest.starts_with(if words.is_empty() { " " } else { "  " });
        let start = rest.trim_start();
        let word;
        (word, rest) = start.split_at(start.find(' ').unwrap_or(start.len()));
        let bytes = hex::decode(word).ok().filter(|bytes| !bytes.is_empty())?;
        high_first.extend(shown(bytes.iter()));
        low_first.extend(shown(bytes.iter().rev()));
        // `xxd -e` sets a short last word to the right.
        if words.first().map_or(is_indented, |first: &&str| word.len() < first.len()) {
            by_alignment = Some(is_indented);
        }
        words.push(word);
        let fits = |expected: &str| {
            let column = || rest.chars().filter(|&glyph| glyph != ' ');
            let barred = "|".chars().chain(expected.chars()).chain(['|']);
            (rest.is_empty() || rest.starts_with("  "))
                && (column().eq(expected.chars()) || column().eq(barred))
        };
        let is_low_first = match (fits(&high_first), fits(&low_first)) {
            (false, false) => continue,
            (true, true) => by_alignment.filter(|_| words.iter().any(|word| word.len() > 2)),
            (_, is_low_first) => Some(is_low_first),
        };
        return Some(Agreement { words, is_low_first });
    }
    None
}
