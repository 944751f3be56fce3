//! Ids for new elements.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::xml::Tree;

/// Leaves room for a number within 64 characters. A longer id is hard to read in an arc.
const LONGEST_STEM: usize = 56;

/// Each id is a valid XML name, and unique in the whole file.
pub(super) struct Ids<'t> {
    taken: FxHashSet<Cow<'t, str>>,
    /// For each stem, the last number tried behind it.
    numbers: FxHashMap<String, usize>,
}

/// Editions of XML disagree about the letters of other scripts, so only these are kept.
fn is_kept(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, 'À'..='ÿ') && character.is_alphabetic()
}

/// Whether every validator takes this for an XML name without a colon.
pub(super) fn is_portable_id(id: &str) -> bool {
    id.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && id
            .chars()
            .all(|character| is_kept(character) || "_-.".contains(character))
}

fn stem(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|character| !is_kept(character))
        .filter(|word| !word.is_empty())
        .collect();
    let stem: String = words.join("_").chars().take(LONGEST_STEM).collect();
    if stem.starts_with(char::is_alphabetic) {
        stem
    } else {
        format!("n{stem}")
    }
}

impl<'t> Ids<'t> {
    pub(super) fn new(tree: &'t Tree) -> Self {
        let elements = tree
            .roots()
            .flat_map(|root| root.descendants().chain([root]));
        Self {
            taken: elements.filter_map(|element| element.value("id")).collect(),
            numbers: FxHashMap::default(),
        }
    }

    /// An id like `wanted`, with a number behind it if that is taken or reserved.
    pub(super) fn fresh(&mut self, wanted: &str, is_reserved: impl Fn(&str) -> bool) -> String {
        let stem = stem(wanted);
        if !is_reserved(&stem) && self.taken.insert(stem.clone().into()) {
            return stem;
        }
        self.numbered(&format!("{stem}_"), 1, is_reserved)
    }

    /// The id that goes on from a series such as `a1`, `a2`, of which `last` is the last.
    pub(super) fn next_in_series(&mut self, last: &str) -> String {
        let letters = last.trim_end_matches(|character: char| character.is_ascii_digit());
        match last[letters.len()..].parse::<u32>() {
            Ok(number)
                if !letters.is_empty()
                    && letters.bytes().all(|byte| byte.is_ascii_alphabetic()) =>
            {
                self.numbered(letters, number as usize, |_| false)
            }
            _ => self.numbered("arc", 0, |_| false),
        }
    }

    /// Takes this id, if it is free.
    pub(super) fn claim(&mut self, id: &str) -> bool {
        self.taken.insert(id.to_owned().into())
    }

    /// The stem with the first free number that is greater than `after`.
    pub(super) fn numbered(
        &mut self,
        stem: &str,
        after: usize,
        is_reserved: impl Fn(&str) -> bool,
    ) -> String {
        let number = self.numbers.entry(stem.to_owned()).or_insert(after);
        loop {
            *number += 1;
            let id = format!("{stem}{number}");
            if !is_reserved(&id) && self.taken.insert(id.clone().into()) {
                return id;
            }
        }
    }
}
