//! Random webs, rich in what is hard to fold and to break into lines.

use fastrand::Rng;

/// Each macro so far, with the bracket that its argument takes.
type Macros = Vec<(String, Option<char>)>;

pub struct Generator {
    rng: Rng,
    numbers: Vec<String>,
    macros: Macros,
    modules: Vec<String>,
    /// How many more times the text being made may use `#`. Many would make webs explode.
    parameters_left: u8,
    /// Two spellings of `div` or `mod` in one web would conflict.
    div: &'static str,
    modulo: &'static str,
}

pub fn web(seed: u64) -> String {
    // TeX Live refuses a longer line, where we read it.
    let fits = |web: &String| web.lines().all(|line| line.len() < 1000);
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(|| any_web(rng.fork())).find(fits).unwrap()
}

fn any_web(mut rng: Rng) -> String {
    let (numbers, macros, modules) = Default::default();
    let div = rng.choice([" div ", " div ", " DIV ", " d_iv "]).unwrap();
    let modulo = rng.choice([" mod ", " mod ", " MOD ", " Mod "]).unwrap();
    Generator { rng, numbers, macros, modules, parameters_left: 0, div, modulo }.web()
}

impl Generator {
    fn web(&mut self) -> String {
        let mut web = String::from("Limbo @@ with @d nothing in it.\n");
        for section in 0..self.rng.usize(1..8) {
            web += self.pick(&["@ ", "@\n", "@* Title. ", "@\t"]);
            web += self.pick(&["", "Some |x+\"no string\"| prose @^entry@>.\n", "a@@b @'7 @!\n"]);
            for _ in 0..self.rng.usize(0..4) {
                web += &self.definition();
            }
            if self.rng.bool() {
                let name = format!("Part {} of  it", letters(section));
                web += &format!(
                    "@<{name}@>{}{}\n",
                    self.pick(&["=", "+=", " =="]),
                    self.text(2, true)
                );
                if self.rng.bool() {
                    web +=
                        &format!("@ @<Part {} of...@>={}\n", letters(section), self.text(1, true));
                }
                self.modules.push(name);
            }
        }
        for _ in 0..self.rng.usize(1..4) {
            web += &format!("@ @p {}; {}\n", self.text(3, true), self.text(3, true));
        }
        web
    }

    fn definition(&mut self) -> String {
        let name = format!("mac_{}", letters(self.numbers.len() + self.macros.len()));
        if self.rng.u8(0..3) == 0 {
            let terms: String =
                (0..self.rng.usize(1..4)).map(|_| self.sign() + &self.number()).collect();
            self.numbers.push(name.clone());
            return format!("@d {name}={terms} {{a number}}\n");
        }
        let bracket = self.rng.choice([None, None, Some('('), Some('(')]).unwrap();
        let bracket = bracket.map(|open| if self.rng.u8(0..4) == 0 { '[' } else { open });
        self.parameters_left = if bracket.is_some() { 2 } else { 0 };
        let body = match self.rng.u8(0..4) {
            0 => self.atom(),
            _ => self.text(2, false),
        };
        self.parameters_left = 0;
        // A text that ends in a macro's name takes the argument that follows its own use.
        let open_ended = self.rng.choice(&self.macros).filter(|(_, own)| own.is_some()).cloned();
        let (body, takes) = match open_ended.filter(|_| bracket.is_none() && self.rng.bool()) {
            Some((last, takes)) => (format!("{body} {last}"), takes),
            None => (body, bracket),
        };
        self.macros.push((name.clone(), takes));
        let head = bracket.map_or(String::new(), |open| enclose(open, "#"));
        format!(
            "@d {name}{head}== {body}\n{}",
            self.pick(&["", "", "", "@f mod==div \"unpooled\"\n"])
        )
    }

    /// Operands with operators between them, so that numbers seldom meet.
    fn text(&mut self, depth: u32, in_code: bool) -> String {
        let mut text = if self.rng.u8(0..4) == 0 { self.sign() } else { String::new() };
        for left in (0..self.rng.usize(1..7)).rev() {
            text += &self.operand(depth, in_code);
            text += self.pick(&[
                "",
                "",
                "",
                "",
                " ",
                " ",
                "\n",
                "{note \\} {inner}}",
                "@/",
                "@t\\4@>",
                "@;",
            ]);
            if left > 0 {
                text += &self.operator();
            }
        }
        text
    }

    fn operand(&mut self, depth: u32, in_code: bool) -> String {
        match self.rng.u8(0..16) {
            _ if depth == 0 => self.atom(),
            0 => format!("( {} )", self.text(depth - 1, in_code)),
            1 => format!("a(.{} .)", self.text(depth - 1, in_code)),
            2 if self.rng.bool() => format!("@{{{}@}}", self.text(depth - 1, in_code)),
            2 => format!("(* {} *)", self.text(depth - 1, in_code)),
            3 if in_code && !self.modules.is_empty() => {
                format!("@<{}@>", self.rng.choice(&self.modules).unwrap())
            }
            4..=7 if !self.macros.is_empty() => match self.callable(in_code) {
                (name, Some(open)) => format!(
                    " {name}{}",
                    enclose(open, &format!(" {} ", self.text(depth - 1, in_code)))
                ),
                (name, None) => format!(" {name} "),
            },
            _ => self.atom(),
        }
    }

    /// Any macro in code, but in a macro only one of the first few.
    fn callable(&mut self, in_code: bool) -> (String, Option<char>) {
        let count = if in_code { self.macros.len() } else { self.macros.len().min(3) };
        self.macros[self.rng.usize(..count)].clone()
    }

    fn atom(&mut self) -> String {
        match self.rng.u8(0..20) {
            0..=5 if self.parameters_left > 0 => {
                self.parameters_left -= 1;
                "#".to_owned()
            }
            0..=9 => self.number(),
            10 => self
                .pick(&["1.5", "0.25e-3", "2E5", "3e+2", "0.0", "4 . 5", "7 e 1", "1.0E-e", "@$"])
                .to_owned(),
            11 => self
                .pick(&["'text'", "'it''s'", "''", "'@@'", "'a' 'b'", "'(#'", "''''"])
                .to_owned(),
            12 => format!("'{}'", "long ".repeat(self.rng.usize(1..9))),
            13 => self.pick(&["@=raw@>", "@= a @@ b@>", "@=@>", "@=*@>", "@=div@>"]).to_owned(),
            _ => {
                let names = [
                    " x ",
                    " e ",
                    " E ",
                    " F ",
                    " y ",
                    " count ",
                    " Mixed_Case ",
                    " begin ",
                    " end ",
                ];
                let long =
                    " a_name_that_goes_on_and_on_until_it_is_chopped_off_at_the_fiftieth_letter ";
                if self.rng.u8(0..30) == 0 { long } else { self.pick(&names) }.to_owned()
            }
        }
    }

    fn number(&mut self) -> String {
        match self.rng.u8(0..12) {
            0..=2 if !self.numbers.is_empty() => {
                format!(" {} ", self.rng.choice(&self.numbers).unwrap())
            }
            3 => format!("@'{:o}", self.rng.u32(0..5000)),
            4 => format!("@\"{:X}", self.rng.u32(0..70000)),
            5 => self
                .pick(&["\"a\"", "\"\"\"\"", "\"@@\"", "\"\"", "\"pool\"", "\"say \"\"x\"\"\""])
                .to_owned(),
            6 => self.pick(&["0", "0", "007", "1 2", "123456789"]).to_owned(),
            _ => self.rng.u8(0..4).to_string(),
        }
    }

    fn sign(&mut self) -> String {
        self.pick(&["+", "+", "+", "-", "-", "-", "--", "+-", "- +"]).to_owned()
    }

    fn operator(&mut self) -> String {
        let common = [" * ", "/", self.div, self.modulo, ";", ";", ",", ":=", "..", "<>", " and "];
        let rare = "@&|@&-|+@&| * -| di@&v |@& * |;@& * |@\\|;@\\|. .|^|<|=|<=|>=|==|@@|!|\x04|\x1f|\x18|/@&";
        let rare: Vec<_> = rare.split('|').collect();
        match self.rng.u8(0..10) {
            0..=4 => self.sign(),
            5..=8 => self.pick(&common).to_owned(),
            _ => self.pick(&rare).to_owned(),
        }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }
}

fn enclose(open: char, inside: &str) -> String {
    format!("{open}{inside}{}", if open == '(' { ')' } else { ']' })
}

/// A number in letters, since TeX Live's `-lowercase` spoils the digits in a name.
fn letters(number: usize) -> String {
    format!("{number:02}").bytes().map(|digit| char::from(digit - b'0' + b'a')).collect()
}
