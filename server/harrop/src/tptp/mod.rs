//! Reads a problem in the `fof` language of the TPTP library, with its includes, as a sequent.
//!
//! The `tptp` crate parses it. Its conjectures make the right side, and all its other formulas the left.

mod formulas;
mod syntax;

use crate::files;
use formulas::Translator;
use harrop_analysis::{Diagnostic, Span, Text};
use std::path::{Path, PathBuf};
use tptp::top::{AnnotatedFormula, Include, TPTPInput};

/// How many includes a problem may have in all, and how many bytes.
const MAX_BYTES: usize = 16 << 20;
const MAX_INCLUDES: usize = 1000;

#[derive(Default)]
pub struct Problem {
    hypotheses: Vec<String>,
    conjectures: Vec<String>,
    translator: Translator,
    /// The files that are being read, and how much has been read in all.
    open: Vec<String>,
    includes: usize,
    bytes: usize,
}

pub struct Error {
    /// The SZS word for it.
    pub status: &'static str,
    pub path: PathBuf,
    pub text: String,
    pub diagnostic: Diagnostic,
}

/// What is wrong within one file.
struct Fault<'a> {
    status: &'static str,
    /// A part of that file's text.
    place: &'a str,
    message: String,
}

/// Whether a text starts as a problem does. No sequent does.
pub fn is_problem(text: &str) -> bool {
    let text = text.trim_start();
    let opens = |word: &&str| text.strip_prefix(*word).is_some_and(|rest| rest.trim_start().starts_with('('));
    text.starts_with('%')
        || text.starts_with("/*")
        || ["fof", "cnf", "tff", "thf", "include"].iter().any(opens) && text.contains(").")
}

impl Problem {
    pub fn read(path: &Path, text: &str) -> Result<Problem, Box<Error>> {
        let mut problem = Problem::default();
        problem.add_file(path, text, None)?;
        Ok(problem)
    }

    pub fn sequent(&self) -> String {
        let right = match &self.conjectures[..] {
            [] => "⊥".into(),
            [only] => only.clone(),
            all => format!("({})", all.join(") ∧ (")),
        };
        format!("{} ⇒ {right}", self.hypotheses.join(", "))
    }

    pub fn has_conjecture(&self) -> bool {
        !self.conjectures.is_empty()
    }

    pub fn has_equality(&self) -> bool {
        self.translator.has_equality
    }

    /// With a selection, only the formulas of those names. It takes each that it finds from there.
    fn add_file(&mut self, path: &Path, text: &str, mut selection: Option<&mut Selection>) -> Result<(), Box<Error>> {
        let error = |Fault { status, place, message }| {
            let start = (place.as_ptr() as usize).saturating_sub(text.as_ptr() as usize).min(text.len());
            let diagnostic =
                Diagnostic::error("syntax", Span::new(start, (start + place.len()).min(text.len())), message);
            Box::new(Error { status, path: path.into(), text: text.into(), diagnostic })
        };
        self.bytes += text.len();
        if self.bytes > MAX_BYTES {
            let message = format!("a problem can have {} MiB, with its includes", MAX_BYTES >> 20);
            return Err(error(Fault { status: "InputError", place: &text[..0], message }));
        }
        self.open.push(files::name_of(path));
        for (input, keyword) in syntax::parse(text).map_err(error)? {
            match input {
                TPTPInput::Include(include) => {
                    let (path, text) = self.find(path, &include).map_err(error)?;
                    let names = include.selection.0.iter().flat_map(|list| &list.0);
                    let mut own = Selection(names.map(|name| (name.to_string(), false)).collect());
                    let is_selective = include.selection.0.is_some();
                    self.add_file(&path, &text, if is_selective { Some(&mut own) } else { selection.as_deref_mut() })?;
                    if let Some((name, _)) = own.0.iter().find(|(_, is_found)| !**is_found) {
                        let (place, message) = (include.file_name.0.0, format!("this file has no formula `{name}`"));
                        return Err(error(Fault { status: "InputError", place, message }));
                    }
                }
                TPTPInput::Annotated(annotated) => {
                    let AnnotatedFormula::Fof(fof) = &*annotated else {
                        return Err(error(syntax::other_language(keyword)));
                    };
                    if selection.as_deref_mut().is_none_or(|selection| selection.takes(&fof.0.name.to_string())) {
                        let formula = self.translator.formula(&fof.0.formula).map_err(error)?;
                        self.side(fof.0.role.0.0).map_err(error)?.push(formula);
                    }
                }
            }
        }
        self.open.pop();
        Ok(())
    }

    fn side<'a>(&mut self, role: &'a str) -> Result<&mut Vec<String>, Fault<'a>> {
        match role {
            "conjecture" | "question" => Ok(&mut self.conjectures),
            "axiom" | "hypothesis" | "definition" | "assumption" | "lemma" | "theorem" | "corollary"
            | "negated_conjecture" | "plain" => Ok(&mut self.hypotheses),
            _ => Err(Fault {
                status: "InputError",
                place: role,
                message: format!("`{role}` is no role of a hypothesis or a conjecture"),
            }),
        }
    }

    /// Beside the file that includes it, under `$TPTP`, or beside a folder further up, as in the library itself.
    fn find<'a>(&mut self, from: &Path, include: &Include<'a>) -> Result<(PathBuf, Text), Fault<'a>> {
        let place = include.file_name.0.0;
        let fault = |message: String| Fault { status: "InputError", place, message };
        let whole = std::path::absolute(from).unwrap_or_else(|_| from.into());
        let folders = from.parent().map(PathBuf::from).into_iter().chain(std::env::var_os("TPTP").map(PathBuf::from));
        let mut paths = folders
            .chain([PathBuf::new()])
            .chain(whole.ancestors().skip(2).map(PathBuf::from))
            .map(|it| it.join(place));
        let path = paths.find(|path| path.is_file());
        let path =
            path.ok_or_else(|| fault("cannot find this file; set `TPTP` to the folder that it is relative to".into()))?;
        let text = files::read(&path).map_err(|cause| fault(format!("cannot read this file: {cause}")))?.text;
        self.includes += 1;
        if self.open.contains(&files::name_of(&path)) {
            Err(fault("this file is being read already, so it would include itself".into()))
        } else if self.includes > MAX_INCLUDES {
            Err(fault(format!("a problem can have {MAX_INCLUDES} includes")))
        } else {
            Ok((path, text))
        }
    }
}

/// The names after an include, each with whether it has been found.
struct Selection(std::collections::BTreeMap<String, bool>);

impl Selection {
    fn takes(&mut self, name: &str) -> bool {
        self.0.get_mut(name).map(|is_found| *is_found = true).is_some()
    }
}
