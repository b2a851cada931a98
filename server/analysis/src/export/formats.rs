//! The types of a certificate, and its JSON. They have room for one right side as text, so several formulas have commas
//! between them there, and only the later formats make a list of that.

use serde::{Serialize, Serializer};
use std::collections::BTreeMap;

/// A formula has this only within parentheses.
pub(super) const COMMA: &str = ", ";

#[derive(Serialize)]
pub struct Row {
    pub left: Vec<String>,
    pub right: Option<String>,
    /// In the first row of a first-order certificate, its declared symbols. [`Certificate`] itself cannot grow.
    #[serde(skip)]
    pub(super) symbols: Option<Vec<String>>,
}

impl Row {
    /// The formulas of the right side, one by one.
    pub fn conclusions(&self) -> Vec<&str> {
        let mut depth = 0usize;
        let ends_formula = move |c: char| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            c == ',' && depth == 0
        };
        self.right.iter().flat_map(|right| right.split(ends_formula).map(str::trim_start)).collect()
    }
}

#[derive(Serialize)]
pub struct Step {
    pub rule: String,
    /// Positions of earlier steps, from 0.
    pub premises: Vec<usize>,
    #[serde(flatten)]
    pub sequent: Row,
    /// For a first-order rule, the value of each letter, as after `with`.
    #[serde(skip)]
    pub(super) with: BTreeMap<String, String>,
}

#[derive(Serialize)]
pub struct Schema {
    pub name: String,
    pub premises: Vec<Row>,
    pub conclusion: Row,
    /// The letters that take only atoms.
    pub atomic: Vec<String>,
    #[serde(skip)]
    pub(super) fresh: Vec<String>,
}

pub struct Certificate {
    /// The version of this format: 3 if a rule has a side condition or a row is first-order, or else 2 if a row has several formulas on the right, or else 1.
    pub format: u32,
    pub theorem: String,
    /// The rules that the steps name.
    pub rules: Vec<Schema>,
    pub steps: Vec<Step>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Json<'a> {
    Whole {
        format: u32,
        theorem: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        symbols: Option<&'a [String]>,
        rules: Vec<Json<'a>>,
        steps: Vec<Json<'a>>,
    },
    Schema {
        name: &'a str,
        premises: Vec<Json<'a>>,
        conclusion: Box<Json<'a>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        atomic: Option<&'a [String]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        fresh: Option<&'a [String]>,
    },
    Step {
        rule: &'a str,
        premises: &'a [usize],
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        with: &'a BTreeMap<String, String>,
        left: &'a [String],
        right: Right<'a>,
    },
    Row {
        left: &'a [String],
        right: Right<'a>,
    },
}

#[derive(Serialize)]
#[serde(untagged)]
enum Right<'a> {
    AtMostOne(Option<&'a str>),
    List(Vec<&'a str>),
}

impl Certificate {
    fn json<'a>(&'a self) -> Json<'a> {
        let mut rows = self.rules.iter().flat_map(|rule| rule.premises.iter().chain([&rule.conclusion]));
        let symbols = rows.find_map(|row| row.symbols.as_deref());
        let right = |row: &'a Row| match self.format {
            1 => Right::AtMostOne(row.right.as_deref()),
            _ => Right::List(row.conclusions()),
        };
        let row = |row: &'a Row| Json::Row { left: &row.left, right: right(row) };
        let rule = |Schema { name, premises, conclusion, atomic, fresh }: &'a Schema| Json::Schema {
            name,
            premises: premises.iter().map(row).collect(),
            conclusion: row(conclusion).into(),
            atomic: (self.format >= 3).then_some(atomic),
            fresh: symbols.is_some().then_some(fresh),
        };
        let step = |Step { rule, premises, sequent, with }: &'a Step| Json::Step {
            rule,
            premises,
            with,
            left: &sequent.left,
            right: right(sequent),
        };
        let (rules, steps) = (self.rules.iter().map(rule).collect(), self.steps.iter().map(step).collect());
        Json::Whole { format: self.format, theorem: &self.theorem, symbols, rules, steps }
    }
}

impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json().serialize(serializer)
    }
}
