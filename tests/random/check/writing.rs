//! Formats and prints each valid text, also with trivia in every gap and with its subtrees swapped.

use fastrand::Rng;
use ll1::inspect::{SyntaxKind, SyntaxNode};
use ll1::{Error, Recovery};

use super::{Case, Event, Run};
use crate::grammar::terminal::{DEDENT, INDENT, Kind, NEWLINE, Terminal};
use crate::oracle::lexer::default_skip;
use crate::subject::{Writer, Written};

impl Case<'_> {
    pub(super) fn is_written_back(&self, Run { text, parsed, .. }: &Run) {
        let Some(writer) = &self.subject.writer else { return };
        if parsed.is_err() {
            return assert!((writer.format)(text).is_err(), "a text with errors is formatted");
        }
        let rng = &mut Rng::with_seed(text.len() as u64);
        let padded = self.with_trivia(text, rng);
        for text in [text, padded.as_str()].into_iter().filter(|text| self.parse(text).is_ok()) {
            self.formats(writer, text);
        }
        let text = if self.parse(&padded).is_ok() { padded } else { text.to_string() };
        self.prints(writer, text.leak(), rng);
    }

    fn formats(&self, writer: &Writer, text: &str) {
        let formatted = (writer.format)(text).expect("a valid text is formatted");
        assert_eq!(self.essence(&formatted), self.essence(text), "{text:?} became {formatted:?}");
        assert_eq!(self.tree_of(&formatted), self.tree_of(text), "{text:?} became {formatted:?}");
        assert_eq!((writer.format)(&formatted).as_ref(), Ok(&formatted), "the second time");
        // A formatter that gave its input back would pass all of the above.
        let (lexicon, has_checks) =
            (&self.grammar.lexicon, self.grammar.to_string().contains("=>?"));
        if lexicon.is_free_form()
            && !lexicon.declared.contains(&Terminal::named("Gap"))
            && !has_checks
        {
            let tree = (self.subject.syntax_tree)(&formatted, Recovery::Repair);
            let is_padded = |line: &str| line.ends_with(' ') || line.trim_start().contains("  ");
            let bare = |leaf: SyntaxNode| {
                if leaf.kind() == SyntaxKind::Trivia {
                    leaf.text().into()
                } else {
                    leaf.text().replace(' ', "_")
                }
            };
            assert!(
                !String::from_iter(tree.leaves().map(bare)).lines().any(is_padded),
                "{formatted:?} is untidy"
            );
        }
        Event::Reformatted.note_if(formatted != text);
    }

    fn prints(&self, writer: &Writer, text: &'static str, rng: &mut Rng) {
        let unchanged = (writer.write)(text, None);
        assert_eq!(unchanged.reprinted.as_deref(), Ok(text), "the same tree is reprinted");
        // By context, by trial or by a definition, what the tree has dropped can decide how the rest is read.
        let lexicon = &self.grammar.lexicon;
        let may_lack_a_name = lexicon.has_types && self.grammar.drops_names();
        let is_sure = self.grammar.is_proved() && lexicon.is_free_form() && lexicon.soft == 0;
        let is_sure = is_sure && !may_lack_a_name;
        self.reads_back(&unchanged, &unchanged.printed, is_sure);
        Event::Printed.note_if(unchanged.printed.is_ok());
        Event::Unprinted.note_if(unchanged.printed.is_err() && !may_lack_a_name);

        let grafted = (writer.write)(text, Some([rng.usize(..), rng.usize(..)]));
        if grafted.tree != unchanged.tree {
            // In its new place, a name may have another class.
            let is_sure = is_sure && !self.grammar.has_operators() && !lexicon.has_types;
            for text in [&grafted.printed, &grafted.reprinted] {
                self.reads_back(&grafted, text, is_sure);
                Event::Grafted.note_if(text.is_ok());
            }
        }
    }

    #[track_caller]
    fn reads_back(&self, written: &Written, text: &Result<String, Error>, must_print: bool) {
        match text {
            Ok(text) => assert_eq!(
                self.tree_of(text),
                Ok(self.without_places(&written.tree)),
                "the tree of {text:?}"
            ),
            Err(error) => assert!(!must_print, "{} is refused: {error}", written.tree),
        }
    }

    /// The text with one or two pieces of trivia after each token. It need not be valid.
    fn with_trivia(&self, text: &str, rng: &mut Rng) -> String {
        let lexicon = &self.grammar.lexicon;
        let skips =
            lexicon.declared.iter().copied().chain(default_skip(lexicon)).map(Terminal::entry);
        let samples =
            skips.filter(|entry| entry.kind == Kind::Skip).flat_map(|entry| entry.samples);
        let samples = Vec::from_iter(samples.filter(|it| !lexicon.has_layout || **it != "\n"));
        let tree = (self.subject.syntax_tree)(text, Recovery::Repair);
        let mut padded = String::new();
        for leaf in tree.leaves() {
            padded += leaf.text();
            if matches!(leaf.kind(), SyntaxKind::Token(_)) && !is_of_layout(leaf) {
                padded.extend((0..rng.u8(1..=2)).flat_map(|_| rng.choice(&samples)).map(|it| **it));
            }
        }
        padded
    }

    /// The tokens, and the trivia without its white space. Line breaks are left out, since only those
    /// that the typed tree keeps must stay, and the trees are compared too.
    fn essence(&self, text: &str) -> Vec<(Option<&'static str>, String)> {
        let tree = (self.subject.syntax_tree)(text, Recovery::Repair);
        let piece = |leaf: SyntaxNode| match leaf.kind() {
            SyntaxKind::Token(terminal) if !is_of_layout(leaf) && !is_line_break(leaf) => {
                Some((Some(terminal.name()), leaf.text().into()))
            }
            SyntaxKind::Trivia if !leaf.text().trim().is_empty() => {
                Some((None, leaf.text().trim().into()))
            }
            _ => None,
        };
        tree.leaves().filter_map(piece).collect()
    }

    fn tree_of(&self, text: &str) -> Result<String, Error> {
        self.parse(text).map(|tree| self.without_places(&tree))
    }

    /// A tree as `Debug` prints it, less its spans and the texts of `layout`'s tokens.
    fn without_places(&self, tree: &str) -> String {
        let is_span = |word: &str| {
            word.split_once("..")
                .is_some_and(|(start, end)| start.parse::<u32>().and(end.parse::<u32>()).is_ok())
        };
        let mut tree = tree.to_string();
        for blank in ["\"\\r\\n", "\"\\n", "\"\\t", "\" "]
            .iter()
            .cycle()
            .take(64)
            .filter(|_| self.grammar.lexicon.has_layout)
        {
            tree = tree.replace(blank, "\"");
        }
        let words = tree.split_inclusive([' ', ',', '(', ')', '[', ']']);
        words
            .map(|word| {
                if is_span(word.trim_end_matches([' ', ',', ')', ']'])) {
                    word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
                } else {
                    word
                }
            })
            .collect()
    }
}

fn is_line_break(leaf: SyntaxNode) -> bool {
    matches!(leaf.kind(), SyntaxKind::Token(it) if it.name() == "\n")
}

fn is_of_layout(leaf: SyntaxNode) -> bool {
    matches!(leaf.kind(), SyntaxKind::Token(it) if [NEWLINE, INDENT, DEDENT].contains(&Terminal::named(it.name())))
}
