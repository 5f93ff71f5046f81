//! What has been opened.

use std::fmt;

use super::{ConvertOptions, Converted, Error, ErrorKind, Piece, Report, Run, RunOptions};
use crate::identify::{Hints, Item};

/// One tape, deck or text, with what it was taken for. It comes from [`open`](crate::open()).
#[derive(Clone)]
pub struct Material {
    /// One at least.
    pub(super) items: Vec<Item>,
    pub(super) hints: Hints,
    pub(super) is_strict: bool,
    pub(super) guesses: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl Material {
    /// The format of its file, unless it has several that differ.
    pub fn format(&self) -> Option<&str> {
        self.shared(|item| Some(item.format))
    }

    /// The name of its code, or the path of the table. None where no code fits, where text is typed
    /// in none, or where its parts differ.
    pub fn code(&self) -> Option<&str> {
        self.shared(|item| Some(&item.code.as_ref()?.name))
    }

    /// The name of its language, if it is a programme.
    pub fn language(&self) -> Option<&str> {
        self.shared(|item| Some(item.language?.name()))
    }

    /// A line for each part on what it was taken for, such as `reel: raw, ita2 code, reversed`, and
    /// one for whatever was left out or merged.
    pub fn guesses(&self) -> impl Iterator<Item = &str> {
        self.guesses.iter().map(String::as_str)
    }

    /// A line for each thing that may be wrong beyond the [doubts](Piece::doubts) on single values:
    /// a close rival to a guess, parity errors, a card that may be face down.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }

    /// Whether any value or piece is in doubt, breaks its parity or has no meaning in its code, a
    /// guess is shaky, a checksum fails, or something in a picture was passed over.
    pub fn is_doubtful(&self) -> bool {
        self.items.iter().any(Item::is_doubtful)
    }

    /// Its strips and cards, in reading order. Typed text is punched to give them, which fails if it
    /// has no [code](Self::code) or a character that the code lacks.
    ///
    /// ```
    /// use chadless::{Cause, Input};
    ///
    /// let reading = r#"{"version": 1, "pieces": [{"kind": "tape", "channels": 5,
    ///     "values": [0, 27, 4], "doubts": [{"index": 2, "cause": "unclear"}]}]}"#;
    /// let pieces = chadless::open(Input::bytes("tape.json", reading))?.pieces()?;
    /// assert_eq!(pieces[0].values(), [0, 27, 4]);
    /// let doubt = pieces[0].doubts().next().unwrap();
    /// assert_eq!((doubt.index(), doubt.cause()), (2, Cause::Unclear));
    /// # Ok::<(), chadless::Error>(())
    /// ```
    pub fn pieces(&self) -> Result<Vec<Piece>, Error> {
        self.needs_code(|item| item.reading().is_none(), "this text is in no code")?;
        let mut pieces = Vec::new();
        for item in &self.items {
            let reading = item.clone().into_reading().map_err(Error::not_done)?;
            pieces.extend(reading.pieces.into_iter().map(Piece::new));
        }
        Ok(pieces)
    }

    /// What the printer would show. It fails where no code fits the holes, as the text would then
    /// be a mere guess. Values with no meaning are among the [warnings](Self::warnings).
    ///
    /// A programme's strips are one tape, as they are for a run. Other strips each start a line.
    pub fn text(&self) -> Result<String, Error> {
        self.needs_code(|item| item.reading().is_some(), "no code fits these holes")?;
        let options = ConvertOptions::new().join(self.language().is_some());
        String::from_utf8(options.convert(self, "text")?.into_bytes()).map_err(Error::not_done)
    }

    /// Writes it in a format, with the usual [`ConvertOptions`].
    pub fn convert(&self, format: &str) -> Result<Converted, Error> {
        ConvertOptions::new().convert(self, format)
    }

    /// Finds every error in the programme without running it, with the usual [`RunOptions`].
    pub fn check(&self) -> Result<Report, Error> {
        RunOptions::new().check(self)
    }

    /// Runs the programme, with the usual [`RunOptions`].
    pub fn run(&self) -> Result<Run, Error> {
        RunOptions::new().run(self)
    }

    /// Itself, unless it is strict and in doubt.
    pub(super) fn if_allowed(self) -> Result<Self, Error> {
        match self.items.iter().find(|item| self.is_strict && item.is_doubtful()) {
            Some(item) => {
                let message = format!("{}: the reading is in doubt (--strict)", item.name);
                Err(Error::new(ErrorKind::Doubtful, message, None))
            }
            None => Ok(self),
        }
    }

    fn shared<'a>(&'a self, of: impl Fn(&'a Item) -> Option<&'a str>) -> Option<&'a str> {
        let first = of(self.items.first()?)?;
        self.items.iter().all(|item| of(item) == Some(first)).then_some(first)
    }

    fn needs_code(&self, is_needed: impl Fn(&Item) -> bool, cause: &str) -> Result<(), Error> {
        match self.items.iter().find(|item| item.code.is_none() && is_needed(item)) {
            Some(item) => Err(Error::not_done(format!("{}: {cause} (--code)", item.name))),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Material {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Material")
            .field("guesses", &self.guesses)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
