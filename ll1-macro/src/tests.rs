//! Tests of the passes together.
