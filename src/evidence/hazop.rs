//! Evidence of kind `hazop`.

use crate::case::Kind;

pub const KIND: Kind = Kind { name: "hazop", help: "", keys: &[], judges: true, read: |_, _| None };
