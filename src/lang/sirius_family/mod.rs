//! What Sirius's machine code and its Autocode share: the keyboard, and the obeying of orders.

mod keys;
mod sitting;

pub(super) use keys::{KEYBOARD, KEYBOARD_AT_START, Keys};
pub(super) use sitting::{Equipment, Sitting};

pub(super) const CODE: &str = "pegasus";
