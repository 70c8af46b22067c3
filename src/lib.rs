//! Safety cases as YAML in git.
