//! Choices that change how a network is solved.

use std::time::Duration;

use super::error::Error;
use crate::math::Number;

/// More threads than this for each core would only use up memory.
const THREADS_PER_CORE: usize = 8;

/// How to find the least horizon. Every method gives the same cost and horizon.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whatever suits the network.
    #[default]
    Auto,
    /// Submodular minimisation and a mix of lexicographically maximum flows. For up to about 100 terminals.
    Submodular,
}

/// Settings of a solve. Start from the default, and change fields or call their setters.
///
/// ```
/// let settings = flowtime::Settings::default().with_gap(flowtime::Number::ratio(1, 100)).with_threads(1);
/// assert_eq!(settings.threads, 1);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Treat all costs as 0: the plain quickest transshipment.
    pub ignore_costs: bool,
    /// Stop once the horizon is at most (1 + `gap`) times the lower bound.
    pub gap: Number,
    /// Stop after this long, with the best schedule so far.
    pub time_limit: Option<Duration>,
    /// How to find the least horizon.
    pub method: Method,
    /// The most threads to use; 0 means one for each core. The answer does not depend on it.
    pub threads: usize,
    /// Send whole units at whole times. Needs whole capacities, transit times and supplies.
    pub integral: bool,
    /// Let no flow wait on the way. The cost and the horizon stay the same.
    pub no_wait: bool,
    /// Make every supply and demand an upper limit: deliver the most possible, then at least cost, then quickest.
    pub partial: bool,
    /// The most bytes for the time expansion that `solve` needs where changes make the cost depend on time.
    /// `None` means 4 GiB.
    pub memory_limit: Option<u64>,
    /// Leave the schedule as the engine made it, for a caller that does not hand it out.
    pub(crate) is_untidy: bool,
}

macro_rules! setters {
    ($($setter:ident $field:ident: $value:ty),*) => {$(
        #[doc = concat!("These settings with another [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $setter(self, $field: $value) -> Settings {
            Settings { $field: $field.into(), ..self }
        }
    )*};
}

impl Settings {
    setters!(with_ignore_costs ignore_costs: bool, with_gap gap: impl Into<Number>, with_method method: Method);
    setters!(with_time_limit time_limit: impl Into<Option<Duration>>, with_threads threads: usize);
    setters!(with_integral integral: bool, with_no_wait no_wait: bool, with_partial partial: bool);
    setters!(with_memory_limit memory_limit: impl Into<Option<u64>>);

    /// Refuses the variants that only a transshipment has.
    pub(crate) fn refuse_variants(&self, question: &str) -> Result<(), Error> {
        let variants = [
            ("integral", self.integral),
            ("no_wait", self.no_wait),
            ("gap", !self.gap.is_zero()),
            ("partial", self.partial),
        ];
        match variants.iter().find(|(_, is_set)| *is_set) {
            Some((name, _)) => {
                Err(Error::Unsupported(format!("the setting {name} does not apply to {question}; leave it out")))
            }
            None => Ok(()),
        }
    }

    /// Runs `work` in a pool of the threads that these settings allow. The pool ends with it, so none is left idle.
    pub(crate) fn in_threads<T: Send>(&self, work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.threads == 0 { cores } else { self.threads.min(cores * THREADS_PER_CORE) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|cause| Error::TooLarge(format!("cannot start {threads} threads: {cause}; ask for fewer")))?
            .install(work)
    }
}

/// How time is expanded. Start from the default and change fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// Round transit times to multiples of this. The schedule is valid in the real network, and comes with a lower
    /// bound on the cost and no claim to be cheapest. `None` is exact.
    pub step: Option<Number>,
    /// Refuse an expansion once it may need more bytes than this, with [`Error::TooLarge`]. 4 GiB by default.
    pub memory_limit: u64,
}

impl Default for Expansion {
    fn default() -> Expansion {
        Expansion { step: None, memory_limit: 4 << 30 }
    }
}
