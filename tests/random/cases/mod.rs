//! What the scratch crate needs to make a grammar from its seed and to check its parser.
//! The models here follow the manual, and share no code with the macro or the runtime.

pub mod check;
mod derivation;
mod driving;
mod earley;
pub mod family;
mod generate;
pub mod kinds;
mod lossless;
pub mod model;
mod plain;
mod predictor;
mod sample;
mod sets;
mod source;
mod watchdog;

use super::subject;
