//! Holds what `parse` takes, builds and refuses, and what completion offers, to the oracles.

use std::collections::BTreeSet;

use ll1::{Error, ErrorKind, Recovery};

use super::{Case, Event, Run};
use crate::grammar::Lexer;
use crate::grammar::terminal::{DEDENT, END, NAME, NEWLINE, Set, TYPE, Terminal, Token};
use crate::oracle::derivation::{Derivation, Outcome, without_types};
use crate::oracle::earley::Verdict;
use crate::oracle::lexer::Lexeme;
use crate::oracle::predictor::{Prediction, covers, predict};
use crate::oracle::sample::Sample;

impl Case<'_> {
    /// The tokens of `text`, if the recogniser reads it as the sentence `terminals`.
    pub(super) fn tokens_of(&self, text: &str, terminals: &[Terminal]) -> Option<Vec<Token>> {
        let read = tokens(&self.recogniser.read(text))?;
        let lexed = terminals.iter().map(|&it| if it == TYPE { NAME } else { it });
        let is_lexed_so = read.iter().map(|(terminal, _)| *terminal).eq(lexed);
        let tokens = Vec::from_iter(terminals.iter().copied().zip(read.into_iter().map(|it| it.1)));
        (is_lexed_so && self.is_sentence(text, &tokens)).then_some(tokens)
    }

    /// Whether these tokens of `text` have a derivation in which each name has its class.
    pub(super) fn is_sentence(&self, text: &str, tokens: &[Token]) -> bool {
        let lexicon = &self.grammar.lexicon;
        let reading = |(it, span): &Token| (lexicon.readings(*it), Some(&text[span.clone()]));
        self.recogniser.accepts(tokens.iter().map(reading))
    }

    /// A grammar with a proof has one tree for a sentence, so it is the one that made the sentence.
    pub(super) fn follows_the_derivation(&self, text: &str, sample: &Sample) {
        if let Some(tokens) = self.tokens_of(text, &sample.tokens)
            && self.grammar.is_proved()
            && self.is_lexed_alike(&self.recogniser.read(text))
            && !self.recogniser.read(text).has_disputed_gap
        {
            self.builds(text, &sample.derivation, &tokens);
        }
    }

    pub(super) fn agrees_with_the_recogniser(&self, run @ Run { text, parsed, verdict, .. }: &Run) {
        if !self.grammar.is_proved() || !self.is_lexed_alike(verdict) {
            return;
        }
        assert!(!verdict.is_ambiguous, "the grammar is ambiguous");
        // Inside a group that lookahead passes over, the alternatives need not agree.
        if verdict.has_disputed_gap {
            return assert!(self.grammar.uses(|ways| ways.brackets), "a gap is in dispute");
        }
        if let Some(tokens) = tokens(verdict) {
            assert_eq!(parsed.as_ref().err(), None, "a sentence is refused");
            assert_eq!(self.blurred(&self.lossless(text).0), self.blurred(&tokens), "the tokens");
        }
        if !self.is_exact(verdict) {
            return;
        }
        if !verdict.accepts {
            let (lexeme, expected) = verdict.steps.last().unwrap();
            let error = parsed.as_ref().expect_err("a text that is no sentence is taken");
            self.is_at(text, error, lexeme);
            assert_eq!(names(error.expected()), spelt(*expected), "what is expected: {error}");
        }
        self.completes(run);
    }

    /// The recogniser never takes a keyword as a name where both can come, but lookahead may.
    fn is_exact(&self, verdict: &Verdict) -> bool {
        !(verdict.passed_over_a_name && self.grammar.uses(|ways| ways.lookahead.is_some()))
    }

    /// While lookahead keeps both readings of a keyword, a lexer by context serves them both.
    fn is_lexed_alike(&self, verdict: &Verdict) -> bool {
        self.is_exact(verdict) || self.grammar.lexicon.lexer != Lexer::Contextual
    }

    pub(super) fn agrees_with_the_predictor(&self, Run { text, parsed, verdict, .. }: &Run) {
        // A soft keyword that is a `nonassoc` operator is refused where it would chain. The
        // predictor would read it as a name there.
        let chains_a_keyword = parsed.as_ref().is_err_and(|error| {
            error.kind() == ErrorKind::NonAssociative && self.is_soft(&text[error.span()])
        });
        if !covers(self.grammar) || chains_a_keyword {
            return;
        }
        let Prediction { parse, notes } = predict(self.grammar, &self.sets, text);
        Event::CallerMattered.note_if(notes.caller_mattered);
        if let Some((derivation, tokens)) = parse {
            return self.builds(text, &derivation, &tokens);
        }
        let error = parsed.as_ref().expect_err("a text that the predictor refuses is taken");
        if !self.is_exact(verdict) {
            return;
        }
        let (lexeme, expected) = notes.furthest.unwrap();
        self.is_at(text, error, &lexeme);
        if !self.grammar.uses(|ways| ways.backtrack) {
            let is_chain = error.kind() == ErrorKind::NonAssociative;
            assert_eq!(is_chain, notes.met_a_chain, "the kind of error: {error}");
            assert_eq!(names(error.expected()), spelt(expected), "what is expected: {error}");
        }
    }

    fn builds(&self, text: &str, derivation: &Derivation, tokens: &[Token]) {
        let Outcome { tree, nodes } = Outcome::of(derivation, self.grammar, text, tokens);
        assert_eq!(self.parse(text).as_deref().map(without_types), Ok(tree), "the typed tree");
        let (own_tokens, own_nodes) = self.lossless(text);
        assert_eq!(self.blurred(&own_tokens), self.blurred(tokens), "the lossless tree's tokens");
        assert_eq!(own_nodes, nodes, "the lossless tree's nodes");
        let is_keyword = |(it, span): &Token| *it == NAME && self.is_soft(&text[span.clone()]);
        Event::TreeCompared.note_if(true);
        Event::KeywordAsName.note_if(tokens.iter().any(is_keyword));
        Event::BlockClosed.note_if(tokens.iter().any(|(terminal, _)| *terminal == DEDENT));
    }

    pub(super) fn is_soft(&self, word: &str) -> bool {
        Terminal::members(self.grammar.lexicon.soft).any(|keyword| keyword.entry().name == word)
    }

    /// With each soft keyword as a name, since the lossless tree does not say which it was taken for.
    /// Each type is a name too, since the recogniser does not say.
    fn blurred(&self, tokens: &[Token]) -> Vec<Token> {
        let names = self.grammar.lexicon.soft | TYPE.bit();
        let blur = |it: Terminal| if it.is_in(names) { NAME } else { it };
        tokens.iter().map(|(terminal, span)| (blur(*terminal), span.clone())).collect()
    }

    #[track_caller]
    fn is_at(&self, text: &str, error: &Error, Lexeme { terminal, span }: &Lexeme) {
        // Where only the tokens are left that `layout` makes at the end, the error names the end.
        let is_textless = terminal.is_some() && span.is_empty();
        if is_textless && error.kind() == ErrorKind::UnexpectedEnd {
            let is_extern = self.grammar.lexicon.lexer == Lexer::Extern;
            let end = if is_extern { text.trim_end().len() } else { text.len() };
            return assert_eq!(error.span().range(), end..end, "the place of {error}");
        }
        assert_eq!(error.span().start, span.start, "the place of {error}");
        assert!(terminal.is_none() || error.span().end == span.end, "the end of {error}");
    }

    /// Completion at the start of a token offers what can come there, unless it continues a word.
    fn completes(&self, Run { text, verdict, .. }: &Run) {
        let (mut previous, mut after_newline) = (0..0, true);
        for (Lexeme { span, terminal }, expected) in &verdict.steps {
            let may_continue_a_word = previous.end == span.start
                && text[previous.clone()].contains(|c: char| c.is_alphanumeric() || c == '_');
            // Under `layout` the answer is for a token typed at that column, which these are not.
            // At the start of a line, what is typed would also go into a raw token that ends there.
            let is_in_raw_text = previous.end == span.start && !after_newline;
            let starts_line = |before: &str| before.is_empty() || before.ends_with('\n');
            let before = &text[..span.start];
            let is_indentation = starts_line(before) && text[span.start..].starts_with([' ', '\t'])
                || is_in_raw_text && starts_line(before.trim_end_matches([' ', '\t']));
            let is_of_layout =
                self.grammar.lexicon.has_layout && (span.is_empty() || is_indentation);
            if !may_continue_a_word && !is_of_layout {
                let offered = (self.subject.expected_at)(text, span.start, Recovery::Repair);
                assert_eq!(names(&offered), spelt(*expected), "completion at {}", span.start);
                Event::CompletionCompared.note_if(true);
            }
            after_newline = *terminal == Some(NEWLINE) || after_newline && span.is_empty();
            previous = span.clone();
        }
    }
}

/// The tokens of a text that is a sentence.
fn tokens(verdict: &Verdict) -> Option<Vec<Token>> {
    let lexemes =
        verdict.steps.iter().map(|(lexeme, _)| lexeme).filter(|it| it.terminal != Some(END));
    let tokens = lexemes.map(|lexeme| Some((lexeme.terminal?, lexeme.span.clone())));
    tokens.collect::<Option<_>>().filter(|_| verdict.accepts)
}

fn names(terminals: &[ll1::Terminal]) -> BTreeSet<&'static str> {
    terminals.iter().map(ll1::Terminal::name).collect()
}

fn spelt(terminals: Set) -> BTreeSet<&'static str> {
    Terminal::members(terminals).map(|terminal| terminal.entry().name).collect()
}
