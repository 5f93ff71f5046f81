//! DEUCE and Sirius in their own order codes, from the command line.

mod corpus;
mod deuce;
mod sirius;
