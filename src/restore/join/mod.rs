//! Joins a run of views, from pictures or a video, into the tape that they show.
//!
//! `link` weighs how two views overlap, `order` chooses which to try, `chain` lays them on one
//! another, and `tape` lets them vote. What the evidence does not settle is a doubt.

mod chain;
mod dumps;
mod link;
mod order;
mod papers;
mod partners;
mod rarity;
mod repeats;
mod rereads;
mod run;
mod strangers;
mod tally;
mod tape;
mod view;

pub(crate) use dumps::InOrder;
pub(crate) use run::{Gaps, join};
pub(crate) use tally::one_card;
pub(crate) use tape::Tape;
pub(crate) use view::View;
