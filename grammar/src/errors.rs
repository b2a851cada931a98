//! Puts syntax errors into words.

use crate::{Span, Spelling, SyntaxError, Token, symbols, tokens};

pub(crate) type ParseError = lalrpop_util::ParseError<u32, Token, std::convert::Infallible>;

fn error(span: Span, message: String) -> SyntaxError {
    SyntaxError { span, message, fix: None, is_limit: false }
}

pub(crate) fn unclosed_brace(span: Span) -> SyntaxError {
    error(span, "this `{` is never closed; add a `}` after its last step".into())
}

pub(crate) fn too_deep(span: Span, limit: usize) -> SyntaxError {
    let message = format!("the nesting passes the limit of {limit} levels here; name a part with `def` or `have`");
    SyntaxError { is_limit: true, ..error(span, message) }
}

/// Something follows a complete declaration, or stands where one should start.
pub(crate) fn stray(text: &str, token: Token, span: Span) -> SyntaxError {
    if token == Token::CloseBrace {
        return error(span, "this `}` closes nothing; remove it".into());
    }
    let expected = "a declaration (`theorem`, `lemma`, `rule`, `axiom`, `calculus`, `use`, `def` or `import`)";
    foreign(text, span).unwrap_or_else(|| error(span, format!("expected {expected}, found {}", quote(span.of(text)))))
}

pub(crate) fn explain(text: &str, parse_error: ParseError) -> SyntaxError {
    let (token, span, expected) = match parse_error {
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            (token, Span { start, end }, expected)
        }
        ParseError::UnrecognizedEof { location, expected } => {
            (Token::End, Span { start: location, end: location }, expected)
        }
        ParseError::ExtraToken { token: (start, token, end) } => return stray(text, token, Span { start, end }),
        ParseError::InvalidToken { location } => (Token::Unknown, Span { start: location, end: location }, Vec::new()),
    };
    let expects = |name: &str| expected.iter().any(|terminal| terminal.trim_matches('"') == name);
    if expects("theorem") {
        return stray(text, token, span);
    }
    if let Some(error) = foreign(text, span) {
        return error;
    }
    let written = span.of(text);
    if token == Token::CloseBrace && expects("=>") {
        return error(span, "expected an inference line `---` and a conclusion, found `}`".into());
    }
    let line = || text[..span.start as usize].rsplit(['\n', '\r']).next().unwrap_or_default();
    if token == Token::Iff && !expects("~") && !expects("NAME") && tokens(line()).any(|next| next.0 == Token::Iff) {
        return error(span, format!("`{written}` does not chain; put one side in parentheses"));
    }
    let found = match token {
        _ if written.is_empty() => "the end of the line".into(),
        _ if token.is_keyword() && expects("NAME") => format!("the keyword `{written}`"),
        _ => quote(written),
    };
    error(span, format!("expected {}, found {found}", describe(expects)))
}

/// Groups the terminals that could come next.
fn describe(expects: impl Fn(&str) -> bool) -> String {
    let mut wanted = Vec::new();
    if expects("have") || expects("auto") {
        return "a step".into();
    } else if expects("~") {
        wanted.push(if expects("=>") { "a sequent" } else { "a formula" });
    } else if expects("NAME") {
        wanted.push("a name");
    }
    let others = [
        ("->", "a connective"),
        ("TEXT", "a path in double quotes"),
        (")", "`)`"),
        (",", "`,`"),
        (":", "`:`"),
        (":=", "`:=`"),
        ("=", "`=`"),
        ("+", "`+`"),
        ("=>", "a sequent arrow"),
        ("on", "`on`"),
        ("with", "`with`"),
        ("from", "`from`"),
        ("by", "`by`"),
        ("{", "`{`"),
        ("}", "`}`"),
        ("---", "an inference line `---`"),
        ("END", "the end of the line"),
    ];
    let is_implied = |terminal: &str| terminal == "=>" && expects("~") || terminal == "{" && expects("from");
    wanted.extend(
        others
            .into_iter()
            .filter_map(|(terminal, words)| (expects(terminal) && !is_implied(terminal)).then_some(words)),
    );
    match wanted.split_last() {
        Some((last, [])) => (*last).into(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "nothing more".into(),
    }
}

fn quote(written: &str) -> String {
    match written.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}…`", &written[..cut]),
        None => format!("`{written}`"),
    }
}

/// Explains text that is no token of the language.
fn foreign(text: &str, span: Span) -> Option<SyntaxError> {
    let written = span.of(text);
    let first = written.chars().next()?;
    let message = match tokens(written).next()?.0 {
        Token::Latex => return Some(latex(text, span)),
        Token::OpenText => "this path has no closing `\"` on its line".into(),
        Token::Unknown if first == char::REPLACEMENT_CHARACTER => {
            "these bytes are not valid text in the file's encoding; save the file as UTF-8".into()
        }
        Token::Unknown => {
            let shown = if first.is_control() { String::new() } else { format!("`{first}` ") };
            let meant = symbols::look_alike(first);
            let advice = meant.map_or_else(String::new, |symbol| format!("; write `{symbol}`"));
            let message = format!("the character {shown}(U+{:04X}) is not part of the language{advice}", first as u32);
            return Some(SyntaxError { fix: meant.map(|symbol| (span, symbol.into())), ..error(span, message) });
        }
        _ => return None,
    };
    Some(error(span, message))
}

/// Pasted LaTeX. The fix converts the rest of the line at once.
fn latex(text: &str, span: Span) -> SyntaxError {
    let spelling = Spelling::of(text);
    let rest = &text[span.start as usize..];
    let mut converted = String::new();
    let mut copied = 0;
    for (token, at) in tokens(rest).take_while(|next| next.0 != Token::Newline) {
        let command = at.of(rest);
        if token != Token::Latex {
            continue;
        }
        let Some(symbol) = symbols::from_latex(command) else {
            return error(at.shifted(span.start), format!("{} is LaTeX that has no symbol here", quote(command)));
        };
        converted.push_str(&rest[copied..at.start as usize]);
        converted.push_str(&spelling.respell(symbol));
        copied = at.end as usize;
    }
    let replaced = Span::new(0, copied).shifted(span.start);
    let message = format!("{} is LaTeX; write {}", quote(replaced.of(text)), quote(&converted));
    SyntaxError { fix: Some((replaced, converted)), ..error(span, message) }
}
