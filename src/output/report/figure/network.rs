//! Block diagrams, state diagrams and other boxes joined by lines.

use super::atlas::{PAGE_HEIGHT, PAGE_WIDTH};
use super::canvas::{
    Anchor, At, BLUE, BLUE_WASH, Canvas, Drawing, Font, INK, MUTED, Paint, Point, RED, RED_WASH,
    WASH,
};
use super::lanes::{self, Layout};
use super::metrics::LINE;
use super::text::{Inscription, widest, wrap};
use crate::exhibit::{Diagram, Direction, Edge, Node, Shape};

const MARGIN: f64 = 6.0;
const LOOP: f64 = 18.0;
const LINK: Paint = Paint::line(MUTED).width(1.1);

/// A node's text and the size of its outline.
struct Body {
    text: Inscription,
    size: Point,
    /// The label of its edges to itself.
    self_loop: Option<String>,
}

impl Body {
    fn new(node: &Node) -> Self {
        let text = Inscription::new(node, 116.0, [6, 4]);
        let (width, height) = text.size;
        let size = match node.shape {
            Shape::Junction if height == 0.0 => (5.0, 5.0),
            Shape::Junction => (width.hypot(height) + 6.0, width.hypot(height) + 6.0),
            Shape::Terminal => ((width + 16.0).max(12.0), height.max(4.0) + 8.0),
            Shape::State | Shape::FailedState => {
                ((width + 28.0).max(64.0), height.max(LINE) + 22.0)
            }
            _ => ((width + 16.0).max(64.0), height.max(LINE) + 16.0),
        };
        Self { text, size, self_loop: None }
    }
}

struct Network<'a> {
    direction: Direction,
    /// Transitions are curves; wires bend at right angles.
    curved: bool,
    bodies: &'a [Body],
    edges: &'a [(&'a Edge, Vec<String>)],
    layout: Layout,
}

pub fn draw(diagram: &Diagram) -> Drawing {
    let mut bodies: Vec<Body> = diagram.nodes.iter().map(Body::new).collect();
    let mut edges = Vec::new();
    for edge in &diagram.edges {
        if edge.from == edge.to {
            let label = bodies[edge.from].self_loop.get_or_insert_default();
            *label += &format!("{}{}", if label.is_empty() { "" } else { ", " }, edge.label);
        } else {
            edges.push((edge, wrap(&edge.label, Font::SMALL, 96.0, 4)));
        }
    }
    // One-way links are curves, since wires that share a stretch would read as joined.
    let curved = diagram.edges.iter().all(|edge| edge.arrow)
        || diagram.nodes.iter().any(|node| matches!(node.shape, Shape::State | Shape::FailedState));
    // Turn the diagram only if that makes it much easier to read on a page.
    let mut network = Network::new(diagram.direction, curved, &bodies, &edges);
    if network.printed_scale() < 0.85 {
        let other =
            if diagram.direction == Direction::Down { Direction::Right } else { Direction::Down };
        let turned = Network::new(other, curved, &bodies, &edges);
        if turned.printed_scale() > 1.15 * network.printed_scale() {
            network = turned;
        }
    }
    let (width, height) = network.size();
    let mut canvas = Canvas::new(&diagram.title, width, height);
    network.links(&mut canvas, diagram);
    for (index, node) in diagram.nodes.iter().enumerate() {
        network.node(&mut canvas, index, node.shape);
    }
    canvas.finish()
}

/// Converts between (x, y) and (along, across).
fn turn(direction: Direction, (a, b): Point) -> Point {
    if direction == Direction::Right { (a, b) } else { (b, a) }
}

impl<'a> Network<'a> {
    fn new(
        direction: Direction,
        curved: bool,
        bodies: &'a [Body],
        edges: &'a [(&'a Edge, Vec<String>)],
    ) -> Self {
        let room = |body: &Body| {
            let (along, across) = turn(direction, body.size);
            let Some(label) = &body.self_loop else { return (along, across) };
            let label = turn(direction, (Font::SMALL.width(label), LINE));
            (along.max(label.0), across + 2.0 * (LOOP + label.1))
        };
        let lane = |(edge, label): &(&Edge, Vec<String>)| {
            let size = (widest(label, Font::SMALL), label.len() as f64 * LINE);
            (edge.from, edge.to, turn(direction, size))
        };
        let rooms = Vec::from_iter(bodies.iter().map(room));
        let layout = lanes::lay_out(&rooms, &Vec::from_iter(edges.iter().map(lane)), !curved);
        Self { direction, curved, bodies, edges, layout }
    }

    fn size(&self) -> Point {
        let (width, height) = turn(self.direction, self.layout.size);
        (width + 2.0 * MARGIN, height + 2.0 * MARGIN)
    }

    fn printed_scale(&self) -> f64 {
        (PAGE_WIDTH / self.size().0).min(PAGE_HEIGHT / self.size().1).min(1.0)
    }

    fn pixel(&self, at: Point) -> Point {
        turn(self.direction, (at.0 + MARGIN, at.1 + MARGIN))
    }

    /// Where each edge leaves and arrives, across the flow. Arrows at a state get a place each.
    fn ports(&self, diagram: &Diagram) -> Vec<[f64; 2]> {
        let mut sides = vec![[Vec::new(), Vec::new()]; self.bodies.len()];
        for (index, ((edge, _), route)) in self.edges.iter().zip(&self.layout.routes).enumerate() {
            for (end, node, (towards, _)) in
                [(0, edge.from, route[0]), (1, edge.to, route[route.len() - 1])]
            {
                sides[node][usize::from(towards.0 > self.layout.centres[node].0)]
                    .push((towards.1, index, end));
            }
        }
        let mut ports = vec![[0.0; 2]; self.edges.len()];
        for (node, sides) in sides.iter_mut().enumerate() {
            let is_state = matches!(diagram.nodes[node].shape, Shape::State | Shape::FailedState);
            let room =
                if is_state { turn(self.direction, self.bodies[node].size).1 - 18.0 } else { 0.0 };
            for side in sides {
                side.sort_by(|a, b| a.0.total_cmp(&b.0));
                let gaps = side.len() as f64 - 1.0;
                let step = (room / gaps.max(1.0)).min(22.0);
                for (place, &(_, index, end)) in side.iter().enumerate() {
                    ports[index][end] =
                        self.layout.centres[node].1 + (place as f64 - gaps / 2.0) * step;
                }
            }
        }
        ports
    }

    fn links(&self, canvas: &mut Canvas, diagram: &Diagram) {
        let curved = self.curved;
        let (centres, depths) = (&self.layout.centres, &self.layout.depths);
        for (((edge, label), route), ports) in
            self.edges.iter().zip(&self.layout.routes).zip(self.ports(diagram))
        {
            let leaving = (route[0].0.0 - centres[edge.from].0).signum();
            let arriving = (centres[edge.to].0 - route[route.len() - 1].0.0).signum();
            let half = |node: usize| turn(self.direction, self.bodies[node].size).0 / 2.0;
            let start = (centres[edge.from].0 + leaving * half(edge.from), ports[0]);
            let end = (centres[edge.to].0 - arriving * half(edge.to), ports[1]);
            // Straight runs through the layers, as (start, end, across), with a bend between each two.
            let mut runs =
                vec![(start.0, centres[edge.from].0 + leaving * depths[edge.from] / 2.0, start.1)];
            let straight = if curved { 0.0 } else { leaving / 2.0 };
            // A wire needs no lane between two layers, unless its label is there.
            let needed = |index: usize| {
                curved || index % 2 == 1 || (index == route.len() / 2 && !label.is_empty())
            };
            let waypoints =
                (0..route.len()).filter(|&index| needed(index)).map(|index| route[index]);
            runs.extend(
                waypoints
                    .map(|(at, depth)| (at.0 - straight * depth, at.0 + straight * depth, at.1)),
            );
            let approach =
                (depths[edge.to] / 2.0).max(half(edge.to) + if curved { 6.0 } else { 0.0 });
            runs.push((centres[edge.to].0 - arriving * approach, end.0, end.1));
            let at = |along: f64, across: f64| At(self.pixel((along, across)));
            let mut data = format!("M{}L{}", at(start.0, start.1), at(runs[0].1, start.1));
            for pair in runs.windows(2) {
                let ((_, from, a), (to, until, b)) = (pair[0], pair[1]);
                let middle = (from + to) / 2.0;
                let bend = if curved { 'C' } else { 'L' };
                let [p, q, r, s] = [at(middle, a), at(middle, b), at(to, b), at(until, b)];
                data += &format!("{bend}{p} {q} {r}L{s}");
            }
            canvas.path(data, LINK);
            if edge.arrow {
                let neck = self.pixel((end.0 - arriving, end.1));
                canvas.arrowhead(neck, self.pixel(end), Paint::solid(MUTED));
            }
        }
        for ((_, label), route) in self.edges.iter().zip(&self.layout.routes) {
            let (x, y) = self.pixel(route[route.len() / 2].0);
            for (index, line) in label.iter().enumerate() {
                let y = y + (index as f64 - (label.len() as f64 - 1.0) / 2.0) * LINE;
                canvas.label((x, y), line, Font::SMALL.colour(INK));
            }
        }
    }

    fn node(&self, canvas: &mut Canvas, index: usize, shape: Shape) {
        let (body, centre) = (&self.bodies[index], self.layout.centres[index]);
        let ((x, y), (width, height)) = (self.pixel(centre), body.size);
        if let Some(label) = &body.self_loop {
            let side = centre.1 + turn(self.direction, body.size).1 / 2.0;
            let at = |along: f64, across: f64| self.pixel((centre.0 + along, side + across));
            let [a, b, c, d] =
                [at(-7.0, 0.0), at(-14.0, LOOP + 3.0), at(14.0, LOOP + 3.0), at(7.0, 0.0)];
            canvas.path(format_args!("M{}C{} {} {}", At(a), At(b), At(c), At(d)), LINK);
            canvas.arrowhead(c, d, Paint::solid(MUTED));
            let (across, anchor) = match self.direction {
                Direction::Right => (LOOP + LINE / 2.0, Anchor::Middle),
                Direction::Down => (LOOP, Anchor::Start),
            };
            canvas.text(at(0.0, across), label, Font::SMALL.colour(INK).anchor(anchor));
        }
        let mut frame = |inset: f64, radius, paint| {
            let size = (width - 2.0 * inset, height - 2.0 * inset);
            canvas.panel((x, y - size.1 / 2.0), size, radius, paint);
        };
        match shape {
            Shape::Junction if width <= 5.0 => canvas.circle((x, y), 2.5, Paint::solid(INK)),
            Shape::Junction => canvas.circle((x, y), width / 2.0, Paint::outlined("#fff", INK)),
            Shape::Terminal => frame(0.0, height.min(22.0) / 2.0, Paint::outlined(WASH, MUTED)),
            Shape::State => frame(0.0, 11.0, Paint::outlined(BLUE_WASH, BLUE)),
            Shape::FailedState => {
                frame(0.0, 11.0, Paint::outlined(RED_WASH, RED));
                frame(3.0, 8.0, Paint::line(RED));
            }
            _ => frame(0.0, 0.0, Paint::outlined(BLUE_WASH, INK)),
        }
        body.text.draw(canvas, (x, y));
    }
}
