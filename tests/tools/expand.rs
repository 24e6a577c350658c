use crate::common::*;
use crate::litweb;

const WEB: &str = r#"@ @d size=10 {how many}
@d last==size-1
@d bump(#)==#:=#+last
@d area(w,h)==(w)*(h)
@d nothing==
@p program p(output);
var n:integer; r:record case b:boolean of true:(x:real); false:() end;
procedure show(k:integer); begin write(k:3,'it''s @@',-1.5e3,"yes") end;
begin @<Count up@>; @<Count down@> end.
@ @<Count up@>=
for n:=0 to last do begin bump(n); {a step}
if n>area(2,n+1) then show(-n) else repeat n:=n*2 until n>size end
@ @<Count down@>= case n of 1,2:n:=0; 3:@{ n:=1 @} end
"#;

#[track_caller]
fn expanded(web: &str, arguments: &[&str]) -> String {
    let run = litweb(&[("a.web", web)], &[&["expand", "a"], arguments].concat()).succeeds();
    assert_eq!(run.stderr, "");
    run.stdout
}

#[test]
fn the_program_is_laid_out() {
    assert_snapshot(&repository().join("tests/tools/program.stdout"), &expanded(WEB, &[]));
}

#[test]
fn a_module_has_many_spellings() {
    let expected = "{3: Count down}\ncase n of\n  1, 2: n := 0;\n  3: { n := 1 }\nend\n";
    for name in ["Count down", "@<Count   down@>", "Count d...", "@<Count d...@>", "Count d"] {
        assert_eq!(expanded(WEB, &[name]), expected, "{name}");
    }
}

#[test]
fn code_is_expanded_and_folded() {
    for (code, expected) in [
        ("size", "10"),
        ("last", "9"),
        ("x-last", "x - 11"),
        ("bump(a[i])", "a[i] := a[i] + 9"),
        ("bump", "# := # + 9"),
        ("area", "(w) * (h)"),
        ("area(size, last)", "(10) * (9)"),
        ("\"yes\"", "256"),
    ] {
        assert_eq!(expanded(WEB, &[code]), format!("{expected}\n"), "{code}");
    }
    assert_eq!(expanded(WEB, &["last", "--define", "size=4"]), "3\n");
}

#[test]
fn comments_never_nest() {
    let web = "@ @p @{ a; {in \\.{it}} @} b; {out} @{ c; d @}\n";
    assert_eq!(expanded(web, &[]), "{1:}\n{ a; } {in \\.[it]}\nb; {out}\n{ c;\nd }\n");
    assert_eq!(expanded("@ @p a {out} @{ b; c @}", &[]), "{1:}\na { b; [out]\nc }\n");
}

#[test]
fn a_trace_shows_sections_arguments_and_sums() {
    let trace = expanded(WEB, &["Count up", "--trace"]);
    let expected = "\
section 2: @<Count up@>  [a.web:10]
last => size-1  [a.web:11]
  size - 1 = 10 - 1 = 9  [a.web:2]
bump(n) => n:=n+last  [a.web:11]
  last => size-1  [a.web:3]
    size - 1 = 10 - 1 = 9  [a.web:2]
area(w = 2, h = n+1) => (2)*(n+1)  [a.web:12]
size = 10  [a.web:12]

";
    assert_eq!(trace, expected.to_owned() + &expanded(WEB, &["Count up"]));
}

#[test]
fn a_trace_leads_up_to_an_error() {
    let web = "@ @d ping==pong\n@d pong==ping\n@p ping\n";
    let run = litweb(&[("a.web", web)], &["expand", "a", "ping", "--trace"]);
    assert_eq!(
        run.fails_with(&["contains itself"]).stdout,
        "ping => pong\n  pong => ping  [a.web:1]\n\n"
    );
}

#[test]
fn names_are_listed() {
    assert_snapshot(&repository().join("tests/tools/names.stdout"), &expanded(WEB, &["--names"]));
    let size =
        "name\tkind\tvalue\tdefined\tused\nsize\tnumeric macro\t10\ta.web:1\ta.web:2 a.web:12\n";
    assert_eq!(expanded(WEB, &["size", "--names"]), size);
    let run = litweb(&[("a.web", "@ @p @<Lost@>")], &["expand", "a", "--names"]);
    assert!(
        run.fails_with(&["never defined"])
            .stdout
            .ends_with("Lost\tmodule\tundefined\t-\ta.web:1\n")
    );
}

#[test]
fn rust_and_files_keep_their_lines() {
    let web = "@l rust\n@ @d width = 3\n@d twice(x) == (x) * 2\n@p fn main() {\n    @<Body@>\n}\n\
               @ @<Body@>=\nlet a = twice(width); // six\n\
               @ @(Makefile@>=\nall:\n\t@<Steps@>\n@ @<Steps@>=\necho width\nls\n";
    assert!(expanded(web, &["Body"]).contains("let a = (3) * 2; // six\n"));
    assert_eq!(expanded(web, &["twice(1 + width)"]), "(1 + 3) * 2\n");
    assert_eq!(expanded(web, &["Makefile"]), "all:\n\techo width\n\tls\n");
    let steps = "section 2: @<Body@>  [a.web:7]\ntwice(x = width) => (width) * 2  [a.web:8]\nwidth = 3  [a.web:8]\n\n";
    assert!(expanded(web, &["Body", "--trace"]).starts_with(steps));
}

#[test]
fn a_wrong_name_is_explained() {
    for (name, words) in [
        ("Count", &["more than one", "`@<Count up@>`", "`@<Count down@>`"][..]),
        ("Count dwn", &["did you mean `@<Count down@>`?"]),
        ("bunp(n)", &["did you mean `bump`?"]),
        ("area(1)", &["takes 2 arguments, not 1"]),
        ("bump(n", &["never closed"]),
    ] {
        assert_eq!(litweb(&[("a.web", WEB)], &["expand", "a", name]).fails_with(words).stdout, "");
    }
}

#[test]
fn long_names_cannot_make_the_text_run_away() {
    let doubling: String = (1..40).map(|at| format!("@d m{at}==m{0} m{0}\n", at - 1)).collect();
    let web = format!("@ @d m0=={}\n{doubling}@p m39\n", "x".repeat(100_000));
    assert_eq!(
        litweb(&[("a.web", &web)], &["expand", "a"]).fails_with(&["limit of 64 MiB"]).stdout,
        ""
    );
}

/// They are compared without comments, blanks and the underscores that `tangle` drops.
#[test]
fn the_readable_program_is_the_tangled_one() {
    let bare = |pascal: String| {
        let (mut in_string, mut in_comment) = (false, false);
        let is_code = |&it: &char| {
            in_string ^= it == '\'' && !in_comment;
            let was_in_comment = in_comment;
            in_comment = !in_string && (it == '{' || (in_comment && it != '}'));
            in_string || !(was_in_comment || in_comment || it.is_whitespace() || it == '_')
        };
        pascal.chars().filter(is_code).collect::<String>().replace(';', ";\n")
    };
    for web in corpus() {
        let (folder, web) = (Folder::new(), web.to_str().unwrap());
        folder.run(TANGLE, &[web, "-", "a.p"]).succeeds();
        let readable = folder.run(LITWEB, &["expand", web]).succeeds().stdout;
        assert_same(bare(readable).as_bytes(), bare(folder.text("a.p")).as_bytes(), web);
    }
}
