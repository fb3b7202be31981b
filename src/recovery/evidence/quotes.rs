//! Repairs for strings and comments that are unclosed, have the wrong quotes, or hold a bad escape.
//!
//! `f("a, "b")` lexes as the string `"a, "`, the name `b` and an unclosed string. Its line has an odd
//! number of quotes, so each of those strings is tried with an end of its own: `"a"` lets the rest
//! parse. The lexer is asked whether each new text is a token, so nothing is assumed of its form.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_engine::{Engine, Lexeme, Opening, has_odd_quotes, line_length};
use ll1_grammar::TerminalId;
use ll1_grammar::text::is_in_word;
use ll1_runtime::Span;

use crate::recovery::candidate::{Candidate, Change};
use crate::recovery::line::Line;
use crate::recovery::window::Window;

const QUOTES: [char; 3] = ['"', '\'', '`'];
const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

/// How many ends are tried for one token, of each sort: likely, unlikely, and on later lines.
const MOST_ENDS: usize = 32;
/// How many strings are tried for one error.
const MOST_STRINGS: usize = 6;

struct Quotes<'s, 'a> {
    window: &'s Window,
    engine: &'s Engine<'a>,
    text: &'s str,
    candidates: Vec<Candidate>,
}

/// The candidates that stay within the line at fault.
pub(super) fn likely(engine: &mut Engine, window: &Window, text: &str) -> Vec<Candidate> {
    let mut all = candidates(engine, window, text);
    all.retain(|candidate| is_likely(text, candidate));
    all
}

/// The other candidates, which are less likely than that a line is unfinished.
pub(super) fn unlikely(engine: &mut Engine, window: &Window, text: &str) -> Vec<Candidate> {
    let mut all = candidates(engine, window, text);
    all.retain(|candidate| !is_likely(text, candidate));
    all
}

fn is_likely(text: &str, candidate: &Candidate) -> bool {
    let span = candidate.found.span;
    let is_closed_early = matches!(candidate.change, Change::Close(..));
    !(is_closed_early && (text[span].contains('\n') || is_paired_on_its_line(text, span.start)))
}

fn candidates(engine: &mut Engine, window: &Window, text: &str) -> Vec<Candidate> {
    let culprit = window.culprit();
    let comment = engine.unclosed_comment(window.failure.at, culprit.span);
    let mut quotes = Quotes { window, engine, text, candidates: Vec::new() };
    if !engine.has_own_lexer() {
        return quotes.candidates;
    }
    if let Some((span, opener)) = comment {
        let index = window.sites.iter().position(|site| site.lexeme.span.start == span.start);
        index.into_iter().for_each(|index| quotes.close(index, text.len(), &opener.closer));
    } else if culprit.kind == TerminalId::INVALID {
        quotes.malformed(&culprit);
    }
    let indices = (0..window.sites.len()).rev();
    indices.filter_map(|index| quotes.overlong(index)).take(MOST_STRINGS).for_each(drop);
    quotes.candidates
}

/// Puts quotes around a word that is no token.
pub(super) fn bare_word(engine: &Engine, window: &Window) -> Option<Candidate> {
    let culprit = Some(window.culprit()).filter(|it| engine.is_invalid(it))?;
    let word = engine.word_at(&culprit)?;
    Some(Candidate::at(
        &window.sites[window.last()],
        word,
        quoted(engine, engine.slice(word.span)?)?,
    ))
}

/// The kind of token or trivia that is all of `text`.
pub(super) fn whole(engine: &Engine, text: &str) -> Option<TerminalId> {
    let (kind, length) = engine.tokens.probe(text)?;
    (length == Some(text.len()) && kind != TerminalId::INVALID).then_some(kind)
}

/// The change to a string that holds `inside`, in the first kind of quotes that the grammar has.
fn quoted(engine: &Engine, inside: &str) -> Option<Change> {
    let mut texts = QUOTES.iter().map(|quote| format!("{quote}{inside}{quote}"));
    texts.find_map(|text| Some(Change::Respell(token(engine, whole(engine, &text)?)?, Some(text))))
}

/// The kind, unless it is that of trivia.
pub(super) fn token(engine: &Engine, kind: TerminalId) -> Option<TerminalId> {
    Some(kind).filter(|kind| (kind.0 as usize) < engine.job.tables.terminals.len())
}

impl Quotes<'_, '_> {
    fn propose(&mut self, index: usize, end: usize, change: Change) {
        let part = self.engine.part(&self.window.sites[index].lexeme, end);
        self.candidates
            .extend(part.map(|part| Candidate::at(&self.window.sites[index], part, change)));
    }

    /// Proposes repairs for an invalid token at the error.
    fn malformed(&mut self, culprit: &Lexeme) {
        let (index, start) = (self.window.last(), culprit.span.start);
        let rest = &self.text[start..];
        let line = &rest[..line_length(rest)];
        let is_odd = quote_in(line).is_some_and(|quote| has_odd_quotes(line, quote as u8));
        if !is_odd {
            self.bad_escape(start, line);
        }
        self.lost_continuation(start);
        self.wrong_quotes(start, line);
        if let Some(closer) = closers(self.engine, line).next() {
            self.close(index, self.text.len(), &closer);
        }
        if is_odd {
            self.bad_escape(start, line);
        }
    }

    /// In a string whose lines end in an escape, puts that at the end of the first line without it.
    fn lost_continuation(&mut self, start: usize) -> Option<()> {
        const MOST_BYTES: usize = 16 * 1024;
        let rest = &self.text[Span::new(start, start + MOST_BYTES).within(self.text)];
        let first = &rest[..line_length(rest)];
        let escape = Some(&first[first.rfind('\\')?..]).filter(|escape| escape.len() <= 2)?;
        let continued = rest.split_inclusive('\n').take_while(|it| it.trim_end().ends_with(escape));
        let length: usize = continued.map(str::len).sum();
        let (before, after) = rest.split_at(length + line_length(&rest[length..]));
        let mut text = format!("{before}{escape}{after}");
        let (kind, length) = self.engine.tokens.probe(&text)?;
        let kind = token(self.engine, kind).filter(|&kind| kind != TerminalId::INVALID)?;
        text.truncate(length.filter(|&length| length > before.len() + escape.len())?);
        let end = start + text.len() - escape.len();
        self.propose(self.window.last(), end, Change::Respell(kind, Some(text)));
        Some(())
    }

    /// Replaces curly quotes, or quotes that the grammar does not have, with its own.
    fn wrong_quotes(&mut self, start: usize, line: &str) -> Option<()> {
        let first =
            line.chars().next().filter(|c| QUOTES.contains(c) || CURLY_QUOTES.contains(c))?;
        let after = &line[first.len_utf8()..];
        let is_mate = |c| c == first || CURLY_QUOTES.contains(&c) || c == '"' && !first.is_ascii();
        for (length, last) in after.char_indices().filter(|&(_, c)| is_mate(c)).take(MOST_STRINGS) {
            let end = start + first.len_utf8() + length + last.len_utf8();
            let is_apostrophe = self.text[end..].starts_with(is_in_word);
            let is_inside = first.is_ascii() && last != first && after.contains(first);
            if !is_apostrophe
                && !is_inside
                && let Some(change) = quoted(self.engine, &after[..length])
            {
                self.propose(self.window.last(), end, change);
            }
        }
        Some(())
    }

    /// Takes the text up to the closing quote for one token, and doubles each backslash that it cannot hold.
    fn bad_escape(&mut self, start: usize, line: &str) -> Option<()> {
        let quote = quote_in(line)?;
        let (opening, after) = line.split_at(line.find(quote)? + 1);
        let mut is_escaped = false;
        let length = after.find(|c| {
            let is_end = c == quote && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_end
        });
        // In `"C:\"` the backslash has taken the quote.
        let inside =
            &after[..length.or_else(|| after.rfind(quote).filter(|_| !after.contains(' ')))?];
        let kind_with = |inside: &str| whole(self.engine, &format!("{opening}{inside}{quote}"));
        let kind = token(self.engine, kind_with("").or_else(|| kind_with("x"))?)?;
        let mut escaped = String::new();
        for stretch in inside.split_inclusive("\\\\") {
            let (stretch, pair) =
                stretch.strip_suffix("\\\\").map_or((stretch, ""), |it| (it, "\\\\"));
            let mut parts = stretch.split('\\');
            escaped += parts.next().unwrap_or("");
            for part in parts {
                escaped += if kind_with(&format!("\\{part}")).is_some() { "\\" } else { "\\\\" };
                escaped += part;
            }
            escaped += pair;
        }
        let text = kind_with(&escaped).map(|_| format!("{opening}{escaped}{quote}"));
        let end = start + opening.len() + inside.len() + 1;
        self.propose(self.window.last(), end, Change::Respell(kind, text));
        Some(())
    }

    /// Closes the token at `index` early, if it is a string that may have run on to the opening quote
    /// of the next string.
    fn overlong(&mut self, index: usize) -> Option<()> {
        let (tables, site) = (self.engine.job.tables, &self.window.sites[index]);
        let Lexeme { kind, span, .. } = site.lexeme;
        tables[kind].pattern.as_ref()?;
        let is_odd = |start: usize, quote| has_odd_quotes(&self.text[start..], quote as u8);
        // In a grammar with `#![contextual]`, the quotes may be tokens of their own.
        for (quote, closer) in
            QUOTES.map(|it| (it, tables.terminal_named(it.encode_utf8(&mut [0; 4]))))
        {
            let opening = closer.and_then(|closer| site.state.nesting.waiting_for(closer));
            if opening.is_some_and(|opening| is_odd(opening.span.start, quote))
                && closer.is_some_and(|closer| site.state.stack.expects(tables, closer))
            {
                for end in self.ends(span.start, span.end, true) {
                    self.propose(index, end, Change::Close(closer, quote.into()));
                }
                return Some(());
            }
        }
        let quote = quote_in(&self.text[span]).filter(|&quote| is_odd(span.start, quote))?;
        self.close(index, span.end - 1, quote.encode_utf8(&mut [0; 4]));
        Some(())
    }

    /// Ends the token at `index` with `closer`, at each likely place up to `limit`.
    fn close(&mut self, index: usize, limit: usize, closer: &str) {
        let start = self.window.sites[index].lexeme.span.start;
        for end in self.ends(start, limit, closer.starts_with(QUOTES)) {
            let Some(kind) = whole(self.engine, &format!("{}{closer}", &self.text[start..end]))
            else {
                continue;
            };
            let kind = token(self.engine, kind);
            self.propose(index, end, Change::Close(kind, closer.into()));
            let span =
                Span::new(start, start + self.text[start..end].find(QUOTES).unwrap_or(0) + 1);
            if let Some(candidate) = self.candidates.last_mut() {
                candidate.opening = kind.map(|kind| Opening { span, kind, closer: kind });
            }
        }
    }

    /// Where a token might end: for a string anywhere in its first line, and at the ends of lines.
    fn ends(&self, start: usize, limit: usize, is_string: bool) -> Vec<usize> {
        let text = &self.text[Span::new(start, limit).within(self.text)];
        let line = &text[..line_length(text)];
        let follows = |at: usize, test: &dyn Fn(char) -> bool| line[..at].ends_with(test);
        let splits_word = |at| follows(at, &is_in_word) && line[at..].starts_with(is_in_word);
        let cuts = (1..=line.len()).rev().filter(|&at| is_string && line.is_char_boundary(at));
        // What ends a line is more likely code than the end of the string.
        let is_likely = |&at: &usize| {
            !follows(at, &|c| ",;:)]} \t".contains(c)) && !line[at..].starts_with(is_in_word)
        };
        let mut ends: Vec<usize> = cuts.clone().filter(is_likely).take(MOST_ENDS).collect();
        ends.extend(cuts.filter(|at| !is_likely(at) && !splits_word(*at)).take(MOST_ENDS));
        let breaks =
            text.match_indices('\n').map(|(at, _)| text[..at].trim_end_matches('\r').len());
        ends.extend(breaks.take(MOST_ENDS).chain([text.trim_end().len()]).filter(|&at| at > 0));
        ends.into_iter().map(|at| start + at).collect()
    }
}

/// The texts that may close the string or comment with which `line` starts, likeliest first.
pub(super) fn closers(engine: &Engine, line: &str) -> impl Iterator<Item = String> {
    let listed = engine.opener_of(line).map(|opener| opener.closer.clone());
    let ends = move |closer: &String| whole(engine, &format!("{line} {closer}")).is_some();
    let known = quote_in(line).map(String::from).into_iter().chain(listed);
    known.chain(mirrors(line).filter(ends)).take_while(|closer| !closer.is_empty())
}

/// Whether a string that starts at the byte `start` has a partner for each quote of its line. If it
/// runs over lines all the same, an earlier line has lost a quote, and this one is not at fault.
pub(super) fn is_paired_on_its_line(text: &str, start: usize) -> bool {
    let quote = text.get(start..).and_then(quote_in).zip(Line::at(text, start));
    quote.is_some_and(|(quote, line)| !has_odd_quotes(line.content(), quote as u8))
}

/// The quote with which a token opens, perhaps after letters as in `b"..."`.
fn quote_in(token: &str) -> Option<char> {
    token.chars().take(3).find(|c| !c.is_ascii_alphabetic()).filter(|c| QUOTES.contains(c))
}

/// What might close the punctuation with which `line` starts: `]]` for `--[[`, or `*)` for `(*`.
fn mirrors(line: &str) -> impl Iterator<Item = String> {
    const LONGEST: usize = 8;
    let mirror = |c| "([{<".find(c).map_or(c, |at| char::from(b")]}>"[at]));
    let length = line.bytes().take(LONGEST).take_while(u8::is_ascii_punctuation).count();
    let parts = (1..=length).flat_map(move |end| (0..end).map(move |start| &line[start..end]));
    parts.map(move |part| part.chars().rev().map(mirror).collect())
}
