//! Lays out a directed graph in layers (after Sugiyama, Tagawa and Toda).
//!
//! Every edge gets a lane of its own between each two layers, which keeps room for its label.

use super::canvas::Point;

const GAP: f64 = 16.0;
const LAYER_GAP: f64 = 17.0;
/// Past this many waypoints, long edges go straight.
const MOST_WAYPOINTS: usize = 200_000;

/// Sizes and positions are (along the flow, across it).
pub struct Layout {
    pub centres: Vec<Point>,
    /// For each edge, from its start to its end, the centre and length of each waypoint. The middle one has its label.
    pub routes: Vec<Vec<(Point, f64)>>,
    /// The length of each node's layer.
    pub depths: Vec<f64>,
    pub size: Point,
}

/// Each node's layer: the longest path from a source, less the edges that close a cycle.
fn ranks(count: usize, edges: &[(usize, usize, Point)]) -> Vec<usize> {
    let mut next = vec![Vec::new(); count];
    edges.iter().for_each(|&(from, to, _)| next[from].push(to));
    // Breadth first from the first node, which keeps a chain of states and repairs short.
    let (mut seen, mut found) = (vec![false; count], Vec::new());
    let mut is_new = |&node: &usize| !std::mem::replace(&mut seen[node], true);
    for start in 0..count {
        let mut at = found.len();
        found.extend(Some(start).filter(&mut is_new));
        while let Some(&node) = found.get(at) {
            found.extend(next[node].iter().copied().filter(&mut is_new));
            at += 1;
        }
    }
    // Take nodes whose predecessors are all placed; on a cycle, take the nearest one regardless.
    let mut waiting = vec![0; count];
    edges.iter().for_each(|&(_, to, _)| waiting[to] += 1);
    let (mut rank, mut done) = (vec![0; count], vec![false; count]);
    let sources = (0..count).filter(|&node| waiting[node] == 0 || node == 0).collect::<Vec<_>>();
    for start in sources.into_iter().chain(found) {
        let mut ready = vec![start];
        while let Some(node) = ready.pop() {
            if std::mem::replace(&mut done[node], true) {
                continue;
            }
            for &to in next[node].iter().filter(|&&to| !done[to]) {
                rank[to] = rank[to].max(rank[node] + 1);
                waiting[to] -= 1;
                if waiting[to] == 0 {
                    ready.push(to);
                }
            }
        }
    }
    rank
}

/// `edges` carry the size of their label, and none joins a node to itself.
///
/// With `straight`, nodes line up behind those before them, which suits lines that bend at right angles.
pub fn lay_out(nodes: &[Point], edges: &[(usize, usize, Point)], straight: bool) -> Layout {
    let mut sizes = nodes.to_vec();
    let mut layer: Vec<usize> =
        ranks(nodes.len(), edges).into_iter().map(|rank| 2 * rank).collect();
    let mut neighbours = vec![[Vec::new(), Vec::new()]; nodes.len()];
    let mut chains = Vec::new();
    for &(from, to, label) in edges {
        let (low, high) = if layer[from] <= layer[to] { (from, to) } else { (to, from) };
        let mut between: Vec<usize> = (layer[low] + 1..layer[high]).collect();
        if between.is_empty() || sizes.len() > MOST_WAYPOINTS {
            between = vec![layer[low] + 1];
        }
        let (mut chain, mut previous) = (Vec::new(), low);
        for (index, &at) in between.iter().enumerate() {
            let waypoint = sizes.len();
            sizes.push(if index == between.len() / 2 { label } else { (0.0, 0.0) });
            layer.push(at);
            neighbours.push([vec![previous], Vec::new()]);
            neighbours[previous][1].push(waypoint);
            chain.push(waypoint);
            previous = waypoint;
        }
        neighbours[previous][1].push(high);
        neighbours[high][0].push(previous);
        if low != from {
            chain.reverse();
        }
        chains.push(chain);
    }
    let mut layers = vec![Vec::new(); layer.iter().max().map_or(0, |last| last + 1)];
    layer.iter().enumerate().for_each(|(node, &at)| layers[at].push(node));
    let across = spread(&mut layers, &sizes, &neighbours, straight);

    let mut depth = vec![0.0_f64; layers.len()];
    layer.iter().zip(&sizes).for_each(|(&at, size)| depth[at] = depth[at].max(size.0));
    let mut starts = vec![0.0];
    depth.iter().enumerate().for_each(|(at, depth)| starts.push(starts[at] + depth + LAYER_GAP));
    let edges =
        |side: f64| across.iter().zip(&sizes).map(move |(at, size)| at + side * size.1 / 2.0);
    let low = edges(-1.0).reduce(f64::min).unwrap_or(0.0);
    let high = edges(1.0).reduce(f64::max).unwrap_or(0.0);
    let centre = |node: usize| (starts[layer[node]] + depth[layer[node]] / 2.0, across[node] - low);
    let waypoint = |node: usize| (centre(node), depth[layer[node]]);
    Layout {
        centres: (0..nodes.len()).map(centre).collect(),
        routes: chains.into_iter().map(|chain| chain.into_iter().map(waypoint).collect()).collect(),
        depths: (0..nodes.len()).map(|node| depth[layer[node]]).collect(),
        size: ((starts[depth.len()] - LAYER_GAP).max(0.0), high - low),
    }
}

/// Orders each layer and moves its nodes towards the mean of their neighbours, in sweeps up and down.
fn spread(
    layers: &mut [Vec<usize>],
    sizes: &[Point],
    neighbours: &[[Vec<usize>; 2]],
    straight: bool,
) -> Vec<f64> {
    let mut across = vec![0.0; sizes.len()];
    for sweep in 0..=40 {
        let ordering = sweep < 7;
        let sides =
            if ordering || (straight && sweep == 40) { sweep % 2..sweep % 2 + 1 } else { 0..2 };
        for step in 0..layers.len() {
            let at = if sweep % 2 == 0 { step } else { layers.len() - 1 - step };
            let wish = |&node: &usize| {
                let near = neighbours[node][sides.clone()].iter().flatten();
                let (sum, count) = near
                    .fold((0.0, 0.0), |(sum, count), &other| (sum + across[other], count + 1.0));
                (node, if count > 0.0 { sum / count } else { across[node] })
            };
            let mut wishes: Vec<(usize, f64)> = layers[at].iter().map(wish).collect();
            if ordering {
                wishes.sort_by(|a, b| a.1.total_cmp(&b.1));
                layers[at] = wishes.iter().map(|wish| wish.0).collect();
            }
            settle(&wishes, sizes, &mut across);
        }
    }
    across
}

/// The positions nearest the wishes that keep the order and the gaps (pooling adjacent violators).
fn settle(wishes: &[(usize, f64)], sizes: &[Point], across: &mut [f64]) {
    let (mut offsets, mut edge) = (Vec::new(), 0.0);
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for &(node, wish) in wishes {
        let offset = edge + sizes[node].1 / 2.0;
        edge += sizes[node].1 + GAP;
        offsets.push(offset);
        let mut pool = (wish - offset, 1);
        while let Some((sum, count)) =
            pools.pop_if(|last| last.0 / last.1 as f64 > pool.0 / pool.1 as f64)
        {
            pool = (pool.0 + sum, pool.1 + count);
        }
        pools.push(pool);
    }
    let shifts =
        pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((&(node, _), offset), shift) in wishes.iter().zip(offsets).zip(shifts) {
        across[node] = offset + shift;
    }
}
