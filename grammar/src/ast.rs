//! The syntax tree of one declaration.
//!
//! Formulas and steps live in flat arenas, parts before wholes, so that no depth of nesting can
//! overflow the stack. Spans count bytes from the start of the declaration's text.

use crate::signs::Sign;
pub use crate::span::Span;
use crate::spares::{prefix_at, symbol_at};
use crate::{Token, tokens};
use std::ops::Index;
use thin_vec::ThinVec;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct ExprId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct StepId(pub u32);

/// A list of expressions, which its [`Tree`] holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exprs {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Exprs {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Prefix {
    Not,
    Box,
    Dia,
    /// By its position in the table of spare connectives, or else [`u8::MAX`]. The text says which it is.
    Spare(u8),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Infix {
    And,
    Or,
    Imp,
    Iff,
    /// By its position in the table of spare connectives, or else [`u8::MAX`]. The text says which it is.
    /// The signs of first-order logic have numbers between those.
    Spare(u8),
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    Top,
    Bot,
    /// An atom, a context variable or a `def`, with any arguments. The name runs from the start of
    /// the expression to the offset given.
    Name(u32, Exprs),
    /// An operator, how often it is repeated, and its operand.
    Prefix(Prefix, u32, ExprId),
    Infix(Infix, ExprId, ExprId),
}

/// A formula as written, without the parentheses around it.
#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

impl Expr {
    /// The name of an atom, a context variable or a `def`.
    pub fn name(&self) -> Option<Span> {
        match self.kind {
            ExprKind::Name(end, _) => Some(Span { start: self.span.start, end }),
            _ => None,
        }
    }

    /// Its sign of first-order logic, and the two sides of that.
    #[doc(hidden)]
    #[inline]
    pub fn sign(&self) -> Option<(Sign, ExprId, ExprId)> {
        let ExprKind::Infix(Infix::Spare(number), left, right) = self.kind else { return None };
        Some((Sign::numbered(number)?, left, right))
    }
}

/// A sequent as written. A bare formula has no arrow, and is its right side.
#[derive(Clone, Copy, Debug)]
pub struct Sequent {
    pub span: Span,
    pub left: Exprs,
    pub right: Exprs,
    /// The right side with any parentheses around it.
    pub right_span: Span,
    pub has_arrow: bool,
}

/// The name of a rule, calculus, theorem or fact, with the indices of a family.
#[derive(Clone, Debug)]
pub struct Reference {
    pub span: Span,
    pub name: Span,
    pub indices: ThinVec<Span>,
}

/// `x := F`, or `F` alone. The value of `A(x) := F` binds `x`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub letter: Option<Span>,
    pub value: ExprId,
}

/// `NAME on … with … from …`.
#[derive(Clone, Debug)]
pub struct Application {
    pub rule: Reference,
    pub on: Exprs,
    /// What follows the arrow, if `on` has one to tell the sides apart.
    pub on_right: Option<Exprs>,
    pub with: ThinVec<Binding>,
    pub from: ThinVec<Reference>,
}

#[derive(Clone, Debug)]
pub enum StepKind {
    Apply(Application),
    Block(Box<[StepId]>),
    Have {
        name: Span,
        sequent: Sequent,
        proof: StepId,
    },
    Show(Sequent),
    Hole,
    Auto,
    Visser(Reference),
    /// A step with a syntax error. If it began as a `have`, this is the name that it meant to give.
    Broken(Option<Span>),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub span: Span,
    pub kind: StepKind,
}

/// A premise or the conclusion of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub name: Option<Span>,
    pub sequent: Sequent,
}

#[derive(Clone, Debug, Default)]
pub enum Declaration {
    /// Blank lines and comments, or one of the declarations that have no variant here: `refute`, `forbid` and `symbol`.
    #[default]
    Empty,
    Axiom {
        name: Span,
        sequent: Sequent,
    },
    /// The last row is the conclusion.
    Rule {
        name: Span,
        rows: Box<[Row]>,
        proof: Option<StepId>,
    },
    Calculus {
        name: Span,
        summands: Box<[Reference]>,
    },
    Use {
        summands: Box<[Reference]>,
    },
    Theorem {
        name: Span,
        sequent: Sequent,
        proof: StepId,
    },
    Def {
        name: Span,
        parameters: Box<[Span]>,
        body: ExprId,
    },
    /// The span includes the quotes.
    Import {
        path: Span,
    },
    /// A declaration whose statement has a syntax error, with its keyword and its name if it got that far.
    Broken {
        keyword: Option<Token>,
        name: Option<Span>,
    },
}

impl Declaration {
    pub fn name(&self) -> Option<Span> {
        use Declaration::*;
        match *self {
            Axiom { name, .. } | Rule { name, .. } | Calculus { name, .. } => Some(name),
            Theorem { name, .. } | Def { name, .. } => Some(name),
            Broken { name, .. } => name,
            Empty | Use { .. } | Import { .. } => None,
        }
    }

    pub fn proof(&self) -> Option<StepId> {
        match *self {
            Declaration::Rule { proof, .. } => proof,
            Declaration::Theorem { proof, .. } => Some(proof),
            _ => None,
        }
    }
}

/// A declaration for which [`Declaration`] has no room, since that cannot grow.
#[derive(Clone, Debug)]
pub(crate) enum Addition {
    Refutation(Refutation),
    Prohibition(ThinVec<Reference>),
    Symbols(Exprs),
}

/// `refute NAME: SEQUENT { … }`. An `auto` or a `?` in it is among the tree's steps.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Refutation {
    pub name: Span,
    pub sequent: Sequent,
    /// From the `by` or the `{` to the end.
    pub body: Span,
    pub lines: ThinVec<ModelLine>,
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum ModelLine {
    /// A world's name, and what is said of it.
    World(Span, ThinVec<Claim>),
    /// Terms, each with the element that it is.
    Values(ThinVec<(ExprId, Span)>),
    /// Such as `in this frame the order is linear`.
    Remark(Span),
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    /// An atom, or `⊥`.
    Forces(ExprId),
    Below(Span),
    /// An element.
    Has(Span),
    /// A world, and the prefix after `by`.
    Sees(Span, Option<Span>),
    Fallible(Span),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    /// Text to put in place of a span, which mends the error.
    pub fix: Option<(Span, String)>,
    /// The text may be well formed, but passes a limit.
    pub is_limit: bool,
}

/// One parsed declaration.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub declaration: Declaration,
    /// From the keyword to the declaration's last token.
    pub span: Span,
    pub exprs: Vec<Expr>,
    pub steps: Vec<Step>,
    pub(crate) lists: Vec<ExprId>,
    pub errors: Vec<SyntaxError>,
    /// The names in what look like further declarations, with misspelt keywords.
    pub stray_names: Vec<Span>,
    /// Beside a rule's inference line.
    #[doc(hidden)]
    pub label: Option<Span>,
    /// What follows `atomic`.
    #[doc(hidden)]
    pub atomic: Exprs,
    /// What follows `fresh`.
    #[doc(hidden)]
    pub fresh: Exprs,
    /// Where each summand starts that has a `-` before it.
    pub(crate) removed: ThinVec<u32>,
    pub(crate) addition: Option<Box<Addition>>,
}

impl Tree {
    /// That of any kind of declaration.
    #[doc(hidden)]
    pub fn name(&self) -> Option<Span> {
        self.declaration.name().or_else(|| Some(self.refutation()?.name))
    }

    #[doc(hidden)]
    pub fn refutation(&self) -> Option<&Refutation> {
        if let Addition::Refutation(refutation) = self.addition.as_deref()? { Some(refutation) } else { None }
    }

    /// What a `forbid` lists. The keyword of a step stands there as a name.
    #[doc(hidden)]
    pub fn prohibition(&self) -> Option<&[Reference]> {
        if let Addition::Prohibition(listed) = self.addition.as_deref()? { Some(listed) } else { None }
    }

    /// What a `symbol` lists.
    #[doc(hidden)]
    pub fn symbols(&self) -> &[ExprId] {
        if let Some(&Addition::Symbols(listed)) = self.addition.as_deref() { &self[listed] } else { &[] }
    }

    /// The expressions that are in no other, in the order of the text.
    #[doc(hidden)]
    pub fn roots(&self) -> Vec<ExprId> {
        let before = |end: u32| end.checked_sub(1).map(ExprId);
        let last = before(self.exprs.len() as u32);
        let mut roots: Vec<ExprId> = std::iter::successors(last, |&root| before(self.first_part(root).0)).collect();
        roots.reverse();
        roots
    }

    /// Whether it has a proof, or is a `refute`.
    #[doc(hidden)]
    pub fn has_argument(&self) -> bool {
        self.declaration.proof().is_some() || self.refutation().is_some()
    }

    /// The expression and all its parts, which are the expressions just before it.
    #[inline]
    pub fn subtree(&self, root: ExprId) -> impl DoubleEndedIterator<Item = ExprId> + use<> {
        (self.first_part(root).0..=root.0).map(ExprId)
    }

    /// The summands, what is forbidden, or the names that steps apply and take `from`.
    #[doc(hidden)]
    pub fn references(&self) -> impl Iterator<Item = &Reference> {
        let summands = match &self.declaration {
            Declaration::Use { summands } | Declaration::Calculus { summands, .. } => &summands[..],
            _ => self.prohibition().unwrap_or_default(),
        };
        let steps =
            self.steps.iter().filter_map(|step| if let StepKind::Apply(step) = &step.kind { Some(step) } else { None });
        summands.iter().chain(steps.flat_map(|step| [&step.rule].into_iter().chain(&step.from)))
    }

    /// The names that it gives to premises and to `have`s.
    #[doc(hidden)]
    pub fn facts(&self) -> impl Iterator<Item = Span> + Clone {
        let rows = if let Declaration::Rule { rows, .. } = &self.declaration { &rows[..] } else { &[] };
        let haves = self
            .steps
            .iter()
            .filter_map(|step| if let StepKind::Have { name, .. } = step.kind { Some(name) } else { None });
        rows.iter().filter_map(|row| row.name).chain(haves)
    }

    /// Whether a summand has a `-` before it.
    #[doc(hidden)]
    pub fn is_removed(&self, summand: &Reference) -> bool {
        self.removed.binary_search(&summand.span.start).is_ok()
    }

    /// Where an expression has its connective, if that is a spare one. A postfix counts as a prefix, with its span after the operand.
    #[doc(hidden)]
    pub fn spare(&self, expr: &Expr, text: &str) -> Option<Span> {
        let after = |operand: ExprId| {
            let start = self[operand].span.end;
            let mut rest = tokens(&text[start as usize..]);
            rest.find(|word| !matches!(word.0, Token::CloseParen | Token::Newline | Token::Comment))
                .map(|it| it.1.shifted(start))
        };
        let sized = |start: u32, length: usize| Span { start, end: start + length as u32 };
        match expr.kind {
            ExprKind::Prefix(Prefix::Spare(_), _, operand) => match prefix_at(expr.span.of(text)) {
                Some((.., length)) if self[operand].span.start > expr.span.start => {
                    // The subscript may be an atom, as in `○ₐ`.
                    Some(sized(expr.span.start, length.min((self[operand].span.start - expr.span.start) as usize)))
                }
                _ => Some(Span { start: after(operand)?.start, end: expr.span.end }),
            },
            ExprKind::Infix(Infix::Spare(_), left, _) if expr.sign().is_none() => {
                let token = after(left)?;
                let symbol = symbol_at(&text[token.start as usize..])
                    .filter(|_| tokens(token.of(text)).all(|it| it.0 == Token::Unknown));
                Some(symbol.map_or(token, |(_, length)| sized(token.start, length)))
            }
            _ => None,
        }
    }

    #[doc(hidden)]
    #[deprecated(note = "it has no effect; remove the call")]
    pub fn preload(&self) {}

    /// The oldest expression within `root`.
    #[inline]
    pub fn first_part(&self, root: ExprId) -> ExprId {
        let mut first = root;
        loop {
            first = match self[first].kind {
                ExprKind::Prefix(_, _, part) | ExprKind::Infix(_, part, _) => part,
                ExprKind::Name(_, arguments) if !arguments.is_empty() => self[arguments][0],
                _ => return first,
            };
        }
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;
    #[inline]
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

impl Index<StepId> for Tree {
    type Output = Step;
    #[inline]
    fn index(&self, id: StepId) -> &Step {
        &self.steps[id.0 as usize]
    }
}

impl Index<Exprs> for Tree {
    type Output = [ExprId];
    #[inline]
    fn index(&self, list: Exprs) -> &[ExprId] {
        &self.lists[list.start as usize..list.end as usize]
    }
}
