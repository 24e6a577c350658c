//! Guessing which name was meant.

/// Pairs of characters compared in one search. Edit distance is quadratic, and a web may have very
/// many or very long names.
const BUDGET: usize = 1_000_000;

/// What a candidate of the wrong length is charged, so that the budget bounds their number too.
const COST_OF_SKIPPING: usize = 16;

/// The candidate closest to `name`, if any is close enough to be a typing mistake.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let mut budget = BUDGET;
    let name = name.to_lowercase();
    let mut tolerance = name.len().div_ceil(3);
    let mut best = None;
    for candidate in candidates {
        let text = candidate.as_ref();
        let comparable = text.len().abs_diff(name.len()) <= tolerance;
        let cost = if comparable { text.len() * name.len() } else { COST_OF_SKIPPING };
        let Some(left) = budget.checked_sub(cost) else { break };
        budget = left;
        if !comparable {
            continue;
        }
        let distance = strsim::osa_distance(&name, &text.to_lowercase());
        if distance <= tolerance && distance < name.len() {
            best = Some(candidate);
            let Some(closer) = distance.checked_sub(1) else { break };
            tolerance = closer;
        }
    }
    best
}
