//! What `sentences` needs to know of the lexer, [packed](super::packed).
//!
//! | Tag | Text | Parts | Is |
//! |---|---|---|---|
//! | `T`, `S` | a terminal's number | a recipe | a token, a skip |
//! | `N`, `I`, `D`, `O`, `X` | the same | | `layout`'s three tokens, an opener, a closer |
//! | `L` | a text | | that text |
//! | `C` | the two ends of each range | | a character |
//! | `R` | `least-most` | a recipe | a repetition |
//! | `Q`, `A`, `E` | | recipes | a sequence, alternatives, samples |

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::Context;
use super::packed::node;
use crate::grammar::TerminalId;

/// A class is cut down to these: what can be read, and a character of each length in UTF-8.
const PREFERRED: [(char, char); 5] =
    [('\t', '\n'), (' ', '~'), ('é', 'é'), ('中', '中'), ('😀', '😀')];
/// How many ranges are kept of a class that has none of them.
const MOST_RANGES: usize = 4;

impl Context<'_> {
    pub fn recipes(&self) -> String {
        let mut packed = String::new();
        let mut add =
            |tag, id: TerminalId, parts: &str| packed += &node(tag, &id.0.to_string(), parts);
        let samples = |id| self.grammar.token(id).map(|token| &token.samples[..]);
        for rule in self.analysed.lexer.all_rules() {
            match rule.token.map(|id| (id, samples(id))) {
                Some((id, Some([]))) => add('T', id, &recipe(&rule.hir)),
                Some(_) => {}
                None => add('S', TerminalId::END, &recipe(&rule.hir)),
            }
        }
        for id in self.grammar.terminals.ids() {
            if let Some(samples @ [_, ..]) = samples(id) {
                let texts: String = samples.iter().map(|it| node('L', &it.text, "")).collect();
                add('T', id, &node('E', "", &texts));
            }
        }
        if let Some(layout) = &self.grammar.layout {
            add('N', layout.newline, "");
            add('I', layout.indent, "");
            add('D', layout.dedent, "");
            for &[opener, closer] in &layout.brackets {
                add('O', opener, "");
                add('X', closer, "");
            }
        }
        packed
    }
}

fn recipe(hir: &Hir) -> String {
    let parts: String = hir.kind().subs().iter().map(recipe).collect();
    match hir.kind() {
        HirKind::Literal(literal) => node('L', &String::from_utf8_lossy(&literal.0), ""),
        HirKind::Class(Class::Unicode(class)) => characters(class),
        HirKind::Class(Class::Bytes(class)) => {
            characters(&class.to_unicode_class().unwrap_or_else(ClassUnicode::empty))
        }
        HirKind::Repetition(repetition) => {
            let most = repetition.max.map(|most| most.to_string()).unwrap_or_default();
            node('R', &format!("{}-{most}", repetition.min), &parts)
        }
        HirKind::Alternation(_) => node('A', "", &parts),
        HirKind::Capture(_) => parts,
        HirKind::Concat(_) | HirKind::Empty | HirKind::Look(_) => node('Q', "", &parts),
    }
}

fn characters(class: &ClassUnicode) -> String {
    let ranges = PREFERRED.map(|(first, last)| ClassUnicodeRange::new(first, last));
    let mut preferred = ClassUnicode::new(ranges);
    preferred.intersect(class);
    let ranges = match preferred.ranges() {
        [] => &class.ranges()[..class.ranges().len().min(MOST_RANGES)],
        ranges => ranges,
    };
    node('C', &String::from_iter(ranges.iter().flat_map(|it| [it.start(), it.end()])), "")
}
