//! Why a job could not be done, and where.

use std::fmt::Display;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// Input that cannot be used. The text names the place and the cause.
    #[error("{0}")]
    Input(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// Puts a wider place, such as the file, in front of the message.
    pub fn at(self, place: impl Display) -> Self {
        if self.is_closed_pipe() {
            return self;
        }
        // A line end in a file's name must not pass for the start of another message.
        Self::Input(format!("{}: {self}", place.to_string().replace('\n', "\\n")))
    }

    /// Names the file, unless the message begins with it already.
    pub fn within(self, file: &str) -> Self {
        if self.to_string().starts_with(&file.replace('\n', "\\n")) { self } else { self.at(file) }
    }

    pub fn at_line(self, line: usize) -> Self {
        self.at(format_args!("line {line}"))
    }

    /// An unknown name, with the valid ones.
    pub fn unknown<'a>(what: &str, name: &str, valid: impl IntoIterator<Item = &'a str>) -> Self {
        let valid: Vec<&str> = valid.into_iter().collect();
        Self::new(format!("there is no {what} `{name}`; choose from {}", valid.join(", ")))
    }

    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Io(error) if error.kind() == std::io::ErrorKind::BrokenPipe)
    }
}

/// `1 frame`, `2 frames`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
