//! Evidence of kind `junit`.

use crate::case::Kind;

pub const KIND: Kind = Kind { name: "junit", help: "", keys: &[], judges: true, read: |_, _| None };
