//! Patterns side by side.

use super::prose::{glossary, heading, paragraph};
use super::{Fields, shown};
use crate::exhibit::Table;
use crate::models::patterns::choosing::comparison::{Comparison, Row};
use crate::models::patterns::{MEASURES, Pattern};
use crate::output::json::number;
use crate::output::terminal::Screen;
use crate::units::Round;
use serde_json::json;

pub fn print(screen: &mut Screen, Comparison { rows, left_out, sil }: &Comparison) {
    let mut table =
        Table::new("", &["Pattern", "Unreliability", "Unsafe", "RRI", "RSI", "Expense"]);
    table
        .columns
        .extend(sil.iter().flat_map(|sil| [format!("SIL {sil}"), format!("Unsafe < 1e-{sil}")]));
    for Row { candidate, measures, against_sil } in rows {
        let mut cells = vec![candidate.label.clone()];
        cells.extend((0..4).map(|measure| shown(measure, measures[measure], Round::Up)));
        cells.push(format!("{} of 5", candidate.pattern.profile.expense));
        if let Some((grade, below)) = *against_sil {
            cells.extend([grade.code(), if below { "yes" } else { "no" }].map(String::from));
        }
        table.row(cells);
    }
    screen.table(&table);
    let key = "Safest first. RRI and RSI are the shares of one bare channel's failures, and of its unsafe failures, that are gone.";
    paragraph(screen, "", &format!("{key} {}", sil.map_or("", |_| Pattern::GRADES)));
    if !left_out.is_empty() {
        heading(screen, "Left out");
        glossary(screen, left_out.iter().cloned());
    }
}

pub fn fields(comparison: &Comparison) -> Fields {
    let row = |Row { candidate, measures, against_sil }: &Row| {
        let mut fields = json!({"pattern": candidate.label});
        MEASURES.iter().zip(measures).for_each(|(name, &value)| fields[name] = number(value));
        fields["expense"] = candidate.pattern.profile.expense.into();
        if let Some((grade, below)) = *against_sil {
            (fields["recommendation"], fields["below_limit"]) = (grade.code().into(), below.into());
        }
        fields
    };
    vec![
        ("patterns", comparison.rows.iter().map(row).collect()),
        ("left_out", comparison.left_out.iter().cloned().collect()),
    ]
}
