//! A request that has been let in. Its body is read only within a limit.

use std::future::poll_fn;
use std::io::Write;
use std::pin::Pin;

use hyper::body::{Body, Incoming};
use hyper::{Method, StatusCode};
use serde::de::DeserializeOwned;
use tokio::runtime::Handle;

use super::answer::Refusal;
use crate::error::{Error, Result};
use crate::limits::FileSize;

pub(crate) struct Request {
    pub method: Method,
    /// The path after the token.
    pub route: String,
    pub(super) query: String,
    pub(super) body: Incoming,
}

impl Request {
    pub fn parameter(&self, name: &str) -> Option<String> {
        let mut pairs = form_urlencoded::parse(self.query.as_bytes());
        pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
    }

    /// A body has to state its length, and is held to it, so it can be refused unread.
    pub fn check_length(&self, limit: FileSize) -> std::result::Result<(), Refusal> {
        let unstated = || Refusal::new(StatusCode::LENGTH_REQUIRED, "the length is not stated");
        let length = self.body.size_hint().exact().ok_or_else(unstated)?;
        limit.check(length).map_err(|error| Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, error))
    }

    pub fn copy_to(mut self, out: &mut dyn Write) -> Result<()> {
        let runtime = Handle::try_current().map_err(Error::new)?;
        let mut next = || runtime.block_on(poll_fn(|it| Pin::new(&mut self.body).poll_frame(it)));
        while let Some(frame) = next() {
            let frame = frame.map_err(|_| Error::new("it was cut off before its end"))?;
            out.write_all(frame.data_ref().map_or(&[], |data| &data[..]))?;
        }
        Ok(())
    }

    pub fn json<T: DeserializeOwned>(self) -> std::result::Result<T, Refusal> {
        self.check_length(FileSize::REQUEST)?;
        let mut bytes = Vec::new();
        self.copy_to(&mut bytes)?;
        Ok(serde_json::from_slice(&bytes).map_err(|error| Error::new(error).at("the request"))?)
    }
}
