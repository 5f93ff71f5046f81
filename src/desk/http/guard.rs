//! Who is let in: only a request that has the token, from the desk's own page or from no page.

use hyper::StatusCode;
use hyper::header::{HOST, HeaderName, ORIGIN};
use hyper::http::request::Parts;
use sha2::{Digest, Sha256};

use super::answer::Refusal;
use crate::error::{Error, Result};

pub(super) struct Guard {
    token: String,
    port: u16,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self> {
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(|error| Error::new(error).at("no token was made"))?;
        Ok(Self { token: hex::encode(random), port })
    }

    /// The token is a folder of the path, so that every link in the page carries it.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The path after the token.
    pub fn admit(&self, request: &Parts) -> std::result::Result<String, Refusal> {
        let refuse = |cause: &str| Err(Refusal::new(StatusCode::FORBIDDEN, cause));
        let all = |name: HeaderName| -> Vec<&str> {
            request.headers.get_all(name).iter().map(|it| it.to_str().unwrap_or("")).collect()
        };
        // Another site's name can be made to lead to the loopback, but it then shows here.
        let host = match all(HOST)[..] {
            [host] if self.is_own(host) && request.uri.authority().is_none() => host,
            _ => return refuse("this Host is not the desk's"),
        };
        if all(ORIGIN).iter().any(|origin| origin.strip_prefix("http://") != Some(host)) {
            return refuse("this Origin is not the desk's");
        }
        // Digests are compared, so that the time taken says nothing of the token.
        let is_token = |given: &str| Sha256::digest(given) == Sha256::digest(&self.token);
        match request.uri.path().strip_prefix('/').and_then(|path| path.split_once('/')) {
            Some((given, route)) if is_token(given) => Ok(route.to_owned()),
            _ => refuse("the token is missing or old; use the whole address that the desk printed"),
        }
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }
}
