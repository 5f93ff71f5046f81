//! Paths and bytes to material.

use std::fmt;
use std::path::{Path, PathBuf};

use super::{Error, Material};
use crate::identify::Hints;
use crate::restore::join::Gaps;
use crate::workflow;

/// Opens a picture, a video, a dump, a text or a folder of them, and guesses all about it.
/// [`OpenOptions`] overrides the guesses.
pub fn open(input: impl Into<Input>) -> Result<Material, Error> {
    OpenOptions::new().open(input)
}

/// A file, a folder, or bytes in memory. Any path, or string that is one, converts into it.
#[derive(Clone)]
pub struct Input {
    pub(super) path: PathBuf,
    /// With these the path is only a name.
    bytes: Option<Vec<u8>>,
}

impl Input {
    /// What a file would hold. Messages use `name`, and its extension is a hint at the format.
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: name.into(), bytes: Some(bytes.into()) }
    }

    /// Itself, or a folder's files. Those that are left out are remarked on.
    fn expand(self, remarks: &mut Vec<String>) -> Vec<Self> {
        if self.bytes.is_some() {
            return vec![self];
        }
        workflow::pieces_of(&[self.path], remarks).into_iter().map(Self::from).collect()
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        // Only on the command line is `-` standard input.
        let path = path.as_ref();
        let path = if path == Path::new("-") { Path::new(".").join(path) } else { path.into() };
        Self { path, bytes: None }
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.path).finish()
    }
}

/// What is known about an input, in place of the guesses.
///
/// ```
/// use chadless::{Input, OpenOptions};
///
/// let frames = Input::bytes("reel", [0x1f, 0x10, 0x03, 0x16, 0x01]);
/// let tape = OpenOptions::new().format("raw").code("ita2").open(frames)?;
/// assert_eq!(tape.text()?.trim(), "TAPE");
/// # Ok::<(), chadless::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct OpenOptions {
    format: Option<String>,
    code: Option<PathBuf>,
    language: Option<String>,
    channels: Option<u8>,
    is_reversed: Option<bool>,
    is_mirrored: Option<bool>,
    shows_front: Option<bool>,
    turn: Option<u16>,
    salvage: bool,
    pub(super) is_strict: bool,
}

impl OpenOptions {
    /// Options that leave everything to be guessed.
    pub fn new() -> Self {
        Self::default()
    }

    /// The file's format (`--from`).
    pub fn format(self, name: &str) -> Self {
        Self { format: Some(name.to_owned()), ..self }
    }

    /// The name of the code, or the path of a table of your own (`--code`).
    pub fn code(self, name_or_path: impl AsRef<Path>) -> Self {
        Self { code: Some(name_or_path.as_ref().to_owned()), ..self }
    }

    /// The programme's language (`--lang`).
    pub fn language(self, name: &str) -> Self {
        Self { language: Some(name.to_owned()), ..self }
    }

    /// How many channels the tape has, from 5 to 12 (`--channels`).
    pub fn channels(self, channels: u8) -> Self {
        Self { channels: Some(channels), ..self }
    }

    /// Whether a dump runs from the tape's end to its start (`--frame-order`).
    pub fn reversed(self, is_reversed: bool) -> Self {
        Self { is_reversed: Some(is_reversed), ..self }
    }

    /// Whether a dump counts its channels from the other edge (`--bit-order`).
    pub fn mirrored(self, is_mirrored: bool) -> Self {
        Self { is_mirrored: Some(is_mirrored), ..self }
    }

    /// Whether pictures show the fronts of cards, or their backs (`--side`).
    pub fn front(self, shows_front: bool) -> Self {
        Self { shows_front: Some(shows_front), ..self }
    }

    /// The clockwise turn of a picture, 0, 90, 180 or 270, that would put a card's row 12 at the
    /// top, or make tape read left to right (`--turn`).
    pub fn turn(self, degrees: u16) -> Self {
        Self { turn: Some(degrees), ..self }
    }

    /// Whether to read on past a damaged card in a dump, and mark it as in doubt (`--salvage`).
    pub fn salvage(self, salvage: bool) -> Self {
        Self { salvage, ..self }
    }

    /// Whether [doubtful](Material::is_doubtful) material is an error (`--strict`). That then holds
    /// for the data of its runs too.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Opens one input. A folder's files are the parts of one tape or deck, in natural order.
    pub fn open(&self, input: impl Into<Input>) -> Result<Material, Error> {
        self.open_all([input])
    }

    /// Opens the parts of one tape, deck or programme, in order. Pictures and videos of a tape are
    /// joined into one. It fails if any part, or any page of one, cannot be opened.
    pub fn open_all(
        &self,
        inputs: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Material, Error> {
        together(inputs.into_iter().map(Into::into).collect(), self.hints()?, self.is_strict)
    }

    pub(super) fn hints(&self) -> Result<Hints, Error> {
        if self.channels.is_some_and(|channels| !(5..=12).contains(&channels)) {
            return Err(Error::not_done("--channels is from 5 to 12"));
        } else if self.turn.is_some_and(|degrees| degrees % 90 != 0 || degrees > 270) {
            return Err(Error::not_done("--turn is 0, 90, 180 or 270"));
        }
        let named =
            workflow::hints(self.format.as_deref(), self.code.as_deref(), self.language.as_deref());
        let Self { channels, is_reversed, is_mirrored, salvage, .. } = *self;
        let mut hints = Hints {
            channels,
            is_reversed,
            is_mirrored,
            salvage,
            ..named.map_err(Error::not_done)?
        };
        (hints.picture.shows_front, hints.picture.turn) = (self.shows_front, self.turn);
        Ok(hints)
    }
}

pub(super) fn together(
    inputs: Vec<Input>,
    hints: Hints,
    is_strict: bool,
) -> Result<Material, Error> {
    let (mut files, mut guesses) = (Vec::new(), Vec::new());
    for input in inputs {
        files.extend(input.expand(&mut guesses));
    }
    if files.is_empty() {
        return Err(Error::not_done("there is no input"));
    }
    let files = files.iter().map(|Input { path, bytes }| match bytes {
        Some(bytes) => crate::input::Input::Bytes(path.to_str().unwrap_or_default(), bytes),
        None => crate::input::Input::Path(path),
    });
    let opened = workflow::open_together(files, &hints, Some(Gaps::Spliced), &|_| ());
    let items = opened.all().map_err(Error::not_done)?;
    if let Some(item) = items.iter().find(|item| workflow::lacks_pages(item)) {
        return Err(Error::not_done(workflow::warnings(item).collect::<Vec<_>>().join("\n")));
    }
    guesses.extend(items.iter().map(workflow::describe));
    let warnings = items.iter().flat_map(workflow::warnings).collect();
    Material { items, hints, is_strict, guesses, warnings }.if_allowed()
}
