//! Any tape at all ends in good order.

use crate::lang::testing::Setup;
use crate::lang::{AtStop, Settings};
use crate::medium::Piece;

#[test]
fn random_tapes_end_with_a_message() {
    let mut random = fastrand::Rng::with_seed(1949);
    for at_stop in [AtStop::Auto, AtStop::Continue].repeat(200) {
        let rows = (0..random.usize(..120))
            .map(|_| if random.u8(..30) == 0 { 0 } else { random.u16(..4096) });
        let setup = Setup { at_stop, ..Setup::of("csirac") };
        let source = setup.source(&[Piece::tape(12, rows.collect())]);
        let report = setup.language().check(&source, &Settings::default());
        assert_eq!(report.listing.is_empty(), report.errors() > 0);
        let ran = setup.run_source(&source);
        assert!(!ran.ending.is_empty() || !ran.warnings.is_empty());
    }
}
