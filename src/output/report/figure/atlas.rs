//! Cuts a hierarchy into sheets that each fit a page.
//!
//! An item with several parents is developed in one place, its home, and referred to elsewhere.

use std::collections::VecDeque;

use super::sheet::{self, Item, Link, Placed, Sheet};

/// Printed at nine tenths, these fit between the margins of A4 with a caption.
pub const PAGE_WIDTH: f64 = 732.0;
pub const PAGE_HEIGHT: f64 = 880.0;
/// No page holds more.
const MOST_BOXES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Page,
    Unbounded,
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
    for &linked in items.iter().flat_map(|item| item.below.iter().chain(&item.beside)) {
        is_root[linked] = false;
    }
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
        for placed in sheet.boxes.iter().filter(|placed| !placed.folded) {
            home[placed.item] = index;
        }
    }
    Atlas { sheets, home }
}

impl Cutter<'_> {
    fn placed(&self, item: usize, link: Link) -> Placed {
        Placed { item, link, folded: !self.items[item].is_leaf(), ..Placed::default() }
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
        let larger = complete.then(|| self.fit(boxes)).flatten();
        unfolded.into_iter().for_each(|item| self.developed[item] = larger.is_some());
        larger.map(|larger| *sheet = larger).is_some()
    }

    fn fit(&self, boxes: Vec<Placed>) -> Option<Sheet> {
        let mut sheet = self.arrange(boxes, false);
        if sheet.width > PAGE_WIDTH && sheet.height < PAGE_HEIGHT {
            sheet = self.arrange(sheet.boxes, true);
        }
        (sheet.width <= PAGE_WIDTH && sheet.height <= PAGE_HEIGHT).then_some(sheet)
    }

    fn arrange(&self, boxes: Vec<Placed>, stack: bool) -> Sheet {
        sheet::arrange(self.items, self.row_gap, boxes, stack)
    }
}
