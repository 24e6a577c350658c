//! Generated programs print the same as Rust and under Free Pascal.

use std::env;

use crate::batch::{Batch, free_pascal, translation};
use crate::common::{assert_same, cases};
use crate::generator;

/// How many programs go into one run of rustc.
const BATCH: usize = 50;

/// `LITWEB_SEED` says where to begin.
#[test]
#[ignore = "needs fpc"]
fn generated_programs_agree_with_free_pascal() {
    let first = env::var("LITWEB_SEED").map_or(0, |seed| seed.parse().unwrap());
    let seeds: Vec<u64> = (first..first + cases(30)).collect();
    for seeds in seeds.chunks(BATCH) {
        let batch = Batch::new(seeds.iter().map(|&seed| {
            // None of the programs has a fault, so checks must make no difference.
            let options = if seed % 4 == 3 { "--checks" } else { "" };
            let web = format!("% options: {options}\n@ @p {}", generator::program(seed));
            (seed.to_string(), translation("random.web", web).items())
        }));
        let batch = batch.build();
        for &seed in seeds {
            let program = generator::program(seed);
            let run = batch.run(&seed.to_string(), &[], b"");
            let (ours, theirs) = (run.stdout + &run.stderr, free_pascal(program.as_bytes(), b""));
            assert_same(ours.as_bytes(), theirs.as_bytes(), &format!("{program}\nseed {seed}"));
        }
    }
}
