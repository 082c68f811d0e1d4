//! How well its neighbours bear out each possible pairing of two words.

use wide::f32x4;

use super::weights::Support;

const LANES: usize = 4;

/// Pairings, as dots in a grid with a row for each token of side 0 and a column for each of side 1.
#[derive(Default)]
pub(super) struct Grid {
    groups: Vec<Dots>,
    count: usize,
}

/// As many dots as one vector instruction takes.
#[derive(Clone, Copy)]
struct Dots {
    rows: [f32; LANES],
    columns: [f32; LANES],
    lent: [f32; LANES],
    received: [f32; LANES],
}

impl Grid {
    /// Replaces the dots. They come in the order of their rows, each with its row and column and what
    /// it has to lend.
    pub fn place(&mut self, dots: impl ExactSizeIterator<Item = ([u32; 2], f32)>) {
        let unused = Dots { rows: [-1.0; LANES], columns: [0.0; LANES], lent: [0.0; LANES], received: [0.0; LANES] };
        self.count = dots.len();
        self.groups.clear();
        self.groups.resize(self.count.div_ceil(LANES), unused);
        let groups = &mut self.groups[..];
        for (number, ([row, column], lent)) in dots.enumerate() {
            let (group, lane) = (&mut groups[number / LANES], number % LANES);
            (group.rows[lane], group.columns[lane], group.lent[lane]) = (row as f32, column as f32, lent);
        }
    }

    /// The support that each dot receives. `scale` is the number of tokens in a word.
    pub fn support(&mut self, scale: f32, weights: &Support) -> impl Iterator<Item = f32> + '_ {
        // A word has three tokens at most.
        let reach = (weights.reach * scale.min(3.0)).floor();
        let in_tokens = Support { reach, falloff: weights.falloff / scale, ..*weights };
        let groups = &mut self.groups[..];
        (0..self.count).map(move |number| exchange(&mut groups[number / LANES..], number % LANES, &in_tokens))
    }
}

/// Passes support both ways between a dot of the first group and those in later rows, and returns all
/// that the dot has received.
#[inline]
fn exchange(groups: &mut [Dots], lane: usize, weights: &Support) -> f32 {
    let Support { reach, falloff, in_order, out_of_order, .. } = *weights;
    let splat = f32x4::splat;
    let (row, column, lent) = (groups[0].rows[lane], groups[0].columns[lane], groups[0].lent[lane]);
    let mut received = f32x4::ZERO;
    for others in groups.iter_mut().take_while(|others| others.rows[0] <= row + reach) {
        let (down, across) =
            (f32x4::from_array(others.rows) - splat(row), f32x4::from_array(others.columns) - splat(column));
        let (apart, is_in_order) = (across.abs(), across.simd_gt(f32x4::ZERO));
        let is_near = down.fast_min(apart).simd_gt(f32x4::ZERO) & down.fast_max(apart).simd_le(splat(reach));
        let between = down + apart - splat(2.0);
        let if_in_order = between.simd_eq(f32x4::ZERO).select(f32x4::ONE, splat(in_order));
        let share =
            is_near & (is_in_order.select(if_in_order, splat(out_of_order)) / (f32x4::ONE + splat(falloff) * between));
        received += share * f32x4::from_array(others.lent);
        others.received = (f32x4::from_array(others.received) + share * splat(lent)).to_array();
    }
    // Spelled out, so that every processor adds in the same order.
    let [a, b, c, d] = received.to_array();
    groups[0].received[lane] + ((a + c) + (b + d))
}
