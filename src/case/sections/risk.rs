//! The risk matrix: severity against frequency, and which classes cannot be tolerated.

use crate::case::{Field, Fields, Reader, Shape, bad_value, keys};
use crate::source::Finding;
use crate::source::yaml::Node;
use crate::units::{Amount, Unit};
use crate::value::Side;

keys! { OWN:
    /// The upper limit of each frequency column.
    BANDS: optional Named(&Number(Expect::FAILURE.positive(), HigherIsOptimistic));
    /// The columns, most frequent first.
    FREQUENCIES: optional Shape::TEXTS;
    /// For each severity, the class in each column.
    MATRIX: optional Named(&Either(&[Shape::TEXTS, Named(&Text)]));
    /// The classes that fail the operational gate.
    INTOLERABLE: optional Shape::TEXTS;
}
pub const SHAPE: Shape =
    Shape::Either(&[Shape::Choice(&["iec-61508", "aviation"]), Shape::Fields(OWN)]);

pub struct Scheme {
    /// Where it comes from, for reports.
    pub source: &'static str,
    pub severities: Vec<String>,
    /// Most frequent first.
    pub frequencies: Vec<String>,
    /// The upper limit of each column, where one is given.
    pub bands: Vec<Option<Amount>>,
    /// By severity, then by frequency.
    pub classes: Vec<Vec<String>>,
    pub intolerable: Vec<String>,
}

fn words(text: &str) -> Vec<String> {
    text.split(' ').map(String::from).collect()
}

impl Default for Scheme {
    fn default() -> Self {
        Self {
            source: "the example in IEC 61508-5",
            severities: words("catastrophic critical marginal negligible"),
            frequencies: words("frequent probable occasional remote improbable incredible"),
            bands: vec![None; 6],
            classes: [
                "I I I II III IV",
                "I I II III III IV",
                "I II III III IV IV",
                "II III III IV IV IV",
            ]
            .map(words)
            .into(),
            intolerable: words("I"),
        }
    }
}

impl Scheme {
    fn aviation() -> Self {
        let limits = [None, Some(1e-3), Some(1e-5), Some(1e-7), Some(1e-9)];
        let class =
            |row, column| if row + column >= 4 { "tolerable" } else { "intolerable" }.to_owned();
        Self {
            source: "the aviation scheme",
            severities: words("catastrophic hazardous major minor no-effect"),
            frequencies: words("frequent probable remote extremely-remote extremely-improbable"),
            bands: limits.map(|limit| limit.map(|limit| Amount::new(limit, Unit::PER_HOUR))).into(),
            classes: (0..5).map(|row| (0..5).map(|column| class(row, column)).collect()).collect(),
            intolerable: words("intolerable"),
        }
    }

    /// The rarest column whose limit the frequency is below; above every limit, the most frequent.
    pub fn column(&self, frequency: f64) -> usize {
        self.bands
            .iter()
            .rposition(|band| band.is_some_and(|limit| Side::Below.holds(frequency, limit.value)))
            .unwrap_or(0)
    }

    pub fn is_tolerable(&self, class: &str) -> bool {
        !self.intolerable.iter().any(|intolerable| intolerable == class)
    }

    /// `None` comes with an error.
    pub(in crate::case) fn read(reader: &mut Reader, field: Field) -> Option<Self> {
        let Some(node) = field.node else { return Some(Self::default()) };
        if !node.is_map() {
            return Some([Self::default, Self::aviation][reader.chosen(field)?]());
        }
        let errors = reader.findings.errors();
        let fields = reader.fields(field, &[OWN])?;
        let mut scheme = Self::default();
        if fields.has(MATRIX) {
            scheme.read_matrix(reader, &fields);
        } else {
            reader.forbid(&fields, &[FREQUENCIES], "needs a `matrix`");
        }
        scheme.read_bands(reader, &fields);
        let mut classes: Vec<_> = scheme.classes.iter().flatten().map(String::as_str).collect();
        classes.sort_unstable();
        classes.dedup();
        if fields.has(INTOLERABLE) {
            let named =
                fields.get(INTOLERABLE).items().filter_map(|class| reader.choice(class, &classes));
            scheme.intolerable = named.map(|class| classes[class].to_owned()).collect();
        } else if !classes.contains(&"I") {
            reader.missing::<()>(
                &fields,
                INTOLERABLE,
                "list the classes of your matrix that cannot be tolerated",
            );
        }
        if reader.findings.errors() == errors {
            reader.findings.take(scheme.check_tolerance(&fields));
        }
        Some(scheme).filter(|_| reader.findings.errors() == errors)
    }

    /// Catches a list of classes that leaves out the worst, and columns that run the wrong way.
    fn check_tolerance(&self, fields: &Fields) -> Result<(), Finding> {
        let at = fields.position(if fields.has(INTOLERABLE) { INTOLERABLE } else { MATRIX });
        if self.intolerable.is_empty() {
            return Err(bad_value(at, "no risk could be intolerable")
                .hint("list the classes that fail the operational gate"));
        }
        // Where every frequency is a name, the order of the user's own columns decides nothing.
        if fields.has(MATRIX) && fields.has(INTOLERABLE) && !fields.has(BANDS) {
            return Ok(());
        }
        for (severity, row) in self.severities.iter().zip(&self.classes) {
            let worsens =
                |pair: &[String]| self.is_tolerable(&pair[0]) && !self.is_tolerable(&pair[1]);
            if let Some(column) = row.windows(2).position(worsens) {
                let (often, seldom) = (&self.frequencies[column], &self.frequencies[column + 1]);
                let message =
                    format!("`{severity}` would be tolerable if `{often}`, but not if `{seldom}`");
                return Err(bad_value(at, message).hint(
                    "list every class that is intolerable, and the columns from most to least frequent",
                ));
            }
        }
        Ok(())
    }

    fn read_matrix(&mut self, reader: &mut Reader, fields: &Fields) {
        let rows = reader.named(fields.get(MATRIX));
        let own_bands = reader.named(fields.get(BANDS));
        let names =
            |pairs: &[(Node, Node)]| pairs.iter().map(|(name, _)| name.name().into()).collect();
        if fields.has(FREQUENCIES) {
            self.frequencies = reader.texts(fields.get(FREQUENCIES));
        } else if let Some((_, row)) = rows.iter().find(|(_, row)| row.is_map()) {
            let written: Vec<String> = names(row.pairs());
            if written.iter().all(|name| self.frequencies.contains(name)) {
                self.frequencies.retain(|name| written.contains(name));
            } else {
                self.frequencies = written;
            }
        } else if own_bands
            .iter()
            .any(|(name, _)| !self.frequencies.iter().any(|column| column == name.name()))
        {
            self.frequencies = names(own_bands);
        }
        if rows.is_empty() || self.frequencies.is_empty() {
            reader.findings.push(fields.bad(MATRIX, "the risk matrix is empty"));
        }
        self.source = "the case's own matrix";
        self.severities = names(rows);
        self.classes = Vec::new();
        for (severity, row) in rows {
            let cells: Vec<_> = match row.is_map() {
                true => self.frequencies.iter().filter_map(|column| row.get(column)).collect(),
                false => row.items().iter().collect(),
            };
            if cells.len() != self.frequencies.len() || row.pairs().len() > cells.len() {
                let finding = bad_value(
                    &severity.at,
                    format!("`{}` needs one class for each column", severity.name()),
                );
                reader
                    .findings
                    .push(finding.hint(format!("the columns are {}", self.frequencies.join(", "))));
            }
            self.classes.push(
                cells.into_iter().filter_map(|cell| reader.text(cell)).map(String::from).collect(),
            );
        }
    }

    fn read_bands(&mut self, reader: &mut Reader, fields: &Fields) {
        let columns: Vec<_> = self.frequencies.iter().map(String::as_str).collect();
        let mut bands = Vec::new();
        for (name, limit) in reader.named(fields.get(BANDS)) {
            let field = Field { key: Some(name), node: Some(limit), declared: Some(BANDS) };
            let band = reader.choice(name, &columns).zip(reader.amount(field));
            bands.extend(band.map(|(column, amount)| (column, amount, &limit.at)));
        }
        bands.sort_by_key(|band| band.0);
        for pair in bands.windows(2) {
            let ((frequent, higher, _), (rare, lower, at)) = (pair[0], pair[1]);
            if !lower.unit.matches(higher.unit) {
                reader
                    .findings
                    .push(finding!(UnitMismatch, "all bands need the same kind of unit").at(at));
            } else if lower.value >= higher.value {
                let message = format!(
                    "the limit of `{}` must be below that of `{}`",
                    columns[rare], columns[frequent]
                );
                reader
                    .findings
                    .push(bad_value(at, message).hint("columns go from most to least frequent"));
            }
        }
        self.bands = (0..columns.len())
            .map(|column| Some(bands.iter().find(|band| band.0 == column)?.1))
            .collect();
    }
}
