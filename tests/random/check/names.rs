//! Holds the class that the parser gave each name to what `tree.names()` resolves that name to.

use ll1::Recovery;
use ll1::inspect::SyntaxKind;

use super::{Case, Event, Run};

impl Case<'_> {
    pub(super) fn classes_agree_with_resolution(&self, Run { text, .. }: &Run) {
        if !self.grammar.lexicon.has_types {
            return;
        }
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let tree = (self.subject.syntax_tree)(text, recovery);
            let names = tree.names();
            for name in names.references() {
                let is_type = matches!(name.kind(), SyntaxKind::Token(it) if it.name() == "Type");
                let kind = names.resolve(name).map(|it| it.kind());
                let place = name.span();
                assert_eq!(is_type, kind == Some("ty"), "{recovery:?}: {place:?} names a {kind:?}");
                let mut earlier = names.definitions().filter(|it| it.node().span().end < place.end);
                let was_type =
                    earlier.any(|it| it.kind() == "ty" && it.node().text() == name.text());
                Event::TypeResolved.note_if(is_type);
                Event::TypeHidden.note_if(was_type && kind == Some("variable"));
                Event::TypeOutOfScope.note_if(was_type && kind.is_none());
            }
        }
    }
}
