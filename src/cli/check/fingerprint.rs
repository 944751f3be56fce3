//! The hash by which GitHub's code scanning knows an alert again after its line has moved.
//!
//! GitHub's `upload-sarif` action computes it for a log that has none, and warns if a log has
//! another. So this follows the definition in that action's `fingerprints.ts`.

use rustc_hash::FxHashMap;

/// A line's hash covers this many UTF-16 code units from its start, blanks aside.
const WINDOW: usize = 100;
/// The units are the digits of a number in this base, which wraps around at 64 bits.
const BASE: u64 = 37;
/// Follows the text. Zeros fill the rest of a window.
const END_OF_FILE: u16 = u16::MAX;
const LINE_FEED: u16 = b'\n' as u16;

pub(super) struct Fingerprints {
    /// For each line, its hash and how many lines up to it have that hash.
    lines: Vec<(u64, usize)>,
}

impl Fingerprints {
    pub(super) fn new(text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut units: Vec<u16> = text
            .split([' ', '\t'])
            .flat_map(str::encode_utf16)
            .collect();
        units.push(END_OF_FILE);
        let line_starts: Vec<usize> = (0..units.len())
            .filter(|&at| at == 0 || units[at - 1] == LINE_FEED)
            .collect();
        units.extend([0; WINDOW]);
        let mut seen: FxHashMap<u64, usize> = FxHashMap::default();
        let lines = line_starts.into_iter().map(|start| {
            let hash = units[start..start + WINDOW]
                .iter()
                .fold(0u64, |hash, &unit| {
                    hash.wrapping_mul(BASE).wrapping_add(unit.into())
                });
            let count = seen.entry(hash).or_default();
            *count += 1;
            (hash, *count)
        });
        Self {
            lines: lines.collect(),
        }
    }

    /// Lines count from 0.
    pub(super) fn of_line(&self, line: usize) -> String {
        let (hash, count) = self.lines[line];
        format!("{hash:x}:{count}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all(text: &str) -> Vec<String> {
        let fingerprints = Fingerprints::new(text);
        let lines = 0..fingerprints.lines.len();
        lines.map(|line| fingerprints.of_line(line)).collect()
    }

    /// The expected values are those in the tests of GitHub's action.
    #[test]
    fn the_hashes_are_those_that_github_computes() {
        assert_eq!(all(""), ["c129715d7a2bc9a3:1"]);
        let expected = [
            "271789c17abda88f:1",
            "54703d4cd895b18:1",
            "180aee12dab6264:1",
            "a23a3dc5e078b07b:1",
        ];
        assert_eq!(all(" a\nb\n  \t\tc\n d"), expected);
        assert_eq!(all("a\r\nb\rc\r\nd"), expected);
    }

    #[test]
    fn lines_that_look_alike_are_numbered() {
        let hashes = all(&"<place/>\n".repeat(20));
        assert_eq!(hashes[1], hashes[0].replace(":1", ":2"));
    }
}
