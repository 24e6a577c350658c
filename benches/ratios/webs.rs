//! Webs of any size.

/// Where a web's bulk lies.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// In sections of prose, macros and code, in the usual proportions.
    Program,
    /// In prose, so that even a large one fits TeX Live's tables.
    Essay,
    ModuleNames,
    Macros,
    OneSection,
}

pub fn generate(shape: Shape, size: usize) -> String {
    let mut web = String::from(
        "@* Introduction.\n@d bump(#)==#:=#+1\n@p program bench(output);\n\
         var total,index:integer; table:array[0..99] of integer;\n\
         @<Routines@>\nbegin @<Statements@> end.\n@ @<Routines@>=\n@ @<Statements@>=\n",
    );
    for number in 0.. {
        if web.len() >= size {
            break;
        }
        web += &part(shape, number);
    }
    web
}

fn part(shape: Shape, number: usize) -> String {
    // Scattered, so that names do not come in sorted order.
    let name = number.wrapping_mul(2_654_435_761) % 100_000_000;
    match shape {
        Shape::Program => section(name, 3),
        Shape::Essay => section(name, 70),
        Shape::ModuleNames => format!(
            "@ @<Statements@>= @<Do step {name} of the long task@>\n@ @<Do step {name} of...@>= total:=0;\n"
        ),
        Shape::Macros => format!(
            "@ @d size_{name}={number}\n@d add_{name}(#)==#:=#+size_{name}\n@<Statements@>= add_{name}(total);\n"
        ),
        Shape::OneSection => format!("if table[index]>{name} then bump(total) else index:=0;\n"),
    }
}

fn section(name: usize, paragraphs: usize) -> String {
    let prose = "The table is scanned from one end to the other, and every entry that passes\n\
                 the bound adds one to the running count; nothing is gained by stopping early,\n\
                 since a {\\it later\\/} entry may well be the largest of the $n$ that there are.\n\n";
    format!(
        "@ Here |index| runs over the |table|. {}\
         @d bound_{name}=@'77 {{the largest entry that does not count}}\n\
         @<Routines@>=\nprocedure scan_{name}(@!first:integer);\n\
         begin for index:=first to 99-1 do @<Count entry {name} if it is large@>;\nend;\n\
         @ @<Count entry {name} if...@>=\n\
         if table[index]>bound_{name}+1 then bump(total) {{one more for |total|}}\n\
         else write_ln('small')\n",
        prose.repeat(paragraphs)
    )
}
