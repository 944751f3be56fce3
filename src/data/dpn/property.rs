//! Properties of the values that a case ends with: `property paid: -> o if a > 0 ensures b >= a`.

use super::VariableId;
use super::expression::Expression;
use super::parser::{Parsed, Parser};
use super::problem::{GUARD_UNKNOWN_NAME, Problem};
use super::sources::Site;
use crate::base::message::quoted;
use crate::net::PlaceId;

#[derive(Debug, Clone)]
pub(crate) struct Property {
    pub(crate) name: String,
    /// Where its name is.
    pub(crate) site: Site,
    /// It is about the cases that end with a token on each of these places.
    pub(crate) ends: Vec<PlaceId>,
    pub(crate) premise: Option<Expression>,
    pub(crate) conclusion: Expression,
}

impl Property {
    /// The variables that it is about, in order and each once.
    pub(crate) fn variables(&self) -> Vec<VariableId> {
        let references = self
            .premise
            .iter()
            .chain([&self.conclusion])
            .flat_map(Expression::references);
        let mut variables: Vec<VariableId> = references.filter_map(|one| one.variable).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }
}

/// The text with spaces in place of its `//` comments, so that all offsets stay.
pub(super) fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let is_outside_strings = |&at: &usize| line[..at].matches('"').count() % 2 == 0;
        let comment = line
            .match_indices("//")
            .map(|(at, _)| at)
            .find(is_outside_strings);
        let (code, comment) = line.split_at(comment.unwrap_or(line.len()));
        kept.push_str(code);
        kept.extend(
            comment
                .bytes()
                .map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
        );
    }
    kept
}

impl<'a> Parser<'a> {
    /// After a problem, it goes on at the next line that starts with `property`.
    pub(super) fn properties(mut self, places: &[String]) -> Vec<Parsed<Property>> {
        let mut found = Vec::new();
        while !self.rest.is_empty() {
            let start = self.offset();
            let property = self.property(places);
            while property.is_err()
                && !self.rest.is_empty()
                && (self.offset() == start || !self.is_at("property"))
            {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            }
            found.push(property);
        }
        found
    }

    fn property(&mut self, places: &[String]) -> Parsed<Property> {
        if !self.eat("property") {
            return Err(self.expected("`property`"));
        }
        let (name, site) = self.label("a name")?;
        if !self.eat(":") {
            return Err(self.expected("`:`"));
        }
        let mut ends = Vec::new();
        if !self.is_at("if") && !self.is_at("ensures") {
            // As in the notation, the start place may stand before the arrow.
            if !self.is_at("->") {
                self.place(places, "`if`, `ensures` or `->`")?;
            }
            if !self.eat("->") {
                return Err(self.expected("`->`"));
            }
            while ends.is_empty() || self.eat(",") {
                ends.push(self.place(places, "the id of a place")?);
            }
        }
        let premise = if self.eat("if") {
            Some(self.condition()?)
        } else {
            None
        };
        if !self.eat("ensures") {
            return Err(self.expected("`ensures`"));
        }
        let conclusion = self.condition()?;
        if !self.rest.is_empty() && !self.is_at("property") {
            return Err(self.expected("an operator"));
        }
        Ok(Property {
            name: name.to_owned(),
            site,
            ends,
            premise,
            conclusion,
        })
    }

    /// A word, or any text in backticks.
    fn label(&mut self, what: &str) -> Parsed<(&'a str, Site)> {
        let length = match self.rest.strip_prefix('`') {
            Some(inside) => inside.find('`').map_or(0, |length| length + 2),
            None => {
                let ends_word = |next: char| !next.is_alphanumeric() && next != '_';
                self.rest.find(ends_word).unwrap_or(self.rest.len())
            }
        };
        if length == 0 {
            return Err(self.expected(what));
        }
        let site = self.origin.at(self.offset()..self.offset() + length);
        Ok((self.take(length).trim_matches('`'), site))
    }

    fn place(&mut self, places: &[String], what: &str) -> Parsed<PlaceId> {
        let (id, site) = self.label(what)?;
        let found = places.iter().position(|place| place == id);
        found.map(PlaceId::new).ok_or_else(|| {
            let message = format!("no place has the id {}", quoted(id));
            let help = "a property reads `property name: -> end if condition ensures condition`";
            Box::new(Problem::new(GUARD_UNKNOWN_NAME, site, message, help))
        })
    }
}
