//! What is claimed: the five properties, each as a rule.

use super::setting::Setting;
use harrop_kernel::{Error, Formula, Origin, Rule, Sequent, Side, Store};
use std::sync::Arc;

/// The claim that in every instance of a rule, the conclusion is provable if the premises are. Those are its *hypotheses*.
#[derive(Clone)]
pub struct Statement {
    pub rule: Arc<Rule>,
    pub role: Role,
    /// The formula on which an induction may be.
    pub subject: Formula,
    /// The contexts that take only copies of the subject.
    pub copies: Vec<Formula>,
    /// The context on whose members the induction is, if it is not on heights.
    pub counted: Option<Formula>,
    /// Of statements that are proved together, one may rest on another of lower rank, whatever the heights.
    pub rank: u8,
}

/// What a statement is good for. No proof depends on it. Rules are positions in the setting.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Identity,
    Weakening(Side),
    Contraction(Side),
    Inversion {
        rule: usize,
        premise: usize,
    },
    Cut,
    /// Contraction of a whole context.
    Contractions(Side),
    /// From any number of copies to one.
    Merging(Side),
    /// A rule, applied to each member of a context.
    Repetition(usize),
    /// A stronger form of an inversion.
    Inversions {
        rule: usize,
        premise: usize,
    },
    /// Cut on any number of copies.
    Mix,
    /// The same, against one formula that this rule has just introduced.
    MixAfter(usize),
    /// A rule from outside the calculus.
    Foreign,
}

impl Role {
    pub fn is_like_cut(self) -> bool {
        matches!(self, Role::Cut | Role::Mix | Role::MixAfter(_))
    }
}

/// Its premises and its conclusion.
pub type Rows = (Vec<Sequent>, Sequent);

impl Statement {
    pub fn new(store: &Store, name: &str, role: Role, subject: Formula, rows: Rows) -> Result<Statement, Error> {
        let rule = Arc::new(Rule::of_rows(store, name, Origin::Primitive, rows.0, rows.1)?);
        Ok(Statement { rule, role, subject, copies: Vec::new(), counted: None, rank: 0 })
    }

    pub fn identity(store: &mut Store) -> Result<Statement, Error> {
        let a = store.atom("A");
        Statement::new(store, "identity", Role::Identity, a, (Vec::new(), Sequent::new([a], [a])))
    }

    /// It adds a whole context. A right side with room for one formula has to be empty for that.
    pub fn weakening(store: &mut Store, setting: &Setting, side: Side) -> Result<Statement, Error> {
        let added = setting.variable(store, side, if side == Side::Left { "Θ" } else { "Λ" });
        let mut rows = setting.change(store, side, &[], &[added]);
        if side == Side::Right && !setting.is_wide {
            rows.0[0].right.clear();
            rows.1.right.truncate(1);
        }
        Statement::new(store, "weakening", Role::Weakening(side), Formula::TOP, rows)
    }

    pub fn contraction(store: &mut Store, setting: &Setting, side: Side) -> Result<Statement, Error> {
        let a = store.atom("A");
        let rows = setting.change(store, side, &[a, a], &[a]);
        Statement::new(store, "contraction", Role::Contraction(side), a, rows)
    }

    pub fn inversion(store: &Store, setting: &Setting, at: usize, premise: usize) -> Result<Statement, Error> {
        let rule = &setting.rules[at];
        let (name, role) = (format!("{} inverted", rule.name()), Role::Inversion { rule: at, premise });
        let (from, to) = (vec![rule.conclusion().clone()], rule.premises()[premise].clone());
        let inverted = Rule::of_rows(store, &name, Origin::Primitive, from, to)?.provided(rule.conditions().to_vec());
        Ok(Statement::of_rule(Arc::new(inverted), role))
    }

    pub fn cut(store: &mut Store, setting: &Setting) -> Result<Statement, Error> {
        let a = store.atom("A");
        let rows = setting.join(store, a, a);
        Statement::new(store, "cut", Role::Cut, a, rows)
    }

    pub fn of_rule(rule: Arc<Rule>, role: Role) -> Statement {
        Statement { rule, role, subject: Formula::TOP, copies: Vec::new(), counted: None, rank: 0 }
    }
}

impl Setting {
    /// From `Γ ⇒ Δ` with some members on one side, to the same with others.
    pub fn change(&self, store: &mut Store, side: Side, from: &[Formula], to: &[Formula]) -> Rows {
        let rest = Sequent::new([self.variable(store, Side::Left, "Γ")], [self.any_right(store, "Δ")]);
        let with = |members: &[Formula]| {
            let mut row = rest.clone();
            row[side].insert_from_slice(usize::from(side == Side::Left), members);
            row
        };
        (vec![with(from)], with(to))
    }

    /// From `Γ ⇒ first, Δ` and `Σ, second ⇒ Π` to `Γ, Σ ⇒ Δ, Π`. With one conclusion there is no `Δ`.
    pub fn join(&self, store: &mut Store, first: Formula, second: Formula) -> Rows {
        let [gamma, sigma] = ["Γ", "Σ"].map(|name| self.variable(store, Side::Left, name));
        let delta = self.is_wide.then(|| self.variable(store, Side::Right, "Δ"));
        let pi = self.any_right(store, if self.is_wide { "Π" } else { "Δ" });
        let premises =
            vec![Sequent::new([gamma], [first].into_iter().chain(delta)), Sequent::new([sigma, second], [pi])];
        (premises, Sequent::new([gamma, sigma], delta.into_iter().chain([pi])))
    }
}
