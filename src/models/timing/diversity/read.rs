//! The keys of a `timing-diversity` model.

use super::super::samples;
use super::{Behaviour, Channel, Diversity};
use crate::case::{Expect, Fields, Key, Kind, Model, Reader, Shape, table};
use crate::codes::Code;
use crate::source::Finding;

const OWN: [Key; 5] = [
    Key::optional("miss", Shape::Value, "The chance that a job misses its deadline."),
    Key::optional("burst", Shape::Value, "The most jobs in a row that miss."),
    Key::optional("distance", Shape::Value, "The fewest jobs between two bursts."),
    Key::optional(
        "trace",
        Shape::Text,
        "A table of the jobs' execution times in order, from which the rest is derived.",
    ),
    Key::optional(
        "non_recoverable",
        Shape::Value,
        "The response beyond which the system enters its safety layer at once.",
    ),
];

const CHANNEL: [Key; OWN.len() + table::KEYS.len()] = {
    let mut keys = [OWN[0]; OWN.len() + table::KEYS.len()];
    let (own, for_table) = keys.split_at_mut(OWN.len());
    own.copy_from_slice(&OWN);
    for_table.copy_from_slice(table::KEYS);
    keys
};

pub const KIND: Kind = Kind {
    name: "timing-diversity",
    help: "Two channels that mask each other's deadline misses. It holds if each can recover from a burst of them.",
    keys: &[&[
        Key::required(
            "period",
            Shape::Value,
            "The period of the task, which is also its deadline.",
        ),
        Key::optional(
            "typical",
            Shape::Value,
            "The mean execution time of a job that meets its deadline.",
        ),
        Key::optional("worst", Shape::Value, "The longest execution time."),
        Key::required(
            "channels",
            Shape::Named(&Shape::Fields(&CHANNEL)),
            "The two channels, by name.",
        ),
        Key::optional(
            "other",
            Shape::Value,
            "The rate of errors that the other channel cannot mask.",
        ),
        Key::optional(
            "paired",
            Shape::Flag,
            "The traces are of the same jobs. By default they are tested as such, as far as both go.",
        ),
    ]],
    judges: true,
    read,
};

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let period = reader.input(fields.get("period"), Expect::TIME.positive().certain());
    let [typical, worst] =
        ["typical", "worst"].map(|key| reader.input(fields.get(key), Expect::TIME.positive()));
    let (other, paired) =
        (reader.input(fields.get("other"), Expect::RATE), reader.flag(fields.get("paired")));
    let (errors, named) = (reader.findings.errors(), reader.named(fields.get("channels")));
    if named.len() != 2 && fields.has("channels") && reader.findings.errors() == errors {
        let message = format!("`channels` must name two channels, not {}", named.len());
        reader
            .findings
            .push(Finding::error(Code::BadValue, message).at(fields.position("channels")));
    }
    let all: Vec<_> = named
        .iter()
        .filter_map(|pair| Some((pair.0.name(), reader.fields(pair, &[&CHANNEL])?)))
        .collect();
    if all.iter().any(|(_, channel)| !channel.has("trace")) {
        for key in ["typical", "worst"].into_iter().filter(|key| !fields.has(key)) {
            reader.missing::<()>(
                fields,
                key,
                "it can be left out only if both channels have a `trace`",
            );
        }
    }
    let channels: Vec<_> = all
        .iter()
        .map(|(name, channel)| reader.part(name, |reader| read_channel(reader, name, channel)))
        .collect();
    let channels: [Channel; 2] =
        channels.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()?;
    let alike = match channels.each_ref().map(|channel| &channel.behaviour) {
        [Behaviour::Traced(a, _), Behaviour::Traced(b, _)] if a == b => {
            let finding = Finding::error(Code::DuplicateId, "both channels have the same trace")
                .at(all[1].1.position("trace"));
            return reader.refuse(finding.hint(
                "if one file holds both, pick each channel's column with `columns: {time: HEADER}`",
            ));
        }
        [Behaviour::Traced(a, _), Behaviour::Traced(b, _)] => a.len() == b.len(),
        _ => false,
    };
    if paired == Some(true) && !alike {
        let finding =
            Finding::error(Code::BadValue, "`paired` needs two traces of the same length");
        return reader.refuse(finding.at(fields.position("paired")));
    }
    Some(Box::new(Diversity {
        period: period?,
        typical,
        worst,
        other,
        channels,
        paired: paired.unwrap_or(true),
    }))
}

fn read_channel(reader: &mut Reader, name: &str, channel: &Fields) -> Option<Channel> {
    let non_recoverable =
        reader.input(channel.get("non_recoverable"), Expect::TIME.positive().certain());
    let behaviour = if reader.one_of(channel, &["miss", "trace"])? == "trace" {
        reader.forbid(
            channel,
            &["burst", "distance"],
            "cannot stand beside `trace`, from which it is derived",
        );
        let file = reader.attachment(channel.get("trace"))?;
        let (times, unit) = samples::read(reader, channel, &file)?;
        if !unit.is_time() {
            let finding = Finding::error(Code::UnitMismatch, "a trace must hold times, not cycles")
                .at(channel.position("trace"));
            return reader.refuse(
                finding.hint("give the length of a cycle as the unit, as in `unit: 10 ns`"),
            );
        }
        Behaviour::Traced(times, file)
    } else {
        reader.forbid(
            channel,
            &table::KEYS.iter().map(|key| key.name).collect::<Vec<_>>(),
            "is only for a `trace`",
        );
        let miss = reader.input(channel.get("miss"), Expect::PROBABILITY);
        let [burst, distance] = [OWN[1], OWN[2]].map(|key| match channel.has(key.name) {
            true => reader.input(channel.get(key.name), Expect::NUMBER.positive()),
            false => reader.missing(channel, key.name, key.help),
        });
        Behaviour::Stated { miss: miss?, burst: burst?, distance: distance? }
    };
    Some(Channel { name: name.into(), at: channel.at.clone(), behaviour, non_recoverable })
}
