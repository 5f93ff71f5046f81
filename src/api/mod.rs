//! The library's public API. Its types wrap the crate's own, which are thus free to change.

mod bagging;
mod converting;
mod diagnostic;
mod error;
mod material;
mod opening;
mod piece;
mod restoring;
mod results;
mod running;
mod verifying;

pub use bagging::{BagOptions, NewBag, create_bag};
pub use converting::{ConvertOptions, Converted};
pub use diagnostic::{Diagnostic, Place, Severity};
pub use error::{Error, ErrorKind};
pub use material::Material;
pub use opening::{Input, OpenOptions, open};
pub use piece::{Cause, Doubt, Medium, Piece};
pub use restoring::{Repaired, merge};
pub use results::{Report, Run};
pub use running::{Arithmetic, AtStop, RunOptions};
pub use verifying::{Audit, Finding, Integrity, Verdict, VerifyOptions, verify};
