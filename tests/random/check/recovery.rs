//! The properties of the entry points that go on after an error, in both ways of recovery.

use ll1::{DEFAULT_MAX_DEPTH, Error, Recovery, Repair};

use super::{Case, Event, Run, essence};
use crate::grammar::Lexer;
use crate::subject::Log;

impl Case<'_> {
    pub(super) fn recovers(&self, run: &Run) {
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let errors = (self.subject.check)(run.text, DEFAULT_MAX_DEPTH, recovery);
            self.engines_agree(run, &errors, recovery);
            self.recover_agrees(run, &errors, recovery);
            self.inspection_agrees(run.text, &errors, recovery);
            errors_are_sound(run.text, &errors, recovery);
            self.repairs_give_text_that_parses(run.text, &errors);
        }
    }

    /// Repairs are in order and never overlap, and the text with all of them is in the language.
    fn repairs_give_text_that_parses(&self, text: &str, errors: &[Error]) {
        let spans: Vec<_> = errors.iter().filter_map(|it| Some(it.repair()?.span())).collect();
        assert!(spans.windows(2).all(|two| two[0].end <= two[1].start), "overlap: {errors:?}");
        if errors.is_empty() || errors.iter().any(|error| error.replacement().is_none()) {
            return;
        }
        let mut repaired = String::from(text);
        // The extern lexer splits at blanks, which ll1 cannot know.
        let blank = if self.grammar.lexicon.lexer == Lexer::Extern { " " } else { "" };
        for (error, span) in errors.iter().zip(spans).rev() {
            let new = [blank, error.replacement().unwrap(), blank].concat();
            repaired.replace_range(span.range(), &new);
        }
        let (parsed, verdict) = (self.parse(&repaired), self.recogniser.read(&repaired));
        assert_eq!(parsed.as_ref().err(), None, "{repaired:?} after {errors:?}");
        self.agrees_with_the_recogniser(&Run { text: &repaired, parsed, log: Log::new(), verdict });
        Event::RepairsApplied.note_if(true);
        Event::SeveralRepairsApplied.note_if(errors.len() > 1);
        let is_finish = |error: &Error| matches!(error.repair(), Some(Repair::Finish(_)));
        Event::LineFinished.note_if(errors.iter().any(is_finish));
    }

    /// One edit of `valid` gave `damaged`, so recovery must find the edit back, or one as good.
    /// It cannot bring back a definition, whose loss changes the class of later names.
    pub(super) fn finds_one_mistake(&self, valid: &str, damaged: &str) {
        if self.grammar.is_proved()
            && !self.grammar.lexicon.has_types
            && self.grammar.lexicon.is_free_form()
            && self.recogniser.read(valid).accepts
            && !self.recogniser.read(damaged).passed_over_a_name
            && self.parse(damaged).is_err()
        {
            let errors = (self.subject.check)(damaged, DEFAULT_MAX_DEPTH, Recovery::Repair);
            assert_eq!(errors.len(), 1, "one mistake in {valid:?} gives\n{errors}");
            Event::OneMistake.note_if(true);
        }
    }

    /// The generated functions and the table-driven engine find the same first error.
    fn engines_agree(&self, Run { text, parsed, .. }: &Run, errors: &[Error], recovery: Recovery) {
        assert_eq!(errors.is_empty(), parsed.is_ok(), "{recovery:?}: {errors:?}");
        if self.ends_alike(text) {
            let first = parsed.as_ref().err().map(essence);
            assert_eq!(errors.first().map(essence), first, "{recovery:?}");
            let error = (self.subject.parse)(&mut Log::new(), text, 1).err();
            let errors = (self.subject.check)(text, 1, recovery);
            let first = errors.first().map(essence);
            assert_eq!(first, error.as_ref().map(essence), "{recovery:?} at depth 1");
        }
    }

    fn recover_agrees(&self, run: &Run, errors: &[Error], recovery: Recovery) {
        let mut log = Log::new();
        let recovered = (self.subject.recover)(&mut log, run.text, recovery);
        if self.grammar.lexicon.lexer != Lexer::Extern {
            assert_eq!(recovered.errors, errors, "{recovery:?}");
        } else if self.ends_alike(run.text) {
            // `recover` has only the tokens, so it words errors otherwise and has less evidence.
            let [own, other] = [&recovered.errors, errors].map(|all| all.first().map(essence));
            assert_eq!(own, other, "{recovery:?}");
        }
        assert!(recovered.tree.is_some() || !self.grammar.rules[0].recovers, "{recovery:?}");
        if let Ok(tree) = &run.parsed {
            assert_eq!((recovered.tree.as_ref(), &log), (Some(tree), &run.log), "{recovery:?}");
        }
    }

    fn inspection_agrees(&self, text: &str, errors: &[Error], recovery: Recovery) {
        assert_eq!(**(self.subject.trace)(text, recovery).errors(), *errors, "{recovery:?}");
        let tree = (self.subject.syntax_tree)(text, recovery);
        assert_eq!(**tree.errors(), *errors, "{recovery:?}");
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text, "{recovery:?}");
        // No oracle says what can come after an error, but completion must return.
        let offsets = [text.len(), text.len() * 2 / 3].into_iter();
        for offset in offsets.filter(|&offset| text.is_char_boundary(offset)) {
            (self.subject.expected_at)(text, offset, recovery);
        }
    }
}

/// What holds for the errors of any text and for their repairs, whatever the grammar.
fn errors_are_sound(text: &str, errors: &[Error], recovery: Recovery) {
    Event::SeveralErrors.note_if(errors.len() > 1);
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{recovery:?}: {errors:?}");
    for (index, error) in errors.iter().enumerate() {
        let is_same = |it: &Error| (it.span(), it.message()) == (error.span(), error.message());
        assert!(!errors[..index].iter().any(is_same), "{recovery:?} says twice: {error}");
        let spans = [Some(error.span()), error.opener(), error.repair().map(|it| it.span())];
        let is_in_text = spans.iter().flatten().all(|span| text.get(span.range()).is_some());
        assert!(is_in_text, "{recovery:?} points outside the text: {error:?}");
    }
}
