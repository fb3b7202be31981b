//! The kinds of warning, by the names that `#[allow(...)]` takes.
//!
//! `docs/conflicts.md` says what each kind warns of, and how to cure it.

use crate::loc::Loc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lint {
    Unused,
    NeedlessAttribute,
    DeadAlternative,
    LooseOperand,
    DroppedLabel,
    LostLiteral,
    LostName,
    SplitWord,
    HiddenLiteral,
    SkippedToken,
    ForeignNotation,
    MisleadingPattern,
}

/// A part of the grammar in which a kind of warning is silenced.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub lint: Lint,
    pub scope: Loc,
}

impl Lint {
    pub const ALL: [Self; 12] = [
        Self::Unused,
        Self::NeedlessAttribute,
        Self::DeadAlternative,
        Self::LooseOperand,
        Self::DroppedLabel,
        Self::LostLiteral,
        Self::LostName,
        Self::SplitWord,
        Self::HiddenLiteral,
        Self::SkippedToken,
        Self::ForeignNotation,
        Self::MisleadingPattern,
    ];

    /// Whether such a warning is shown beside errors too, because it may name their cause.
    pub fn may_explain_errors(self) -> bool {
        matches!(self, Self::ForeignNotation | Self::MisleadingPattern)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::NeedlessAttribute => "needless_attribute",
            Self::DeadAlternative => "dead_alternative",
            Self::LooseOperand => "loose_operand",
            Self::DroppedLabel => "dropped_label",
            Self::LostLiteral => "lost_literal",
            Self::LostName => "lost_name",
            Self::SplitWord => "split_word",
            Self::HiddenLiteral => "hidden_literal",
            Self::SkippedToken => "skipped_token",
            Self::ForeignNotation => "foreign_notation",
            Self::MisleadingPattern => "misleading_pattern",
        }
    }
}
