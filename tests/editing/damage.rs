//! Documents to break, and the edits that break them.

use std::ops::Range;

use fastrand::Rng;

use crate::editor::{SUBPROCESS, colored};
use crate::support::example;

/// What a user might be in the middle of typing, between bars.
const FRAGMENTS: &str = "<|>|</|/>|\"|'|=|&|&lt;|&#x1F600;|`|``|(|)|{|}|,|;|*|->|..|//|_|0|-|99999999999999999999| \
     |\t|\n|😀|𝒳|é|\u{feff}|\u{2028}|<!--|-->|<![CDATA[|]]>|<?|?>|<place id=\"|<arc source=\"i\" \
     target=\"| id=\"i\"| ref=\"i\"|<page>|</page>|<net>|</net>|<transition \
     id=\"😀\"/>|<referencePlace id=\"r\" ref=\"r\"/>| type=\"inhibitor\"|<name>|<toolspecific \
     tool=\"pnml-lsp\">|<transformer>|</transformer>|<color>|color |property |term |transition | \
     if |otherwise| and | in |Bool";

const COMPONENTS: &str = r#"<pnml><shared-place name="😀"/>
<net id="A"><place id="p" initialMarking="1"/><place id="😀"/><transition id="t"/>
<transportArc source="p" transition="t" target="😀"/></net>
<net id="B"><place id="p"/><place id="q" name="😀"/><transition id="t"/>
<arc source="q" target="t"/>
<arc source="t" target="p"/></net></pnml>"#;

const GUARDS: &str = r#"<pnml><net id="n"><place id="i"/><place id="o"/>
<transition id="t" guard="(𝑥' &gt; 𝑥) &amp;&amp; (𝑥 != 3)"><writeVariable>𝑥</writeVariable>
</transition>
<arc source="i" target="t"/><arc source="t" target="o"/>
<variables><variable type="java.lang.Long"><name>𝑥</name></variable></variables></net></pnml>"#;

/// Plain and colored, with characters that take two UTF-16 units in ids, names and the notation.
pub fn documents() -> Vec<String> {
    let declarations = "\ncolor N = 0..3 | 𝐄 // 😀\nplace gone: N\ntransition a: i -> gone {\n i(𝑥) -> \
         gone(𝑥)\n}\ntransition b: gone -> `o-1`\nterm both = a ; b\nproperty p: i(𝑥) -> z(y) \
         ensures 𝑥 >= y\n";
    let marking = r#"<referencePlace id="r" ref="z"/>
        <finalmarkings><marking><place idref="r"/></marking></finalmarkings>"#;
    let named = |name: &str| {
        example(name).replace("\"i\"", "\"😀\"").replace(
            "\"o\"/>\n      <t",
            "\"o\"><name><text>𝒪 😀</text></name></place>\n<t",
        )
    };
    vec![
        named("choice-then-join.pnml"),
        named("leaky-loop.pnml").replace('\n', "\r\n"),
        named("remembered-choice.pnml").replace('\n', ""),
        named("two-ends.pnml"),
        SUBPROCESS.replace("inner", "𝒾nner"),
        example("guard-gap.pnml")
            .replace("(n)", "(𝑛)")
            .replace(" n ", " 𝑛 ")
            .replace('\n', "\r\n"),
        example("insurance-claim.pnml").replace("c4", "𝒸4"),
        colored(declarations, "= both").replace("</page>", &format!("{marking}</page>")),
        colored(
            declarations,
            "<![CDATA[i(𝑥) -> `o-1`(𝑥 + 1) if 𝑥 < 3]]>\n-> `o-1`(𝐄) otherwise",
        ),
        colored(
            "color N = {𝑎: 0.0..9.5, tier: String}",
            r#"i(c) -> `o-1`({𝑎: if c.tier == "😀" then min(c.𝑎, 1) else 0, tier: "\""})"#,
        )
        .replace(r#"version="1""#, r#"version="2""#),
        COMPONENTS.to_owned(),
        GUARDS.to_owned(),
    ]
}

/// The nearest offset at or before this one that a position can name.
fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r'))
}

/// Anywhere, but mostly close to where the features have something to say.
pub fn somewhere(rng: &mut Rng, text: &str) -> usize {
    let from = boundary(text, rng.usize(..=text.len()));
    let mark = rng
        .choice([
            "",
            "id=\"",
            "source=\"",
            "target=\"",
            "<",
            "</",
            "(",
            "color",
        ])
        .unwrap();
    boundary(
        text,
        text[from..]
            .find(mark)
            .map_or(from, |at| from + at + mark.len() + rng.usize(..3) / 2),
    )
}

/// The bytes to replace, and their replacement.
pub fn random_edit(rng: &mut Rng, text: &str) -> (Range<usize>, String) {
    let at = somewhere(rng, text);
    let stretch =
        |rng: &mut Rng, start: usize, most: usize| start..boundary(text, start + rng.usize(..most));
    let line_start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let line = line_start
        ..text[at..]
            .find('\n')
            .map_or(text.len(), |length| at + length + 1);
    match rng.u8(..10) {
        0 => (at..text.len(), String::new()),
        1 => (stretch(rng, at, 30), String::new()),
        2 => {
            let start = somewhere(rng, text);
            (at..at, text[stretch(rng, start, 200)].to_owned())
        }
        // Whole lines often leave the XML intact, so that the analysis has something to do.
        3 | 4 => (line, String::new()),
        5 => (line_start..line_start, text[line].to_owned()),
        _ => (
            stretch(rng, at, 3),
            rng.choice(FRAGMENTS.split('|').collect::<Vec<_>>())
                .unwrap()
                .to_owned(),
        ),
    }
}
