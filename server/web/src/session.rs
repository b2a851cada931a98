//! One document, and the requests about it. `editors/web/src/checker/requests.ts` has their types.

use harrop_analysis::actions::Neighbours;
use harrop_analysis::{Cancel, Control, Host, Spelling, Text, Workspace, features, symbols};
use harrop_protocol::abilities::Abilities;
use harrop_protocol::positions::Lines;
use harrop_protocol::settings::Settings;
use harrop_protocol::{Job, Version, actions, commands, convert, export, lenses, panel, structure, views};
use lsp_types::{CodeActionContext, Range, Url};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::time::Duration;

const URI: &str = "harrop:playground";

/// Whether the request under way has taken longer than that.
type Clock = fn(Duration) -> bool;

pub struct Session {
    workspace: Workspace,
    /// The text that was checked last.
    job: Option<Job>,
    clock: Clock,
}

struct OneFile;

impl Host for OneFile {
    fn import(&self, _: &str, _: &str) -> Result<(String, Text), String> {
        Err("the playground holds one file; paste in what you need".into())
    }
}

fn abilities() -> Abilities {
    Abilities {
        markdown_hover: true,
        related_information: true,
        later_item_kinds: true,
        snippets: true,
        shows_documents: true,
        action_literals: true,
        apply_edit: true,
        ..Abilities::default()
    }
}

fn read<T: DeserializeOwned>(value: &Value) -> Result<T, String> {
    T::deserialize(value).map_err(|error| format!("the request is wrong: {error}"))
}

/// Each symbol that has an abbreviation, with its words and its spelling in ASCII.
fn sheet() -> Vec<Value> {
    let row = |(symbol, words): (&str, &[&str])| {
        let ascii = Some(Spelling::Ascii.respell(symbol)).filter(|ascii| ascii.is_ascii());
        json!({ "symbol": symbol, "words": words, "ascii": ascii })
    };
    symbols::with_words().map(row).collect()
}

impl Session {
    pub fn new(clock: Clock) -> Session {
        Session { workspace: Workspace::default(), job: None, clock }
    }

    pub fn answer(&mut self, request: &[u8]) -> Result<Value, String> {
        let request: Value = serde_json::from_slice(request).map_err(|error| error.to_string())?;
        let (method, params) = (request["method"].as_str().unwrap_or_default(), &request["params"]);
        Ok(match method {
            "symbols" => {
                let legend =
                    json!({ "types": views::TOKEN_TYPES.map(|(_, name)| name), "modifiers": views::TOKEN_MODIFIERS });
                json!({ "typing": views::abbreviations(), "legend": legend, "sheet": sheet() })
            }
            "check" => self.check(read(&params["text"])?, read(&params["version"])?, read(&params["isImpatient"])?)?,
            _ => self.feature(method, params)?,
        })
    }

    fn control(&self, limit: Duration, is_impatient: bool) -> Control {
        let clock = self.clock;
        Control::new(&Cancel::asking(move || clock(limit)), is_impatient)
    }

    fn check(&mut self, text: String, number: i32, is_impatient: bool) -> Result<Value, String> {
        let client = abilities();
        let settings = Settings { labels_are_hints: true, hover_shows_diagnostics: true, ..Settings::default() };
        let uri = Url::parse(URI).map_err(|error| error.to_string())?;
        let version = Version::new(uri, URI.into(), Lines::new(&text, client.unit), number, 0);
        let control = self.control(Duration::MAX, is_impatient);
        let module = self.workspace.check(URI, text.into(), &OneFile, &control, &mut |_| {});
        let diagnostics = convert::diagnostics(module.diagnostics(), &version, client, settings);
        let result = json!({ "diagnostics": diagnostics, "isFinal": !module.is_provisional() });
        self.job = Some(Job { version, module, client, settings, control: self.control(Duration::MAX, false) });
        Ok(result)
    }

    fn feature(&self, method: &str, params: &Value) -> Result<Value, String> {
        let job = self.job.as_ref().ok_or("no text has been checked")?;
        let offset = || read(&params["position"]).map(|position| job.offset(position));
        let range = || read(&params["range"]);
        Ok(match method {
            "deadEnds" => {
                let found = features::dead_ends(&job.module, &job.control).unwrap_or_default();
                json!(convert::diagnostics(found, &job.version, job.client, job.settings))
            }
            "tokens" => json!(views::semantic_tokens(job, Some(range()?))),
            "hints" => json!(views::inlay_hints(job, range()?)),
            "hover" => json!(views::hover(job, offset()?)),
            "completion" => json!(views::completion(job, offset()?)),
            "formatting" => json!(views::formatting(&job.version, None)),
            "actions" => {
                let timed = self.control(actions::LIST_TIME, false);
                json!(actions::list(job, range()?, &CodeActionContext::default(), &Neighbours::default(), &timed))
            }
            "extract" => json!(commands::extract_as_wished(job, offset()?, read(params)?, &Neighbours::default())),
            "eliminate" => json!(commands::eliminate(job, offset()?, read(params)?, &Neighbours::default())),
            "admissible" => json!(structure::report(job, offset()?, read(params)?)?),
            "export" => {
                views::export(job, offset()?, read::<export::Request>(params)?).ok_or(views::NOTHING_TO_EXPORT)??
            }
            "isSettled" => json!(job.module.is_settled_at(offset()?)),
            "lenses" => {
                let (Range { start, end }, all) = (range()?, lenses::unresolved(job, read(&params["isStopped"])?));
                json!(all.into_iter().filter(|lens| (start..=end).contains(&lens.range.start)).collect::<Vec<_>>())
            }
            "preview" => json!(lenses::preview(job, offset()?)),
            "goals" => json!(panel::goals_so_far(job, offset()?, read(&params["isStopped"])?)),
            "extraction" => json!(panel::extraction(job, offset()?)),
            "steps" => panel::steps(job, offset()?, read(params)?)?,
            "step" => panel::step(job, offset()?, read(params)?)?,
            "back" => panel::back(job, offset()?)?,
            "hole" => json!(panel::hole(&job.version, read(&params["position"])?, read(params)?)),
            _ => return Err(format!("there is no request `{method}`")),
        })
    }
}
