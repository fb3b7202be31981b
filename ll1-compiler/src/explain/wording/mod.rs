//! The text of the errors and warnings about conflicts, left recursion and the attributes that
//! resolve them. Messages use only names that the user wrote, and never those of generated rules.

mod brackets;
mod conflict;
mod cycle;
mod describer;
mod errors;
mod help;
mod lost_names;
mod obstacles;
mod reasons;
mod regions;
mod rules;
mod sides;

use describer::Describer;
pub use errors::report_conflicts;
pub use lost_names::warn_of_lost_names;
pub use regions::report_region_faults;
pub use rules::{report_unproductive, warn_of_loose_operands, warn_of_needless_attributes};
