//! One thread takes connections, and each request is answered on a thread of its own.

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpStream;
use tokio::sync::oneshot;

use super::answer::{Answer, Refusal};
use super::guard::Guard;
use super::request::Request;
use crate::error::{Error, Result};

/// As the commands have on the main thread.
const STACK_BYTES: usize = 8 << 20;
/// After a connection could not be taken, as when there are too many.
const PAUSE: Duration = Duration::from_millis(100);

type Handler = dyn Fn(Request, &Answer) -> std::result::Result<(), Refusal> + Send + Sync;

pub(crate) struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
}

impl Server {
    /// Port 0 stands for any that is free.
    pub fn listen(port: u16) -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
            Error::new(format!("port {port} cannot be used ({error}); --port names another"))
        })?;
        Ok(Self { guard: Arc::new(Guard::new(listener.local_addr()?.port())?), listener })
    }

    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Returns only if it cannot begin.
    pub(in crate::desk) fn run(self, handler: Arc<Handler>) -> Result<()> {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime = builder.enable_all().thread_stack_size(STACK_BYTES).build()?;
        self.listener.set_nonblocking(true)?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            loop {
                match listener.accept().await {
                    Ok((stream, _)) => {
                        tokio::spawn(converse(stream, self.guard.clone(), handler.clone()));
                    }
                    Err(_) => tokio::time::sleep(PAUSE).await,
                }
            }
        })
    }
}

async fn converse(stream: TcpStream, guard: Arc<Guard>, handler: Arc<Handler>) {
    // Each line of an answer is wanted at once.
    let _ = stream.set_nodelay(true);
    let service = service_fn(move |request: hyper::Request<Incoming>| {
        let ((head, body), (client, response)) = (request.into_parts(), oneshot::channel());
        let (admitted, handler) = (guard.admit(&head), handler.clone());
        tokio::task::spawn_blocking(move || {
            let (answer, query) = (Answer::to(client), head.uri.query().unwrap_or("").to_owned());
            let request = admitted.map(|route| Request { method: head.method, route, query, body });
            if let Err(refusal) = request.and_then(|request| handler(request, &answer)) {
                answer.refuse(refusal);
            }
        });
        response
    });
    // A connection that fails concerns only its client. The timer closes those that say nothing.
    let mut builder = http1::Builder::new();
    let _ = builder.timer(TokioTimer::new()).serve_connection(TokioIo::new(stream), service).await;
}
