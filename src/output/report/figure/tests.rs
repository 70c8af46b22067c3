use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::atlas::{self, Extent};
use super::sheet::{Item, Link, TAB};
use super::*;
use crate::exhibit::{Axis, Bar, Bars, Diagram, Mark, Plot, Series, Shape, Style};

const MARKUP: &str = "<b> & \"x\"\u{1b}";

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).expect("well-formed XML");
    let texts = document.descendants().filter(|node| node.is_text());
    texts.filter_map(|node| node.text().map(String::from)).collect()
}

#[test]
fn every_kind_of_figure_keeps_text_as_text() {
    let points = vec![(0.0, 1.0), (1.0, f64::NAN), (2.0, 3.0), (f64::INFINITY, 1.0)];
    let mut exhibits = vec![
        Exhibit::Plot(Plot {
            title: MARKUP.into(),
            x: Axis::logarithmic(MARKUP),
            y: Axis::linear(MARKUP),
            series: vec![Series::new(MARKUP, Style::Area, points)],
            marks: vec![Mark::Vertical { x: 5.0, label: MARKUP.into() }],
        }),
        Exhibit::Bars(Bars {
            bars: vec![Bar {
                label: MARKUP.into(),
                value: f64::INFINITY,
                text: MARKUP.into(),
                limit: Some(1.0),
            }],
            ..Bars::default()
        }),
    ];
    for shape in [Shape::Or, Shape::State, Shape::Block] {
        let mut diagram = Diagram::default();
        let [a, b] = [(); 2].map(|()| diagram.node(shape, MARKUP, ""));
        [(a, b), (b, a), (a, a)]
            .into_iter()
            .for_each(|(from, to)| diagram.edge(from, to, MARKUP, true));
        exhibits.push(Exhibit::Diagram(diagram));
    }
    for exhibit in exhibits {
        let svg = svg(&exhibit).expect("a figure");
        assert!(texts(&svg).iter().any(|text| text.starts_with("<b> & \"x\"")), "{svg}");
        assert!(!svg.contains("NaN") && !svg.contains('\u{1b}'));
    }
}

#[test]
fn empty_exhibits_are_drawn() {
    for exhibit in [
        Exhibit::Plot(Plot::default()),
        Exhibit::Bars(Bars::default()),
        Exhibit::Diagram(Diagram::default()),
    ] {
        assert!(roxmltree::Document::parse(&svg(&exhibit).expect("a figure")).is_ok());
    }
}

#[test]
fn a_deep_chain_needs_no_deep_stack() {
    let item = |next: usize| Item {
        width: 100.0,
        height: 50.0,
        below: (next..30_000).take(1).collect(),
        beside: vec![],
    };
    let items: Vec<Item> = (1..=30_000).map(item).collect();
    assert_eq!(atlas::cut(&items, 30.0, Extent::Unbounded).sheets[0].boxes.len(), 30_000);
}

/// Items with up to three parents each, among those before them.
fn hierarchies() -> impl Strategy<Value = Vec<Item>> {
    let parents =
        prop::collection::vec((any::<prop::sample::Index>(), prop::bool::weighted(0.2)), 0..3);
    prop::collection::vec((90.0..200.0, 40.0..220.0, parents), 1..60).prop_map(|rows| {
        let mut items: Vec<Item> = Vec::new();
        for (index, (width, height, parents)) in rows.into_iter().enumerate() {
            for (parent, beside) in parents.into_iter().filter(|_| index > 0) {
                let parent = &mut items[parent.index(index)];
                if beside { &mut parent.beside } else { &mut parent.below }.push(index);
            }
            items.push(Item { width, height, below: Vec::new(), beside: Vec::new() });
        }
        items
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn sheets_fit_a_page_and_show_every_link_once_with_no_overlap(items in hierarchies()) {
        let atlas = atlas::cut(&items, 30.0, Extent::Page);
        let mut drawn = Vec::new();
        for sheet in &atlas.sheets {
            prop_assert!(sheet.width <= 732.0 && sheet.height <= 880.0);
            let corners: Vec<[f64; 4]> = sheet.boxes.iter().map(|placed| {
                let Item { width, height, .. } = items[placed.item];
                let bottom = placed.top + height + if placed.folded { TAB } else { 0.0 };
                [placed.x - width / 2.0, placed.top, placed.x + width / 2.0, bottom]
            }).collect();
            for (index, a) in corners.iter().enumerate() {
                prop_assert!(a[0] >= 0.0 && a[1] >= 0.0 && a[2] <= sheet.width && a[3] <= sheet.height);
                prop_assert!(corners[..index].iter().all(|b| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1]));
            }
            for placed in &sheet.boxes {
                if let Link::Below(parent) | Link::Stacked(parent) | Link::Beside(parent) = placed.link {
                    drawn.push((sheet.boxes[parent].item, placed.item));
                }
            }
        }
        let links = items.iter().enumerate().flat_map(|(from, item)| item.below.iter().chain(&item.beside).map(move |&to| (from, to)));
        let mut links: Vec<_> = links.collect();
        links.sort_unstable();
        drawn.sort_unstable();
        prop_assert_eq!(drawn, links);
        for (item, &home) in atlas.home.iter().enumerate() {
            prop_assert!(atlas.sheets[home].boxes.iter().any(|placed| placed.item == item && !placed.folded));
        }
    }
}
