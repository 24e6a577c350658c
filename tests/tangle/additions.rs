//! What litweb adds to WEB: named parameters, includes, definitions from outside, a dialect.

use crate::common::*;
use crate::{refusal, tangled};

#[test]
fn named_parameters() {
    let call = |call: &str| {
        tangled(&format!("@ @d area(w, h)==w*h @d none()==z @d one(x)==[x] @p {call}"), &[])
    };
    assert_eq!(call("area(a, b)"), "a*b");
    assert_eq!(call("area(f(a, b), c[1, 2])"), "f(a,b)*c[1,2]");
    assert_eq!(call("area(area(a, h), w)"), "a*h*w");
    assert_eq!(call("area(',', {,} b,)"), "','*b");
    assert_eq!(call("area(a,) none() one()"), "a*z[]");
    let web = |call: &str| format!("@ @d area(w, h)==w*h @p {call}");
    refusal(&web("area(a)"), &[]).fails_with(&["takes 2 arguments, not 1", "a.web:1:25"]);
    refusal(&web("area(a, b, c)"), &[]).fails_with(&["takes 2 arguments, not 3"]);
    refusal(&web("area(a, b"), &[]).fails_with(&["unbalanced brackets"]);
    refusal("@ @d area(w, w)==w @p x", &[]).fails_with(&["two parameters have this name"]);
}

#[test]
fn includes_are_relative_and_can_be_changed() {
    let folder = Folder::with(&[
        ("src/a.web", "@ @p one;\n@i parts/b.web\nfour\n"),
        ("src/parts/b.web", "two;\n@i \"c d.web\"\n"),
        ("src/parts/c d.web", "three;"),
        ("a.ch", "@x\nthree;\nfour\n@y\nfive\n@z\n"),
    ]);
    folder.run(TANGLE, &["src/a"]).is_silent();
    assert_eq!(folder.text("a.p"), "{1:}one;two;three;four{:1}\n");
    folder.run(TANGLE, &["src/a", "a"]).is_silent();
    assert_eq!(folder.text("a.p"), "{1:}one;two;five{:1}\n");
    folder.write("src/parts/c d.web", "\n  'open");
    folder.run(TANGLE, &["src/a"]).fails_with(&["src/parts/c d.web:2:3"]);
    folder.write("src/parts/c d.web", "@i ../a.web\n");
    folder.run(TANGLE, &["src/a"]).fails_with(&["includes itself", "c d.web:1:"]);
    refusal("@ @p\n@i absent.web\n", &[]).fails_with(&["cannot read `absent.web`", "a.web:2:"]);
}

#[test]
fn several_changes_apply_in_order() {
    let folder = Folder::with(&[
        ("a.web", "@ @p\none\n"),
        ("b.ch", "@x\none\n@y\ntwo\n@z\n"),
        ("c.ch", "@x\ntwo\n@y\nthree\n@z\n"),
    ]);
    for arguments in [&["a", "b", "--change", "c"][..], &["--change=b.ch", "-chan", "c.ch", "a"]] {
        folder.run(TANGLE, arguments).is_silent();
        assert_eq!(folder.text("a.p"), "{1:}three{:1}\n");
    }
    folder.run(TANGLE, &["a", "c", "--change", "b"]).fails_with(&["c.ch:2:1"]);
}

#[test]
fn definitions_from_outside() {
    let web = "@ @d size=10 @d last=size-1 @d debug==@{ @d ff(#)==# @p const @<Constants@> var x:last; \
               begin debug ff(y) @} if top=extra then end. @ @<Constants@>= low=1; @!top=2*size; {why} name='a';";
    let with = |define: &str| tangled(web, &["--define", define]).replace('\n', "");
    assert!(with("size=20").contains("top=2*20;name='a';{:2}var x:19;"));
    assert!(with("debug=@{z").contains("begin{z y}"));
    assert!(with("ff=#+#").contains("{y+y}"));
    assert!(with("top=size+5").contains("low=1;top=15;name='a';{:2}var x:9;begin{y}if top=extra"));
    assert!(with("name='b c'").contains("name='b c';"));
    assert!(with("extra=-3").contains("if top=-3 then"));
    assert_eq!(tangled("@ @d twice=half+half @p twice", &["--define", "half=4"]), "8");
    assert_eq!(tangled("@ @d nn=1 @p nn", &["--define", "nn=2", "--define", "nn=x*y"]), "x*y");
    refusal(web, &["--define", "size"]).fails_with(&["`=`"]);
    refusal(web, &["--define", "1x=2"]).fails_with(&["must be an identifier"]);
    refusal(web, &["--define", "name='open"]).fails_with(&["never closed", "<define>:1:6"]);
    let run = Folder::with(&[("a.web", web)]).run(TANGLE, &["a", "--define", "szie=1"]).succeeds();
    assert!(run.stderr.contains("did you mean `size`?"), "{}", run.stderr);
}

#[test]
fn the_dialect_of_1983() {
    let dialect = ["--dialect", "1983"];
    assert_eq!(tangled("@ @p a_rather_long_name:=1+2 Div x", &dialect), "ARATHERLONGN:=1+2 DIV X");
    assert_eq!(tangled("@ @d most=32767 @p \"one\",\"two\",most", &dialect), "128,129,32767");
    refusal("@ @p counter1 Counter2", &dialect).fails_with(&["first 7 characters"]);
    refusal("@ @d more=32768 @p x", &dialect).fails_with(&["2^15"]);
    refusal("@ @p late @ @d late==x", &dialect).fails_with(&["used before it is defined"]);
    refusal("@ @p (x", &dialect).fails_with(&["never closed"]);
}
