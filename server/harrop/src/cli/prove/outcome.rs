//! The answer of `harrop prove` as JSON.

use harrop_analysis::prove::{Answer, Relation, Report, World};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize, Default)]
pub(super) struct Outcome {
    status: &'static str,
    text: Option<String>,
    countermodel: Option<Model>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    relations: Vec<Relation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    /// For a TPTP problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    szs: Option<&'static str>,
}

#[derive(Serialize)]
struct Model {
    worlds: Vec<WorldWithDomain>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terms: Option<BTreeMap<String, String>>,
    text: Vec<String>,
}

#[derive(Serialize)]
struct WorldWithDomain {
    #[serde(flatten)]
    world: World,
    #[serde(skip_serializing_if = "Option::is_none")]
    domain: Option<Vec<String>>,
}

impl Outcome {
    pub fn of(Report { answer, reason, relations, domains, terms, .. }: Report, szs: Option<&'static str>) -> Outcome {
        let (status, text, model) = match answer {
            Answer::Proved(text) => ("proved", Some(text), None),
            Answer::Unprovable(model) => ("unprovable", None, model),
            Answer::Unknown => ("unknown", None, None),
        };
        let terms = (!domains.is_empty()).then(|| terms.into_iter().collect());
        let mut domains = domains.into_iter();
        let countermodel = model.map(|model| Model {
            worlds: model.worlds.into_iter().map(|world| WorldWithDomain { world, domain: domains.next() }).collect(),
            terms,
            text: model.text,
        });
        Outcome { status, text, countermodel, relations, reason, error: None, szs }
    }

    pub fn of_error(error: String, szs: Option<&'static str>) -> Outcome {
        Outcome { status: "unknown", error: Some(error), szs, ..Outcome::default() }
    }
}
