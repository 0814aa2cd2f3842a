//! The colours of a printed report.

use alloc::string::String;

use crate::context::Status;

/// Whether text is coloured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Paint {
    Plain,
    #[cfg(feature = "std")]
    Coloured,
}

#[cfg(feature = "std")]
impl Paint {
    /// Colour only on a terminal that can show it, and never with `NO_COLOR`.
    pub fn for_stdout() -> Self {
        use std::io::IsTerminal;
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        if std::io::stdout().is_terminal() && !is_refused && !is_dumb { Self::Coloured } else { Self::Plain }
    }

    pub fn heading(self, text: &str) -> String {
        self.between(inline_colorization::style_bold, text, inline_colorization::style_reset)
    }

    pub fn status(self, status: Status, text: &str) -> String {
        use inline_colorization::{color_cyan, color_green, color_reset, color_yellow};
        let colour = match status {
            Status::Unique | Status::Inner => color_green,
            Status::Exists => color_cyan,
            _ => color_yellow,
        };
        self.between(colour, text, color_reset)
    }

    fn between(self, start: &str, text: &str, end: &str) -> String {
        if self == Self::Coloured { [start, text, end].concat() } else { text.into() }
    }
}

#[cfg(not(feature = "std"))]
impl Paint {
    pub fn heading(self, text: &str) -> String {
        text.into()
    }

    pub fn status(self, _: Status, text: &str) -> String {
        text.into()
    }
}
