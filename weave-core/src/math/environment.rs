//! Rewrites environments, and any formula of several lines.

use super::error::{Result, fail};
use super::rewriter::{Rewriter, is_length};

impl Rewriter<'_> {
    /// The rest of `\begin{name}`.
    pub fn environment(&mut self) -> Result<String> {
        let name = self.word("\\begin")?;
        // The crate's name for it, and what each of its cells begins with.
        let (known, style) = match name.as_str() {
            "equation" | "equation*" | "displaymath" | "gather" | "gather*" | "gathered"
            | "multline" | "multline*" | "multlined" => ("gathered", ""),
            "align" | "align*" | "aligned" | "split" | "flalign" | "flalign*" => ("aligned", ""),
            "alignat" | "alignat*" | "alignedat" => ("alignedat", ""),
            "eqnarray" | "eqnarray*" | "darray" => ("array", "\\displaystyle "),
            "cases" | "cases*" => ("cases", ""),
            "dcases" => ("cases", "\\displaystyle "),
            "smallmatrix" => ("matrix", "\\scriptstyle "),
            "array" | "subarray" | "rcases" | "matrix" | "pmatrix" | "bmatrix" | "Bmatrix"
            | "vmatrix" | "Vmatrix" | "matrix*" | "pmatrix*" | "bmatrix*" => (name.as_str(), ""),
            _ => return fail(format!("unknown environment `{name}`")),
        };
        let mut parameters = String::new();
        match self.rest {
            ["[", side @ ("l" | "c" | "r"), "]", rest @ ..] if known.ends_with('*') => {
                (parameters, self.rest) = (format!("[{side}]"), rest)
            }
            ["[", "t" | "c" | "b", "]", rest @ ..] if !known.contains("matrix") => self.rest = rest,
            _ if known.ends_with('*') => parameters = "[c]".into(),
            _ => {}
        }
        parameters += &match known {
            _ if name.starts_with("eqnarray") => "{rcl}".into(),
            "array" | "subarray" => format!("{{{}}}", self.word(&name)?),
            "alignedat" => match self.word(&name)?.parse::<u8>() {
                Ok(pairs) => format!("{{{pairs}}}"),
                Err(_) => return fail(format!("`{name}` lacks its number of columns")),
            },
            _ => String::new(),
        };
        let (lines, _) = self.lines(style, name == "cases*")?;
        if !self.skip("\\end") || self.word("\\end")? != name {
            return fail(format!("`\\end{{{name}}}` is missing"));
        }
        Ok(format!("\\begin{{{known}}}{parameters}{lines}\\end{{{known}}}"))
    }

    /// Lines of cells, and how many lines there are. With `has_text`, cells after a `&` are text.
    pub fn lines(&mut self, style: &str, has_text: bool) -> Result<(String, usize)> {
        let (mut latex, mut count) = (String::new(), 0);
        loop {
            count += 1;
            while self.skip("\\hline") {
                latex += "\\hline ";
            }
            latex += &[style, &self.list()?].concat();
            while self.skip("&") {
                let cell = if has_text { self.text_cell()? } else { self.list()? };
                latex += &["&", style, &cell].concat();
            }
            if !self.skip("\\\\") {
                return Ok((latex, count));
            }
            // As in amsmath, a bracket after a space is part of the next line.
            let mut space = String::from("0pt");
            if let ["[", rest @ ..] = self.rest
                && let Some(end) = rest.iter().position(|&token| token == "]")
                && is_length(&rest[..end].concat())
            {
                (space, self.rest) = (rest[..end].concat(), &rest[end + 1..]);
            }
            latex += &format!("\\\\[{space}]");
        }
    }
}
