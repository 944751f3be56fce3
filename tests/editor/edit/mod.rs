//! `pnml/edit`, `pnml/copy`, the drawing of a page, and the code actions that add to a net.

mod dialects;
mod fixes;
mod operations;
mod other_tools;
mod pages;
mod random;
mod refinements;
mod written;

use serde_json::{Value, json};

use crate::session::{Session, items};
use crate::support::lsp::URI;
use crate::support::{project_file, strings};

const NEW_NET: &str = r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <page id="page">
      <place id="start">
        <initialMarking><text>1</text></initialMarking>
      </place>
      <place id="end"/>
      <transition id="task"/>
      <arc id="a1" source="start" target="task"/>
      <arc id="a2" source="task" target="end"/>
    </page>
  </net>
</pnml>
"#;

fn case(name: &str) -> String {
    std::fs::read_to_string(project_file("tests/editor/cases").join(name)).unwrap()
}

/// The lines that only the old text has, after `-`, and those that only the new one has, after `+`.
fn changed_lines(old: &str, new: &str) -> String {
    let (old, new): (Vec<&str>, Vec<&str>) = (old.lines().collect(), new.lines().collect());
    let mut common = vec![vec![0; new.len() + 1]; old.len() + 1];
    for a in (0..old.len()).rev() {
        for b in (0..new.len()).rev() {
            let without = common[a + 1][b].max(common[a][b + 1]);
            common[a][b] = if old[a] == new[b] {
                common[a + 1][b + 1] + 1
            } else {
                without
            };
        }
    }
    let (mut a, mut b, mut lines) = (0, 0, String::new());
    while a < old.len() || b < new.len() {
        if old.get(a) == new.get(b) {
            (a, b) = (a + 1, b + 1);
        } else if b == new.len() || a < old.len() && common[a + 1][b] >= common[a][b + 1] {
            lines += &format!("-{}\n", old[a]);
            a += 1;
        } else {
            lines += &format!("+{}\n", new[b]);
            b += 1;
        }
    }
    lines
}

impl Session {
    /// A server that analyzes nothing after an edit.
    fn editing(text: &str) -> Self {
        let mut session = Self::with(json!({"check": {"when": "onSave"}}));
        session.0.open(URI, text);
        session
    }

    fn load(&mut self, text: &str) {
        self.0.close(URI);
        self.0.backlog.clear();
        self.0.open(URI, text);
    }

    fn text(&self) -> String {
        self.0.text(URI).to_owned()
    }

    /// Applies the edit, and gives the ids that it created. Or gives the reason for the refusal.
    fn try_edit(&mut self, operations: Value) -> Result<Vec<String>, String> {
        let response = self.try_ask("pnml/edit", json!({"operations": operations}));
        if let Some(error) = response.get("error") {
            assert_eq!(error["code"], -32803, "{operations}: {error}");
            return Err(error["message"].as_str().unwrap().to_owned());
        }
        self.0.apply(URI, &response["result"]["edit"]);
        Ok(strings(&response["result"]["created"])
            .into_iter()
            .map(str::to_owned)
            .collect())
    }

    #[track_caller]
    fn edit(&mut self, operations: Value) -> Vec<String> {
        self.try_edit(operations).unwrap()
    }

    /// Makes the edit, and gives the lines that it changed.
    #[track_caller]
    fn change(&mut self, operations: Value) -> String {
        let old = self.text();
        self.edit(operations);
        changed_lines(&old, &self.text())
    }

    fn page(&mut self, id: &str) -> Value {
        self.ask("pnml/diagram", json!({"page": id}))
    }

    /// The arcs of a page, as `source>target`, in order.
    fn arcs(&mut self, page: &str) -> String {
        let drawn = self.page(page);
        let ends = |arc: &Value| {
            ["source", "target"]
                .map(|end| arc[end].as_str().unwrap().to_owned())
                .join(">")
        };
        let mut arcs: Vec<String> = items(&drawn["drawing"]["arcs"]).iter().map(ends).collect();
        arcs.sort();
        arcs.join(" ")
    }
}

fn node<'d>(diagram: &'d Value, id: &str) -> &'d Value {
    items(&diagram["drawing"]["nodes"])
        .iter()
        .find(|node| node["id"] == id)
        .unwrap()
}
