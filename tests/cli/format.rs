//! `pnml-lsp format`, and Format Document.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::lsp::{Client, URI};
use crate::support::{corpus, run_in};

const ONE_LINE: &str =
    "<pnml><net id=\"n\"><place id=\"ü\"/><!-- é --><place id=\"o\"/></net></pnml>";
const IN_FORM: &str = "<pnml>\n  <net id=\"n\">\n    <place id=\"ü\"/>\n    <!-- é -->\n    \
    <place id=\"o\"/>\n  </net>\n</pnml>\n";

#[test]
fn check_lists_what_format_then_rewrites() {
    let folder = tempfile::tempdir().unwrap();
    let read = || fs::read_to_string(folder.path().join("a.pnml")).unwrap();
    fs::write(folder.path().join("a.pnml"), ONE_LINE).unwrap();
    fs::write(folder.path().join("b.pnml"), IN_FORM.replace("  ", "\t")).unwrap();
    let run = |flags: &[&str]| {
        let output = run_in(
            folder.path(),
            &[&["format", "a.pnml", "b.pnml"], flags].concat(),
        );
        (output.code, output.stdout)
    };
    assert_eq!(run(&["--check"]), (1, "a.pnml\n".to_owned()));
    assert_eq!(read(), ONE_LINE);
    assert_eq!(run(&[]), (0, "a.pnml\n".to_owned()));
    assert_eq!(read(), IN_FORM);
    assert_eq!(run(&["--check"]), (0, String::new()));
    assert_eq!(run(&["--indent", "tab"]), (0, "a.pnml\n".to_owned()));
    assert_eq!(read(), IN_FORM.replace("  ", "\t"));
    assert_eq!(run(&["--indent", "0"]).0, 2);
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encode); 3] = [
        ("UTF-8", |text| format!("\u{feff}{text}").into_bytes()),
        ("ISO-8859-1", |text| {
            text.chars().map(|one| one as u8).collect()
        }),
        ("UTF-16", |text| {
            let units = [0xfeff].into_iter().chain(text.encode_utf16());
            units.flat_map(u16::to_be_bytes).collect()
        }),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.pnml");
    for (name, encode) in encodings {
        let declaration = format!("<?xml version=\"1.0\" encoding=\"{name}\"?>\r\n");
        fs::write(&path, encode(&format!("{declaration}{ONE_LINE}"))).unwrap();
        assert_eq!(run_in(folder.path(), &["format", "a.pnml"]).code, 0);
        let expected = declaration + &IN_FORM.replace('\n', "\r\n");
        assert_eq!(fs::read(&path).unwrap(), encode(&expected), "{name}");
    }
}

#[test]
fn a_bad_file_is_left_as_it_is_and_stops_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let broken = ONE_LINE.replace("</net>", "");
    let files = [
        ("a.pnml", &*broken),
        ("b.pnml", "<html><a/><b/></html>"),
        ("c.pnml", ONE_LINE),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let output = run_in(folder.path(), &["format", "."]);
    assert_eq!(output.code, 1);
    assert!(output.stderr.contains("xml-syntax"), "{}", output.stderr);
    let now = files.map(|(name, _)| fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(now, [files[0].1, files[1].1, IN_FORM]);
    assert_eq!(run_in(folder.path(), &["format", "missing.pnml"]).code, 2);
}

#[test]
fn an_editor_gets_its_own_indentation_and_no_edit_of_a_broken_file() {
    let mut client = Client::start();
    let format = |client: &mut Client| {
        let options = json!({"tabSize": 4, "insertSpaces": true});
        let params = json!({"textDocument": {"uri": URI}, "options": options});
        client.request("textDocument/formatting", params)
    };
    client.open(URI, &ONE_LINE.replace('é', "𝄞"));
    let edits = format(&mut client);
    client.apply(URI, &json!({"changes": {URI: edits}}));
    assert_eq!(
        client.text(URI),
        IN_FORM.replace('é', "𝄞").replace("  ", "    ")
    );
    assert_eq!(format(&mut client), json!([]));
    client.replace(URI, "</net>", "");
    assert_eq!(format(&mut client), Value::Null);
}

/// What another XML parser reads, but for white space beside elements. `None` if it refuses.
fn content(bytes: &[u8]) -> Option<Vec<String>> {
    let text = String::from_utf8_lossy(bytes);
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..roxmltree::ParsingOptions::default()
    };
    let document = roxmltree::Document::parse_with_options(&text, options).ok()?;
    let is_layout = |node: &roxmltree::Node<'_, '_>| {
        let parent = node.parent().unwrap();
        let holds_no_text = ["net", "page", "place", "transition", "arc"];
        node.text().unwrap().trim().is_empty()
            && (parent.children().any(|sibling| sibling.is_element())
                || holds_no_text.contains(&parent.tag_name().name()))
    };
    let nodes = document
        .descendants()
        .filter(|node| !node.is_text() || !is_layout(node));
    let show = |node: roxmltree::Node<'_, '_>| match node.is_element() {
        true => {
            let values = Vec::from_iter(node.attributes().map(|one| one.value()));
            format!(
                "{} {} {values:?}",
                node.ancestors().count(),
                node.tag_name().name()
            )
        }
        false => format!("{:?}", node.text()),
    };
    Some(nodes.map(show).collect())
}

fn reports(folder: &Path) -> Vec<Value> {
    let budgets = ["--max-states", "200", "--max-nodes", "2000"];
    let arguments = [&["check", "--format", "json", "."][..], &budgets].concat();
    let mut reports = run_in(folder, &arguments).json_lines();
    for report in &mut reports {
        let all = report["diagnostics"].as_array().unwrap().iter();
        report["diagnostics"] = all.map(|one| json!([one["code"], one["nodes"]])).collect();
    }
    reports
}

/// One in twenty files, or all of them if `PNML_THOROUGH` is set.
#[test]
#[ignore = "needs the corpus"]
fn real_files_keep_their_content_and_their_reports() {
    let every = std::env::var_os("PNML_THOROUGH").map_or(20, |_| 1);
    let all = walkdir::WalkDir::new(corpus::folder()).sort_by_file_name();
    let paths = all.into_iter().map(|entry| entry.unwrap().into_path());
    let is_net = |path: &std::path::PathBuf| {
        let endings = ["pnml", "apnml", "pnmlx", "tapn", "xml"];
        endings
            .iter()
            .any(|&one| path.extension() == Some(one.as_ref()))
    };
    let paths: Vec<_> = paths.filter(is_net).step_by(every).collect();
    let folder = tempfile::tempdir().unwrap();
    let copy = |index: usize| folder.path().join(format!("{index}.pnml"));
    for (index, path) in paths.iter().enumerate() {
        fs::write(copy(index), fs::read(path).unwrap()).unwrap();
    }
    let before = reports(folder.path());
    // No tool indents by three, so nearly each file changes.
    let changed = run_in(folder.path(), &["format", "--indent", "3", "."]);
    assert!(changed.stdout.lines().count() > paths.len() * 9 / 10);
    assert_eq!(
        run_in(folder.path(), &["format", "--check", "."]).stdout,
        ""
    );
    let after = reports(folder.path());
    assert_eq!(before.len(), after.len());
    for (before, after) in before.iter().zip(&after) {
        assert_eq!(before, after);
    }
    let printing = |bytes: &[u8]| {
        Vec::from_iter(
            bytes
                .iter()
                .copied()
                .filter(|byte| !b" \t\r\n\0".contains(byte)),
        )
    };
    let mut compared = 0;
    for (index, path) in paths.iter().enumerate() {
        let (old, new) = (fs::read(path).unwrap(), fs::read(copy(index)).unwrap());
        assert!(printing(&old) == printing(&new), "{}", path.display());
        if let Some(old) = content(&old) {
            assert!(Some(old) == content(&new), "{}", path.display());
            compared += 1;
        }
    }
    assert!(compared > paths.len() / 2);
    let (count, summary) = (paths.len(), changed.stderr.lines().last().unwrap());
    crate::support::say(&format!(
        "of {count} files, {summary}; {compared} read by roxmltree"
    ));
}
