//! Makes the outline in one pass over the derivation, in preorder.
//!
//! It keeps two stacks: the open matches, and the open blocks. A word gets its place from the
//! outermost part that starts with it, since that part's role says what the word begins.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_grammar::ebnf::{AlternativeId, Hint, Site, Symbol};

use super::requests::{self, Requests};
use super::{
    BreakKind, BreakPoint, Child, Comments, Group, Hinted, Outline, OwnLine, Place, Placed,
};
use crate::format::parse::{Parse, Part, PartKind};
use crate::format::roles::{Affix, Position, Role, Roles};
use crate::format::spelling::{Bracket, Spelling};

/// A match whose children are being walked.
struct Frame {
    alternative: AlternativeId,
    /// Where it ends among the parts.
    end: usize,
    words: Range<usize>,
    /// The word on whose line its construct starts.
    construct: usize,
    /// The first word of the item that it is in.
    item: usize,
    /// How many blocks were open around it.
    outer_blocks: usize,
    /// Whether a comma here parts the items of the innermost block.
    has_block_commas: bool,
    /// Whether a `lines` on the use of a rule is still looking for its list.
    wants_lines: bool,
    /// The site of the last child that had a word.
    previous: Option<Site>,
    /// The first word of the element that the last child stands for.
    element_start: usize,
    is_in_body: bool,
    /// The groups of its clauses, of its operators and of its own commas.
    clauses: Option<usize>,
    chain: Option<usize>,
    list: Option<usize>,
}

/// What stands between brackets, in a body, or in the whole text.
struct Block {
    place: Place,
    group: Option<usize>,
    opener: Option<usize>,
    is_empty: bool,
    holds_statements: bool,
    /// The `item` and `has_block_commas` of the frame that opened it.
    outer: (usize, bool),
}

struct Walk<'a> {
    roles: &'a Roles,
    parse: &'a Parse,
    outline: Outline,
    frames: Vec<Frame>,
    blocks: Vec<Block>,
    /// For each word, the first from there on that is not white space.
    solid: Vec<usize>,
    /// The last such word that has its place.
    last: Option<usize>,
    requests: Requests,
}

pub(super) fn outline(roles: &Roles, parse: &Parse) -> Outline {
    let count = parse.words.len();
    let placed = |spelling| Placed {
        spelling,
        affix: Affix::None,
        place: Place::default(),
        comments: Comments::LikeTheWord,
        own_line: OwnLine::IfTheAuthorSays,
        break_point: None,
        starts_item: false,
        is_value: false,
        hinted: Hinted::Nothing,
        opener: None,
    };
    let spelling = |word| match parse.word(word).trim_start() {
        "" => Spelling::Blank,
        _ => roles.shapes.spelling(parse.words[word].kind),
    };
    let words: Vec<_> = (0..count).map(spelling).chain([Spelling::Layout]).map(placed).collect();
    let mut solid = vec![count; count + 1];
    for word in (0..count).rev() {
        solid[word] = if words[word].spelling == Spelling::Blank { solid[word + 1] } else { word };
    }
    let whole = Group { words: 0..count, gaps: Vec::new(), rank: 0, is_bare: false };
    let top = Block {
        place: Place::default(),
        group: Some(0),
        opener: None,
        is_empty: true,
        holds_statements: true,
        outer: (0, true),
    };
    let outline = Outline { words, groups: vec![whole] };
    let mut walk = Walk {
        roles,
        parse,
        outline,
        frames: Vec::new(),
        blocks: vec![top],
        solid,
        last: None,
        requests: Requests::default(),
    };
    parse.parts.iter().enumerate().for_each(|(index, part)| walk.visit(index, part));
    walk.finish()
}

impl Walk<'_> {
    fn visit(&mut self, index: usize, part: &Part) {
        while let Some(frame) = self.frames.pop_if(|frame| frame.end <= index) {
            self.blocks.truncate(frame.outer_blocks);
        }
        let first = self.solid[part.words.start];
        let Some(site) = part.site else { return self.enter(part, None) };
        if first >= part.words.end {
            return self.enter(part, None);
        }
        let (element, mut role) = self.roles.element(site);
        if site.slot.is_separator {
            role = self.separator_role(role, first);
        }
        let child = &Child { part, site, element, role, first };
        if self.frame().previous.is_none_or(|previous| previous.slot.position != site.slot.position)
        {
            (self.frame().element_start, self.frame().list) = (first, None);
        }
        self.open_or_close_body(child);
        let Frame { previous, wants_lines, .. } = *self.frame();
        self.requests.for_spaces(self.roles, &mut self.outline.words, child, previous);
        if self.last < Some(first) {
            self.place(child);
            self.last = Some(first);
        }
        let is_by_lines = self.blocks.len() > 1 || self.parse.rooms[part.words.end].has_any();
        requests::for_lines(&mut self.outline.words, child, wants_lines, is_by_lines);
        if part.words.len() == 1 && self.outline.words[first].affix == Affix::None {
            self.outline.words[first].affix = role.affix;
        }
        match part.kind {
            PartKind::Token(_) => self.pass_word(child),
            _ => self.enter(part, Some(child)),
        }
        let parent = self.frames.len() - 1 - usize::from(matches!(part.kind, PartKind::Match(_)));
        self.frames[parent].previous = Some(site);
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("every part but the root lies in a match")
    }

    fn block(&mut self) -> &mut Block {
        self.blocks.last_mut().expect("the whole text is a block")
    }

    /// A separator that is a word or a sign is an operator, unless it parts bodies as `elseif` does.
    fn separator_role(&mut self, list: Role, word: usize) -> Role {
        let (spelling, alternative) = (self.outline.words[word].spelling, self.frame().alternative);
        let plain = Role { position: list.position, ..Role::default() };
        match spelling {
            Spelling::Keyword | Spelling::Sign if self.roles.construct(alternative).is_chain => {
                Role { affix: Affix::Infix, ..plain }
            }
            Spelling::Keyword => Role { position: Position::Clause, ..plain },
            _ => plain,
        }
    }

    fn enter(&mut self, part: &Part, child: Option<&Child>) {
        let PartKind::Match(alternative) = part.kind else { return };
        let first = self.solid[part.words.start];
        let mut frame = Frame {
            alternative,
            end: part.end,
            words: part.words.clone(),
            construct: first,
            item: first,
            outer_blocks: self.blocks.len(),
            has_block_commas: true,
            wants_lines: false,
            previous: None,
            element_start: first,
            is_in_body: false,
            clauses: None,
            chain: None,
            list: None,
        };
        if let Some(child) = child {
            self.inherit(&mut frame, child);
        }
        let (construct, rank) = (self.roles.construct(alternative), 2 * self.frames.len() + 1);
        if construct.is_compound && frame.clauses.is_none() {
            frame.clauses = Some(self.add_group(frame.words.clone(), rank));
        }
        if construct.is_chain && frame.chain.is_none() {
            frame.chain = Some(self.add_group(frame.words.clone(), rank + 1));
        }
        self.frames.push(frame);
    }

    fn inherit(&self, frame: &mut Frame, Child { element, role, first, .. }: &Child) {
        let (ebnf, parent) = (self.roles.shapes.ebnf, &self.frames[self.frames.len() - 1]);
        let [own, outer] =
            [frame.alternative, parent.alternative].map(|it| self.roles.construct(it));
        let follows_comma = *first > 0 && self.outline.words[first - 1].spelling == Spelling::Comma;
        frame.item = if follows_comma { *first } else { parent.item };
        frame.has_block_commas = parent.has_block_commas && !role.starts_statement;
        frame.wants_lines =
            !element.is_list() && (parent.wants_lines || element.hints.has(Hint::Lines));

        let is_keyword = |it| self.roles.shapes.starts_with(it, |it| it == Spelling::Keyword);
        if role.position == Position::Clause
            || element.separator().is_some_and(is_keyword) && !outer.is_chain
        {
            frame.clauses = parent.clauses;
        }
        let level = |id: AlternativeId| (id.rule, ebnf[id].operator.map(|operator| operator.level));
        let is_tail = own.elements.first().is_some_and(|it| it.affix == Affix::Infix);
        if own.is_chain
            && (is_tail
                || level(frame.alternative) == level(parent.alternative)
                    && role.position == Position::Plain)
        {
            frame.chain = parent.chain;
        }

        let (word, starts_with_rule) = (
            &self.outline.words[*first],
            ebnf[frame.alternative].elements[0].symbol.rule().is_some(),
        );
        if word.spelling == Spelling::Opener(Bracket::Curly) {
            if parent.previous.is_none() || self.is_body_of(parent, *first) && !role.is_statement {
                frame.construct = parent.construct;
            }
        } else if own.is_compound
            && starts_with_rule
            && !word.starts_item
            && let Some(keyword) = first
                .checked_sub(1)
                .filter(|&it| self.outline.words[it].spelling == Spelling::Keyword)
        {
            frame.construct = keyword;
        }
    }

    /// Whether the `{` at `word` opens the body of the frame's construct, and is no operand in it.
    fn is_body_of(&self, frame: &Frame, word: usize) -> bool {
        let construct = self.roles.construct(frame.alternative);
        let follows_heading = word.checked_sub(1).is_some_and(|before| {
            let Placed { spelling, affix, .. } = self.outline.words[before];
            matches!(
                spelling,
                Spelling::Keyword | Spelling::Value | Spelling::Closer(_) | Spelling::Blank
            ) || matches!(affix, Affix::Closer | Affix::Postfix)
        });
        follows_heading && !construct.is_left_recursive && !construct.is_chain
    }

    fn add_group(&mut self, words: Range<usize>, rank: usize) -> usize {
        self.outline.groups.push(Group { words, gaps: Vec::new(), rank, is_bare: false });
        self.outline.groups.len() - 1
    }

    fn add_break_point(&mut self, word: usize, group: Option<usize>, kind: BreakKind) {
        if let Some(group) = group.filter(|_| word > 0) {
            self.outline.words[word].break_point = Some(BreakPoint { group, kind });
            self.outline.groups[group].gaps.push(word);
        }
    }

    fn open_block(&mut self, place: Place, group: Option<usize>, holds_statements: bool) {
        let outer = (self.frame().item, self.frame().has_block_commas);
        self.blocks.push(Block {
            place,
            group,
            opener: None,
            is_empty: true,
            holds_statements,
            outer,
        });
    }

    fn close_block(&mut self) -> Block {
        let block = self.blocks.pop().expect("a block is closed by the frame that opened it");
        (self.frame().item, self.frame().has_block_commas) = block.outer;
        block
    }

    fn open_or_close_body(&mut self, Child { element, role, site, first, .. }: &Child) {
        let is_body = role.position == Position::Body;
        if is_body == self.frame().is_in_body {
            return;
        }
        self.frame().is_in_body = is_body;
        if !is_body {
            self.close_block();
            return;
        }
        // A single statement such as the `if` of `else if` is best left on the line of its keyword.
        let is_brace = self.outline.words[*first].spelling == Spelling::Opener(Bracket::Curly);
        let may_break = role.starts_statement || site.slot.position > 1 && !is_brace;
        let is_deeper = !element.hints.has(Hint::Flat) && (role.starts_statement || !is_brace);
        let (place, group) =
            (Place { anchor: Some(self.frame().construct), is_deeper }, self.frame().clauses);
        self.open_block(place, group.filter(|_| may_break), role.starts_statement);
        self.frame().has_block_commas = !role.starts_statement;
    }

    /// Places the first word of a child, which is the outermost part that starts with that word.
    fn place(&mut self, child @ &Child { element, role, first: word, .. }: &Child) {
        let (construct, clauses) = (self.frame().construct, self.frame().clauses);
        let lined_up = Place { anchor: Some(construct), is_deeper: false };
        let is_flat = element.hints.has(Hint::Flat);
        let place = match role.position {
            Position::Closer => {
                let block = self.close_block();
                self.outline.words[word].opener = block.opener;
                if !block.is_empty {
                    self.add_break_point(word, block.group, BreakKind::BeforeCloser);
                }
                if block.place.is_deeper {
                    self.outline.words[word].comments = Comments::Deeper;
                }
                Place { is_deeper: false, ..block.place }
            }
            Position::End => {
                self.add_break_point(word, clauses, BreakKind::BeforeCloser);
                self.outline.words[word].comments = Comments::Deeper;
                lined_up
            }
            Position::Clause if construct < word => {
                self.add_break_point(word, clauses, BreakKind::Between);
                self.outline.words[word].comments = Comments::EitherWay;
                self.frame().item = word;
                lined_up
            }
            Position::LinedUp if construct < word => lined_up,
            _ if self.starts_item(child) => {
                self.block().place.is_deeper &= !(is_flat && role.position == Position::Inside);
                self.start_item(word)
            }
            _ if is_flat && construct < word => {
                self.frame().item = word;
                lined_up
            }
            _ => self.continue_item(child),
        };
        self.outline.words[word].place = place;
    }

    fn starts_item(&mut self, &Child { site, element, role, first, .. }: &Child) -> bool {
        let is_separator =
            matches!(self.outline.words[first].spelling, Spelling::Comma | Spelling::Semicolon);
        let Some(last) = self.last.filter(|_| !self.block().is_empty) else { return true };
        let Placed { spelling, affix, .. } = self.outline.words[last];
        let awaits_more = spelling == Spelling::Comma
            || affix == Affix::Infix
            || spelling.is_sign() && affix == Affix::None;
        let follows_break = last + 1 < first || self.parse.rooms[first].least > 0;
        let follows_statements =
            self.frame().previous.is_some_and(|it| self.roles.element(it).1.starts_statement);
        let is_in_block = matches!(role.position, Position::Inside | Position::Body);
        let is_only_list = self.roles.shapes.ebnf[site.alternative].elements.len() == 1
            && self.frame().item == self.solid[self.frames[self.frames.len() - 1].words.start]
            && !self.block().holds_statements;
        let is_listed = element.is_list()
            && element.separator().is_none()
            && role.affix == Affix::None
            && !self.roles.construct(site.alternative).is_chain;
        match spelling {
            _ if self.parse.gaps[first].level.is_some() => true,
            _ if is_separator || site.slot.is_separator => false,
            Spelling::Comma => self.frame().has_block_commas,
            Spelling::Semicolon => true,
            _ if follows_break && !awaits_more => true,
            _ => {
                role.starts_statement
                    || follows_statements && element.symbol.rule().is_some()
                    || is_listed && (is_in_block || is_only_list)
            }
        }
    }

    fn start_item(&mut self, word: usize) -> Place {
        let Block { place, group, is_empty, .. } = *self.block();
        self.add_break_point(
            word,
            group,
            if is_empty { BreakKind::AfterOpener } else { BreakKind::Between },
        );
        (self.block().is_empty, self.frame().item) = (false, word);
        self.outline.words[word].starts_item = true;
        place
    }

    fn continue_item(&mut self, &Child { part, role, first: word, .. }: &Child) -> Place {
        let (frame, rank) = (&self.frames[self.frames.len() - 1], 2 * self.frames.len());
        let (item, chain, spelling) = (frame.item, frame.chain, self.outline.words[word].spelling);
        let follows_comma =
            self.last.is_some_and(|last| self.outline.words[last].spelling == Spelling::Comma);
        let is_operand = follows_comma || chain.is_some();
        if spelling == Spelling::Opener(Bracket::Curly) && frame.construct < word && !is_operand {
            return Place { anchor: Some(frame.construct), is_deeper: false };
        }
        if role.affix == Affix::Infix {
            self.add_break_point(word, chain, BreakKind::BeforeOperator);
        } else if follows_comma {
            let words = frame.element_start.min(word - 1)..word;
            let list = frame.list.unwrap_or_else(|| self.add_group(words, rank));
            self.frame().list = Some(list);
            (self.outline.groups[list].words.end, self.outline.groups[list].is_bare) =
                (part.words.end, true);
            self.add_break_point(word, Some(list), BreakKind::Between);
        } else if matches!(spelling, Spelling::Comma | Spelling::Semicolon)
            && self.frame().has_block_commas
        {
            return self.block().place;
        }
        Place { anchor: Some(item).filter(|&item| item < word), is_deeper: true }
    }

    fn pass_word(&mut self, &Child { site, element, role, first: word, .. }: &Child) {
        let (alternative, words) =
            (&self.roles.shapes.ebnf[site.alternative], &mut self.outline.words);
        // A soft keyword that stands as a name is spaced like one.
        if let (Symbol::Terminal(terminal), false) = (element.symbol, site.slot.is_separator) {
            words[word].spelling = self.roles.shapes.spelling(terminal);
        }
        words[word].is_value = alternative.elements.len() == 1 || role.position == Position::End;
        let spelling = words[word].spelling;
        if words[word].affix == Affix::Infix && words[word].break_point.is_none() {
            let chain = self.frame().chain;
            self.add_break_point(word, chain, BreakKind::BeforeOperator);
        }
        if let Position::Opener { holds_list } = role.position {
            self.open_bracket(word, site, holds_list);
        } else if (spelling == Spelling::Keyword || spelling.is_sign())
            && self.blocks.len() == self.frame().outer_blocks
        {
            self.frame().has_block_commas = false;
        }
    }

    fn open_bracket(&mut self, word: usize, site: Site, holds_list: bool) {
        let is_brace = self.outline.words[word].spelling == Spelling::Opener(Bracket::Curly);
        let is_own_line = !is_brace || self.roles.construct(site.alternative).is_left_recursive;
        let anchor = if is_own_line { word } else { self.frame().construct };
        // The group's end is set once its closer is known.
        let group =
            (holds_list || is_brace).then(|| self.add_group(word..word, 2 * self.frames.len()));
        self.open_block(Place { anchor: Some(anchor), is_deeper: true }, group, is_brace);
        self.block().opener = Some(word);
        self.frame().has_block_commas = true;
    }

    fn finish(mut self) -> Outline {
        let Outline { words, groups } = &mut self.outline;
        for group in groups {
            group.words.end = group.words.end.max(group.gaps.last().map_or(0, |last| last + 1));
        }
        for word in 0..words.len() - 1 {
            // A line ends after a separator, and not before it.
            if matches!(
                words[word].spelling,
                Spelling::Comma | Spelling::Semicolon | Spelling::Blank
            ) {
                let own_line =
                    core::mem::replace(&mut words[word].own_line, OwnLine::IfTheAuthorSays);
                words[word + 1].own_line = own_line.max(words[word + 1].own_line);
            }
            // Comments before a line break that is a token are indented like the next line with text.
            if words[word].spelling == Spelling::Blank {
                let next = words[self.solid[word]];
                (words[word].place, words[word].comments) = (next.place, next.comments);
            }
        }
        self.outline
    }
}
