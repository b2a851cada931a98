//! Puts statements together into an outline: gives each its names, and carries out each `use`, `forbid` and `import`.

use super::entity::{Entity, Kind, NamedCalculus};
use super::names::{Entry, Names};
use super::outline::{Outline, OutlineItem, Setting};
use super::shared::Shared;
use super::statement::{Effect, Statement};
use crate::source::{Diagnostic, Space, Text, quote};
use harrop_grammar::Span;
use harrop_theory::rules::Recognised;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// Once a file's statements have made this many formulas, the rest get only their share by the byte.
const FILE_WORK: u64 = 4_000_000;

/// What an outline needs of a file that it imports.
pub struct Imported<'a> {
    pub names: &'a Names,
    pub first_error: Option<&'a str>,
    /// One of its own imports has failed, so it may lack names.
    pub is_partial: bool,
}

/// A path that a file imports, and what it brings or why it brings nothing.
#[derive(Clone)]
pub struct Import<T> {
    pub path: String,
    pub file: Result<T, String>,
}

pub struct Outliner<'a> {
    outline: Outline,
    imports: &'a [Import<Imported<'a>>],
    /// The position of each path among them, and whether its names are in.
    paths: FxHashMap<&'a str, (u32, bool)>,
    excess_work: u64,
}

impl<'a> Outliner<'a> {
    /// `starts` has the start of each declaration, and then the end of the text.
    pub fn new(
        uri: &str,
        source: Text,
        starts: Vec<u32>,
        library: Option<Arc<Outline>>,
        imports: &'a [Import<Imported<'a>>],
    ) -> Self {
        let lj = library.as_ref().and_then(|library| library.names.get(Space::Rules, "LJ"));
        let calculus = match lj.map(|entry| &entry.entity.kind) {
            Some(Kind::Calculus(lj)) => lj.clone(),
            _ => Arc::new(NamedCalculus::new("", false)),
        };
        let outline = Outline {
            uri: uri.into(),
            source,
            shared: Shared::default(),
            names: Names::with_capacity(starts.len()),
            library,
            statements: Vec::with_capacity(starts.len()),
            starts,
            calculi: Vec::new(),
            diagnostics: Vec::new(),
            settings: vec![Setting {
                from: 0,
                calculus,
                prohibition: None,
                is_lenient: false,
                has_narrow_silent_rule: false,
                has_side_conditions: false,
                has_work_to_spare: true,
            }],
            defs: OnceLock::new(),
            recognised_rules: OnceLock::new(),
        };
        let paths = (0..).zip(imports).map(|(at, import)| (&*import.path, (at, false))).collect();
        Outliner { outline, imports, paths, excess_work: 0 }
    }

    /// The place of the next declaration, which has its text and its scope.
    pub fn next_item(&self) -> OutlineItem<'_> {
        self.outline.end()
    }

    pub fn push(&mut self, statement: &Arc<Statement>) {
        let at = self.outline.statements.len();
        self.outline.statements.push(statement.clone());
        if let Some(entity) = &statement.entity {
            self.declare(entity, at);
        }
        match &statement.effect {
            Effect::Nothing => {}
            Effect::Calculus => self.outline.calculi.push(at),
            Effect::Use(calculus) => {
                self.outline.calculi.push(at);
                let setting = self.setting_after(at);
                (setting.calculus, setting.prohibition) = (calculus.clone(), None);
            }
            Effect::Forbid(prohibition) => self.setting_after(at).prohibition = Some(prohibition.clone()),
            Effect::Import(path) => {
                let is_whole = self.import(path, at);
                self.setting_after(at).is_lenient |= !is_whole;
            }
            Effect::BrokenImport => self.setting_after(at).is_lenient = true,
        }
        statement.further.iter().for_each(|entity| self.declare(entity, at));
        self.excess_work += statement.excess_work;
        if self.excess_work >= FILE_WORK && self.next_item().setting().has_work_to_spare {
            self.setting_after(at).has_work_to_spare = false;
        }
    }

    /// Starts a new setting below a declaration, as a copy of the last.
    fn setting_after(&mut self, at: usize) -> &mut Setting {
        let last = self.outline.end().setting().clone();
        let settings = &mut self.outline.settings;
        settings.push(Setting { from: at + 1, ..last });
        let new = settings.len() - 1;
        &mut settings[new]
    }

    /// `shared` holds the formulas of all the statements.
    pub fn finish(self, mut shared: Shared) -> Outline {
        shared.store.freeze();
        Outline { shared, defs: OnceLock::new(), ..self.outline }
    }

    fn name_span(&self, at: usize) -> Span {
        self.outline.item(at).name_span()
    }

    fn insert(&mut self, entity: &Arc<Entity>, at: usize, import: Option<u32>) {
        self.outline.names.insert(entity, at, import);
        if entity.schema().is_some_and(|schema| schema.recognised.iter().any(Recognised::is_silent_and_narrow)) {
            self.setting_after(at).has_narrow_silent_rule = true;
        }
        if entity.schema().is_some_and(|schema| schema.rule.atomic().next().is_some())
            && !self.next_item().setting().has_side_conditions
        {
            self.setting_after(at).has_side_conditions = true;
        }
    }

    fn declare(&mut self, entity: &Arc<Entity>, at: usize) {
        let Some(first) = self.outline.names.namesake(entity) else {
            return self.insert(entity, at, None);
        };
        if !matches!(entity.kind, Kind::Broken(_)) {
            let how = if first.import.is_some() { "imported" } else { "declared" };
            let message = format!("{} is already {how}; choose another name", quote(&entity.name));
            let error = Diagnostic::error("duplicate", self.outline.item(at).place_of(entity), message);
            let error = error
                .with_related(self.outline.item(first.since as usize).place_of(entity), format!("first {how} here"));
            self.outline.diagnostics.push(error);
        }
    }

    /// Brings in the names of an import, and says whether they are all there.
    fn import(&mut self, path: &str, at: usize) -> bool {
        let span = self.name_span(at);
        let Some((position, is_in)) = self.paths.get_mut(path).map(|(at, is_in)| (*at, std::mem::replace(is_in, true)))
        else {
            return false;
        };
        let import = &self.imports[position as usize];
        let problem = match &import.file {
            Err(cause) => Some(format!("cannot import {}: {cause}", quote(path))),
            Ok(file) => {
                if !is_in {
                    self.import_names(file.names, path, position, at);
                }
                file.first_error.map(|error| format!("{} has an error: {error}", quote(path)))
            }
        };
        self.outline.diagnostics.extend(problem.map(|message| Diagnostic::error("import", span, message)));
        import.file.as_ref().is_ok_and(|file| !file.is_partial)
    }

    /// The same entity may come in by two ways. Of those that really clash, the first is reported.
    fn import_names(&mut self, names: &Names, path: &str, import: u32, at: usize) {
        let mut clash = None;
        for Entry { id, entity, .. } in names.entries() {
            match self.outline.names.namesake(entity) {
                None => self.insert(entity, at, Some(import)),
                Some(first) if first.id != *id => _ = clash.get_or_insert((first.since as usize, &entity.name)),
                Some(_) => {}
            }
        }
        if let Some((first, name)) = clash {
            let message = format!("{} declares {}, which is taken here; rename one of them", quote(path), quote(name));
            let error = Diagnostic::error("duplicate", self.name_span(at), message);
            self.outline.diagnostics.push(error.with_related(self.name_span(first), "taken here"));
        }
    }
}
