//! Symmetric nets in which each arc moves one token.

use serde_json::{Value, json};

use crate::build::{
    arc, common, enumeration, named, partition, place, product, step, term, transition, variables,
};
use crate::support::lsp::{Client, range};
use crate::support::{check, check_with, codes, example};
use crate::{hover, messages, summary};

/// The pairs of the summary, as `in>out` without quotes.
fn pairs(net: &str) -> String {
    let show = |pair: &Value| format!("{}>{}", pair["in"], pair["out"]).replace('"', "");
    let mut pairs: Vec<String> = summary(net)["pairs"]
        .as_array()
        .unwrap()
        .iter()
        .map(show)
        .collect();
    pairs.sort();
    pairs.join(" ")
}

fn notation(kind: &str, text: &str) -> String {
    format!("<toolspecific tool='pnml-lsp' version='1'><{kind}>{text}</{kind}></toolspecific>")
}

/// The example `symmetric-support.pnml`, in the notation.
fn support_desk() -> String {
    let places = [
        ("new", "Severity"),
        ("open", "(Desk, Severity)"),
        ("closed", "Desk"),
    ];
    let escalate =
        "open(Front, s) -> open(Expert, s) if s > 1\nopen(Expert, s) -> open(Vendor, s) if s > 2";
    let solve = "open(d, 1) -> closed(d)\nopen(Expert, 2) -> closed(Expert)\n\
        open(Vendor, _) -> closed(Vendor)";
    let transitions = [
        ("assign", "new", "open", "new(s) -> open(Front, s)"),
        ("escalate", "open", "open", escalate),
        ("solve", "open", "closed", solve),
    ];
    let mut xml = notation(
        "declarations",
        "color Desk = Front | Expert | Vendor\ncolor Severity = 1..3",
    );
    for (id, color) in places {
        xml += &format!("<place id='{id}'>{}</place>", notation("color", color));
    }
    for (id, from, to, cases) in transitions {
        xml += &format!(
            "<transition id='{id}'>{}</transition>",
            notation("transformer", cases)
        );
        xml += &format!("<arc source='{from}' target='{id}'/><arc source='{id}' target='{to}'/>");
    }
    format!("<pnml><net id='net'>{xml}</net></pnml>")
}

#[test]
fn a_symmetric_net_and_the_same_net_in_the_notation_give_the_same_summary() {
    let symmetric = example("symmetric-support.pnml");
    assert_eq!(summary(&symmetric), summary(&support_desk()));
    assert_eq!(pairs(&symmetric), "1>Front 2>Expert 3>Vendor");
    let report = check(&symmetric);
    assert_eq!([&report["verdict"], &report["data"]], ["sound", "sound"]);
    assert_eq!(codes(&report), [""; 0]);
}

#[test]
fn a_condition_that_strands_a_value_is_a_data_fault() {
    let report = check(step(
        &common(),
        ("Ring", "$x"),
        "(lessthan $x #C)",
        ("Ring", "$x"),
    ));
    assert_eq!([&report["verdict"], &report["data"]], ["sound", "unsound"]);
    assert!(
        report["diagnostics"].to_string().contains("i(C)"),
        "{report}"
    );
}

#[test]
fn each_way_to_write_one_token_is_translated() {
    let declarations = common()
        + &product("One", &["Pair"])
        + &product("Marked", &["Pair", "dot"])
        + &variables("Pair", &["p"]);
    let to = |of, inscription| pairs(&step(&declarations, ("Pair", "$p"), "", (of, inscription)));
    for inscription in [
        "(1' $p)",
        "(add (1' $p))",
        "(tuple $p)",
        "(add $p (0' #No) empty)",
        "(scalarproduct 1 (1' $p))",
    ] {
        assert_eq!(to("One", inscription), "No>No Yes>Yes", "{inscription}");
    }
    assert_eq!(
        to("Marked", "(tuple (1' $p) dot)"),
        "No>[No,null] Yes>[Yes,null]"
    );
    for inscription in ["", "dot", "(1' (all dot))"] {
        assert_eq!(to("dot", inscription), "No>null Yes>null", "{inscription}");
    }
}

#[test]
fn a_variable_of_a_product_or_of_a_narrower_range_keeps_its_sort() {
    let condition = "(equality $w (tuple (successor $x) 2 (not $b)))";
    let whole = step(
        &common(),
        ("All", "$w"),
        &format!("(and {condition} (equality $x #C))"),
        ("bool", "$b"),
    );
    assert_eq!(pairs(&whole), "[E,2,false]>true [E,2,true]>false");
    let unbound = step(
        &common(),
        ("Small", "$m"),
        "(equality $w (tuple #A (addition $m 2) true))",
        ("dot", ""),
    );
    assert_eq!(pairs(&unbound), "-1>null 0>null");
    let declarations =
        common() + &named("Bit", "<finiteintrange start='0' end='1'/>") + &variables("Bit", &["k"]);
    assert_eq!(
        pairs(&step(
            &declarations,
            ("Small", "$k"),
            "",
            ("Small", "(mod (addition $k 1) 2)")
        )),
        "0>1 1>0"
    );
}

#[test]
fn partitions_and_named_operators_are_written_out() {
    let twice = format!(
        "<namedoperator id='twice' name='twice'>\
         <parameter>{}</parameter><def>{}</def></namedoperator>",
        variables("Ring", &["y"]),
        term("(successor (successor $y))")
    );
    let signs = partition(
        "Sign",
        "Small",
        &[("Plus", &["2", "1"]), ("Rest", &["-1", "0"])],
    );
    let declarations = common() + &twice + &signs;
    assert_eq!(
        pairs(&step(
            &declarations,
            ("Ring", "$x"),
            "",
            ("Ring", "(#twice $x)")
        )),
        "A>E B>A C>B D>C E>D"
    );
    assert_eq!(
        pairs(&step(
            &declarations,
            ("Small", "$m"),
            "",
            ("Sign", "(@Sign $m)")
        )),
        "-1>Rest 0>Rest 1>Plus 2>Plus"
    );
}

#[test]
fn names_become_legal_and_stay_apart() {
    let constants = [
        "c1=a",
        "c2=A",
        "c3=index.html",
        "c4=7",
        "c5=日本",
        "c6=true",
        "c7=Kind",
        "c8=A",
        "c9=Bool",
        "c10=Kind",
    ];
    let named_variables = variables("Kind", &["x", "y"])
        .replace("name='x'", "name='If'")
        .replace("name='y'", "name='if'");
    let declarations = enumeration("Kind", "cyclic", &constants) + &named_variables;
    let net = step(
        &declarations,
        ("Kind", "$x"),
        "(equality $y (successor $x))",
        ("Kind", "$y"),
    );
    let net = net.replace("'i'", "'if'").replace("'o'", "'the `end`'");
    assert_eq!(
        pairs(&net),
        "A>Index_html A_2>Bool_2 A_3>A Bool_2>Kind_2 Index_html>Kind7 Kind7>Kind日本 \
         Kind>A_2 Kind_2>A_3 \
         Kind日本>True True>Kind"
    );
}

#[test]
fn sorts_may_share_constants_and_keep_their_own_order() {
    let first =
        enumeration("Up", "cyclic", &["a=Low", "b=Mid", "c=High"]) + &variables("Down", &["x"]);
    for down in [["f=High", "e=Mid", "a=Low"], ["f=High", "e=Mid", "d=Low"]] {
        let declarations = first.clone() + &enumeration("Down", "cyclic", &down);
        let net = step(
            &declarations,
            ("Up", "#a"),
            "(lessthan $x #e)",
            ("Down", "(successor $x)"),
        );
        assert_eq!(pairs(&net), "Low>Mid");
        let net = step(
            &declarations,
            ("Up", "#a"),
            &format!("(lessthan $x #{})", &down[2][..1]),
            ("Down", "$x"),
        );
        assert_eq!(pairs(&net), "Low>High Low>Mid");
    }
}

#[test]
fn the_translation_causes_no_warnings_of_its_own() {
    let declarations =
        enumeration("Stage", "finite", &["State", "Done"]) + &variables("Stage", &["x"]);
    let report = check(step(&declarations, ("Stage", "$x"), "", ("Stage", "$x")));
    assert_eq!(
        (&report["data"], codes(&report)),
        (&json!("sound"), vec!["missing-initial-token"])
    );
}

#[test]
fn the_initial_marking_is_counted() {
    let marking = format!(
        "<place id='i'><hlinitialMarking><structure>{}</structure></hlinitialMarking>",
        term("(all Ring)")
    );
    let report = check(
        step(&common(), ("Ring", "$x"), "", ("Ring", "$x")).replace("<place id='i'>", &marking),
    );
    assert!(messages(&report, "initial-marking")[0].contains("5 tokens on `i`"));
}

#[test]
fn properties_apply_to_a_symmetric_net_but_transformers_do_not_mix() {
    let net = step(&common(), ("Ring", "$x"), "", ("Ring", "(successor $x)"));
    let with = |text: &str| {
        check(net.replace(
            "</page>",
            &format!("</page>{}", notation("declarations", text)),
        ))
    };
    assert!(
        !codes(&with(
            "color A = 1..2\nproperty moves: i(x) -> o(y) ensures x != y"
        ))
        .contains(&"property-fails")
    );
    assert!(
        codes(&with("property stays: i(x) -> o(y) ensures x == y")).contains(&"property-fails")
    );
    let mixed = check(net.replace(
        "</transition>",
        &(notation("transformer", "->") + "</transition>"),
    ));
    assert_eq!(mixed["data"], "not-analyzed");
}

#[test]
fn hover_shows_the_labels_and_their_relation_and_follows_edits() {
    let (text, mut client) = (example("symmetric-support.pnml"), Client::start());
    let shown = hover(&mut client, &text, "<transition id=\"escalate\"");
    for part in [
        "to open: (successor(d), s)",
        "s > 1 and d == front",
        "**Transformer**",
        "**3 pairs**",
    ] {
        assert!(shown.contains(part), "{part}: {shown}");
    }
    let uri = "file:///edited.pnml";
    client.open(uri, &text);
    client.replace(
        uri,
        "useroperator declaration=\"vendor\"",
        "useroperator declaration=\"seller\"",
    );
    assert!(
        client.diagnostic(uri, "data-not-analyzed")["message"]
            .as_str()
            .unwrap()
            .contains("`seller` is not declared")
    );
}

/// The code actions that can be applied at the net and its nodes.
fn actions(text: &str) -> Vec<Value> {
    let (uri, mut client) = ("file:///actions.pnml", Client::start());
    client.open(uri, text);
    let diagnostics = client.diagnostics(uri);
    let ranges = text
        .match_indices(" id=")
        .map(|(at, _)| range(text, at + 5, at + 5));
    let all = ranges.flat_map(|range| {
        let params = json!({
            "textDocument": {"uri": uri},
            "range": range,
            "context": {"diagnostics": diagnostics},
        });
        client
            .request("textDocument/codeAction", params)
            .as_array()
            .cloned()
            .unwrap_or_default()
    });
    all.filter(|action| action["disabled"].is_null()).collect()
}

#[test]
fn no_reduction_is_written_into_a_symmetric_net() {
    assert!(
        actions(&support_desk())
            .iter()
            .any(|action| action["kind"] == "quickfix.pnml.reduce")
    );
    let second = place("p", "dot")
        + &transition("u", "")
        + &arc("o", "u", "dot")
        + &arc("u", "p", "dot")
        + "</page>";
    let dots = step(&common(), ("dot", "dot"), "", ("dot", "dot")).replace("</page>", &second);
    assert_eq!(actions(&dots), Vec::<Value>::new());

    // With colors, the one action converts the net to our notation, in which the rules do apply.
    let offered = actions(&example("symmetric-support.pnml"));
    let mut kinds: Vec<&Value> = offered.iter().map(|action| &action["kind"]).collect();
    kinds.dedup();
    assert_eq!(kinds, ["quickfix"]);
}

#[test]
fn renaming_a_place_changes_only_its_id() {
    let (text, uri, mut client) = (
        example("symmetric-support.pnml"),
        "file:///renamed.pnml",
        Client::start(),
    );
    client.open(uri, &text);
    let at = text.find("\"open\"").unwrap() + 1;
    let edit = client.request_at("textDocument/rename", uri, at, json!({"newName": "queue"}));
    client.apply(uri, &edit);
    assert_eq!(client.text(uri), text.replace("\"open\"", "\"queue\""));
}

#[test]
fn declarations_may_stand_beside_the_net_and_in_a_type() {
    let net = step("", ("Pair", "#Yes"), "", ("Pair", "#No"));
    let constants =
        "<finiteenumeration><feconstant id='Yes'/><feconstant id='No'/></finiteenumeration>";
    assert_eq!(
        pairs(&net.replace("<usersort declaration='Pair'/>", constants)),
        "Yes>No"
    );
    let beside = net
        .replace("</net>", "")
        .replace("</page>", "</page></net>");
    assert_eq!(
        pairs(&beside.replace("<declarations>", &format!("<declarations>{}", common()))),
        "Yes>No"
    );
}

#[test]
fn each_use_of_a_large_enumeration_counts_against_the_budget() {
    let ids: Vec<String> = (0..800).map(|number| format!("C{number}")).collect();
    let ids: Vec<&str> = ids.iter().map(String::as_str).collect();
    let declarations = enumeration("Many", "finite", &ids) + &variables("Many", &["x"]);
    for (uses, data) in [(1, "sound"), (4000, "undecided")] {
        let condition = format!("(or true {})", "(equality $x #C0) ".repeat(uses));
        let net = step(&declarations, ("Many", "$x"), &condition, ("dot", ""));
        assert_eq!(check_with(net, &["--max-nodes", "150000"])["data"], data);
    }
}
