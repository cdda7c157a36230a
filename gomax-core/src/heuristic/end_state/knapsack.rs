//! What it costs at the least to bring a sum within its bounds: the fractional knapsack bound (Dantzig, 1957).

use alloc::vec::Vec;

use crate::math::round_up;

/// What one factor can do for the sum.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offer {
    pub factor: usize,
    /// The most that it gains for each unit of cost, and in all.
    pub rate: f64,
    pub most: i64,
}

impl Offer {
    /// From the extra cost and the gain of each option, cheapest first. Gives what is gained for free as well.
    pub fn from_options(factor: usize, options: impl Iterator<Item = (u32, i64)>) -> (i64, Self) {
        let (mut free, mut offer) = (0, Self { factor, rate: 0.0, most: 0 });
        for (cost, gain) in options {
            if cost == 0 {
                free = free.max(gain);
            } else if gain - free > offer.most {
                offer.most = gain - free;
                offer.rate = offer.rate.max(offer.most as f64 / f64::from(cost));
            }
        }
        (free, offer)
    }
}

/// The least cost of gaining `needed`, or nothing if that cannot be done. It leaves the best offer first.
pub(super) fn least_cost(offers: &mut Vec<Offer>, mut needed: i64) -> Option<u64> {
    offers.retain(|offer| offer.most > 0);
    offers.sort_by(|a, b| b.rate.total_cmp(&a.rate));
    let mut cost = 0.0;
    for offer in offers.iter() {
        let taken = needed.clamp(0, offer.most);
        cost += taken as f64 / offer.rate;
        needed -= taken;
    }
    (needed <= 0).then(|| round_up(cost))
}
