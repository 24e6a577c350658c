//! Fixes on generated webs lose nothing, and leave the program's meaning as it was.

use fastrand::Rng;

use crate::common::*;
use crate::project::*;

/// Statements that rustc or clippy would mend. Each `«…»` may become a module or a macro's call, and
/// each `¶` is a place for a comment or for further statements.
const STATEMENTS: [&str; 56] = [
    "let mut a = «n + 1»; ¶ t += «a»;",
    "«let «mut a» = n;» t += a;",
    "let a = («n + 2»); t += a;",
    "if («n > 1») { ¶ t += 1; }",
    "t += («(«n»)»);;",
    "{ use std::{«fmt», «cmp», mem}; t += cmp::max(n, 2); }",
    "{\n«use std::fmt;»\n«use std::mem;»\n}",
    "{\n«use std::fmt;\nuse std::mem;\n»\n}",
    "let «unused» = «n»; ¶",
    "match «n» { «0...2» => t += 1, «_ => { ¶ }» }",
    "let b: &«std::fmt::Debug» = &«n»; t += format!(\"{:?}\", «b»).len();",
    "t += ««std::any::Any»::is::<u8>(&n)» as usize;",
    "t += «(|| «n»)»() + «(«n» as usize)»;",
    "t += «[1, 2]».into_iter().map(|it| «*it»).sum::<usize>();",
    "if ««v».len()» == «0» { ¶ t += 1; }",
    "if «n > 0» { «if «n > 1» { ¶ t += 2; }» }",
    "if n > 2 { t += 1; } else { «if «n > 0» { ¶ t += 3; }» }",
    "match «v.first()» { «Some(a)» => { «t += *a;» ¶ } «_ => {}» }",
    "t += (|| { ¶ «return «n + 1»;» })();",
    "t += { let a = «n * 2»; ¶ «a» };",
    "«t» = «t» + «n»;",
    "t += ««v».iter()».«map(|a| «a.clone()»)».sum::<usize>();",
    "t += ««v.iter()».filter(|a| «**a > 1»)».«next()».map_or(0, |a| *a);",
    "t += «««v».iter()».nth(0)».map_or(0, |a| «*a»);",
    "t += usize::from(if «n > 1» { «true» } else { false });",
    "t += usize::from(«(n > 1)» == «true»);",
    "t += «n».«clone()» + «n» as «usize»;",
    "t += «n».to_string().to_string().«len()»;",
    "t += size(«&«&v»»);",
    "for a in «v».«iter()».into_iter() { ¶ t += «a»; }",
    "t += ««v».iter()».map(«|a| «double(a)»»).sum::<usize>();",
    "let x = n; t += Point { «x: «x»» }.x;",
    "if let «Some(_)» = «v.get(«0»)» { ¶ t += 1; }",
    "t += usize::from(«n >= 1» && «n <= 2»);",
    "t += «format!(\"{}\", «\"é\"»)».len() + ««v».iter()».count();",
    "t += ««Some(n)».map(|a| «a + 1»)».«unwrap_or_else(|| «0»)»;",
    "«let a;» ¶ «if n > 1 { «a = 1;» } else { a = «2»; }» t += a;",
    "«let a;» ¶ «a = «n»;» t += a;",
    "let (mut a, mut b) = (n, 7); «let c = a;» «a = b; ¶ «b = c;»» t += a + 2 * b;",
    "t += (|| { let a = «v.first()»; «if a.is_none() { «return None;» }» ¶ a })().map_or(0, |a| *a);",
    "t += match «v.first()» { «Some(a) => Some(«a + 1»),» None => «None» }.unwrap_or(«5»);",
    "t += usize::from(match «n» { «1 | 2 => true,» «_» => false });",
    "let mut it = v.iter(); while let «Some(a)» = «it».next() { ¶ «t += a;» }",
    "let mut a = n > 0; t += usize::from(a); if «n > 1» { «a = true;» } else { a = «false»; } t += usize::from(a);",
    "«fn g<'a>(a: «&'a usize») -> usize { «*a» }» t += g(&n);",
    "fn g(a: usize) -> usize { if «a > 1» { «return 1;» } else { «return «2»;» } } t += g(n);",
    "fn g() -> «()» { «()» } g();",
    "const A: «&'static «str»» = «\"a\"»; t += A.len();",
    "struct S(usize); «impl Default for S { «fn default() -> S { S(«0») }» }» t += S::default().0;",
    "«#[derive(Clone)]» «enum E { «A», B }» impl Default for E { fn default() -> Self { «Self::A» } } t += E::default() as usize + E::B as usize;",
    "if n > 1 { «t += 1;» } else { ¶ }",
    "t += «n» * «1» + «0»;",
    "t += («n» + 7) / «8» + usize::from(«!(«n == 1»)»);",
    "let mut s = String::new(); «s».push_str(«\"é\"»); «let _ = «s.push('a')»;» t += s.len();",
    "«let a = «println!(\"{}\", «\"text\"»)»;» ¶ «a»;",
    "for (_, «a») in «v.iter()».enumerate() { «t += a;» ¶ }",
];

const START: &str = "@l rust\n@* Generated. It's prose.\n@p\n\
    pub struct Point { pub x: usize }\n\
    pub fn size(v: &[usize]) -> usize { v.len() }\n\
    pub fn double(a: &usize) -> usize { 2 * a }\n";

const FUNCTIONS: usize = 40;

#[test]
fn by_rustc() {
    check("generated-rustc", &[&["fix"], &["fix", "--edition"]]);
}

#[test]
#[ignore = "needs clippy"]
fn by_clippy() {
    check("generated-clippy", &[&["clippy", "--fix"]]);
}

fn check(name: &str, commands: &[&[&str]]) {
    // In this edition more of the statements compile, with a warning.
    let manifest = manifest(name, "[workspace]").replace("\"2024\"", "\"2018\"");
    let main = "web_macro::web_include!(\"a.web\");\n";
    let project = Project::new("", &[("Cargo.toml", &manifest), ("src/main.rs", main)]);
    for seed in 0..cases(1) {
        let Generated { web, kept } = generate(seed);
        project.folder.write("src/a.web", &web);
        let printed = project.cargo(&["run"]).succeeds().stdout;
        commands.iter().for_each(|command| project.fix(command));
        let fixed = project.folder.text("src/a.web");
        let mended = web.lines().filter(|line| !fixed.lines().any(|it| it == *line)).count();
        assert!(mended >= 5, "seed {seed}: only {mended} lines were mended");
        for text in kept {
            assert_eq!(fixed.matches(&text).count(), web.matches(&text).count(), "{seed}: {text}");
        }
        assert_eq!(project.folder.text("src/main.rs"), main, "seed {seed}");
        assert_eq!(project.cargo(&["run"]).succeeds().stdout, printed, "seed {seed}");
    }
}

struct Generated {
    web: String,
    /// The prose, comments, heads, definitions, uses and calls.
    kept: Vec<String>,
}

fn generate(seed: u64) -> Generated {
    let mut maker = Maker { rng: Rng::with_seed(seed), sections: vec![], kept: vec![], names: 0 };
    let mut calls = String::new();
    for index in 0..FUNCTIONS {
        let body = maker.statements(3, 0);
        let head = format!("fn f{index}(n: usize) -> usize");
        let start = "let (v, mut t) = (vec![2; n], 0); t += v.len();";
        maker.section(&format!("@p\n{head} {{\n{start}\n{body}t\n}}"));
        calls += &format!("f{index}, ");
    }
    let print = "println!(\"{:?}\", [0, 1, 2, 3].map(f))";
    maker.section(&format!("@p fn main() {{ for f in [{calls}] {{ {print} }} }}"));
    // A module is as often before its use as after it.
    maker.rng.shuffle(&mut maker.sections);
    Generated { web: START.to_owned() + &maker.sections.concat(), kept: maker.kept }
}

struct Maker {
    rng: Rng,
    sections: Vec<String>,
    kept: Vec<String>,
    names: usize,
}

impl Maker {
    fn statements(&mut self, count: usize, depth: usize) -> String {
        let statement = |_| {
            let mut template = self.rng.choice(STATEMENTS).unwrap().chars();
            let code = self.code(&mut template, depth, false);
            match self.rng.u8(..12) {
                0 => format!("{{ {} }}\n", self.module(&code)),
                1 => format!("{{ {0} }} {{ {0} }}\n", self.module(&code)),
                _ => format!("{{ {code} }}\n"),
            }
        };
        (0..count).map(statement).collect()
    }

    /// Reads a template up to its end, or to the `»` that closes it.
    fn code(&mut self, template: &mut std::str::Chars<'_>, depth: usize, is_plain: bool) -> String {
        let mut code = String::new();
        while let Some(character) = template.next().filter(|&it| it != '»') {
            code += &match (character, if is_plain { u8::MAX } else { self.rng.u8(..12) }) {
                ('«', 0..=2) => {
                    let inside = self.code(template, depth, false);
                    self.module(&inside)
                }
                ('«', 3) => {
                    let inside = self.code(template, depth, true);
                    self.call(&inside)
                }
                ('«', _) => self.code(template, depth, is_plain),
                ('¶', 0..=1) => self.keep(|name| format!("// Comment {name}.\n")),
                ('¶', 2) => self.keep(|name| format!("@^entry {name}@>")),
                ('¶', 3..=5) if depth == 0 => self.statements(1, depth + 1),
                ('¶', _) => String::new(),
                _ => character.to_string(),
            };
        }
        code
    }

    /// Defines a module, and gives its use.
    fn module(&mut self, code: &str) -> String {
        let words = self.rng.choice(["Part", "The `n`'s part", "Étape"]).unwrap();
        let name = self.keep(|name| format!("@<{words} {name}.@>"));
        let gap = self.rng.choice([" ", "\n"]).unwrap();
        self.section(&format!("{name}={gap}{}", code.trim_end()));
        name
    }

    /// Defines a macro, and gives a call that stands for `code`.
    fn call(&mut self, code: &str) -> String {
        let (parameter, text, argument) = match self.rng.bool() {
            true => ("(#)", "#", format!("({code})")),
            false => ("", code, String::new()),
        };
        let name = self.keep(|name| format!("macro_{name}_"));
        let definition = self.keep(|_| format!("@d {name}{parameter} == {text}"));
        self.section(&definition);
        self.keep(|_| name + &argument)
    }

    fn section(&mut self, rest: &str) {
        let words = self.rng.choice(["", " It's \"so\" — */ (", "\n\nAnd // more."]).unwrap();
        let prose = match self.rng.u8(..4) {
            0 => "@\n".to_owned(),
            _ => self.keep(|name| format!("@ Prose {name}.{words}\n")),
        };
        self.sections.push(format!("{prose}{rest}\n"));
    }

    /// Makes text from a new name, and notes that it must survive.
    fn keep(&mut self, text: impl FnOnce(usize) -> String) -> String {
        self.names += 1;
        let text = text(self.names);
        self.kept.push(text.clone());
        text
    }
}
