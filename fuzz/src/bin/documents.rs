#![no_main]
chadless_fuzz::target!();
