//! Starts a desk on the folder `box`, and speaks HTTP/1.0 to it, whose answers come unchunked.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::Scratch;

/// It is killed, as by `kill -9`, when this is dropped.
pub struct Desk {
    process: Child,
    pub address: String,
    pub port: u16,
    pub token: String,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Desk {
    pub fn on(scratch: &Scratch) -> Self {
        std::fs::create_dir_all(scratch.path("box")).unwrap();
        let mut command = scratch.command(&["desk", "box", "--no-open"]);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address =
            BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (port, token) =
            address.strip_prefix("http://127.0.0.1:").unwrap().split_once('/').unwrap();
        Self { process, port: port.parse().unwrap(), token: token.replace('/', ""), address }
    }

    pub fn host(&self) -> String {
        format!("Host: 127.0.0.1:{}\r\n", self.port)
    }

    /// `headers` are whole lines.
    pub fn begin(&self, start: &str, headers: &str, body: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream
            .write_all(&[format!("{start} HTTP/1.0\r\n{headers}\r\n").as_bytes(), body].concat())
            .unwrap();
        stream
    }

    pub fn begin_post(&self, route: &str, body: &[u8]) -> TcpStream {
        let headers = format!("{}Content-Length: {}\r\n", self.host(), body.len());
        self.begin(&format!("POST /{}/{route}", self.token), &headers, body)
    }

    pub fn post(&self, route: &str, body: &[u8]) -> Reply {
        Reply::from(self.begin_post(route, body))
    }

    pub fn ask(&self, route: &str, request: Value) -> Reply {
        self.post(route, request.to_string().as_bytes())
    }

    /// Gives the name of the reading.
    pub fn read(&self, file: &str) -> String {
        let reply = self.ask("work", json!({"read": {"files": [file]}}));
        reply.result()["name"].as_str().unwrap().to_owned()
    }

    pub fn open(&self, name: &str) -> Value {
        self.ask("open", json!({"name": name})).lines().remove(0)
    }

    /// Changes a reading as it now is.
    pub fn edit(&self, name: &str, mut changes: Value) -> Reply {
        (changes["name"], changes["revision"]) = (json!(name), self.open(name)["revision"].clone());
        self.ask("edit", changes)
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl From<TcpStream> for Reply {
    fn from(mut stream: TcpStream) -> Self {
        let mut text = String::new();
        // A refusal may close the connection before all of the request has been read.
        let _ = stream.read_to_string(&mut text);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Self { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }
}

impl Reply {
    pub fn lines(&self) -> Vec<Value> {
        self.body.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The last line, which is no error.
    #[track_caller]
    pub fn result(&self) -> Value {
        let last = self.lines().pop().unwrap();
        assert!(self.status == 200 && last["error"].is_null(), "{self:#?}");
        last
    }

    #[track_caller]
    pub fn fails(&self, message: &str) -> &Self {
        let last = self.lines().pop().unwrap();
        assert!(
            last["error"].as_str().is_some_and(|it| it.contains(message)),
            "no `{message}` in {self:#?}"
        );
        self
    }
}

#[track_caller]
pub fn wait_until(is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never came about");
        std::thread::sleep(Duration::from_millis(10));
    }
}
