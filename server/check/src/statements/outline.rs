//! A file's declarations and statements, without its proofs.

use super::declaration::Declaration;
use super::defs::{DefIndex, Defs};
use super::entity::{Entity, NamedCalculus};
use super::names::{Entry, Names};
use super::prohibition::Prohibition;
use super::scope::Scope;
use super::shared::Shared;
use super::statement::Statement;
use crate::source::{Diagnostic, Space, Text};
use harrop_grammar::names::{LIBRARY_PREFIX, normal};
use harrop_grammar::{Span, Tree, ast};
use harrop_kernel::Store;
use std::sync::{Arc, OnceLock};

/// How the declarations above have left things for those that follow.
#[derive(Clone)]
pub(super) struct Setting {
    /// The position of the first declaration that has it.
    pub from: usize,
    pub calculus: Arc<NamedCalculus>,
    pub prohibition: Option<Arc<Prohibition>>,
    pub is_lenient: bool,
    pub has_narrow_silent_rule: bool,
    pub has_side_conditions: bool,
    pub has_work_to_spare: bool,
}

pub struct Outline {
    pub uri: String,
    pub source: Text,
    pub shared: Shared,
    pub names: Names,
    /// `None` for the library itself.
    pub library: Option<Arc<Outline>>,
    pub statements: Vec<Arc<Statement>>,
    /// Where each declaration starts, and then where the text ends.
    pub starts: Vec<u32>,
    /// The positions of the `calculus` and `use` declarations.
    pub(super) calculi: Vec<usize>,
    /// Those that depend on more than one declaration, with absolute spans.
    pub diagnostics: Vec<Diagnostic>,
    /// The first, and then one for each change.
    pub(super) settings: Vec<Setting>,
    pub(super) defs: OnceLock<DefIndex>,
    pub(super) recognised_rules: OnceLock<Vec<usize>>,
}

impl Outline {
    pub fn item(&self, at: usize) -> OutlineItem<'_> {
        OutlineItem { outline: self, at }
    }

    pub fn items(&self) -> impl DoubleEndedIterator<Item = OutlineItem<'_>> {
        (0..self.statements.len()).map(|at| self.item(at))
    }

    /// The place after the last declaration, from which all is visible. It has a scope and nothing else.
    pub fn end(&self) -> OutlineItem<'_> {
        self.item(self.statements.len())
    }

    /// The position of the declaration whose piece of the text holds `offset`.
    pub fn position_of(&self, offset: u32) -> usize {
        self.starts[..self.statements.len()].partition_point(|&start| start <= offset).saturating_sub(1)
    }

    /// Those of its own `calculus` and `use` declarations that have no error.
    pub fn declared_calculi(&self) -> impl Iterator<Item = &NamedCalculus> {
        self.calculi.iter().filter_map(|&at| self.statements[at].declared_calculus())
    }

    /// The theorems and derived rules that can stand in for a rule of the base.
    pub fn recognised_rules(&self) -> impl Iterator<Item = &Entry> {
        let entries = self.names.entries();
        let is_recognised =
            |&at: &usize| entries[at].entity.schema().is_some_and(|s| s.is_proved() && !s.recognised.is_empty());
        self.recognised_rules
            .get_or_init(|| (0..entries.len()).filter(is_recognised).collect())
            .iter()
            .map(|&at| &entries[at])
    }
}

/// One declaration of an outline.
#[derive(Clone, Copy)]
pub struct OutlineItem<'a> {
    pub outline: &'a Outline,
    pub at: usize,
}

impl<'a> OutlineItem<'a> {
    /// Its piece of the file, with the comments after it.
    pub fn span(&self) -> Span {
        Span { start: self.outline.starts[self.at], end: self.outline.starts[self.at + 1] }
    }

    pub fn text(&self) -> &'a str {
        self.span().of(&self.outline.source)
    }

    pub fn statement(&self) -> &'a Statement {
        &self.outline.statements[self.at]
    }

    pub fn tree(&self) -> &'a Tree {
        &self.statement().tree
    }

    pub fn entity(&self) -> Option<&'a Arc<Entity>> {
        self.statement().entity.as_ref()
    }

    pub fn store(&self) -> &'a Store {
        &self.outline.shared.store
    }

    pub fn declaration(&self) -> Declaration<'_> {
        Declaration { text: self.text(), statement: self.statement(), store: self.store(), scope: self }
    }

    /// Its name, or what stands for that, as a span of the file.
    pub fn name_span(&self) -> Span {
        let span = match &self.tree().declaration {
            ast::Declaration::Import { path } => *path,
            ast::Declaration::Use { summands } => summands[0].span.to(summands[summands.len() - 1].span),
            _ => self.tree().name().unwrap_or(self.tree().span),
        };
        span.shifted(self.span().start)
    }

    /// The same for one of the names that it declares, since a `symbol` may have several.
    pub fn place_of(&self, entity: &Entity) -> Span {
        let mut listed = self.tree().symbols().iter().filter_map(|&symbol| self.tree()[symbol].name());
        let own = listed.find(|name| normal(name.of(self.text())) == *entity.name);
        own.map_or_else(|| self.name_span(), |name| name.shifted(self.span().start))
    }

    /// The `use` in force.
    pub fn use_before(&self) -> Option<OutlineItem<'a>> {
        (0..self.at).map(|at| self.outline.item(at)).rfind(|item| item.statement().used_calculus().is_some())
    }

    pub(super) fn setting(&self) -> &'a Setting {
        let settings = &self.outline.settings;
        &settings[settings.partition_point(|setting| setting.from <= self.at) - 1]
    }

    pub fn calculus(&self) -> &'a Arc<NamedCalculus> {
        &self.setting().calculus
    }

    /// That of the `forbid` in force.
    pub fn prohibition(&self) -> Option<&'a Arc<Prohibition>> {
        self.setting().prohibition.as_ref()
    }

    pub fn lj(&self) -> &'a Arc<NamedCalculus> {
        &self.outline.settings[0].calculus
    }

    pub fn lookup(&self, space: Space, name: &str) -> Option<&'a Arc<Entity>> {
        let in_library = |name| self.outline.library.as_ref()?.names.get(space, name);
        let entry = match name.strip_prefix(LIBRARY_PREFIX) {
            Some(name) => in_library(name),
            None => {
                let own = self.outline.names.get(space, name);
                own.filter(|entry| entry.is_visible_at(self.at)).or_else(|| in_library(name))
            }
        };
        entry.map(|entry| &entry.entity)
    }

    /// The file's visible entities, the latest first, and then those of the library that they do not shadow.
    pub fn visible(&self) -> impl Iterator<Item = &'a Arc<Entity>> + use<'a> {
        let OutlineItem { outline, at } = *self;
        let own = outline.names.entries().iter().rev().skip_while(move |entry| !entry.is_visible_at(at));
        let is_shadowed = move |entity| outline.names.namesake(entity).is_some_and(|own| own.is_visible_at(at));
        let library = outline.library.iter().flat_map(|library| library.names.entries());
        own.chain(library.filter(move |entry| !is_shadowed(&entry.entity))).map(|entry| &entry.entity)
    }
}

impl Scope for OutlineItem<'_> {
    fn lookup(&self, space: Space, name: &str) -> Option<&Arc<Entity>> {
        OutlineItem::lookup(self, space, name)
    }

    fn defs(&self) -> Defs<'_> {
        let names = &self.outline.names;
        Defs { names, index: self.outline.defs.get_or_init(|| DefIndex::new(names, self.store())), at: self.at }
    }

    fn calculus(&self) -> &Arc<NamedCalculus> {
        OutlineItem::calculus(self)
    }

    fn lj(&self) -> &Arc<NamedCalculus> {
        OutlineItem::lj(self)
    }

    fn forbids_auto(&self) -> bool {
        self.prohibition().is_some_and(|prohibition| prohibition.has_auto())
    }

    fn is_lenient(&self) -> bool {
        self.setting().is_lenient
    }

    fn has_narrow_silent_rule(&self) -> bool {
        self.setting().has_narrow_silent_rule
    }

    fn has_side_conditions(&self) -> bool {
        self.setting().has_side_conditions
    }

    fn has_work_to_spare(&self) -> bool {
        self.setting().has_work_to_spare
    }
}
