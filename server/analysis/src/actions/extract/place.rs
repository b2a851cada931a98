//! Decides where the result of an extraction goes, and checks the file with it there.

use super::given::{Established, Given};
use super::refusal::Refusal;
use super::wider::Wider;
use super::write::{Written, indent, old_from_new, write};
use crate::actions::action::Mode;
use crate::actions::comments::keep_comments;
use crate::actions::context::Unchecked;
use crate::queries::occurrences::is_used;
use crate::queries::theorems::theorems;
use harrop_check::source::{Edit, apply_within, clip, quote, starts_line};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::names;
use harrop_kernel::Sequent;

pub struct Extraction {
    pub title: String,
    /// Otherwise it is the antecedent of a hypothesis.
    pub is_disjunct: bool,
    /// The name that holds the result, its right side, and its whole text with any lemmas.
    pub name: String,
    pub goal: String,
    pub declaration: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    InPlace,
    /// Before the old statement, as the user asked.
    Added,
    /// Before the old statement, which has to stay for its users.
    BeforeUsed,
}

/// The result as text, and where it goes.
struct Draft<'a> {
    established: &'a Established,
    statement: Sequent,
    written: Written,
    placement: Placement,
    old_name: String,
    name: String,
}

pub(super) fn place(given: &mut Given, established: &Established, mode: Mode) -> Result<Extraction, Refusal> {
    let wider = Wider::of(given, established);
    let draft = Draft::new(given, established, mode);
    if wider.as_ref().is_some_and(Wider::may_be_idle)
        && let Ok(extraction) = draft.place(given, None)
    {
        return Ok(extraction);
    }
    draft.place(given, wider.as_ref())
}

impl<'a> Draft<'a> {
    fn new(given: &mut Given, established: &'a Established, mode: Mode) -> Draft<'a> {
        let context = given.context;
        let statement = given.goal.with(&mut given.proofs.store, established.target());
        let mut fresh = context.fresh_names();
        let written = write(given, established, &statement, &mut fresh);
        let old_name = names::normal(given.site.name.of(context.item.text())).to_string();
        let placement = match mode {
            Mode::Add => Placement::Added,
            Mode::Replace if has_users(given, &old_name) => Placement::BeforeUsed,
            Mode::Replace => Placement::InPlace,
        };
        let name = match placement {
            Placement::InPlace => old_name.clone(),
            _ => {
                let kind = if given.witnesses.is_empty() { "disjunct" } else { "witness" };
                fresh.rule(&format!("{old_name}_{}", if established.is_disjunct() { kind } else { "antecedent" }))
            }
        };
        Draft { established, statement, written, placement, old_name, name }
    }

    fn place(&self, given: &mut Given, wider: Option<&Wider>) -> Result<Extraction, Refusal> {
        let Draft { established, statement, written, placement, name, .. } = self;
        let gap = given.context.gap();
        let prelude = wider.map(|wider| format!("{}{gap}", wider.opening)).unwrap_or_default() + &written.prelude;
        let closing = wider.map(|wider| format!("{gap}{}", wider.closing)).unwrap_or_default();
        let declaration = declaration(given, written, name);
        let mut edits = written.above.clone();
        edits.extend(match placement {
            Placement::InPlace => with_comments(given, edits_in_place(given, written, &prelude)),
            _ if given.site.have.is_some() => edits_before_have(given, &prelude, &declaration),
            _ => vec![given.context.insert_before(format!("{prelude}{declaration}{closing}{gap}"))],
        });
        let is_in_old_declaration = *placement == Placement::InPlace || given.site.have.is_some();
        let restoring = wider.filter(|_| is_in_old_declaration);
        edits.extend(restoring.map(|wider| given.context.insert_after(std::slice::from_ref(&wider.closing))));

        let is_disjunct = established.is_disjunct();
        let may_shorten_old =
            *placement == Placement::BeforeUsed && is_disjunct && given.witnesses.is_empty() && wider.is_none();
        let short_proof = may_shorten_old.then(|| old_from_new(given, established, statement, name).ok()).flatten();
        match short_proof.and_then(|proof| with_old_proof_replaced(given, &edits, proof, name)) {
            Some(checked) => edits = checked,
            None => _ = checked(given, &edits, name)?,
        }
        let above = written.above.iter().map(|edit| &*edit.text);
        Ok(Extraction {
            title: self.title(wider),
            is_disjunct,
            name: name.clone(),
            goal: written.right.clone(),
            declaration: above.chain([&*prelude, &declaration, &closing]).collect(),
            edits,
        })
    }

    fn title(&self, wider: Option<&Wider>) -> String {
        let (old, new) = (quote(&self.old_name), quote(&self.name));
        let kind = match self.established {
            Established::Searched(_) => ", which a search proves",
            _ if self.established.is_disjunct() => "",
            _ => ", an antecedent and not a disjunct",
        };
        let result = format!("`{}`{kind}", clip(&self.written.right, 80));
        let under = wider.map(Wider::for_title).unwrap_or_default();
        match self.placement {
            Placement::Added => format!("Add {result} before {old}, as {new}{under}"),
            Placement::InPlace => format!("Replace the goal of {old} with {result}{under}"),
            Placement::BeforeUsed => {
                format!("Replace the goal of {old} with {result}, as {new}{under}; {old} stays for its users")
            }
        }
    }
}

/// Keeps the comments around the steps of the site's old proof.
fn with_comments(given: &Given, edits: Vec<Edit>) -> Vec<Edit> {
    let context = given.context;
    keep_comments(context.source(), edits, context.absolute(given.site.steps_span(&context.item)))
}

fn has_users(given: &Given, name: &str) -> bool {
    let item = &given.context.item;
    match given.site.have {
        Some(have) => given.trace.fact_of(have).is_some_and(|fact| fact.uses > 0) || !item.is_complete(),
        None => given.context.neighbours.mention(name) || is_used(item),
    }
}

/// The new right side and proof, as edits of the declaration's text.
fn changes(given: &Given, written: &Written) -> [Edit; 2] {
    let proof_span = given.site.proof_span(&given.context.item);
    [Edit::new(given.site.sequent.right_span, &*written.right), Edit::new(proof_span, &*written.proof)]
}

/// The text of the site, with the result in it and under `name`.
fn declaration(given: &Given, written: &Written, name: &str) -> String {
    let [right, proof] = changes(given, written);
    apply_within(given.context.item.text(), given.site.span, &[Edit::new(given.site.name, name), right, proof])
}

fn prelude_edit(given: &Given, prelude: &str) -> Option<Edit> {
    (!prelude.is_empty()).then(|| given.context.insert_before(prelude.into()))
}

fn edits_in_place(given: &Given, written: &Written, prelude: &str) -> Vec<Edit> {
    let changes = changes(given, written).map(|edit| Edit { span: given.context.absolute(edit.span), ..edit });
    prelude_edit(given, prelude).into_iter().chain(changes).collect()
}

fn edits_before_have(given: &Given, prelude: &str, declaration: &str) -> Vec<Edit> {
    let context = given.context;
    let start = context.absolute(given.site.span).start;
    let text = if starts_line(context.source(), start) {
        [declaration, context.style().newline, indent(given)].concat()
    } else {
        format!("{declaration}; ")
    };
    prelude_edit(given, prelude).into_iter().chain([Edit::insert(start, text)]).collect()
}

/// The file after the edits, if it has no more errors than before and a new theorem `name` is complete in it.
fn checked(given: &Given, edits: &[Edit], name: &str) -> Result<Module, Refusal> {
    let holds = |revised: &Module| {
        given.site.have.is_some() || theorems(revised).any(|found| found.name == name && found.item.is_complete())
    };
    let cause = match given.context.checked(edits) {
        Ok(revised) if holds(&revised) => return Ok(revised),
        Ok(revised) if given.context.control.cancel.is_set() || revised.has_pending_proofs() => {
            return Err(Refusal::Interrupted);
        }
        Ok(_) => "rests on an incomplete theorem".into(),
        Err(Unchecked::Interrupted) => return Err(Refusal::Interrupted),
        Err(Unchecked::Error(error)) if error.code == "limit" => format!("is too large to check: {}", error.message),
        Err(unchecked) => format!("cannot be written here: {}", unchecked.into_message()),
    };
    Err(Refusal::Because(format!("the extracted proof {cause}")))
}

/// The edits, and one that gives the old statement `proof`, if its users lose nothing by that.
fn with_old_proof_replaced(given: &Given, edits: &[Edit], proof: String, name: &str) -> Option<Vec<Edit>> {
    let item = &given.context.item;
    let replacement = Edit::new(given.context.absolute(given.site.proof_span(item)), proof);
    let edits = [edits, &with_comments(given, vec![replacement])].concat();
    let revised = checked(given, &edits, name).ok()?;
    rests_on_no_more(item, &revised).then_some(edits)
}

/// Whether the declaration is as complete as it was, and usable wherever it was.
fn rests_on_no_more(item: &Item, revised: &Module) -> bool {
    let Some(now) = item.entity().and_then(|entity| revised.home_of(entity.id)) else {
        return false;
    };
    now.is_complete() == item.is_complete()
        && now.dependencies().all(|member| item.dependencies().any(|old| old.id == member.id))
}
