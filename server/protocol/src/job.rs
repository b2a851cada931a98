//! A version of a document, and what a feature is given to work on it.

use crate::abilities::Abilities;
use crate::positions::Lines;
use crate::settings::Settings;
use harrop_analysis::{Control, LIBRARY_SOURCE, Module, Text};
use lsp_types::{Position, Url};
use std::sync::{Arc, OnceLock};

/// One version of a document.
#[derive(Clone)]
pub struct Version {
    pub uri: Url,
    pub name: String,
    pub lines: Lines,
    pub number: i32,
    /// Grows with every change to any document, whatever numbers the client gives.
    pub revision: u64,
    text: Arc<OnceLock<Text>>,
}

impl Version {
    pub fn new(uri: Url, name: String, lines: Lines, number: i32, revision: u64) -> Version {
        Version { uri, name, lines, number, revision, text: Arc::default() }
    }

    /// Whether it is a copy of the library, wherever that lies.
    pub fn is_library(&self) -> bool {
        self.lines.rope == LIBRARY_SOURCE
    }

    pub fn text(&self) -> Text {
        self.text.get_or_init(|| String::from(&self.lines.rope).into()).clone()
    }
}

pub struct Job {
    pub version: Version,
    pub module: Arc<Module>,
    pub client: Abilities,
    pub settings: Settings,
    pub control: Control,
}

impl Job {
    /// It lies within the module, which is empty if the text is too large to check.
    pub fn offset(&self, position: Position) -> u32 {
        self.version.lines.offset(position).min(self.module.source().len() as u32)
    }
}
