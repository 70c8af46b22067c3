//! The study of Purwantoro & Bennett, in `cases/bit-flips`.

use crate::common::{Folder, Run, assert_close};
use crate::numbers;

const CONFIGURATIONS: [&str; 3] = ["single", "dual", "tmr"];

/// Each configuration's unreliability from its network and from its block diagram, from 1 h to 15,000 h.
fn against_time(settings: &str) -> (Run, [[Vec<f64>; 2]; 3]) {
    let results = CONFIGURATIONS
        .map(|name| format!("{name}.unreliability {name}_blocks.unreliability"))
        .join(" ");
    let line =
        format!("sweep . {results} --vary mission=1h..15000h --log --points 6 {settings} --json");
    let run = Folder::copy_of("cases/bit-flips").run(&line);
    let curve = |name: &str, kind: &str| {
        numbers(&run, &format!("/sweep/results/{name}{kind}.unreliability/mean"))
    };
    let curves = CONFIGURATIONS.map(|name| [curve(name, ""), curve(name, "_blocks")]);
    (run, curves)
}

#[test]
fn without_flips_each_network_equals_its_block_diagram() {
    let (_, curves) =
        against_time("--set processor_flips=0/h --set memory_flips=0/h --set io_flips=0/h");
    for [network, blocks] in curves {
        network
            .iter()
            .zip(blocks)
            .for_each(|(&network, blocks)| assert_close(network, blocks, 1e-9));
    }
}

#[test]
fn flips_only_harm_and_keep_the_papers_ranking_under_either_reading() {
    for recovered in [0.0, 1.0] {
        let (run, [single, dual, tmr]) = against_time(&format!("--set recovered={recovered}"));
        for (point, time) in numbers(&run, "/sweep/values").into_iter().enumerate() {
            for [network, blocks] in [&single, &dual, &tmr] {
                assert!(network[point] > blocks[point]);
            }
            for kind in [0, 1] {
                assert!(
                    single[kind][point] < dual[kind][point] && dual[kind][point] < tmr[kind][point]
                );
            }

            // Harmful flips are a thinned Poisson process, so Table 1 holds with their rate added to each unit's.
            let kept = 1.0 - recovered;
            let works = [(1e-6, 2.5e-5, 0.9), (1e-6, 1.25e-4, 0.75), (2e-6, 1.25e-4, 0.25)].map(
                |(hard, flips, code)| {
                    let harmful: f64 =
                        code * (0.8 + 0.2 * kept) + (1.0 - code) * (0.2 + 0.4 * kept);
                    (-(hard + flips * 0.01 * harmful) * time).exp()
                },
            );
            let pair = |r: f64| 1.0 - (1.0 - r).powi(2);
            let all = |stage: &dyn Fn(f64) -> f64| works.map(stage).iter().product::<f64>();
            let hardware = [all(&pair), pair(all(&|r| r)), all(&|r| 3.0 * r * r - 2.0 * r.powi(3))];
            for ([network, _], hardware) in [&single, &dual, &tmr].into_iter().zip(hardware) {
                assert_close(network[point], 1.0 - hardware * (-1e-6 * time).exp(), 1e-8);
            }
        }
    }
}

#[test]
fn the_causes_add_up_and_the_case_passes() {
    let run = Folder::copy_of("cases/bit-flips").run("assess . --json");
    for name in CONFIGURATIONS {
        let causes = ["hard_fault", "software_fault", "bit_flip"]
            .map(|cause| run.exits(0).mean(&format!("{name}.probability.{cause}")));
        assert_close(causes.iter().sum(), run.mean(&format!("{name}.unreliability")), 1e-9);
    }
}

#[test]
fn a_poor_io_unit_costs_what_the_paper_says() {
    // Section 7.3.1: from 1e-5/h to 1e-4/h, almost 50 % more for the first two, and almost 150 % for TMR.
    let results = CONFIGURATIONS.map(|name| format!("{name}_blocks.unreliability"));
    let line = format!(
        "sweep . {} --vary io_rate=1e-5/h..1e-4/h --points 2 --set mission=50h --json",
        results.join(" ")
    );
    let run = Folder::copy_of("cases/bit-flips").run(&line);
    for (result, rise) in results.iter().zip([0.5, 0.5, 1.5]) {
        let curve = numbers(&run, &format!("/sweep/results/{result}/mean"));
        assert_close(curve[1] / curve[0] - 1.0, rise, 0.05);
    }
}
