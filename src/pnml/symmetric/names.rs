//! Gives sorts, constants and variables names that the notation allows.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Declarations;
use super::sort::{Enumeration, Sort};
use super::{Obstacle, Read, is_constant, name_of};
use crate::data::KEYWORDS;
use crate::xml::{Element, ElementId};

/// A longer name is cut, since a translation repeats it many times.
const LONGEST_NAME: usize = 100;

/// Hands out each name once.
#[derive(Default)]
pub(super) struct Taken {
    names: FxHashSet<String>,
    repeats: FxHashMap<String, usize>,
}

impl Taken {
    fn fresh(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        let is_reserved = |name: &str| name == "_" || KEYWORDS.contains(&name);
        while is_reserved(&name) || !self.names.insert(name.clone()) {
            let repeats = self.repeats.entry(wanted.clone()).or_insert(1);
            *repeats += 1;
            name = format!("{wanted}_{repeats}");
        }
        name
    }

    pub(super) fn variable(&mut self, name: &str) -> String {
        let word = with_initial(&word(name), |initial| initial.to_lowercase().collect());
        let is_legal =
            word.starts_with(|initial: char| initial.is_alphabetic() && !initial.is_uppercase());
        self.fresh(if is_legal { word } else { format!("v{word}") })
    }
}

/// The letters and digits, with `_` for whatever stood between them.
fn word(name: &str) -> String {
    let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
    let parts = name.split(|character: char| !character.is_alphanumeric() && character != '_');
    parts
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

fn with_initial(text: &str, change: impl Fn(char) -> String) -> String {
    let mut rest = text.chars();
    // A change of case can give an accent of its own, which is no letter.
    word(&(rest.next().map(change).unwrap_or_default() + rest.as_str()))
}

/// The prefix goes before a name that cannot start in upper case.
fn capitalized(name: &str, prefix: &str) -> String {
    let word = with_initial(&word(name), |initial| initial.to_uppercase().collect());
    if word.starts_with(|initial: char| initial.is_uppercase() && initial.is_alphabetic()) {
        word
    } else {
        format!("{prefix}{word}")
    }
}

/// The name of the declaration that a sort stands in.
fn sort_name(sort: Element<'_>) -> String {
    let declaration = sort
        .ancestors()
        .take(2)
        .find(|above| matches!(above.name(), "namedsort" | "partition"));
    capitalized(&declaration.map(name_of).unwrap_or_default(), "Sort")
}

/// The colors and constants of a net's translation.
pub(super) struct Colors {
    taken: Taken,
    constants: FxHashMap<ElementId, Rc<str>>,
    by_enumeration: FxHashMap<ElementId, Option<Vec<Rc<str>>>>,
    /// The name of each sort that has been declared in `lines`.
    declared: FxHashMap<ElementId, String>,
    pub(super) lines: Vec<String>,
}

impl Colors {
    /// `reserved` are the names of colors that the file declares in the notation.
    pub(super) fn new(
        declarations: &Declarations<'_>,
        reserved: impl Iterator<Item = String>,
    ) -> Self {
        let mut taken = Taken {
            names: reserved.chain(["Bool".to_owned()]).collect(),
            ..Taken::default()
        };
        let mut constants: Vec<Element<'_>> = declarations
            .all
            .iter()
            .copied()
            .filter(|one| is_constant(*one))
            .collect();
        // Names that are legal as they stand come first, and so stay as they are.
        constants.sort_by_cached_key(|&constant| {
            capitalized(&name_of(constant), "C") != name_of(constant)
        });
        // Sorts may share a name: the translation never compares values of two sorts.
        let mut shared: FxHashMap<(String, String), Rc<str>> = FxHashMap::default();
        let (mut used, mut prefixes) = (FxHashSet::default(), FxHashMap::default());
        let named = constants.into_iter().filter_map(|constant| {
            let (sort, written) = (constant.parent()?, name_of(constant));
            let wanted = capitalized(
                &written,
                prefixes.entry(sort.id()).or_insert_with(|| sort_name(sort)),
            );
            let key = (written.into_owned(), wanted.clone());
            let name = shared
                .entry(key)
                .or_insert_with(|| taken.fresh(wanted.clone()).into())
                .clone();
            Some((
                constant.id(),
                if used.insert((sort.id(), name.clone())) {
                    name
                } else {
                    taken.fresh(wanted).into()
                },
            ))
        });
        let constants = named.collect();
        Self {
            taken,
            constants,
            by_enumeration: FxHashMap::default(),
            declared: FxHashMap::default(),
            lines: Vec::new(),
        }
    }

    /// Enumerations that list the same ids are one sort, so the first declaration of an id names
    /// it.
    pub(super) fn constants<'t>(
        &mut self,
        of: &Enumeration<'t>,
        declarations: &Declarations<'t>,
    ) -> Read<&[Rc<str>]> {
        let name = |&constant: &Element<'t>| {
            self.constants
                .get(&declarations.first_of(constant)?.id())
                .cloned()
        };
        let is_distinct =
            |names: &Vec<Rc<str>>| names.iter().collect::<FxHashSet<_>>().len() == names.len();
        let names = || {
            of.constants
                .iter()
                .map(name)
                .collect::<Option<Vec<_>>>()
                .filter(is_distinct)
        };
        let reason = "the constants of this enumeration cannot be told from those of others";
        let names = self
            .by_enumeration
            .entry(of.element.id())
            .or_insert_with(names);
        names
            .as_deref()
            .ok_or_else(|| Obstacle::new(of.element, reason))
    }

    /// The sort as a color. Declares the colors that it names.
    pub(super) fn color<'t>(
        &mut self,
        element: Element<'t>,
        declarations: &Declarations<'t>,
    ) -> Read<String> {
        let sort = declarations.sort(element)?;
        sort.require_values(element)?;
        if let Some(name) = self.declared.get(&element.id()) {
            return Ok(name.clone());
        }
        let definition = match (element.name(), &sort) {
            (_, Sort::Dot) => return Ok("()".to_owned()),
            (_, Sort::Bool) => return Ok("Bool".to_owned()),
            ("usersort", _) => return self.color(declarations.declaration(element)?, declarations),
            ("namedsort" | "productsort", _) => {
                let parts = element
                    .children()
                    .map(|part| self.color(part, declarations));
                match &parts.collect::<Read<Vec<_>>>()?[..] {
                    [only] => return Ok(only.clone()),
                    parts => format!("({})", parts.join(", ")),
                }
            }
            (_, Sort::Enumeration(enumeration)) => {
                self.constants(enumeration, declarations)?.join(" | ")
            }
            (_, Sort::Range(low, high)) => format!("{low}..{high}"),
            _ => return Err(Obstacle::of_operator(element, "is not understood here")),
        };
        let is_named = element
            .parent()
            .is_some_and(|parent| parent.name() == "namedsort");
        if !is_named && !matches!(sort, Sort::Enumeration(_)) {
            return Ok(definition);
        }
        let name = self.taken.fresh(sort_name(element));
        self.lines.push(format!("color {name} = {definition}"));
        self.declared.insert(element.id(), name.clone());
        Ok(name)
    }
}
