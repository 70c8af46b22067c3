//! Places the boxes of one sheet: rows of a tree, with context at the sides.

use super::tidy::{self, Slot};

const MARGIN: f64 = 4.0;
const GAP: f64 = 10.0;
const SIDE_GAP: f64 = 26.0;
/// Between a column of leaves and the line that runs down beside it.
const TRUNK: f64 = 12.0;
/// Room under a box for the tab that says where it is developed.
pub const TAB: f64 = 17.0;

#[derive(Debug)]
pub struct Item {
    pub width: f64,
    pub height: f64,
    pub below: Vec<usize>,
    pub beside: Vec<usize>,
}

impl Item {
    pub fn is_leaf(&self) -> bool {
        self.below.is_empty() && self.beside.is_empty()
    }
}

/// How a box hangs on the one before it, given by its index on the sheet.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Link {
    #[default]
    Root,
    Below(usize),
    /// Further down a column of leaves.
    Stacked(usize),
    Beside(usize),
}

#[derive(Clone, Default)]
pub struct Placed {
    pub item: usize,
    pub link: Link,
    /// The middle of its top edge.
    pub x: f64,
    pub top: f64,
    /// Where its row ends, so that lines may fan out from there.
    pub row_bottom: f64,
    /// It has links that are drawn at its home instead.
    pub folded: bool,
    /// It lies on an earlier box of the same item, and only its link is drawn.
    pub merged: bool,
}

#[derive(Clone, Default)]
pub struct Sheet {
    pub boxes: Vec<Placed>,
    pub width: f64,
    pub height: f64,
    /// Which of how many sheets for one root, where its links are too many for one.
    pub part: (usize, usize),
}

/// Gives every box its position. With `stack`, a few leaves of one parent form a column.
pub fn arrange(items: &[Item], row_gap: f64, mut boxes: Vec<Placed>, stack: bool) -> Sheet {
    let size = |placed: &Placed| {
        let item = &items[placed.item];
        (item.width, item.height + if placed.folded { TAB } else { 0.0 })
    };
    let mut families = vec![Family::default(); boxes.len()];
    for placed in &boxes {
        if let Link::Below(parent) | Link::Stacked(parent) = placed.link {
            let family = &mut families[parent];
            family.children += 1;
            family.leaves += usize::from(items[placed.item].is_leaf());
            family.widest = family.widest.max(size(placed).0);
        }
    }

    // Boxes beside another widen its slot; the rest get a slot and a row.
    let (mut slots, mut rows) = (Vec::<Slot>::new(), Vec::<f64>::new());
    for index in 0..boxes.len() {
        let (width, height) = size(&boxes[index]);
        let (mut above, mut half) = (None, (width / 2.0, width / 2.0));
        match boxes[index].link {
            Link::Root => {}
            Link::Beside(owner) => {
                let reach = size(&boxes[owner]).0 / 2.0 + SIDE_GAP;
                let family = &mut families[owner];
                let on_left = family.sides[1] < family.sides[0];
                let slot = &mut slots[family.slot];
                let (edge, sign) =
                    if on_left { (&mut slot.left, -1.0) } else { (&mut slot.right, 1.0) };
                *edge = edge.max(reach + width);
                let filled = &mut family.sides[usize::from(on_left)];
                (boxes[index].x, boxes[index].top) = (sign * (reach + width / 2.0), *filled);
                rows[family.row] = rows[family.row].max(*filled + height);
                *filled += height + GAP;
                continue;
            }
            Link::Below(parent) | Link::Stacked(parent) => {
                let family = &mut families[parent];
                let column =
                    stack && family.leaves == family.children && (2..=4).contains(&family.leaves);
                let previous = family.last.replace(index).filter(|_| column);
                if column {
                    half = (family.widest / 2.0 + TRUNK, family.widest / 2.0);
                }
                boxes[index].link =
                    if previous.is_some() { Link::Stacked(parent) } else { Link::Below(parent) };
                above = Some(previous.unwrap_or(parent));
            }
        }
        let row = above.map_or(0, |above| families[above].row + 1);
        (families[index].slot, families[index].row) = (slots.len(), row);
        let parent = above.map(|above| families[above].slot);
        slots.push(Slot { parent, left: half.0, right: half.1 });
        rows.resize(rows.len().max(row + 1), 0.0);
        rows[row] = rows[row].max(height);
    }

    let (centres, width) = tidy::centres(&slots, GAP);
    let mut tops = vec![MARGIN];
    rows.iter().enumerate().for_each(|(row, height)| tops.push(tops[row] + height + row_gap));
    for index in 0..boxes.len() {
        let owner = if let Link::Beside(owner) = boxes[index].link { owner } else { index };
        let Family { slot, row, sides, .. } = families[owner];
        // A box and the columns beside it share a middle line.
        let own = items[boxes[owner].item].height;
        let middle = tops[row] + own.max(sides[0] - GAP).max(sides[1] - GAP) / 2.0;
        let placed = &mut boxes[index];
        if owner == index {
            (placed.x, placed.top) = (MARGIN + centres[slot], middle - own / 2.0);
        } else {
            placed.top += middle - (sides[usize::from(placed.x < 0.0)] - GAP) / 2.0;
            placed.x += MARGIN + centres[slot];
        }
        placed.row_bottom = tops[row] + rows[row];
    }
    let height = (tops[rows.len()] - row_gap).max(0.0) + MARGIN;
    Sheet { boxes, width: width + 2.0 * MARGIN, height, part: (1, 1) }
}

/// What `arrange` gathers about a box and those that hang on it.
#[derive(Clone, Copy, Default)]
struct Family {
    slot: usize,
    row: usize,
    children: usize,
    leaves: usize,
    widest: f64,
    last: Option<usize>,
    /// The heights of the columns to its right and left.
    sides: [f64; 2],
}

impl Sheet {
    /// Makes one box of a leaf that stands several times side by side.
    pub fn merge_neighbours(&mut self, items: &[Item]) {
        let boxes = &mut self.boxes;
        if boxes.iter().any(|placed| matches!(placed.link, Link::Stacked(_))) {
            return;
        }
        let mut order: Vec<usize> = (0..boxes.len()).collect();
        let place = |index: usize| (boxes[index].row_bottom, boxes[index].x);
        order.sort_by(|&a, &b| {
            place(a).0.total_cmp(&place(b).0).then(place(a).1.total_cmp(&place(b).1))
        });
        let leaf = |index: usize| {
            let Placed { item, link, row_bottom, .. } = boxes[index];
            (items[item].is_leaf() && matches!(link, Link::Below(_))).then_some((item, row_bottom))
        };
        let runs: Vec<&[usize]> =
            order.chunk_by(|&a, &b| leaf(a).is_some() && leaf(a) == leaf(b)).collect();
        for run in runs {
            let middle = (boxes[run[0]].x + boxes[run[run.len() - 1]].x) / 2.0;
            for (place, &index) in run.iter().enumerate() {
                (boxes[index].x, boxes[index].merged) = (middle, place > 0);
            }
        }
    }

    /// The x of the line that serves a parent's column of leaves.
    pub fn trunk(&self, items: &[Item], parent: usize) -> f64 {
        let links = [Link::Below(parent), Link::Stacked(parent)];
        let column = self.boxes.iter().filter(|placed| links.contains(&placed.link));
        let reach = column.map(|placed| items[placed.item].width / 2.0).fold(0.0, f64::max);
        self.boxes[parent].x - reach - TRUNK + 1.0
    }
}
