//! What rust-analyzer is to be shown: which crates, and which files in our versions.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use tangle_core::Input;
use tangle_core::internal::{FileRole, load};

use super::builder::Builder;
use super::calls::{self, Source};
use super::cargo::{self, Sources};
use super::overlay::{Overlay, Part};
use super::tangled::{Tangled, Text};
use crate::lsp::documents::identity;
use crate::lsp::workspace::Workspace;

/// The overlays for one state of the editor's files.
///
/// Every Rust web of a cargo workspace is in it, open or not, or a rename would miss some uses. It
/// never changes, so an answer can be read by the plan under which its question was asked.
#[derive(Default)]
pub struct Plan {
    pub overlays: Vec<Overlay>,
    pub webs: Vec<Rc<Tangled>>,
    /// The folders of the packages that the open files belong to.
    pub packages: BTreeSet<PathBuf>,
    /// The open webs that are in no crate, by the paths of their overlays.
    pub loose: BTreeMap<PathBuf, Rc<Tangled>>,
}

/// Makes plans, and remembers between them what is slow to find out.
#[derive(Default)]
pub struct Planner {
    /// What was found in each cargo workspace, by its folder.
    searched: BTreeMap<PathBuf, Sources>,
}

impl Planner {
    /// Has the next plan search the disk again.
    pub fn forget(&mut self) {
        self.searched.clear();
    }

    /// Webs that have not been read anew since the `last` plan are not tangled anew.
    pub fn plan(&mut self, workspace: &mut Workspace, last: &Plan) -> Plan {
        let mut open_webs: Vec<_> = workspace.open_inputs().map(|(_, it)| it.clone()).collect();
        open_webs.retain(|input| workspace.web(input).is_some_and(|it| it.rust().is_some()));
        let open_rust: Vec<_> = workspace.open_rust_files().map(identity).collect();
        let files: Vec<_> = open_webs.iter().map(|input| identity(&input.web)).collect();
        let roots = files.iter().chain(&open_rust).filter_map(|it| cargo::workspace_of(it));

        let mut draft = Draft { workspace, last, plan: Plan::default() };
        for root in roots.collect::<BTreeSet<_>>() {
            let search = || Sources::search(root);
            let sources = self.searched.entry(root.to_owned()).or_insert_with(search);
            draft.add_workspace(root, sources, &open_rust);
        }
        open_webs.iter().for_each(|input| draft.add_if_loose(input));
        draft.add_output_files();
        // rust-analyzer must also see the unsaved text of the open files that are in no workspace.
        open_rust.iter().for_each(|path| draft.add_rust_file(path, None));
        draft.plan
    }
}

impl Plan {
    /// The webs that are read from a file, which is given by its identity.
    pub fn webs_with(&self, file: &Path) -> impl Iterator<Item = &Rc<Tangled>> {
        self.webs.iter().filter(move |it| it.web.identities.contains(file))
    }

    /// The copies, whole or partial, that the overlays have of a range of a web's text.
    pub fn copies(
        &self,
        tangled: &Rc<Tangled>,
        text: Text,
        range: Range<usize>,
    ) -> Vec<(&Overlay, &Part, Range<usize>)> {
        let mut copies = Vec::new();
        for overlay in &self.overlays {
            let parts = overlay.webs().filter(|it| Rc::ptr_eq(it.1, tangled) && it.2 == text);
            copies.extend(parts.filter_map(|(it, ..)| Some((overlay, it, it.to_overlay(&range)?))));
        }
        copies
    }

    pub fn overlay(&self, path: &Path) -> Option<&Overlay> {
        self.overlays.iter().find(|overlay| overlay.file.path == path)
    }
}

struct Draft<'a> {
    workspace: &'a mut Workspace,
    last: &'a Plan,
    plan: Plan,
}

impl Draft<'_> {
    fn add_workspace(&mut self, root: &Path, sources: &Sources, open_rust: &[PathBuf]) {
        let before = self.plan.overlays.len();
        let open_here = || open_rust.iter().filter(|path| path.starts_with(root));
        sources.tangled.iter().for_each(|path| self.add_tangled_file(path, sources));
        for path in sources.callers.iter().chain(open_here()) {
            self.add_rust_file(path, Some(sources));
        }
        let hosts = self.plan.overlays[before..].iter().filter(|it| it.webs().next().is_some());
        let hosts: Vec<_> = hosts.collect();
        let is_open = |overlay: &&&Overlay| {
            let mut files = overlay.webs().flat_map(|(_, it, _)| &it.web.identities);
            files.any(|file| self.workspace.documents.get(file).is_some())
        };
        let files = hosts.iter().filter(is_open).map(|overlay| &overlay.file.path);
        let files = files.chain(open_here().filter(|_| !hosts.is_empty()));
        self.plan.packages.extend(files.filter_map(|it| cargo::package_of(it)).map(Path::to_owned));
    }

    /// Adds a file that is open or that calls a web. Without `sources` its calls are left alone.
    fn add_rust_file(&mut self, path: &Path, sources: Option<&Sources>) {
        let documents = &self.workspace.documents;
        if self.plan.overlay(path).is_some() {
            return;
        }
        let real = load(path, FileRole::Included, &mut |path: &Path| documents.load(path));
        // An offset must mean the same to rust-analyzer, which reads only UTF-8.
        let Some(real) = real.ok().filter(|it| str::from_utf8(&it.text).is_ok()) else { return };
        let is_open = documents.get(path).is_some();
        let (mut builder, mut copied) = (self.builder(path.to_owned()), 0);
        if let Some(sources) = sources.filter(|_| calls::may_be_in(&real.text))
            && let Some((folder, package)) = path.parent().zip(cargo::package_of(path))
        {
            for call in calls::find(&real.text, folder, package) {
                let input = self.input_of(call.source, sources, package);
                let Some(tangled) = input.and_then(|it| self.tangle(&it)) else { continue };
                builder.add_real(&real, copied..call.range.start);
                match call.is_top_level {
                    true => builder.add_split_program(&tangled),
                    false => builder.add_text(&tangled, Text::Program),
                }
                builder.add_unused_modules(&tangled);
                copied = call.range.end;
            }
        }
        if is_open || copied > 0 {
            builder.add_real(&real, copied..real.text.len());
            self.plan.overlays.extend(builder.finish(Some(real)));
        }
    }

    fn input_of(&self, source: Source, sources: &Sources, package: &Path) -> Option<Input> {
        match source {
            Source::Web(input) => Some(input),
            Source::Built(name) => {
                let web = sources.web_behind(&package.join(name.file_name()?))?;
                (web.file_stem() == name.file_stem()).then(|| self.as_opened(web))
            }
        }
    }

    /// The compiler's messages have places in the file as `tangle` writes it, so it is not split.
    fn add_tangled_file(&mut self, path: &Path, sources: &Sources) {
        let input = sources.web_behind(path).map(|web| self.as_opened(web));
        if let Some(tangled) = input.and_then(|input| self.tangle(&input)) {
            let mut builder = self.builder(path.to_owned());
            builder.add_text(&tangled, Text::Program);
            builder.add_unused_modules(&tangled);
            self.plan.overlays.extend(builder.finish(None));
        }
    }

    /// A web in no crate is shown as a file beside it, since `mod name;` looks there.
    fn add_if_loose(&mut self, input: &Input) {
        let web = identity(&input.web);
        if self.plan.webs.iter().any(|it| identity(&it.web.input.web) == web) {
            return;
        }
        // A buffer that was never saved has no folder.
        let folder = if web.is_absolute() { PathBuf::new() } else { std::env::temp_dir() };
        let mut path = folder.join(web).into_os_string();
        path.push(".rs");
        if let Some(tangled) = self.tangle(input) {
            let mut builder = self.builder(path.clone().into());
            builder.add_split_program(&tangled);
            builder.add_unused_modules(&tangled);
            self.plan.overlays.extend(builder.finish(None));
            self.plan.loose.insert(path.into(), tangled);
        }
    }

    /// `tangle` writes these in the folder where it is run: the web's, or else the package's.
    fn add_output_files(&mut self) {
        for tangled in self.plan.webs.clone() {
            let web = identity(&tangled.web.input.web);
            for (index, (name, _)) in tangled.files.iter().enumerate() {
                let folders = web.parent().into_iter().chain(cargo::package_of(&web));
                let paths: Vec<_> = folders.map(|folder| folder.join(name)).collect();
                let Some(path) = paths.iter().find(|it| it.exists()).or(paths.first()) else {
                    continue;
                };
                self.plan.packages.extend(cargo::package_of(path).map(Path::to_owned));
                self.plan.overlays.retain(|overlay| overlay.file.path != *path);
                let mut builder = self.builder(path.clone());
                builder.add_text(&tangled, Text::File(index));
                self.plan.overlays.extend(builder.finish(None));
            }
        }
    }

    fn builder(&self, path: PathBuf) -> Builder {
        Builder::new(path, self.workspace.documents.encoding)
    }

    /// The input that an open file of this web has, with its changes and defines, or else the web alone.
    fn as_opened(&self, web: &Path) -> Input {
        let mut open = self.workspace.open_inputs().map(|(_, input)| input);
        let found = open.find(|input| identity(&input.web) == identity(web));
        found.cloned().unwrap_or_else(|| Input::new(web))
    }

    /// Tangles a web, or reuses an earlier result. If the user has opened a change file that `input`
    /// lacks, the web is read with that one, so that its code gets answers.
    fn tangle(&mut self, input: &Input) -> Option<Rc<Tangled>> {
        let mut cached = self.workspace.web(input).filter(|it| it.rust().is_some())?;
        let web = identity(&input.web);
        let other = self.workspace.open_inputs().find(|(file, other)| {
            identity(&other.web) == web && !cached.identities.contains(&identity(file))
        });
        if let Some(mut other) = other.map(|(_, other)| other.clone()) {
            other.defines.clone_from(&input.defines);
            cached = self.workspace.web(&other)?;
        }
        let is_same = |it: &&Rc<Tangled>| Rc::ptr_eq(&it.web, &cached);
        if let Some(known) = self.plan.webs.iter().find(is_same) {
            return Some(Rc::clone(known));
        }
        let earlier = self.last.webs.iter().find(is_same).cloned();
        let tangled = earlier.or_else(|| Tangled::of(&cached).map(Rc::new))?;
        self.plan.webs.push(Rc::clone(&tangled));
        Some(tangled)
    }
}
