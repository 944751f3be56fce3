//! Intervals of numbers, and the choice of a plain number from one.

use super::constraint::Comparison;
use super::rational::Rational;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct End {
    pub(crate) value: Rational,
    /// Whether the value itself lies outside.
    pub(crate) is_strict: bool,
}

/// The numbers between two ends. The default has no ends, and holds every number.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Range {
    pub(crate) low: Option<End>,
    pub(crate) high: Option<End>,
}

impl Range {
    /// Keeps the numbers that compare with `value` in this way. `Unequal` changes nothing.
    pub(super) fn narrow(&mut self, comparison: Comparison, value: &Rational) {
        let is_equal = comparison == Comparison::Equal;
        let end = || {
            Some(End {
                value: value.clone(),
                is_strict: comparison.is_strict(),
            })
        };
        if (is_equal || comparison.is_lower_bound()) && self.low_allows(value) {
            self.low = end();
        }
        if (is_equal || comparison.is_upper_bound()) && self.high_allows(value) {
            self.high = end();
        }
    }

    fn low_allows(&self, value: &Rational) -> bool {
        let allows = |low: &End| low.value < *value || (!low.is_strict && low.value == *value);
        self.low.as_ref().is_none_or(allows)
    }

    fn high_allows(&self, value: &Rational) -> bool {
        let allows = |high: &End| high.value > *value || (!high.is_strict && high.value == *value);
        self.high.as_ref().is_none_or(allows)
    }

    pub(crate) fn contains(&self, value: &Rational) -> bool {
        self.low_allows(value) && self.high_allows(value)
    }

    pub(super) fn is_empty(&self) -> bool {
        match (&self.low, &self.high) {
            (Some(low), Some(high)) => {
                !self.high_allows(&low.value) || !self.low_allows(&high.value)
            }
            _ => false,
        }
    }

    /// Its number, if it has exactly one.
    pub(crate) fn single(&self) -> Option<&Rational> {
        let low = self.low.as_ref().filter(|low| !low.is_strict)?;
        (self.low == self.high).then_some(&low.value)
    }

    /// The least range that includes both.
    pub(super) fn joined(self, other: Self) -> Self {
        let low = match &other.low {
            Some(low) if self.low_allows(&low.value) => self.low.clone(),
            _ => other.low.clone(),
        };
        let high = match &other.high {
            Some(high) if self.high_allows(&high.value) => self.high,
            _ => other.high,
        };
        Self { low, high }
    }

    /// The range from its least whole number to its greatest.
    pub(super) fn rounded(&self) -> Self {
        let closed = |value| End {
            value,
            is_strict: false,
        };
        let low = self.low.as_ref().map(|low| match low.is_strict {
            true => low.value.floor() + Rational::ONE,
            false => low.value.ceil(),
        });
        let high = self.high.as_ref().map(|high| match high.is_strict {
            true => high.value.ceil() - Rational::ONE,
            false => high.value.floor(),
        });
        Self {
            low: low.map(closed),
            high: high.map(closed),
        }
    }

    /// A number of the range that is not excluded: near 0, and with few decimals.
    pub(super) fn pick(&self, excluded: &[Rational], is_whole: bool) -> Option<Rational> {
        if self.is_empty() {
            return None;
        }
        if let Some(only) = self.single() {
            let fits = !excluded.contains(only) && (only.is_whole() || !is_whole);
            return fits.then(|| only.clone());
        }
        // The range has some width, so a fine enough grid has a number in it.
        let mut step = Rational::ONE;
        loop {
            let found = self.pick_multiple(&step, excluded);
            if found.is_some() || is_whole {
                return found;
            }
            step = step / Rational::from(10);
        }
    }

    fn pick_multiple(&self, step: &Rational, excluded: &[Rational]) -> Option<Rational> {
        let nearest = match (&self.low, &self.high) {
            (Some(low), _) if low.value.is_positive() => (&low.value / step).ceil(),
            (_, Some(high)) if high.value.is_negative() => (&high.value / step).floor(),
            _ => Rational::ZERO,
        };
        (0..=excluded.len() as i64 + 1)
            .flat_map(|distance| [distance, -distance])
            .map(|offset| &(&nearest + &Rational::from(offset)) * step)
            .find(|value| self.contains(value) && !excluded.contains(value))
    }
}
