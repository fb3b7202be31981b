//! The tokens that may be missing at the end of a line.
//!
//! They are the prefixes of the shortest input that finishes the parse. After `{ print f(g(1` that
//! input is `));}`. Which prefix is right depends on the next line, so each is a candidate, and so is
//! each with a separator after it.

use alloc::vec::Vec;

use ll1_engine::{Cursor, Lexeme, Opening, State};
use ll1_grammar::{Tables, TerminalId};
use ll1_runtime::Span;

use super::Scene;
use crate::recovery::layout::is_line_break;
use crate::recovery::line::Line;
use crate::recovery::shortest::MOST_TOKENS;

/// How many ways to open a block are tried.
const MOST_OPENINGS: usize = 12;

/// What an ending may do to the openers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// It closes only those of its own line, so that the next line is read as if this one were complete.
    Line,
    /// It closes those of earlier lines too.
    Text,
    /// It opens a block that ends in this closer.
    Block(TerminalId),
}

#[derive(Clone, Default)]
pub(super) struct Ending {
    pub tokens: Vec<TerminalId>,
    /// The first opener of the text that it closes.
    pub opening: Option<Opening>,
    /// Whether it ends in a block of `layout`, and so has ended the line itself.
    pub takes_line_break: bool,
}

/// The kinds of ending, likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// It is only a separator, of which the lines around it show that they form a list.
    LostSeparator,
    Plain,
    /// It ends in a separator that the lines around it do not end in.
    UnusualSeparator,
    /// It adds lines, or closes what an earlier line has opened.
    BeyondLine,
}

/// The endings of `line` for a parse that has read all of it, likeliest first.
pub(super) fn endings(scene: &mut Scene, line: Line, state: State, scope: Scope) -> Vec<Ending> {
    match scope {
        Scope::Block(closer) => opening(scene, &state, closer),
        Scope::Line | Scope::Text => closing(scene, line, state, scope),
    }
}

/// The endings that reach an opener of `closer`, and go on for none or more of the tokens that must
/// follow it, as `(` and `)` must follow `function`.
fn opening(scene: &mut Scene, state: &State, closer: TerminalId) -> Vec<Ending> {
    let (tables, mut endings) = (scene.engine.job.tables, Vec::new());
    let mut ways =
        scene.shortest.leading_to(tables, &state.stack, |it| tables[it].closer == Some(closer));
    ways.sort_by_key(|(tokens, _)| tokens.len());
    for (mut tokens, mut stack) in ways.into_iter().take(MOST_OPENINGS) {
        while tokens.len() < MOST_TOKENS {
            endings.push(Ending { tokens: tokens.clone(), ..Ending::default() });
            match scene.shortest.next_token(tables, &mut stack) {
                Some(kind) if kind != closer && kind != TerminalId::END => tokens.push(kind),
                _ => break,
            }
        }
    }
    let mut is_in_line =
        |&kind: &TerminalId| kind != TerminalId::END && !is_line_break(scene.engine, kind);
    endings.retain(|ending| ending.tokens.iter().all(&mut is_in_line));
    endings
}

/// The endings that finish what is open. Within the line the longest is the likeliest, because it
/// leaves nothing open. Beyond the line the shortest is.
fn closing(scene: &mut Scene, line: Line, mut state: State, scope: Scope) -> Vec<Ending> {
    let tables = scene.engine.job.tables;
    let layout = scene.engine.tokens.blocks().map(|blocks| blocks.layout());
    let separators = separators(scene, line);
    let is_open = state.nesting.innermost().is_some_and(|it| it.span.start >= line.start);
    let holds = |kind| line.content().contains(tables.terminal(kind).name());
    let (mut ranked, mut ending) = (Vec::new(), Ending::default());
    // How many appended blocks are open, and whether a line break has been appended last.
    let (mut rank, mut blocks, mut is_after_break) = (Rank::Plain, 0usize, false);
    while ending.tokens.len() < MOST_TOKENS {
        if blocks == 0 && (!is_after_break || ending.takes_line_break) {
            let fitting = separators.iter().filter(|(kind, _)| state.stack.expects(tables, *kind));
            ranked.push((rank, ending.clone()));
            for &(separator, own_rank) in fitting.filter(|_| !is_after_break) {
                let tokens = [&ending.tokens[..], &[separator]].concat();
                let is_lost = (tokens.len() == 1 && !is_open)
                    && (own_rank == Rank::Plain || holds(separator));
                let rank = if is_lost { Rank::LostSeparator } else { rank.max(own_rank) };
                ranked.push((rank, Ending { tokens, ..ending.clone() }));
            }
        }
        let Some(kind) = scene.shortest.next_token(tables, &mut state.stack) else { break };
        let opening = state.nesting.waiting_for(kind);
        let is_outer = opening.is_some_and(|opening| opening.span.start < line.start);
        let is_dedent = layout.is_some_and(|layout| kind == layout.dedent);
        if kind == TerminalId::END || is_outer && scope == Scope::Line || is_dedent && blocks == 0 {
            break;
        }
        // No text makes a line of `layout` without a token on it.
        let is_newline = layout.is_some_and(|layout| kind == layout.newline);
        let follows_indent = layout.is_some_and(|it| ending.tokens.last() == Some(&it.indent));
        if is_newline && is_after_break || is_dedent && follows_indent {
            break;
        }
        blocks += usize::from(layout.is_some_and(|layout| kind == layout.indent));
        blocks -= usize::from(is_dedent);
        is_after_break = is_line_break(scene.engine, kind);
        if is_outer || is_after_break {
            rank = Rank::BeyondLine;
        }
        let span = Span::new(line.end, line.end);
        scene.engine.keep_track(&mut state, &Lexeme { kind, span, next: Cursor::default() });
        ending.opening = ending.opening.or(opening.filter(|opening| !opening.span.is_empty()));
        ending.takes_line_break = is_dedent;
        ending.tokens.push(kind);
    }
    let within = ranked.iter().take_while(|(rank, _)| *rank != Rank::BeyondLine).count();
    ranked[..within].reverse();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, ending)| ending).collect()
}

/// The signs that may separate this line from the next, each with the rank of an ending in it.
fn separators(scene: &Scene, line: Line) -> Vec<(TerminalId, Rank)> {
    let tables = scene.engine.job.tables;
    let literals =
        || tables.terminal_ids().filter_map(|id| Some((id, tables.terminal(id).literal()?)));
    let next = line.next().map_or("", |next| next.content().trim());
    let previous = line.previous().filter(|it| it.start >= scene.engine.job.origin.offset);
    let previous = previous.map_or("", |previous| previous.content().trim());
    let is_last_item = literals().any(|(id, text)| tables[id].closes && next.starts_with(text));
    let ranked = |(kind, sign): (TerminalId, &str)| match !is_last_item
        && (previous.ends_with(sign) || next.ends_with(sign))
    {
        true => Some((kind, Rank::Plain)),
        false => matches!(sign, "," | ";").then_some((kind, Rank::UnusualSeparator)),
    };
    literals().filter(|&(id, _)| is_separator(tables, id)).filter_map(ranked).collect()
}

/// Whether a terminal is a sign that adds no meaning, and is no bracket.
pub(super) fn is_separator(tables: &'static Tables, kind: TerminalId) -> bool {
    let (info, literal) = (&tables[kind], tables.terminal(kind).literal());
    literal.is_some_and(|sign| sign.bytes().all(|byte| byte.is_ascii_punctuation()))
        && (info.structural && !info.closes && info.closer.is_none())
}
