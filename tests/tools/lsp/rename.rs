use serde_json::json;

use super::{Editor, editor, offset};
use crate::common::{LITWEB, TANGLE};

const WEB: &str = "\
@ @p {é𝄞} @<Read the input@>; @<Write it all@>; @<Wr...@> {see @<Read the input@>}
@ @<Read the...@>= a
@ @<Read the
  input@>+= '@@<Read the input@@>'
@ @<Write it...@>= b
";

impl Editor {
    /// Renames, and makes the edits to the files in the folder.
    pub fn rename(&mut self, name: &str, phrase: &str, new_name: &str) -> Result<(), String> {
        let mut params = self.at(name, phrase);
        params["newName"] = new_name.into();
        let edit = self.request("textDocument/rename", params).map_err(|(_, message)| message)?;
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let mut text = self.folder.text(&self.name(uri));
            for edit in edits.as_array().unwrap().iter().rev() {
                let [start, end] = ["start", "end"].map(|end| offset(&text, &edit["range"][end]));
                text.replace_range(start..end, edit["newText"].as_str().unwrap());
            }
            self.folder.write(&self.name(uri), text);
        }
        Ok(())
    }
}

#[test]
fn abbreviations_follow_the_name_and_the_program_stays() {
    for (new, abbreviation, other) in [
        ("Lire l'entrée très vite", "Lire l'entrée...", "Wr..."),
        ("Read the data", "Read the...", "Wr..."),
        ("Go", "Go", "Wr..."),
        ("Wrap up the work", "Wrap up the...", "Write..."),
    ] {
        let mut editor = editor(&[("a.web", WEB)]);
        editor.folder.run(TANGLE, &["a", "-", "before.p"]).is_silent();
        editor.rename("a.web", "@<Read ‸the...", new).unwrap();
        let expected = format!(
            "@ @p {{é𝄞}} @<{new}@>; @<Write it all@>; @<{other}@> {{see @<{new}@>}}\n\
             @ @<{abbreviation}@>= a\n@ @<{new}@>+= '@@<Read the input@@>'\n@ @<Write it...@>= b\n"
        );
        assert_eq!(editor.folder.text("a.web"), expected);
        editor.folder.run(TANGLE, &["a"]).is_silent();
        assert_eq!(editor.folder.text("a.p"), editor.folder.text("before.p"));
    }
}

#[test]
fn a_change_file_goes_on_matching() {
    let change = "On @<Old one@>.\n@x\n@ @<Old...@>= a\n@y\n@ @<Old one@>= b\n@z\n";
    let files = [
        ("a.web", "@ @p @<Old one@>\n@ @<Old...@>= a\n@i b.web\n"),
        ("b.web", "@ @<Old one@>= c\n"),
        ("a.ch", change),
    ];
    for (name, phrase) in [("a.web", "@<‸Old"), ("a.ch", "@<‸Old..."), ("b.web", "‸Old")] {
        let mut editor = editor(&files);
        editor.rename(name, phrase, "New two").unwrap();
        assert_eq!(
            editor.folder.text("a.ch"),
            "On @<Old one@>.\n@x\n@ @<New...@>= a\n@y\n@ @<New two@>= b\n@z\n"
        );
        assert_eq!(
            editor.folder.run(LITWEB, &["expand", "a", "New two", "--change", "a"]).stdout,
            "{2: New two}\nb c {3: New two}\n"
        );
    }
}

#[test]
fn a_name_that_would_break_the_web_is_refused() {
    let mut editor = editor(&[("a.web", WEB)]);
    for (new, reason) in [
        (" ", "empty"),
        ("Write it all", "already"),
        ("Write", "beginning of another"),
        ("Read...", "abbreviation"),
        ("a@>b", "`@@`"),
    ] {
        assert!(editor.rename("a.web", "@<‸Read", new).unwrap_err().contains(reason), "{new}");
    }
    assert_eq!(editor.rename("a.web", "= ‸a", "c").unwrap_err(), "only a module can be renamed");
}

#[test]
fn the_full_name_is_offered_for_editing() {
    let mut editor = editor(&[("a.web", WEB)]);
    let offer = editor.query("prepareRename", "a.web", "@<W‸r...");
    assert_eq!(
        (&offer["placeholder"], &*editor.text_in("a.web", &offer["range"])),
        (&json!("Write it all"), "Wr...")
    );
    assert_eq!(editor.query("prepareRename", "a.web", "= ‸a"), json!(null));
}
