//! Places a tree so that subtrees stand as close as their outlines allow (after Reingold and Tilford).

/// A node of a forest in which parents come before their children.
pub struct Slot {
    pub parent: Option<usize>,
    /// How far it reaches to each side of its centre.
    pub left: f64,
    pub right: f64,
}

/// A subtree's left and right edge on each row, deepest first, less `shift`.
#[derive(Default)]
struct Outline {
    rows: Vec<(f64, f64)>,
    shift: f64,
}

impl Outline {
    /// Sets `next` against the right side, and returns how far it moved. Takes time for the shallower only.
    fn append(&mut self, mut next: Self, gap: f64) -> f64 {
        let shared = self.rows.iter().rev().zip(next.rows.iter().rev());
        let moved = shared
            .map(|(a, b)| a.1 + self.shift + gap - b.0 - next.shift)
            .reduce(f64::max)
            .unwrap_or(0.0);
        next.shift += moved;
        if next.rows.len() > self.rows.len() {
            std::mem::swap(self, &mut next);
        }
        let offset = next.shift - self.shift;
        for (kept, other) in self.rows.iter_mut().rev().zip(next.rows.iter().rev()) {
            *kept = (kept.0.min(other.0 + offset), kept.1.max(other.1 + offset));
        }
        moved
    }
}

/// The centre of each slot, with the leftmost edge at zero, and the width of the whole.
pub fn centres(slots: &[Slot], gap: f64) -> (Vec<f64>, f64) {
    // The roots are the children of one more slot, past the end.
    let above = |slot: &Slot| slot.parent.unwrap_or(slots.len());
    let mut children = vec![Vec::new(); slots.len() + 1];
    slots.iter().enumerate().for_each(|(index, slot)| children[above(slot)].push(index));
    let mut outlines: Vec<Outline> = children.iter().map(|_| Outline::default()).collect();
    let mut x = vec![0.0; slots.len() + 1];
    for index in (0..slots.len()).rev().chain([slots.len()]) {
        let mut outline = Outline::default();
        for &child in &children[index] {
            x[child] = outline.append(std::mem::take(&mut outlines[child]), gap);
        }
        let middle = children[index].last().map_or(0.0, |&last| x[last] / 2.0);
        children[index].iter().for_each(|&child| x[child] -= middle);
        outline.shift -= middle;
        if let Some(slot) = slots.get(index) {
            outline.rows.push((-slot.left - outline.shift, slot.right - outline.shift));
        }
        outlines[index] = outline;
    }
    for (index, slot) in slots.iter().enumerate() {
        x[index] += x[above(slot)];
    }
    x.pop();
    let left = slots.iter().zip(&x).map(|(slot, x)| x - slot.left).fold(0.0, f64::min);
    let right = slots.iter().zip(&x).map(|(slot, x)| x + slot.right).fold(0.0, f64::max);
    (x.into_iter().map(|x| x - left).collect(), right - left)
}
