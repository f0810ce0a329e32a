//! Progress and cancellation.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::error::Error;
use crate::math::Number;

/// How far a solve has come.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The current work, in a few words for people. The wording may change.
    pub stage: &'static str,
    /// The best proved lower bound on the horizon.
    pub lower_bound: Option<Number>,
    /// The horizon of the best complete schedule.
    pub horizon: Option<Number>,
}

/// A choice that an error may advise. A program words it for its own users in [`Monitor::name_of`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// This value for [`Expansion::step`](crate::Expansion::step).
    Step(Number),
    /// [`Expansion::memory_limit`](crate::Expansion::memory_limit).
    MemoryLimit,
    /// [`Method::Auto`](crate::Method::Auto).
    AutoMethod,
    /// Making a node an [exit](crate::NetworkBuilder::exit).
    Exit,
}

/// Watches a solve and may stop it. The methods are called often and from any thread, so keep them cheap.
///
/// `()` watches nothing, and an [`AtomicBool`] stops the solve once it is true.
pub trait Monitor: Sync {
    /// Receives the current state.
    fn progress(&self, _progress: &Progress) {}

    /// Whether to stop, with the best schedule so far or else [`Error::Stopped`].
    fn should_stop(&self) -> bool {
        false
    }

    /// What the caller's users call `setting`, for the advice in an error.
    fn name_of(&self, setting: &Setting) -> String {
        match setting {
            Setting::Step(step) => format!("a step of {step}"),
            Setting::MemoryLimit => "the memory limit".into(),
            Setting::AutoMethod => "Method::Auto".into(),
            Setting::Exit => "NetworkBuilder::exit".into(),
        }
    }
}

impl Monitor for () {}

impl Monitor for AtomicBool {
    fn should_stop(&self) -> bool {
        self.load(Ordering::Relaxed)
    }
}

/// A monitor together with the time limit: what every long loop consults.
#[derive(Clone, Copy)]
pub(crate) struct Control<'a> {
    pub monitor: &'a dyn Monitor,
    deadline: Option<Instant>,
    step: Option<&'a Number>,
}

impl<'a> Control<'a> {
    /// For work that is owed even after a stop.
    pub(crate) const UNWATCHED: Control<'static> = Control { monitor: &(), deadline: None, step: None };

    pub(crate) fn new(monitor: &'a dyn Monitor, time_limit: Option<Duration>) -> Control<'a> {
        Control { monitor, deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)), step: None }
    }

    /// With `limit` from now on in the place of its own.
    pub(crate) fn with_time_limit(self, limit: Duration) -> Control<'a> {
        Control { step: self.step, ..Control::new(self.monitor, Some(limit)) }
    }

    /// For work that reports its times in steps of this length.
    pub(crate) fn in_steps_of(self, step: &'a Number) -> Control<'a> {
        Control { step: Some(step), ..self }
    }

    /// Fails with [`Error::Stopped`] when it is time to stop.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.monitor.should_stop() { Err(Error::Stopped) } else { Ok(()) }
    }

    pub(crate) fn report(&self, stage: &'static str, lower_bound: Option<Number>, horizon: Option<Number>) {
        let [lower_bound, horizon] = [lower_bound, horizon].map(|time| Some(time? * self.step.unwrap_or(&Number::ONE)));
        self.monitor.progress(&Progress { stage, lower_bound, horizon });
    }
}
