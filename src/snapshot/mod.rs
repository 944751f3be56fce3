//! One version of a file, with all that has been worked out about it.

pub(crate) mod data;
pub(crate) mod dpn;
pub(crate) mod inspect;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use crate::analysis::{self, Budget, ControlFlow, Verdict, Watch};
use crate::base::cancel::{Cancel, Cancellable};
use crate::base::failpoint;
use crate::net::{Boundary, Criterion, EndsSetting, Net, Scope, Violation, Workflow};
use crate::pnml::{Document, Effect, Model, Names, ShortForms, Tokens};
use crate::xml::{Span, Tree};

/// A feature that must answer at once analyzes nets up to this many nodes and arcs, with this
/// budget.
const QUICK_SIZE: usize = 10_000;
const QUICK_STATES: usize = 500;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Options {
    pub(crate) ends: EndsSetting,
    pub(crate) search: Budget,
    /// The budget of the data analysis, in BDD nodes.
    pub(crate) max_nodes: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            ends: EndsSetting::default(),
            search: Budget::DEFAULT,
            max_nodes: data::DEFAULT_MAX_NODES,
        }
    }
}

/// Results that later versions of the file share, for as long as they hold.
#[derive(Debug, Clone, Default)]
struct Results {
    flow: Arc<OnceLock<ControlFlow>>,
    inspections: Arc<inspect::Cache>,
    data: Arc<data::Cache>,
    /// These hold for one version only.
    short_forms: Arc<ShortForms>,
}

#[derive(Debug, Clone)]
pub(crate) struct Snapshot {
    tree: Tree,
    document: Arc<Document>,
    options: Options,
    /// One for each model.
    results: Vec<Results>,
}

impl Snapshot {
    pub(crate) fn new(text: String, options: Options) -> Self {
        let tree = Tree::parse(text);
        let document = Arc::new(Document::read(&tree));
        Self {
            results: document.models.iter().map(|_| Results::default()).collect(),
            tree,
            document,
            options,
        }
    }

    pub(crate) fn tree(&self) -> &Tree {
        &self.tree
    }

    pub(crate) fn document(&self) -> &Document {
        &self.document
    }

    pub(crate) fn set_options(&mut self, options: Options) {
        self.options = options;
        self.results.fill_with(Results::default);
    }

    /// Applies the edits one after another, each to the text that the one before left.
    pub(crate) fn edit<'e>(&mut self, edits: impl IntoIterator<Item = (Span, &'e str)>) {
        let mut survives = true;
        for (span, replacement) in edits {
            let change = self.tree.edit(span, replacement);
            survives = survives && Document::survives(&self.tree, change);
        }
        if !survives {
            self.read_again();
        }
        for results in &mut self.results {
            results.short_forms = Arc::default();
        }
    }

    pub(crate) fn replace(&mut self, text: String) {
        self.tree = Tree::parse(text);
        self.read_again();
    }

    fn read_again(&mut self) {
        let document = Document::read(&self.tree);
        let kept = self
            .document
            .models
            .iter()
            .zip(&self.results)
            .zip(&document.models)
            .map(|((old, results), new)| {
                let same_flow = old.net == new.net
                    && criterion_of(old, self.options) == criterion_of(new, self.options);
                let flow = if same_flow {
                    results.flow.clone()
                } else {
                    Arc::default()
                };
                let same_data = same_flow && results.data.holds_for(old, new.names(&self.tree));
                Results {
                    flow,
                    short_forms: Arc::default(),
                    inspections: match same_flow {
                        true => results.inspections.clone(),
                        false => Arc::default(),
                    },
                    data: if same_data {
                        results.data.clone()
                    } else {
                        Arc::default()
                    },
                }
            });
        self.results = kept
            .chain(std::iter::repeat_with(Results::default))
            .take(document.models.len())
            .collect();
        self.document = Arc::new(document);
    }

    pub(crate) fn nets(&self) -> impl ExactSizeIterator<Item = NetView<'_>> {
        self.document
            .models
            .iter()
            .zip(&self.results)
            .map(|(model, results)| NetView {
                tree: &self.tree,
                model,
                net: &model.net,
                names: Names {
                    short_forms: Some(&results.short_forms),
                    ..model.names(&self.tree)
                },
                options: self.options,
                data: &results.data,
                flow: &results.flow,
                inspections: &results.inspections,
            })
    }

    /// The net whose element holds this offset.
    pub(crate) fn net_at(&self, offset: usize) -> Option<NetView<'_>> {
        self.nets().find(|net| {
            net.names
                .components()
                .any(|part| part.span().touches(offset))
        })
    }
}

fn criterion_of(model: &Model, options: Options) -> Criterion {
    let marking = |tokens: &Vec<Tokens>| {
        tokens
            .iter()
            .map(|on| (on.place, u64::from(on.count)))
            .collect()
    };
    Criterion {
        ends: options.ends,
        initial: marking(&model.initial_marking),
        finals: model.final_markings.iter().map(marking).collect(),
    }
}

/// The analyses of a net. Each needs the results of those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    ControlFlow,
    Data,
}

impl Stage {
    pub(crate) const IN_ORDER: [Stage; 2] = [Stage::ControlFlow, Stage::Data];
}

/// One net of a snapshot.
#[derive(Clone, Copy)]
pub(crate) struct NetView<'s> {
    pub(crate) tree: &'s Tree,
    pub(crate) model: &'s Model,
    pub(crate) net: &'s Net,
    pub(crate) names: Names<'s>,
    pub(crate) options: Options,
    pub(crate) data: &'s data::Cache,
    flow: &'s OnceLock<ControlFlow>,
    inspections: &'s inspect::Cache,
}

impl<'s> NetView<'s> {
    pub(crate) fn criterion(self) -> Criterion {
        criterion_of(self.model, self.options)
    }

    /// Whether a case ends in a final marking that the file declares.
    pub(crate) fn is_as_marked(self) -> bool {
        self.criterion().is_as_marked()
    }

    /// What the verdict is about. `None` if the net has to be a workflow net, and is not.
    pub(crate) fn scope(self) -> Option<Cow<'s, Scope>> {
        match self.flow.get() {
            Some(flow) => flow.scope.as_ref().map(Cow::Borrowed),
            None => {
                let workflow = self.workflow();
                self.criterion()
                    .scope(self.net, workflow.as_ref().as_ref().ok())
                    .map(Cow::Owned)
            }
        }
    }

    /// Where a case starts and ends. `None` if there is no [`Self::scope`].
    pub(crate) fn boundary(self) -> Option<Boundary> {
        Some(self.scope()?.boundary.clone())
    }

    /// The verdict of a net that was not read whole, and so is not analyzed.
    fn unread_verdict(self) -> Option<Verdict> {
        let lacks_markings = self.options.ends == EndsSetting::Auto && self.model.lacks_markings();
        match self.model.effect() {
            _ if self.tree.is_broken() => Some(Verdict::Invalid),
            Effect::Invalid => Some(Verdict::Invalid),
            _ if lacks_markings => Some(Verdict::Undecided),
            Effect::FiringUnknown if self.scope().is_none() => Some(Verdict::NotWorkflow),
            Effect::FiringUnknown | Effect::Undecided => Some(Verdict::Undecided),
            Effect::None => None,
        }
    }

    /// Whether `net` is exactly what the file means. Nothing may be concluded from it otherwise.
    pub(crate) fn is_read_whole(self) -> bool {
        self.unread_verdict().is_none()
    }

    /// `None` until the net has been analyzed.
    pub(crate) fn verdict(self) -> Option<Verdict> {
        self.unread_verdict()
            .or_else(|| Some(self.flow.get()?.verdict))
    }

    pub(crate) fn workflow(self) -> Cow<'s, Result<Workflow, Vec<Violation>>> {
        self.flow.get().map_or_else(
            || Cow::Owned(self.criterion().workflow(self.net)),
            |flow| Cow::Borrowed(&flow.workflow),
        )
    }

    /// The control flow, if it has been analyzed.
    pub(crate) fn known_flow(self) -> Option<&'s ControlFlow> {
        self.flow.get().filter(|_| self.is_read_whole())
    }

    /// Runs every analysis that is still to do, and returns the verdict on control flow.
    pub(crate) fn analyze(self, watch: &Watch) -> Cancellable<Verdict> {
        for stage in Stage::IN_ORDER {
            self.run(stage, watch)?;
        }
        Ok(self.verdict().expect("the net has been analyzed"))
    }

    /// Whether [`Self::run`] has anything left to do at this stage.
    pub(crate) fn is_pending(self, stage: Stage) -> bool {
        match stage {
            Stage::ControlFlow => self.verdict().is_none(),
            Stage::Data => data::is_pending(self),
        }
    }

    /// Runs one stage, for a caller that shows results between them.
    pub(crate) fn run(self, stage: Stage, watch: &Watch) -> Cancellable<()> {
        match stage {
            Stage::ControlFlow => self.flow(watch).map(drop),
            Stage::Data => data::analyze(self, &watch.cancel),
        }
    }

    /// Analyzes the control flow, once. `None` if the net was not read whole.
    pub(crate) fn flow(self, watch: &Watch) -> Cancellable<Option<&'s ControlFlow>> {
        if self.verdict().is_none() {
            failpoint::pass("analysis", self.tree.text());
            let flow = analysis::analyze(self.net, &self.criterion(), self.options.search, watch)?;
            self.flow.get_or_init(|| flow);
        }
        Ok(self.known_flow())
    }

    /// The control flow, if it is known or takes only a moment to analyze.
    pub(crate) fn quick_flow(self, cancel: &Cancel) -> Cancellable<Option<&'s ControlFlow>> {
        if self.verdict().is_none() && self.net.size() <= QUICK_SIZE {
            let budget = Budget {
                states: self.options.search.states.min(QUICK_STATES),
                ..self.options.search
            };
            let flow = analysis::analyze(
                self.net,
                &self.criterion(),
                budget,
                &Watch::new(cancel.clone()),
            )?;
            if flow.limit.is_none() {
                self.flow.get_or_init(|| flow);
            }
        }
        Ok(self.known_flow())
    }
}
