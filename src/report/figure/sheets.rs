//! Cuts a hierarchy into sheets that each fit a page, and places the boxes on each.
//!
//! An item with several parents is developed in one place, its home, and referred to elsewhere.

use std::collections::VecDeque;

use super::tidy::{self, Slot};

/// Printed at nine tenths, these fit between the margins of A4 with a caption.
const PAGE_WIDTH: f64 = 732.0;
const PAGE_HEIGHT: f64 = 880.0;
const MARGIN: f64 = 4.0;
const GAP: f64 = 10.0;
const SIDE_GAP: f64 = 26.0;
/// Between a column of leaves and the line that runs down beside it.
pub const TRUNK: f64 = 12.0;
/// Room under a box for the tab that says where it is developed.
pub const TAB: f64 = 17.0;
/// No page holds more.
const MOST_BOXES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Page,
    Unbounded,
}

#[derive(Debug)]
pub struct Item {
    pub width: f64,
    pub height: f64,
    pub below: Vec<usize>,
    pub beside: Vec<usize>,
}

impl Item {
    fn is_leaf(&self) -> bool {
        self.below.is_empty() && self.beside.is_empty()
    }
}

/// How a box hangs on the one before it, given by its index on the sheet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Root,
    Below(usize),
    /// Further down a column of leaves.
    Stacked(usize),
    Beside(usize),
}

#[derive(Clone)]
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
}

#[derive(Clone, Default)]
pub struct Sheet {
    pub boxes: Vec<Placed>,
    pub width: f64,
    pub height: f64,
    /// Which of how many sheets for one root, where its links are too many for one.
    pub part: (usize, usize),
}

pub struct Atlas {
    pub sheets: Vec<Sheet>,
    /// For each item, the sheet that develops it, or else the first that shows it.
    pub home: Vec<usize>,
}

struct Cutter<'a> {
    items: &'a [Item],
    row_gap: f64,
    developed: Vec<bool>,
}

/// Lays out every item, the roots first. `row_gap` is the room for links between rows.
pub fn cut(items: &[Item], row_gap: f64, extent: Extent) -> Atlas {
    let mut is_root = vec![true; items.len()];
    items
        .iter()
        .flat_map(|item| item.below.iter().chain(&item.beside))
        .for_each(|&linked| is_root[linked] = false);
    // Whatever hangs only on a cycle follows.
    let starts = (0..items.len())
        .filter(|&item| is_root[item])
        .chain((0..items.len()).filter(|&item| !items[item].is_leaf()));
    let mut cutter = Cutter { items, row_gap, developed: vec![false; items.len()] };
    let sheets = match extent {
        Extent::Page => cutter.pages(starts, &is_root),
        Extent::Unbounded => vec![cutter.whole(starts)],
    };
    let mut home = vec![0; items.len()];
    for (index, sheet) in sheets.iter().enumerate().rev() {
        sheet
            .boxes
            .iter()
            .filter(|placed| !placed.folded)
            .for_each(|placed| home[placed.item] = index);
    }
    Atlas { sheets, home }
}

impl Cutter<'_> {
    fn placed(&self, item: usize, link: Link) -> Placed {
        Placed {
            item,
            link,
            x: 0.0,
            top: 0.0,
            row_bottom: 0.0,
            folded: !self.items[item].is_leaf(),
        }
    }

    fn attach(&mut self, boxes: &mut Vec<Placed>, index: usize, below: &[usize], beside: &[usize]) {
        boxes[index].folded = false;
        self.developed[boxes[index].item] = true;
        boxes.extend(beside.iter().map(|&item| self.placed(item, Link::Beside(index))));
        boxes.extend(below.iter().map(|&item| self.placed(item, Link::Below(index))));
    }

    fn can_unfold(&self, placed: &Placed) -> bool {
        placed.folded && !self.developed[placed.item] && !matches!(placed.link, Link::Beside(_))
    }

    /// Unfolds the boxes, and with `deep` all that hangs on them, until the sheet has over `most`.
    fn unfold(
        &mut self,
        boxes: &mut Vec<Placed>,
        indices: &[usize],
        deep: bool,
        most: usize,
    ) -> bool {
        let mut queue: VecDeque<usize> = indices.iter().copied().collect();
        while let Some(index) = queue.pop_front() {
            let (item, before) = (&self.items[boxes[index].item], boxes.len());
            if !self.can_unfold(&boxes[index]) {
                continue;
            }
            if before + item.below.len() + item.beside.len() > most {
                return false;
            }
            self.attach(boxes, index, &item.below, &item.beside);
            if deep {
                queue.extend(before..boxes.len());
            }
        }
        true
    }

    fn whole(&mut self, starts: impl Iterator<Item = usize>) -> Sheet {
        let mut boxes = Vec::new();
        for start in starts {
            if !self.developed[start] {
                let root = boxes.len();
                boxes.push(self.placed(start, Link::Root));
                self.unfold(&mut boxes, &[root], true, usize::MAX);
            }
        }
        self.arrange(boxes, false)
    }

    /// Sheets in reading order: each is followed by those that develop it.
    fn pages(&mut self, starts: impl Iterator<Item = usize>, is_root: &[bool]) -> Vec<Sheet> {
        let (mut sheets, mut loose) = (Vec::new(), Vec::new());
        for start in starts {
            if is_root[start] && self.items[start].is_leaf() {
                loose.push(self.placed(start, Link::Root));
                continue;
            }
            let mut stack = vec![start];
            while let Some(root) = stack.pop() {
                if self.developed[root] {
                    continue;
                }
                let first = sheets.len();
                let parts = self.parts(root);
                let count = parts.len();
                for (index, part) in parts.into_iter().enumerate() {
                    sheets.push(Sheet { part: (index + 1, count), ..self.grow(part) });
                }
                let boxes = sheets[first..].iter().flat_map(|sheet| &sheet.boxes);
                stack.extend(boxes.filter(|placed| placed.folded).map(|placed| placed.item).rev());
            }
        }
        sheets.extend(loose.chunks(3).map(|row| self.arrange(row.to_vec(), false)));
        sheets
    }

    /// The root with its own links, spread evenly over as few sheets as hold them.
    fn parts(&mut self, root: usize) -> Vec<Sheet> {
        let Item { below, beside, .. } = &self.items[root];
        let most = below.len().max(beside.len()).max(1);
        let mut count = most.div_ceil(8);
        loop {
            let share = |links: &[usize], part: usize| {
                links.len() * part / count..links.len() * (part + 1) / count
            };
            let sheets = (0..count).map(|part| {
                let mut boxes = vec![self.placed(root, Link::Root)];
                // The last sheets get the larger shares, so count from the end for context to come first.
                let context = share(beside, count - 1 - part);
                let context = beside.len() - context.end..beside.len() - context.start;
                self.attach(&mut boxes, 0, &below[share(below, part)], &beside[context]);
                if count == most { Some(self.arrange(boxes, false)) } else { self.fit(boxes) }
            });
            if let Some(sheets) = sheets.collect() {
                return sheets;
            }
            count = (count + count.div_ceil(8)).min(most);
        }
    }

    /// Adds whole rows while they fit, then whole branches.
    fn grow(&mut self, mut sheet: Sheet) -> Sheet {
        loop {
            let frontier: Vec<usize> =
                (0..sheet.boxes.len()).filter(|&at| self.can_unfold(&sheet.boxes[at])).collect();
            if frontier.is_empty() {
                return sheet;
            }
            if !self.extend(&mut sheet, &frontier, false) {
                for index in frontier {
                    self.extend(&mut sheet, &[index], true);
                }
                return sheet;
            }
        }
    }

    /// Unfolds the boxes if the sheet then still fits.
    fn extend(&mut self, sheet: &mut Sheet, indices: &[usize], deep: bool) -> bool {
        let mut boxes = sheet.boxes.clone();
        let complete = self.unfold(&mut boxes, indices, deep, MOST_BOXES);
        let was_folded = |index: usize| sheet.boxes.get(index).is_none_or(|before| before.folded);
        let unfolded: Vec<usize> = (0..boxes.len())
            .filter(|&index| was_folded(index) && !boxes[index].folded)
            .map(|index| boxes[index].item)
            .collect();
        match complete.then(|| self.fit(boxes)).flatten() {
            Some(larger) => {
                *sheet = larger;
                true
            }
            None => {
                unfolded.into_iter().for_each(|item| self.developed[item] = false);
                false
            }
        }
    }

    fn fit(&self, boxes: Vec<Placed>) -> Option<Sheet> {
        let mut sheet = self.arrange(boxes, false);
        if sheet.width > PAGE_WIDTH && sheet.height < PAGE_HEIGHT {
            sheet = self.arrange(sheet.boxes, true);
        }
        (sheet.width <= PAGE_WIDTH && sheet.height <= PAGE_HEIGHT).then_some(sheet)
    }

    /// Gives every box its position. With `stack`, a few leaves of one parent form a column.
    fn arrange(&self, mut boxes: Vec<Placed>, stack: bool) -> Sheet {
        let size = |placed: &Placed| {
            let item = &self.items[placed.item];
            (item.width, item.height + if placed.folded { TAB } else { 0.0 })
        };
        let mut families = vec![Family::default(); boxes.len()];
        for placed in &boxes {
            if let Link::Below(parent) | Link::Stacked(parent) = placed.link {
                let family = &mut families[parent];
                family.children += 1;
                family.leaves += usize::from(self.items[placed.item].is_leaf());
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
                    let column = stack
                        && family.leaves == family.children
                        && (2..=4).contains(&family.leaves);
                    let previous = family.last.replace(index).filter(|_| column);
                    if column {
                        half = (family.widest / 2.0 + TRUNK, family.widest / 2.0);
                    }
                    boxes[index].link = if previous.is_some() {
                        Link::Stacked(parent)
                    } else {
                        Link::Below(parent)
                    };
                    above = Some(previous.unwrap_or(parent));
                }
            }
            let row = above.map_or(0, |above| families[above].row + 1);
            (families[index].slot, families[index].row) = (slots.len(), row);
            slots.push(Slot {
                parent: above.map(|above| families[above].slot),
                left: half.0,
                right: half.1,
            });
            rows.resize(rows.len().max(row + 1), 0.0);
            rows[row] = rows[row].max(height);
        }

        let (centres, width) = tidy::centres(&slots, GAP);
        let mut tops = vec![MARGIN];
        rows.iter()
            .enumerate()
            .for_each(|(row, height)| tops.push(tops[row] + height + self.row_gap));
        for index in 0..boxes.len() {
            let owner = if let Link::Beside(owner) = boxes[index].link { owner } else { index };
            let Family { slot, row, sides, .. } = families[owner];
            // A box and the columns beside it share a middle line.
            let own = self.items[boxes[owner].item].height;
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
        let height = (tops[rows.len()] - self.row_gap).max(0.0) + MARGIN;
        Sheet { boxes, width: width + 2.0 * MARGIN, height, part: (1, 1) }
    }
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
    /// The x of the line that serves a parent's column of leaves.
    pub fn trunk(&self, items: &[Item], parent: usize) -> f64 {
        let column = self
            .boxes
            .iter()
            .filter(|placed| [Link::Below(parent), Link::Stacked(parent)].contains(&placed.link));
        self.boxes[parent].x
            - column.map(|placed| items[placed.item].width / 2.0).fold(0.0, f64::max)
            - TRUNK
            + 1.0
    }
}
