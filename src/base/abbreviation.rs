//! Short forms of long names, which still tell the names of one net apart.
//!
//! Generated names often share a long start, and differ in a few of their later parts:
//! ```text
//! t:Sales.4711:Sales.4711:Credit control (7bup):join:Split_Yes (7bup)*Credit control (7bup)
//! ```
//! becomes `…Credit control (7bup):join…`.

use rustc_hash::FxHashMap;

use super::message::LONGEST_NAME;

/// A name of at most this many characters is always shown whole.
const LONGEST_PLAIN: usize = 40;
/// A shorter common start is not worth leaving out.
const SHORTEST_STEM: usize = 20;
/// A start is common if all but one in so many of the long names have it.
const ONE_EXCEPTION_IN: usize = 4;
/// What is left of a name keeps this many bytes of its start, so that a reader can recognize it.
const SHORTEST_HEAD: usize = 20;
/// What generators put between the parts of a name.
const SEPARATORS: [char; 10] = [':', '.', '/', '\\', '#', '|', '*', ',', ';', '+'];
const GAP: char = '…';

/// Whether a name can have a short form at all.
pub(crate) fn is_long(name: &str) -> bool {
    name.chars().nth(LONGEST_PLAIN).is_some()
}

/// The short form of each name that has one.
#[derive(Debug, Default)]
pub(crate) struct Abbreviations(FxHashMap<String, String>);

impl Abbreviations {
    pub(crate) fn new<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let mut names: Vec<&str> = names.filter(|name| is_long(name)).collect();
        names.sort_unstable();
        names.dedup();
        let stem = common_stem(&names);
        if stem.is_none() && names.iter().all(|name| name.len() <= LONGEST_NAME) {
            return Self::default();
        }
        let mut entries: Vec<Entry<'_>> = names.iter().map(|name| Entry::new(name, stem)).collect();
        entries.sort_by(|a, b| a.parts.cmp(&b.parts));
        mark_differences(&mut entries);
        let mut by_form: FxHashMap<String, Vec<&str>> = FxHashMap::default();
        for entry in &entries {
            by_form.entry(entry.form()).or_default().push(entry.name);
        }
        let mut forms = FxHashMap::default();
        for (form, alike) in by_form {
            for &name in &alike {
                // Names that differ only in their first word, such as `p:` and `t:`, keep it.
                let kept = match alike.len() {
                    1 => "",
                    _ => split_tag(name).0,
                };
                let form = format!("{kept}{form}");
                if form.len() < name.len() {
                    forms.insert(name.to_owned(), form);
                }
            }
        }
        Self(forms)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }
}

/// The first word, which often just says what kind of node it is, and the rest.
fn split_tag(name: &str) -> (&str, &str) {
    let separator = name
        .char_indices()
        .skip(1)
        .find(|(_, next)| !next.is_alphanumeric());
    name.split_at(separator.map_or(0, |(at, _)| at))
}

/// What most of the names have after their first word. It ends where a part ends.
fn common_stem<'n>(names: &[&'n str]) -> Option<&'n str> {
    let mut rests: Vec<&str> = names.iter().map(|name| split_tag(name).1).collect();
    rests.sort_unstable();
    let most = (rests.len() - rests.len() / ONE_EXCEPTION_IN).max(2);
    let shared = |window: &[&'n str]| {
        let (first, last) = (window[0], window[most - 1]);
        let same = first.bytes().zip(last.bytes()).take_while(|(a, b)| a == b);
        let common = &first[..first.floor_char_boundary(same.count())];
        // Words with spaces between them are a person's, and each is there for a reason.
        let ends_part = |&(at, next): &(usize, char)| {
            (SEPARATORS.contains(&next) || next == '_')
                && first[at + 1..].starts_with(|after: char| !after.is_whitespace())
        };
        let (end, _) = common.char_indices().rfind(ends_part)?;
        Some(&common[..=end])
    };
    let stems = rests.windows(most).filter_map(shared);
    stems
        .max_by_key(|stem| stem.len())
        .filter(|stem| stem.chars().count() >= SHORTEST_STEM)
}

struct Entry<'n> {
    name: &'n str,
    has_stem: bool,
    /// What follows the stem. Each part but the first starts with a separator.
    parts: Vec<&'n str>,
    /// The parts in which it differs from a name that is the same up to there.
    differences: Vec<usize>,
}

impl<'n> Entry<'n> {
    fn new(name: &'n str, stem: Option<&str>) -> Self {
        let rest = stem.and_then(|stem| split_tag(name).1.strip_prefix(stem));
        let rest = rest.filter(|rest| !rest.is_empty());
        let words = |part: &'n str| match is_long(part) {
            true => split_before(part, |next| !next.is_alphanumeric()),
            false => vec![part],
        };
        let parts = split_before(rest.unwrap_or(name), |next| SEPARATORS.contains(&next));
        Self {
            name,
            has_stem: rest.is_some(),
            parts: parts.into_iter().flat_map(words).collect(),
            differences: Vec::new(),
        }
    }

    fn form(&self) -> String {
        let mut form = String::from_iter(self.has_stem.then_some(GAP));
        let whole = self.parts.concat();
        let (longest, head) = match self.has_stem {
            true => (LONGEST_PLAIN, SHORTEST_HEAD),
            false => (LONGEST_NAME, LONGEST_PLAIN),
        };
        if whole.chars().count() <= longest {
            return form + &whole;
        }
        let mut offset = 0;
        for (index, part) in self.parts.iter().enumerate() {
            if offset < head || self.differences.contains(&index) {
                form.push_str(part);
            } else if !form.ends_with(GAP) {
                form.push(GAP);
            }
            offset += part.len();
        }
        form
    }
}

fn split_before(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let starts = text.match_indices(is_separator).map(|(at, _)| at);
    let ends = starts.filter(|&at| at > 0).chain([text.len()]);
    let mut start = 0;
    ends.map(|end| &text[std::mem::replace(&mut start, end)..end])
        .collect()
}

/// The entries are sorted. Two of them first differ at the least of the places where the
/// neighbors between them do, so one pass in each direction finds all such places.
fn mark_differences(entries: &mut [Entry<'_>]) {
    for _ in ["forwards", "backwards"] {
        let mut places: Vec<usize> = Vec::new();
        for index in 1..entries.len() {
            let pairs = entries[index - 1].parts.iter().zip(&entries[index].parts);
            let shared = pairs.take_while(|(a, b)| a == b).count();
            places.retain(|&place| place < shared);
            places.push(shared);
            entries[index].differences.extend(&places);
        }
        entries.reverse();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use expect_test::expect;

    use super::*;

    fn forms(names: &[String]) -> Vec<String> {
        let table = Abbreviations::new(names.iter().map(String::as_str));
        let form = |name: &String| table.get(name).unwrap_or(name).to_owned();
        names.iter().map(form).collect()
    }

    #[test]
    fn a_common_start_goes_and_what_differs_stays() {
        let names = [
            "i",
            "*:@:start",
            "p:@:Skip:busy",
            "p:@:Pay",
            "t:@:Pay",
            "t:@:Check the credit (c1):join:Split (s1)*Check the credit (c1)",
            "t:@:Check the credit (c1):split:Check the credit (c1)*Accept (a1):Log",
            "t:@:Check the credit (c1):split:Check the credit (c1)*Refuse (r1):Log",
        ];
        let names = names.map(|name| name.replace('@', "Sales.4711--0----u:Sales.4711--0----u"));
        expect![[r#"
            i
            …start
            …Skip:busy
            p…Pay
            t…Pay
            …Check the credit (c1):join…
            …Check the credit (c1):split…*Accept (a1)…
            …Check the credit (c1):split…*Refuse (r1)…"#]]
        .assert_eq(&forms(&names).join("\n"));
    }

    #[test]
    fn names_that_people_write_stay_whole() {
        let names = [
            "Check the completeness of the application, for loans",
            "Check the completeness of the application, for cards",
            "Check the completeness of the application, for mortgages on a second home",
        ];
        assert_eq!(forms(&names.map(str::to_owned)), names);
    }

    #[test]
    fn very_long_names_keep_the_word_that_differs() {
        let name = |word| format!("{0}{word} {0}", "über all of it ".repeat(6));
        expect![[r#"
            über all of it über all of it über all… left…
            über all of it über all of it über all… right…"#]]
        .assert_eq(&forms(&[name("left"), name("right")]).join("\n"));
    }

    #[test]
    fn different_names_get_different_forms() {
        let mut random = fastrand::Rng::with_seed(1);
        let parts = ["a", "é", ":", "_", " ", ":a rather long part", "*x"];
        for _ in 0..300 {
            let mut name = || {
                let start = [
                    "p:one.stem.of.all.the.names:",
                    "t:one.stem.of.all.the.names:",
                ];
                let count = random.usize(..24);
                let rest = (0..count).map(|_| parts[random.usize(..parts.len())]);
                let rest: String = rest.collect();
                format!("{}{rest}", start[random.usize(..2)])
            };
            let names = Vec::from_iter(BTreeSet::from_iter((0..40).map(|_| name())));
            assert_eq!(BTreeSet::from_iter(forms(&names)).len(), names.len());
        }
    }
}
