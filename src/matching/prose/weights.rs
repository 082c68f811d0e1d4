//! Every number of the prose aligner that was fitted to data.
//!
//! They depend on each other, so do not change one by hand: `cargo bench --features fit --bench fit`
//! fits them all again and prints a new [`Weights::FITTED`]. Lengths are in words.

/// Declares groups of weights that `benches/fit` can walk, by way of JSON.
macro_rules! groups {
    ($($group:item)*) => {$(
        #[derive(Clone, Debug)]
        #[cfg_attr(feature = "fit", derive(serde::Serialize, serde::Deserialize))]
        $group
    )*};
}

groups! {
    /// The weights of each step.
    pub struct Weights {
        pub(super) regions: Regions,
        pub(super) links: Links,
        pub(super) support: Support,
        pub(super) bounds: Bounds,
        pub(super) evidence: Evidence,
        pub(super) condensed: Condensed,
        pub(super) rewrites: Rewrites,
    }

    /// Where to look for an ordinary passage.
    pub(super) struct Regions {
        /// The widest gap between two anchors of one passage.
        pub anchor_gap: f32,
        /// An anchor with less content than this, such as "it is a", is passed over.
        pub least_anchor_content: f32,
        /// A set of anchors with less content than this is not worth a closer look.
        pub least_content: f32,
        /// How many more long words of some stretch must be shared than not.
        pub least_shared: f32,
        /// What each long word that is not shared takes from that.
        pub unshared: f32,
        /// How far a passage can reach beyond its outermost anchors.
        pub margin: f32,
        /// The most words, on a side, that are paired at once.
        pub tile: f32,
    }

    pub(super) struct Links {
        /// The content of a word of no length, where a long one has 1.
        pub short_word: f32,
        /// The content of a Han character, relative to a long word.
        pub character: f32,
        /// How much of a word a lone letter or digit is.
        pub lone_letter: f32,
        /// The weight of a rare word with no support at all.
        pub lone_word: f32,
        /// The weight of a certain pairing of a word with no rarity.
        pub floor: f32,
        /// Lighter links are dropped.
        pub lightest: f32,
        /// The rarity given to each word of a long exact run.
        pub run_rarity: f32,
    }

    /// What linked neighbours lend to a link.
    pub(super) struct Support {
        /// What a neighbour lends whatever its rarity.
        pub floor: f32,
        /// The support at which a pairing is taken to be half certain.
        pub half_certain: f32,
        /// How far away a neighbour still lends any.
        pub reach: f32,
        /// From a neighbour in the same order, where an adjacent one gives 1.
        pub in_order: f32,
        /// From a neighbour in the other order.
        pub out_of_order: f32,
        /// Support falls by this much for each word between the two, on either side.
        pub falloff: f32,
    }

    pub(super) struct Bounds {
        /// What each word of a passage costs, against the weight of its links.
        pub word_cost: f32,
        pub start: Bonus,
        pub end: Bonus,
        /// The bonus for an edge where a long exact run has its own.
        pub run_edge: f32,
    }

    /// The bonus for a passage's edge at each sign of a sentence's edge.
    pub(super) struct Bonus {
        pub pause: f32,
        pub stop: f32,
        pub capital: f32,
        /// For a stop and a capital together.
        pub sentence: f32,
        pub paragraph: f32,
    }

    /// What adds to a passage's strength, where a rare word that its neighbours bear out adds 1.
    pub(super) struct Evidence {
        /// For each word of any kind that its neighbours bear out.
        pub in_context: f32,
        /// For each rare word, wherever it stands.
        pub rare: f32,
        /// For each word of the longest series that both sides have in the same order.
        pub in_series: f32,
        /// For each word that continues an exact run of two words or more.
        pub in_phrase: f32,
        /// How much the denser side counts, against the other.
        pub denser_side: f32,
        /// Against each word of a stretch.
        pub chance: f32,
        /// The most that a break between two good stretches costs. Heavy rewriting leaves several.
        pub break_cost: f32,
        /// The strength that any ordinary passage needs.
        pub least_strength: f32,
        /// The fewest linked words in one. A long name or title is strong but proves nothing.
        pub least_linked: f32,
    }

    /// Passages that sum up a much longer source.
    pub(super) struct Condensed {
        /// The source is at least this many times as long.
        pub ratio: f32,
        /// The widest gap between two anchors in the passage.
        pub gap: f32,
        /// And in the source.
        pub source_gap: f32,
        /// The least content in its short anchors.
        pub least_content: f32,
        /// How much more widely its anchors must be spread in the source.
        pub spread: f32,
        /// How far its source can reach beyond the outermost anchors.
        pub source_margin: f32,
        /// The cost of a word in the passage, relative to the usual.
        pub word_cost: f32,
        /// And in the source.
        pub source_word_cost: f32,
        pub least_strength: f32,
        /// Its long exact runs hold at most this many times the content of its short anchors.
        pub most_pasted: f32,
        /// At least this share of its anchors lies outside any one ordinary passage.
        pub least_scattered: f32,
    }

    /// Passages that keep only single words of their source, where a long word that each side has once earns 1.
    pub(super) struct Rewrites {
        /// What a band's votes lose for each word.
        pub band_fade: f32,
        /// The votes that a band needs to be chained.
        pub least_band_votes: f32,
        /// What a word of no length earns.
        pub short_word: f32,
        /// What each word costs, on either side.
        pub word_cost: f32,
        /// The score that a pair's chains need together.
        pub least_score: f32,
        /// The score that each of them needs.
        pub least_piece: f32,
        /// What a break between two of them costs.
        pub break_cost: f32,
        /// What those three rise by for each factor of e in the product of the texts' lengths.
        pub per_area: f32,
    }
}

impl Weights {
    /// The weights that scans use.
    pub const FITTED: Self = Weights {
        regions: Regions {
            anchor_gap: 69.0,
            least_anchor_content: 1.2,
            least_content: 2.8,
            least_shared: 9.0,
            unshared: 0.4,
            margin: 29.0,
            tile: 180.0,
        },
        links: Links {
            short_word: 0.12,
            character: 0.45,
            lone_letter: 0.3,
            lone_word: 0.26,
            floor: 0.37,
            lightest: 0.11,
            run_rarity: 0.64,
        },
        support: Support {
            floor: 0.17,
            half_certain: 0.7,
            reach: 7.0,
            in_order: 0.44,
            out_of_order: 0.59,
            falloff: 0.14,
        },
        bounds: Bounds {
            word_cost: 0.11,
            start: Bonus { pause: 0.1, stop: 0.065, capital: 0.68, sentence: 0.45, paragraph: 0.12 },
            end: Bonus { pause: 0.21, stop: 0.6, capital: 1.1, sentence: 0.055, paragraph: 0.62 },
            run_edge: 1.5,
        },
        evidence: Evidence {
            in_context: 0.17,
            rare: 0.39,
            in_series: 0.2,
            in_phrase: 0.044,
            denser_side: 0.8,
            chance: 0.14,
            break_cost: 1.5,
            least_strength: 7.2,
            least_linked: 14.0,
        },
        condensed: Condensed {
            ratio: 3.8,
            gap: 41.0,
            source_gap: 340.0,
            least_content: 14.0,
            spread: 2.5,
            source_margin: 270.0,
            word_cost: 1.3,
            source_word_cost: 0.0067,
            least_strength: 7.7,
            most_pasted: 2.5,
            least_scattered: 0.23,
        },
        rewrites: Rewrites {
            band_fade: 0.09,
            least_band_votes: 5.0,
            short_word: 0.7,
            word_cost: 0.02,
            least_score: 6.0,
            least_piece: 4.0,
            break_cost: 3.0,
            per_area: 0.8,
        },
    };
}
