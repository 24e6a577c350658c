//! The command line. `oracle` compares many more spellings with TeX Live's.

use crate::common::*;
use crate::{refusal, tangled};

#[test]
fn options_have_many_spellings() {
    let web = "@ @p Some_Name";
    for spelling in ["-uppercase", "--uppercase", "-up", "--upp"] {
        assert_eq!(tangled(web, &[spelling]), "SOMENAME");
    }
    assert_eq!(tangled(web, &["-upper", "-lower", "-und"]), "some_name");
    refusal(web, &["-u"]).fails_with(&["ambiguous", "--underlines"]);
    refusal(web, &["-nonsense"]).fails_with(&["nonsense"]);
    for length in [&["-length=3"][..], &["-le", "3"], &["--length", "3"]] {
        refusal("@ @p abcx abcy", length).fails_with(&["first 3 characters"]);
    }
    refusal("@ @p abc ABC", &["-strict"]).fails_with(&["conflicts"]);
    assert_eq!(tangled("@ @p abc ABC", &["-strict", "-loose"]), "abc ABC");
}

#[test]
fn outputs_are_named_after_the_web_or_the_third_argument() {
    let written = |arguments: &[&str]| {
        let folder = Folder::with(&[("in/a.web", "@ @p \"pool\""), ("in/b.x", "@ @p x")]);
        folder.run(TANGLE, arguments).is_silent();
        folder
            .names()
            .into_iter()
            .filter(|name| !["in/a.web", "in/b.x"].contains(&&**name))
            .collect::<Vec<_>>()
    };
    assert_eq!(written(&["in/a"]), ["a.p", "a.pool"]);
    assert_eq!(written(&["in/b.x"]), ["b.x.p"]);
    assert_eq!(written(&["in/a.web", "-", "in/c"]), ["in/c.p", "in/c.pool"]);
    assert_eq!(written(&["in/a", "-", "c.pas"]), ["c.pas", "c.pool"]);
}

#[test]
fn inputs_are_found_along_webinputs() {
    let folder = Folder::with(&[("lib/deep/a.web", "@ @p\nx\n"), ("a.ch", "@x\nx\n@y\ny\n@z\n")]);
    let run = |path: &str| Run::of(folder.command(TANGLE).args(["a", "a"]).env("WEBINPUTS", path));
    run("lib").fails_with(&["cannot read", "a.web"]);
    run("lib//:").is_silent();
    assert_eq!(folder.text("a.p"), "{1:}y{:1}\n");
}
