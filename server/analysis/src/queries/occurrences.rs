//! Every name in a declaration, and what it stands for.

use harrop_check::source::Space;
use harrop_check::statements::{Entity, OutlineItem};
use harrop_check::workspace::Item;
use harrop_grammar::ast::{Declaration, Reference, StepId, StepKind};
use harrop_grammar::{Span, Spelling, Tree, names};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub enum Target<'a> {
    Entity(&'a Arc<Entity>),
    /// A fact or a parameter, by the span of its name where it is declared.
    Local(Span),
    Family,
    Atom,
    Context,
    Unknown,
}

/// Its span is relative to the declaration.
#[derive(Clone, Copy)]
pub struct Occurrence<'a> {
    pub span: Span,
    pub space: Space,
    pub target: Target<'a>,
    pub is_declaration: bool,
}

impl<'a> Occurrence<'a> {
    pub fn entity(&self) -> Option<&'a Arc<Entity>> {
        if let Target::Entity(entity) = self.target { Some(entity) } else { None }
    }
}

struct Walk<'a> {
    text: &'a str,
    tree: &'a Tree,
    item: OutlineItem<'a>,
    locals: FxHashMap<Cow<'a, str>, Vec<Span>>,
    found: Vec<Occurrence<'a>>,
}

/// The names of a declaration, in the order of the text.
pub fn occurrences<'a>(item: &Item<'a>) -> Vec<Occurrence<'a>> {
    let mut walk =
        Walk { text: item.text(), tree: item.tree(), item: **item, locals: FxHashMap::default(), found: Vec::new() };
    if let Some((span, entity)) = walk.tree.declaration.name().zip(item.entity()) {
        let space = entity.kind.space();
        walk.found.push(Occurrence { span, space, target: Target::Entity(entity), is_declaration: true });
    }
    walk.rules_and_facts();
    walk.locals.clear();
    walk.formulas();
    walk.found.sort_by_key(|occurrence| occurrence.span);
    walk.found
}

/// Whether a later declaration of the file names this one.
pub fn is_used(item: &Item) -> bool {
    let Some(entity) = item.entity() else { return false };
    let later = item.module.items().skip(item.at + 1);
    let is_it = |found: &Occurrence| !found.is_declaration && found.entity().is_some_and(|other| other.id == entity.id);
    later.filter(|item| may_mention(item.text(), &entity.name)).any(|item| occurrences(&item).iter().any(is_it))
}

/// A quick test that spares most declarations the walk.
pub fn may_mention(text: &str, name: &str) -> bool {
    text.contains(name) || !name.is_ascii() && !text.is_ascii() || name.contains('\'')
}

impl<'a> Walk<'a> {
    fn rules_and_facts(&mut self) {
        match &self.tree.declaration {
            Declaration::Calculus { summands, .. } | Declaration::Use { summands } => {
                summands.iter().for_each(|summand| self.refer(summand))
            }
            Declaration::Rule { rows, .. } => {
                rows.iter().filter_map(|row| row.name).for_each(|name| self.declare(name, Space::Rules))
            }
            _ => {}
        }
        if let Some(proof) = self.tree.declaration.proof() {
            self.step(proof);
        }
    }

    fn formulas(&mut self) {
        if let Declaration::Def { parameters, .. } = &self.tree.declaration {
            parameters.iter().for_each(|&name| self.declare(name, Space::Formulas));
        }
        for span in self.tree.exprs.iter().filter_map(|expr| expr.name()) {
            let is_context = names::context(&names::normal(span.of(self.text)), Spelling::Unicode).is_some();
            let target =
                if is_context { Target::Context } else { self.resolve(span, Space::Formulas).unwrap_or(Target::Atom) };
            self.found.push(Occurrence { span, space: Space::Formulas, target, is_declaration: false });
        }
    }

    fn declare(&mut self, span: Span, space: Space) {
        self.locals.entry(names::normal(span.of(self.text))).or_default().push(span);
        self.found.push(Occurrence { span, space, target: Target::Local(span), is_declaration: true });
    }

    fn resolve(&mut self, span: Span, space: Space) -> Option<Target<'a>> {
        let name = names::normal(span.of(self.text));
        let local = self.locals.get(&name).and_then(|spans| spans.last()).map(|&span| Target::Local(span));
        local.or_else(|| self.item.lookup(space, &name).map(Target::Entity))
    }

    fn refer(&mut self, reference: &Reference) {
        let family = (!reference.indices.is_empty()).then_some(Target::Family);
        let target = family.or_else(|| self.resolve(reference.name, Space::Rules)).unwrap_or(Target::Unknown);
        self.found.push(Occurrence { span: reference.name, space: Space::Rules, target, is_declaration: false });
    }

    fn step(&mut self, id: StepId) {
        let tree = self.tree;
        match &tree[id].kind {
            StepKind::Apply(step) => {
                std::iter::once(&step.rule).chain(&step.from).for_each(|reference| self.refer(reference))
            }
            StepKind::Visser(reference) => self.refer(reference),
            StepKind::Have { name, proof, .. } => {
                self.step(*proof);
                self.declare(*name, Space::Rules);
            }
            StepKind::Broken(Some(name)) => self.declare(*name, Space::Rules),
            StepKind::Block(steps) => {
                harrop_theory::deep(|| steps.iter().for_each(|&step| self.step(step)));
                for &step in steps {
                    if let StepKind::Have { name, .. } | StepKind::Broken(Some(name)) = tree[step].kind {
                        self.locals.get_mut(&names::normal(name.of(self.text))).map(Vec::pop);
                    }
                }
            }
            _ => {}
        }
    }
}
