//! The files known so far, and the imports between them.

use super::module::Module;
use super::reuse::{PARALLEL_BYTES, Searches, split_pieces};
use crate::source::{Control, Text, quote};
use crate::statements::{Import, LIBRARY_SOURCE, LIBRARY_URI, Outline, Shared, same_imports};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most bytes that a file may have.
pub const MAX_FILE_SIZE: usize = 256 << 20;

const MAX_IMPORT_DEPTH: usize = 200;

/// Edited statements leave their old formulas in the store. It is made anew once it has doubled
/// and grown by at least this many.
const GARBAGE: usize = 50_000;

/// Supplies imported files. Names of files are opaque here, but one file must have one name.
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
    searches: Arc<Searches>,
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
        let (chunks, shared) =
            (split_pieces(LIBRARY_SOURCE, None), Shared { is_reading_library: true, ..Shared::default() });
        let mut outline = Outline::new(LIBRARY_URI, LIBRARY_SOURCE.into(), shared, None, Vec::new());
        outline.read(&chunks, None);
        self.shared = Shared { is_reading_library: false, ..outline.shared.clone() };
        self.settled = self.shared.store.count();
        let library =
            Module::unchecked(Arc::new(outline), self.searches.clone()).check(&chunks, None, &Control::default());
        self.library.insert(Arc::new(library)).clone()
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
        let old = previous.as_ref().map(|module| &*module.outline);
        let (chunks, library) = if self.library.is_none() && source.len() > PARALLEL_BYTES {
            rayon::join(|| split_pieces(&source, old), || self.library())
        } else {
            (split_pieces(&source, old), self.library())
        };
        run.stack.push(uri.into());
        let mut imports: Vec<(String, Import)> = Vec::new();
        for path in chunks.imports(old) {
            if imports.iter().all(|known| known.0 != path) {
                imports.push((path.into(), harrop_theory::deep(|| self.import(run, uri, path))));
            }
        }
        run.stack.pop();
        let is_current = |module: &&Arc<Module>| {
            module.is_finished()
                && (run.control.is_impatient || !module.is_provisional())
                && module.outline.source == source
                && same_imports(&imports, &module.outline.imports)
        };
        if let Some(module) = previous.as_ref().filter(is_current) {
            return module.clone();
        }
        let before = self.shared.store.count();
        let mut outline = Outline::new(uri, source.clone(), self.shared.clone(), Some(library), imports);
        chunks.parsing_ahead(|| outline.read(&chunks, old));
        self.shared = outline.shared.clone();
        // A first reading, or a large paste, makes no garbage.
        let is_new = old.is_none_or(|old| outline.source.len() > 2 * old.source.len());
        self.settled += if is_new { self.shared.store.count() - before } else { 0 };
        let outline = Arc::new(outline);
        outlined(Arc::new(Module::unchecked(outline.clone(), self.searches.clone())));
        let module = Arc::new(Module::unchecked(outline, self.searches.clone()).check(
            &chunks,
            previous.as_deref(),
            run.control,
        ));
        self.modules.insert(uri.into(), module.clone());
        module
    }

    fn import(&mut self, run: &mut Run, importer: &str, path: &str) -> Import {
        let (uri, source) = run.host.import(importer, path)?;
        if let Some(first) = run.stack.iter().position(|loading| *loading == uri) {
            let names =
                run.stack[first..].iter().chain([&uri]).map(|uri| uri.rsplit(['/', '\\']).next().unwrap_or(uri));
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
