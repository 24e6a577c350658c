use std::ops::Range;

use tangle_core::Web;
use tangle_core::internal::{RustProgram, parsed};

use super::{Edit, Map};

const WEB: &str = "@l rust
@ Prose.
@d size = 8
@d twice(#) == (# + #)
@p
fn main() {
    let été = twice(seed) * @<Factor@>;

    f(size, );
    @<Report@>
    @<Nothing@>
}
@ @<Factor@>= alpha - beta
@ @<Report@>=
println!(\"é {été}\"); // said
@ @<Nothing@>=

@ @<Spare (not used)@>= spare
";

fn mapped(text: &str) -> (Web, Map) {
    let web = Web::from_text("a.web", text).unwrap();
    let map = Map::of_program(&RustProgram::unchecked(parsed(&web)));
    (web, map)
}

/// The range of what stands between `«` and `»`, where the rest of the pattern is in a text.
#[track_caller]
fn find(text: &str, pattern: &str) -> Range<usize> {
    let [before, inside, after] = pattern.split(['«', '»']).collect::<Vec<_>>()[..] else {
        panic!()
    };
    let start = text.find(&[before, inside, after].concat()).expect(pattern) + before.len();
    start..start + inside.len()
}

#[test]
fn a_range_goes_to_one_code_part() {
    let (_, map) = mapped(WEB);
    for (in_text, in_web) in [
        ("{«été»}", "{«été»}"),
        ("(«seed» +", "(«seed»)"),
        ("seed «+» seed", "= «twice»("),
        ("f(«8»", "f(«size»"),
        ("«alpha - beta»", "«alpha - beta»"),
        ("«* alpha» -", "«* @<Factor@>»"),
        ("«beta;»", "«@<Factor@>;»"),
        ("beta«»", "beta«»"),
        ("let «»été", "let «»été"),
        ("«// §3» Report", "«@<Report@>»\n"),
    ] {
        assert_eq!(map.to_web(find(&map.text, in_text)).range(), find(WEB, in_web), "{in_text}");
    }
}

#[test]
fn a_cursor_goes_to_the_first_place_in_the_text() {
    let (web, map) = mapped(WEB);
    let place = |cursor: &str| map.to_tangled(parsed(&web), find(WEB, cursor).start as u32);
    for (in_web, in_text) in [
        ("let é«»té", "let é«»té"),
        ("(seed«»)", "(seed«» +"),
        ("(# «»+", "(seed «»+"),
        ("// sa«»id", "// sa«»id"),
        ("@>;\n«»\n", "beta;\n«»\n"),
        ("size, «»)", "8, «»)"),
        ("@<Nothing@>=\n«»\n", "§4 Nothing\n«»"),
    ] {
        assert_eq!(place(in_web), Some(find(&map.text, in_text).start), "{in_web}");
    }
    for nowhere in ["Pro«»se", "@<Fac«»tor@>;", "= spa«»re", "= twi«»ce("] {
        assert_eq!(place(nowhere), None, "{nowhere}");
    }
}

#[test]
fn marks_and_macros_are_not_typed() {
    let (_, map) = mapped(WEB);
    let is_typed = |pattern: &str| map.is_typed(find(&map.text, pattern));
    assert!(["«let été»", "(«seed»", "(seed«»", "«»alpha"].into_iter().all(is_typed));
    assert!(!["«(seed»", "f(«8»", "«Report»", "seed «»+", "«* alpha»"].into_iter().any(is_typed));
}

#[test]
fn a_use_item_lands_in_a_code_part_wherever_it_is_put() {
    let text = "@l rust\n@ Prose.\n@p\nfn f() {}\n";
    let (web, map) = mapped(text);
    for (place, item) in
        [("«»// §1", "use a::b;\n\n"), ("§1\n«»", "use a::b;\n\n"), ("§1«»", "\nuse a::b;\n")]
    {
        let edits = [Edit { range: find(&map.text, place), text: item.to_owned() }];
        let carried = map.carry_back(parsed(&web), &edits).unwrap();
        let [(span, new)] = &carried[..] else { panic!("{carried:?}") };
        assert_eq!((span.range(), &**new), (find(text, "«»fn"), "use a::b;\n\n"), "{place}");
    }
}

#[test]
fn an_empty_program_has_a_map() {
    let (web, map) = mapped("@l rust\n@ Only prose.\n");
    assert_eq!((map.to_web(0..0).range(), map.to_tangled(parsed(&web), 12)), (0..0, None));
    assert!(map.carry_back(parsed(&web), &[Edit { range: 0..0, text: "x".into() }]).is_err());
    assert!(map.carry_back(parsed(&web), &[Edit { range: 5..9, text: "x".into() }]).is_err());
}
