//! Measures how strongly each possible link is supported by the links near it.

use wide::f32x4;

use super::weights::SupportWeights;

const LANES: usize = 4;

/// A dot plot of links, with a row for each token of side 0 and a column for each token of side 1.
#[derive(Default)]
pub(super) struct DotPlot {
    groups: Vec<DotGroup>,
    count: usize,
}

/// As many dots as one SIMD instruction processes.
#[derive(Clone, Copy)]
struct DotGroup {
    rows: [f32; LANES],
    columns: [f32; LANES],
    /// The support that each dot gives to a directly adjacent one.
    weights: [f32; LANES],
    /// The support that each dot has received from dots in earlier rows.
    received: [f32; LANES],
}

impl DotPlot {
    /// Replaces the dots. Each is given as its row and column and its weight, sorted by row.
    pub fn place(&mut self, dots: impl ExactSizeIterator<Item = ([u32; 2], f32)>) {
        let unused =
            DotGroup { rows: [-1.0; LANES], columns: [0.0; LANES], weights: [0.0; LANES], received: [0.0; LANES] };
        self.count = dots.len();
        self.groups.clear();
        self.groups.resize(self.count.div_ceil(LANES), unused);
        let groups = &mut self.groups[..];
        for (number, ([row, column], weight)) in dots.enumerate() {
            let (group, lane) = (&mut groups[number / LANES], number % LANES);
            (group.rows[lane], group.columns[lane], group.weights[lane]) = (row as f32, column as f32, weight);
        }
    }

    /// The total support that each dot receives.
    pub fn support(&mut self, tokens_per_word: f32, weights: &SupportWeights) -> impl Iterator<Item = f32> + '_ {
        // A word has three tokens at most.
        let reach = (weights.reach * tokens_per_word.min(3.0)).floor();
        let in_tokens = SupportWeights { reach, falloff: weights.falloff / tokens_per_word, ..*weights };
        let groups = &mut self.groups[..];
        (0..self.count).map(move |number| exchange_support(&mut groups[number / LANES..], number % LANES, &in_tokens))
    }
}

/// Exchanges support between the dot in `lane` of the first group and the nearby dots in later rows. Returns the total
/// that this dot has received.
#[inline]
fn exchange_support(groups: &mut [DotGroup], lane: usize, parameters: &SupportWeights) -> f32 {
    let SupportWeights { reach, falloff, in_order, out_of_order, .. } = *parameters;
    let splat = f32x4::splat;
    let (row, column, weight) = (groups[0].rows[lane], groups[0].columns[lane], groups[0].weights[lane]);
    let mut received = f32x4::ZERO;
    for others in groups.iter_mut().take_while(|others| others.rows[0] <= row + reach) {
        let (down, across) =
            (f32x4::from_array(others.rows) - splat(row), f32x4::from_array(others.columns) - splat(column));
        let (apart, is_in_order) = (across.abs(), across.simd_gt(f32x4::ZERO));
        let is_near = down.fast_min(apart).simd_gt(f32x4::ZERO) & down.fast_max(apart).simd_le(splat(reach));
        let between = down + apart - splat(2.0);
        let if_in_order = between.simd_eq(f32x4::ZERO).select(f32x4::ONE, splat(in_order));
        let factor =
            is_near & (is_in_order.select(if_in_order, splat(out_of_order)) / (f32x4::ONE + splat(falloff) * between));
        received += factor * f32x4::from_array(others.weights);
        others.received = (f32x4::from_array(others.received) + factor * splat(weight)).to_array();
    }
    // The sum is written out so that it is rounded in the same way on every processor.
    let [a, b, c, d] = received.to_array();
    groups[0].received[lane] + ((a + c) + (b + d))
}
