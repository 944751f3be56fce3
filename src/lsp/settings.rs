//! The settings under `pnml`.

use std::time::Duration;

use serde_json::Value;

use crate::base::message::listed;
use crate::net::EndsSetting;
use crate::snapshot::Options;

const ENDS: &[(&str, EndsSetting)] = &[
    ("auto", EndsSetting::Auto),
    ("any", EndsSetting::Any),
    ("all", EndsSetting::All),
    ("one", EndsSetting::One),
];

/// About the pause between two keys in fluent typing, so that most half-typed texts are skipped.
const DEFAULT_DELAY: Duration = Duration::from_millis(150);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Settings {
    pub(super) options: Options,
    /// Whether nets are analyzed after a pause in typing, and not only on open and on save.
    pub(super) on_type: bool,
    pub(super) delay: Duration,
    /// Whether the files of the workspace are checked while they are not open.
    pub(super) workspace: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            options: Options::default(),
            on_type: true,
            delay: DEFAULT_DELAY,
            workspace: true,
        }
    }
}

/// Clients send `{"a": {"b": 1}}` or `{"a.b": 1}`.
fn lookup<'v>(value: &'v Value, path: &str) -> Option<&'v Value> {
    let nested = || {
        path.split_once('.')
            .and_then(|(first, rest)| lookup(value.get(first)?, rest))
    };
    value
        .get(path)
        .or_else(nested)
        .filter(|found| !found.is_null())
}

struct Reader<'v> {
    settings: &'v Value,
    complaints: Vec<String>,
    /// Whether any of the settings read so far was given.
    has_found_any: bool,
}

impl<'v> Reader<'v> {
    fn new(settings: &'v Value) -> Self {
        Self {
            settings,
            complaints: Vec::new(),
            has_found_any: false,
        }
    }

    fn read<T>(
        &mut self,
        name: &str,
        expected: &str,
        default: T,
        parse: impl Fn(&Value) -> Option<T>,
    ) -> T {
        let given =
            lookup(self.settings, &format!("pnml.{name}")).or_else(|| lookup(self.settings, name));
        let Some(given) = given else { return default };
        self.has_found_any = true;
        parse(given).unwrap_or_else(|| {
            self.complaints.push(format!(
                "The setting pnml.{name} must be {expected}, not {given}. Its default is used."
            ));
            default
        })
    }

    fn number(&mut self, name: &str, default: usize) -> usize {
        let whole = |value: &Value| {
            value
                .as_f64()
                .filter(|number| *number >= 0.0 && number.fract() == 0.0)
        };
        self.read(name, "a whole number, 0 or more", default, |value| {
            whole(value).map(|number| number as usize)
        })
    }

    fn choice<T: Copy>(&mut self, name: &str, choices: &[(&str, T)], default: T) -> T {
        let words = choices.iter().map(|(word, _)| format!("\"{word}\""));
        self.read(name, &listed(words, "or"), default, |value| {
            Some(choices.iter().find(|(word, _)| value == word)?.1)
        })
    }

    fn read_all(&mut self) -> Settings {
        let Settings {
            mut options,
            on_type,
            delay,
            workspace,
        } = Settings::default();
        options.ends = self.choice("ends", ENDS, options.ends);
        options.search.states = self.number("search.maxStates", options.search.states);
        options.search.megabytes = self.number("search.maxMemory", options.search.megabytes);
        options.max_nodes = self.number("data.maxNodes", options.max_nodes);
        let on_type = self.choice(
            "check.when",
            &[("onType", true), ("onSave", false)],
            on_type,
        );
        let milliseconds = self.number("check.delay", delay.as_millis() as usize);
        Settings {
            options,
            on_type,
            delay: Duration::from_millis(milliseconds as u64),
            workspace: self.read(
                "check.workspace",
                "true or false",
                workspace,
                Value::as_bool,
            ),
        }
    }
}

impl Settings {
    /// Reads the `pnml` section, or an object that holds it. Each bad value gets a complaint.
    pub(super) fn read(settings: &Value) -> (Self, Vec<String>) {
        let mut reader = Reader::new(settings);
        (reader.read_all(), reader.complaints)
    }

    /// Whether the value is meant for this server: it has a `pnml` section, or one of our settings.
    pub(super) fn are_in(settings: &Value) -> bool {
        let mut reader = Reader::new(settings);
        reader.read_all();
        reader.has_found_any || settings["pnml"].is_object()
    }
}
