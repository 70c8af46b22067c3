//! A pattern's recommendation for a SIL, from those of its techniques (Armoush 2010, section 4.5.1).

/// What IEC 61508 says of a technique at one SIL, with the score of Table 4.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rating {
    NotRecommended = 0,
    Neutral = 1,
    Recommended = 2,
    HighlyRecommended = 3,
}

/// The standard's four grades and the thesis's three in between, worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recommendation {
    Not,
    WeaklyNot,
    Neutral,
    Weakly,
    Plainly,
    Moderately,
    Highly,
}

impl Recommendation {
    /// The grade of the mean score by Table 4.2. Whole numbers keep a mean of exactly 1.4 in its band.
    pub fn of(techniques: &[Rating]) -> Self {
        let fifths: usize = techniques.iter().map(|&rating| 5 * rating as usize).sum();
        match techniques.len() {
            0 => Self::Neutral,
            count if fifths < 2 * count => Self::Not,
            count if fifths <= 3 * count => Self::WeaklyNot,
            count if fifths < 7 * count => Self::Neutral,
            count if fifths <= 8 * count => Self::Weakly,
            count if fifths < 12 * count => Self::Plainly,
            count if fifths <= 13 * count => Self::Moderately,
            _ => Self::Highly,
        }
    }

    pub fn code(self) -> &'static str {
        self.names().0
    }

    pub fn words(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Not => ("NR", "not recommended"),
            Self::WeaklyNot => ("WNR", "weakly not recommended"),
            Self::Neutral => ("-", "no recommendation"),
            Self::Weakly => ("WR", "weakly recommended"),
            Self::Plainly => ("R", "recommended"),
            Self::Moderately => ("MR", "moderately recommended"),
            Self::Highly => ("HR", "highly recommended"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Rating::*;
    use super::*;

    #[test]
    fn the_bands_of_table_4_2_include_their_edges_as_printed() {
        // Ten techniques, raised one point at a time: means of 0.0, 0.1, … 3.0.
        let grades = (0..=30).map(|sum| {
            let scores = [NotRecommended, Neutral, Recommended, HighlyRecommended];
            Recommendation::of(&(0..10).map(|i| scores[(sum + i) / 10]).collect::<Vec<_>>()).code()
        });
        let bands = [("NR", 4), ("WNR", 3), ("-", 7), ("WR", 3), ("R", 7), ("MR", 3), ("HR", 4)];
        assert!(
            grades.eq(bands.into_iter().flat_map(|(code, width)| std::iter::repeat_n(code, width)))
        );
    }
}
