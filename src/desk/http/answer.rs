//! An answer, sent as it is made. Most are lines of JSON, so that progress can come before a result.

use std::convert::Infallible;
use std::pin::Pin;
use std::sync::Mutex;
use std::task::{Context, Poll};

use hyper::body::{Body, Bytes, Frame};
use hyper::header::{CONTENT_TYPE, HeaderValue};
use hyper::{Response, StatusCode};
use serde::Serialize;
use serde_json::json;
use tokio::sync::{mpsc, oneshot};

use crate::error::Error;

const HEADERS: [(&str, &str); 6] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
         require-trusted-types-for 'script'",
    ),
    ("cache-control", "no-store"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];
const LINES: &str = "text/plain; charset=utf-8";
/// Chunks that may wait for a slow reader.
const AHEAD: usize = 8;

pub(crate) struct Refusal {
    status: StatusCode,
    message: String,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::new(StatusCode::BAD_REQUEST, error)
    }
}

pub(super) struct Chunks(mpsc::Receiver<Bytes>);

impl Body for Chunks {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        self.0.poll_recv(context).map(|chunk| chunk.map(|chunk| Ok(Frame::data(chunk))))
    }
}

pub(crate) struct Answer {
    /// Until the first chunk, which settles the status.
    head: Mutex<Option<(oneshot::Sender<Response<Chunks>>, Chunks)>>,
    chunks: mpsc::Sender<Bytes>,
}

impl Answer {
    pub(super) fn to(client: oneshot::Sender<Response<Chunks>>) -> Self {
        let (chunks, body) = mpsc::channel(AHEAD);
        Self { head: Mutex::new(Some((client, Chunks(body)))), chunks }
    }

    /// False once the page has gone, or has cancelled the request.
    pub fn is_wanted(&self) -> bool {
        !self.chunks.is_closed()
    }

    pub fn line(&self, value: &impl Serialize) {
        match serde_json::to_vec(value) {
            Ok(line) => self.raw_line(line),
            Err(error) => self.refuse(Error::new(error).into()),
        }
    }

    pub fn raw_line(&self, mut line: Vec<u8>) {
        line.push(b'\n');
        self.bytes(LINES, line);
    }

    pub fn bytes(&self, media_type: &'static str, bytes: Vec<u8>) {
        self.send(StatusCode::OK, media_type, bytes);
    }

    pub(super) fn refuse(&self, Refusal { status, message }: Refusal) {
        let line = json!({"error": message, "status": status.as_u16()});
        self.send(status, LINES, format!("{line}\n").into_bytes());
    }

    /// Work goes on when its reader has left, so that an edit is still saved.
    fn send(&self, status: StatusCode, media_type: &'static str, bytes: Vec<u8>) {
        if let Some((client, body)) = self.head.lock().ok().and_then(|mut head| head.take()) {
            let mut response = Response::new(body);
            *response.status_mut() = status;
            let headers = response.headers_mut();
            headers.insert(CONTENT_TYPE, HeaderValue::from_static(media_type));
            for (name, value) in HEADERS {
                headers.insert(name, HeaderValue::from_static(value));
            }
            let _ = client.send(response);
        }
        let _ = self.chunks.blocking_send(bytes.into());
    }
}
