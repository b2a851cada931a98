//! The declaration that an action is asked for: where new text goes, and the check before an offer.

use super::action::{Action, Effect};
use super::comments::keep_comments;
use harrop_check::notation::{Fresh, Line, Neighbours, Notation, Printer, Style};
use harrop_check::source::{Control, Diagnostic, Edit, Severity, Space, apply, doc_comment, indent_at, line_end};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::Span;
use harrop_grammar::names::LIBRARY_PREFIX;
use harrop_kernel::Store;
use rustc_hash::FxHashSet;

pub(super) struct Context<'a> {
    pub module: &'a Module,
    pub item: Item<'a>,
    pub neighbours: &'a Neighbours,
    pub control: &'a Control,
}

impl<'a> Context<'a> {
    pub fn source(&self) -> &'a str {
        self.module.source()
    }

    pub fn style(&self) -> Style<'a> {
        Style::of(self.source(), self.item.text())
    }

    pub fn printer(&self, notation: &'a Notation, store: &'a Store) -> Printer<'a> {
        Printer { notation, store, style: self.style() }
    }

    /// Puts steps that show no formulas of their own in place of the step at a span of the file.
    pub fn splice(&self, span: Span, lines: &[Line]) -> Edit {
        let printer = Printer { notation: &Notation::default(), store: self.item.store(), style: self.style() };
        printer.splice(self.source(), self.item.span().start, span, lines)
    }

    pub fn fresh_names(&self) -> Fresh<'a> {
        Fresh::new(self.item.outline, self.neighbours)
    }

    /// A span of the declaration, as one of the file.
    pub fn absolute(&self, span: Span) -> Span {
        span.shifted(self.item.span().start)
    }

    /// The indentation of the declaration.
    pub fn indent(&self) -> &'a str {
        indent_at(self.source(), self.item.span().start)
    }

    /// A blank line, and the indentation of the declaration.
    pub fn gap(&self) -> String {
        let newline = self.style().newline;
        [newline, newline, self.indent()].concat()
    }

    /// Inserts text before the declaration and its doc comment.
    pub fn insert_before(&self, text: String) -> Edit {
        Edit::insert(doc_comment(self.source(), self.item.span().start).start, text)
    }

    /// Inserts declarations after this one and the comment on its last line.
    pub fn insert_after(&self, declarations: &[String]) -> Edit {
        let gap = self.gap();
        let text: String = declarations.iter().map(|declaration| format!("{gap}{declaration}")).collect();
        let end = self.absolute(self.item.tree().span).end;
        let end_of_line = line_end(self.source(), end);
        let next_shares_line = end_of_line > self.item.span().end;
        if next_shares_line { Edit::insert(end, text + self.style().newline) } else { Edit::insert(end_of_line, text) }
    }

    /// What the `use` in force says.
    pub fn calculus_text(&self) -> String {
        match self.item.use_before() {
            Some(in_force) => in_force.name_span().of(self.source()).into(),
            None => self.library_name("LJ"),
        }
    }

    /// A calculus of the library, in a form that no name of the file hides.
    pub fn library_name(&self, name: &str) -> String {
        let is_shadowed = self.item.outline.names.get(Space::Rules, name).is_some();
        if is_shadowed { format!("{LIBRARY_PREFIX}{name}") } else { name.into() }
    }

    /// The file after the edits. It does not wait for the searches that the file's own check has put off.
    pub fn revised(&self, edits: &[Edit]) -> Module {
        let control = Control::new(&self.control.cancel, self.control.is_impatient || self.module.has_pending_proofs());
        self.module.revise(&apply(self.source(), edits), &control)
    }

    /// The same, if it has been checked to the end and has no more errors than before, and keeps to each `forbid`.
    pub fn checked(&self, edits: &[Edit]) -> Result<Module, Unchecked> {
        let revised = self.revised(edits);
        if !revised.is_finished() || revised.has_pending_proofs() && !self.module.has_pending_proofs() {
            return Err(Unchecked::Interrupted);
        }
        let mut new = errors(&revised);
        if let Some(breach) = self.new_breach(&revised, &new) {
            return Err(Unchecked::Forbidden(breach));
        }
        let old = if new.is_empty() { Vec::new() } else { errors(self.module) };
        if new.len() <= old.len() {
            return Ok(revised);
        }
        let known: FxHashSet<&str> = old.iter().map(|error| &*error.message).collect();
        let first_new = new.iter().position(|error| !known.contains(&*error.message));
        Err(Unchecked::Error(Box::new(new.swap_remove(first_new.unwrap_or(0)))))
    }

    /// A new `use` would lift a `forbid` for the proofs below it, and that counts too.
    fn new_breach(&self, revised: &Module, new_errors: &[Diagnostic]) -> Option<String> {
        let restricted: Vec<Item> =
            self.module.items().filter(|it| it.prohibition().is_some() && it.tree().has_argument()).collect();
        let is_freed = |item: &Item| {
            let entry = item.entity().and_then(|entity| revised.outline().names.namesake(entity));
            entry.and_then(|entry| revised.home(entry)).is_some_and(|home| home.prohibition().is_none())
        };
        if restricted.iter().any(is_freed) {
            return Some("it needs a new `use`, which would lift the `forbid`".into());
        }
        let new: Vec<&Diagnostic> = new_errors.iter().filter(|error| error.code == "forbidden").collect();
        let old = || restricted.iter().map(|item| item.breaches(*item).len()).sum();
        new.last().filter(|_| new.len() > old()).map(|breach| breach.message.clone())
    }

    /// The action, with no comment lost, if its edits pass [`Context::checked`].
    pub fn offer(&self, title: String, edits: Vec<Edit>) -> Option<Action> {
        let edits = keep_comments(self.source(), edits, Span::default());
        self.checked(&edits).ok()?;
        Some(Action::new(title, Effect::Edits(edits)))
    }
}

/// Why an edited file is not offered.
pub(super) enum Unchecked {
    Interrupted,
    /// One that the edits bring.
    Error(Box<Diagnostic>),
    Forbidden(String),
}

impl Unchecked {
    pub fn into_message(self) -> String {
        match self {
            Unchecked::Interrupted => "the check of the step was interrupted".into(),
            Unchecked::Error(error) => error.message,
            Unchecked::Forbidden(cause) => cause,
        }
    }
}

pub(super) fn errors(module: &Module) -> Vec<Diagnostic> {
    module.diagnostics().into_iter().filter(|diagnostic| diagnostic.severity == Severity::Error).collect()
}
