//! The rectangles, window × rate, that fit under a step function. Each is one row of a plan.

use std::ops::RangeInclusive;

use crate::math::{Int, Run, StepFunction};

/// So many rates just below the full one are tried for one that divides an amount.
const NEAR_RATES: usize = 200;
/// Ticks are searched for prime factors below this.
const SMALL_PRIMES: i64 = 1000;
/// Prime factors by which ticks are made finer, as far as the integers have room, so that most rates divide most
/// amounts. Their product is a multiple of every number up to 16.
pub(super) const FINER: [u8; 10] = [2, 3, 2, 5, 2, 3, 7, 2, 11, 13];

/// The rectangle that a search is for.
#[derive(Clone, Copy)]
pub(super) struct Wanted<I> {
    pub amount: I,
    /// Whether its rate must divide the amount.
    pub is_exact: bool,
    /// Whether it must do without taking flow back, which would split another row.
    pub is_direct: bool,
}

impl<I: Int> Wanted<I> {
    pub fn at_least(amount: I) -> Self {
        Wanted { amount, is_exact: false, is_direct: false }
    }

    fn fits(&self, run: &Run<I>) -> bool {
        area(run) >= self.amount && (!self.is_exact || exact_rate(self.amount, run).is_some())
    }
}

/// The highest of `rates` that divides `amount`, if it is among the [highest few](NEAR_RATES).
pub(super) fn dividing_rate<I: Int>(amount: I, rates: RangeInclusive<I>) -> Option<I> {
    let falling = std::iter::successors(Some(amount.min(*rates.end())), |&rate| Some(rate - I::ONE));
    falling.take(NEAR_RATES).take_while(|rate| rate >= rates.start()).find(|&rate| amount % rate == I::ZERO)
}

/// The rate of a rectangle of exactly `amount` within `run`.
fn exact_rate<I: Int>(amount: I, run: &Run<I>) -> Option<I> {
    dividing_rate(amount, (amount - I::ONE) / (run.end - run.start) + I::ONE..=run.rate)
}

/// The divisors of `number` up to `most` whose prime factors are [small](SMALL_PRIMES), in order.
pub(super) fn small_divisors<I: Int>(mut number: I, most: I) -> Vec<I> {
    let mut divisors = vec![I::ONE];
    for factor in (2..SMALL_PRIMES).map(I::from_i64) {
        while number % factor == I::ZERO {
            number = number / factor;
            let multiples: Vec<I> = divisors.iter().map(|&divisor| divisor * factor).collect();
            divisors.extend(multiples.into_iter().filter(|&multiple| multiple <= most));
            divisors.sort_unstable();
            divisors.dedup();
        }
    }
    divisors
}

/// Visits every rectangle under `wave` that can be made neither wider nor higher, by the stack method for the largest
/// rectangle in a histogram. `visit` also learns whether the rectangle is the last before `wave` falls to 0.
fn each_rectangle<I: Int>(wave: &StepFunction<I>, stack: &mut Vec<(I, I)>, mut visit: impl FnMut(Run<I>, bool)) {
    stack.clear();
    for &(end, height) in wave.breakpoints() {
        let mut since = end;
        while let Some((start, rate)) = stack.pop_if(|top| top.1 > height) {
            visit(Run { start, end, rate }, stack.is_empty() && height == I::ZERO);
            since = start;
        }
        if height > stack.last().map_or(I::ZERO, |top| top.1) {
            stack.push((since, height));
        }
    }
}

fn area<I: Int>(run: &Run<I>) -> I {
    run.rate.capped_mul(run.end - run.start)
}

/// The amount of the largest rectangle under `wave`.
pub(super) fn largest_rectangle<I: Int>(wave: &StepFunction<I>) -> I {
    let mut largest = I::ZERO;
    each_rectangle(wave, &mut Vec::new(), |run, _| largest = largest.max(area(&run)));
    largest
}

/// Makes `kept` the parts of `wave` between its gaps that have room for the `wanted` rectangle.
pub(super) fn keep_roomy<I: Int>(
    wave: &StepFunction<I>,
    wanted: Wanted<I>,
    kept: &mut StepFunction<I>,
    stack: &mut Vec<(I, I)>,
) {
    kept.clear();
    let (mut runs, mut is_roomy) = (wave.runs().peekable(), false);
    each_rectangle(wave, stack, |rectangle, is_last| {
        is_roomy = is_roomy || wanted.fits(&rectangle);
        if is_last {
            while let Some(run) = runs.next_if(|run| run.end <= rectangle.end) {
                kept.append(run.start, run.end, if is_roomy { run.rate } else { I::ZERO });
            }
            is_roomy = false;
        }
    });
}

/// Exactly `amount` under `wave`, as early as it fits or as late; `None` if no rectangle has room for it. It is one
/// rectangle if a rate divides the amount, and otherwise has one more tick at a lower rate.
///
/// A rectangle that lies flush with an edge of `lane` leaves the rest of that in one piece, so it is preferred.
pub(super) fn place<I: Int>(
    wave: &StepFunction<I>,
    lane: &StepFunction<I>,
    amount: I,
    is_late: bool,
) -> Option<StepFunction<I>> {
    let (mut wave, mut best) = (wave.clone(), None);
    if is_late {
        wave.mirror();
    }
    each_rectangle(&wave, &mut Vec::new(), |run, _| {
        if area(&run) >= amount {
            let (full, exact, first) = (run.rate.min(amount), exact_rate(amount, &run), run.start);
            let [before, at] = if is_late { [-first, -first - I::ONE] } else { [first - I::ONE, first] };
            let (is_flush, rate) = (lane.locate(&at).1 > lane.locate(&before).1, exact.unwrap_or(full));
            let rank = (exact.is_none(), !is_flush, first + first + amount / rate, first, run.end, rate);
            best = Some(best.map_or(rank, |best| rank.min(best)));
        }
    });
    let (.., start, end, rate) = best?;
    let mut placed = StepFunction::steady(start, end, rate);
    placed.truncate(amount);
    if is_late {
        placed.mirror();
    }
    Some(placed)
}
