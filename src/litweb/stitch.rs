//! `litweb stitch`.
//!
//! The record shows that a file was edited from the text that the web still gives. The map carries
//! the edits back, and the edited web is tangled to check them. Only then is anything written.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tangle_core::internal::{
    DiagnosticExt, File, FileRole, ParsedWeb, PlaceExt, RustProgram, decode, normalize,
    normalize_path, parsed,
};
use tangle_core::{Diagnostic, Language, Place, Web};

use crate::args::{WebArgs, default_output};
use crate::map::{Map, WebEdits, by_file, edited_web, is_mark};
use crate::system::disk::real_path;
use crate::system::edit::edited_file;
use crate::system::{Failure, Outputs, disk, report};
use crate::tangled::{Kind, Record, Tangled, checksum, read_file, without_directives};

/// How many of the places where a file and a changed web differ are named. It fills a screen.
const MAX_DIFFERENCES: usize = 5;

/// Carry the edits that were made in tangled files back into the web
#[derive(clap::Args, Debug)]
pub struct Stitch {
    /// The web
    web: PathBuf,

    /// The tangled files [default: all that `tangle WEB` writes]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    web_args: WebArgs,
}

/// A file that a web makes, with its map.
struct Output {
    file: Tangled,
    map: Map,
}

/// A tangled file on the disk, which the web as it stands was last tangled to.
struct Found {
    /// Its index among the web's outputs.
    output: usize,
    folder: PathBuf,
    name: PathBuf,
    /// Its text without line directives, under its path.
    file: Arc<File>,
    /// The checksum of all of it.
    sum: u64,
    has_directives: bool,
}

impl Stitch {
    pub fn run(self) -> Result<(), Failure> {
        let input = self.web_args.input(&self.web)?;
        let web = Web::read(&input, &mut disk::read)?;
        let outputs = self.outputs_of(&web).map_err(Failure)?;

        let (mut records, mut found, mut refusals) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (output, folder, name) in self.places(&outputs)? {
            let record = records.entry(real_path(&folder)).or_insert_with(|| Record::open(&folder));
            match find(parsed(&web), &outputs, output, folder, name, record) {
                Ok(file) => found.extend(file),
                Err(refusal) => refusals.push(refusal),
            }
        }
        let edits = carry_all(parsed(&web), &outputs, &found, &mut refusals);
        report(&refusals)?;

        let stitched = edited_web(parsed(&web), &input, &edits).map_err(Failure)?;
        let explained =
            |it: Diagnostic| it.with_help("this is what the edit would make of the web");
        let made = self
            .outputs_of(&stitched)
            .map_err(|it| Failure(it.into_iter().map(explained).collect()))?;
        if !made.iter().map(|it| &it.file.name).eq(outputs.iter().map(|it| &it.file.name)) {
            return Err(Failure::new("with the edits, the web would make other files"));
        }
        let check = |it: &Found| {
            let compared =
                outputs[it.output].map.compare(parsed(&stitched), &made[it.output].map, &it.text());
            Some(compared.err()?.with_help(format!("that is in `{}`", it.file.path.display())))
        };
        report(&found.iter().filter_map(check).collect::<Vec<_>>())?;

        let mut transaction = Outputs::protecting([]);
        add_web(parsed(&web), &edits, &mut transaction)?;
        let warnings = add_files(parsed(&stitched), &made, &found, &mut records, &mut transaction)?;
        transaction.commit()?;
        report(&warnings)
    }

    /// The files that can be stitched, or the web's errors.
    fn outputs_of(&self, web: &Web) -> Result<Vec<Output>, Vec<Diagnostic>> {
        let (further, mut outputs) = (web.output_files(), Vec::new());
        let mut errors = web.diagnostics().to_vec();
        if web.language() == Language::Rust && !parsed(web).syntax.program.is_empty() {
            let program = RustProgram::of(parsed(web));
            let (name, map) = (default_output(&self.web, "rs"), Map::of_program(&program));
            outputs.push(Output {
                file: Tangled::new(name, map.text.clone().into(), Kind::Rust),
                map,
            });
            errors = program.diagnostics;
        }
        for (file, (_, map)) in further.files.into_iter().zip(Map::of_files(parsed(web))) {
            outputs
                .push(Output { file: Tangled::new(file.path, file.contents, Kind::Further), map });
        }
        errors.extend(further.diagnostics);
        errors.retain(Diagnostic::is_error);
        if errors.is_empty() { Ok(outputs) } else { Err(errors) }
    }

    /// For each file to stitch: which output it is, the folder it was tangled into, and its name there.
    fn places(&self, outputs: &[Output]) -> Result<Vec<(usize, PathBuf, PathBuf)>, Failure> {
        let only = "only a Rust web's program and `@(` files can be stitched";
        if self.files.is_empty() {
            let names = outputs.iter().map(|it| it.file.name.clone()).enumerate();
            let places: Vec<_> = names
                .filter(|(_, it)| it.exists())
                .map(|(at, it)| (at, PathBuf::new(), it))
                .collect();
            let help = match outputs.first() {
                _ if !places.is_empty() => return Ok(places),
                Some(it) => {
                    &format!("`{}` is not in this folder; name the file", it.file.name.display())
                }
                None => only,
            };
            return Err(Diagnostic::error("there is no tangled file to stitch")
                .with_help(help)
                .into());
        }
        let mut places = Vec::new();
        for path in self.files.iter().map(|it| normalize_path(it)) {
            let named = outputs.iter().map(|it| &it.file.name).enumerate();
            let named = named.filter(|(_, name)| real_name(&path).ends_with(name));
            // The program may have been given another name.
            let program = outputs.iter().position(|it| it.file.kind == Kind::Rust);
            let program = program.filter(|_| path.extension().is_some_and(|it| it == "rs"));
            let (output, name) = match (named.max_by_key(|(_, name)| name.iter().count()), program)
            {
                (Some((output, name)), _) => (output, name.clone()),
                (None, Some(program)) => (program, path.file_name().unwrap_or_default().into()),
                (None, None) => {
                    let message = format!("the web makes no file like `{}`", path.display());
                    return Err(Diagnostic::error(message).with_help(only).into());
                }
            };
            let folder = name.iter().fold(path, |path, _| normalize_path(&path.join("..")));
            places.push((output, folder, name));
        }
        places.sort();
        places.dedup();
        Ok(places)
    }
}

/// A path in full, so that `a.c` in the folder `src` is seen to be the output `src/a.c`.
fn real_name(path: &Path) -> PathBuf {
    normalize_path(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
}

/// Reads a tangled file. `None` if it was not edited, but the web has left it behind.
fn find(
    web: &ParsedWeb,
    outputs: &[Output],
    output: usize,
    folder: PathBuf,
    name: PathBuf,
    record: &Record,
) -> Result<Option<Found>, Diagnostic> {
    let (path, Output { file: tangled, map }) = (folder.join(&name), &outputs[output]);
    let shown = path.display().to_string();
    let text = read_file(&path).and_then(normalize);
    let text =
        text.ok_or_else(|| Diagnostic::error(format!("cannot read `{shown}` as a text file")))?;
    let (sum, known) = (checksum(&text), record.get(&name));
    let whole = decode(&text);
    let text = match known.is_none_or(|it| it.file != it.code) {
        true => without_directives(&whole, &map.text),
        false => whole.to_string(),
    };
    let has_directives = text != whole;
    let is_current = text == map.text;
    let found = Found {
        output,
        folder,
        name,
        file: File::new(path, FileRole::Included, text.into()),
        sum,
        has_directives,
    };
    let (message, help) = match known {
        _ if is_current => return Ok(Some(found)),
        Some(known) if known.code == tangled.sums().code => return Ok(Some(found)),
        Some(known) if known.file == sum => return Ok(None),
        Some(_) => (
            format!("both `{shown}` and the web have changed since it was tangled"),
            "give the `--change` and `--define` that `tangle` was given; \
             or run `tangle`, which saves the edited file, and make the edits again",
        ),
        None => (
            format!("`{shown}` differs from the web, and no record says which of them has changed"),
            "if only the file has, move it away, run `tangle`, put it back and stitch again",
        ),
    };
    let mut error = Diagnostic::error(message).with_help(help);
    let mut hunks = map.hunks(&found.text());
    hunks.dedup_by_key(|it| found.place(it.new.clone()).line());
    for (index, hunk) in hunks.into_iter().take(MAX_DIFFERENCES).enumerate() {
        let (in_web, label) = (web.source.place(map.to_web(hunk.old)), "the web differs here");
        error = if index == 0 {
            error.at(in_web).labelled(label)
        } else {
            error.with_label(in_web, label)
        };
        error = error.with_label(found.place(hunk.new), "the file differs here");
    }
    Err(error)
}

/// The edits of all the files. A module that two files share may be edited alike in both.
fn carry_all(
    web: &ParsedWeb,
    outputs: &[Output],
    found: &[Found],
    refusals: &mut Vec<Diagnostic>,
) -> WebEdits {
    let mut edits = WebEdits::new();
    for file in found {
        match outputs[file.output].map.carry_text(web, &file.text()) {
            Ok(carried) => edits.extend(carried),
            Err(refused) => refusals.extend(refused.into_iter().map(|it| {
                let places = it.hunks.into_iter().map(|hunk| file.place(hunk));
                places.fold(it.reason, |error, place| error.with_label(place, "the edit is here"))
            })),
        }
    }
    edits.sort_by_key(|(span, _)| *span);
    edits.dedup();
    for pair in edits.windows(2).filter(|pair| pair[0].0.end > pair[1].0.start) {
        let message = "this code is tangled into several files, and they were not edited alike";
        refusals.push(web.source.error(pair[1].0, message));
    }
    edits
}

/// Adds the files of the web that the edits change.
fn add_web(web: &ParsedWeb, edits: &WebEdits, transaction: &mut Outputs) -> Result<(), Failure> {
    for (index, edits) in by_file(web, edits) {
        let file = &web.source.files()[index];
        transaction.add(&file.path, &edited_file(file, &edits)?)?;
    }
    Ok(())
}

/// Adds the tangled files as the stitched web makes them, and their records. Gives the warnings.
fn add_files(
    stitched: &ParsedWeb,
    made: &[Output],
    found: &[Found],
    records: &mut BTreeMap<PathBuf, Record>,
    transaction: &mut Outputs,
) -> Result<Vec<Diagnostic>, Failure> {
    let mut warnings = Vec::new();
    for it in found {
        let Output { file, map } = &made[it.output];
        let mut file = Tangled { name: it.name.clone(), ..file.clone() };
        if it.has_directives {
            file = file.with_directives(stitched, map);
        }
        if file.sums().file != it.sum {
            file.add_to(transaction, &it.folder)?;
            warnings.extend(it.lost_layout(map));
        }
        records.entry(real_path(&it.folder)).and_modify(|record| record.set(&it.name, file.sums()));
    }
    records.values().for_each(|record| record.add_to(transaction));
    Ok(warnings)
}

impl Found {
    fn text(&self) -> Cow<'_, str> {
        decode(&self.file.text)
    }

    /// The place of a hunk, without the white space around it.
    fn place(&self, hunk: Range<usize>) -> Place {
        let text = &self.file.text[hunk.clone()];
        let start = if text.trim_ascii().is_empty() {
            hunk.start
        } else {
            hunk.end - text.trim_ascii_start().len()
        };
        Place::new(&self.file, start..start + text.trim_ascii().len())
    }

    /// A warning if the web does not give the file's lines. Indentation, marks and the empty lines
    /// around them are tangle's own, and are not compared.
    fn lost_layout(&self, made: &Map) -> Option<Diagnostic> {
        let is_own = |line: &str| line.is_empty() || is_mark(line);
        let mut made = made.text.lines().map(str::trim_start).filter(|it| !is_own(it));
        let text = self.text();
        let mut lines = text.lines().map(str::trim_start).enumerate().filter(|(_, it)| !is_own(it));
        let (index, _) = lines.find(|(_, line)| made.next() != Some(line))?;
        let start = self.file.line_starts()[index] as usize;
        let message = format!(
            "the web cannot keep this layout, so `{}` is laid out anew",
            self.file.path.display()
        );
        Some(Diagnostic::warning(message).at(self.place(start..self.file.line_end(start))))
    }
}
