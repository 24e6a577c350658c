//! Makes random webs that TeX Live's weave accepts: well-formed Pascal, fragments, and mere
//! strings of tokens, with layout codes, comments and index entries anywhere.

use fastrand::Rng;

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "x", "y", "k", "e", "E", "i1", "count", "Count", "COUNT", "co_unt", "top_", "t", "T", "buf", "BUF",
    "loop", "exit", "a_rather_long_identifier_that_fills_much_of_a_line", "integer", "Begin", "e2",
];
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "and", "array", "begin", "case", "const", "div", "do", "downto", "else", "end", "file", "for",
    "function", "goto", "if", "in", "label", "mod", "nil", "not", "of", "or", "packed", "procedure",
    "program", "record", "repeat", "set", "then", "to", "type", "until", "var", "while", "with",
    "xclause",
];
#[rustfmt::skip]
const CONSTANTS: &[&str] = &[
    "0", "7", "42", "100000", "3.14", "1e5", "2.5E-3", "6e+23", "1e", "@'777", "@'19", "@\"FF", "@\"1E3",
    "@$", "\"a\"", "\"\"\"\"", "\"@@\"", "'it''s'", "''", "'a  b|c'", r"'\#%$^`{}~&_@@'", "@=v {x} %@>",
    "'a long string that goes on and on, so that it has to be broken somewhere in the middle'",
];
const OPERATORS: &[&str] =
    &["+", "-", "*", "/", "=", "<>", "<", "<=", ">", ">=", "and", "or", "div", "mod", "in"];
#[rustfmt::skip]
const PUNCTUATION: &[&str] = &[
    "(", ")", "[", "]", "(.", ".)", ";", ";", ":", ":=", ",", ".", "..", "==", "^", "#", "$", "%", "_",
    "&", "!", "?", "~", "`", "\\", "(*", "*)", "@{", "@}", "@&", "@\\", "@@",
    "\x01", "\x04", "\x0b", "\x18", "\x1e",
];
const LAYOUT: &[&str] =
    &["@,", "@/", "@|", "@#", "@+", "@;", "@!", "@?", "@t\\4\\4@>", "@t a % b@>", "@t@>"];
#[rustfmt::skip]
const ENTRIES: &[&str] = &[
    "@^count@>", "@.count@>", "@:count@>", "@^Count@>", "@.x@>", "@^two words@>", "@.under_score@>",
    "@:sort}{\\TeX@>", "@^9 lives@>", "@.~tilde@>", "@^begin@>", "@!@^top@>",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "the", "a", "word", "\\TeX\\", "{\\it so}", "$x^2$", "50\\%", "%", "\\\\{id}", "@@", " ", "\t", "\n",
    "\n", "\n\n", "\n  ", "\\\\\\\\", "\\|", "\\{", "unbroken-compound-word-of-considerable-length-without-a-space",
];
#[rustfmt::skip]
const MODULES: &[&str] = &[
    "Declare things", "Do |x:=x+1| and more", "add @@ signs", "If |'|'=k| or |if a then b| holds",
    "Zap   the\n  |@'17|  buffer", "A name so long that it cannot stay on one line, with |begin| and |end| in it",
];

pub struct Generator {
    rng: Rng,
    web: String,
    /// Module names that have been given in full, and so can be abbreviated.
    named: Vec<&'static str>,
    /// Inside `|...|` there can be no comments and no module names.
    inline: bool,
}

impl Generator {
    pub fn web(seed: u64) -> String {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            web: String::new(),
            named: vec![],
            inline: false,
        };
        generator.repeat(0..12, |g| g.one_of(WORDS));
        generator.repeat(1..7, Self::section);
        generator.web
    }

    fn section(&mut self) {
        self.one_of(&["\n@ ", "\n@ ", "\n@\n", "\n@* Title.", "\n@*Title |x|.\n", " @ ", "\n@\t"]);
        self.repeat(0..25, Self::prose);
        self.repeat(0..3, Self::definition);
        match self.rng.u8(0..5) {
            0 => return,
            1 => self.one_of(&["@p", "\n@P"]),
            _ => {
                self.module();
                self.one_of(&["=", "=", "+=", "==", "=@+", "=\n"]);
            }
        }
        self.code();
    }

    fn prose(&mut self) {
        match self.rng.u8(0..14) {
            0 | 1 => self.inline(),
            2 => self.one_of(ENTRIES),
            3 => self.one_of(&["@'123", "@\"A0F", "@!", "@?", "\n@^alone@>\n"]),
            _ => {
                let word = self.pick(WORDS);
                self.put(&word.replace("\\|", "\\/"));
            }
        }
    }

    fn inline(&mut self) {
        self.web.push('|');
        self.inline = true;
        match self.rng.u8(0..4) {
            0 => self.statement(1),
            1 => self.repeat(0..6, Self::any_token),
            _ => self.expression(1),
        }
        self.inline = false;
        self.one_of(&["|", "|,", "|\n"]);
    }

    fn comment(&mut self) {
        let start = self.web.len();
        self.web.push('{');
        self.repeat(0..7, |g| if g.rng.u8(0..4) == 0 { g.inline() } else { g.one_of(WORDS) });
        // Our comments end where TANGLE's do, and it counts the braces between bars too.
        let comment = self.web.split_off(start).replace("@:sort}{", "@:sort");
        self.web.push_str(&comment);
        self.put("}");
    }

    fn definition(&mut self) {
        if self.rng.u8(0..4) == 0 {
            self.put("\n@f");
            self.word();
            self.put("==");
            self.word();
            self.repeat(0..2, Self::comment);
        } else {
            self.put("\n@d");
            self.one_of(NAMES);
            self.one_of(&["=", "==", "(#)=="]);
            self.inline = true;
            self.code();
            self.inline = false;
            self.repeat(0..2, Self::comment);
        }
    }

    fn word(&mut self) {
        let words = if self.rng.bool() { NAMES } else { KEYWORDS };
        self.one_of(words);
    }

    fn module(&mut self) {
        let name = self.pick(MODULES);
        if self.named.contains(&name) && self.rng.bool() {
            self.put(&format!("@<{}...@>", &name[..3]));
        } else {
            self.named.push(name);
            self.put(&format!("@<{name}@>"));
        }
    }

    fn code(&mut self) {
        match self.rng.u8(0..6) {
            0 | 1 => self.repeat(0..40, Self::any_token),
            2 => self.declarations(2),
            3 => self.expression(3),
            _ => self.statements(3),
        }
    }

    fn any_token(&mut self) {
        let lists =
            [NAMES, KEYWORDS, KEYWORDS, CONSTANTS, OPERATORS, PUNCTUATION, PUNCTUATION, LAYOUT];
        match lists.get(self.rng.usize(..=lists.len())) {
            Some(list) => self.token(list),
            None if !self.inline => self.module(),
            None => {}
        }
    }

    /// Writes a phrase, in which a capital letter stands for a random phrase of some kind.
    fn phrase(&mut self, depth: u8, simple: &[&str], compound: &[&str]) {
        let forms = if depth == 0 || self.rng.u8(0..3) == 0 { simple } else { compound };
        let depth = depth.saturating_sub(1);
        for word in self.pick(forms).split_whitespace() {
            match word {
                "N" => self.token(NAMES),
                "C" => self.token(CONSTANTS),
                "O" => self.token(OPERATORS),
                "E" => self.expression(depth),
                "S" => self.statement(depth),
                "L" => self.statements(depth),
                "T" => self.type_(depth),
                "F" => self.fields(depth),
                "D" => self.declarations(depth),
                "M" if self.inline => self.token(NAMES),
                "M" => self.module(),
                _ => self.token(&[word]),
            }
        }
    }

    fn expression(&mut self, depth: u8) {
        let compound =
            ["E O E", "( E )", "not E", "- E", "N ( E , E )", "N [ E ] ^ . N", "[ E .. E ]"];
        self.phrase(depth, &["N", "N", "C", "nil", "[ ]"], &compound);
    }

    #[rustfmt::skip]
    fn statement(&mut self, depth: u8) {
        self.phrase(depth, &["N := E", "N", "N ( E : C )", "goto N", "M", ""], &[
            "begin L end", "if E then S", "if E then S else S", "while E do S", "repeat L until E",
            "for N := E to E do S", "for N := E downto E do S", "with N do S", "N : S", "xclause S",
            "case E of C : S ; C , C : S ; M end", "case E of N : S end", "N := E",
        ]);
    }

    fn statements(&mut self, depth: u8) {
        self.phrase(depth, &["S", "S ;"], &["S ; L", "S ; S ; L"]);
    }

    fn type_(&mut self, depth: u8) {
        let compound = ["array [ T ] of T", "packed T", "file of T", "set of T", "record F end"];
        self.phrase(depth, &["N", "C .. C", "^ N", "( N , N )"], &compound);
    }

    fn fields(&mut self, depth: u8) {
        let compound = ["N : T ; F", "case N : N of C : ( F ) ; C : ( F )", "case N of C : ( )"];
        self.phrase(depth, &["N : T", "N , N : T ;"], &compound);
    }

    #[rustfmt::skip]
    fn declarations(&mut self, depth: u8) {
        self.phrase(depth + 1, &["const N = C ; N = C ;", "label C , N ;", "var M"], &[
            "type N = T ; N = T ;", "var N : T ; N , N : T ;", "procedure N ; var N : T ; begin L end ;",
            "function N ( N : N ; var N , N : N ) : N ; begin L end ;", "procedure N ( var N : N ) ; N ;",
            "procedure N ( procedure N ; function N : N ) ; D begin L end ;", "program N ( N ) ; D begin L end .",
        ]);
    }

    /// Writes one of `tokens`, but now and then loses it or adds something after it.
    fn token(&mut self, tokens: &[&str]) {
        if self.rng.u8(0..60) > 0 {
            self.one_of(tokens);
        }
        match self.rng.u8(0..60) {
            0..4 => self.one_of(LAYOUT),
            4 | 5 if !self.inline => self.comment(),
            6 => self.one_of(ENTRIES),
            7..12 => self.web.push('\n'),
            // Tokens that touch can make others: `1 else` becomes a real constant.
            12 if self.web.ends_with(' ') && !self.web.ends_with("@ ") => drop(self.web.pop()),
            _ => {}
        }
    }

    fn repeat(&mut self, times: std::ops::Range<u8>, mut write: impl FnMut(&mut Self)) {
        (0..self.rng.u8(times)).for_each(|_| write(self));
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_of(&mut self, choices: &[&str]) {
        let choice = self.pick(choices);
        self.put(choice);
    }

    fn put(&mut self, text: &str) {
        self.web.push_str(text);
        let line = self.web.len() - self.web.rfind('\n').unwrap_or(0);
        if !text.ends_with(char::is_whitespace) {
            self.web.push(if line > 300 { '\n' } else { ' ' });
        }
    }
}
