//! Gives a node, or anything that the notation declares, a new name everywhere.
//!
//! A rename that could miss a use, or change what the file means, is refused.

mod meaning;
mod new_id;
mod obstacles;
#[cfg(test)]
mod testing;

use super::guards;
use super::notation::{self, Writer};
use super::subject::Subject;
use crate::base::message::quoted;
use crate::snapshot::{Snapshot, data};
use crate::xml::{Span, TextEdit, escape};

/// Why not, in the user's words.
pub(crate) type Refusal = String;

fn renamable(snapshot: &Snapshot, offset: usize) -> Result<Option<Subject<'_>>, Refusal> {
    Subject::at(snapshot, offset)
        .map(|subject| obstacles::check(snapshot, &subject).map(|()| subject))
        .transpose()
}

/// The name at the cursor: where it stands, and what it says. `None` if there is none.
pub(crate) fn prepare(
    snapshot: &Snapshot,
    offset: usize,
) -> Result<Option<(Span, String)>, Refusal> {
    if let Some(variable) = guards::Variable::at(snapshot, offset) {
        return variable.prepare_rename().map(Some);
    }
    Ok(renamable(snapshot, offset)?.map(|subject| (subject.span, subject.name)))
}

/// The edits are in the order of the file. `name` is plain text, without entities or backticks.
pub(crate) fn rename(
    snapshot: &Snapshot,
    offset: usize,
    name: &str,
) -> Result<Vec<TextEdit>, Refusal> {
    if let Some(variable) = guards::Variable::at(snapshot, offset) {
        return variable.rename(snapshot, name);
    }
    let subject =
        renamable(snapshot, offset)?.ok_or("there is no node, color or variable here to rename")?;
    if name == subject.name {
        return Ok(Vec::new());
    }
    if !subject.mentions.is_empty() {
        new_id::check(&subject, name)?;
    }
    new_id::check_characters(name)?;
    let in_notation = subject
        .symbol
        .as_ref()
        .map(|symbol| data::model(subject.view).renamed(symbol, name));
    let edits = edits(
        &subject,
        &escape(name, true),
        &in_notation.transpose()?.unwrap_or_default(),
    );
    if !meaning::is_kept(snapshot, subject.view.options, &edits) {
        let (old, new) = (quoted(&subject.name), quoted(name));
        return Err(format!(
            "with {new} in place of {old}, the file would be read differently"
        ));
    }
    Ok(edits)
}

fn edits(subject: &Subject<'_>, in_attribute: &str, in_notation: &str) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    for neighbours in subject.occurrences().chunk_by(|a, b| a.origin == b.origin) {
        let holder = neighbours[0]
            .origin
            .and_then(|origin| notation::holder(subject.view, origin));
        let writer = holder.map(|holder| Writer::new(subject.view.tree, holder));
        edits.extend(neighbours.iter().map(|occurrence| TextEdit {
            span: occurrence.span,
            text: match &writer {
                Some(writer) => writer.replacement(occurrence.span, in_notation),
                None => in_attribute.to_owned(),
            },
        }));
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::testing::{N, assert_refused, renamed};
    use crate::ide::fixture::{SUBPROCESS, colored, page, with_cursor};

    #[test]
    fn a_node_is_followed_into_arcs_references_and_markings_and_nothing_else() {
        let net = |id: &str| {
            page(&format!(
                r#"<place id="{id}"><name><text>p</text></name></place><!-- id="p" -->
<transition id="t"><toolspecific tool="other"><arc source="p"/></toolspecific></transition>
<page id="inner"><referencePlace id="r" ref='{id}'/></page>
<arc id="a" source="t" target="{id}"/>
<x:arc xmlns:x="urn:other" source="p"/>
<initialmarkings><place idref="{id}"/></initialmarkings>
<finalmarkings><marking><place idref="{id}"/></marking></finalmarkings>"#
            ))
        };
        assert_eq!(
            renamed(&with_cursor(&net("p"), "ref='$0p'"), "done"),
            net("done")
        );
        assert_eq!(
            renamed(&with_cursor(&net("p"), "id=\"p$0\""), "<'😀\"&"),
            net("&lt;&#39;😀&#34;&amp;")
        );
    }

    #[test]
    fn a_subprocess_keeps_its_page_and_the_page_its_places() {
        assert_eq!(
            renamed(&with_cursor(SUBPROCESS, "target=\"$0sub"), "s"),
            SUBPROCESS.replace("\"sub\"", "\"s\"")
        );
        assert_eq!(
            renamed(&with_cursor(SUBPROCESS, "source=\"$0i"), "in"),
            SUBPROCESS.replace("\"i\"", "\"in\"")
        );
    }

    #[test]
    fn a_place_is_followed_into_the_notation() {
        let net = |id: &str, plain: &str, verbatim: &str| {
            let property = format!("{N}\nproperty p: {plain}(x) -> z(y) ensures y >= 0");
            let cases = format!("{plain}(1) ->\r\n<![CDATA[{verbatim}(x) -> if x < 3]]>");
            colored(&property, &cases).replace("\"i\"", &format!("\"{id}\""))
        };
        let before = with_cursor(&net("i", "i", "i"), "[$0i(x)");
        assert_eq!(renamed(&before, "start"), net("start", "start", "start"));
        assert_eq!(renamed(&before, "if"), net("if", "`if`", "`if`"));
        assert_eq!(
            renamed(&before, "a<`b"),
            net("a&lt;`b", "`a&lt;``b`", "`a<``b`")
        );
        assert_eq!(
            renamed(&before, "]]>"),
            net("]]&gt;", "`]]&gt;`", "`]]]]><![CDATA[>`")
        );
        let split = with_cursor(&net("]]&gt;", "`]]&gt;`", "`]]]]><![CDATA[>`"), "id=\"$0]]");
        assert_eq!(renamed(&split, "i"), net("i", "i", "i"));
    }

    #[test]
    fn a_word_may_cross_the_edge_of_a_cdata_section() {
        let before = colored(N, "i(a$0<![CDATA[b) -> if a]]>b > 1");
        assert_eq!(
            renamed(&before, "x"),
            colored(N, "i(x<![CDATA[) -> if x]]> > 1")
        );
    }

    #[test]
    fn colors_constants_and_variables_are_renamed_in_their_scope() {
        let net = colored(
            "color N = 0..9 | ERR // N",
            "i(x) -> `o-1`(x) if x != ERR\ni(x) -> `o-1`(ERR)",
        );
        let expected = net
            .replace("color N", "color Cost")
            .replace(">N<", ">Cost<");
        assert_eq!(renamed(&with_cursor(&net, ">N$0<"), "Cost"), expected);
        assert_eq!(
            renamed(&with_cursor(&net, "!= $0ERR"), "Failed"),
            net.replace("ERR", "Failed")
        );
        assert_eq!(
            renamed(&with_cursor(&net, "if x$0"), "k"),
            net.replace("(x) -> `o-1`(x) if x", "(k) -> `o-1`(k) if k")
        );
    }

    #[test]
    fn a_half_typed_file_is_renamed_too() {
        let net = |id: &str| {
            format!(
                "<pnml><net>\n<place id=\"{id}\">\n<arc source=\"{id}\" tar\n<arc target=\"{id}"
            )
        };
        assert_eq!(renamed(&(net("p") + "$0"), "q"), net("q"));
        assert_eq!(
            renamed(&colored(N, "i(x$0) -> `o-1`(x +"), "y"),
            colored(N, "i(y) -> `o-1`(y +")
        );
    }

    #[test]
    fn a_field_is_renamed_apart_from_variables_and_strings() {
        let net = |field: &str| {
            let color = format!("color N = {{{field}: Int, tier: String}}");
            let case =
                format!(r#"i(c) -> `o-1`({{{field}: sum, tier: "sum"}}) if sum == c.{field}"#);
            colored(&color, &case).replace(r#"version="1""#, r#"version="2""#)
        };
        let before = with_cursor(&net("sum"), "c.$0sum");
        assert_eq!(renamed(&before, "total"), net("total"));
        assert_refused(&before, "tier", "already in use");
        assert_refused(&with_cursor(&net("sum"), "if $0sum"), "then", "keyword");
    }
}
