//! What a terminal can be given.

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use std::borrow::Cow;
use std::io::{IsTerminal, Write};
use std::time::Duration;

/// Long work shows its progress once it has run this long, and as often after that.
pub const PROGRESS_EVERY: Duration = Duration::from_millis(400);

/// The text without the control characters that a terminal would act on.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) { text.replace(char::is_control, "\u{FFFD}").into() } else { text.into() }
}

pub fn stdout_has_colour() -> bool {
    AutoStream::choice(&std::io::stdout()) != ColorChoice::Never && takes_escapes(std::io::stdout())
}

/// A console of Windows prints escape sequences as text until it is told not to, which this does. An old one cannot be told.
fn takes_escapes(stream: impl RawStream) -> bool {
    AutoStream::always(stream).current_choice() == ColorChoice::AlwaysAnsi
}

/// A line on standard error that is written over, and wiped in the end. It needs a terminal that can do so.
#[derive(Default)]
pub struct ProgressLine {
    is_shown: bool,
}

impl ProgressLine {
    pub fn is_wanted() -> bool {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        std::io::stderr().is_terminal() && !is_dumb && takes_escapes(std::io::stderr())
    }

    pub fn show(&mut self, text: &str) {
        self.is_shown = ProgressLine::is_wanted() && write!(std::io::stderr(), "\r\x1b[K{}", printable(text)).is_ok();
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.is_shown {
            _ = write!(std::io::stderr(), "\r\x1b[K");
        }
    }
}
