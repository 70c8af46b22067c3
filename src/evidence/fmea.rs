//! Evidence of kind `fmea`.

use crate::case::Kind;

pub const KIND: Kind = Kind { name: "fmea", help: "", keys: &[], judges: true, read: |_, _| None };
