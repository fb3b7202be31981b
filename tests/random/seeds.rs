//! Makes a grammar from a seed.
//!
//! The seeds take turns among the ways of lexing and, with another period, among the kinds of
//! rules. So any run of seeds has the rare kinds too, and a long one has each with each way of lexing.
//!
//! The seeds from [`WITH_BRACKETS`], [`WITH_REGIONS`] and [`WITH_TYPES`] on add one more feature to each
//! grammar.

use fastrand::Rng;

use crate::grammar::generate::{Recipe, generate};
use crate::grammar::terminal::{NAME, TYPE, Terminal};
use crate::grammar::{Grammar, Lexer, WaysOut};
use crate::oracle::plain::Plain;

/// The first seed whose grammar has `#[lookahead(k, brackets)]`.
pub const WITH_BRACKETS: u64 = 100_000;
/// The first seed whose grammar has `#[skip]` and `#[keep]`. Some of these have `brackets` too.
pub const WITH_REGIONS: u64 = 200_000;
/// The first seed whose grammar has scopes, definitions and `token Type = Name if refers(...)`. Some of
/// these have regions or `brackets` too.
pub const WITH_TYPES: u64 = 300_000;

#[derive(Clone, Copy)]
struct Lexing {
    lexer: Lexer,
    has_layout: bool,
    has_raw_token: bool,
}

const fn lexing(lexer: Lexer, has_layout: bool, has_raw_token: bool) -> Lexing {
    Lexing { lexer, has_layout, has_raw_token }
}

const LEXINGS: [Lexing; 7] = [
    lexing(Lexer::Ordinary, false, false),
    lexing(Lexer::Contextual, false, true),
    lexing(Lexer::Ordinary, true, false),
    lexing(Lexer::Extern, false, false),
    lexing(Lexer::Contextual, true, true),
    lexing(Lexer::Contextual, false, false),
    lexing(Lexer::Ordinary, false, false),
];

/// The ways out that the rules are given.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Ll1,
    Rewritten,
    /// `greedy`, `backtrack` or nothing on each rule.
    Ordered,
    Greedy,
    Lookahead,
    /// Lookahead, with two callers that put rival tokens after one rule.
    RivalCallers,
    LookaheadAndRewrite,
    /// Any ways out at all.
    Mixed,
}

/// A family, and what a grammar of it must be like.
type Focus = (Family, fn(&Grammar) -> bool);

const FOCI: [Focus; 18] = [
    (Family::Rewritten, Grammar::has_direct_left_recursion),
    (Family::RivalCallers, Grammar::looks_into_its_caller),
    (Family::Ordered, |it| it.needs(|ways| ways.backtrack)),
    (Family::Mixed, |it| it.needs(|ways| ways.rewrite && ways.greedy)),
    (Family::Lookahead, Grammar::is_contested),
    (Family::Ordered, Grammar::gives_up_a_sentence),
    (Family::Rewritten, Grammar::has_hidden_common_prefix),
    (Family::Ll1, Grammar::has_operators),
    (Family::Mixed, |it| it.needs(|ways| ways.rewrite && ways.backtrack)),
    (Family::LookaheadAndRewrite, Grammar::has_operators_that_start_alike),
    (Family::Ordered, Grammar::has_nonassoc),
    (Family::Rewritten, |it| it.has_indirect_left_recursion() && !it.has_operators()),
    (Family::Mixed, |it| it.needs(|ways| ways.lookahead.is_some() && ways.backtrack)),
    (Family::Lookahead, Grammar::has_levels),
    (Family::Rewritten, |it| it.has_twin_groups() && !it.has_left_recursion()),
    (Family::Ordered, |it| it.needs(|ways| ways.greedy)),
    (Family::LookaheadAndRewrite, Grammar::is_contested),
    (Family::Rewritten, |it| it.has_operators() && it.is_contested()),
];

/// The rules to which brackets or regions are added. Most have a proof, since only the recogniser
/// knows these features.
const HOSTS: [Focus; 9] = [
    (Family::Ll1, |_| true),
    (Family::Lookahead, Grammar::is_contested),
    (Family::Rewritten, |it| it.has_left_recursion() || it.is_contested()),
    (Family::Ordered, |it| it.needs(|ways| ways.backtrack)),
    (Family::Ll1, Grammar::has_operators),
    (Family::Lookahead, Grammar::has_operators),
    (Family::Ordered, |it| it.needs(|ways| ways.greedy)),
    (Family::LookaheadAndRewrite, Grammar::is_contested),
    (Family::Ll1, Grammar::has_lists),
];

/// The rules to which types are added. The macro refuses `backtrack` with those.
const TYPE_HOSTS: [Focus; 7] = [
    (Family::Ll1, Grammar::has_operators),
    (Family::Rewritten, Grammar::has_left_recursion),
    (Family::Lookahead, Grammar::is_contested),
    (Family::Greedy, |it| it.needs(|ways| ways.greedy)),
    (Family::Rewritten, Grammar::is_contested),
    (Family::Ll1, Grammar::has_lists),
    (Family::LookaheadAndRewrite, Grammar::has_operators),
];

/// The first attempt that gives a grammar of the seed's kind. The search can take a second.
pub fn search(seed: u64) -> u64 {
    let (lexing, (_, is_wanted)) = turn(seed);
    // A refusal is slow, so only a few grammars are there to see that the proof refuses them.
    let may_be_hopeless = seed % 11 == 10;
    let wants_soft = seed < WITH_TYPES && Rng::with_seed(seed).u8(..100) < 30;
    let fits = |grammar: &Grammar| {
        grammar.lexicon.has_raw_token() == lexing.has_raw_token
            && (!wants_soft || grammar.lexicon.soft != 0)
            && (seed < WITH_TYPES || grammar.has_scoped_types() && grammar.has_sound_marks())
            && Plain::new(grammar).is_tidy(grammar)
            && !grammar.repeats_nothing()
            && (grammar.uses(|ways| ways.rewrite) || !grammar.has_left_recursion())
            && is_wanted(grammar)
            && (may_be_hopeless || !grammar.is_hopeless())
            && grammar.has_texts()
            && (!has_brackets(seed) || grammar.needs_a_scan())
            && (!has_regions(seed) || grammar.has_working_regions())
    };
    (0..).find(|&attempt| fits(&grammar(seed, attempt))).unwrap()
}

pub fn grammar(seed: u64, attempt: u64) -> Grammar {
    let (lexing, (family, _)) = turn(seed);
    let mut rng = Rng::with_seed(seed << 32 | attempt);
    let mut recipe = recipe(lexing, family, &mut rng);
    if has_brackets(seed) {
        let rule = rng.usize(..recipe.ways_out.len());
        let ways = &mut recipe.ways_out[rule];
        (ways.lookahead, ways.brackets) = (Some(rng.u8(2..=3)), true);
    }
    if seed >= WITH_TYPES {
        // The macro refuses a soft keyword of a classified token.
        (recipe.has_types, recipe.soft) = (true, 0);
        *recipe.terminals.last_mut().unwrap() = TYPE;
    }
    if has_regions(seed) {
        let is_skippable = |it: &Terminal| !(it.entry().is_raw || recipe.has_types && it.is_name());
        let skippable = recipe.terminals.iter().copied().filter(is_skippable);
        let count = rng.usize(1..=2);
        recipe.skippable = rng.choose_multiple(skippable, count);
    }
    generate(&recipe, rng)
}

fn turn(seed: u64) -> (Lexing, Focus) {
    if seed >= WITH_TYPES {
        let focus = TYPE_HOSTS[seed as usize % TYPE_HOSTS.len()];
        return (lexing(Lexer::Ordinary, seed % 3 == 1, false), focus);
    }
    let foci = if seed < WITH_BRACKETS { &FOCI[..] } else { &HOSTS };
    let mut lexing = LEXINGS[seed as usize % LEXINGS.len()];
    if (WITH_BRACKETS..WITH_REGIONS).contains(&seed) && lexing.lexer == Lexer::Contextual {
        lexing = Lexing { lexer: Lexer::Ordinary, has_raw_token: false, ..lexing };
    }
    (lexing, foci[seed as usize % foci.len()])
}

/// The macro refuses `brackets` with a lexer that goes by context.
fn has_brackets(seed: u64) -> bool {
    seed >= WITH_BRACKETS
        && (seed < WITH_REGIONS
            || seed.is_multiple_of(4) && turn(seed).0.lexer != Lexer::Contextual)
}

fn has_regions(seed: u64) -> bool {
    seed >= WITH_REGIONS && (seed < WITH_TYPES || seed % 5 == 1)
}

fn recipe(lexing: Lexing, family: Family, rng: &mut Rng) -> Recipe {
    let rules = if family == Family::Rewritten { rng.usize(2..=3) } else { rng.usize(2..=4) };
    let mut all: Vec<_> = (0..rules).map(|_| ways_out(family, rng)).collect();
    if rng.bool() {
        all = vec![all[0]; rules];
    }
    Recipe {
        ways_out: all,
        lexer: lexing.lexer,
        has_layout: lexing.has_layout,
        terminals: terminals(lexing, rng),
        skips: skips(lexing, rng),
        has_ebnf: true,
        brackets: if lexing.has_layout { 30 } else { 12 },
        operators: if family == Family::Rewritten { 12 } else { 25 },
        levels: if family == Family::Lookahead { 50 } else { 20 },
        soft: 75,
        parameters: 45,
        rival_callers: match family {
            Family::RivalCallers => 100,
            Family::Ll1 => 0,
            _ => 8,
        },
        skippable: Vec::new(),
        has_types: false,
    }
}

fn ways_out(family: Family, rng: &mut Rng) -> WaysOut {
    let (none, lookahead) = (WaysOut::default(), Some(rng.u8(2..=4)));
    let mut sometimes = || rng.u8(..100) < 35;
    match family {
        Family::Ll1 => none,
        Family::Rewritten => WaysOut { rewrite: true, ..none },
        Family::Greedy => WaysOut { greedy: true, ..none },
        Family::Ordered if sometimes() => WaysOut { greedy: true, ..none },
        Family::Ordered => WaysOut { backtrack: !sometimes(), ..none },
        Family::Lookahead | Family::RivalCallers => WaysOut { lookahead, ..none },
        Family::LookaheadAndRewrite => WaysOut { lookahead, rewrite: !sometimes(), ..none },
        Family::Mixed => WaysOut {
            rewrite: sometimes(),
            greedy: sometimes(),
            backtrack: sometimes(),
            lookahead: lookahead.filter(|_| sometimes()),
            brackets: false,
        },
    }
}

fn terminals(lexing: Lexing, rng: &mut Rng) -> Vec<Terminal> {
    let mut some = |count, names| rng.choose_multiple(Terminal::all_named(names), count);
    let mut terminals = match (lexing.lexer, lexing.has_layout) {
        (Lexer::Extern, _) => some(12, "a b c d e f g h i j , ;"),
        (Lexer::Ordinary, _) => some(12, "a b c d e f g h i j , ; Str"),
        (Lexer::Contextual, has_layout) => {
            let literals = some(6, "1 < << <a > >> - -> . .. \"");
            let line_break = some(usize::from(!has_layout), "\n ;");
            let patterns = some(3, "Word Int Float Sign Tag Gap Str");
            [literals, line_break, patterns, some(2, "a ab b1")].concat()
        }
    };
    terminals.extend(match (lexing.has_raw_token, lexing.has_layout) {
        (false, _) => Vec::new(),
        (true, false) => some(2, "Text Chars Line"),
        (true, true) => some(2, "Line Line Chars"),
    });
    terminals.extend([NAME; 2]);
    terminals
}

fn skips(lexing: Lexing, rng: &mut Rng) -> Vec<Terminal> {
    let mut skips = Terminal::all_named(match (lexing.lexer, lexing.has_layout) {
        (Lexer::Extern, _) => return Vec::new(),
        (Lexer::Ordinary, _) if rng.bool() => return Vec::new(),
        (Lexer::Ordinary, _) => return Terminal::all_named("blanks comment"),
        (Lexer::Contextual, true) => "blanks comment raw_comment",
        (Lexer::Contextual, false) => "blanks breaks comment raw_comment",
    });
    skips.retain(|_| rng.u8(..100) < 60);
    skips
}
