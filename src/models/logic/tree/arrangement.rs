//! The blocks of a diagram as they are connected, and their picture.

use std::collections::BTreeSet;

use crate::exhibit::{self, Diagram, Direction};
use crate::solve::logic::Network;

/// A block is the element that its name stands for.
pub enum Arrangement {
    Block(usize),
    Series(Vec<Arrangement>),
    /// So many must work.
    Vote(usize, Vec<Arrangement>),
    Network(BTreeSet<(usize, usize)>),
}

impl Arrangement {
    pub fn blocks(&self) -> usize {
        match self {
            Self::Block(_) => 1,
            Self::Series(members) | Self::Vote(_, members) => {
                members.iter().map(Self::blocks).sum()
            }
            Self::Network(links) => {
                links.iter().map(|link| link.1).collect::<BTreeSet<_>>().len() - 1
            }
        }
    }

    /// `describe` gives the label and the detail of a block.
    pub fn diagram(&self, title: String, describe: &dyn Fn(usize) -> (String, String)) -> Diagram {
        let mut diagram = Diagram::new(title, Direction::Right);
        let entry = diagram.node(exhibit::Shape::Terminal, "in", "");
        let ends = self.draw(&mut diagram, entry, describe);
        let exit = diagram.node(exhibit::Shape::Terminal, "out", "");
        ends.into_iter().for_each(|end| diagram.edge(end, exit, "", false));
        diagram
    }

    /// Draws onward from the node `from`, and gives the nodes at which it ends.
    fn draw(
        &self,
        diagram: &mut Diagram,
        from: usize,
        describe: &dyn Fn(usize) -> (String, String),
    ) -> Vec<usize> {
        let block = |diagram: &mut Diagram, block| {
            let (label, detail) = describe(block);
            diagram.node(exhibit::Shape::Block, label, detail)
        };
        let join = |diagram: &mut Diagram, ends: Vec<usize>, label: String| match ends[..] {
            [only] if label.is_empty() => only,
            _ => {
                let junction = diagram.node(exhibit::Shape::Junction, label, "");
                ends.into_iter().for_each(|end| diagram.edge(end, junction, "", false));
                junction
            }
        };
        match self {
            Self::Block(element) => {
                let node = block(diagram, *element);
                diagram.edge(from, node, "", false);
                vec![node]
            }
            Self::Series(members) => members.iter().fold(vec![from], |ends, member| {
                let from = join(diagram, ends, String::new());
                member.draw(diagram, from, describe)
            }),
            Self::Vote(1, members) => {
                members.iter().flat_map(|member| member.draw(diagram, from, describe)).collect()
            }
            Self::Vote(least, members) => {
                let votes = members.iter().map(|member| {
                    let ends = member.draw(diagram, from, describe);
                    join(diagram, ends, String::new())
                });
                let votes = votes.collect();
                vec![join(diagram, votes, format!("{least}/{}", members.len()))]
            }
            Self::Network(links) => {
                let mut nodes = std::collections::BTreeMap::from([(Network::ENTRY, from)]);
                let mut ends = Vec::new();
                for &(start, end) in links {
                    let mut node =
                        |element| *nodes.entry(element).or_insert_with(|| block(diagram, element));
                    match (node(start), (end != Network::EXIT).then(|| node(end))) {
                        (start, Some(end)) => diagram.edge(start, end, "", true),
                        (start, None) => ends.push(start),
                    }
                }
                ends
            }
        }
    }
}
