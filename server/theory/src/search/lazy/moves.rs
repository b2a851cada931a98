//! What a rule's shape says about the way of its contexts, and about taking it back.

use crate::formulas::members::placed;
use crate::rules::Calculus;
use crate::search::patterns::{Context, Pattern};
use crate::search::reuse::Reuse;
use harrop_kernel::{Formula, Sequent, Shape, Side, Store, Structural};

pub(super) struct Move {
    pub pattern: Pattern,
    /// Each premise is on one of them.
    pub routes: Vec<Route>,
    /// For each side, a context that no premise has.
    pub sinks: [Option<Formula>; 2],
    /// The other contexts, such as `!Γ`. They take all that has to be used, and nothing that only may.
    pub greedy: Vec<Context>,
    /// The side and the symbol of its one compound principal formula.
    pub symbol: Option<(Side, Shape)>,
    /// No other rule acts on that symbol, and every premise keeps the rest of the conclusion.
    pub is_invertible: bool,
}

/// Premises that share their contexts.
pub(super) struct Route {
    pub premises: Vec<usize>,
    /// For each side, the context that they have and no other premise has.
    pub contexts: [Option<Formula>; 2],
}

/// The rules that the goal determines, the fewest premises first. Those that drop are left out, and so are those that copy
/// unless nothing can be dropped.
pub(super) fn of(store: &Store, calculus: &Calculus, reuse: &Reuse) -> Vec<Move> {
    let drops = |rule| reuse.has_rule(rule, Structural::Weakening);
    let has_sets = calculus.primitives.iter().any(drops);
    let rules = calculus
        .primitives
        .iter()
        .filter(|rule| !(drops(rule) || has_sets && reuse.has_rule(rule, Structural::Contraction)));
    let patterns = rules.filter_map(|rule| Pattern::of(store, rule)).filter(|pattern| pattern.is_determined);
    let mut moves: Vec<Move> = patterns.map(|pattern| Move::new(store, pattern, calculus.is_wide)).collect();
    for at in 0..moves.len() {
        let is_rival = |(other, rival): (usize, &Move)| other != at && rival.acts_on(store, moves[at].symbol);
        moves[at].is_invertible = moves[at].keeps_the_rest(store) && !moves.iter().enumerate().any(is_rival);
    }
    moves.sort_by_key(|next| next.pattern.rule.premises().len());
    moves
}

fn compound(store: &Store, (side, formula): (Side, Formula)) -> Option<(Side, Shape)> {
    Some((side, store.shape(formula).symbol())).filter(|(_, shape)| !matches!(shape, Shape::Atom(_)))
}

impl Move {
    fn new(store: &Store, pattern: Pattern, is_wide: bool) -> Move {
        let premises = pattern.rule.premises();
        let (mut routes, mut sinks, mut greedy) = (Vec::<Route>::new(), [None; 2], Vec::new());
        for &context in &pattern.contexts {
            let Context { side, member, variable } = context;
            let places =
                |row| placed(row).filter(|place| store.variable(place.1) == Some(variable)).collect::<Vec<_>>();
            let holders: Vec<usize> = (0..premises.len()).filter(|&at| !places(&premises[at]).is_empty()).collect();
            let is_plain = member == variable && holders.iter().all(|&at| places(&premises[at]) == [(side, variable)]);
            let route = routes.iter().position(|route| route.premises.iter().any(|at| holders.contains(at)));
            let place = match route {
                _ if !is_plain || side == Side::Right && !is_wide => None,
                _ if holders.is_empty() => Some(&mut sinks),
                Some(at) => {
                    Some(&mut routes[at]).filter(|route| route.premises == holders).map(|route| &mut route.contexts)
                }
                None => {
                    routes.push(Route { premises: holders, contexts: [None; 2] });
                    routes.last_mut().map(|route| &mut route.contexts)
                }
            };
            match place.map(|place| &mut place[side as usize]).filter(|place| place.is_none()) {
                Some(place) => *place = Some(variable),
                None => greedy.push(context),
            }
        }
        for at in 0..premises.len() {
            if !routes.iter().any(|route| route.premises.contains(&at)) {
                routes.push(Route { premises: vec![at], contexts: [None; 2] });
            }
        }
        routes.sort_by_key(|route| route.premises[0]);
        let compounds: Vec<_> = pattern.principals.iter().filter_map(|&it| compound(store, it)).collect();
        let symbol = if let [only] = compounds[..] { Some(only) } else { None };
        Move { pattern, routes, sinks, greedy, symbol, is_invertible: false }
    }

    /// Whether a formula with this symbol can be principal in it, or go into a context for its prefix.
    fn acts_on(&self, store: &Store, symbol: Option<(Side, Shape)>) -> bool {
        let prefixed = self.greedy.iter().map(|context| (context.side, context.member));
        self.pattern
            .principals
            .iter()
            .copied()
            .chain(prefixed)
            .any(|it| symbol.is_some() && compound(store, it) == symbol)
    }

    fn keeps_the_rest(&self, store: &Store) -> bool {
        let rule = &self.pattern.rule;
        let rest = || placed(rule.conclusion()).filter(|&it| store.has_context(it.1) || compound(store, it).is_none());
        let keeps = |row: &Sequent| rest().all(|(side, member)| row[side].contains(&member));
        self.symbol.is_some() && rule.premises().iter().all(keeps)
    }

    /// Whether any member of a side can go to a premise, or nowhere.
    pub fn is_open(&self, side: Side) -> bool {
        self.sinks[side as usize].is_some() || self.routes.iter().any(|route| route.contexts[side as usize].is_some())
    }

    /// Whether it can be taken whatever else the goal has.
    pub fn is_eager(&self) -> bool {
        self.is_invertible && self.is_open(Side::Left) && self.greedy.iter().all(|it| it.member == it.variable)
    }
}
