//! The direction of rounding, which shows only when there are few binary places.

use super::log_above;
use dashu_int::{UBig, ops::BitTest};

#[test]
fn the_logarithm_is_an_upper_bound_and_close() {
    for n in (2..300u32).map(UBig::from) {
        for places in 0..9 {
            // 2^places · lg n is the logarithm of this power.
            let (power, log) = (n.pow(1 << places), log_above(&n, places));
            assert!(log >= UBig::from((&power - 1u8).bit_len()), "{n}, {places}");
            assert!(log < UBig::from(power.bit_len() - 1 + 4), "{n}, {places}");
        }
    }
}
