//! Boxes and links, to be laid out in layers: trees, block diagrams, state diagrams.

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub title: String,
    pub direction: Direction,
    /// The first node leads the layout.
    pub nodes: Vec<Node>,
    /// Cycles are allowed.
    pub edges: Vec<Edge>,
}

impl Diagram {
    pub fn new(title: String, direction: Direction) -> Self {
        Self { title, direction, ..Self::default() }
    }

    /// Adds a node and returns its index.
    pub fn node(
        &mut self,
        shape: Shape,
        label: impl Into<String>,
        detail: impl Into<String>,
    ) -> usize {
        self.nodes.push(Node { shape, label: label.into(), detail: detail.into() });
        self.nodes.len() - 1
    }

    pub fn edge(&mut self, from: usize, to: usize, label: impl Into<String>, arrow: bool) {
        self.edges.push(Edge { from, to, label: label.into(), arrow });
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Down,
    Right,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub shape: Shape,
    pub label: String,
    /// Smaller text under the label, such as a probability.
    pub detail: String,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub arrow: bool,
}

/// Fault-tree shapes are a labelled box over the symbol of IEC 61025.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Block,
    /// Where a signal enters or leaves.
    Terminal,
    /// A dot where paths meet, or a small circle if it has a label such as "2/3".
    Junction,
    State,
    FailedState,
    And,
    Or,
    Xor,
    Not,
    AtLeast(usize),
    BasicEvent,
    HouseEvent,
    /// A gate that is developed in another place.
    Transfer,
}
