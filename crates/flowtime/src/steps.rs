//! Step functions of time that rectangles can be added to.

use crate::{Number, Piece};

/// Each entry is a time and the value from then on. The value is 0 before the first and from the last, times
/// increase, and neighbouring values differ.
#[derive(Clone, Debug, Default)]
pub(crate) struct Steps(Vec<(Number, Number)>);

impl Steps {
    /// The sum of `pieces`, which may overlap and have rates of either sign.
    pub(crate) fn sum(pieces: impl IntoIterator<Item = Piece>) -> Steps {
        let changes = pieces.into_iter().flat_map(|Piece { start, end, rate }| [(end, -&rate), (start, rate)]);
        let mut changes: Vec<_> = changes.collect();
        changes.sort_by(|a, b| a.0.cmp(&b.0));
        let (mut steps, mut value) = (Vec::new(), Number::ZERO);
        for moment in changes.chunk_by(|a, b| a.0 == b.0) {
            let change: Number = moment.iter().map(|(_, change)| change).sum();
            if !change.is_zero() {
                value += change;
                steps.push((moment[0].0.clone(), value.clone()));
            }
        }
        Steps(steps)
    }

    /// The pieces on which the value is not 0.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = Piece> {
        let steps = self.0.windows(2).filter(|pair| !pair[0].1.is_zero());
        steps.map(|pair| Piece { start: pair[0].0.clone(), end: pair[1].0.clone(), rate: pair[0].1.clone() })
    }

    /// The running total from time 0, as points `(time, total)` joined by straight lines.
    pub(crate) fn integral(&self) -> Vec<(Number, Number)> {
        let (mut points, mut total) = (vec![(Number::ZERO, Number::ZERO)], Number::ZERO);
        for piece in self.pieces() {
            points.push((piece.start.clone(), total.clone()));
            total += piece.amount();
            points.push((piece.end, total.clone()));
        }
        points.dedup();
        points
    }

    /// The first time at which the value is not 0.
    pub(crate) fn start(&self) -> Option<&Number> {
        self.0.first().map(|(time, _)| time)
    }

    /// The values just before `time` and at it.
    pub(crate) fn around(&self, time: &Number) -> (&Number, &Number) {
        let count = self.count_until(time);
        let is_step = count > 0 && self.0[count - 1].0 == *time;
        (self.value_after(count - usize::from(is_step)), self.value_after(count))
    }

    /// How long from `time` the value stays at the positive `level` or above, or `limit` if that is less.
    pub(crate) fn lasts(&self, time: &Number, level: &Number, limit: Option<Number>) -> Number {
        let end = limit.as_ref().map(|limit| time + limit);
        let later = self.0[self.count_until(time)..].iter();
        let mut later = later.take_while(|(step, _)| end.as_ref().is_none_or(|end| step < end));
        later.find(|(_, value)| value < level).map(|(step, _)| step - time).or(limit).unwrap_or_default()
    }

    /// Adds `change` during [`start`, `end`).
    pub(crate) fn add(&mut self, start: &Number, end: &Number, change: &Number) {
        let (first, last) = (self.split_at(start), self.split_at(end));
        for (_, value) in &mut self.0[first..last] {
            *value += change;
        }
        for index in [last, first] {
            if self.0[index].1 == *self.value_after(index) {
                self.0.remove(index);
            }
        }
    }

    fn count_until(&self, time: &Number) -> usize {
        self.0.partition_point(|(step, _)| step <= time)
    }

    fn value_after(&self, count: usize) -> &Number {
        count.checked_sub(1).map_or(const { &Number::ZERO }, |index| &self.0[index].1)
    }

    /// Makes sure of an entry at `time`, and returns its position.
    fn split_at(&mut self, time: &Number) -> usize {
        let count = self.count_until(time);
        if count > 0 && self.0[count - 1].0 == *time {
            return count - 1;
        }
        self.0.insert(count, (time.clone(), self.value_after(count).clone()));
        count
    }
}

pub(crate) fn delayed(Piece { start, end, rate }: &Piece, delay: &Number) -> Piece {
    Piece { start: start + delay, end: end + delay, rate: rate.clone() }
}
