//! Puts syntax errors into words.

use crate::{Opener, Span, Spelling, SyntaxError, Token, Word, symbols, tokens, words};
use unicode_normalization::UnicodeNormalization;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

pub(crate) type ParseError = lalrpop_util::ParseError<u32, Word, std::convert::Infallible>;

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
    match Opener::spelt(span.of(text)) {
        Some(Opener::Refute) => {
            return error(span, "`refute` needs a name on its line, as in `refute lem: p ∨ ¬p { ? }`".into());
        }
        Some(Opener::Forbid) => {
            return error(span, "`forbid` needs a list on its line, as in `forbid auto, cut`; a `use` lifts it".into());
        }
        Some(Opener::Symbol) => {
            return error(span, "`symbol` needs a list on its line, as in `symbol R(x, y), f(x), c`".into());
        }
        None => {}
    }
    let expected = "a declaration (`theorem`, `lemma`, `refute`, `rule`, `axiom`, `calculus`, `use`, `forbid`, `def`, `symbol` or `import`)";
    foreign(text, span).unwrap_or_else(|| error(span, format!("expected {expected}, found {}", quote(span.of(text)))))
}

pub(crate) fn explain(text: &str, parse_error: ParseError) -> SyntaxError {
    let (word, span, expected) = match parse_error {
        ParseError::UnrecognizedToken { token: (start, word, end), expected } => (word, Span { start, end }, expected),
        ParseError::UnrecognizedEof { location, expected } => {
            (Word::Plain(Token::End), Span { start: location, end: location }, expected)
        }
        ParseError::ExtraToken { token: (start, word, end) } => return stray(text, word.like(), Span { start, end }),
        ParseError::InvalidToken { location } => {
            (Word::Plain(Token::Unknown), Span { start: location, end: location }, Vec::new())
        }
    };
    let token = word.like();
    let expects = |name: &str| expected.iter().any(|terminal| terminal.trim_matches('"') == name);
    if expects("theorem") {
        return stray(text, token, span);
    }
    if let Some(error) = foreign(text, span).filter(|_| word == Word::Plain(token)) {
        return error;
    }
    let written = span.of(text);
    if expects("false") && !expects("true") && matches!(token, Token::Not | Token::Box | Token::Dia | Token::OpenParen)
    {
        return error(span, "a world lists only the atoms that it forces; all other formulas follow from those".into());
    }
    if token == Token::CloseBrace && expects("=>") {
        return error(span, "expected an inference line `---` and a conclusion, found `}`".into());
    }
    if let Some(error) = in_quantifier(text, word, span) {
        return error;
    }
    let line = || text[..span.start as usize].rsplit(['\n', '\r']).next().unwrap_or_default();
    if token == Token::Iff && !expects("~") && !expects("NAME") && tokens(line()).any(|next| next.0 == Token::Iff) {
        return error(span, format!("`{written}` does not chain; put one side in parentheses"));
    }
    // In `□ⁿ p` the power is read as an atom.
    let before = text[..span.start as usize].trim_end();
    let raised = before.strip_suffix(['ⁿ', 'ᵐ', 'ᵏ']).map(|rest| Span::new(rest.len(), before.len()));
    if let Some(raised) = raised.filter(|&raised| follows_prefix(text, raised)) {
        return power(text, raised);
    }
    let found = match token {
        _ if written.is_empty() => "the end of the line".into(),
        _ if token.is_keyword() && expects("NAME") => format!("the keyword `{written}`"),
        _ => quote(written),
    };
    error(span, format!("expected {}, found {found}", describe(expects)))
}

/// Other books write `∀x: A` or `∀x, A`, and `(∀x) A`.
fn in_quantifier(text: &str, word: Word, span: Span) -> Option<SyntaxError> {
    let start = text[..span.start as usize]
        .rfind(['\n', '\r'])
        .map_or(0, |at| at + 1)
        .max(text.floor_char_boundary((span.start as usize).saturating_sub(200)));
    let before: Vec<(Word, Span)> = words(&text[start..span.start as usize]).collect();
    let variables = before.iter().rev().take_while(|it| it.0 == Word::Plain(Token::Name)).count();
    let (quantifier, _) = before.iter().rev().nth(variables).filter(|_| variables > 0)?;
    if !matches!(quantifier, Word::Sign(sign) if sign.is_quantifier()) {
        return None;
    }
    let (message, fix) = match word {
        Word::Plain(Token::Colon) => ("a quantifier's variables end in a dot; write `.`", Some((span, ".".into()))),
        Word::Plain(Token::Comma) => {
            ("a quantifier's variables have blanks between them and end in a dot, as in `∀x y. A`", None)
        }
        Word::Plain(Token::CloseParen) => ("a quantifier has no parentheses of its own; write `∀x A`", None),
        _ => return None,
    };
    Some(SyntaxError { fix, ..error(span, message.into()) })
}

/// Groups the terminals that could come next.
fn describe(expects: impl Fn(&str) -> bool) -> String {
    let mut wanted = Vec::new();
    if expects("have") {
        return "a step".into();
    } else if expects("auto") && expects("?") && expects("{") && !expects("NAME") {
        return "a model in braces, `auto` or `?`".into();
    } else if expects("REMARK") {
        return "the name of a world, as in `w0 forces p`".into();
    } else if expects("auto") {
        return "a step".into();
    } else if expects("is") && !expects("forces") {
        return "`is` and an element, as in `f(d0) is d1`".into();
    } else if expects("forces") {
        let item = if expects("false") {
            "an atom, "
        } else if expects("NAME") {
            "a world, "
        } else {
            ""
        };
        return format!("{item}`forces`, `has`, `lies below`, `sees` or `is fallible`");
    } else if expects("false") && !expects("true") {
        return "an atom, or `no atom`".into();
    } else if expects("STEP") {
        return "a step, a rule or a theorem".into();
    } else if expects("~") {
        wanted.push(if expects("=>") { "a sequent" } else { "a formula" });
    } else if expects("true") {
        wanted.push("a term");
    } else if expects("NAME") {
        wanted.push("a name");
    }
    let others = [
        ("->", "a connective"),
        ("TEXT", "a path in double quotes"),
        ("RELATION", "a prefix such as `□₁`"),
        (")", "`)`"),
        (",", "`,`"),
        ("and", "`and`"),
        (".", "`.`"),
        (":", "`:`"),
        (":=", "`:=`"),
        ("=", "`=`"),
        ("+", "`+`"),
        ("-", "`-`"),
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
    // Nearly any name could go on as a term.
    let is_implied = |terminal: &str| {
        terminal == "=>" && expects("~")
            || terminal == "{" && expects("from")
            || matches!(terminal, "=" | "+") && expects("TIMES")
    };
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

pub(crate) fn quote(written: &str) -> String {
    match written.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}…`", &written[..cut]),
        None => format!("`{written}`"),
    }
}

pub(crate) fn unknown_latex(command: &str) -> String {
    format!("{} is LaTeX that has no symbol here", quote(command))
}

pub(crate) fn foreign_character(written: &str) -> String {
    let first = written.chars().next().unwrap_or_default();
    let shown = if first.is_control() { String::new() } else { format!("`{first}` ") };
    format!("the character {shown}(U+{:04X}) is not part of the language", first as u32)
}

fn follows_prefix(text: &str, span: Span) -> bool {
    let near = &text[text.ceil_char_boundary((span.start as usize).saturating_sub(8))..span.start as usize];
    tokens(near).last().is_some_and(|(token, _)| matches!(token.kind(), Token::Not | Token::Box | Token::Dia))
}

/// A power that starts at `span`, and is a letter or a superscript.
fn power(text: &str, span: Span) -> SyntaxError {
    let rest = &text[span.start as usize..];
    let raised = &rest[..rest.len() - rest.trim_start_matches(|c| SUPERSCRIPTS.contains(c)).len()];
    if raised.is_empty() {
        return error(
            span,
            "a power must be a number, as in `^3`; state this once for each number that you need".into(),
        );
    }
    let (span, meant) = (Span::new(0, raised.len()).shifted(span.start), format!("^{} ", raised.nfkc()));
    let message = format!("a power is written {}", quote(meant.trim_end()));
    SyntaxError { fix: Some((span, meant)), ..error(span, message) }
}

/// Explains text that is no token of the language. [`crate::mend`] can do so for a whole line.
fn foreign(text: &str, span: Span) -> Option<SyntaxError> {
    let written = span.of(text);
    let first = written.chars().next()?;
    let (message, meant) = match tokens(written).next()?.0 {
        _ if written == "∄" => ("there is no sign `∄`".into(), Some("¬∃".into())),
        Token::Latex => match symbols::from_latex(written) {
            Some(symbol) => {
                (format!("{} is LaTeX", quote(written)), Some(Spelling::of(text).respell(symbol).into_owned()))
            }
            None => (unknown_latex(written), None),
        },
        Token::OpenText => ("this path has no closing `\"` on its line".into(), None),
        Token::Unknown if first == char::REPLACEMENT_CHARACTER => {
            ("these bytes are not valid text in the file's encoding; save the file as UTF-8".into(), None)
        }
        Token::Unknown if follows_prefix(text, span) && (first == '^' || SUPERSCRIPTS.contains(first)) => {
            return Some(power(text, span));
        }
        Token::Unknown if text[span.start as usize..].starts_with("\\<") => (
            "this names no spare symbol; write its command in LaTeX or its code, as in `\\<parr>` or `\\<U+214B>`"
                .into(),
            None,
        ),
        Token::Unknown => (foreign_character(written), symbols::look_alike(first).map(String::from)),
        _ => return None,
    };
    let advice = match meant.as_deref() {
        None => String::new(),
        Some("") => "; remove it".into(),
        Some(symbol) => format!("; write `{symbol}`"),
    };
    Some(SyntaxError { fix: meant.map(|symbol| (span, symbol)), ..error(span, message + &advice) })
}
