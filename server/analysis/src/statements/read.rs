//! Reads the statement of one declaration, and leaves its proof alone.

use super::entity::{Calculus, Def, Entity, Kind, language_of};
use super::families::{Member, family_signature};
use super::lower::{Failed, Lower};
use super::outline::{Outline, Shared};
use super::schema::Schema;
use super::scope::Read;
use crate::source::{Diagnostic, Severity, Space, clip, quote};
use harrop_grammar::ast::{self, Declaration, Reference};
use harrop_grammar::{Span, Token, Tree, names};
use harrop_kernel::{Formula, Members, Node, Origin, Rule, Sequent, Store};
use std::sync::Arc;

#[derive(Default)]
pub struct Head {
    pub entity: Option<Arc<Entity>>,
    /// The calculus of a `use`.
    pub calculus: Option<Arc<Calculus>>,
    pub diagnostics: Vec<Diagnostic>,
    pub reads: Box<[Read]>,
    /// The work that it took to expand its formulas, and the most that was allowed.
    pub cost: u64,
    pub allowance: u64,
}

pub struct Reading<'a, 'b> {
    pub lower: Lower<'a>,
    pub shared: &'b mut Shared,
    pub previous: Option<&'b Outline>,
    /// An import above has failed, so an unknown name is no news.
    pub is_lenient: bool,
}

impl Reading<'_, '_> {
    pub fn head(mut self, allowance: u64) -> Head {
        let (declaration, start) = (&self.lower.tree.declaration, self.shared.store.work());
        self.lower.work_limit = start + allowance;
        let calculus = match declaration {
            Declaration::Use { summands } => Some(self.sum(None, summands)),
            Declaration::Broken { keyword: Some(Token::Use), .. } => Some(Calculus::new("", true)),
            _ => None,
        };
        let calculus = calculus.map(|calculus| {
            let known = self.previous.into_iter().flat_map(|outline| &outline.uses).find(|known| known.same(&calculus));
            known.cloned().unwrap_or_else(|| Arc::new(calculus))
        });
        let entity = declaration.name().map(|name| self.entity(name, declaration));
        let cost = self.shared.store.work() - start;
        Head {
            entity,
            calculus,
            reads: self.lower.names.take_reads(),
            diagnostics: self.lower.diagnostics,
            cost,
            allowance,
        }
    }

    fn entity(&mut self, span: Span, declaration: &Declaration) -> Arc<Entity> {
        let name = self.lower.name(span);
        let is_def =
            matches!(declaration, Declaration::Def { .. } | Declaration::Broken { keyword: Some(Token::Def), .. });
        let space = if is_def { Space::Formulas } else { Space::Rules };
        let kind = self.kind(span, &name, declaration).unwrap_or(Kind::Broken(space));
        let known =
            self.previous.and_then(|outline| outline.scope.get(space, &name)).filter(|entry| entry.home.is_none());
        known
            .filter(|entry| entry.entity.kind.same(&kind))
            .map_or_else(|| Entity::new(&name, kind), |entry| entry.entity.clone())
    }

    fn kind(&mut self, span: Span, name: &str, declaration: &Declaration) -> Result<Kind, Failed> {
        if name.starts_with(names::LIBRARY_PREFIX) {
            return self.lower.fail(
                "syntax",
                span,
                "`std.` is for referring to the library; declare the name without it",
            );
        }
        match declaration {
            Declaration::Axiom { sequent, .. } => self.rule(name, &[*sequent], Origin::Primitive, true),
            Declaration::Rule { rows, proof, .. } => {
                let rows: Vec<ast::Sequent> = rows.iter().map(|row| row.sequent).collect();
                self.rule(name, &rows, if proof.is_some() { Origin::Derived } else { Origin::Primitive }, false)
            }
            Declaration::Theorem { sequent, .. } => {
                let sequent = self.lower.sequent(&mut self.shared.store, sequent)?;
                self.shared.schema(name, Origin::Derived, Vec::new(), sequent, true)
            }
            Declaration::Calculus { summands, .. } => Ok(Kind::Calculus(Arc::new(self.sum(Some(name), summands)))),
            Declaration::Def { parameters, body, .. } => {
                self.lower.atom_name(span)?;
                let parameters = parameters.iter().enumerate().map(|(at, &span)| self.parameter(at, span));
                let parameters = parameters.collect::<Result<_, _>>()?;
                Ok(Kind::Def(Def { parameters, body: self.lower.formula(&mut self.shared.store, *body)? }))
            }
            _ => Err(Failed),
        }
    }

    /// A parameter is an atom that no file can spell, so it captures none that other `def`s bring in.
    fn parameter(&mut self, at: usize, span: Span) -> Result<Formula, Failed> {
        let (name, atom) = (self.lower.atom_name(span)?, self.shared.store.atom(&format!("#{at}")));
        if self.lower.bind(name, atom) {
            return Ok(atom);
        }
        self.lower.fail(
            "duplicate",
            span,
            format!("there are two parameters named {}", quote(span.of(self.lower.text))),
        )
    }

    fn rule(&mut self, name: &str, rows: &[ast::Sequent], origin: Origin, is_axiom: bool) -> Result<Kind, Failed> {
        let store = &mut self.shared.store;
        let sides = rows.iter().map(|row| self.lower.sides(store, row)).collect::<Result<Vec<_>, _>>()?;
        if let Some((row, at)) = too_wide(store, &sides) {
            let language = language_of(store, sides.iter().flat_map(|(left, right)| left.iter().chain(right)).copied());
            let span = self.lower.tree[self.lower.tree[rows[row].right][at]].span;
            let message = "a derived rule has one formula at most on the right, or a `Δ` that is on no left side";
            return if origin == Origin::Primitive {
                Ok(Kind::Wide(language))
            } else {
                self.lower.fail("multiple-conclusions", span, message)
            };
        }
        let mut rows: Vec<Sequent> =
            sides.into_iter().map(|(left, right)| Sequent { left, right: right.first().copied() }).collect();
        let mut conclusion = rows.pop().ok_or(Failed)?;
        if is_axiom {
            give_context(store, &mut conclusion);
        }
        self.shared.schema(name, origin, rows, conclusion, false)
    }

    fn sum(&mut self, name: Option<&str>, summands: &[Reference]) -> Calculus {
        let written =
            || summands.iter().map(|summand| summand.span.of(self.lower.text)).collect::<Vec<_>>().join(" + ");
        let mut calculus = Calculus::new(&clip(&name.map_or_else(written, str::to_string), 200), false);
        for summand in summands {
            let Ok(entity) = self.summand(summand) else {
                calculus.is_broken = true;
                continue;
            };
            match &entity.kind {
                Kind::Calculus(part) => {
                    part.members.iter().for_each(|member| calculus.add(&self.shared.store, member));
                    calculus.is_broken |= part.is_broken;
                }
                Kind::Broken(_) => calculus.is_broken = true,
                _ if entity.is_primitive() => calculus.add(&self.shared.store, &entity),
                _ => {
                    let message = "is proved, so it adds nothing to a calculus: it can be used wherever the rules that it rests on are";
                    let message = format!("{} {message}", quote(&entity.name));
                    self.lower.diagnostics.push(Diagnostic::new(
                        Severity::Warning,
                        "derived-summand",
                        summand.span,
                        message,
                    ));
                }
            }
        }
        calculus
    }

    fn summand(&mut self, summand: &Reference) -> Result<Arc<Entity>, Failed> {
        if summand.indices.is_empty() {
            return self.lower.entity(summand.name, self.is_lenient, || None).cloned();
        }
        let member = self.lower.family_member(summand)?;
        self.shared.family_member(&member)
    }
}

/// The sequents of a statement as they are written: the premises, and then the conclusion.
pub fn rows_of(tree: &Tree) -> Vec<ast::Sequent> {
    match &tree.declaration {
        Declaration::Axiom { sequent, .. } | Declaration::Theorem { sequent, .. } => vec![*sequent],
        Declaration::Rule { rows, .. } => rows.iter().map(|row| row.sequent).collect(),
        _ => Vec::new(),
    }
}

/// The row and the position on its right that make a rule no single-conclusion rule: a second
/// formula, or a context variable that is on some left side too.
pub fn too_wide(store: &Store, sides: &[(Members, Members)]) -> Option<(usize, usize)> {
    let contexts = sides.iter().flat_map(|side| &side.0).filter_map(|&member| store.as_context(member));
    let on_left: rustc_hash::FxHashSet<Node> = contexts.map(|context| store.node(context.0)).collect();
    sides.iter().enumerate().find_map(|(row, (_, right))| match store.node(*right.first()?) {
        _ if right.len() > 1 => Some((row, 1)),
        Node::Slot(name) if on_left.contains(&Node::Context(name)) => Some((row, 0)),
        _ => None,
    })
}

/// Gives an axiom its free context, unless it names one.
fn give_context(store: &mut Store, sequent: &mut Sequent) {
    if !sequent.left.iter().any(|&member| matches!(store.node(member), Node::Context(_))) {
        let mut name = String::from("Γ");
        let is_taken = |store: &mut Store, name: &str| {
            let name = store.name(name);
            let named = |formula| matches!(store.node(store.as_context(formula).map_or(formula, |c| c.0)), Node::Context(n) | Node::Slot(n) if n == name);
            sequent.formulas().any(named)
        };
        while is_taken(store, &name) {
            name.push('\'');
        }
        let name = store.name(&name);
        sequent.left.insert(0, store.make(Node::Context(name)));
    }
}

impl Shared {
    fn schema(
        &mut self,
        name: &str,
        origin: Origin,
        premises: Vec<Sequent>,
        conclusion: Sequent,
        is_theorem: bool,
    ) -> Result<Kind, Failed> {
        let rule = Arc::new(Rule::new(&self.store, name, origin, premises, conclusion).map_err(|_| Failed)?);
        if self.is_reading_library {
            Arc::make_mut(&mut self.base).define(&mut self.store, &rule);
        }
        Ok(Kind::Schema(Schema::new(&mut self.store, &self.base, rule, is_theorem)))
    }

    /// One entity serves every mention of a family's member, in every file.
    fn family_member(&mut self, member: &Member) -> Result<Arc<Entity>, Failed> {
        let name = member.name();
        let mut conclusion = Sequent::new([], Some(member.formula(&mut self.store)));
        if let Some(known) = self.families.get(&name) {
            return Ok(known.clone());
        }
        give_context(&mut self.store, &mut conclusion);
        let entity = Entity::new(&name, self.schema(&name, Origin::Primitive, Vec::new(), conclusion, false)?);
        Arc::make_mut(&mut self.families).insert(name, entity.clone());
        Ok(entity)
    }
}

impl<'a> Lower<'a> {
    /// The rule, calculus or theorem of that name. `local` offers the nearest name of a fact.
    pub fn entity(
        &mut self,
        span: Span,
        is_lenient: bool,
        local: impl FnOnce() -> Option<String>,
    ) -> Result<&'a Arc<Entity>, Failed> {
        let name = self.name(span);
        match (self.names.get(Space::Rules, &name), family_signature(&name)) {
            (Some(entity), _) => Ok(entity),
            (None, Some(signature)) => self.fail(
                "family",
                span,
                format!("{} is a family of axioms; write `{signature}` with numbers", quote(&name)),
            ),
            (None, _) if is_lenient => Err(Failed),
            (None, _) => {
                let error = Diagnostic::error("unknown-name", span, format!("unknown name {}", quote(&name)));
                self.report(Diagnostic { misspelt: Some((Space::Rules, local())), ..error })
            }
        }
    }

    pub fn family_member(&mut self, reference: &Reference) -> Result<Member, Failed> {
        let indices: Vec<&str> = reference.indices.iter().map(|index| index.of(self.text)).collect();
        let name = self.name(reference.name);
        let member = Member::new(name.trim_start_matches(names::LIBRARY_PREFIX), &indices);
        member.or_else(|message| self.fail("family", reference.span, message))
    }
}
