//! Each way in which other tools save a net.

use serde_json::{Value, json};

use crate::support::net::Net;
use crate::support::{check, check_all, check_with, codes, example, run_on, strings};

const START: &str = r#"<place id="i"><initialMarking><text>1</text></initialMarking></place>"#;

fn file(content: &str) -> String {
    format!("<pnml><net id=\"n\">{content}</net></pnml>")
}

fn arcs(pairs: &str) -> String {
    let pairs = pairs.split(", ").map(|pair| pair.split_once(' ').unwrap());
    pairs
        .map(|(source, target)| {
            format!("<arc id=\"{source}-{target}\" source=\"{source}\" target=\"{target}\"/>")
        })
        .collect()
}

/// From `i` through `t` to `o`, with labels on each part.
fn one_step(place: &str, transition: &str, last_arc: &str) -> String {
    let nodes = format!(
        "{START}<place id=\"o\">{place}</place><transition id=\"t\">{transition}</transition>"
    );
    file(&format!(
        "{nodes}{}<arc id=\"last\" source=\"t\" target=\"o\"{last_arc}</arc>",
        arcs("i t")
    ))
}

fn outline(report: &Value) -> (&str, u64, u64, Vec<&str>) {
    (
        report["verdict"].as_str().unwrap(),
        report["places"].as_u64().unwrap(),
        report["transitions"].as_u64().unwrap(),
        codes(report),
    )
}

#[test]
fn nested_pages_and_chains_of_references() {
    let text = file(&format!(
        r#"<page id="a">{START}<referencePlace id="far" ref="near"/>
        <page id="b"><transition id="t"/>{}</page></page>
        <page id="c"><referencePlace id="near" ref="o"/>
        <referenceTransition id="u" ref="t"/><place id="o"/>{}</page>"#,
        arcs("i t"),
        arcs("u far")
    ));
    assert_eq!(outline(&check(&text)), ("sound", 2, 1, vec![]));
    assert_eq!(
        codes(&check(text.replace("ref=\"o\"", "ref=\"far\""))),
        ["bad-reference"]
    );
    assert_eq!(
        codes(&check(text.replace("ref=\"o\"", "ref=\"x\""))),
        ["unknown-node"]
    );
}

#[test]
fn several_nets_have_ids_and_verdicts_of_their_own() {
    let net = |id: &str, rest: &str| {
        format!(
            "<net id=\"{id}\">{START}<place id=\"o\"/><transition id=\"t\"/>{}</net>",
            arcs(rest)
        )
    };
    let text = format!(
        "<pnml>{}{}{}</pnml>",
        net("a", "i t, t o"),
        net("b", "i t, t x"),
        net("c", "i t")
    );
    let found: Vec<Value> = check_all([text], &[])
        .iter()
        .map(|report| json!([report["net"], report["verdict"]]))
        .collect();
    assert_eq!(
        found,
        [
            json!(["a", "sound"]),
            json!(["b", "invalid"]),
            json!(["c", "not-workflow"])
        ]
    );
}

#[test]
fn namespace_prefixes_and_the_elements_of_other_namespaces() {
    let plain = one_step(
        "",
        "<toolspecific tool=\"x\"><place id=\"not one\"/></toolspecific>",
        ">",
    );
    let prefixed = plain.replace('<', "<p:").replace("<p:/", "</p:");
    let prefixed = prefixed.replace(
        "<p:pnml>",
        "<p:pnml xmlns:p=\"http://www.pnml.org/version-2009/grammar/pnml\">",
    );
    assert_eq!(outline(&check(prefixed)), ("sound", 2, 1, vec![]));
    assert_eq!(
        outline(&check(plain.replace(
            "</net>",
            "<x:place xmlns:x=\"urn:other\" id=\"q\"/></net>"
        ))),
        ("sound", 2, 1, vec![])
    );
}

#[test]
fn a_woped_subprocess_is_flattened() {
    let with_page = |page: &str| {
        let outer = r#"<place id="o"/><transition id="sub">
            <toolspecific tool="WoPeD"><subprocess>true</subprocess></toolspecific></transition>"#;
        check(file(&format!(
            "{START}{outer}{}<page id=\"sub\"><net>{page}</net></page>",
            arcs("i sub, sub o")
        )))
    };
    let border = r#"<place id="i"/><place id="o"/>"#;
    let inside = r#"<place id="m"/><transition id="a"/><transition id="b"/>"#;
    assert_eq!(
        outline(&with_page(&format!(
            "{border}{inside}{}",
            arcs("i a, a m, m b, b o")
        ))),
        ("sound", 3, 2, vec![])
    );
    assert_eq!(
        with_page(&format!(
            "{border}{inside}{}",
            arcs("i a, a m, a o, m b, b o")
        ))["verdict"],
        "unsound"
    );
    assert_eq!(
        outline(&with_page(border)),
        ("sound", 2, 1, vec![]),
        "an empty subprocess is a plain step"
    );
    assert_eq!(
        codes(&with_page(&format!(
            "<place id=\"i\"/>{inside}{}",
            arcs("i a, a m, m b")
        ))),
        ["bad-reference"]
    );
}

#[test]
fn a_woped_operator_is_named_as_it_was_drawn() {
    let mut text = Net::sketch("t1_op_1: i -> p; t1_op_2: i -> q; join: p q -> o").to_pnml();
    for id in ["t1_op_1", "t1_op_2"] {
        let labels = r#"<name><text>Paid?</text></name>
            <toolspecific tool="WoPeD"><operator id="t1" type="104"/></toolspecific>"#;
        text = text.replace(
            &format!("<transition id=\"{id}\"/>"),
            &format!("<transition id=\"{id}\">{labels}</transition>"),
        );
    }
    let message = check(text)["diagnostics"][0]["message"].to_string();
    assert!(
        message.contains("the choice `Paid?` takes the branch to `p`") && !message.contains("_op_"),
        "{message}"
    );
}

#[test]
fn nodes_with_the_same_name_are_told_apart() {
    let named = |text: String, id: &str| {
        text.replace(
            &format!("id=\"{id}\"/>"),
            &format!("id=\"{id}\"><name><text>done</text></name></place>"),
        )
    };
    let report = check(
        ["p", "q"]
            .into_iter()
            .fold(example("choice-then-join.pnml"), named),
    );
    assert!(
        report["diagnostics"][0]["message"]
            .to_string()
            .contains("both `done` (`p`) and `done` (`q`)")
    );
}

#[test]
fn a_weight_is_read_wherever_it_stands() {
    let spellings = [
        "><inscription><text> 2 </text></inscription>",
        "><inscription><value>2</value></inscription>",
        "><inscription><value>Default,2</value></inscription>",
        "><inscription><value>Default,0,Red,2</value></inscription>",
        "><inscription>2</inscription>",
        "><inscription value=\"2\"/>",
        "><inscription><text><![CDATA[2]]></text></inscription>",
        " inscription=\"2\">",
        " inscription=\"[0,inf)\" weight=\"2\">",
        "/><arc id=\"copy\" source=\"t\" target=\"o\">",
    ];
    for (spelling, report) in spellings.iter().zip(check_all(
        spellings.map(|spelling| one_step("", "", spelling)),
        &[],
    )) {
        assert_eq!(report["witness"]["marking"], json!({"o": 2}), "{spelling}");
    }
    for unclear in ["x", "-1", "1.5", "1,5", "99999999999"] {
        let report = check(one_step(
            "",
            "",
            &format!("><inscription><text>{unclear}</text></inscription>"),
        ));
        assert_eq!(
            (report["verdict"].as_str(), codes(&report)),
            (Some("undecided"), vec!["unsupported-arc"]),
            "{unclear}"
        );
    }
}

#[test]
fn special_arcs_are_honored_in_each_spelling() {
    // Each is sound, and would not be with a plain arc in place of the special one.
    let nets = [
        (
            "inhibitor",
            "a: i -> p q; b: q -> r; c: p !q -> s; d: r s -> o",
        ),
        ("read", "a: i -> p q; b: p ?q -> r; c: r q -> o"),
        ("reset", "a: i -> p q; b: i -> p; c: p ~q -> o"),
    ];
    for (kind, sketch) in nets {
        let spelt = |spelling: &str| {
            Net::sketch(sketch).to_pnml().replace(
                &format!(" type=\"{kind}\"/>"),
                &spelling.replace("KIND", kind),
            )
        };
        let spellings = [
            " type=\"KIND\"/>",
            "><type value=\"KIND\"/></arc>",
            "><arctype><text>KIND</text></arctype></arc>",
            "><type><text>KIND</text></type></arc>",
            "><toolspecific tool=\"x\"><arcType>KIND</arcType></toolspecific></arc>",
        ];
        for report in check_all(spellings.map(spelt), &[]) {
            assert_eq!(
                (report["verdict"].as_str(), codes(&report)),
                (Some("sound"), vec![]),
                "{kind}"
            );
        }
        assert_eq!(
            check(spelt("><arctype><text>normal</text></arctype></arc>"))["verdict"],
            "unsound",
            "{kind}"
        );
    }
}

#[test]
fn tokens_that_pile_up_under_a_special_arc_prove_nothing() {
    for sketch in [
        "a: i -> p; more: p -> p q; end: p ~q -> o",
        "a: i -> p; more: p -> p q; less: p q -> p; end: p !q -> o",
    ] {
        let report = check(Net::sketch(sketch).to_pnml());
        assert_eq!(report["verdict"], "undecided");
        assert!(
            report["diagnostics"][0]["message"]
                .to_string()
                .contains("pile up on `q`")
        );
    }
}

#[test]
fn a_final_marking_that_lists_all_ends_requires_them_all() {
    let choice = Net::sketch("a: i -> yes; b: i -> no").to_pnml();
    let listed = |markings: &[&[(&str, u8)]]| {
        let place = |(id, tokens): &(&str, u8)| {
            format!("<place idref=\"{id}\"><text>{tokens}</text></place>")
        };
        let markings: String = markings
            .iter()
            .map(|places| {
                format!(
                    "<marking>{}</marking>",
                    places.iter().map(place).collect::<String>()
                )
            })
            .collect();
        let list = format!("<finalmarkings>{markings}</finalmarkings></net>");
        check_with(choice.replace("</net>", &list), &["--ends", "any"])
    };
    let on_places = |label: &str| {
        check(["yes", "no"].iter().fold(choice.clone(), |text, id| {
            text.replace(
                &format!("id=\"{id}\"/>"),
                &format!("id=\"{id}\">{label}</place>"),
            )
        }))
    };
    for report in [
        listed(&[&[("i", 0), ("yes", 1), ("no", 1)]]),
        on_places("<finalMarking tokens=\"1\"/>"),
        on_places("<finalMarking><text>1</text></finalMarking>"),
    ] {
        assert_eq!(
            (&report["ends"], &report["verdict"]),
            (&json!("all"), &json!("unsound"))
        );
    }
    for report in [
        listed(&[&[]]),
        listed(&[&[("yes", 1), ("no", 0)]]),
        listed(&[&[("yes", 1)], &[("no", 1)]]),
    ] {
        assert_eq!(
            (&report["ends"], &report["verdict"]),
            (&json!("any"), &json!("sound"))
        );
    }
}

#[test]
fn labels_that_could_change_behavior_are_reported_once_and_idle_ones_not_at_all() {
    let said = |text: String| {
        check(text)["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|found| found["message"].to_string())
            .collect::<Vec<_>>()
    };
    let reported = [
        (
            one_step("<capacity><value>2</value></capacity>", "", ">"),
            "capacity",
        ),
        (
            one_step("", "<timed><value>true</value></timed>", ">"),
            "time",
        ),
        (
            one_step(
                "",
                "<toolspecific tool=\"WoPeD\"><time>5</time></toolspecific>",
                ">",
            ),
            "time",
        ),
        (
            one_step("", "<cost><text>5</text></cost>", ">"),
            "the label `cost`",
        ),
        (
            one_step("", "", ">")
                .replace("</net>", "<token id=\"Default\"/><token id=\"Red\"/></net>"),
            "token classes",
        ),
        (
            Net::sketch("a: i -> o; b: i -> o")
                .to_pnml()
                .replace("id=\"a\"/>", "id=\"a\" priority=\"2\"/>"),
            "priority",
        ),
    ];
    for (text, label) in reported {
        let messages = said(text);
        assert!(
            messages.len() == 1 && messages[0].contains("ignores") && messages[0].contains(label),
            "{label}: {messages:?}"
        );
    }
    let idle = "<rate><value>1.0</value></rate><timed><value>false</value></timed>\
        <priority><value>1</value></priority>";
    assert_eq!(
        said(one_step("<capacity><value>0</value></capacity>", idle, ">")),
        [""; 0]
    );
}

#[test]
fn a_silent_transition_is_a_step_like_any_other() {
    let silent = r#"<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>"#;
    let report = check(
        one_step("", silent, "><inscription><text>2</text></inscription>")
            .replace("id=\"t\"", "id=\"t\" invisible=\"true\""),
    );
    assert_eq!(
        (codes(&report), strings(&report["witness"]["trace"])),
        (vec!["improper-completion"], vec!["t"])
    );
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn a_file_gives_the_same_result_however_it_is_saved() {
    let plain = example("choice-then-join.pnml").replace("\"join\"", "\"réunir\"");
    let colored = example("insurance-claim.pnml").replace("\"register\"", "\"réunir\"");
    for clean in [plain, colored] {
        let declaring = |encoding: &str| clean.replace("UTF-8", encoding);
        let latin = |text: String| {
            text.chars()
                .map(|character| u8::try_from(character).unwrap())
                .collect::<Vec<u8>>()
        };
        let variants = [
            format!("\u{feff}{clean}").into_bytes(),
            utf16(
                &format!("\u{feff}{}", declaring("UTF-16")),
                u16::to_le_bytes,
            ),
            utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
            utf16(&declaring("UTF-16"), u16::to_le_bytes),
            latin(declaring("ISO-8859-1")),
            latin(declaring("windows-1252")),
            latin(clean.clone()),
            declaring("UTF-16").into_bytes(),
            declaring("ISO-8859-1").into_bytes(),
            format!("\r\n\n{clean}").into_bytes(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean
                .split(">\n")
                .map(str::trim_start)
                .collect::<Vec<_>>()
                .join(">")
                .into_bytes(),
            clean.replace('é', "&#233;").into_bytes(),
        ];
        let result = |report: &Value| {
            let errors = crate::support::diagnostics(report, "error");
            json!([
                report["verdict"],
                report["data"],
                report["witness"],
                errors
                    .iter()
                    .map(|error| &error["message"])
                    .collect::<Vec<_>>()
            ])
        };
        let expected = result(&check(&clean));
        for (index, report) in check_all(&variants, &[]).iter().enumerate() {
            assert_eq!(result(report), expected, "variant {index}");
        }
        let other_script = check(clean.replace("réunir", "合流 🙂 دمج"));
        assert_eq!(
            result(&other_script).to_string(),
            expected.to_string().replace("réunir", "合流 🙂 دمج")
        );
    }
}

#[test]
fn a_wrong_declaration_is_pointed_out() {
    let text = one_step("<name><text>café €</text></name>", "", ">")
        .replace("<pnml>", "<?xml version=\"1.0\" encoding=\"UTF-8\"?><pnml>");
    let bytes: Vec<u8> = text
        .chars()
        .map(|character| {
            if character == '€' {
                0x80
            } else {
                character as u8
            }
        })
        .collect();
    let output = run_on(&[("net.pnml", &bytes)], &["check", "net.pnml"]);
    assert!(
        output.code == 0
            && output
                .stdout
                .contains("declares `UTF-8`, but its bytes are windows-1252"),
        "{}",
        output.stdout
    );
}
