//! HTTP on the loopback, for handlers that block. It knows nothing of tapes.

mod answer;
mod guard;
mod request;
mod server;

pub(super) use answer::{Answer, Refusal};
pub(super) use request::Request;
pub(crate) use server::Server;
