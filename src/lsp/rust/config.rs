//! What rust-analyzer is told of the editor and of the projects.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, process};

use serde_json::{Value, json};

use super::builder::module_folder;
use super::cargo;
use super::plan::Plan;
use crate::lsp::position::Encoding;

/// The editor's capabilities that hold for rust-analyzer too, since we pass on what depends on them.
const PASSED_ON: &[&[&str]] = &[
    &["textDocument", "hover"],
    &["textDocument", "signatureHelp"],
    &["textDocument", "completion", "completionItem"],
    &["workspace", "inlayHint"],
    &["window", "workDoneProgress"],
    &["experimental", "serverStatusNotification"],
];

/// rust-analyzer's diagnostics that say nothing new, or nothing true, of a web.
const UNWANTED: [&str; 2] = ["syntax-error", "unlinked-file"];

pub struct Config {
    /// The parameters of the editor's `initialize`.
    editor: Value,
    /// Each project that has been needed, by its file. None is dropped, as that would make
    /// rust-analyzer load the others again.
    projects: BTreeMap<PathBuf, Value>,
    sysroot: Option<PathBuf>,
}

impl Config {
    pub fn new(editor: Value) -> Config {
        Config { editor, projects: BTreeMap::new(), sysroot: None }
    }

    /// Adds a plan's projects, and says whether that has changed the settings.
    pub fn add_projects(&mut self, plan: &Plan) -> bool {
        let before = self.projects.clone();
        for manifest in plan.packages.iter().map(|it| cargo::manifest(it)) {
            self.projects.insert(manifest.clone(), manifest.to_string_lossy().into());
        }
        for (root, tangled) in &plan.loose {
            let project = self.loose_project(root, &tangled.modules);
            self.projects.insert(root.clone(), project);
        }
        self.projects != before
    }

    pub fn checks_on_save(&self) -> bool {
        self.editor["initializationOptions"]["rust-analyzer"]["checkOnSave"] != false
    }

    /// The user's settings, with our projects.
    pub fn settings(&self) -> Value {
        let user = &self.editor["initializationOptions"]["rust-analyzer"];
        let mut settings = if user.is_object() { user.clone() } else { json!({}) };
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let projects =
            list(&user["linkedProjects"]).into_iter().chain(self.projects.values().cloned());
        settings["linkedProjects"] = projects.collect();
        let disabled = list(&user["diagnostics"]["disabled"]).into_iter();
        let disabled = disabled.chain(UNWANTED.map(Value::from)).collect();
        set(&mut settings, &["diagnostics", "disabled"], disabled);
        settings
    }

    pub fn initialize_params(&self, encoding: Encoding) -> Value {
        let mut capabilities = json!({
            "general": { "positionEncodings": [encoding.name()] },
            "workspace": {
                "configuration": true,
                "workspaceEdit": { "resourceOperations": ["create", "rename", "delete"] },
            },
            "textDocument": {
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            },
        });
        for path in PASSED_ON {
            let theirs = path.iter().fold(&self.editor["capabilities"], |value, key| &value[key]);
            if !theirs.is_null() {
                set(&mut capabilities, path, theirs.clone());
            }
        }
        // An item's own edit must come with the list, where its range is fitted to the web.
        let lazy = "/textDocument/completion/completionItem/resolveSupport/properties";
        if let Some(Value::Array(properties)) = capabilities.pointer_mut(lazy) {
            properties.retain(|it| it != "textEdit");
        }
        json!({
            "processId": process::id(),
            "clientInfo": { "name": "litweb", "version": env!("CARGO_PKG_VERSION") },
            "rootUri": self.editor["rootUri"],
            "capabilities": capabilities,
            "initializationOptions": self.settings(),
        })
    }

    /// A crate of one file and `std`, as `litweb run` compiles it. rust-analyzer reads all that is
    /// under `include_dirs`, so that names only the crate's own files.
    fn loose_project(&mut self, root: &Path, modules: &[String]) -> Value {
        let folder = root.parent().unwrap_or(root);
        let files =
            modules.iter().flat_map(|it| [folder.join(it), folder.join(format!("{it}.rs"))]);
        let files: Vec<_> = files.chain([root.to_owned(), module_folder(root)]).collect();
        self.sysroot = self.sysroot.take().or_else(|| sysroot(folder));
        let library = self.sysroot.as_ref().map(|it| it.join("lib/rustlib/src/rust/library"));
        let library = env::var_os("RUST_SRC_PATH").map(PathBuf::from).or(library);
        let text = |path: &Path| path.to_string_lossy().into_owned();
        json!({
            "sysroot": self.sysroot.as_deref().map(text),
            "sysroot_src": library.as_deref().map(text),
            "crates": [{
                "display_name": "web",
                "root_module": text(root),
                "edition": "2024",
                "deps": [],
                "cfg": ["test", "debug_assertions"],
                "is_workspace_member": true,
                "source": { "include_dirs": Vec::from_iter(files.iter().map(|it| text(it))), "exclude_dirs": [] },
            }],
        })
    }
}

fn sysroot(folder: &Path) -> Option<PathBuf> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    let output =
        rustc.arg("--print=sysroot").current_dir(folder).stdin(Stdio::null()).output().ok()?;
    let path = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| path.trim_end().into())
}

/// Sets a field, and makes each step on the way to it an object.
fn set(mut object: &mut Value, path: &[&str], value: Value) {
    for key in path {
        if !object.is_object() {
            *object = json!({});
        }
        object = &mut object[key];
    }
    *object = value;
}
