//! Sets the weights and the kinds of arcs.

use super::Revision;
use super::arcs::check_is_no_transport;
use crate::pnml::edit::LineKind;
use crate::pnml::edit::picture::{Line, id_in, name_of};
use crate::pnml::{dialects, label};

/// The labels in which tools write the kind of an arc.
const KIND_LABELS: [&str; 5] = ["type", "arctype", "arcType", "arc_type", "kind"];

impl<'t> Revision<'t> {
    fn plain_line(&self, id: &str) -> Result<&'t Line<'t>, String> {
        let line = self.picture.line(id)?;
        self.picture.check_is_plain()?;
        check_is_no_transport(line)?;
        for end in [&line.source, &line.target] {
            if self.picture.shape(end)?.opens.is_some() {
                return Err("an arc of a subprocess is always plain".to_owned());
            }
        }
        Ok(line)
    }

    pub(crate) fn set_weight(&mut self, id: &str, weight: u32) -> Result<(), String> {
        self.picture.check_is_plain()?;
        if self.picture.line(id)?.weight == weight {
            return Ok(());
        }
        let line = self.plain_line(id)?;
        if weight == 0 {
            return Err("a weight must be at least 1".to_owned());
        } else if line.kind == LineKind::Reset {
            return Err("a reset arc takes all tokens, so it has no weight".to_owned());
        }
        // ProM and DPN Verifier name an arc after its weight. Other tools number their arcs.
        let is_named_so = |other: &Line<'t>| {
            name_of(other.elements[0])
                .is_none_or(|name| name == "1" || name == other.weight.to_string())
        };
        let names_are_weights = self.picture.lines.iter().all(is_named_so);
        for &arc in &line.elements {
            // TAPAAL's inscription is a time interval.
            let is_interval = id_in(arc, "inscription").starts_with(['[', '(']);
            if label::find(arc, &["weight"]).is_some() || is_interval {
                self.set_label(arc, "weight", &weight.to_string())?;
            } else {
                self.set_count(arc, "inscription", weight, 1)?;
            }
            if names_are_weights && name_of(arc).is_some() {
                self.set_label(arc, "name", &weight.to_string())?;
            }
            self.expected.arc(arc)?.weight = weight;
        }
        Ok(())
    }

    pub(crate) fn set_kind(&mut self, id: &str, kind: LineKind) -> Result<(), String> {
        if self.picture.line(id)?.kind == kind {
            return Ok(());
        }
        let (picture, line) = (self.picture, self.plain_line(id)?);
        if kind != LineKind::Normal && !picture.shape(&line.source)?.is_place {
            return Err("only an arc from a place to a transition can be of that kind".to_owned());
        }
        self.check_is_new(&line.source, &line.target, kind)?;
        let name = picture.dialect.kind_name(kind)?;
        let says_plain = |other: &Line<'t>| {
            other.kind == LineKind::Normal && other.elements[0].child("arctype").is_some()
        };
        for &arc in &line.elements {
            match arc.child("arctype") {
                Some(label)
                    if kind == LineKind::Normal && !picture.lines.iter().any(says_plain) =>
                {
                    self.pen.remove_children(arc, &[label]);
                }
                _ if self.pen.update_label(arc, &KIND_LABELS, name)? => {}
                _ if picture
                    .arcs
                    .iter()
                    .any(|(other, _)| other.attribute("type").is_some()) =>
                {
                    self.pen.set_attribute(arc, "type", name);
                }
                _ => picture
                    .dialect
                    .add_label(&mut self.pen, arc, "arctype", name),
            }
            // The weight that is written on a reset arc counts again when it becomes another.
            let written = || dialects::count(&label::find(arc, &["weight", "inscription"])?.text);
            let facts = self.expected.arc(arc)?;
            facts.weight = match (facts.kind, kind) {
                (_, LineKind::Reset) => 1,
                (LineKind::Reset, _) => written().unwrap_or(1),
                _ => facts.weight,
            };
            facts.kind = kind;
        }
        Ok(())
    }
}
