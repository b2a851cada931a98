//! The second checker, for first-order certificates. It shares no code with the kernel and has its own rules.

use super::parse;
use super::tree::{Row, Tree, Values, is_name};
use crate::formula::{Formula, Sequent};
use crate::replay::{LJ, Rule, is_instance};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// After its rows, a rule may have `fresh` and some variables.
pub const HA: [Rule; 13] = [
    ("LAll", "Γ, A(t) ⇒ Δ; Γ, ∀x A(x) ⇒ Δ"),
    ("RAll", "Γ ⇒ A(y); Γ ⇒ ∀x A(x) fresh y"),
    ("LEx", "Γ, A(y) ⇒ Δ; Γ, ∃x A(x) ⇒ Δ fresh y"),
    ("REx", "Γ ⇒ A(t); Γ ⇒ ∃x A(x)"),
    ("Refl", "Γ ⇒ t = t"),
    ("Subst", "Γ, s = t, A(s) ⇒ A(t)"),
    ("SuccZero", "Γ, S(t) = 0 ⇒ ⊥"),
    ("SuccInj", "Γ, S(s) = S(t) ⇒ s = t"),
    ("AddZero", "Γ ⇒ t + 0 = t"),
    ("AddSucc", "Γ ⇒ s + S(t) = S(s + t)"),
    ("MulZero", "Γ ⇒ t · 0 = 0"),
    ("MulSucc", "Γ ⇒ s · S(t) = s · t + s"),
    ("Ind", "Γ ⇒ A(0); Γ, A(y) ⇒ A(S(y)); Γ ⇒ A(t) fresh y"),
];

pub const CONTEXTS: [&str; 2] = ["Γ", "Δ"];

#[derive(Clone, Debug)]
pub struct Step {
    pub rule: String,
    pub premises: Vec<usize>,
    /// For a first-order rule.
    pub with: Values,
    pub row: Row,
}

/// The rows of a rule, and its eigenvariables.
pub fn schema(name: &str, further: &[Rule]) -> Option<(Vec<Row>, Vec<&'static str>)> {
    let text = LJ.iter().chain(&HA).chain(further).find(|rule| rule.0 == name)?.1;
    let (rows, fresh) = text.split_once(" fresh ").unwrap_or((text, ""));
    Some((rows.split(';').map(parse::row).collect(), fresh.split_terminator(", ").collect()))
}

/// Replays every step in HA and `further`, whose rules have these symbols, and gives the last sequent.
pub fn replay(certificate: &Value, further: &[Rule], symbols: &[&str]) -> Result<Row, String> {
    let texts = |list: &Value| Some(Vec::from_iter(list.as_array()?.iter().map(|it| it.as_str().unwrap().to_string())));
    let listed = texts(&certificate["symbols"]).filter(|_| certificate["format"] == 3).ok_or("not in the format")?;
    if let Some(unknown) = listed.iter().find(|symbol| !symbols.contains(&symbol.as_str())) {
        return Err(format!("{unknown} is no symbol"));
    }
    for rule in certificate["rules"].as_array().ok_or("no rules")? {
        let (_, fresh) = schema(rule["name"].as_str().unwrap(), further).ok_or(format!("unknown rule {rule}"))?;
        if texts(&rule["fresh"]).is_none_or(|listed| listed != fresh) {
            return Err(format!("the eigenvariables of {rule} are not in the certificate"));
        }
    }
    let side = |list: &Value| texts(list).unwrap().iter().map(|text| parse::tree(text)).collect();
    let value = |(letter, value): (&String, &Value)| {
        let letter = parse::tree(letter);
        (letter.head(), (letter.parts().iter().map(Tree::head).collect(), parse::tree(value.as_str().unwrap())))
    };
    let step = |step: &Value| Step {
        rule: step["rule"].as_str().unwrap().into(),
        premises: step["premises"].as_array().unwrap().iter().map(|at| at.as_u64().unwrap() as usize).collect(),
        with: step["with"].as_object().into_iter().flatten().map(value).collect(),
        row: Row { left: side(&step["left"]), right: side(&step["right"]) },
    };
    let steps: Vec<Step> = certificate["steps"].as_array().ok_or("no steps")?.iter().map(step).collect();
    let listed: Vec<&str> = listed.iter().map(String::as_str).collect();
    check(&steps, further, &listed).map_err(|(at, cause)| format!("step {at}, {}: {cause}", steps[at].row))?;
    Ok(steps.last().ok_or("no steps")?.row.clone())
}

/// The first step that is wrong, and why.
pub fn check(steps: &[Step], further: &[Rule], symbols: &[&str]) -> Result<(), (usize, String)> {
    let mut uses = BTreeMap::new();
    for (at, step) in steps.iter().enumerate() {
        step.row.formulas().try_for_each(|formula| note_uses(formula, false, &mut uses)).map_err(|why| (at, why))?;
        check_step(step, &steps[..at], further, symbols).map_err(|why| (at, why))?;
    }
    Ok(())
}

/// Each free name has one kind and one arity.
fn note_uses(tree: &Tree, is_term: bool, uses: &mut BTreeMap<String, (bool, usize)>) -> Result<(), String> {
    let (head, own) = (tree.head(), (is_term, tree.parts().len()));
    if let Tree::Bind(..) = tree {
        return if is_term {
            Err("a quantified term".into())
        } else {
            note_uses(&tree.at(&parse::tree("0")), false, uses)
        };
    }
    let fits = match is_name(&head) {
        true => *uses.entry(head.clone()).or_insert(own) == own,
        false => ["0", "+", "·"].contains(&&*head) == is_term,
    };
    if !fits {
        return Err(format!("{head} is out of place"));
    }
    tree.parts().iter().try_for_each(|part| note_uses(part, is_term || tree.is_atom(), uses))
}

pub fn check_step(step: &Step, earlier: &[Step], further: &[Rule], symbols: &[&str]) -> Result<(), String> {
    let (patterns, fresh) = schema(&step.rule, further).ok_or("an unknown rule")?;
    let is_symbol = |name: &str| name == "S" || symbols.contains(&name);
    let formulas = || patterns.iter().flat_map(Row::formulas);
    let names = BTreeSet::from_iter(formulas().flat_map(Tree::free));
    let is_first_order =
        formulas().any(|it| !it.terms().is_empty() || it.normal() != *it) || names.iter().any(|name| is_symbol(name));
    let letters = names.iter().filter(|name| is_first_order && !CONTEXTS.contains(&name.as_str()) && !is_symbol(name));
    if !letters.eq(step.with.keys()) {
        return Err("`with` does not give the letters of the rule".into());
    }
    for variable in fresh {
        let value = &step.with[variable].1;
        let taken = value.head();
        let others = step.with.iter().filter(|(letter, (places, _))| *letter != variable && !places.contains(&taken));
        let mut beside = others.map(|(_, (_, value))| value).chain(step.row.formulas());
        if !is_name(&taken) || !value.parts().is_empty() || is_symbol(&taken) {
            return Err(format!("{value} is no variable"));
        } else if let Some(formula) = beside.find(|formula| formula.free().contains(&taken)) {
            return Err(format!("{value} is free in {formula}"));
        }
    }
    let premises = step.premises.iter().map(|&at| earlier.get(at).map(|premise| &premise.row));
    let rows: Vec<&Row> = premises.chain([Some(&step.row)]).collect::<Option<_>>().ok_or("a later premise")?;
    let is_open = |name: &str| !is_first_order || CONTEXTS.contains(&name);
    let patterns = patterns.iter().map(|row| sealed_row(&row.map(|it| it.with(&step.with)), &is_open));
    let rows = rows.into_iter().map(|row| sealed_row(row, &|_| false));
    is_instance(&Vec::from_iter(patterns), &Vec::from_iter(rows)).then_some(()).ok_or("no instance of its rule".into())
}

fn sealed_row(row: &Row, is_open: &dyn Fn(&str) -> bool) -> Sequent {
    let side = |members: &[Tree]| {
        let mut side: Vec<Formula> = members.iter().map(|member| sealed(member, is_open)).collect();
        side.sort();
        side
    };
    Sequent { left: side(&row.left), right: side(&row.right) }
}

/// For the propositional matcher, which finds the contexts. To it, all but connectives and open letters are constants.
fn sealed(tree: &Tree, is_open: &dyn Fn(&str) -> bool) -> Formula {
    match tree {
        Tree::Apply(head, parts) if !tree.is_atom() || parts.is_empty() && is_open(head) => {
            Formula(head.clone(), parts.iter().map(|part| sealed(part, is_open)).collect())
        }
        _ => Formula(format!("[{}]", tree.normal()), Vec::new()),
    }
}
