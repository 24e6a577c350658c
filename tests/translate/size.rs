//! Programs at the limits: what we accept, rustc compiles, and what is past them we refuse.

use crate::batch::{Batch, render, translation, try_translation};

/// A program's text, around `depth` openers and closers.
struct Shape {
    name: &'static str,
    /// `<` and `>` stand for the runs of openers and closers, and `#` in those for their number.
    frame: &'static str,
    opener: &'static str,
    closer: &'static str,
    depth: usize,
    prints: &'static str,
}

impl Shape {
    fn web(&self, depth: usize) -> String {
        let run = |text: &str| -> String {
            (1..=depth).map(|number| text.replace('#', &number.to_string()) + "\n").collect()
        };
        let (head, rest) = self.frame.split_once('<').unwrap();
        let (middle, tail) = rest.split_once('>').unwrap();
        let (openers, closers) = (run(self.opener), run(self.closer));
        format!(
            "@ @p program p(output); var k:integer; {head}{openers}{middle} {closers}{tail} write(k:1) end."
        )
    }
}

const fn shape(
    name: &'static str,
    [frame, opener, closer]: [&'static str; 3],
    depth: usize,
    prints: &'static str,
) -> Shape {
    Shape { name, frame, opener, closer, depth, prints }
}

/// Nesting, a little short of each limit.
const DEEP: [Shape; 7] = [
    shape("loops", ["begin <k:=1>;", "while k=0 do", ""], 95, "1"),
    shape("cases", ["begin <k:=1>;", "case k of 1:; 0:", "end"], 95, "1"),
    shape("brackets", ["begin k:=1; k:=<k>;", "k+(", ")"], 95, "96"),
    shape("indices", ["a:array[0..0] of integer; begin k:=<k>;", "a[", "]"], 95, "0"),
    shape(
        "calls",
        ["function f(n:integer):integer; begin f:=n+1 end; begin k:=<k>;", "f(", ")"],
        95,
        "95",
    ),
    shape("types", ["a,b:<integer>; begin a:=b;", "record f#:array[1..1] of", "end"], 15, "0"),
    shape(
        "routines",
        [
            "<procedure q; begin end;> begin q;",
            "procedure q; var v#:integer;",
            "begin k:=k+1; q end;",
        ],
        30,
        "30",
    ),
];

/// Length has no limit, so it must not become depth in the Rust.
const LONG: [Shape; 4] = [
    shape("sums", ["begin k:=1; k:=<k>;", "k+", ""], 3000, "3001"),
    shape("conditions", ["begin if <false> then k:=1;", "(k=#) or", ""], 2000, "0"),
    shape("choices", ["begin k:=1500; <k:=0>;", "if k=# then k:=-# else", ""], 2000, "-1500"),
    shape(
        "labels",
        ["label <0; begin 0:>", "#,", "if k=# then goto #; k:=k+1; #: if k=-1 then goto 0;"],
        1000,
        "1000",
    ),
];

#[test]
fn rustc_compiles_what_is_deep_or_long() {
    let shapes = || DEEP.iter().chain(&LONG);
    let items = |shape: &Shape| translation("size.web", shape.web(shape.depth)).items();
    let batch = Batch::new(shapes().map(|shape| (shape.name.into(), items(shape)))).build();
    for shape in shapes() {
        assert_eq!(
            batch.run(shape.name, &[], b"").succeeds().stdout,
            shape.prints,
            "{}",
            shape.name
        );
    }
}

#[test]
fn deeper_nesting_is_refused() {
    for shape in DEEP {
        let errors = try_translation("size.web", shape.web(20_000).as_bytes()).err().unwrap();
        let shown = render(&errors);
        assert!(
            errors.len() == 1 && shown.contains("limit") && shown.contains("size.web:"),
            "{shown}"
        );
    }
}
