//! A comparison as JSON.

use crate::history::diff::{Concern, Diff, Edit, Figure, Move, Shift, Standing};
use crate::output::json;
use serde_json::{Value, json};

pub fn fields(diff: &Diff) -> [(&'static str, Value); 9] {
    let standing = |Standing { name, stage, passes }: &Standing| json!({"name": name, "stage": stage, "gate": if *passes { "pass" } else { "fail" }});
    let causes = |places: &[usize]| -> Value {
        places.iter().map(|&place| diff.edits[place].id.clone()).collect()
    };
    let shifts = |hazards: bool| -> Value {
        let shift = |Shift { from, to, worse, reason, causes: places, .. }: &Shift| json!({"from": from, "to": to, "worse": worse, "reason": reason, "causes": causes(places)});
        let wanted = diff.shifts.iter().filter(|shift| shift.is_hazard == hazards);
        wanted.map(|one| (&one.id, shift(one))).collect()
    };
    let moves = |confidences: bool| -> Value {
        let figure = |Figure { number, unit, .. }: &Figure| json!({"value": json::number(*number), "unit": unit});
        let moved = |Move { from, to, causes: places, .. }: &Move| json!({"from": figure(from), "to": figure(to), "causes": causes(places)});
        let wanted = diff.moves.iter().filter(|moved| moved.is_confidence == confidences);
        wanted.map(|one| (&one.name, moved(one))).collect()
    };
    let concern = |Concern { id, code, message }: &Concern| json!({"id": id, "code": code, "message": message});
    let edit = |Edit { id, change, details, .. }: &Edit| json!({"id": id, "change": change, "details": details});
    [
        ("from", standing(&diff.from)),
        ("to", standing(&diff.to)),
        ("weakened", Value::from_iter(diff.weakenings.iter().map(concern))),
        ("cautions", Value::from_iter(diff.cautions.iter().map(concern))),
        ("claims", shifts(false)),
        ("hazards", shifts(true)),
        ("values", moves(false)),
        ("confidences", moves(true)),
        ("changes", Value::from_iter(diff.edits.iter().map(edit))),
    ]
}
