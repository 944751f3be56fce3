//! Joins edits that were made one after another into one edit of the first text.

use crate::xml::{Span, TextEdit};

pub(super) struct History {
    /// What is left of the first text, in order.
    kept: Vec<Stretch>,
}

/// Bytes that are the same in an older and a newer text.
#[derive(Debug, Clone, Copy)]
struct Stretch {
    old: usize,
    new: usize,
    length: usize,
}

/// The edited text, and the stretches between the edits. `None` if edits overlap.
fn applied(text: &str, edits: &[TextEdit]) -> Option<(String, Vec<Stretch>)> {
    let (mut result, mut stretches, mut old) = (String::with_capacity(text.len()), Vec::new(), 0);
    let end = TextEdit {
        span: Span::new(text.len(), text.len()),
        text: String::new(),
    };
    for edit in edits.iter().chain([&end]) {
        let kept = text.get(old..edit.span.start as usize)?;
        stretches.push(Stretch {
            old,
            new: result.len(),
            length: kept.len(),
        });
        result.push_str(kept);
        result.push_str(&edit.text);
        old = edit.span.end as usize;
    }
    Some((result, stretches))
}

/// The stretches that last through two edits in a row.
fn through_both(first: &[Stretch], second: &[Stretch]) -> Vec<Stretch> {
    let (mut both, mut first, mut second) = (Vec::new(), first, second);
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        let (start, end) = (a.new.max(b.old), (a.new + a.length).min(b.old + b.length));
        if start < end {
            both.push(Stretch {
                old: a.old + (start - a.new),
                new: b.new + (start - b.old),
                length: end - start,
            });
        }
        if end == a.new + a.length {
            first = after_a;
        } else {
            second = after_b;
        }
    }
    both
}

/// Leaves out the whole lines and words at both ends that stay the same.
fn narrowed(start: usize, old: &str, new: &str) -> Option<TextEdit> {
    // A position within a character, or within a CRLF, cannot be sent to the client.
    let pieces = |text| str::split_inclusive(text, ['\n', ' ', '>']);
    let common = |pairs: &mut dyn Iterator<Item = (&str, &str)>| -> usize {
        pairs
            .take_while(|(a, b)| a == b)
            .map(|(a, _)| a.len())
            .sum()
    };
    let head = common(&mut pieces(old).zip(pieces(new)));
    let (old, new) = (&old[head..], &new[head..]);
    let tail = common(&mut pieces(old).rev().zip(pieces(new).rev()));
    (old != new).then(|| TextEdit {
        span: Span::new(start + head, start + head + old.len() - tail),
        text: new[..new.len() - tail].to_owned(),
    })
}

impl History {
    pub(super) fn new(first: &str) -> Self {
        Self {
            kept: vec![Stretch {
                old: 0,
                new: 0,
                length: first.len(),
            }],
        }
    }

    /// Gives the text that follows the latest. `None` if the edits overlap.
    pub(super) fn apply(&mut self, latest: &str, edits: &[TextEdit]) -> Option<String> {
        let (text, kept) = applied(latest, edits)?;
        self.kept = through_both(&self.kept, &kept);
        Some(text)
    }

    /// In the order of the text. No two of them touch.
    pub(super) fn edits(&self, first: &str, latest: &str) -> Vec<TextEdit> {
        let end = Stretch {
            old: first.len(),
            new: latest.len(),
            length: 0,
        };
        let (mut edits, mut old, mut new) = (Vec::new(), 0, 0);
        for stretch in self.kept.iter().chain([&end]) {
            edits.extend(narrowed(
                old,
                &first[old..stretch.old],
                &latest[new..stretch.new],
            ));
            (old, new) = (stretch.old + stretch.length, stretch.new + stretch.length);
        }
        edits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_edits_in_a_row_become_edits_of_the_first_text() {
        let first = "<a> b <c>\n  d e</c> f</a>";
        for seed in 0..500 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let (mut history, mut text) = (History::new(first), first.to_owned());
            for _ in 0..4 {
                let mut ends = [(); 4].map(|()| rng.usize(..=text.len()));
                ends.sort_unstable();
                let edits = [0, 2].map(|at| TextEdit {
                    span: Span::new(ends[at], ends[at + 1]),
                    text: "x y>"[..rng.usize(..5)].to_owned(),
                });
                text = history.apply(&text, &edits).unwrap();
            }
            let edits = history.edits(first, &text);
            assert!(
                edits
                    .windows(2)
                    .all(|pair| pair[0].span.end < pair[1].span.start)
            );
            assert_eq!(applied(first, &edits).unwrap().0, text);
        }
    }
}
