//! What may be typed at an offset of the notation.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::text::lexer::{DECLARATION_KEYWORDS, Kind, Version, quoted, tokens};
use super::text::scanner::{Expected, Scanner};
use super::values::Shape;
use super::{Model, Origin, Span, TokenClass};
use crate::net::{Net, PlaceId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Completion {
    /// As it is written in the notation, with backticks where it needs them.
    pub(crate) text: String,
    pub(crate) class: TokenClass,
    /// The values of a place or a color.
    pub(crate) detail: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Completions {
    /// The name at the offset, which an item replaces. Empty between names.
    pub(crate) span: Span,
    /// Not filtered by what has been typed.
    pub(crate) items: Vec<Completion>,
}

fn items<S: Into<String>>(
    class: TokenClass,
    texts: impl IntoIterator<Item = S>,
) -> Vec<Completion> {
    texts
        .into_iter()
        .map(|text| Completion {
            text: text.into(),
            class,
            detail: None,
        })
        .collect()
}

fn sorted<'a>(names: impl Iterator<Item = &'a String>) -> Vec<&'a String> {
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names
}

impl Model {
    /// `net` is the one that the model was built for.
    pub(crate) fn completions(&self, net: &Net, origin: Origin, offset: usize) -> Completions {
        let tokens = tokens(self.sources.text(origin));
        let version = self.sources.version(origin);
        let mut scanner = Scanner::new(origin, version);
        let mut span = offset..offset;
        for (index, token) in tokens
            .iter()
            .enumerate()
            .take_while(|(_, token)| token.start <= offset)
        {
            let is_typed = offset <= token.span().end;
            match token.kind {
                Kind::Word | Kind::Quoted if is_typed => span = token.span(),
                Kind::Unclosed if is_typed => span = token.start..offset,
                Kind::Comment | Kind::Number | Kind::Text | Kind::UnclosedText
                    if is_typed && token.start < offset =>
                {
                    return Completions {
                        span,
                        items: Vec::new(),
                    };
                }
                _ if token.start < offset => drop(scanner.advance(&tokens[index..])),
                _ => {}
            }
        }
        let keywords = |words: &[&str]| items(TokenClass::Keyword, words.iter().copied());
        let follows_value = scanner
            .previous
            .is_some_and(|previous| previous.ends_value(version));
        let newer = |words: &[&str]| keywords(if version == Version::Two { words } else { &[] });
        let values = || {
            [
                self.value_items(origin, scanner.line, &span),
                newer(&["if", "min", "max", "abs"]),
            ]
            .concat()
        };
        let wants_field = scanner
            .previous
            .is_some_and(|previous| matches!(previous.text, "." | "{"));
        let endings: &[&str] = if scanner.in_property {
            &["and", "if", "ensures"]
        } else {
            &["if", "otherwise"]
        };
        let items = match scanner.expected {
            Expected::Declaration if scanner.previous.is_none() => keywords(&DECLARATION_KEYWORDS),
            Expected::Declaration | Expected::NewName(_) => Vec::new(),
            Expected::Color if wants_field => Vec::new(),
            Expected::Color if version == Version::Two => [
                self.color_items(),
                items(TokenClass::Color, ["Int", "Real", "String"]),
            ]
            .concat(),
            Expected::Color => self.color_items(),
            Expected::Pattern { .. } | Expected::Condition if wants_field => self.field_items(),
            Expected::Pattern { .. } if follows_value && version == Version::Two => {
                keywords(&["then", "else", "and", "or", "in"])
            }
            Expected::Term => items(
                TokenClass::Term,
                sorted(self.named_terms.keys())
                    .into_iter()
                    .map(|name| quoted(name)),
            ),
            Expected::AnyPlace => {
                self.place_items((0..self.colors.len()).map(PlaceId::new).collect())
            }
            Expected::Place { is_output }
                if scanner
                    .previous
                    .is_some_and(|previous| previous.text == ")") =>
            {
                keywords(if is_output { endings } else { &[] })
            }
            Expected::Place { is_output } => {
                self.place_items(self.adjacent(net, origin, &scanner, is_output))
            }
            Expected::Condition if follows_value && scanner.in_property => {
                keywords(&["and", "or", "in", "ensures"])
            }
            Expected::Condition if follows_value => keywords(&["and", "or", "in"]),
            Expected::Condition => [values(), keywords(&["not"])].concat(),
            Expected::Pattern { .. } => values(),
        };
        Completions { span, items }
    }

    fn adjacent(
        &self,
        net: &Net,
        origin: Origin,
        scanner: &Scanner,
        is_output: bool,
    ) -> Vec<PlaceId> {
        let transition = match (origin, scanner.block) {
            (Origin::Transformer(transition), _) => Some(transition.index()),
            (_, Some(name)) => {
                let name = name.name();
                let removed = self
                    .removed_transitions
                    .iter()
                    .position(|removed| removed.name == name);
                removed.map(|index| net.transition_count() + index)
            }
            _ => {
                let arcs = |place| {
                    if is_output {
                        net.consumers(place)
                    } else {
                        net.producers(place)
                    }
                };
                return net
                    .places()
                    .filter(|&place| arcs(place).is_empty())
                    .collect();
            }
        };
        let transition = transition.map(|index| &self.transitions[index]);
        transition
            .map(|found| {
                if is_output {
                    &found.outputs
                } else {
                    &found.inputs
                }
            })
            .cloned()
            .unwrap_or_default()
    }

    fn place_items(&self, places: Vec<PlaceId>) -> Vec<Completion> {
        let item = |place| Completion {
            text: quoted(self.place_id(place)).into_owned(),
            class: TokenClass::Place,
            detail: self
                .expanded_color(place)
                .filter(|_| self.is_colored(place)),
        };
        places.into_iter().map(item).collect()
    }

    fn color_items(&self) -> Vec<Completion> {
        let colors = sorted(self.named_colors.keys())
            .into_iter()
            .map(|name| Completion {
                text: name.clone(),
                class: TokenClass::Color,
                detail: self.expanded_named_color(name),
            });
        colors
            .chain(items(TokenClass::Constant, self.constants.names()))
            .collect()
    }

    /// The fields of the records that places hold, at any depth.
    fn field_items(&self) -> Vec<Completion> {
        let mut fields = BTreeMap::new();
        let mut open: Vec<_> = self.colors.iter().flatten().collect();
        while let Some(color) = open.pop() {
            for (shape, parts) in &color.products {
                if let Shape::Record(names) = shape {
                    fields.extend(names.iter().zip(parts));
                }
                open.extend(parts);
            }
        }
        let items = fields.into_iter().map(|(name, color)| Completion {
            text: name.clone(),
            class: TokenClass::Field,
            detail: Some(color.describe(&self.constants)),
        });
        items.collect()
    }

    /// The variables of the line, but for the one being typed, and all constants.
    fn value_items(&self, origin: Origin, line: usize, typed: &Span) -> Vec<Completion> {
        let text = self.sources.text(origin);
        let line = line..text[line..]
            .find(['\n', '\r'])
            .map_or(text.len(), |length| line + length);
        let mut seen = FxHashSet::default();
        let variables = self
            .words(origin)
            .into_iter()
            .filter(|word| {
                word.class == TokenClass::Variable && line.contains(&word.site.span.start)
            })
            .filter(|word| word.site.span != *typed)
            .filter_map(|word| {
                word.symbol
                    .map(|symbol| symbol.name)
                    .filter(|name| seen.insert(name.clone()))
            });
        [
            items(TokenClass::Variable, variables),
            items(TokenClass::Constant, self.constants.names()),
        ]
        .concat()
    }
}
