//! The keys of a `timing-diversity` model.

use super::super::samples;
use super::{Behaviour, Channel, Diversity};
use crate::case::{Fields, Kind, Model, Reader, filter, keys, table};
use crate::models::every;

keys! { CHANNEL + table::UNIT + table::COLUMNS + table::IGNORE + table::ENCODING + table::SHEET + table::DECIMAL + table::CUMULATIVE + filter::WHERE + filter::DROP + filter::MAY_BE_EMPTY:
    /// The chance p that a job misses its deadline.
    MISS: optional Number(Expect::PROBABILITY, LowerIsOptimistic), called(Code::InputRosier);
    /// The most jobs in a row that miss.
    BURST: optional Number(Expect::NUMBER.positive(), LowerIsOptimistic);
    /// The fewest jobs between two bursts.
    DISTANCE: optional Number(Expect::NUMBER.positive(), HigherIsOptimistic);
    /// In place of those three, a table with the column `time`: the jobs' execution times in order.
    TRACE: optional Text;
    /// The response beyond which the system enters its safety layer at once.
    NON_RECOVERABLE: optional Number(Expect::TIME.positive().certain(), HigherIsOptimistic), presence(RemovingIsOptimistic);
}

keys! { pub KEYS:
    /// The period T of the task, which is also its deadline.
    PERIOD: required Number(Expect::TIME.positive().certain(), HigherIsOptimistic);
    /// The mean execution time of a job that meets its deadline.
    TYPICAL: optional Number(Expect::TIME.positive(), LowerIsOptimistic), presence(RemovingIsOptimistic);
    /// The longest execution time. If a job can miss, it is taken to be over the period.
    WORST: optional Number(Expect::TIME.positive(), LowerIsOptimistic), presence(RemovingIsOptimistic);
    /// The two channels, by name.
    CHANNELS: required Named(&Fields(CHANNEL)), presence(AddingOrRemovingMayBeOptimistic);
    /// The rate of errors that the other channel cannot mask.
    OTHER: optional Number(Expect::RATE, LowerIsOptimistic), default("0/h"), called(Code::InputRosier);
    /// The traces are of the same jobs, and are tested as such as far as both go. Writing `true`
    /// also demands equal lengths, and `false` skips the test.
    PAIRED: optional Flag, default("true"), changing(LowerIsOptimistic);
}

pub const KIND: Kind = Kind {
    name: "timing-diversity",
    help: "Two channels that mask each other's deadline misses. It holds if each can recover from a burst of them.",
    keys: &[KEYS],
    judges: true,
    read,
};

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let period = reader.value(fields.get(PERIOD));
    let [typical, worst] = [TYPICAL, WORST].map(|key| reader.value(fields.get(key)));
    let (other, paired) = (reader.value(fields.get(OTHER)), reader.flag(fields.get(PAIRED)));
    let (errors, named) = (reader.findings.errors(), reader.named(fields.get(CHANNELS)));
    if named.len() != 2 && fields.has(CHANNELS) && reader.findings.errors() == errors {
        reader.findings.push(
            finding!(BadValue, "`channels` must name two channels, not {}", named.len())
                .at(fields.position(CHANNELS)),
        );
    }
    let all: Vec<_> = named
        .iter()
        .filter_map(|pair| Some((pair.0.name(), reader.fields(pair, &[CHANNEL])?)))
        .collect();
    if all.iter().any(|(_, channel)| !channel.has(TRACE)) {
        for key in [TYPICAL, WORST] {
            reader.require(fields, key, "it can be left out only if both channels have a `trace`");
        }
    }
    let read = |&(name, own): &(&str, Fields)| reader.part(name, |it| read_channel(it, name, &own));
    let channels: [Channel; 2] = every(all.iter().map(read))?.try_into().ok()?;
    let alike = match channels.each_ref().map(|channel| &channel.behaviour) {
        [Behaviour::Traced(a, ..), Behaviour::Traced(b, ..)] if a == b => {
            let finding = finding!(DuplicateId, "both channels have the same trace")
                .at(all[1].1.position(TRACE));
            return reader.refuse(finding.hint(
                "if one file holds both, pick each channel's column with `columns: {time: HEADER}`",
            ));
        }
        [Behaviour::Traced(a, ..), Behaviour::Traced(b, ..)] => a.len() == b.len(),
        _ => false,
    };
    if fields.has(PAIRED) && paired == Some(true) && !alike {
        let finding = finding!(BadValue, "`paired` needs two traces of the same length");
        return reader.refuse(finding.at(fields.position(PAIRED)));
    }
    Some(Box::new(Diversity { period: period?, typical, worst, other, channels, paired: paired? }))
}

fn read_channel(reader: &mut Reader, name: &str, channel: &Fields) -> Option<Channel> {
    let non_recoverable = reader.value(channel.get(NON_RECOVERABLE));
    let behaviour = if reader.one_of(channel, &[MISS, TRACE])? == TRACE {
        reader.forbid(
            channel,
            &[BURST, DISTANCE],
            "cannot stand beside `trace`, from which it is derived",
        );
        let file = reader.attachment(channel.get(TRACE))?;
        let (times, unit) = samples::read(reader, channel, &file)?;
        if !unit.is_time() {
            let finding = finding!(UnitMismatch, "a trace must hold times, not cycles")
                .at(channel.position(TRACE));
            return reader.refuse(
                finding.hint("give the length of a cycle as the unit, as in `unit: 10 ns`"),
            );
        }
        Behaviour::Traced(times, unit, file)
    } else {
        table::forbid(reader, channel, "is only for a `trace`");
        let miss = reader.value(channel.get(MISS));
        let [burst, distance] = [BURST, DISTANCE].map(|key| match channel.has(key) {
            true => reader.value(channel.get(key)),
            false => reader.missing(channel, key, key.help),
        });
        Behaviour::Stated { miss: miss?, burst: burst?, distance: distance? }
    };
    Some(Channel { name: name.into(), at: channel.at.clone(), behaviour, non_recoverable })
}
