//! Fault trees, in the symbols of IEC 61025.

use super::atlas::{self, Atlas, Extent};
use super::canvas::{
    Anchor, At, BLUE_WASH, Canvas, Drawing, Font, INK, LINK, Paint, Point, Px, WASH,
};
use super::metrics::LINE;
use super::sheet::{Item, Link, Placed};
use super::text::{Inscription, shorten};
use crate::exhibit::{Diagram, Shape};

const WIDTH: f64 = 108.0;
const STEM: f64 = 6.0;
const SYMBOL: f64 = 28.0;
const ROW_GAP: f64 = 22.0;

pub fn is_one(diagram: &Diagram) -> bool {
    use Shape::{Block, FailedState, Junction, State, Terminal};
    let is_other = |shape| matches!(shape, Block | Terminal | Junction | State | FailedState);
    !diagram.nodes.is_empty() && !diagram.nodes.iter().any(|node| is_other(node.shape))
}

struct Tree<'a> {
    diagram: &'a Diagram,
    texts: Vec<Inscription>,
    items: Vec<Item>,
    atlas: Atlas,
}

pub fn draw(diagram: &Diagram, extent: Extent) -> Vec<Drawing> {
    let texts: Vec<_> =
        diagram.nodes.iter().map(|node| Inscription::new(node, WIDTH - 10.0, [5, 5])).collect();
    let item = |text: &Inscription| Item {
        width: WIDTH,
        height: text.size.1.max(2.0 * LINE) + 8.0 + STEM + SYMBOL,
        below: Vec::new(),
        beside: Vec::new(),
    };
    let mut items: Vec<Item> = texts.iter().map(item).collect();
    diagram.edges.iter().for_each(|edge| items[edge.from].below.push(edge.to));
    let atlas = atlas::cut(&items, ROW_GAP, extent);
    let tree = Tree { diagram, texts, items, atlas };
    (0..tree.atlas.sheets.len()).map(|index| tree.sheet(index)).collect()
}

impl Tree<'_> {
    fn sheet(&self, index: usize) -> Drawing {
        let sheet = &self.atlas.sheets[index];
        let mut canvas = Canvas::new(&self.diagram.title, sheet.width, sheet.height);
        for placed in &sheet.boxes {
            let (Link::Below(parent) | Link::Stacked(parent)) = placed.link else { continue };
            let gate = &sheet.boxes[parent];
            let start = At((gate.x, gate.top + self.items[gate.item].height - 8.0));
            let bus = Px(gate.row_bottom + ROW_GAP / 2.0);
            let (x, y, turn) = match placed.link {
                Link::Below(_) => (placed.x, placed.top, String::new()),
                _ => {
                    let side = format!("H{}", Px(placed.x - WIDTH / 2.0));
                    (sheet.trunk(&self.items, parent), placed.top + 17.0, side)
                }
            };
            canvas.path(format_args!("M{start}V{bus}H{}V{}{turn}", Px(x), Px(y)), LINK);
        }
        sheet.boxes.iter().for_each(|placed| self.event(&mut canvas, placed, index));
        if sheet.part.1 > 1 {
            // Without this, some of a gate's inputs would read as all of them.
            let top = &sheet.boxes[0];
            let note = format!("inputs: part {} of {}", sheet.part.0, sheet.part.1);
            let at = (top.x + 22.0, top.top + self.items[top.item].height - SYMBOL / 2.0);
            canvas.text(at, &note, Font::SMALL.anchor(Anchor::Start));
        }
        canvas.finish()
    }

    fn event(&self, canvas: &mut Canvas, placed: &Placed, sheet: usize) {
        let shape =
            if placed.folded { Shape::Transfer } else { self.diagram.nodes[placed.item].shape };
        let (x, height) = (placed.x, self.items[placed.item].height - STEM - SYMBOL);
        let fill =
            if matches!(shape, Shape::BasicEvent | Shape::HouseEvent) { "#fff" } else { WASH };
        canvas.panel((x, placed.top), (WIDTH, height), 0.0, Paint::outlined(fill, INK));
        self.texts[placed.item].draw(canvas, (x, placed.top + height / 2.0));
        let y = placed.top + height + STEM;
        canvas.line((x, y - STEM), (x, y), LINK);
        symbol(canvas, shape, (x, y));
        if placed.folded {
            let home = self.atlas.home[placed.item];
            let note =
                if home == sheet { "on this sheet".into() } else { format!("sheet {}", home + 1) };
            canvas.text((x, y + SYMBOL + 7.0), &note, Font::SMALL);
        }
    }
}

/// The symbol that hangs from `top`.
fn symbol(canvas: &mut Canvas, shape: Shape, top: Point) {
    const OR: &str = "c9 4 15 13 15 28q-15-10-30 0c0-15 6-24 15-28z";
    let (outline, fill) = match shape {
        Shape::And => ("a15 15 0 0 1 15 15v11h-30v-11a15 15 0 0 1 15-15z", BLUE_WASH),
        Shape::Or | Shape::AtLeast(_) | Shape::Xor => (OR, BLUE_WASH),
        Shape::Not => ("a3.5 3.5 0 0 1 0 7a3.5 3.5 0 0 1 0-7m0 7l13 19h-26z", BLUE_WASH),
        Shape::HouseEvent => ("l13 10v16h-26v-16z", "#fff"),
        Shape::Transfer => ("l15 26h-30z", "#fff"),
        _ => ("a13 13 0 0 1 0 26a13 13 0 0 1 0-26z", "#fff"),
    };
    canvas.path(format_args!("M{}{outline}", At(top)), Paint::outlined(fill, INK).width(1.2));
    match shape {
        Shape::Xor => {
            canvas.path(format_args!("M{}m-15 28l15-28l15 28", At(top)), Paint::line(INK))
        }
        Shape::AtLeast(count) => {
            let vote = shorten(&format!("≥{count}"), Font::SMALL, 40.0);
            canvas.text((top.0, top.1 + 15.0), &vote, Font::SMALL.colour(INK));
        }
        _ => {}
    }
}
