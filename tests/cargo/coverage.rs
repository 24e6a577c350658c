//! `-C instrument-coverage` counts the lines of modules, and no others by mistake.

use std::collections::BTreeSet;
use std::fs;

use crate::project::*;

/// A line ends in `// counted` if it is to be part of some region.
const WEB: &str = "@l rust
@ A module may come before its use.
@<Early@>=
let early = 1; // counted
@ The program.
@p
pub fn wide(n: usize) -> usize {
    @<Early@>
    let double = @<Double@>; // counted
    let sum = early + { @<Braced@> }; // counted
    double + sum // counted
}
pub fn narrow(n: usize) -> usize { // counted
    let m = n; // counted
    m + @<Split@> // counted
} // counted
@ Prose, which a region from `m` to the next module would take in.
@<Split@>=
n / 2
@ @<Double@>=
2 * n // counted
@ @<Braced@>=
n / 3 // counted
";

#[test]
fn the_lines_of_modules_are_counted() {
    let files = [("src/lib.rs", "web_macro::web_include!(\"a.web\");"), ("src/a.web", WEB)];
    let project = Project::new("coverage", &files);
    // The regions are read from the compiler's listing, which needs no LLVM tools of its version.
    let listing = project.folder.path().join("listing.mir");
    let emit = format!("--emit=mir={}", listing.display());
    project.cargo(&["rustc", "--", "-Cinstrument-coverage", &emit]).succeeds();

    let listing = fs::read_to_string(listing).unwrap();
    let regions = listing.lines().filter(|line| line.trim_start().starts_with("coverage Code"));
    let lines = regions.flat_map(|region| {
        let (start, end) = region.split_once("src/a.web:").unwrap().1.split_once(": ").unwrap();
        let line = |place: &str| place.split(':').next().unwrap().parse::<usize>().unwrap();
        line(start)..=line(end)
    });
    let marked = (1..).zip(WEB.lines()).filter(|(_, line)| line.ends_with("// counted"));
    assert_eq!(lines.collect::<BTreeSet<_>>(), marked.map(|(number, _)| number).collect());
}
