//! What a `kind:` of model or evidence must provide.

use super::{Context, Fields, Key, Reader};
use crate::source::Finding;
use std::any::Any;

pub struct Kind {
    /// As written after `kind:`.
    pub name: &'static str,
    /// One sentence, for editors and reports.
    pub help: &'static str,
    /// Its own keys, in groups so that kinds can share some. Others are refused before `read` runs.
    pub keys: &'static [&'static [Key]],
    /// Whether it holds or fails, and so may support a claim. All evidence does.
    pub judges: bool,
    /// Should read every key before giving up, so that one run reports every mistake.
    pub read: fn(&mut Reader, &Fields) -> Option<Box<dyn Model>>,
}

/// A model or a piece of evidence, as read.
pub trait Model: Any + Send + Sync {
    /// Every result that it can give, as written after `<id>.`.
    fn measures(&self) -> Vec<String> {
        Vec::new()
    }

    /// The results that an assessment shows even if nothing refers to them.
    fn headlines(&self) -> Vec<String> {
        self.measures()
    }

    /// Its tests or rows, each in words by which `diff` can know it again, and whether it is settled.
    fn checks(&self) -> Vec<(String, bool)> {
        Vec::new()
    }

    /// Gives the results that are wanted. It runs again for each "what if", so keep what is costly
    /// and does not depend on the inputs. An error with no position is put at the entry.
    fn evaluate(&self, context: &mut Context) -> Result<(), Finding>;
}
