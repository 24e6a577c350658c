//! Rust webs: one that is generated, and one that is made of a crate's sources.

use std::fs;
use std::path::Path;

/// A library with so many named modules, each a few statements of a function of its own.
pub fn generate(modules: usize) -> String {
    let section = |number: usize| {
        format!(
            "@ Every entry of `table` that passes the bound adds to the total. Nothing is gained\n\
             by stopping early, since a *later* entry may be the largest.\n\
             @d BOUND_{number} = {number}\n\
             @p\n\
             /// The weight of the large entries.\n\
             pub fn scan_{number}(table: &[u64]) -> u64 {{\n    \
                 let mut total = 0;\n    \
                 @<Add the entries that pass bound {number} to `total`@>\n    \
                 total\n\
             }}\n\n\
             @ The weight of an entry depends on its place.\n\
             @<Add the entries that pass bound {number} to...@>=\n\
             for (index, &entry) in table.iter().enumerate() {{\n    \
                 if entry > BOUND_{number} {{\n        \
                     total += entry * index as u64; // the first has no weight\n    \
                 }}\n\
             }}\n\n"
        )
    };
    "@l rust\n\n".to_owned() + &(1..=modules).map(section).collect::<String>()
}

/// The attributes and comments with which a crate's `lib.rs` begins, and a web of all the rest of
/// its code, with a named module for each file.
pub fn wrap(sources: &Path) -> (String, String) {
    let root = fs::read_to_string(sources.join("lib.rs")).expect("the crate has src/lib.rs");
    let mut open_brackets = 0;
    let header = root.split_inclusive('\n').take_while(|line| {
        let is_attribute = open_brackets > 0 || line.starts_with("#![");
        if is_attribute {
            open_brackets += line.matches('[').count();
            open_brackets -= line.matches(']').count();
        }
        is_attribute || line.trim().is_empty() || line.starts_with("//") && !line.starts_with("///")
    });
    let header: String = header.collect();
    let web = "@l rust\n".to_owned() + &sections("@p", &root[header.len()..], sources);
    (header, web)
}

/// A section for some code, and one for each file in `folder` that it declares with `mod name;`.
fn sections(head: &str, code: &str, folder: &Path) -> String {
    let (mut section, mut others) = (format!("\n@ One file.\n{head}\n"), String::new());
    for line in code.lines() {
        let declaration = line.strip_suffix(';').and_then(|it| it.rsplit_once("mod "));
        let file = declaration.and_then(|(before, name)| {
            let paths = [format!("{name}.rs"), format!("{name}/mod.rs")];
            let code = paths.iter().find_map(|it| fs::read_to_string(folder.join(it)).ok())?;
            Some((before, name, code))
        });
        match file {
            Some((before, name, code)) => {
                let module = format!("@<The file {} of the crate@>", folder.join(name).display());
                section += &format!("{before}mod {name} {{\n{module}\n}}\n");
                others += &sections(&format!("{module}="), &code, &folder.join(name));
            }
            None => section += &format!("{line}\n"),
        }
    }
    section + &others
}

/// A web with a module for the body of each function whose signature is on one line. The code must
/// be in rustfmt's layout.
pub fn split_functions(web: &str) -> String {
    let (mut outer, mut bodies, mut lines) =
        (String::new(), String::new(), web.lines().enumerate());
    while let Some((number, line)) = lines.next() {
        outer += &format!("{line}\n");
        let code = line.trim_start();
        if code.ends_with('{') && !code.starts_with("//") && code.split(' ').any(|it| it == "fn") {
            let margin = &line[..line.len() - code.len()];
            let (name, end) = (format!("@<Body {number} of a function@>"), format!("{margin}}}"));
            let indent = format!("{margin}    ");
            outer += &format!("{indent}{name}\n{end}\n");
            bodies += &format!("\n@ One function.\n{name}=\n");
            for (_, line) in lines.by_ref().take_while(|it| it.1 != end) {
                bodies += &format!("{}\n", line.strip_prefix(&indent).unwrap_or(line));
            }
        }
    }
    outer + &bodies
}
