//! Sets the initial marking and the final markings.

use super::Revision;
use super::facts::MarkingFacts;
use crate::pnml::edit::dialect::text_label;
use crate::pnml::edit::graphics::children_called;
use crate::pnml::edit::picture::{Shape, id_in};
use crate::pnml::edit::tag::Tag;
use crate::pnml::label;
use crate::xml::Element;

const INITIAL_LIST: &str = "initialmarkings";
const FINAL_LIST: &str = "finalmarkings";

fn entry_tag(place: &str, count: u32) -> Tag {
    text_label("place", &count.to_string()).attribute("idref", place)
}

fn set(marking: &mut MarkingFacts, place: &str, count: u32) {
    marking.insert(place.to_owned(), count);
    marking.retain(|_, count| *count > 0);
}

impl<'t> Revision<'t> {
    /// The lists of markings with this name, in the net or beside it.
    fn lists(&self, name: &str) -> Vec<Element<'t>> {
        let net = self.picture.names.net_element();
        let pages = self
            .picture
            .pages
            .iter()
            .map(|page| page.holder)
            .filter(|page| page.id() != net.id());
        let beside = net
            .following_siblings()
            .take_while(|sibling| sibling.name() != "net");
        let all = pages.chain([net]).flat_map(Element::children).chain(beside);
        all.filter(|list| list.name().eq_ignore_ascii_case(name))
            .collect()
    }

    fn place(&self, id: &str) -> Result<&'t Shape<'t>, String> {
        let shape = self.declared(id)?;
        self.picture.check_is_plain()?;
        if !shape.is_place {
            return Err(format!(
                "{} is not a place, so it holds no tokens",
                shape.quoted()
            ));
        }
        Ok(shape)
    }

    /// Sets the label on the place, and on those of its copies that have it.
    fn set_on_place(
        &mut self,
        place: &Shape<'t>,
        name: &'static str,
        count: u32,
    ) -> Result<(), String> {
        for (index, copy) in self.picture.shapes_called(&place.id).enumerate() {
            if index == 0 || label::find(copy.element, &[name]).is_some() {
                self.set_count(copy.element, name, count, 0)?;
            }
        }
        Ok(())
    }

    fn set_entry(&mut self, marking: Element<'t>, place: &str, count: u32) -> Result<(), String> {
        let entries = children_called(marking, "place");
        // ProM lists every place.
        let lists_zeros = entries.iter().any(|&entry| label::text(entry) == "0");
        match entries
            .into_iter()
            .find(|&entry| id_in(entry, "idref") == place)
        {
            Some(entry) if count > 0 || lists_zeros => {
                self.pen.set_value(entry, &count.to_string())?
            }
            Some(entry) => self.remove_entry(entry),
            None if count > 0 => self.pen.add_last(marking, entry_tag(place, count)),
            None => {}
        }
        Ok(())
    }

    /// A final marking goes with its last entry, and the list with its last marking. The list of
    /// initial markings stays, since it tells how the file's guards are read.
    fn remove_entry(&mut self, entry: Element<'t>) {
        let is_final = entry
            .ancestors()
            .any(|list| list.name().eq_ignore_ascii_case(FINAL_LIST));
        let mut emptied = entry;
        for parent in entry.ancestors().skip(1).take(2) {
            if !is_final || !self.pen.holds_only(parent, &[emptied]) {
                break;
            }
            emptied = parent;
        }
        self.pen.remove(emptied);
    }

    pub(crate) fn set_tokens(&mut self, id: &str, count: u32) -> Result<(), String> {
        let place = self.place(id)?;
        let listed = self
            .lists(INITIAL_LIST)
            .into_iter()
            .flat_map(Element::children)
            .next();
        if let Some(marking) = listed {
            self.set_entry(marking, &place.id, count)?;
        }
        if listed.is_none() || self.has_on_places("initialMarking") {
            self.set_on_place(place, "initialMarking", count)?;
        }
        set(&mut self.expected.initial, &place.id, count);
        Ok(())
    }

    fn has_on_places(&self, name: &str) -> bool {
        self.picture
            .shapes
            .iter()
            .any(|shape| shape.element.child(name).is_some())
    }

    /// Whether a final marking is written on the places, and so there can be only one.
    fn finals_are_on_places(&self) -> bool {
        self.lists(FINAL_LIST).is_empty()
            && (self.picture.dialect.marks_final_places() || self.has_on_places("finalMarking"))
    }

    /// `index` is that of a final marking, or one past the last for a new one.
    pub(crate) fn set_final_tokens(
        &mut self,
        id: &str,
        count: u32,
        index: usize,
    ) -> Result<(), String> {
        let (place, names) = (self.place(id)?, self.picture.names);
        let Some(declared) = names.model.final_markings.get(index) else {
            if index > names.model.final_markings.len() {
                return Err("the net has no final marking with that number".to_owned());
            }
            return self.add_final_markings(&[vec![(id, count)]]);
        };
        let entry = names.tree.element(declared[0].element);
        let listed = entry
            .parent()
            .filter(|_| entry.attribute("idref").is_some());
        if let Some(marking) = listed {
            self.set_entry(marking, &place.id, count)?;
        }
        if listed.is_none()
            || names.model.final_markings.len() == 1 && self.has_on_places("finalMarking")
        {
            self.set_on_place(place, "finalMarking", count)?;
        }
        set(&mut self.expected.finals[index], &place.id, count);
        Ok(())
    }

    /// Each marking lists places with their tokens.
    pub(crate) fn add_final_markings(
        &mut self,
        markings: &[Vec<(&str, u32)>],
    ) -> Result<(), String> {
        let known = self.expected.finals.len();
        for marking in markings {
            let mut facts = MarkingFacts::new();
            for &(id, count) in marking {
                set(&mut facts, &self.place(id)?.id, count);
            }
            self.expected
                .finals
                .extend(Some(facts).filter(|facts| !facts.is_empty()));
        }
        let new = self.expected.finals[known..].to_vec();
        if new.is_empty() {
            return Ok(());
        }
        if self.finals_are_on_places() && (known > 0 || new.len() == 1) {
            if known > 0 {
                return Err(
                    "this file marks the final marking on its places, so it can hold only one"
                        .to_owned(),
                );
            }
            return new[0].iter().try_for_each(|(id, &count)| {
                self.set_on_place(self.place(id)?, "finalMarking", count)
            });
        }
        let list = self.lists(FINAL_LIST).pop();
        // ProM writes an empty marking where there is none, and some tools read only the first.
        let empty = list
            .and_then(|list| list.children().next())
            .filter(|_| known == 0);
        if let Some(marking) = empty {
            new[0]
                .iter()
                .try_for_each(|(id, &count)| self.set_entry(marking, id, count))?;
        }
        let mut tags = new
            .iter()
            .skip(usize::from(empty.is_some()))
            .map(|marking| {
                Tag::new("marking")
                    .children(marking.iter().map(|(id, &count)| entry_tag(id, count)))
            });
        match list {
            Some(list) => tags.by_ref().for_each(|tag| self.pen.add_last(list, tag)),
            None => self.pen.add_last(
                self.picture.names.net_element(),
                Tag::new(FINAL_LIST).children(tags),
            ),
        }
        Ok(())
    }

    pub(super) fn remove_from_markings(&mut self, place: &str) {
        let lists = [INITIAL_LIST, FINAL_LIST]
            .into_iter()
            .flat_map(|name| self.lists(name));
        let entries: Vec<Element<'t>> = lists
            .flat_map(Element::descendants)
            .filter(|&entry| id_in(entry, "idref") == place)
            .collect();
        entries
            .into_iter()
            .for_each(|entry| self.remove_entry(entry));
        self.expected.initial.remove(place);
        for marking in &mut self.expected.finals {
            marking.remove(place);
        }
    }
}
