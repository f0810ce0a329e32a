//! How large a time expansion is, and whether it fits.

use crate::math::Big;
use crate::model::{Error, with_int};

/// The bytes and the integers allowed for a copy of a node or an arc: room for column generation to take in most.
const BYTES_PER_COPY: usize = 64;
const INTEGERS_PER_COPY: usize = 10;
/// The bytes allowed for a copy in a coarse expansion, most of them for the flow over time that checks its prices.
const BYTES_PER_COARSE_COPY: usize = 1024;
/// Copies are indexed by 32 bits, and the simplex may see an arc in both directions.
const MAX_COPIES: u64 = 1 << 30;

pub(crate) struct ExpansionSize {
    /// The copies of nodes and arcs.
    copies: Big,
    /// To allow for each.
    bytes: usize,
}

impl ExpansionSize {
    /// For `copies` in integers of `width` bits.
    pub(super) fn new(copies: Big, width: usize) -> Result<ExpansionSize, Error> {
        with_int!(width, I => Ok(ExpansionSize { copies, bytes: BYTES_PER_COPY + INTEGERS_PER_COPY * size_of::<I>() }))
    }

    /// For `copies` whose slots may have any length.
    pub(super) fn coarse(copies: usize) -> ExpansionSize {
        ExpansionSize { copies: copies.into(), bytes: BYTES_PER_COARSE_COPY }
    }

    /// How many times as many it has as `copies`, rounded down.
    pub(super) fn ratio_to(&self, copies: usize) -> usize {
        usize::try_from(&self.copies / copies.max(1)).unwrap_or(usize::MAX)
    }

    /// Whether it surely needs no more than `limit` bytes.
    pub(super) fn fits(&self, limit: u64) -> bool {
        self.copies <= Big::from(self.allowed(limit))
    }

    /// How many copies fit in `limit` bytes.
    pub(super) fn allowed(&self, limit: u64) -> u64 {
        (limit / self.bytes as u64).min(MAX_COPIES)
    }

    /// Refuses the expansion `for_what` if it may need more than `limit` bytes. `advice` learns how many copies would fit.
    pub fn check(&self, limit: u64, for_what: &str, advice: impl FnOnce(u64) -> String) -> Result<(), Error> {
        if self.fits(limit) {
            return Ok(());
        }
        let (copies, allowed) = (&self.copies, self.allowed(limit));
        let [needed, limit] =
            [copies * self.bytes, limit.min(MAX_COPIES * self.bytes as u64).into()].map(describe_size);
        Err(Error::TooLarge(format!(
            "the time expansion for {for_what} has {copies} nodes and arcs and may need {needed}, past the limit of {limit}; {}",
            advice(allowed)
        )))
    }
}

/// Rounded up, in a unit that is not too coarse for it.
fn describe_size(bytes: Big) -> String {
    let (shift, unit) = if bytes > Big::from(1023 << 10) { (20_usize, "MiB") } else { (10, "KiB") };
    format!("{} {unit}", (bytes + ((1 << shift) - 1)) >> shift)
}
