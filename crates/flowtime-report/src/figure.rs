//! Exact numbers as people read them. Whatever is rounded says so and has its exact value beside it.

use flowtime::{Network, Number};

const SIGNIFICANT_DIGITS: f64 = 6.0;

/// A value ready to be shown.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Figure {
    pub(crate) text: String,
    /// The value as results files have it, where `text` is rounded or in another unit.
    pub(crate) exact: Option<String>,
}

impl Figure {
    /// `12,750`, `3.5` or `about 3.33333`.
    pub(crate) fn number(number: &Number) -> Figure {
        let places = SIGNIFICANT_DIGITS - 1.0 - number.to_f64().abs().log10().floor();
        let decimal = number.to_decimal(places.clamp(2.0, 330.0) as usize);
        if Number::parse_result(&decimal).is_ok_and(|read| read == *number) {
            Figure { text: grouped(&decimal), exact: None }
        } else {
            Figure { text: format!("about {}", grouped(&decimal)), exact: Some(number.to_string()) }
        }
    }

    /// `1 h 58 min` where the network has a unit of time, and else the plain number.
    pub(crate) fn time(network: &Network, time: &Number) -> Figure {
        let Some(unit) = network.time_unit() else { return Figure::number(time) };
        let seconds = time * unit;
        if seconds < Number::from(60) {
            let Figure { text, exact } = Figure::number(&seconds);
            return Figure { text: text + " s", exact: exact.map(|exact| exact + " s") };
        }
        let (mut rest, mut parts) = ((&seconds + Number::ratio(1, 2)).floor(), Vec::new());
        for (size, symbol) in [(86_400, "d"), (3600, "h"), (60, "min"), (1, "s")] {
            let count = (&rest / Number::from(size)).floor();
            rest -= &count * Number::from(size);
            parts.extend(count.is_positive().then(|| format!("{} {symbol}", grouped(&count.to_string()))));
        }
        let hedge = if seconds.is_integer() { "" } else { "about " };
        let exact = match unit.to_ratio() {
            Some((1, 1)) => format!("{time} s"),
            Some((60, 1)) => format!("{time} min"),
            Some((3600, 1)) => format!("{time} h"),
            _ => format!("{time} × {unit} s"),
        };
        let text = format!("{hedge}{}", parts.join(" "));
        Figure { exact: (exact != text).then_some(exact), text }
    }
}

/// `decimal` with commas between the thousands, and a true minus sign.
fn grouped(decimal: &str) -> String {
    let (sign, digits) = decimal.strip_prefix('-').map_or(("", decimal), |digits| ("−", digits));
    let mut text = digits.to_owned();
    for position in (1..digits.find('.').unwrap_or(digits.len())).rev().skip(2).step_by(3) {
        text.insert(position, ',');
    }
    format!("{sign}{text}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figure(text: &str, exact: Option<&str>) -> Figure {
        Figure { text: text.to_owned(), exact: exact.map(str::to_owned) }
    }

    #[test]
    fn a_rounded_number_says_so_and_keeps_its_exact_value() {
        for (number, text, exact) in [
            ("0", "0", None),
            ("999", "999", None),
            ("-1234567.25", "−1,234,567.25", None),
            ("10/3", "about 3.33333", Some("10/3")),
            ("138743/17", "about 8,161.35", Some("138743/17")),
        ] {
            assert_eq!(Figure::number(&number.parse().unwrap()), figure(text, exact));
        }
    }

    #[test]
    fn a_time_with_a_unit_is_told_by_the_clock() {
        for (unit, time, text, exact) in [
            (60, "118", "1 h 58 min", Some("118 min")),
            (60, "53", "53 min", None),
            (1, "138743/17", "about 2 h 16 min 1 s", Some("138743/17 s")),
            (10, "327", "54 min 30 s", Some("327 × 10 s")),
            (1, "1/4", "0.25 s", None),
        ] {
            let mut builder = Network::builder();
            builder.time_unit(unit);
            assert_eq!(Figure::time(&builder.build().unwrap(), &time.parse().unwrap()), figure(text, exact));
        }
    }
}
