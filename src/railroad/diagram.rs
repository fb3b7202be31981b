//! One rule as SVG. The `railroad` crate escapes the texts.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use ::railroad::{
    Alignment, Choice, Comment, Diagram, Empty, HorizontalAlignment, HorizontalGrid, LabeledBox,
    Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal, VerticalAlignment, VerticalGrid,
};
use ll1_grammar::Escaped;
use ll1_grammar::syntax::{Alternative, Document, Rule, Term};

use super::html::anchor;

/// A sequence wider than this, in pixels, goes on in another row.
const WIDEST_ROW: i64 = 900;
/// More alternatives than this stand in columns, if each is a single symbol.
const TALLEST_COLUMN: usize = 8;
/// In characters.
const WIDEST_NOTE: usize = 70;
/// A straight line of this length gets an arrow.
const ARROW: i64 = 52;

type Track = Box<dyn Node>;

pub struct Drawing {
    pub svg: String,
    /// The rules and tokens that it links to.
    pub uses: BTreeSet<String>,
    pub has_operators: bool,
    /// Whether it has a use such as `Expr@3`.
    pub has_bounds: bool,
}

struct Drafter<'a> {
    written: &'a Document,
    rule: &'a Rule,
    uses: BTreeSet<String>,
    has_bounds: bool,
    /// Whether the track in hand runs from right to left, as the way back of a list does.
    is_backward: bool,
}

pub fn draw(written: &Document, rule: &Rule) -> Drawing {
    let mut drafter =
        Drafter { written, rule, uses: BTreeSet::new(), has_bounds: false, is_backward: false };
    let body = drafter.choice(&rule.alternatives);
    let mut diagram = Diagram::new(Sequence::new(vec![track(SimpleStart), body, track(SimpleEnd)]));
    let width = diagram.width().to_string();
    diagram.attr("width".into()).or_insert(width);
    let has_operators = rule.alternatives.iter().any(|it| it.operator.is_some());
    let Drafter { uses, has_bounds, .. } = drafter;
    Drawing { svg: diagram.to_string(), uses, has_operators, has_bounds }
}

fn track(node: impl Node + 'static) -> Track {
    Box::new(node)
}

/// The node, and then a straight line up to `width`.
fn padded(node: impl Node + 'static, width: i64) -> Track {
    track(Alignment::new(node, width, 0, HorizontalAlignment::Start, VerticalAlignment::Top, true))
}

impl Drafter<'_> {
    fn choice(&mut self, alternatives: &[Alternative]) -> Track {
        let mut tracks: Vec<Track> = alternatives.iter().map(|it| self.alternative(it)).collect();
        let is_symbol = |it: &Alternative| {
            it.docs.is_empty()
                && matches!(it.elements[..], [(_, Term::Literal(_) | Term::Name { .. })])
        };
        if tracks.len() == 1 {
            return tracks.remove(0);
        }
        if tracks.len() <= TALLEST_COLUMN || !alternatives.iter().all(is_symbol) {
            return track(Choice::new(tracks));
        }
        let widest = tracks.iter().map(Node::width).fold(0, i64::max);
        let most_columns = (WIDEST_ROW / (widest + 60)).max(1) as usize;
        let height = tracks.len().div_ceil(tracks.len().div_ceil(TALLEST_COLUMN).min(most_columns));
        let mut columns = Vec::new();
        while !tracks.is_empty() {
            columns.push(tracks.drain(..height.min(tracks.len())).collect());
        }
        track(MultiChoice::new(columns))
    }

    fn alternative(&mut self, alternative: &Alternative) -> Track {
        let mut tracks: Vec<Track> =
            alternative.elements.iter().map(|(_, it)| self.term(it)).collect();
        if let Some(own) = precedence(alternative) {
            let all = self.rule.alternatives.iter().filter_map(precedence);
            let widest = all.map(|it| Comment::new(it).width()).fold(0, i64::max);
            tracks.insert(0, padded(Comment::new(own), widest));
        }
        match alternative.docs.as_str() {
            "" => self.sequence(tracks),
            docs => track(LabeledBox::new(self.sequence(tracks), note(docs))),
        }
    }

    /// The `railroad` crate sets a sequence from left to right whichever way its track runs.
    fn sequence(&self, tracks: Vec<Track>) -> Track {
        match self.is_backward && !tracks.is_empty() {
            true => track(tracks.into_iter().rev().collect::<Sequence<_>>()),
            false => rows(tracks),
        }
    }

    fn term(&mut self, term: &Term) -> Track {
        match term {
            Term::Literal(text) => literal(text),
            Term::Name { name, level, arguments } => self.name(name, *level, arguments),
            Term::Group(alternatives) => self.choice(alternatives),
            Term::Optional(inner) => track(Optional::new(self.term(inner))),
            Term::List { item, separator, may_trail } => {
                self.is_backward ^= true;
                let back = separator.as_ref().map_or(track(Empty), |it| self.term(it));
                self.is_backward ^= true;
                let width = separator.as_ref().map_or(0, |_| back.width() + ARROW);
                let list = track(Repeat::new(self.term(item), padded(back, width)));
                match separator.as_ref().filter(|_| *may_trail) {
                    Some(last) => {
                        let last = track(Optional::new(self.term(last)));
                        self.sequence(vec![list, last])
                    }
                    None => list,
                }
            }
        }
    }

    fn name(&mut self, name: &str, level: Option<u32>, arguments: &[Term]) -> Track {
        let label =
            format!("{}{}", Escaped(name), level.map_or(String::new(), |it| format!("@{it}")));
        if self.rule.parameters.iter().any(|parameter| parameter == name) {
            return track(NonTerminal::new(label));
        }
        let rule = self.written.rules.iter().find(|rule| rule.name == name);
        let symbol = match rule {
            Some(_) => track(NonTerminal::new(label)),
            None if self.written.tokens.iter().any(|it| it.name == name) => {
                track(Terminal::new(label))
            }
            None => return literal(name),
        };
        self.uses.insert(name.into());
        self.has_bounds |= level.is_some();
        let link = track(Link::new(symbol, format!("#{}", anchor(name))));
        if arguments.is_empty() {
            return link;
        }
        let parameters = rule.iter().flat_map(|rule| &rule.parameters);
        let bindings = parameters.zip(arguments).map(|(parameter, argument)| {
            let name = track(Comment::new(format!("{} =", Escaped(parameter))));
            Sequence::new(vec![name, self.term(argument)])
        });
        track(LabeledBox::new(link, HorizontalGrid::new(bindings.collect())))
    }
}

/// Such as `left 3`.
fn precedence(alternative: &Alternative) -> Option<String> {
    alternative.operator.as_ref().map(|(fixity, level)| format!("{fixity} {level}"))
}

fn literal(text: &str) -> Track {
    let is_plain_inside = text.trim() == text && !text.contains("  ");
    let shown = Escaped(text).to_string();
    track(Terminal::new(if is_plain_inside { shown } else { shown.replace(' ', "␣") }))
}

/// A sequence, broken into rows that fit a page.
fn rows(tracks: Vec<Track>) -> Track {
    let total: i64 = tracks.iter().map(|it| it.width() + 10).sum();
    let even_width = total / (total / WIDEST_ROW + 1);
    let (mut rows, mut width) = (vec![Sequence::default()], 0);
    for next in tracks {
        let own = next.width() + 10;
        if width > 0
            && total > WIDEST_ROW
            && (width + own / 2 > even_width + 40 || width + own > WIDEST_ROW)
        {
            rows.push(Sequence::default());
            width = 0;
        }
        width += own;
        let last = rows.len() - 1;
        rows[last].push(next);
    }
    match (rows.len(), total) {
        (_, 0) => track(Empty),
        (1, _) => track(rows.remove(0)),
        _ => {
            // Otherwise the way up from the last row may run just beside the turn of another.
            let widest = rows.iter().map(Node::width).fold(0, i64::max);
            track(rows.into_iter().map(|row| padded(row, widest)).collect::<Stack<_>>())
        }
    }
}

fn note(docs: &str) -> VerticalGrid<Comment> {
    let mut lines: Vec<String> = Vec::new();
    for word in docs.split_whitespace().map(|word| Escaped(word).to_string()) {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDEST_NOTE => line.extend([" ", &word]),
            _ => lines.push(word),
        }
    }
    lines.into_iter().map(Comment::new).collect()
}
