//! The formats in which a proof or a table of rules is exported.

use harrop_analysis::{Control, Module, export};
use serde::Deserialize;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// A certificate in primitive rules
    Json,
    /// bussproofs trees, or a table
    Latex,
    /// A picture
    Svg,
}

impl Format {
    pub fn render(self, module: &Module, name: &str, control: &Control) -> Result<String, String> {
        match self {
            Format::Json => {
                Ok(serde_json::to_string(&export::certificate(module, name, control)?).unwrap_or_default() + "\n")
            }
            Format::Latex => export::latex(module, name, control),
            Format::Svg => export::svg(module, name, control),
        }
    }
}
