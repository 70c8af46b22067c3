//! Versions of a system, which are text as typed.

/// Without the `v` of `v2.1`, for checks that must not be evaded or tripped by it.
pub fn plain(version: &str) -> &str {
    version.trim_start_matches(['v', 'V'])
}

/// Only versions of dotted numbers, such as `v2.10`, have a known order.
pub fn is_later(one: &str, other: &str) -> bool {
    let numbers = |version| -> Option<Vec<u64>> {
        plain(version).split('.').map(|part| part.parse().ok()).collect()
    };
    numbers(one).zip(numbers(other)).is_some_and(|(one, other)| one > other)
}
