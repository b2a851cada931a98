//! Definition, references and rename.

use crate::queries::occurrences::{Occurrence, Target, may_mention, occurrences};
use crate::source::{Edit, Space, Text, quote};
use crate::statements::{LIBRARY_SOURCE, LIBRARY_URI, import_path};
use crate::workspace::{Env, Module};
use harrop_grammar::{Span, names};

/// Something that has a name, known by the place where it is declared.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Symbol {
    pub uri: String,
    pub source: Text,
    pub span: Span,
    /// It is a fact or a parameter, which no other declaration can name.
    pub is_local: bool,
    space: Space,
}

/// The file and the span in it that an occurrence refers to.
fn declaration<'a>(env: &Env<'a>, found: &Occurrence) -> Option<(Env<'a>, Span)> {
    match found.target {
        Target::Local(span) => Some((*env, span.shifted(env.span().start))),
        Target::Entity(entity) => {
            let home = if found.is_declaration { *env } else { env.home_of(entity.key, entity.stamp)? };
            Some((home, home.outline.name_span(home.at)))
        }
        Target::Family => {
            let name = found.span.of(env.text()).trim_start_matches(names::LIBRARY_PREFIX);
            let start = LIBRARY_SOURCE.find(&format!("   {name}("))? + 3;
            Some((env.outline.library.as_ref()?.env(0), Span::new(start, start + name.len())))
        }
        _ => None,
    }
}

/// The name at an offset, and what it refers to.
pub fn symbol_at(module: &Module, offset: u32) -> Option<(Span, Symbol)> {
    let (env, offset) = module.env_at(offset);
    let found = occurrences(&env).into_iter().find(|found| found.span.touches(offset))?;
    let (home, span) = declaration(&env, &found)?;
    let (uri, source, is_local) =
        (home.outline.uri.clone(), home.outline.source.clone(), matches!(found.target, Target::Local(_)));
    Some((found.span.shifted(env.span().start), Symbol { uri, source, span, is_local, space: found.space }))
}

/// The file that the import at an offset brings.
pub fn imported_file(module: &Module, offset: u32) -> Option<&str> {
    let (env, offset) = module.env_at(offset);
    let path = import_path(env.tree(), env.text()).filter(|_| env.tree().span.touches(offset))?;
    module.outline.imports.iter().find(|import| import.0 == path)?.1.as_ref().ok().map(|module| module.uri())
}

/// The declarations of a module in which a symbol can occur under this name.
fn candidates<'a>(module: &'a Module, symbol: &Symbol, name: &str) -> Vec<Env<'a>> {
    match symbol.is_local {
        true => (module.uri() == symbol.uri).then(|| module.env_at(symbol.span.start).0).into_iter().collect(),
        false => (0..module.outline.items.len())
            .map(|at| module.env(at))
            .filter(|env| may_mention(env.text(), name))
            .collect(),
    }
}

/// Where one module names a symbol, its declaration included.
pub fn references(module: &Module, symbol: &Symbol) -> Vec<Span> {
    let mut spans = Vec::new();
    for env in candidates(module, symbol, &names::normal(symbol.span.of(&symbol.source))) {
        let is_it = |found: &Occurrence| {
            declaration(&env, found).is_some_and(|(home, span)| span == symbol.span && home.outline.uri == symbol.uri)
        };
        spans.extend(occurrences(&env).into_iter().filter(is_it).map(|found| found.span.shifted(env.span().start)));
    }
    spans
}

/// One module's edits for a rename, or why the new name would change what the module says.
pub fn rename(module: &Module, symbol: &Symbol, new: &str) -> Result<Vec<Edit>, String> {
    let (name, old) = (names::normal(new), names::normal(symbol.span.of(&symbol.source)));
    if symbol.uri == LIBRARY_URI {
        return Err(format!("{} belongs to the library, and cannot be renamed", quote(&old)));
    }
    if !names::is_name(new) || symbol.space == Space::Formulas && !names::is_atom(&name) {
        return Err(format!("{} cannot be a name here: use letters, digits, `_` and `'`, and no keyword", quote(new)));
    }
    let entry = module.outline.scope.get(symbol.space, &old);
    let sees_symbol = module.uri() == symbol.uri
        || entry.is_some_and(|entry| entry.home.as_ref().is_some_and(|home| home.uri() == symbol.uri));
    let is_named = |env: &Env| {
        occurrences(env)
            .iter()
            .any(|found| found.space == symbol.space && names::normal(found.span.of(env.text())) == name)
    };
    let is_declared = !symbol.is_local && module.outline.scope.get(symbol.space, &name).is_some();
    if sees_symbol && name != old && (is_declared || candidates(module, symbol, &name).iter().any(is_named)) {
        return Err(format!(
            "{} is already in use in {}",
            quote(new),
            quote(module.uri().rsplit(['/', '\\']).next().unwrap_or_default())
        ));
    }
    Ok(references(module, symbol).into_iter().map(|span| Edit::new(span, new)).collect())
}
