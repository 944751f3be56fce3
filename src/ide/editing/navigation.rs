//! Go to definition, references and highlights.

pub(crate) use super::subject::Occurrence;
use super::subject::Subject;
use crate::snapshot::Snapshot;
use crate::xml::Span;

/// Every place that names what the cursor is on, in the order of the file.
pub(crate) fn references(snapshot: &Snapshot, offset: usize) -> Vec<Occurrence> {
    if let Some(variable) = super::guards::Variable::at(snapshot, offset) {
        return variable.occurrences();
    }
    Subject::at(snapshot, offset)
        .map(|subject| subject.occurrences())
        .unwrap_or_default()
}

/// The first of several: a subprocess page repeats places, and a constant may be in several colors.
pub(crate) fn definition(snapshot: &Snapshot, offset: usize) -> Option<Span> {
    references(snapshot, offset)
        .into_iter()
        .find(|found| found.is_definition)
        .map(|found| found.span)
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::{Fixture, SUBPROCESS, colored, page, with_cursor};

    fn without_tool(line: &str) -> String {
        line.replace(r#"<toolspecific tool="pnml-lsp" version="1">"#, "")
            .replace("</toolspecific>", "")
    }

    fn definition(marked: &str) -> String {
        let fixture = Fixture::new(marked);
        let span = super::definition(&fixture.snapshot, fixture.cursor);
        without_tool(&fixture.marked(span).concat())
    }

    fn references(marked: &str, with_definition: bool) -> Vec<String> {
        let fixture = Fixture::new(marked);
        let found = super::references(&fixture.snapshot, fixture.cursor).into_iter();
        let wanted = found.filter(|found| with_definition || !found.is_definition);
        let lines = fixture.marked(wanted.map(|found| found.span));
        lines.iter().map(|line| without_tool(line)).collect()
    }

    #[test]
    fn an_id_leads_to_its_declaration() {
        let nodes = "<place id=\"😀&amp;\"/>\n<referencePlace id=\"r\" ref=\"😀&amp;\"/>";
        for (line, expected) in [
            (r#"<arc source="😀&#38;$0"/>"#, r#"<place id="«😀&amp;»"/>"#),
            (
                r#"<arc target="$0r"#,
                r#"<referencePlace id="«r»" ref="😀&amp;"/>"#,
            ),
            (r#"<arc source="no$0where"/>"#, ""),
            (r#"<arc id="$0r"/>"#, ""),
        ] {
            assert_eq!(
                definition(&page(&format!("{nodes}\n{line}"))),
                expected,
                "{line}"
            );
        }
        assert!(
            definition(&with_cursor(SUBPROCESS, r#"<page id="s$0ub""#))
                .starts_with(r#"<transition id="«sub»">"#)
        );
    }

    #[test]
    fn a_word_of_the_notation_leads_to_its_declaration() {
        let net = colored(
            "\ncolor N = 0..9 | ERR\n",
            "\ni(x) -> `o-1`(ERR) if x &lt; 3\ni(x) -> `o-1`(x + 1)\n",
        );
        for (cursor, expected) in [
            ("<color>N$0", "color «N» = 0..9 | ERR"),
            ("(E$0RR)", "color N = 0..9 | «ERR»"),
            ("`o$0-1`", r#"<place id="«o-1»"><color>N</color></place>"#),
            ("($0x + 1)", "i(«x») -> `o-1`(x + 1)"),
            ("i$0f x", ""),
        ] {
            assert_eq!(definition(&with_cursor(&net, cursor)), expected, "{cursor}");
        }
    }

    #[test]
    fn references_to_a_place_are_in_arcs_markings_and_the_notation() {
        let marking = r#"<finalmarkings><marking><place idref="o-1"/></marking></finalmarkings>"#;
        let net = colored("color N = 0..9", "-> `o-1`(1) // o-1")
            .replace("</net>", &format!("</net>\n{marking}\n"));
        let uses = [
            r#"<transition id="t"><transformer>-> «`o-1`»(1) // o-1</transformer></transition>"#,
            r#"<arc id="a2" source="t" target="«o-1»"/>"#,
            r#"<arc id="a3" source="«o-1»" target="u"/>"#,
            r#"<finalmarkings><marking><place idref="«o-1»"/></marking></finalmarkings>"#,
        ];
        for cursor in [r#"id="o$0-1""#, "`$0o-1`", r#"idref="o-1$0""#] {
            assert_eq!(
                references(&with_cursor(&net, cursor), false),
                uses,
                "{cursor}"
            );
            assert_eq!(
                references(&with_cursor(&net, cursor), true)[1..],
                uses,
                "{cursor}"
            );
        }
    }

    #[test]
    fn a_variable_stays_in_its_line() {
        let net = colored("color N = 0..9", "\ni(x) -> `o-1`(x$0) if x >\ni(x) ->");
        assert_eq!(references(&net, true), ["i(«x») -> `o-1`(«x») if «x» >"]);
    }

    #[test]
    fn references_stay_in_their_net() {
        let net =
            |id: &str| format!("<net id=\"{id}\"><place id=\"p\"/><arc source=\"p\"/></net>\n");
        let file = format!(
            "<pnml>\n{}{}</pnml>",
            net("a"),
            with_cursor(&net("b"), "source=\"p$0")
        );
        assert_eq!(
            references(&file, true),
            [r#"<net id="b"><place id="«p»"/><arc source="«p»"/></net>"#]
        );
    }
}
