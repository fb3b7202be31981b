//! How many line-break tokens a piece of the grammar needs, and how many it allows.

/// No more is ever needed than the end of a line and a blank line, so this many stand for any number.
const MANY: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Room {
    pub least: usize,
    most: usize,
}

impl Room {
    pub const NONE: Self = Self { least: 0, most: 0 };
    pub const ONE: Self = Self { least: 1, most: 1 };

    /// Whether a line can end here.
    pub fn has_any(self) -> bool {
        self.most > 0
    }

    /// Whether any number of lines can end here, as those of comments do.
    pub fn is_unlimited(self) -> bool {
        self.most == MANY
    }

    pub fn holds(self, count: usize) -> bool {
        self.least <= count && count.min(MANY) <= self.most
    }

    pub(super) fn then(self, next: Self) -> Self {
        Self { least: self.least.saturating_add(next.least), most: MANY.min(self.most + next.most) }
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    pub(super) fn optional(self) -> Self {
        self.or(Self::NONE)
    }

    pub(super) fn repeated(self) -> Self {
        if self.has_any() { Self { most: MANY, ..self } } else { self }
    }
}
