//! Warns of patterns that are valid, but do not mean here what they mean in other tools.

use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassBracketed, ClassSet, ClassSetItem, Flag, Flags,
};
use regex_syntax::hir::{Hir, HirKind};

use crate::analysis::{Sets, places};
use crate::bnf::Bnf;
use crate::grammar::{Grammar, Pattern};
use crate::lexer::{self, Lexer};
use crate::report::{Lint, Report, readable};

/// Unicode folds these two to `s` and `k`, so `(?i)` lets them in: the long s and the Kelvin sign.
const FOLDED_TO_ASCII: [char; 2] = ['\u{17f}', '\u{212a}'];

const POSIX_CLASSES: &str =
    "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";

/// Checks each pattern's own text. A pattern that does not parse has been reported by the lexer.
pub fn warn_of_syntax(grammar: &Grammar, report: &mut Report) {
    for pattern in grammar.patterns() {
        if let Ok(ast) = ast::parse::Parser::new().parse(&pattern.regex.text) {
            let mut checker = Checker { grammar, pattern, report, is_multi_line: false };
            checker.check(&ast, true);
        }
    }
}

struct Checker<'a> {
    grammar: &'a Grammar,
    pattern: &'a Pattern,
    report: &'a mut Report,
    /// Whether the flag `m` has been set anywhere so far.
    is_multi_line: bool,
}

impl<'a> Checker<'a> {
    /// `is_branch` says that `ast` is the whole pattern or one of its outermost alternatives.
    fn check(&mut self, ast: &Ast, is_branch: bool) {
        match ast {
            Ast::Flags(set) => {
                self.note_flags(&set.flags);
                self.check_recursion(&set.span);
            }
            Ast::Group(group) => {
                group.flags().into_iter().for_each(|flags| self.note_flags(flags));
                self.check(&group.ast, is_branch);
            }
            Ast::Alternation(all) => all.asts.iter().for_each(|it| self.check(it, is_branch)),
            Ast::Concat(concat) => {
                concat.asts.iter().for_each(|part| self.check(part, false));
                if is_branch && !self.is_multi_line {
                    self.check_dollar(&concat.asts);
                }
            }
            Ast::Repetition(repetition) => self.check(&repetition.ast, false),
            Ast::ClassBracketed(class) => self.check_class(class),
            _ => {}
        }
    }

    fn note_flags(&mut self, flags: &Flags) {
        self.is_multi_line |= flags.flag_state(Flag::MultiLine) == Some(true);
    }

    /// `#.*$` is meant to end at the end of its line, and `$[a-z]+` to start with a dollar sign.
    fn check_dollar(&mut self, parts: &[Ast]) {
        let is_dollar =
            |part: &Ast| matches!(part, Ast::Assertion(it) if it.kind == AssertionKind::EndLine);
        let [first, .., last] = parts else { return };
        let stem = &self.pattern.regex.text[first.span().start.offset..last.span().start.offset];
        // `#.*\n|#.*$` has the end of a line covered already.
        let has_sibling = || {
            let mut all = self.grammar.patterns().iter().map(|it| &it.regex.text);
            let breaks = [r"\n", r"\r", "\n", "\r"].map(|it| format!("{stem}{it}"));
            all.any(|text| breaks.iter().any(|sibling| text.contains(sibling)))
        };
        let is_for_one_line = || {
            let hir = regex_syntax::parse(stem);
            let is_dot_all = self.pattern.regex.text.contains("(?s");
            hir.is_ok_and(|it| it.properties().maximum_len().is_none() && !has_line_break(&it))
                && !is_dot_all
        };
        if is_dollar(first) {
            self.warn("`$` matches the end of the input, not a dollar sign", r"write `\$`");
        } else if is_dollar(last) && is_for_one_line() && !has_sibling() {
            self.warn(
                "`$` matches only at the end of the input, not at the end of each line",
                r"leave it out, since the longest match wins; or write `(?m:$)` for the end of a line, or `\z` for the end of the input",
            );
        }
    }

    /// `(?R)` is recursion in PCRE. Here it sets a flag, which does nothing unless a `.` or a `$`
    /// comes after it.
    fn check_recursion(&mut self, span: &ast::Span) {
        let regex = &self.pattern.regex.text;
        let (before, after) = (&regex[..span.start.offset], &regex[span.end.offset..]);
        let parse = |regex: &str| regex_syntax::parse(regex).ok();
        if self.text(span) == "(?R)"
            && parse(before).is_none_or(|it| it.properties().maximum_len() != Some(0))
            && parse(regex) == parse(&format!("{before}(?:){after}"))
        {
            self.warn(
                "`(?R)` only sets a flag here: a pattern cannot recurse",
                "read what nests with a `scan` function, or with rules",
            );
        }
    }

    /// `[:digit:]` is a class of five characters, and so is the inner part of `[[:digits:]]`.
    fn check_class(&mut self, class: &ClassBracketed) {
        let (text, caret) = (self.text(&class.span), if class.negated { "^" } else { "" });
        if let Some((name, rest)) =
            text[1 + caret.len()..].strip_prefix(':').and_then(|it| it.split_once(':'))
            && name.len() > 3
            && name.bytes().all(|byte| byte.is_ascii_alphabetic())
        {
            let help = match POSIX_CLASSES.split(' ').any(|known| known == name) {
                true => format!("write `[{caret}[:{name}:]{}`", readable(rest)),
                false => format!("the named classes are {}", POSIX_CLASSES.replace(' ', ", ")),
            };
            let text = readable(text);
            self.warn(&format!("`{text}` matches `:` and the letters of `{name}`"), &help);
        }
        let items = match &class.kind {
            ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
            ClassSet::Item(item) => std::slice::from_ref(item),
            ClassSet::BinaryOp(_) => &[],
        };
        for item in items {
            if let ClassSetItem::Bracketed(inner) = item {
                self.check_class(inner);
            }
        }
    }

    fn text(&self, span: &ast::Span) -> &'a str {
        &self.pattern.regex.text[span.start.offset..span.end.offset]
    }

    fn warn(&mut self, message: &str, help: &str) {
        self.report.warn(Lint::MisleadingPattern, self.pattern.regex.loc, message).help(help);
    }
}

fn has_line_break(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.contains(&b'\n'),
        HirKind::Class(_) => {
            let class = lexer::first_characters(hir);
            class.iter().any(|range| (range.start()..=range.end()).contains(&'\n'))
        }
        kind => kind.subs().iter().any(has_line_break),
    }
}

/// After `[a-zA-Z]+`, the pattern `(?i)select` escapes the error for a hidden pattern only because
/// it also matches `ſelect`. So the lexer is checked again, with case folding limited to ASCII.
pub fn warn_of_case_folding(
    grammar: &Grammar,
    lexer: &Lexer,
    written: &Bnf,
    sets: &Sets,
    report: &mut Report,
) {
    let is_suspect = |pattern: &Pattern| {
        // The sample of an ordinary token is the shortest text on which it wins.
        let sample = pattern.token.filter(|_| pattern.raw.is_none()).map(|it| &lexer.samples[it]);
        let regex = &pattern.regex.text;
        let mut flags = regex.split("(?").skip(1).filter_map(|it| it.split([')', ':']).next());
        flags.any(|it| it.contains('i'))
            && regex.is_ascii()
            && sample.is_none_or(|sample| sample.contains(FOLDED_TO_ASCII))
    };
    if !grammar.patterns().iter().any(is_suspect) {
        return;
    }
    let mut trial = Report::default();
    let in_ascii = |pattern: &Pattern| {
        let narrowed = format!("(?-u){}", pattern.regex.text);
        let is_valid = is_suspect(pattern) && regex_syntax::parse(&narrowed).is_ok();
        if is_valid { narrowed } else { pattern.regex.text.clone() }
    };
    let narrowed = lexer::analyse_with(grammar, &in_ascii, &mut trial);
    lexer::report_hidden(grammar, &narrowed, &|it| places(written, sets, it), &mut trial);
    for pattern in grammar.patterns().iter().filter(|pattern| is_suspect(pattern)) {
        let Some(error) = trial.errors.iter().find(|it| it.loc == pattern.regex.loc) else {
            continue;
        };
        let message =
            "this pattern wins only where `(?i)` takes `ſ` for `s`, or the Kelvin sign for `k`";
        let warning = report.warn(Lint::MisleadingPattern, error.loc, message);
        error.message.lines().skip(1).for_each(|line| _ = warning.line(line));
        warning.related.clone_from(&error.related);
    }
}
