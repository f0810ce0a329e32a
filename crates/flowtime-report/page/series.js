// Many functions of time, in flat arrays, so that a frame can look up every arc of a city.

class Series {
  /** @param {Row[]} rows @param {number} frame The unit of the rows' times. */
  constructor(rows, frame) {
    /** The points of function `i` are those from `starts[i]` up to `starts[i + 1]`. */
    this.starts = new Uint32Array(rows.length + 1);
    rows.forEach((row, index) => (this.starts[index + 1] = this.starts[index] + (row.length >> 1)));
    this.times = new Float64Array(this.starts[rows.length]);
    this.values = new Float64Array(this.times.length);
    this.peaks = new Float64Array(rows.length);
    rows.forEach((row, index) => {
      for (let entry = 1, point = this.starts[index]; entry < row.length; entry += 2, point++) {
        this.times[point] = row[entry] * frame;
        this.values[point] = row[entry + 1] * row[0];
        this.peaks[index] = Math.max(this.peaks[index], this.values[point]);
      }
    });
  }

  /** The last point of a function at or before `time`, or -1. @param {number} index @param {number} time */
  locate(index, time) {
    let low = this.starts[index];
    let high = this.starts[index + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low > this.starts[index] ? low - 1 : -1;
  }

  /** The times of a function's points. @param {number} index */
  breakpoints(index) {
    return this.times.subarray(this.starts[index], this.starts[index + 1]);
  }
}

/** Amounts: 0 at first, straight between their points, and level after the last. */
export class Amounts extends Series {
  /** @param {number} index @param {number} time */
  at(index, time) {
    const point = this.locate(index, time);
    if (point < 0) return 0;
    if (point + 1 === this.starts[index + 1]) return this.values[point];
    const share = (time - this.times[point]) / (this.times[point + 1] - this.times[point]);
    return this.values[point] + share * (this.values[point + 1] - this.values[point]);
  }
}

/** Rates: each holds from its point until the next, and the last is 0. */
export class Rates extends Series {
  /** @param {Row[]} rows @param {number} frame */
  constructor(rows, frame) {
    super(rows, frame);
    const { starts, times, values } = this;
    /** The integral up to each point. */
    this.totals = new Float64Array(times.length);
    for (let index = 0; index < rows.length; index++) {
      for (let point = starts[index] + 1; point < starts[index + 1]; point++) {
        this.totals[point] = this.totals[point - 1] + values[point - 1] * (times[point] - times[point - 1]);
      }
    }
  }

  /** @param {number} index @param {number} time */
  at(index, time) {
    const point = this.locate(index, time);
    return point < 0 ? 0 : this.values[point];
  }

  /** The integral up to `time`. @param {number} index @param {number} time */
  total(index, time) {
    const point = this.locate(index, time);
    if (point < 0) return 0;
    return this.totals[point] + (this.values[point] && this.values[point] * (time - this.times[point]));
  }

  /** The mean over the `span` before `time`. @param {number} index @param {number} time @param {number} span */
  mean(index, time, span) {
    return span > 0 ? (this.total(index, time) - this.total(index, time - span)) / span : this.at(index, time);
  }

  /**
   * The stretches of positive rate between two times, each as its start, end and rate.
   * @param {number} index @param {number} from @param {number} to
   */
  *pieces(index, from, to) {
    const { starts, times, values } = this;
    for (let point = Math.max(this.locate(index, from), starts[index]); point + 1 < starts[index + 1]; point++) {
      if (times[point] >= to) return;
      if (values[point] > 0) yield [Math.max(times[point], from), Math.min(times[point + 1], to), values[point]];
    }
  }
}
