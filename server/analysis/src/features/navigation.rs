//! Definition, references and rename.

use crate::queries::occurrences::{Occurrence, Target, may_mention, occurrences};
use harrop_check::source::{Control, Edit, Severity, Space, Text, apply, file_name, quote};
use harrop_check::statements::{LIBRARY_SOURCE, LIBRARY_URI, import_path};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::{Span, names};
use std::borrow::Cow;

/// Something that has a name, known by the place where it is declared.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Symbol {
    pub uri: String,
    pub source: Text,
    pub span: Span,
    /// It is a fact, a parameter or a bound variable, which no other declaration can name.
    pub is_local: bool,
    space: Space,
}

impl Symbol {
    fn name(&self) -> Cow<'_, str> {
        names::normal(self.span.of(&self.source))
    }
}

/// The declaration and the span in its file that an occurrence refers to.
fn declaration<'a>(item: &Item<'a>, found: &Occurrence) -> Option<(Item<'a>, Span)> {
    match found.target {
        Target::Local(span) => Some((*item, span.shifted(item.span().start))),
        Target::Entity(entity) => {
            let home = if found.is_declaration { *item } else { item.module.home_of(entity.id)? };
            Some((home, home.place_of(entity)))
        }
        Target::Family => {
            let name = found.span.of(item.text()).trim_start_matches(names::LIBRARY_PREFIX);
            let start = LIBRARY_SOURCE.find(&format!("   {name}("))? + 3;
            Some((item.module.library()?.item(0), Span::new(start, start + name.len())))
        }
        _ => None,
    }
}

/// The name at an offset, and what it refers to.
pub fn symbol_at(module: &Module, offset: u32) -> Option<(Span, Symbol)> {
    let (item, offset) = module.item_at(offset);
    let found = occurrences(&item).into_iter().find(|found| found.span.touches(offset))?;
    let (home, span) = declaration(&item, &found)?;
    let symbol = Symbol {
        uri: home.outline.uri.clone(),
        source: home.outline.source.clone(),
        span,
        is_local: matches!(found.target, Target::Local(_)),
        space: found.space,
    };
    Some((found.span.shifted(item.span().start), symbol))
}

/// The file that the import at an offset brings.
pub fn imported_file(module: &Module, offset: u32) -> Option<&str> {
    let (item, offset) = module.item_at(offset);
    let path = import_path(item.tree(), item.text()).filter(|_| item.tree().span.touches(offset))?;
    module.import(path).map(Module::uri)
}

/// The declarations of a module in which a symbol can occur under this name.
fn candidates<'a>(module: &'a Module, symbol: &Symbol, name: &str) -> Vec<Item<'a>> {
    match symbol.is_local {
        true => (module.uri() == symbol.uri).then(|| module.item_at(symbol.span.start).0).into_iter().collect(),
        false => module.items().filter(|item| may_mention(item.text(), name)).collect(),
    }
}

/// Where one module names a symbol, its declaration included.
pub fn references(module: &Module, symbol: &Symbol) -> Vec<Span> {
    let mut spans = Vec::new();
    for item in candidates(module, symbol, &symbol.name()) {
        let is_it = |found: &Occurrence| {
            declaration(&item, found).is_some_and(|(home, span)| span == symbol.span && home.outline.uri == symbol.uri)
        };
        spans.extend(occurrences(&item).into_iter().filter(is_it).map(|found| found.span.shifted(item.span().start)));
    }
    spans
}

/// One module's edits for a rename, or why the new name would change what the module says.
pub fn rename(module: &Module, symbol: &Symbol, new: &str) -> Result<Vec<Edit>, String> {
    let old = symbol.name();
    let name = names::normal(new);
    if symbol.uri == LIBRARY_URI {
        return Err(format!("{} belongs to the library, and cannot be renamed", quote(&old)));
    }
    if !names::is_name(new) || symbol.space == Space::Formulas && !names::is_atom(&name) {
        return Err(format!("{} cannot be a name here: use letters, digits, `_` and `'`, and no keyword", quote(new)));
    }
    if name != old && sees(module, symbol) && is_taken(module, symbol, &name) {
        return Err(format!("{} is already in use in {}", quote(new), quote(file_name(module.uri()))));
    }
    let edits: Vec<Edit> = references(module, symbol).into_iter().map(|span| Edit::new(span, new)).collect();
    let is_variable = symbol.is_local && symbol.space == Space::Formulas && module.uri() == symbol.uri;
    if is_variable { with_eigenvariables(module, symbol, new, edits) } else { Ok(edits) }
}

/// A step that opens a quantifier takes the name of its variable, so the proof may have to follow.
fn with_eigenvariables(module: &Module, symbol: &Symbol, new: &str, edits: Vec<Edit>) -> Result<Vec<Edit>, String> {
    let (item, _) = module.item_at(symbol.span.start);
    if !item.tree().exprs.iter().any(|expr| expr.sign().is_some()) {
        return Ok(edits);
    }
    let proof = item.tree().declaration.proof().map(|proof| item.tree()[proof].span).unwrap_or_default();
    let is_it = |found: &Occurrence| {
        matches!(found.target, Target::Atom)
            && proof.covers(found.span)
            && names::normal(found.span.of(item.text())) == symbol.name()
    };
    let free =
        occurrences(&item).into_iter().filter(is_it).map(|found| Edit::new(found.span.shifted(item.span().start), new));
    let mut both: Vec<Edit> = edits.iter().cloned().chain(free).collect();
    both.sort_by_key(|edit| edit.span);
    let errors =
        |module: &Module| module.diagnostics().iter().filter(|found| found.severity == Severity::Error).count();
    let revised = |edits: &[Edit]| module.revise(&apply(module.source(), edits), &Control::default());
    let allowed = errors(&revised(&[]));
    [edits, both].into_iter().find(|edits| errors(&revised(edits)) <= allowed).ok_or_else(|| {
        format!(
            "a proof relies on the name {}; first name its variable in the step, as in `RAll with {}`",
            quote(&symbol.name()),
            symbol.name()
        )
    })
}

/// Whether the module declares or imports the symbol.
fn sees(module: &Module, symbol: &Symbol) -> bool {
    let entry = module.outline().names.get(symbol.space, &symbol.name());
    module.uri() == symbol.uri
        || entry.and_then(|entry| module.home(entry)).is_some_and(|home| home.module.uri() == symbol.uri)
}

/// Whether `name` already stands somewhere that the symbol could.
fn is_taken(module: &Module, symbol: &Symbol, name: &str) -> bool {
    let has_name = |item: &Item| {
        let is_it =
            |found: &Occurrence| found.space == symbol.space && names::normal(found.span.of(item.text())) == name;
        occurrences(item).iter().any(is_it)
    };
    let is_declared = !symbol.is_local && module.outline().names.get(symbol.space, name).is_some();
    is_declared || candidates(module, symbol, name).iter().any(has_name)
}
