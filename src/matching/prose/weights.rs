//! The parameters of the prose aligner that were fitted to data.
//!
//! They depend on each other, so do not change one by hand: `cargo bench --features fit --bench fit` fits them all
//! again and prints a new [`Weights::FITTED`]. Lengths are in words. The *content* of a word is how likely it is to be
//! a content word, from 0 to 1.

/// Declares groups of weights that `benches/fit` can enumerate by converting them to JSON.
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
        pub(super) regions: RegionWeights,
        pub(super) links: LinkWeights,
        pub(super) support: SupportWeights,
        pub(super) bounds: BoundsWeights,
        pub(super) evidence: EvidenceWeights,
        pub(super) condensed: CondensedWeights,
        pub(super) rewrites: RewriteWeights,
    }

    /// Where to look for an equal-length passage.
    pub(super) struct RegionWeights {
        /// The widest gap between two anchors of one passage.
        pub anchor_gap: f32,
        /// An anchor with less content than this, such as "it is a", is ignored.
        pub least_anchor_content: f32,
        /// A cluster of anchors with less content than this is ignored.
        pub least_content: f32,
        /// The score that some stretch of a region must reach for the region to be linked. Each shared long word adds
        /// 1.
        pub least_shared: f32,
        /// What each long word that is not shared subtracts from that score.
        pub unshared: f32,
        /// How far a passage can reach beyond its outermost anchors.
        pub margin: f32,
        /// The most words on each side that are linked at once.
        pub tile: f32,
    }

    pub(super) struct LinkWeights {
        /// A word's content rises linearly with its length, from this at no letters to 1 for a long word.
        pub short_word: f32,
        /// The content of a Han character, relative to a long word.
        pub character: f32,
        /// The fraction of a word that a lone letter or digit counts as.
        pub lone_letter: f32,
        /// The weight of a rare word with no support at all.
        pub lone_word: f32,
        /// The weight of a fully supported link whose rarity is 0.
        pub floor: f32,
        /// Links that weigh less than this are dropped.
        pub lightest: f32,
        /// The rarity given to each word of a long exact run.
        pub run_rarity: f32,
    }

    /// The support that a link gets from neighbouring links.
    pub(super) struct SupportWeights {
        /// The support that a neighbour gives in addition to its rarity.
        pub floor: f32,
        /// The support at which a link's certainty is 0.5.
        pub half_certain: f32,
        /// The greatest distance at which a neighbour gives support.
        pub reach: f32,
        /// The factor for a neighbour that is in the same order on both sides. For a directly adjacent one it is 1.
        pub in_order: f32,
        /// The factor for a neighbour that comes before the link on one side and after it on the other.
        pub out_of_order: f32,
        /// Support is divided by `1 + falloff * n`, where `n` counts the words between the two links on both sides.
        pub falloff: f32,
    }

    pub(super) struct BoundsWeights {
        /// What each word of a passage costs, against the weight of its links.
        pub word_cost: f32,
        pub start: BoundaryBonus,
        pub end: BoundaryBonus,
        /// The bonus for starting or ending exactly where a long exact run does.
        pub run_edge: f32,
    }

    /// The bonus for starting or ending a passage at each cue of a sentence boundary.
    pub(super) struct BoundaryBonus {
        pub pause: f32,
        pub stop: f32,
        pub capital: f32,
        /// For a stop and a capital together.
        pub sentence: f32,
        pub paragraph: f32,
    }

    /// What adds to a passage's strength, on a scale where a fully supported rare word adds 1.
    pub(super) struct EvidenceWeights {
        /// Added for each supported word, rare or not.
        pub in_context: f32,
        /// Added for each rare word, supported or not.
        pub rare: f32,
        /// Added for each word of the longest series that both sides have in the same order.
        pub in_series: f32,
        /// Added for each word of an exact run after its first two.
        pub in_phrase: f32,
        /// The share of the strength that comes from the side where the links are denser. The rest comes from the
        /// other.
        pub denser_side: f32,
        /// Subtracted for each word that a segment spans, to offset chance matches.
        pub chance: f32,
        /// The most that a break between two good segments costs. Heavy rewriting leaves several segments.
        pub break_cost: f32,
        /// The strength that an equal-length passage needs.
        pub least_strength: f32,
        /// The linked words that it needs. A long name or title is strong, but proves nothing.
        pub least_linked: f32,
    }

    /// Passages that summarize a much longer source.
    pub(super) struct CondensedWeights {
        /// The source is at least this many times as long.
        pub ratio: f32,
        /// The widest gap between two anchors in the summary.
        pub gap: f32,
        /// The widest gap between two anchors in the source.
        pub source_gap: f32,
        /// The minimum total content of the short anchors.
        pub least_content: f32,
        /// The anchors must span at least this many times as much of the source as of the summary.
        pub spread: f32,
        /// How far the source can reach beyond the outermost anchors.
        pub source_margin: f32,
        /// The cost of a word of the summary, as a multiple of [`BoundsWeights::word_cost`].
        pub word_cost: f32,
        /// The same for a word of the source.
        pub source_word_cost: f32,
        pub least_strength: f32,
        /// The long exact runs may have at most this many times the content of the short anchors.
        pub most_pasted: f32,
        /// At least this fraction of the short anchors' content must lie outside any one passage that was already
        /// found.
        pub least_scattered: f32,
    }

    /// Passages that keep only single words of their source. A long word that occurs once on each side scores 1.
    pub(super) struct RewriteWeights {
        /// How much a band's score decays with each word.
        pub band_fade: f32,
        /// The score that a band needs to be chained.
        pub least_band_votes: f32,
        /// A word's score rises linearly with its length, from this at no letters to 1 for a long word.
        pub short_word: f32,
        /// What each word costs, on either side.
        pub word_cost: f32,
        /// The score that a pair's chains need together.
        pub least_score: f32,
        /// The score that each of them needs.
        pub least_piece: f32,
        /// What a break between two of them costs.
        pub break_cost: f32,
        /// The three scores above rise by this much each time the product of the two lengths grows by a factor of e.
        pub per_area: f32,
    }
}

impl Weights {
    /// The weights that scans use.
    pub const FITTED: Self = Weights {
        regions: RegionWeights {
            anchor_gap: 69.0,
            least_anchor_content: 1.2,
            least_content: 2.8,
            least_shared: 9.0,
            unshared: 0.4,
            margin: 29.0,
            tile: 180.0,
        },
        links: LinkWeights {
            short_word: 0.12,
            character: 0.45,
            lone_letter: 0.3,
            lone_word: 0.26,
            floor: 0.37,
            lightest: 0.11,
            run_rarity: 0.64,
        },
        support: SupportWeights {
            floor: 0.17,
            half_certain: 0.7,
            reach: 7.0,
            in_order: 0.44,
            out_of_order: 0.59,
            falloff: 0.14,
        },
        bounds: BoundsWeights {
            word_cost: 0.11,
            start: BoundaryBonus { pause: 0.1, stop: 0.065, capital: 0.68, sentence: 0.45, paragraph: 0.12 },
            end: BoundaryBonus { pause: 0.21, stop: 0.6, capital: 1.1, sentence: 0.055, paragraph: 0.62 },
            run_edge: 1.5,
        },
        evidence: EvidenceWeights {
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
        condensed: CondensedWeights {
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
        rewrites: RewriteWeights {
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
