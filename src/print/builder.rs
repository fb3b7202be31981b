//! Puts a plan together from its parts and words, which come in preorder.

use alloc::vec::Vec;

use ll1_grammar::TerminalId;
use ll1_grammar::ebnf::Site;

use super::plan::{Edge, Fork, Plan, Word};
use super::task::Ending;
use super::values::ValueId;
use crate::format::{Parse, Part, PartKind};

#[derive(Default)]
pub(super) struct Builder {
    pub plan: Plan,
    open: Vec<usize>,
    /// The numbers of words and of parts at the start of each open stretch.
    stretches: Vec<(usize, usize)>,
}

impl Builder {
    pub fn open(&mut self, kind: PartKind, site: Option<Site>, value: Option<ValueId>) {
        let words = self.plan.words.len()..self.plan.words.len();
        self.open.push(self.plan.parts.len());
        self.plan.parts.push(Part { kind, site, words, end: 0 });
        self.plan.values.push(value);
    }

    pub fn close(&mut self) {
        let (Plan { parts, words, .. }, part) =
            (&mut self.plan, self.open.pop().expect("a part is open"));
        (parts[part].end, parts[part].words.end) = (parts.len(), words.len());
    }

    /// Adds the word of the token that has just been opened.
    pub fn word(&mut self, kind: TerminalId, text: &str) {
        self.add_word(kind, text, self.plan.parts.len() - 1, [Edge::None; 2]);
    }

    pub fn line_break(&mut self) {
        self.plan.breaks.push(self.plan.words.len());
    }

    pub fn begin_stretch(&mut self) {
        self.stretches.push((self.plan.words.len(), self.plan.parts.len()));
    }

    pub fn copy(&mut self, old: &Parse, root: usize, site: Option<Site>, value: Option<ValueId>) {
        let (first_part, first_word) = (self.plan.parts.len(), self.plan.words.len());
        let new_word = |word: usize| word - old.parts[root].words.start + first_word;
        for (index, part) in old.parts[root..old.parts[root].end].iter().enumerate() {
            let (words, end) = (
                new_word(part.words.start)..new_word(part.words.end),
                part.end - root + first_part,
            );
            self.plan.parts.push(Part {
                words,
                end,
                site: if index == 0 { site } else { part.site },
                ..*part
            });
            self.plan.values.push(value.filter(|_| index == 0));
            if let (PartKind::Token(kind), Some(word)) = (part.kind, part.words.clone().next()) {
                self.add_word(
                    kind,
                    old.word(word),
                    first_part + index,
                    [word, word + 1].map(Edge::Beside),
                );
            }
        }
    }

    fn add_word(&mut self, kind: TerminalId, text: &str, part: usize, [before, after]: [Edge; 2]) {
        let start = self.plan.text.len();
        self.plan.text.push_str(text);
        self.plan.words.push(Word { kind, text: start..start + text.len(), part, before, after });
    }

    pub fn end_stretch(&mut self, ending: Ending) {
        let (start, first_part) = self.stretches.pop().expect("a stretch has begun");
        let (end, plan) = (self.plan.words.len(), &mut self.plan);
        let is_item = |edge| matches!(edge, Edge::Item(_) | Edge::Like(_));
        let (before, after) = match ending {
            Ending::Fork(choice, options) => {
                return plan.forks.push(Fork {
                    choice,
                    options,
                    words: start..end,
                    parts: first_part..plan.parts.len(),
                });
            }
            _ if start == end => return,
            Ending::Edges(before, after) => (before, after),
            Ending::OuterEdges(before, after) => {
                let outer = |own, outer| if is_item(own) { own } else { outer };
                (outer(plan.words[start].before, before), outer(plan.words[end - 1].after, after))
            }
            Ending::Moved => {
                let moved = |edge: Edge| edge.gap().map_or(Edge::None, Edge::Moved);
                (moved(plan.words[start].before), moved(plan.words[end - 1].after))
            }
        };
        (plan.words[start].before, plan.words[end - 1].after) = (before, after);
    }
}
