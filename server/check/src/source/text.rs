//! The text of a file.

use std::sync::Arc;

/// A shared text. Unlike `Arc<str>`, it takes over a `String` without copying it.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Text(Arc<String>);

impl From<String> for Text {
    fn from(text: String) -> Text {
        Text(Arc::new(text))
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        text.to_string().into()
    }
}

impl std::ops::Deref for Text {
    type Target = str;
    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}
