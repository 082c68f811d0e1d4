//! Fits the weights of the prose aligner by coordinate search, and prints them.
//!
//! `cargo bench --features fit --bench fit -- DATA [ROUNDS]`
//!
//! The search starts from the current weights, and changes one at a time by a step that shrinks each round. It
//! maximizes plagdet on the even-numbered half of `pan13`, with a penalty for each honest answer that is paired and for
//! each copied answer or rewrite that is missed. It also prints the score on the odd-numbered half, which is held out.
//! Put the resulting weights in `src/matching/prose/weights.rs` only if that score improves too.

#[path = "../labelled/mod.rs"]
#[expect(dead_code, reason = "the accuracy benchmark uses the rest")]
mod labelled;

use std::path::Path;

use labelled::pan::{self, Labelled, Plagdet};
use labelled::{Outcome, answers, rewrites};
use serde_json::Value;
use shingler::Weights;

const DEFAULT_ROUNDS: i32 = 3;
/// The first round changes a weight by this fraction, and each later round by half as much as the one before.
const FIRST_STEP: f64 = 0.2;
/// A smaller gain is noise, and taking it would fit the weights to single documents.
const MIN_GAIN: f64 = 0.0002;
/// The penalties are in units of plagdet. Pairing honest work is far worse than missing a copy.
const HONEST_PAIR_COST: f64 = 0.01;
const MISSED_COPY_COST: f64 = 0.001;
/// The penalty for missing every rewrite. Without it the search would give up on rewrites, since `pan13` has none.
const MISSED_REWRITES_COST: f64 = 0.2;

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let Some(data) = arguments.first().map(Path::new) else {
        println!("fit: no data; run `cargo bench --features fit --bench fit -- DATA [ROUNDS]`");
        return Ok(());
    };
    let rounds = arguments.get(1).map_or(Ok(DEFAULT_ROUNDS), |rounds| rounds.parse())?;
    let (held_out, fitting): (Vec<_>, Vec<_>) =
        pan::read(&data.join("pan13"))?.into_iter().partition(Labelled::is_held_out);

    let mut weights = serde_json::to_value(Weights::FITTED)?;
    let mut best = objective(data, &fitting, &weights)?;
    println!("start: {best:.4}, held out {:.4}", plagdet(data, &held_out, &Weights::FITTED)?);
    for round in 0..rounds {
        let factor = 1.0 + FIRST_STEP * 0.5f64.powi(round);
        for name in names(&weights, "") {
            for factor in [factor, 1.0 / factor] {
                let tried = scaled(&weights, &name, factor);
                let value = objective(data, &fitting, &tried)?;
                if value >= best + MIN_GAIN {
                    println!("  {name} times {factor:.2}: {value:.4}");
                    (weights, best) = (tried, value);
                    break;
                }
            }
        }
        let held_out = plagdet(data, &held_out, &serde_json::from_value(weights.clone())?)?;
        println!("round {}: {best:.4}, held out {held_out:.4}", round + 1);
    }
    println!("\npub const FITTED: Self = {:?};", serde_json::from_value::<Weights>(weights)?);
    Ok(())
}

/// The JSON pointer of each weight.
fn names(group: &Value, path: &str) -> Vec<String> {
    match group.as_object() {
        Some(members) => members.iter().flat_map(|(name, member)| names(member, &format!("{path}/{name}"))).collect(),
        None => vec![path.into()],
    }
}

/// The weights with one of them multiplied, and rounded to three significant digits.
fn scaled(weights: &Value, name: &str, factor: f64) -> Value {
    let mut weights = weights.clone();
    if let Some(weight) = weights.pointer_mut(name) {
        let rounded = weight.as_f64().and_then(|value| format!("{:.2e}", value * factor).parse::<f64>().ok());
        *weight = rounded.into();
    }
    weights
}

fn objective(data: &Path, pairs: &[Labelled], weights: &Value) -> Outcome<f64> {
    let weights: Weights = serde_json::from_value(weights.clone())?;
    let listed = answers::listed(&data.join("answers"), |scan| scan.weights(weights.clone()))?;
    let honest_pairs = listed.honest.iter().filter(|&&is_listed| is_listed).count();
    let missed_copies = listed.copied.iter().filter(|&&is_listed| !is_listed).count();
    let rewrites = rewrites::found(&data.join("rewrites"), |scan| scan.weights(weights.clone()))?;
    let missed_rewrites = 1.0 - rewrites::mean(&rewrites, |set| set.listed);
    Ok(plagdet(data, pairs, &weights)?
        - MISSED_REWRITES_COST * missed_rewrites
        - HONEST_PAIR_COST * honest_pairs as f64
        - MISSED_COPY_COST * missed_copies as f64)
}

fn plagdet(data: &Path, pairs: &[Labelled], weights: &Weights) -> Outcome<f64> {
    let found = pan::compare_each(&data.join("pan13"), pairs, |scan| scan.weights(weights.clone()))?;
    Ok(Plagdet::of(&pairs.iter().zip(&found).collect::<Vec<_>>()).value())
}
