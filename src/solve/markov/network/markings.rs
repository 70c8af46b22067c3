//! A set of markings, packed into as few bits as they have needed so far.

/// Where a place's tokens lie in a packed marking, and the most that it has held.
#[derive(Clone, Copy, Default)]
struct Field {
    word: usize,
    shift: u32,
    bits: u32,
    peak: u32,
    /// How many markings there were when it reached its peak.
    peaked_at: usize,
}

impl Field {
    fn mask(self) -> u64 {
        (1 << self.bits) - 1
    }

    fn get(self, packed: &[u64]) -> u32 {
        (packed[self.word] >> self.shift & self.mask()) as u32
    }

    fn set(self, packed: &mut [u64], tokens: u32) {
        packed[self.word] =
            packed[self.word] & !(self.mask() << self.shift) | u64::from(tokens) << self.shift;
    }
}

const EMPTY: u32 = u32::MAX;

/// Markings are numbered in the order in which they were found.
pub(super) struct Markings {
    fields: Vec<Field>,
    /// Words in one marking.
    width: usize,
    count: usize,
    words: Vec<u64>,
    /// An open-addressed table of markings' numbers, at most half full.
    slots: Vec<u32>,
    /// Whether the table has a slot for every possible marking, so that nothing is hashed or compared.
    direct: bool,
    /// Places moved so far to make room for more tokens.
    pub repacked: usize,
}

impl Markings {
    /// The set of marking 0 alone.
    pub fn new(initial: &[u32]) -> Self {
        let field = |&peak: &u32| Field { bits: bits_for(peak), peak, ..Field::default() };
        let mut fields: Vec<_> = initial.iter().map(field).collect();
        let width = lay_out(&mut fields);
        let mut words = vec![0; width];
        fields.iter().zip(initial).for_each(|(field, &tokens)| field.set(&mut words, tokens));
        let mut markings =
            Self { fields, width, count: 1, words, slots: Vec::new(), direct: false, repacked: 0 };
        markings.index();
        markings
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn width(&self) -> usize {
        self.width
    }

    fn packed(&self, marking: usize) -> &[u64] {
        &self.words[marking * self.width..][..self.width]
    }

    pub fn unpack(&self, marking: usize, tokens: &mut [f64]) {
        let packed = self.packed(marking);
        tokens
            .iter_mut()
            .zip(&self.fields)
            .for_each(|(tokens, field)| *tokens = field.get(packed).into());
    }

    pub fn tokens(&self, marking: usize) -> Vec<u32> {
        self.fields.iter().map(|field| field.get(self.packed(marking))).collect()
    }

    /// The number of the marking that `changes` make of another. It is added if it is new.
    pub fn successor(&mut self, marking: usize, changes: &[(usize, u32)]) -> u32 {
        for &(place, tokens) in changes {
            if tokens > self.fields[place].peak {
                self.raise(place, tokens);
            }
        }
        // It is built where it will stay if it is new.
        let end = self.words.len();
        for word in marking * self.width..(marking + 1) * self.width {
            self.words.push(self.words[word]);
        }
        changes
            .iter()
            .for_each(|&(place, tokens)| self.fields[place].set(&mut self.words[end..], tokens));
        let slot = self.slot(&self.words[end..]);
        if self.slots[slot] != EMPTY {
            self.words.truncate(end);
            return self.slots[slot];
        }
        self.slots[slot] = self.count as u32;
        self.count += 1;
        if !self.direct && 2 * self.count > self.slots.len() {
            self.index();
        }
        self.count as u32 - 1
    }

    /// The places that reached a new height of several tokens late in the search, highest first.
    pub fn growing(&self) -> Vec<(usize, u32)> {
        let late =
            |(_, field): &(usize, &Field)| field.peak > 2 && field.peaked_at > self.count / 64;
        let mut places: Vec<_> =
            self.fields.iter().enumerate().filter(late).map(|(i, field)| (i, field.peak)).collect();
        places.sort_by_key(|&(_, peak)| std::cmp::Reverse(peak));
        places
    }

    /// The slot that holds this marking, or the empty one where it belongs.
    #[inline]
    fn slot(&self, packed: &[u64]) -> usize {
        if self.direct {
            return packed[0] as usize;
        }
        let mix = |hash: u64, word: &u64| {
            let product = (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (product ^ product >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut slot =
            (packed.iter().fold(0, mix) >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[slot] != EMPTY && !self.packed(self.slots[slot] as usize).iter().eq(packed)
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn index(&mut self) {
        let hashed = (4 * self.count).next_power_of_two().trailing_zeros();
        let bits: u32 = self.fields.iter().map(|field| field.bits).sum();
        self.direct = bits <= (hashed + 6).min(25);
        self.slots = vec![EMPTY; 1 << if self.direct { bits } else { hashed }];
        for marking in 0..self.count {
            let slot = self.slot(self.packed(marking));
            self.slots[slot] = marking as u32;
        }
    }

    /// Notes a new peak. If it does not fit, the place gets twice the bits and every marking is packed again.
    #[cold]
    fn raise(&mut self, place: usize, tokens: u32) {
        let field = &mut self.fields[place];
        (field.peak, field.peaked_at) = (tokens, self.count);
        if bits_for(tokens) <= field.bits {
            return;
        }
        let mut fields = self.fields.clone();
        fields[place].bits = bits_for(tokens).max(2 * fields[place].bits).min(32);
        let width = lay_out(&mut fields);
        let mut words = vec![0; self.count * width];
        for (old, new) in self.words.chunks(self.width).zip(words.chunks_mut(width)) {
            self.fields.iter().zip(&fields).for_each(|(from, to)| to.set(new, from.get(old)));
        }
        self.repacked += self.count * (fields.len() + 8);
        (self.fields, self.width, self.words) = (fields, width, words);
        self.index();
    }
}

fn bits_for(tokens: u32) -> u32 {
    (32 - tokens.leading_zeros()).max(1)
}

/// Gives each field its position, none across two words, and returns the number of words.
fn lay_out(fields: &mut [Field]) -> usize {
    let (mut word, mut shift) = (0, 0);
    for field in fields {
        if shift + field.bits > 64 {
            (word, shift) = (word + 1, 0);
        }
        (field.word, field.shift) = (word, shift);
        shift += field.bits;
    }
    word + 1
}
