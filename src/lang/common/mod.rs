//! What every language uses: its source, its messages, its console and its run loop.

mod budget;
mod console;
pub(super) mod diagnostic;
mod gist;
mod halt;
mod job;
pub(super) mod keyboard;
pub(super) mod limits;
pub(super) mod operation;
pub(super) mod page;
pub(super) mod run_loop;
pub(super) mod setting;
mod source;
pub(super) mod surplus;
mod tape_punch;

pub(crate) use budget::Budget;
pub(crate) use console::{Console, Event};
pub(crate) use diagnostic::{Diagnostic, Severity};
pub(crate) use gist::{Gist, Role};
pub(crate) use halt::Halt;
pub(crate) use job::{Arithmetic, AtStop, Job, Report};
pub(crate) use setting::{Setting, SettingKind, Settings};
pub(super) use source::BLANK_TAPE;
pub(crate) use source::{Place, Source, Span, Symbol};
pub(crate) use tape_punch::TapePunch;
