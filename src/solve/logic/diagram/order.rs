//! Variable orders. The size of a diagram hangs on its order, and no one rule suits all trees.

use super::module::Module;

/// A rule gives the variables of a module, from the top of the diagram down.
pub type Rule = fn(&Module) -> Vec<usize>;

/// The best all-rounder comes first.
pub const RULES: [Rule; 4] = [finish_begun, centres_of_gravity, heaviest_first, largest_first];

/// Beyond this many variables, neighbours share a bit in the sets of `finish_begun`.
const SET_BITS: usize = 2048;
/// A gate with more inputs left than this keeps their order.
const RESORTED_INPUTS: usize = 64;
const GRAVITY_ROUNDS: usize = 40;
const WEIGHT_ROUNDS: usize = 256;

/// Depth first, always into the input with the least share of its variables still unplaced.
fn finish_begun(module: &Module) -> Vec<usize> {
    let bits = module.variables.len().min(SET_BITS);
    let words = bits.div_ceil(64);
    let mut sets = vec![0u64; module.size() * words];
    for variable in 0..module.variables.len() {
        let bit = variable * bits / module.variables.len();
        sets[variable * words + bit / 64] = 1 << (bit % 64);
    }
    for gate in module.gate_nodes() {
        for input in module.inputs(gate) {
            (0..words).for_each(|word| sets[gate * words + word] |= sets[input * words + word]);
        }
    }
    let set = |node: usize| &sets[node * words..][..words];
    let private = private_variables(module);
    let weights = weights(module, &vec![false; module.size()]);
    let (mut placed, mut seen) = (vec![0u64; words], vec![false; module.size()]);
    let mut order = Vec::new();
    let mut open = vec![(vec![module.size() - 1], false)];
    while let Some((inputs, sorted)) = open.last_mut() {
        if !*sorted || inputs.len() <= RESORTED_INPUTS {
            inputs.retain(|&input| !seen[input]);
            sort_by_number(inputs, |input| {
                let all: u32 = set(input).iter().map(|word| word.count_ones()).sum();
                let left: u32 = set(input)
                    .iter()
                    .zip(&placed)
                    .map(|(word, placed)| (word & !placed).count_ones())
                    .sum();
                if private[input] {
                    1.0
                } else {
                    1e-6 * weights[input] - f64::from(left) / f64::from(all)
                }
            });
            *sorted = true;
        }
        match inputs.pop() {
            None => drop(open.pop()),
            Some(node) if std::mem::replace(&mut seen[node], true) => {}
            Some(node) if module.is_variable(node) => {
                placed.iter_mut().zip(set(node)).for_each(|(placed, word)| *placed |= word);
                order.push(node);
            }
            Some(gate) => open.push((module.inputs(gate).rev().collect(), false)),
        }
    }
    order
}

/// Moves each node to the centre of the gates that it touches: FORCE (Aloul, Markov & Sakallah 2003).
fn centres_of_gravity(module: &Module) -> Vec<usize> {
    let sizes = sizes(module);
    let mut order = depth_first(module, |node| -sizes[node]);
    let mut position = vec![0.0; module.size()];
    for _ in 0..GRAVITY_ROUNDS {
        order.iter().enumerate().for_each(|(at, &node)| position[node] = at as f64);
        let mut pulls = vec![(0.0, 0.0); module.size()];
        for gate in module.gate_nodes() {
            let members = || module.inputs(gate).chain([gate]);
            let centre =
                members().map(|node| position[node]).sum::<f64>() / members().count() as f64;
            members().for_each(|node| pulls[node] = (pulls[node].0 + centre, pulls[node].1 + 1.0));
        }
        sort_by_number(&mut order, |node| pulls[node].0 / pulls[node].1);
    }
    order.retain(|&node| module.is_variable(node));
    order
}

/// Takes out the variable of most weight and weighs again (Minato, Ishiura & Yajima 1990).
fn heaviest_first(module: &Module) -> Vec<usize> {
    let mut left: Vec<_> = (0..module.variables.len()).collect();
    let at_once = left.len().div_ceil(WEIGHT_ROUNDS);
    let mut placed = vec![false; module.size()];
    let mut order = Vec::new();
    while !left.is_empty() {
        let weights = weights(module, &placed);
        sort_by_number(&mut left, |variable| weights[variable]);
        for variable in left.drain(left.len().saturating_sub(at_once)..).rev() {
            placed[variable] = true;
            order.push(variable);
        }
        module
            .gate_nodes()
            .for_each(|gate| placed[gate] = module.inputs(gate).all(|input| placed[input]));
    }
    order
}

/// Depth first, into the largest input first.
fn largest_first(module: &Module) -> Vec<usize> {
    let (sizes, private) = (sizes(module), private_variables(module));
    let mut order =
        depth_first(module, |node| if private[node] { f64::NEG_INFINITY } else { -sizes[node] });
    order.retain(|&node| module.is_variable(node));
    order
}

/// Gates and variables as first met, taking inputs by rising `key`.
fn depth_first(module: &Module, key: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut seen = vec![false; module.size()];
    let (mut order, mut open) = (Vec::new(), vec![module.size() - 1]);
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            order.push(node);
            let mut inputs: Vec<_> = module.inputs(node).collect();
            sort_by_number(&mut inputs, &key);
            open.extend(inputs.into_iter().rev());
        }
    }
    order
}

/// What reaches each node when a weight of 1 is poured in at the top and split evenly among unplaced inputs.
fn weights(module: &Module, placed: &[bool]) -> Vec<f64> {
    let mut weights = vec![0.0; module.size()];
    weights[module.size() - 1] = 1.0;
    for gate in module.gate_nodes().rev() {
        let open = || module.inputs(gate).filter(|&input| !placed[input]);
        let share = weights[gate] / open().count() as f64;
        open().for_each(|input| weights[input] += share);
    }
    weights
}

/// The leaves under each node, were shared gates written out.
fn sizes(module: &Module) -> Vec<f64> {
    let mut sizes = vec![1.0; module.size()];
    module
        .gate_nodes()
        .for_each(|gate| sizes[gate] = module.inputs(gate).map(|input| sizes[input]).sum());
    sizes
}

/// The variables of one gate only. Above that gate's other inputs, each costs a single node.
fn private_variables(module: &Module) -> Vec<bool> {
    let mut uses = vec![0; module.size()];
    module.gate_nodes().flat_map(|gate| module.inputs(gate)).for_each(|input| uses[input] += 1);
    uses.iter().enumerate().map(|(node, &uses)| uses == 1 && module.is_variable(node)).collect()
}

fn sort_by_number(nodes: &mut [usize], key: impl Fn(usize) -> f64) {
    let mut keyed: Vec<_> = nodes.iter().map(|&node| (key(node), node)).collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    nodes.iter_mut().zip(keyed).for_each(|(place, (_, node))| *place = node);
}
