//! What the user has chosen.

use harrop_analysis::Spelling;
use serde_json::Value;

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub checks_on_save: bool,
    pub spelling: Option<Spelling>,
    /// Whether what is no trouble is a hint, and not information.
    pub labels_are_hints: bool,
    /// Whether the editor puts the diagnostics of a place into its hover, which then need not say the same.
    pub hover_shows_diagnostics: bool,
}

impl Settings {
    /// Takes them from either `{ "check": … }` or `{ "harrop": { "check": … } }`. Those left out stay as they are.
    pub fn update(&mut self, settings: &Value) {
        let settings = settings.get("harrop").unwrap_or(settings);
        let switch = |name, on: Value, was| settings.get(name).map_or(was, |value| *value == on);
        self.checks_on_save = switch("check", "onSave".into(), self.checks_on_save);
        self.labels_are_hints = switch("labels", "hint".into(), self.labels_are_hints);
        self.hover_shows_diagnostics = switch("hoverShowsDiagnostics", true.into(), self.hover_shows_diagnostics);
        if let Some(spelling) = settings.get("spelling") {
            self.spelling = match spelling.as_str() {
                Some("ascii") => Some(Spelling::Ascii),
                Some("unicode") => Some(Spelling::Unicode),
                _ => None,
            };
        }
    }
}
