//! A web as the Pascal text that TANGLE writes.

mod lines;
mod writer;

use crate::diagnostic::Diagnostics;
use crate::expand::Expander;
use crate::fold::{Spellings, fold};
use crate::macros::Macros;
use crate::options::TangleOptions;
use lines::Lines;
use writer::PascalWriter;

/// The contents of the `.p` file.
pub fn write(
    macros: &Macros<'_>,
    options: &TangleOptions,
    diagnostics: &mut Diagnostics,
) -> Vec<u8> {
    let spellings = Spellings::new(macros, options);
    let lines = Lines::with_capacity(macros.web.source.text().len() / 2);
    let writer = PascalWriter::new(&spellings, options, lines);
    let expander = Expander::new(macros, None, diagnostics);
    fold(expander, &spellings, options, writer).0.lines.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::{Web, parsed};
    use crate::expand::{Origin, resolve_macros};
    use crate::fold::{Gap, Item, Sink, SinkError};
    use crate::generator;
    use crate::options::{Case, Dialect};

    /// The writer, made to take every token as an item.
    struct WithoutGlyphs<'a>(PascalWriter<'a>);

    impl Sink for WithoutGlyphs<'_> {
        const IS_EXACT: bool = false;

        fn put(&mut self, gap: Gap, item: Item<'_>, at: Origin) -> Result<(), &'static SinkError> {
            self.0.put(gap, item, at)
        }
    }

    fn assert_paths_agree(text: &str, options: &TangleOptions) {
        let web = Web::from_text("a.web", text).unwrap();
        let macros = resolve_macros(parsed(&web), options, &mut Diagnostics::default());
        let (mut errors, mut glyph_errors) = Default::default();
        let spellings = Spellings::new(&macros, options);
        let writer = WithoutGlyphs(PascalWriter::new(&spellings, options, Lines::with_capacity(0)));
        let expander = Expander::new(&macros, None, &mut errors);
        let expected = fold(expander, &spellings, options, writer).0.0.lines.finish();
        let written = write(&macros, options, &mut glyph_errors);
        assert_eq!(String::from_utf8_lossy(&written), String::from_utf8_lossy(&expected), "{text}");
        assert_eq!(glyph_errors.into_vec(), errors.into_vec(), "{text}");
    }

    #[test]
    fn glyphs_agree_with_items() {
        let lower = TangleOptions { case: Case::Lower, underlines: true, ..Default::default() };
        let options = [
            TangleOptions::default(),
            TangleOptions::new(Dialect::Report1983),
            TangleOptions::new(Dialect::Omega),
            lower,
        ];
        let pieces: Vec<_> =
            "x e E div MOD Div (*x*) a_name_of_many_letters 0 7 42 1000 zero less ten @'7 \
                              + + - - * / . .. ; ; , ( ) := 'a' \"a\" @& @\\ {} @=v@>"
                .split(' ')
                .collect();
        for (seed, options) in (0..600).zip(options.iter().cycle()) {
            assert_paths_agree(&generator::web(seed), options);
            let mut rng = fastrand::Rng::with_seed(seed);
            let soup: Vec<_> = (0..300).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let web = format!("@ @d zero = 0 @d less = -3 @d ten = 10 @p {}", soup.join(" "));
            assert_paths_agree(&web, options);
        }
    }
}
