//! One program made of a Pascal web and two Rust webs.

mod primes {
    web_macro::web_include!("../primes/primes.web");
}

#[expect(dead_code, reason = "this program has no use for the puzzles")]
mod exact_cover {
    #![doc = web_macro::web_doc!("../exact_cover/exact_cover.web")]
    web_macro::web_include!("../exact_cover/exact_cover.web");
}

web_macro::web_include!("prime_pairs.web");
