//! Generated programs print the same as Rust and under Free Pascal.

use std::env;

use crate::batch::{Batch, free_pascal, translation};
use crate::common::{assert_same, cases};
use crate::generator;

/// The seeds, as many at a time as suit one run of rustc. `LITWEB_SEED` says where to begin.
fn batches(usual: u64) -> impl Iterator<Item = (Vec<u64>, Batch)> {
    const SIZE: usize = 50;
    let first = env::var("LITWEB_SEED").map_or(0, |seed| seed.parse().unwrap());
    let end = first + cases(usual);
    (first..end).step_by(SIZE).map(move |start| {
        let seeds: Vec<u64> = (start..end).take(SIZE).collect();
        let batch = Batch::new(seeds.iter().map(|&seed| (seed.to_string(), translated(seed))));
        (seeds, batch)
    })
}

/// None of the programs has a fault, so checks must make no difference. Nor must macros.
fn translated(seed: u64) -> String {
    let options = if seed % 4 == 3 { "--checks" } else { "" };
    let program = generator::program(seed);
    let has_macros = !seed.is_multiple_of(3);
    let web = match has_macros {
        true => generator::with_macros(&program, seed),
        false => format!("@ @p {program}"),
    };
    let rust = translation("random.web", format!("% options: {options}\n{web}")).items();
    assert_eq!(rust.contains("fn __m"), has_macros, "seed {seed}");
    rust
}

#[test]
#[ignore = "needs fpc"]
fn generated_programs_agree_with_free_pascal() {
    for (seeds, batch) in batches(50) {
        let batch = batch.build();
        for seed in seeds {
            let program = generator::program(seed);
            let run = batch.run(&seed.to_string(), &[], b"");
            let (ours, theirs) = (run.stdout + &run.stderr, free_pascal(program.as_bytes(), b""));
            assert_same(ours.as_bytes(), theirs.as_bytes(), &format!("{program}\nseed {seed}"));
        }
    }
}

#[test]
#[ignore = "needs clippy"]
fn generated_programs_pass_clippy() {
    batches(20).for_each(|(_, batch)| batch.lint());
}
