//! The files known so far, and the imports between them.

use super::module::{Basis, Module};
use super::parallel::join_in_parallel;
use super::passes::Version;
use super::reuse::Shelves;
use crate::source::{Control, Text, file_name, quote};
use crate::statements::{Import, LIBRARY_SOURCE, LIBRARY_URI, Shared};
use harrop_theory::work::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The most bytes that a file may have.
pub const MAX_FILE_SIZE: usize = 256 << 20;

const MAX_IMPORT_DEPTH: usize = 200;

/// Edited statements leave their old formulas in the store. It is made anew once it has doubled
/// and grown by at least this many.
const GARBAGE: usize = 50_000;

/// Supplies imported files. Names of files mean nothing here, but one file must have one name.
pub trait Host {
    /// The name and the text of the file that `importer` calls `path`, or why there is none.
    fn import(&self, importer: &str, path: &str) -> Result<(String, Text), String>;
}

/// The host for text that stands alone.
pub struct NoImports;

impl Host for NoImports {
    fn import(&self, _: &str, _: &str) -> Result<(String, Text), String> {
        Err("this text is not in a folder".into())
    }
}

#[derive(Default)]
pub struct Workspace {
    shared: Shared,
    /// It is read with the first file.
    library: Option<Arc<Module>>,
    modules: FxHashMap<String, Arc<Module>>,
    shelves: Arc<Shelves>,
    /// The size of the store after the last file was first read.
    settled: usize,
}

/// One call of [`Workspace::check`].
struct Run<'a> {
    host: &'a dyn Host,
    control: &'a Control,
    /// The files being loaded, each imported by the one before.
    stack: Vec<String>,
    done: FxHashMap<String, Arc<Module>>,
}

impl Workspace {
    /// Checks a text that stands alone.
    pub fn check_text(source: &str) -> Arc<Module> {
        Workspace::default().check("", source.into(), &NoImports, &Control::default(), &mut |_| {})
    }

    /// Checks a file and what it imports. `outlined` gets the file as soon as its statements have
    /// been read, unless nothing has changed.
    pub fn check(
        &mut self,
        uri: &str,
        source: Text,
        host: &dyn Host,
        control: &Control,
        outlined: &mut dyn FnMut(Arc<Module>),
    ) -> Arc<Module> {
        if self.shared.store.count() > self.settled + self.settled.max(GARBAGE) {
            *self = Workspace::default();
        }
        if uri == LIBRARY_URI {
            return self.library();
        }
        self.load(&mut Run { host, control, stack: Vec::new(), done: FxHashMap::default() }, uri, source, outlined)
    }

    fn library(&mut self) -> Arc<Module> {
        if let Some(library) = &self.library {
            return library.clone();
        }
        let source = Text::from(LIBRARY_SOURCE);
        let basis = Basis { shelves: self.shelves.clone(), ..Basis::default() };
        self.shared.is_reading_library = true;
        let library =
            Version::new(LIBRARY_URI, &source, None).read_statements(basis, self.shared.clone(), &Control::default());
        self.shared = library.outline.shared.clone();
        self.shared.is_reading_library = false;
        self.settled = self.shared.store.count();
        self.library.insert(Arc::new(library.check_and_link(&Control::default()))).clone()
    }

    /// A workspace in which to check one other file as if it were the next version of `model`, which was checked last
    /// here. The formulas and the unchanged rules of `model` are the very same there. This one stays as it is.
    #[doc(hidden)]
    pub fn branch(&self, model: &Arc<Module>, uri: &str) -> Workspace {
        let mut modules = self.modules.clone();
        modules.insert(uri.into(), model.clone());
        let (shared, library) = (self.shared.clone(), self.library.clone());
        Workspace { settled: shared.store.count(), shared, library, modules, shelves: self.shelves.clone() }
    }

    /// Drops what is kept for a file.
    pub fn forget(&mut self, uri: &str) {
        self.modules.remove(uri);
    }

    /// How many formulas the statements of all files, past and present, have left in the store.
    pub fn formula_count(&self) -> usize {
        self.shared.store.count()
    }

    fn load(&mut self, run: &mut Run, uri: &str, source: Text, outlined: &mut dyn FnMut(Arc<Module>)) -> Arc<Module> {
        let previous = self.modules.get(uri).cloned();
        let (version, library) = join_in_parallel(
            if self.library.is_none() { source.len() } else { 0 },
            || Version::new(uri, &source, previous.as_deref()),
            || self.library(),
        );
        let basis =
            Basis { library: Some(library), imports: self.imports(run, &version), shelves: self.shelves.clone() };
        let is_current = |module: &&Arc<Module>| {
            module.is_finished()
                && (run.control.is_impatient || !module.is_provisional())
                && *module.source() == source
                && basis.has_same_imports(&module.basis)
        };
        if let Some(module) = previous.as_ref().filter(is_current) {
            return module.clone();
        }
        let module = self.read_statements(&version, basis, run.control);
        outlined(Arc::new(Module::new(module.outline.clone(), module.basis.clone(), Vec::new())));
        let module = Arc::new(module.check_and_link(run.control));
        self.modules.insert(uri.into(), module.clone());
        module
    }

    fn read_statements(&mut self, version: &Version, basis: Basis, control: &Control) -> Module {
        let module = version.read_statements(basis, self.shared.clone(), control);
        let before = std::mem::replace(&mut self.shared, module.outline.shared.clone());
        // A first reading, or a large paste, makes no garbage.
        if version.previous.is_none_or(|old| version.source.len() > 2 * old.source().len()) {
            self.settled += self.shared.store.count() - before.store.count();
        }
        module
    }

    /// Checks each file that a version imports, once.
    fn imports(&mut self, run: &mut Run, version: &Version) -> Vec<Import<Arc<Module>>> {
        run.stack.push(version.uri.into());
        let mut seen = FxHashSet::default();
        let paths = version.pieces.imports().filter(|&path| seen.insert(path));
        let imports = paths
            .map(|path| Import { path: path.into(), file: deep(|| self.import(run, version.uri, path)) })
            .collect();
        run.stack.pop();
        imports
    }

    fn import(&mut self, run: &mut Run, importer: &str, path: &str) -> Result<Arc<Module>, String> {
        let (uri, source) = run.host.import(importer, path)?;
        if let Some(first) = run.stack.iter().position(|loading| *loading == uri) {
            let names = run.stack[first..].iter().chain([&uri]).map(|uri| file_name(uri));
            return Err(format!("the imports form a cycle, {}", quote(&names.collect::<Vec<_>>().join(" → "))));
        }
        if run.stack.len() > MAX_IMPORT_DEPTH {
            return Err(format!("imports may nest at most {MAX_IMPORT_DEPTH} deep"));
        }
        if let Some(module) = run.done.get(&uri) {
            return Ok(module.clone());
        }
        let module = self.load(run, &uri, source, &mut |_| {});
        run.done.insert(uri, module.clone());
        Ok(module)
    }
}
