//! The structure of a block diagram: how it is read, when it fails, and how it is drawn.

use std::collections::BTreeSet;

use super::gates::{list_key, listed};
use super::tree::{Connective, Tree};
use crate::case::{Field, Fields, Key, Reader, Shape};
use crate::codes::Code;
use crate::exhibit::{self, Diagram, Direction};
use crate::solve::logic::Network;
use crate::source::Finding;

pub(super) const STRUCTURE: Shape = Shape::Either(&[Shape::Text, Shape::Fields(KEYS)]);

const MEMBERS: Shape = Shape::List(&Shape::Any);
const KEYS: &[Key] = &[
    Key::optional("series", MEMBERS, "It works while all of these do."),
    Key::optional("parallel", MEMBERS, "It works while any of these does."),
    Key::optional("at_least", Shape::Count, "It works while so many of `of` do."),
    Key::optional("of", MEMBERS, "The members of `at_least`."),
    Key::optional(
        "network",
        Shape::List(&Shape::TEXTS),
        "One-way links `[from, to]` that lead from `in` to `out`.",
    ),
];

/// A block is the element that its name stands for.
pub(super) enum Arrangement {
    Block(usize),
    Series(Vec<Arrangement>),
    /// So many must work.
    Vote(usize, Vec<Arrangement>),
    Network(BTreeSet<(usize, usize)>),
}

/// The arrangement, and the element that is true when it has failed.
pub(super) fn read(
    reader: &mut Reader,
    field: Field,
    tree: &mut Tree,
) -> Option<(Arrangement, usize)> {
    let node = field.node?;
    if !node.is_map() {
        let block = tree.find(reader.text(field)?, "block", &node.at, reader.findings)?;
        return Some((Arrangement::Block(block), block));
    }
    let fields = reader.fields(node, &[KEYS])?;
    let kind = reader.one_of(&fields, &["series", "parallel", "at_least", "network"])?;
    let key = list_key(reader, &fields, kind);
    if kind == "network" {
        return read_network(reader, &fields, tree);
    }
    let mut members = Vec::new();
    let inputs = listed(reader, &fields, key, |reader, item| {
        let (member, failure) = read(reader, item, tree)?;
        members.push(member);
        Some(failure)
    })?;
    let (arrangement, connective) = match kind {
        "series" => (Arrangement::Series(members), Connective::Or),
        "parallel" => (Arrangement::Vote(1, members), Connective::And),
        _ => {
            let least = tree.check_vote(
                reader.count(fields.get(kind))?,
                &inputs,
                fields.position(kind),
                reader.findings,
            )?;
            (Arrangement::Vote(least, members), Connective::AtLeast(inputs.len() - least + 1))
        }
    };
    Some((
        arrangement,
        tree.gate(connective, inputs.into_iter().collect::<Option<Vec<_>>>()?, &node.at),
    ))
}

fn read_network(
    reader: &mut Reader,
    fields: &Fields,
    tree: &mut Tree,
) -> Option<(Arrangement, usize)> {
    let at = fields.position("network");
    let links: Vec<_> =
        fields.get("network").items().map(|link| read_link(reader, link, tree)).collect();
    let links: Vec<_> = links.into_iter().collect::<Option<_>>()?;
    let network = Network::new(&links);
    let useful: BTreeSet<_> =
        network.blocks_on_the_way().into_iter().chain([Network::ENTRY, Network::EXIT]).collect();
    for (link, item) in links.iter().zip(fields.get("network").items()) {
        if !useful.contains(&link.0) || !useful.contains(&link.1) {
            let finding =
                Finding::warning(Code::Unused, "this link lies on no path from `in` to `out`")
                    .at(&item.node?.at);
            reader.findings.push(finding.hint("links are one-way: `[from, to]`"));
        }
    }
    let failure = network.failure(
        |block| block,
        |least, inputs| tree.gate([Connective::Or, Connective::And][least - 1], inputs, at),
    );
    let finding = match failure {
        Ok(Some(failure)) => {
            return Some((Arrangement::Network(links.into_iter().collect()), failure));
        }
        Ok(None) if links.contains(&(Network::ENTRY, Network::EXIT)) => Finding::error(
            Code::BadValue,
            "a link joins `in` to `out`, so this network cannot fail",
        )
        .hint("put a block between them"),
        Ok(None) => Finding::error(Code::BadValue, "no path leads from `in` to `out`")
            .hint("links are one-way: `[from, to]`"),
        Err(_) => Finding::error(Code::TooLarge, "this network has too many cross-links to solve")
            .hint("split it into networks in series"),
    };
    reader.refuse(finding.at(at))
}

fn read_link(reader: &mut Reader, link: Field, tree: &mut Tree) -> Option<(usize, usize)> {
    let [from, to] = link.node?.items() else {
        let finding = Finding::error(Code::BadValue, "a link has two ends")
            .hint("write links as in `[[in, a], [a, out]]`");
        return reader.refuse(finding.at(&link.node?.at));
    };
    let [from, to] = [(from, "in", Network::ENTRY), (to, "out", Network::EXIT)].map(
        |(end, terminal, number)| {
            let refusal = |message: String, hint| {
                Finding::error(Code::BadValue, message).at(&end.at).hint(hint)
            };
            match reader.text(end)? {
                name @ ("in" | "out") if tree.named(name).is_some() => reader.refuse(refusal(
                    format!("`{name}` is both a block and an end of the network"),
                    "rename the block",
                )),
                name if name == terminal => Some(number),
                name @ ("in" | "out") => reader.refuse(refusal(
                    format!("`{name}` is at the wrong end of this link"),
                    "write `[from, to]`",
                )),
                name => tree.find(name, "block", &end.at, reader.findings),
            }
        },
    );
    from.zip(to)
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
        let mut diagram = Diagram { title, direction: Direction::Right, ..Diagram::default() };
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
