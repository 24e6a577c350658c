//! Where the names of a Rust web lead.

use std::collections::HashMap;

use crate::page::{Page, between, links_in};

/// Requires marked names to lead where their marks say. `total§1` is a definition, `total¹` must
/// lead to it, and `total°` must lead to the index or nowhere. Each name has numbers of its own.
#[track_caller]
fn assert_links(marked: &str) {
    const USES: [char; 5] = ['°', '¹', '²', '³', '⁴'];
    // A mark becomes a comment, which follows its name on the page.
    let mut web = format!("@l rust\n@ @p\n{marked}\n");
    for (number, mark) in USES.iter().enumerate() {
        web = web.replace(&format!("§{number}"), &format!("/*def {number}*/"));
        web = web.replace(*mark, &format!("/*use {number}*/"));
    }
    let page = Page::of(&web);
    let (mut definitions, mut uses) = (HashMap::new(), Vec::new());
    let parts: Vec<_> = page.html.split("<span class=\"comment\">/*").collect();
    assert_eq!(parts.len(), web.matches("/*").count() + 1);
    for pair in parts.windows(2) {
        let (tag, name) = pair[0].rsplit('<').nth(1).unwrap().split_once('>').unwrap();
        let attribute = |start| tag.contains(start).then(|| between(tag, start, "\""));
        match pair[1][..5].split_once(' ').unwrap() {
            ("def", number) => {
                assert_eq!(definitions.insert((name, number), attribute("id=\"").unwrap()), None);
            }
            (_, number) => uses.push((name, number, attribute("href=\"#"))),
        }
    }
    for (place, (name, number, target)) in (1..).zip(uses) {
        let target = target.filter(|it| !it.starts_with("x-"));
        let expected = (number != "0").then(|| definitions[&(name, number)]);
        assert_eq!(target, expected, "`{name}`, use {place} in\n{marked}");
    }
}

#[test]
fn a_name_does_not_lead_to_another_thing_of_that_name() {
    assert_links(
        r#"use std::fmt°; @<Shapes@> @<Helper@>
fn main() {
    for total§1 in [1, 2] { println!("{}", total¹); }
    let (low§1, high§1) = (1, 2);
    let shape = Shape¹::Circle¹;
    let grid§1 = Grid¹::new¹();
    println!("{} {}", vec![low¹, high¹].len°(), grid¹.width¹);
}
@ @<Shapes@>=
enum Shape§1 { Circle§1, Square }
struct Grid§1 { width§1: u32 }
impl Grid { fn new§1() -> Grid { Grid { width¹: 1 } } }
@ @<Helper@>=
struct Bag§1;
impl Bag { fn new() -> Bag¹ { Bag¹ } fn len(&self, total§2: u32) -> u32 { total² } }
impl fmt°::Display for Bag { fn fmt(&self, f: &mut fmt°::Formatter) -> fmt°::Result { Ok(()) } }"#,
    );
}

#[test]
fn locals_shadow_and_end() {
    assert_links(
        "fn x§4() {}
         fn f(x§1: u8) {
             let x§2 = x¹ + 1;
             { let x§3 = x²; x³; }
             x²;
         }
         fn g() { x⁴(); let é§1 = 1; let r#type§1 = é¹; r#type¹; }",
    );
    assert_links("fn f(v§1: V) { if let Some(v§2) = v¹ && v² > 0 { v² } else { v¹ }; v¹ }");
    assert_links("fn f(v§1: V) { for v§2 in v¹ { v² } while let [v§3, ..] = v¹ { v³ } v¹ }");
    assert_links("fn f(v§1: V) { let Some(v§2) = v¹ else { v¹ }; (|v§3| v³)(v²) }");
    assert_links(
        "fn f(v§1: V) { match v¹ { A(v§2) | B(v²) if v² => v², v§3 @ 1 => v³, _ => v¹ } }",
    );
    assert_links("fn f() { let v = 1; #[cfg(a)] let v = 2; v°; #[cfg(a)] let w§1 = 1; w¹ }");
}

#[test]
fn a_name_in_a_pattern_may_be_a_constant() {
    assert_links(
        "const TOP§1: u8 = 9; enum E { Up§1 } use E::*;
         fn f§1() { match 1 { TOP¹ => TOP¹, Up¹ => 1, None° => None° } let P§1 = 1; P¹ }
         fn g() { use std::cmp::Ordering::*; match f¹() { Less° => Less° } }",
    );
}

#[test]
fn generics_lifetimes_and_labels() {
    assert_links(
        "struct T§1; struct S<'a§1, T§2, const N: usize>(&'a¹ T², &'static° str);
         fn f<'a§2, T§3: Into<T³>>(t: &'a² T³) where for<'b§1> &'b¹ T³: Copy {
             'a§3: loop { 'a§4: while x { break 'a⁴ } let t: &'a² T³; continue 'a³ }
         }
         fn g(t: T¹) {}",
    );
}

#[test]
fn paths_follow_modules_and_imports() {
    assert_links(
        "fn run§1() { a::run²(); self::a::b::run³(); crate::run¹(); ::run°(); std::run°() }
         mod a {
             pub fn run§2() { super::run¹(); run²(); only°() }
             pub mod b§1 { pub fn run§3() { super::super::run¹() } }
         }
         fn only() { use a::b¹::{self, run³}; run³(); b¹::run³(); { fn run§4() {} run⁴() } }",
    );
    assert_links(
        "struct Result§1; mod m { use std::fmt::Result°; fn f(r: Result°) {} }
         mod n { use super::*; pub use self::o::*; mod o { pub use super::*; } type A = Result¹; }
         mod parse§1 { pub fn parse§2() {} } use parse¹::parse²; fn f() { parse²() }",
    );
    assert_links("mod a { fn h() {} pub fn p§1() {} } fn h§1() {} fn f() { use a::*; h¹(); p¹() }");
    assert_links("fn swap() {} fn f() { use std::mem::*; swap°() }");
    assert_links("#[cfg(a)] fn f() {} #[cfg(b)] fn f() {} fn g() { f°() }");
    assert_links("use a::x°; use b as a; use a as b; type A = B; type B = A; fn f() { A::f°() }");
    // This web is not the root of its crate.
    assert_links("use crate::elsewhere; struct Error; fn f(e: crate::Error°) {}");

    let page = Page::of(
        "@l rust\n@ @p mod a { pub struct Old; }\n@ @p use a::Old as New; fn f(n: New) {}",
    );
    let links = links_in(page.section(2));
    let targets: Vec<_> = links.iter().filter(|it| it.0 == "New").map(|it| it.1).collect();
    assert_eq!(targets, ["#s1-Old"; 2]);
}

#[test]
fn members_belong_to_their_types() {
    assert_links(
        "struct A { size§1: u8, b§1: B } struct B { size§2: u8 } type C = B;
         enum E { V§1 { size§3: u8 } }
         impl A {
             fn new§1() -> Self { Self { size¹: 1, b¹: C::new²() } }
             fn len§1(&self) { self.size¹; self.b¹.size²; self.b.len²(); Self::new¹().len¹() }
         }
         impl C { fn new§2() -> B {} fn len§2(&self) {} }
         fn f(a: &mut A, v: Vec<A>, boxed: Box<B>, size§4: u8) {
             a.len¹(); v.len°(); v[0].size°; boxed.len°(); Vec::new°(); B { size⁴ };
             match e { E::V¹ { size³: s } => s }
             let a = other(); a.len°();
         }",
    );
    assert_links(
        "trait T { fn go§1(&self); fn twice§1(&self) { self.go¹() } } struct S;
         impl T for S { fn go§2(&self) {} }
         impl From<u8> for S { fn from(n: u8) -> S {} }
         impl Display for S { fn fmt(&self) {} }
         fn f(s: S, d: &dyn T) { s.go²(); s.twice¹(); d.go¹(); S::from°(s); s.fmt°() }",
    );
    // `Iterator::count` takes its receiver by value, and so comes first.
    assert_links(
        "struct I; impl Iterator for I { fn next§1(&mut self) {} } impl I { fn count(&self) {} }
         struct J; impl J { fn count§1(&self) {} }
         fn f(i: I, j: J) { i.next¹(); i.count°(); j.count¹() }",
    );
}

#[test]
fn macros_and_their_arguments() {
    assert_links(
        r#"macro_rules! twice§1 { ($e§1:expr) => { $e¹ + $e¹ + e° + $crate::f¹() } }
           macro_rules! bind { ($name:ident) => { let $name = 1; } }
           fn f§1(e§2: u8, twice§2: u8) {
               twice¹!(e² + twice²);
               println!("{e}", e° = vec![e²; 2]);
               assert!(matches!(e², Some(e§3) if e³ > 0), "{}", e²);
               bind!(e°);
               e°
           }
           mod m { fn g() { twice¹!(1) } }"#,
    );
}

#[test]
fn scopes_cross_sections() {
    assert_links(
        "const K§1: u8 = 1;
         fn f(n§1: u8) { @<Declare@> @<Once@> @<Twice@> } fn g(n: u8) { @<Twice@> }
@ @<Once@>= sum¹ += n¹;
@ @<Declare@>= let mut sum§1 = 0;
@ @<Twice@>= let own§1 = n° + K¹; own¹;
@ @<Unused@>= K°",
    );
}

#[test]
fn what_a_macro_of_the_web_defines() {
    let page = Page::of(
        "@l rust\n@ @d make(name) == fn name() { helper() } fn get_@&name() {}\n\
         @ @p make(first) fn helper() {}\n@ @p fn main() { first(); get_first() }\n",
    );
    let links = [links_in(page.section(1)), links_in(page.section(3))].concat();
    for (name, target) in
        [("helper", "#s2-helper"), ("first", "#s2-first"), ("get_first", "#x-get_first")]
    {
        assert!(links.contains(&(name.to_owned(), target)), "{name} in {links:?}");
    }
}

#[test]
fn code_that_cannot_be_parsed_leads_to_the_index() {
    assert_links("fn first() {} fn main() { first°(); let }");
    assert_links("fn first() {} fn main() { first°(");
    assert_links("let total = 1; total°");
    assert_links(&format!("fn first() {{ {} first°() }}", "-".repeat(20_000)));
}

#[test]
fn deep_code_and_long_chains_are_resolved_within_the_stack() {
    let (open, close) = ("vec![{".repeat(100), "}]".repeat(100));
    assert_links(&format!("fn f(x§1: u8) {{ {open} x¹ {close}; }}"));
    assert_links(&format!("fn f(x§1: u8) {{ x¹ {} }}", "+ 1".repeat(2_000)));
    let imports: String = (0..1_000).map(|n| format!("use a{} as a{n};\n", n + 1)).collect();
    assert_links(&format!("fn f() {{ a0°() }} {imports}"));
}

#[test]
fn a_name_in_prose_leads_to_its_one_meaning() {
    let page = Page::of(
        "@l rust\n@ Here `new`, `Vec::new` and `Bag.len()`.\n\
         @p struct Grid; impl Grid { fn new() {} fn len(&self) {} }\n\
         @ @p struct Bag; impl Bag { fn new() {} } fn main() { Vec::new().len(); }\n\
         @ Far off, `Grid`, `new`, `Bag::new` and `len`.\n\
         @ `size`, `size()`, `size!` and `size::<u8>`.\n@p struct Sized { size: u8 }\n",
    );
    let targets = |section| {
        let prose = between(page.section(section), "class=\"prose\"", "</div>");
        links_in(prose).into_iter().map(|link| link.1).collect::<Vec<_>>()
    };
    assert_eq!(targets(1), ["#s1-new", "#x-Vec", "#x-new", "#s2-Bag", "#x-len"]);
    assert_eq!(targets(4), ["#s4-size", "#x-size", "#x-size", "#x-size", "#x-u8"]);
    assert_eq!(targets(3), ["#s1-Grid", "#x-new", "#s2-Bag", "#s2-new", "#x-len"]);
}

#[test]
fn the_code_of_an_essay_on_filters() {
    assert_links(
        r#"use std::collections::HashMap°; use std::fmt°::{self, Display°}; @<Types@> @<Methods@>
fn main() {
    let mut filter§1 = Filter¹::new¹(0.0);
    let mut seen§1: HashMap°<String, Vec<f64>> = HashMap°::new°();
    'outer§1: for reading§1 in [1.0_f64] {
        filter¹.update¹(reading¹);
        if filter¹.mean¹ > 1e9 { break 'outer¹; }
    }
    match (State¹::Settled¹ { mean²: filter.mean¹ }) {
        State::Fresh¹ => println!("fresh {}", seen¹.len°()),
        State::Settled { mean§3 } => println!("{}", mean³),
    }
}
@ @<Types@>=
pub struct Filter§1 { mean§1: f64, variance§1: f64 }
pub struct Sensor§1<'a> { name: &'a str, variance§2: f64 }
enum State§1 { Fresh§1, Settled§1 { mean§2: f64 } }
@ @<Methods@>=
impl Filter {
    pub fn new§1(mean§4: f64) -> Self { Filter { mean⁴, variance¹: 1.0 } }
    pub fn update§1(&mut self, reading§2: f64) { self.mean¹ += self.variance¹ * reading²; }
    pub fn len(&self) -> usize { 1 }
}
@ @<Methods@>=
impl<'a> Sensor<'a> { pub fn new(name: &'a str) -> Self { Sensor¹ { name, variance²: 0.5 } } }"#,
    );
}
