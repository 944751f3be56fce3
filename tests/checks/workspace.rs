//! The check of the files that are not open, over the protocol.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::lsp::{Client, file_uri};
use crate::support::shapes::hard_to_search;
use crate::support::{check, example};

const PUBLISH: &str = "textDocument/publishDiagnostics";
const DEADLOCK: &str = "deadlock";

fn unsound() -> String {
    example("choice-then-join.pnml")
}

fn sound() -> String {
    example("remembered-choice.pnml")
}

struct Folder(TempDir);

impl Folder {
    /// Each of these files holds an unsound net.
    fn with(names: &[&str]) -> Self {
        let folder = Self(TempDir::with_prefix("workspace").unwrap());
        for name in names {
            folder.write(name, unsound());
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn uri(&self, name: &str) -> String {
        file_uri(&self.path(name))
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn entry(&self, name: &str) -> Value {
        json!({"uri": self.uri(name), "name": name})
    }
}

/// A client, and the problems that it shows.
struct Editor<'f> {
    client: Client,
    folder: &'f Folder,
    problems: BTreeMap<String, Vec<Value>>,
}

impl<'f> Editor<'f> {
    fn new(folder: &'f Folder, params: Value) -> Self {
        Self {
            client: Client::exactly(params),
            folder,
            problems: BTreeMap::new(),
        }
    }

    /// One that reports changes on disk.
    fn watching(folder: &'f Folder, settings: Value) -> Self {
        let capabilities = json!({
            "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}},
            "textDocument": {"publishDiagnostics": {"relatedInformation": true}},
        });
        let params = json!({
            "capabilities": capabilities,
            "workspaceFolders": [folder.entry("")],
            "initializationOptions": settings,
        });
        Self::new(folder, params)
    }

    fn report(&mut self, names: &[&str]) {
        // The server goes by what is on disk, whatever the type says.
        let change = |name: &&str| json!({"uri": self.folder.uri(name), "type": 2});
        let changes: Vec<Value> = names.iter().map(change).collect();
        let method = "workspace/didChangeWatchedFiles";
        self.client.notify(method, json!({"changes": changes}));
    }

    fn configure(&mut self, settings: Value) {
        let params = json!({"settings": {"pnml": settings}});
        self.client
            .notify("workspace/didChangeConfiguration", params);
    }

    /// Takes diagnostics until exactly these files have errors, each first with this code.
    fn wait_until(&mut self, expected: &[(&str, &str)]) {
        let by_uri = |&(name, code): &(&str, &str)| (self.folder.uri(name), json!(code));
        let expected: BTreeMap<String, Value> = expected.iter().map(by_uri).collect();
        while self.errors() != expected {
            println!("shown: {:?}", self.errors());
            let message = self.client.wait_for(|message| message["method"] == PUBLISH);
            let params = &message["params"];
            self.problems.insert(
                params["uri"].as_str().unwrap().to_owned(),
                params["diagnostics"].as_array().unwrap().clone(),
            );
        }
    }

    fn errors(&self) -> BTreeMap<String, Value> {
        let first_error = |(uri, all): (&String, &Vec<Value>)| {
            let error = all.iter().find(|found| found["severity"] == 1)?;
            Some((uri.clone(), error["code"].clone()))
        };
        self.problems.iter().filter_map(first_error).collect()
    }

    /// Files are checked in the order of their names, so a last name shows that all are done.
    fn shows(&mut self, names: &[&str]) {
        self.wait_until(&Vec::from_iter(names.iter().map(|&name| (name, DEADLOCK))));
    }
}

#[test]
fn closed_files_get_the_problems_that_the_command_finds() {
    let folder = Folder::with(&["a b/é.pnml", "pipe.xml", "notes.txt", "z.TAPN"]);
    let wide = unsound().replace("UTF-8", "UTF-16");
    let wide: Vec<u8> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("utf-16.pnml", wide);
    folder.write("archive.pnml", b"PK\x03\x04");
    folder.write("pom.xml", "<project>");
    folder.write("sound.pnml", sound());
    let mut editor = Editor::watching(&folder, json!({}));
    editor.wait_until(&[
        ("a b/é.pnml", DEADLOCK),
        ("archive.pnml", "encoding"),
        ("pipe.xml", DEADLOCK),
        ("utf-16.pnml", DEADLOCK),
        ("z.TAPN", DEADLOCK),
    ]);
    assert!(!editor.problems.contains_key(&folder.uri("sound.pnml")));
    let expected = &check(unsound())["diagnostics"][0];
    for name in ["a b/é.pnml", "utf-16.pnml"] {
        let shown = &editor.problems[&folder.uri(name)][0];
        assert_eq!(shown["range"], expected["range"]);
        assert_eq!(shown["message"], expected["message"]);
        assert_eq!(
            shown["relatedInformation"][0]["location"]["uri"],
            folder.uri(name)
        );
    }
}

#[test]
fn it_follows_the_changes_that_the_client_reports() {
    let folder = Folder::with(&["a.pnml", "old/b.pnml", "old/deep/c.pnml", "older.pnml"]);
    let mut editor = Editor::watching(&folder, json!({}));
    let request = editor
        .client
        .wait_for(|message| message["method"] == "client/registerCapability");
    let registration = &request["params"]["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    editor.shows(&["a.pnml", "old/b.pnml", "old/deep/c.pnml", "older.pnml"]);

    folder.write("a.pnml", sound());
    folder.write("new.pnml", unsound());
    editor.report(&["a.pnml", "new.pnml"]);
    editor.shows(&["new.pnml", "old/b.pnml", "old/deep/c.pnml", "older.pnml"]);

    fs::rename(folder.path("old"), folder.path("moved")).unwrap();
    fs::rename(folder.path("new.pnml"), folder.path("new.txt")).unwrap();
    editor.report(&["old", "moved", "new.pnml", "new.txt"]);
    editor.shows(&["moved/b.pnml", "moved/deep/c.pnml", "older.pnml"]);

    fs::remove_dir_all(folder.path("moved/deep")).unwrap();
    editor.report(&["moved/deep"]);
    editor.shows(&["moved/b.pnml", "older.pnml"]);
}

#[test]
fn it_finds_changes_itself_for_a_client_that_watches_nothing() {
    let folder = Folder::with(&["changed.pnml", "deleted.pnml"]);
    let mut editor = Editor::new(&folder, json!({"rootUri": folder.uri("")}));
    editor.shows(&["changed.pnml", "deleted.pnml"]);
    folder.write("changed.pnml", sound());
    folder.write("new/created.pnml", unsound());
    fs::remove_file(folder.path("deleted.pnml")).unwrap();
    editor.shows(&["new/created.pnml"]);
    assert!(
        editor.client.backlog.is_empty(),
        "nothing was asked of the client"
    );
}

#[test]
fn an_open_file_goes_by_its_text_and_a_closed_one_by_the_disk() {
    let folder = Folder::with(&["a.pnml"]);
    let (mut editor, uri) = (Editor::watching(&folder, json!({})), folder.uri("a.pnml"));
    editor.shows(&["a.pnml"]);
    editor.client.open(&uri, &sound());
    editor.shows(&[]);

    folder.write("a.pnml", example("double-token.pnml"));
    folder.write("z.pnml", unsound());
    editor.report(&["a.pnml", "z.pnml"]);
    editor.shows(&["z.pnml"]);

    editor.client.close(&uri);
    let on_disk = check(example("double-token.pnml"));
    let code = on_disk["diagnostics"][0]["code"].as_str().unwrap();
    editor.wait_until(&[("a.pnml", code), ("z.pnml", DEADLOCK)]);
}

#[test]
fn a_file_is_one_file_however_the_client_spells_its_uri() {
    let folder = Folder::with(&["[my] nets/a.pnml"]);
    let root = format!("{}[my] nets", folder.uri(""));
    let mut editor = Editor::new(&folder, json!({"rootUri": root}));
    editor.shows(&["[my] nets/a.pnml"]);
    let uri = format!("{root}/a.pnml");
    editor.client.open(&uri, &sound());
    editor.client.diagnostics(&uri);
    editor.shows(&[]);
    editor.client.close(&uri);
    editor.shows(&["[my] nets/a.pnml"]);
}

#[test]
fn ignore_files_count_and_so_do_their_changes() {
    let folder = Folder::with(&[
        ".hidden/a.pnml",
        "build/a.pnml",
        "nets/draft-1.pnml",
        "nets/draft-kept.pnml",
        "z.pnml",
    ]);
    folder.write(".gitignore", "/build\n");
    folder.write("nets/.ignore", "draft-*\n!draft-kept.pnml\n");
    let mut editor = Editor::watching(&folder, json!({}));
    editor.shows(&["nets/draft-kept.pnml", "z.pnml"]);

    folder.write("build/b.pnml", unsound());
    folder.write("zz.pnml", unsound());
    editor.report(&["build/b.pnml", "zz.pnml"]);
    editor.shows(&["nets/draft-kept.pnml", "z.pnml", "zz.pnml"]);

    folder.write(".gitignore", "z*\n");
    editor.report(&[".gitignore"]);
    editor.shows(&["build/a.pnml", "build/b.pnml", "nets/draft-kept.pnml"]);
}

#[test]
fn an_ignore_file_above_the_folder_counts_only_within_its_repository() {
    let folder = Folder::with(&["repository/nets/a.pnml", "repository/nets/z.pnml"]);
    folder.write(".gitignore", "*\n");
    folder.write("repository/.git/HEAD", "");
    folder.write("repository/.gitignore", "a.pnml\n");
    let params = json!({"rootUri": folder.uri("repository/nets")});
    Editor::new(&folder, params).shows(&["repository/nets/z.pnml"]);
}

#[test]
fn the_settings_switch_it_off_and_on_and_change_its_verdicts() {
    let folder = Folder::with(&["a.pnml"]);
    folder.write("ends.pnml", example("two-ends.pnml"));
    let mut editor = Editor::watching(&folder, json!({"check": {"workspace": false}}));
    editor.client.open("untitled:1", &sound());
    editor.client.diagnostics("untitled:1");
    assert!(
        editor.client.backlog.is_empty(),
        "nothing is watched or checked"
    );

    editor.configure(json!({"check": {"workspace": true}}));
    editor.shows(&["a.pnml"]);
    editor.configure(json!({"ends": "one"}));
    editor.wait_until(&[("a.pnml", DEADLOCK), ("ends.pnml", "several-sinks")]);

    editor.configure(json!({"check": {"workspace": false}}));
    editor.shows(&[]);
    editor
        .client
        .wait_for(|message| message["method"] == "client/unregisterCapability");
}

#[test]
fn folders_come_and_go_and_may_lie_in_each_other() {
    let folder = Folder::with(&["one/a.pnml", "one/inner/b.pnml", "two/c.pnml"]);
    let remote = json!({"uri": "vscode-vfs://github/nets", "name": "remote"});
    let folders = json!([
        folder.entry("one"),
        folder.entry("one/inner"),
        folder.entry("missing"),
        remote
    ]);
    let mut editor = Editor::new(&folder, json!({"workspaceFolders": folders}));
    editor.shows(&["one/a.pnml", "one/inner/b.pnml"]);
    let event = json!({"added": [folder.entry("two")], "removed": [folder.entry("one")]});
    let method = "workspace/didChangeWorkspaceFolders";
    editor.client.notify(method, json!({"event": event}));
    editor.shows(&["one/inner/b.pnml", "two/c.pnml"]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_to_new_files_only_and_a_pipe_is_not_read() {
    let folder = Folder::with(&["nets/deep/z.pnml", "outside/a.pnml", "single.pnml"]);
    for (link, target) in [
        ("nets/again.pnml", "deep/z.pnml"),
        ("nets/broken.pnml", "nothing"),
        ("nets/circle", "."),
        ("nets/deep-again", "deep"),
        ("nets/linked.pnml", "../single.pnml"),
        ("nets/shared", "../outside"),
        ("nets/up", ".."),
        ("outside/back", "../nets"),
        ("nets/zz.pnml", "../last.pnml"),
    ] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    folder.write("last.pnml", unsound());
    let mut make_pipe = std::process::Command::new("mkfifo");
    assert!(
        make_pipe
            .arg(folder.path("nets/a-pipe.pnml"))
            .status()
            .unwrap()
            .success()
    );
    Editor::new(&folder, json!({"rootUri": folder.uri("nets")})).shows(&[
        "nets/deep/z.pnml",
        "nets/linked.pnml",
        "nets/shared/a.pnml",
        "nets/zz.pnml",
    ]);
}

#[test]
fn a_long_search_holds_up_no_other_file_and_ends_when_its_file_changes() {
    let folder = Folder::with(&["b.pnml"]);
    folder.write("a.pnml", hard_to_search(40).to_pnml());
    let endless = json!({"search": {"maxStates": 4_000_000_000u64, "maxMemory": 4000}});
    // So large a file needs the thread that the search is on.
    let large = unsound() + &" ".repeat(3 << 20);
    folder.write("c.pnml", &large);
    let mut editor = Editor::watching(&folder, endless);
    editor.shows(&["b.pnml", "c.pnml"]);
    editor.client.open("untitled:1", &unsound());
    editor.client.diagnostic("untitled:1", DEADLOCK);

    folder.write("a.pnml", &large);
    editor.report(&["a.pnml"]);
    editor.shows(&["a.pnml", "b.pnml", "c.pnml"]);
    editor.client.request("shutdown", Value::Null);
    editor.client.notify("exit", Value::Null);
    assert_eq!(editor.client.exit_code(), 0);
}

#[test]
fn a_huge_file_is_named_in_the_log_and_left_alone() {
    let folder = Folder::with(&[]);
    let huge = fs::File::create(folder.path("huge.pnml")).unwrap();
    huge.set_len(40 << 20).unwrap();
    let mut editor = Editor::watching(&folder, json!({}));
    let log = editor
        .client
        .wait_for(|message| message["method"] == "window/logMessage");
    let message = log["params"]["message"].as_str().unwrap();
    assert!(message.ends_with("huge.pnml is not checked: it has over 32 MB; open it to check it"));
}
