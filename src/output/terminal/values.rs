//! Values on a terminal, with their formulas and what moves them most.

use super::{FAINT, Screen};
use crate::case::Measure;
use crate::exhibit::Table;
use crate::value::Side;

impl Screen {
    pub fn values(&mut self, results: &[Measure]) {
        self.table(&summary(results));
        for result in results.iter().filter(|result| result.name != result.formula) {
            self.print(FAINT, &format!("{}: {}", result.name, result.formula)).end();
        }
        for result in results.iter().filter(|result| result.value.roots().len() > 1) {
            self.table(&result.value.influence_table(&result.name));
        }
    }
}

fn summary(results: &[Measure]) -> Table {
    let uncertain = results.iter().any(|result| result.value.known().is_none());
    let columns: &[_] = if uncertain {
        &["", "Mean", "5 %", "Median", "95 %", "99 %", "Method"]
    } else {
        &["", "Value"]
    };
    let mut table = Table::new("", columns);
    for Measure { name, value, .. } in results {
        let quantile = |level: f64| match value.known() {
            Some(_) => String::new(),
            None if value.safer == Side::Below => {
                value.unit.show(value.bound(Side::Below, level), value.safer.round())
            }
            None => value.unit.show(value.bound(Side::Above, 1.0 - level), value.safer.round()),
        };
        let cells = [name.to_string(), value.show()]
            .into_iter()
            .chain([0.05, 0.5, 0.95, 0.99].map(quantile));
        table.row(cells.chain([value.method()]).take(columns.len()));
    }
    table
}
