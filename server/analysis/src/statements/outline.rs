//! A file's declarations and statements, without its proofs.
//!
//! The pass over the declarations is linear, but for one that an edit left alone it only confirms
//! that the names it looked up still mean the same.

use super::entity::{Calculus, Entity, Kind};
use super::lower::Lower;
use super::read::{Head, Reading};
use super::scope::{Entry, Keys, Reader, Scope};
use crate::notation::Folding;
use crate::source::{Diagnostic, Severity, Space, Text, quote};
use crate::workspace::{Chunks, Module, Paged};
use harrop_grammar::ast::Declaration;
use harrop_grammar::{Span, Token, Tree, names};
use harrop_kernel::Store;
use harrop_theory::Base;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// The formulas that one statement may make, besides [`WORK_PER_BYTE`] for each byte of its text.
const STATEMENT_WORK: u64 = 1_000_000;
pub const WORK_PER_BYTE: u64 = 100;

/// Once a file's statements have made this many formulas, the rest get only their share by the byte.
const FILE_WORK: u64 = 4_000_000;

/// What all files of a workspace build on. It only grows, so an older copy's formulas stay valid.
#[derive(Clone, Default)]
pub struct Shared {
    pub store: Store,
    pub base: Arc<Base>,
    pub families: Arc<FxHashMap<String, Arc<Entity>>>,
    pub is_reading_library: bool,
}

/// Why an import brings nothing, or what it brings.
pub type Import = Result<Arc<Module>, String>;

/// What a declaration's check depends on, besides the names that it looks up.
#[derive(Clone)]
pub struct Setting {
    pub calculus: Arc<Calculus>,
    /// An import above has failed.
    pub is_lenient: bool,
}

pub struct Statement {
    pub tree: Arc<Tree>,
    pub head: Head,
}

/// A declaration in its place. It derefs to its [`Statement`], which versions of the file share.
#[derive(Clone)]
pub struct Item {
    pub statement: Arc<Statement>,
    pub setting: Setting,
    /// A digest of the visible `def`s, on which the wording of messages depends.
    pub defs: u64,
    pub gist: Gist,
}

/// What the passes over all declarations ask of one that has not changed.
#[derive(Clone, Copy)]
pub struct Gist {
    pub declares: Keys,
    reads: Keys,
    pub has_body: bool,
    /// It is a theorem with nothing to report about its text or its statement.
    pub is_plain: bool,
}

impl std::ops::Deref for Item {
    type Target = Statement;
    fn deref(&self) -> &Statement {
        &self.statement
    }
}

impl Gist {
    fn of(Statement { tree, head }: &Statement, length: usize) -> Gist {
        let brings_more = !tree.stray_names.is_empty() || matches!(tree.declaration, Declaration::Import { .. });
        let is_theorem = matches!(tree.declaration, Declaration::Theorem { .. });
        Gist {
            declares: if brings_more {
                Keys::ALL
            } else {
                head.entity.as_ref().map(|entity| Keys::of(entity.key)).unwrap_or_default()
            },
            reads: Keys::read(&head.reads),
            has_body: is_theorem || matches!(tree.declaration, Declaration::Axiom { .. } | Declaration::Rule { .. }),
            is_plain: is_theorem
                && !brings_more
                && tree.errors.is_empty()
                && head.diagnostics.is_empty()
                && head.cost <= WORK_PER_BYTE * length as u64,
        }
    }
}

pub struct Outline {
    pub uri: String,
    pub source: Text,
    pub shared: Shared,
    pub items: Paged<Item>,
    /// Where each item starts, and then where the text ends.
    pub starts: Vec<u32>,
    pub scope: Scope,
    pub library: Option<Arc<Module>>,
    /// By the path as written.
    pub imports: Vec<(String, Import)>,
    pub uses: Vec<Arc<Calculus>>,
    /// The names that may mean something else than in the previous outline.
    pub changed: Keys,
    /// Those that depend on more than one declaration, with absolute spans.
    pub diagnostics: Vec<Diagnostic>,
    /// The entries that may stand in for a rule of the base.
    pub offering: OnceLock<Vec<u32>>,
    pub folding: OnceLock<Folding>,
}

/// The path of an import, without its quotes.
pub fn import_path<'a>(tree: &Tree, text: &'a str) -> Option<&'a str> {
    if let Declaration::Import { path } = tree.declaration { Some(path.of(text).trim_matches('"')) } else { None }
}

pub fn same_imports(new: &[(String, Import)], old: &[(String, Import)]) -> bool {
    let is_same = |(new, old): (&(String, Import), &(String, Import))| match (&new.1, &old.1) {
        (Ok(new), Ok(old)) => Arc::ptr_eq(new, old),
        (new, old) => new.as_ref().err() == old.as_ref().err(),
    };
    new.len() == old.len() && new.iter().zip(old).all(is_same)
}

impl Outline {
    pub fn new(
        uri: &str,
        source: Text,
        shared: Shared,
        library: Option<Arc<Module>>,
        imports: Vec<(String, Import)>,
    ) -> Outline {
        let (items, starts, scope, uses, changed, diagnostics, offering, folding) = Default::default();
        Outline {
            uri: uri.into(),
            source,
            shared,
            items,
            starts,
            scope,
            library,
            imports,
            uses,
            changed,
            diagnostics,
            offering,
            folding,
        }
    }

    /// Reads the statements of `chunks`, reusing the heads of `previous` that still hold.
    pub fn read(&mut self, chunks: &Chunks, previous: Option<&Outline>) {
        let (source, library) = (self.source.clone(), self.library.clone());
        let library = library.as_ref().map(|library| &library.outline.scope);
        let lj = library.and_then(|library| library.get(Space::Rules, "LJ")).map(|entry| &entry.entity.kind);
        let calculus = if let Some(Kind::Calculus(lj)) = lj { lj.clone() } else { Arc::default() };
        let (mut setting, mut defs, mut spent) = (Setting { calculus, is_lenient: false }, 0u64, 0);
        self.starts = chunks.starts.clone();
        match previous {
            Some(old) => (self.items, self.scope) = (Paged::following(&old.items), Scope::following(&old.scope)),
            None => self.scope = Scope::with_capacity(chunks.count()),
        }
        match previous.filter(|old| same_imports(&self.imports, &old.imports)) {
            Some(old) => chunks.replaced.clone().for_each(|at| self.changed.add(old.items[at].gist.declares)),
            None => self.changed = Keys::ALL,
        }
        for at in 0..chunks.count() {
            let span = self.span(at);
            let share = WORK_PER_BYTE * span.range().len() as u64;
            let allowance = share + if spent < FILE_WORK { STATEMENT_WORK } else { 0 };
            let holds = |old: &&Item| {
                let fits = old.gist.is_plain
                    || old.head.allowance == allowance
                    || old.head.cost <= allowance.min(old.head.allowance);
                let finds_the_same = !old.gist.reads.meets(self.changed) || self.scope.confirms(&old.head.reads, at);
                fits && old.setting.is_lenient == setting.is_lenient && finds_the_same
            };
            let kept = previous.zip(chunks.old(at)).map(|(outline, old)| &outline.items[old]).filter(holds);
            let made;
            let (statement, gist) = match kept {
                Some(old) => (&old.statement, old.gist),
                None => {
                    let tree = chunks.tree(at, previous);
                    let lower = Lower::new(span.of(&source), tree, Reader::new(&self.scope, library, at));
                    let reading = Reading { lower, shared: &mut self.shared, previous, is_lenient: setting.is_lenient };
                    made = Arc::new(Statement { tree: tree.clone(), head: reading.head(allowance) });
                    (&made, Gist::of(&made, span.range().len()))
                }
            };
            if kept.is_none() || chunks.changed.contains(&at) {
                self.changed.add(gist.declares);
            }
            let unmoved = kept.filter(|_| chunks.old(at) == Some(at));
            if unmoved.is_some_and(|old| old.defs == defs && Arc::ptr_eq(&old.setting.calculus, &setting.calculus)) {
                self.items.keep();
            } else {
                self.items.push(Item { statement: statement.clone(), setting: setting.clone(), defs, gist });
            }
            let known = self.scope.entries.len();
            let is_declared = gist.is_plain && unmoved.is_some() && self.scope.keep(at);
            if !is_declared && let Some(entity) = &statement.head.entity {
                self.declare(at, entity);
            }
            if gist.is_plain {
                continue;
            }
            spent += statement.head.cost.saturating_sub(share);
            self.take_effect(at, statement, &mut setting, previous);
            let added = (known..self.scope.entries.len()).map(|entry| &self.scope.entries[entry]);
            for entry in added.filter(|entry| entry.entity.kind.space() == Space::Formulas) {
                defs = (defs.rotate_left(26) ^ entry.entity.stamp).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            }
        }
        self.items.finish();
        self.scope.finish();
        self.shared.store.freeze();
    }

    /// Carries out what a declaration does besides giving a name.
    fn take_effect(
        &mut self,
        at: usize,
        Statement { tree, head }: &Statement,
        setting: &mut Setting,
        previous: Option<&Outline>,
    ) {
        let source = self.source.clone();
        let text = self.span(at).of(&source);
        if let Some(calculus) = &head.calculus {
            setting.calculus = calculus.clone();
            self.uses.push(calculus.clone());
        } else if let Some(path) = import_path(tree, text) {
            setting.is_lenient |= !self.import(at, path);
        } else if let Declaration::Broken { keyword: Some(Token::Import), .. } = tree.declaration {
            setting.is_lenient = true;
        }
        for name in tree.stray_names.iter().map(|name| names::normal(name.of(text))) {
            let known = previous.and_then(|outline| outline.scope.get(Space::Rules, &name));
            let known =
                known.filter(|entry| matches!(entry.entity.kind, Kind::Broken(_))).map(|entry| entry.entity.clone());
            let entity = known.unwrap_or_else(|| Entity::new(&name, Kind::Broken(Space::Rules)));
            _ = self.scope.insert(Entry { entity, home: None, item: at as u32, since: at as u32 });
        }
    }

    fn declare(&mut self, at: usize, entity: &Arc<Entity>) {
        let entry = Entry { entity: entity.clone(), home: None, item: at as u32, since: at as u32 };
        let Err(first) = self.scope.insert(entry) else { return };
        let (first, how) = (first.since as usize, if first.home.is_some() { "imported" } else { "declared" });
        if !matches!(entity.kind, Kind::Broken(_)) {
            let message = format!("{} is already {how}; choose another name", quote(&entity.name));
            let error = Diagnostic::error("duplicate", self.name_span(at), message);
            self.diagnostics.push(error.with_related(self.name_span(first), format!("first {how} here")));
        }
    }

    /// Brings in the names of an import, and says whether there was a file to bring them from.
    fn import(&mut self, at: usize, path: &str) -> bool {
        let (span, shown) = (self.name_span(at), quote(path));
        let module = match self.imports.iter().find(|import| import.0 == path).map(|import| import.1.clone()) {
            Some(Ok(module)) => module,
            failed => {
                let cause = failed.and_then(Result::err).unwrap_or_default();
                self.diagnostics.push(Diagnostic::error("import", span, format!("cannot import {shown}: {cause}")));
                return false;
            }
        };
        let mut clash = None;
        for entry in module.outline.scope.entries.iter() {
            let home = entry.home.clone().or_else(|| Some(module.clone()));
            if let Err(first) = self.scope.insert(Entry { home, since: at as u32, ..entry.clone() }) {
                clash =
                    clash.or((first.entity.stamp != entry.entity.stamp).then_some((first.since, &entry.entity.name)));
            }
        }
        if let Some((first, name)) = clash {
            let error = Diagnostic::error(
                "duplicate",
                span,
                format!("{shown} declares {}, which is taken here; rename one of them", quote(name)),
            );
            self.diagnostics.push(error.with_related(self.name_span(first as usize), "taken here"));
        }
        if let Some(problem) = module.first_error() {
            self.diagnostics.push(Diagnostic::new(
                Severity::Error,
                "import",
                span,
                format!("{shown} has an error: {problem}"),
            ));
        }
        !module.outline.items.iter().next_back().is_some_and(|item| item.setting.is_lenient)
            && module.outline.imports.iter().all(|import| import.1.is_ok())
    }

    pub fn span(&self, at: usize) -> Span {
        Span { start: self.starts[at], end: self.starts[at + 1] }
    }

    pub fn text(&self, at: usize) -> &str {
        self.span(at).of(&self.source)
    }

    /// The name of a declaration, or what stands for it.
    pub fn name_span(&self, at: usize) -> Span {
        let item = &self.items[at];
        let span = match &item.tree.declaration {
            Declaration::Import { path } => *path,
            Declaration::Use { summands } => summands[0].span.to(summands[summands.len() - 1].span),
            declaration => declaration.name().unwrap_or(item.tree.span),
        };
        span.shifted(self.starts[at])
    }

    /// The declaration whose piece of the text holds `offset`.
    pub fn item_at(&self, offset: u32) -> usize {
        self.starts[..self.items.len()].partition_point(|&start| start <= offset).saturating_sub(1)
    }

    pub fn reader(&self, at: usize) -> Reader<'_> {
        Reader::new(&self.scope, self.library.as_ref().map(|library| &library.outline.scope), at)
    }

    pub fn lower(&self, at: usize) -> Lower<'_> {
        Lower::new(self.text(at), &self.items[at].tree, self.reader(at))
    }

    /// The `use` in force at a declaration.
    pub fn use_before(&self, at: usize) -> Option<usize> {
        (0..at).rfind(|&earlier| self.items[earlier].head.calculus.is_some())
    }
}
