//! What must change in a net's version 1 texts for them to mean the same in version 2.

use rustc_hash::FxHashSet;

use super::color::Color;
use super::model::Model;
use super::problem::Site;
use super::symbols::{Symbol, TokenClass, Word};
use super::text::lexer::{NEWER_KEYWORDS, Version};

impl Model {
    /// Each use of a name that version 2 has taken for itself, and a new name for it.
    pub(crate) fn clashes(&self) -> Vec<(Site, String)> {
        let words = self.sources.origins().flat_map(|origin| self.words(origin));
        let words: Vec<Word> = words.filter(|word| word.symbol.is_some()).collect();
        let symbols = || {
            words
                .iter()
                .filter_map(|word| Some((&word.site, word.symbol.as_ref()?)))
        };
        let taken: FxHashSet<&str> = symbols().map(|(_, symbol)| &*symbol.name).collect();
        let new_name = |old: &str| {
            let mut numbered = (1..).map(|number: usize| format!("{old}{number}"));
            numbered
                .find(|name| !taken.contains(&**name))
                .unwrap_or_default()
        };
        symbols()
            .filter(|(site, symbol)| self.is_clash(site, symbol))
            .map(|(site, symbol)| (site.clone(), new_name(&symbol.name)))
            .collect()
    }

    fn is_clash(&self, site: &Site, Symbol { class, name, .. }: &Symbol) -> bool {
        match class {
            TokenClass::Color | TokenClass::Constant => {
                let is_declared =
                    self.named_colors.contains_key(name) || self.constants.get(name).is_some();
                is_declared && Color::built_in(name).is_some()
            }
            TokenClass::Variable => {
                NEWER_KEYWORDS.contains(&name.as_str())
                    && self.sources.version(site.origin) == Version::One
                    && !self.is_in_newer_line(site)
            }
            _ => false,
        }
    }

    /// A line that uses version 2 already means the keywords by `min` or `then`.
    fn is_in_newer_line(&self, site: &Site) -> bool {
        let text = self.sources.text(site.origin);
        self.problems.iter().any(|problem| {
            let (a, b) = (problem.site.span.start, site.span.start);
            problem.needs_upgrade
                && problem.site.origin == site.origin
                && !text[a.min(b)..a.max(b)].contains(['\n', '\r'])
        })
    }

    /// Whether cases keep their meaning when they are copied into the last declarations.
    pub(super) fn can_copy_cases(&self) -> bool {
        let sources = &self.sources;
        let last = sources
            .declarations
            .len()
            .checked_sub(1)
            .map(super::Origin::Declarations);
        let is_newer = |origin| sources.version(origin) == Version::Two;
        sources.in_version_2.is_empty()
            || sources.origins().all(is_newer)
            || last.is_none_or(is_newer) && self.clashes().is_empty()
    }
}
