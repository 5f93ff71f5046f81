//! Whole tapes, from runs of pictures and from video.

mod corpus;
mod films;
mod outcome;
mod pictures;
mod simulator;
mod sweep;
