//! The settings under `pnml`.

use std::time::Duration;

use serde_json::Value;

use crate::net::EndsSetting;
use crate::snapshot::Options;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Settings {
    pub(super) options: Options,
    /// Whether nets are analyzed after a pause in typing, and not only on open and on save.
    pub(super) on_type: bool,
    pub(super) delay: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            options: Options::default(),
            on_type: true,
            delay: Duration::from_millis(150),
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
}

impl Reader<'_> {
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

    fn choice<T: Copy>(&mut self, name: &str, choices: [(&str, T); 2]) -> T {
        let expected = format!("\"{}\" or \"{}\"", choices[0].0, choices[1].0);
        self.read(name, &expected, choices[0].1, |value| {
            Some(choices.iter().find(|choice| *value == choice.0)?.1)
        })
    }
}

impl Settings {
    /// Reads the `pnml` section, or an object that holds it. Also gives a complaint for each bad value.
    pub(super) fn read(settings: &Value) -> (Self, Vec<String>) {
        let mut reader = Reader {
            settings,
            complaints: Vec::new(),
        };
        let Self {
            mut options, delay, ..
        } = Self::default();
        options.ends = reader.choice(
            "ends",
            [("any", EndsSetting::Any), ("all", EndsSetting::All)],
        );
        options.search.states = reader.number("search.maxStates", options.search.states);
        options.search.megabytes = reader.number("search.maxMemory", options.search.megabytes);
        options.max_nodes = reader.number("data.maxNodes", options.max_nodes);
        let on_type = reader.choice("check.when", [("onType", true), ("onSave", false)]);
        let delay =
            Duration::from_millis(reader.number("check.delay", delay.as_millis() as usize) as u64);
        (
            Self {
                options,
                on_type,
                delay,
            },
            reader.complaints,
        )
    }
}
