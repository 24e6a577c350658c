//! Every public item of `tangle-core` and `weave-core`.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use tangle_core::{
    Case, Diagnostic, Dialect, Input, Label, Language, Loader, OutputFile, OutputFiles, Pascal,
    Place, Rust, RustOptions, Severity, TangleOptions, Web, translate,
};
use weave_core::{Format, Options, Woven};

use crate::implement;

fn web(text: &str) -> Web {
    Web::from_text("test.web", text).unwrap()
}

fn contains(text: &[u8], part: &str) -> bool {
    String::from_utf8_lossy(text).contains(part)
}

#[test]
fn types_keep_their_traits() {
    implement!([Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static]:
        Case, Diagnostic, Dialect, Input, Label, Language, OutputFile, OutputFiles, Pascal, Place,
        Rust, RustOptions, Severity, TangleOptions, Web, translate::Options, Format, Options, Woven);
    implement!([Clone + Debug]:
        Case, Diagnostic, Dialect, Input, Label, Language, OutputFile, OutputFiles, Pascal, Place,
        Rust, RustOptions, Severity, TangleOptions, translate::Options, Format, Options, Woven);
    implement!([Default]:
        Dialect, OutputFiles, Pascal, Rust, RustOptions, TangleOptions, translate::Options, Format,
        Options, Woven);
    implement!([Copy + Eq]: Case, Dialect, Language, Severity, Format);
    implement!([Eq]: Input, TangleOptions, translate::Options, Options);
    implement!([PartialEq]: Diagnostic, Label, Place);
    implement!([Display]: Diagnostic, Place);
    implement!([Hash]: translate::Options);
    implement!([Error]: Diagnostic);
}

struct Shelf;

impl Loader for Shelf {
    fn load(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        match path.to_str() {
            Some("main.web") => Ok(b"@ @d size==1\n@p\nold(size)\n@i part.web\n".into()),
            Some("part.web") => Ok(b"@ @p part\n".into()),
            Some("main.ch") => Ok(b"@x\nold(size)\n@y\nnew(size)\n@z\n".into()),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }
}

#[test]
fn a_web_is_read_through_a_loader() {
    let input: Input = Input::new("main.web").change("main.ch").define("size", String::from("7"));
    let Input { web, changes, defines, .. } = input.clone();
    let fields: (PathBuf, Vec<PathBuf>, Vec<(String, String)>) = (web, changes, defines);
    let define = ("size".into(), "7".into());
    assert_eq!(fields, ("main.web".into(), vec!["main.ch".into()], vec![define]));

    let read: fn(&Input, &mut dyn Loader) -> Result<Web, Diagnostic> = Web::read;
    for web in [read(&input, &mut Shelf), read(&input, &mut |path: &Path| Shelf.load(path))] {
        let web = web.unwrap();
        assert_eq!(web.language(), Language::Pascal);
        let mut paths: Vec<&Path> = web.paths().collect();
        paths[1..].sort();
        assert_eq!(paths, ["main.web", "main.ch", "part.web"].map(Path::new));
        let pascal = web.to_pascal(&TangleOptions::default());
        assert_eq!(pascal.program, b"{1:}new(7){:1}{2:}part{:2}\n");
    }

    let missing = read(&Input::new(PathBuf::from("missing.web")), &mut Shelf).err().unwrap();
    assert!(missing.is_error() && missing.primary().is_none());
}

#[test]
fn pascal_is_tangled_under_each_option() {
    let web = Web::from_text(Path::new("a.web"), b"@ @p Long_name:=\"pooled\"").unwrap();
    let pascal: Pascal = web.to_pascal(&TangleOptions::default());
    assert!(!pascal.has_errors());
    let Pascal { program, pool, diagnostics, .. } = pascal;
    let (program, pool, _): (Vec<u8>, Option<Vec<u8>>, Vec<Diagnostic>) =
        (program, pool, diagnostics);
    assert_eq!(program, b"{1:}Longname:=256{:1}\n");
    assert!(pool.unwrap().starts_with(b"06pooled\n*"));

    let fields = |it: TangleOptions| -> (Dialect, Case, bool, bool, usize) {
        (it.dialect, it.case, it.underlines, it.strict, it.unique_length)
    };
    assert_eq!(Dialect::default(), Dialect::TexLive);
    assert_eq!(fields(TangleOptions::default()), (Dialect::TexLive, Case::Mixed, false, false, 32));
    let mut options = TangleOptions::new(Dialect::Report1983);
    assert_eq!(fields(options.clone()), (Dialect::Report1983, Case::Upper, false, true, 7));
    assert_eq!(web.to_pascal(&options).program, b"{1:}LONGNAME:=128{:1}\n");
    (options.case, options.underlines) = (Case::Lower, true);
    assert_eq!(web.to_pascal(&options).program, b"{1:}long_name:=128{:1}\n");
}

#[test]
fn a_diagnostic_has_a_place_a_trace_and_help() {
    let text = "@ @p @<Outer@>\n@ @<Outer@>=\nx; @<Greting@>\n@ @<Greeting@>= y\n";
    let pascal = web(text).to_pascal(&TangleOptions::default());
    assert!(pascal.has_errors());
    let error: &Diagnostic = pascal.diagnostics.iter().find(|it| it.is_error()).unwrap();
    let (message, help, trace): (&str, &[String], &[Label]) =
        (error.message(), error.help(), error.trace());
    assert_eq!(error.severity(), Severity::Error);
    assert!(message.contains("Greting") && help.concat().contains("Greeting"));
    assert_eq!(trace[0].place.line(), 1);

    let Label { place, text, .. } = error.primary().unwrap().clone();
    let (place, _): (Place, String) = (place, text);
    let (start, end): ((usize, usize), (usize, usize)) =
        ((place.line(), place.column()), place.end());
    assert_eq!((place.path(), start, end), (Path::new("test.web"), (3, 4), (3, 15)));
    assert_eq!(place.text(), Cow::Borrowed("@<Greting@>"));
    assert_eq!(place.to_string(), "test.web:3:4");

    let (plain, coloured): (String, String) = (error.render(false), error.render(true));
    assert!(plain.contains("test.web:3:4") && error.to_string().contains(message));
    assert!(!plain.contains('\x1b') && coloured.contains('\x1b'));
}

#[test]
fn diagnostics_come_from_reading_and_from_tangling() {
    let unclosed = web("@ @p x:='open\n");
    let diagnostics: &[Diagnostic] = unclosed.diagnostics();
    assert!(diagnostics.iter().any(Diagnostic::is_error));

    let empty = web("@ Only prose.\n").to_pascal(&TangleOptions::default());
    assert_eq!((empty.diagnostics[0].severity(), empty.has_errors()), (Severity::Warning, false));

    let conflict = web("@ @p a_b;\nab\n").to_pascal(&TangleOptions::default());
    let labels: &[Label] = conflict.diagnostics[0].labels();
    assert_eq!(labels[0].place.line(), 1);
}

#[test]
fn further_files_are_tangled() {
    let OutputFiles { files, diagnostics, .. } = web("@ @(a/b.txt@>=\ntext\n").output_files();
    let (files, diagnostics): (Vec<OutputFile>, Vec<Diagnostic>) = (files, diagnostics);
    assert!(!diagnostics.iter().any(Diagnostic::is_error));
    let files: Vec<(PathBuf, Vec<u8>)> =
        files.into_iter().map(|file| (file.path, file.contents)).collect();
    assert_eq!(files, [("a/b.txt".into(), b"text\n".into())]);
}

#[test]
fn either_language_becomes_rust() {
    let rust_web = web("@l rust\n@ @p\nfn answer() -> u8 { 42 }\n");
    assert_eq!(rust_web.language(), Language::Rust);
    let Rust { program, diagnostics, .. } = rust_web.to_rust(&RustOptions::default());
    let (program, _): (String, Vec<Diagnostic>) = (program, diagnostics);
    assert!(program.contains("fn answer"));

    let translation = translate::Options::default().checks(true).real32(true).area("Fonts", "here");
    let translate::Options { checks, real32, areas, .. } = translation.clone();
    let areas: Vec<(String, String)> = areas;
    assert_eq!((checks, real32, areas), (true, true, vec![("Fonts".into(), "here".into())]));
    let tangle = TangleOptions::new(Dialect::Report1983);
    let options = RustOptions::default().tangle(tangle.clone()).translation(translation.clone());
    assert_eq!((&options.tangle, &options.translation), (&tangle, &translation));

    let rust: Rust = web("@ @p program p; begin end.").to_rust(&options);
    assert!(!rust.has_errors() && rust.program.contains("Program"));
    assert!(web("@ @p program p; begin undeclared end.").to_rust(&options).has_errors());
}

#[test]
fn a_web_is_woven_under_each_option() {
    let weave: fn(&Web, &Options) -> Woven = weave_core::weave;
    let check: fn(&Web) -> Vec<Diagnostic> = weave_core::check;
    let Options { format, index, pdf_macros, .. } = Options::new();
    assert_eq!((format, index, pdf_macros), (Format::Tex, true, false));
    assert_eq!((Options::default(), Format::default()), (Options::new(), Format::Tex));

    let good = web("@ Add one to |count|.\n@p @2 count:=count+1\n");
    let woven = weave(&good, &Options::new());
    assert!(!woven.has_errors() && !check(&good).iter().any(Diagnostic::is_error));
    let (text, _, trace): (Vec<u8>, Vec<Diagnostic>, String) =
        (woven.text, woven.diagnostics, woven.trace);
    assert!(text.starts_with(b"\\input webmac\n") && contains(&text, "\\inx") && !trace.is_empty());
    let text = weave(&good, &Options::new().index(false).pdf_macros(true)).text;
    assert!(text.starts_with(b"\\input pwebmac\n") && !contains(&text, "\\inx"));
    assert!(contains(&weave(&good, &Options::new().format(Format::Html)).text, "<html"));

    let bad = web("@ An unclosed |count\n@p count\n");
    assert!(weave(&bad, &Options::new()).has_errors());
    assert!(check(&bad).iter().any(Diagnostic::is_error));
}
