//! The module `pnml_lsp._native`. It answers in JSON, from which the Python side builds its classes.

mod answers;
mod interruptible;

use std::ffi::OsString;

use pnml_lsp::{Analysis, Ends, Options, ReduceOptions, SummaryOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use self::answers::exception;

const ENDS: [Ends; 4] = [Ends::Auto, Ends::Any, Ends::All, Ends::One];

#[derive(FromPyObject)]
enum Content {
    Text(String),
    Bytes(PyBackedBytes),
}

/// A file, and how to judge its nets. `_input.Request` has these fields.
#[derive(FromPyObject)]
struct Request {
    name: String,
    content: Content,
    ends: String,
    max_states: Option<usize>,
    max_memory: Option<usize>,
    max_nodes: Option<usize>,
}

impl Request {
    fn options(&self) -> PyResult<Options> {
        let mut options = Options::default();
        let ends = ENDS.into_iter().find(|ends| ends.as_str() == self.ends);
        options.ends = ends.ok_or_else(|| {
            let known = ENDS.map(Ends::as_str);
            PyValueError::new_err(format!(
                "ends must be one of {known:?}, not {:?}",
                self.ends
            ))
        })?;
        options.max_states = self.max_states.unwrap_or(options.max_states);
        options.max_memory = self.max_memory.unwrap_or(options.max_memory);
        options.max_nodes = self.max_nodes.unwrap_or(options.max_nodes);
        Ok(options)
    }

    fn ask<T: Send + 'static>(
        self,
        python: Python<'_>,
        question: impl FnOnce(&Analysis) -> Result<T, pnml_lsp::Error> + Send + 'static,
    ) -> PyResult<T> {
        let options = self.options()?;
        let cancel = options.cancel.clone();
        let answer = interruptible::run(python, &cancel, move || {
            question(&match self.content {
                Content::Text(text) => Analysis::from_text(&self.name, text, &options),
                Content::Bytes(bytes) => Analysis::from_bytes(&self.name, &*bytes, &options),
            })
        })?;
        answer.map_err(exception)
    }
}

#[pyfunction]
fn check(python: Python<'_>, request: Request) -> PyResult<Vec<(String, String)>> {
    request.ask(python, |analysis| {
        Ok(analysis.check()?.iter().map(answers::report).collect())
    })
}

#[pyfunction]
fn inspect(python: Python<'_>, request: Request) -> PyResult<Vec<(String, String)>> {
    request.ask(python, |analysis| {
        Ok(analysis
            .inspect()?
            .iter()
            .map(answers::inspection)
            .collect())
    })
}

#[pyfunction]
fn summarize(
    python: Python<'_>,
    request: Request,
    input: Option<String>,
    limit: usize,
) -> PyResult<Vec<(String, String)>> {
    let mut options = SummaryOptions::default();
    (options.input, options.limit) = (input, limit);
    request.ask(python, move |analysis| {
        let summaries = analysis.summarize(&options).into_iter();
        summaries
            .map(|summary| Ok(answers::summary(&summary?)))
            .collect()
    })
}

#[pyfunction]
fn reduce(
    python: Python<'_>,
    request: Request,
    steps: bool,
) -> PyResult<(String, Vec<u8>, String)> {
    let mut options = ReduceOptions::default();
    options.steps = steps;
    request.ask(python, move |analysis| {
        let file = analysis.reduce(&options)?;
        Ok((file.text, file.bytes, answers::reduced(&file.nets)))
    })
}

#[pyfunction]
fn run_command(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    python.detach(|| pnml_lsp::cli::run(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{check, inspect, reduce, run_command, summarize};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
