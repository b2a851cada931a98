//! Code actions. None is offered that would leave its file with more errors than it had.

mod convert;
mod extract;
mod fill;
mod quick_fix;
mod visser;

pub use crate::queries::theorems::theorem_named;
pub use extract::{Extraction, Mode, Refusal, extract};
pub use harrop_check::notation::Neighbours;

use harrop_check::notation::Style;
use harrop_check::source::{Control, Edit, Severity, Space, apply, doc_comment, indent_at, line_end};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::Span;

/// Extraction from a declaration longer than this waits until its action is chosen.
const EAGER_BYTES: usize = 64 << 10;

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Effect {
    Edits(Vec<Edit>),
    /// Too slow to work out for a list: call [`extract`] with these once it is chosen.
    Extract {
        offset: u32,
        mode: Mode,
    },
    /// Why it cannot be done.
    Refused(String),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Action {
    pub title: String,
    /// For a quick fix, the place and the code of the diagnostic that it mends.
    pub mends: Option<(Span, &'static str)>,
    pub effect: Effect,
}

/// What every action works from.
struct Context<'a> {
    module: &'a Module,
    item: Item<'a>,
    neighbours: &'a Neighbours,
    control: &'a Control,
}

/// The actions for a range. Those that `control` cuts short are left out, except for extraction,
/// which is then offered as [`Effect::Extract`].
pub fn actions(module: &Module, span: Span, neighbours: &Neighbours, control: &Control) -> Vec<Action> {
    let (item, offset) = module.item_at(span.start);
    let context = Context { module, item, neighbours, control };
    let mut actions = quick_fix::actions(&context, span);
    let own = item.tree().span;
    if own.touches(offset) || offset < own.start && span.end > item.span().start + own.start {
        actions.extend(extract::actions(&context, span.start));
        actions.extend(fill::actions(&context, offset));
        actions.extend(convert::actions(&context));
        actions.extend(visser::action(&context));
    }
    actions
}

impl Action {
    fn edits(title: String, edits: Vec<Edit>) -> Action {
        Action { title, mends: None, effect: Effect::Edits(edits) }
    }
}

fn count_errors(module: &Module) -> usize {
    module.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count()
}

impl<'a> Context<'a> {
    fn source(&self) -> &'a str {
        self.module.source()
    }

    fn style(&self) -> Style<'a> {
        Style::of(self.source(), self.item.text())
    }

    /// A span of the declaration, as one of the file.
    fn absolute(&self, span: Span) -> Span {
        span.shifted(self.item.span().start)
    }

    /// The indentation of the declaration.
    fn indent(&self) -> &'a str {
        indent_at(self.source(), self.item.span().start)
    }

    /// A blank line, and the indentation of the declaration.
    fn gap(&self) -> String {
        [self.style().newline, self.style().newline, self.indent()].concat()
    }

    /// Inserts text before the declaration and its doc comment.
    fn insert_before(&self, text: String) -> Edit {
        let start = doc_comment(self.source(), self.item.span().start).0;
        Edit::new(Span { start, end: start }, text)
    }

    /// Inserts declarations after this one and the comment on its last line.
    fn insert_after(&self, declarations: &[String]) -> Edit {
        let (own, gap) = (self.absolute(self.item.tree().span), self.gap());
        let end = line_end(self.source(), own.end);
        let (end, tail) = if end <= self.item.span().end { (end, "") } else { (own.end, self.style().newline) };
        Edit::new(
            Span { start: end, end },
            declarations.iter().map(|text| format!("{gap}{text}")).collect::<String>() + tail,
        )
    }

    /// What the `use` in force says.
    fn calculus_text(&self) -> &'a str {
        self.item.use_before().map_or(self.library_name("LJ"), |in_force| in_force.name_span().of(self.source()))
    }

    /// `LJ` or `CK`, in a form that no name of the file hides.
    fn library_name(&self, name: &'static str) -> &'static str {
        let is_shadowed = self.item.outline.names.get(Space::Rules, name).is_some();
        ["std.LJ", "std.CK"].into_iter().find(|long| is_shadowed && long.ends_with(name)).unwrap_or(name)
    }

    /// The file after the edits, if it has been checked to the end and has no more errors than before.
    fn checked(&self, edits: &[Edit]) -> Option<Module> {
        let revised = self.module.revise(&apply(self.source(), edits), self.control);
        let is_settled = revised.is_finished() && (!revised.is_provisional() || self.module.is_provisional());
        (is_settled && (count_errors(&revised) == 0 || count_errors(&revised) <= count_errors(self.module)))
            .then_some(revised)
    }

    fn offer(&self, title: String, edits: Vec<Edit>) -> Option<Action> {
        self.checked(&edits).map(|_| Action::edits(title, edits))
    }
}
