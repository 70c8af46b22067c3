//! The keys that a map may have. One list serves the check for unknown keys and the editors' schema.

#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub name: &'static str,
    pub shape: Shape,
    pub required: bool,
    /// One sentence, which an editor shows.
    pub help: &'static str,
}

impl Key {
    pub const fn required(name: &'static str, shape: Shape, help: &'static str) -> Self {
        Self { name, shape, required: true, help }
    }

    pub const fn optional(name: &'static str, shape: Shape, help: &'static str) -> Self {
        Self { name, shape, required: false, help }
    }
}

/// What a key's value looks like.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Text, an id or a path.
    Text,
    /// A number or an expression with units.
    Value,
    /// A whole number.
    Count,
    Flag,
    Choice(&'static [&'static str]),
    /// A list, or one item without brackets.
    List(&'static Shape),
    /// Names of the user's choice, each with a value of this shape.
    Named(&'static Shape),
    Fields(&'static [Key]),
    Either(&'static [Shape]),
    /// For structures that contain themselves.
    Any,
}

impl Shape {
    /// Ids, paths or words.
    pub const TEXTS: Self = Self::List(&Self::Text);
}
