//! The desk: a server on the loopback, and the page that it serves.
//!
//! `http` admits a request, and `routes` answers it. Every file is reached through `folder`. What
//! may take long is done by `work` in a child process, which can be stopped at any point.

mod assets;
mod camera;
mod check;
mod document;
mod editing;
mod export;
mod folder;
mod http;
mod menus;
mod notes;
mod recording;
mod routes;
mod shelf;
mod storing;
mod summary;
mod work;

pub(crate) use folder::Folder;
pub(crate) use http::Server;
pub(crate) use routes::serve;
pub(crate) use work::work;
