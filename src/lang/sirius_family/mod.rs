//! What Sirius's machine code and its Autocode share: the keyboard, and the obeying of orders.

mod installation;
mod keys;

pub(super) use installation::{Equipment, Installation};
pub(super) use keys::{KEYBOARD, KEYBOARD_AT_START, Keys};

pub(super) const CODE: &str = "pegasus";
