//! What the editor says that it can do.

use serde_json::Value;

use super::position::Encoding;

/// The editor's capabilities, as far as the server depends on them.
#[derive(Clone, Copy, Default)]
pub struct Capabilities {
    pub encoding: Encoding,
    /// It can show an outline as a tree.
    pub nests_symbols: bool,
    /// It wants hovers in plain text. One that does not say gets Markdown.
    pub wants_plain_hovers: bool,
    /// It can show why an action is not to be had.
    pub shows_disabled_actions: bool,
    /// An edit may make and move files.
    pub moves_files: bool,
    /// It can be asked to report changes on the disk.
    pub watches_files: bool,
    /// It takes a pattern of files to watch that starts from a given folder.
    pub takes_relative_patterns: bool,
}

impl Capabilities {
    /// Reads single fields and not `ClientCapabilities`, so that a capability which does not
    /// deserialize, and which we do not use, cannot keep the server from starting.
    pub fn read(all: &Value) -> Capabilities {
        let symbols = &all["textDocument"]["documentSymbol"];
        let watching = &all["workspace"]["didChangeWatchedFiles"];
        let operations = all["workspace"]["workspaceEdit"]["resourceOperations"].as_array();
        // The formats are in the editor's order of preference.
        let formats = all["textDocument"]["hover"]["contentFormat"].as_array().into_iter();
        let format = formats.flatten().find(|&it| it == "markdown" || it == "plaintext");
        Capabilities {
            encoding: Encoding::choose(&all["general"]["positionEncodings"]),
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            wants_plain_hovers: format.is_some_and(|it| it == "plaintext"),
            shows_disabled_actions: all["textDocument"]["codeAction"]["disabledSupport"] == true,
            moves_files: operations.is_some_and(|it| !it.is_empty()),
            watches_files: watching["dynamicRegistration"] == true,
            takes_relative_patterns: watching["relativePatternSupport"] == true,
        }
    }
}
