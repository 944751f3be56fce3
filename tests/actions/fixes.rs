//! Fixes of plain mistakes.

use crate::editor::{Editor, replaced, sketch_at, title};
use crate::support::net::Net;
use crate::support::{check, codes, example};

/// The title of the only fix at the cursor, and the text that it leaves.
fn fixed(fixture: &str) -> (String, String) {
    let mut editor = Editor::on(fixture);
    let mut actions = editor.actions(&[]);
    actions.retain(|action| action["kind"] == "quickfix");
    actions.retain(|action| !title(action).starts_with("Create"));
    let [action] = &actions[..] else {
        panic!("{actions:#?}")
    };
    assert!(
        action["isPreferred"] == true && action["diagnostics"][0]["code"].is_string(),
        "{action}"
    );
    (title(action).to_owned(), editor.apply(action).to_owned())
}

#[test]
fn a_mistyped_id() {
    let right = Net::sketch("register: i -> o").to_pnml();
    for mistake in ["target=\"reg$0ster\"", "$0target=\"regster\""] {
        let wrong = replaced(&right, "target=\"register\"", mistake);
        assert_eq!(
            fixed(&wrong),
            (
                "Replace `regster` with `register`".to_owned(),
                right.clone()
            )
        );
    }
}

#[test]
fn a_bare_less_than_sign() {
    let right = replaced(
        &example("insurance-claim.pnml"),
        "(x, k), q, v) if k >= v",
        "(x, k), q, v) if v &lt;= k",
    );
    let wrong = replaced(&right, "v &lt;= k", "v $0<= k");
    assert_eq!(fixed(&wrong), ("Replace `<` with `&lt;`".to_owned(), right));
}

#[test]
fn a_missing_initial_token() {
    let marked = "<place id=\"$0i\"><initialMarking><text>1</text></initialMarking></place>";
    let token = "<initialMarking><text>1</text></initialMarking>";
    let pipe = |count| {
        format!(
            "<place \
             id=\"$0i\"><initialMarking><value>Default,{count}</value></initialMarking></place>"
        )
    };
    let cases = [
        (
            "<place id=\"$0i\" />".to_owned(),
            format!("<place id=\"i\">\n        {token}\n      </place>"),
        ),
        (
            "<place id=\"$0i\"><name/></place>".to_owned(),
            format!("<place id=\"i\"><name/>{token}</place>"),
        ),
        (marked.replace('1', "0"), marked.to_owned()),
        (pipe(0), pipe(1)),
    ];
    for (before, after) in cases {
        let with = |place: &str| replaced(&sketch_at("t: i -> o", "i"), marked, place);
        let (title, text) = fixed(&with(&before));
        assert_eq!(
            (&*title, &text),
            (
                "Put the initial token on `i`",
                &with(&after).replace("$0", "")
            )
        );
        assert!(codes(&check(&text)).is_empty());
    }
}
