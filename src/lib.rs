//! Reads, converts, checks and runs 1950s software on paper tape and punched cards.
//!
//! [`open`](open()) takes a picture, a dump or a text, and finds its format, code, direction and language
//! from its content. The [`Material`] that it gives has the holes and the text, and can be
//! [converted](Material::convert), [checked](Material::check) and [run](Material::run). All of it
//! is the code of the `chadless` command, but prints nothing. [`create_bag`] makes an archive of a
//! folder, and is all that writes a file; [`verify`] checks one.
//!
//! # From a picture to text
//!
//! ```
//! let tape = chadless::open("fixtures/archimedes.jpg")?;
//! assert_eq!((tape.code(), tape.language()), (Some("pegasus"), Some("pegasus")));
//! assert!(tape.text()?.contains("PI BY POLYGONS"));
//! assert!(!tape.is_doubtful());
//! # Ok::<(), chadless::Error>(())
//! ```
//!
//! # A whole tape
//!
//! A video, or a folder of overlapping pictures, opens as one tape. Repeated reads are [merged](merge),
//! and wrong holes [repaired](Material::repair).
//!
//! ```
//! let tape = chadless::open("fixtures/reel")?;
//! assert_eq!(tape.pieces()?.len(), 1);
//! assert!(tape.run()?.printed().contains("3.14159"));
//! # Ok::<(), chadless::Error>(())
//! ```
//!
//! # From text to a result
//!
//! ```
//! use chadless::{Input, RunOptions};
//!
//! let square = "J1.0\nn1 = TAPE\nn2 = n1 × n1\nPRINT n2, 3060\nSTOP\n(→0)\n";
//! let programme = chadless::open(Input::bytes("square.txt", square))?;
//! let run = RunOptions::new().data(Input::bytes("data", "+12\n")).run(&programme)?;
//! assert_eq!(run.printed().trim(), "+144");
//! # Ok::<(), chadless::Error>(())
//! ```
//!
//! # Never silently wrong
//!
//! A tape may be the only copy, so show your user what the command would have.
//!
//! | what may be wrong | where it is told |
//! |---|---|
//! | What the input was taken for | [`Material::guesses`], and close rivals in [`Material::warnings`] |
//! | A hole | [`Material::is_doubtful`] and [`Piece::doubts`]; [`OpenOptions::strict`] makes it an error |
//! | What a format cannot hold | An error; for `text` or when [allowed](ConvertOptions::lossy), [`Converted::warnings`] |
//! | A run that does not reach its end | An [`Error`], which has [what it printed](Error::run) |
//! | Anything else in a run | [`Run::diagnostics`] |
//!
//! Messages are the command's, so they name its flags, and each option here names the flag that it
//! stands for. Their wording may change in any release. The names of formats, codes and languages
//! do not: `chadless formats` and `chadless codes` list the first two, and the languages are
//! `pegasus`, `mercury`, `interprogram`, `csirac`, `alphacode`, `easicode`, `deuce` and `sirius`.
//! A message quotes file names and tape text as they are, so escape it for wherever it is shown.

// Imports point only down this list.
mod cli;

mod desk;

mod api;

mod archive;

mod review;

mod workflow;

mod restore;

mod identify;

mod input;

mod lang;

mod machine;

mod render;
mod scan;

mod dump;
mod object;

mod code;

mod medium;

mod limits;

mod error;

pub use api::{
    Arithmetic, AtStop, Cause, ConvertOptions, Converted, Diagnostic, Doubt, Error, ErrorKind,
    Input, Material, Medium, OpenOptions, Piece, Place, Repaired, Report, Run, RunOptions,
    Severity, merge, open,
};
pub use api::{
    Audit, BagOptions, Finding, Integrity, NewBag, Verdict, VerifyOptions, create_bag, verify,
};

/// Is the `chadless` command, with the arguments and the standard streams of this process.
///
/// It is meant to be all of `main`: it may take over Ctrl-C, and may end the process itself.
pub fn command_line() -> std::process::ExitCode {
    cli::main()
}
