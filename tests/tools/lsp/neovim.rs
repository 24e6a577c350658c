//! The plug-in in `editors/neovim`, in a real Neovim.

use std::env;
use std::path::Path;

use super::features::WEB;
use crate::common::*;

/// What each script can call.
const PRELUDE: &str = r#"
local function wait(what, test) assert(vim.wait(120000, test, 20), 'no ' .. what) end
local function say(...) io.write(table.concat({ ... }, ' ') .. '\n') end
local function go(phrase) assert(vim.fn.search(phrase, 'cw') > 0, phrase) end
local function place()
  return vim.fn.expand('%:t') .. ':' .. table.concat(vim.api.nvim_win_get_cursor(0), ':')
end
local function jump(phrase)
  go(phrase)
  local from = place()
  vim.lsp.buf.definition()
  wait('jump', function() return place() ~= from end)
  say(vim.fn.expand('<cword>'), place())
end
"#;

/// Runs a script in a folder of these files, and gives what it says.
#[track_caller]
fn neovim(files: &[(&str, &str)], script: &str) -> String {
    let folder = Folder::with(files);
    folder.write("test.lua", [PRELUDE, script].concat());
    let home = Folder::new();
    home.write("nvim/init.lua", "vim.opt.runtimepath:prepend(vim.env.PLUG_IN)");
    let ours = Path::new(LITWEB).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap();
    let mut nvim = folder.command("nvim");
    nvim.env("PATH", env::join_paths([ours].into_iter().chain(env::split_paths(&path))).unwrap());
    nvim.env("PLUG_IN", repository().join("editors/neovim"));
    nvim.envs(
        ["XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"]
            .map(|it| (it, home.path())),
    );
    nvim.args(["--headless", "-n", "-c", "luafile test.lua", "-c", "qall!"]);
    let run = Run::of(&mut nvim).succeeds();
    assert!(!run.stderr.contains("Error"), "{}{}", run.stdout, run.stderr);
    run.stdout
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_knows_webs_and_their_change_files() {
    let change = "% why\n".repeat(20) + "@x\nx\n@y\n@z\n";
    let files = [
        ("pascal.web", "@ Été."),
        ("rust.web", "% limbo\r\n@L rust\r\n"),
        ("included.web", "@ @<Été@>=\nlet x = 1;"),
        ("late.ch", &change),
        ("rust.ch", ""),
        ("cweb.w", ""),
        ("cweb.ch", "@x\n@y\n@z\n"),
        ("header.ch", "#include <stdio.h>\n"),
    ];
    let script = "
for _, name in ipairs({ 'pascal.web', 'rust.web', 'included.web', 'late.ch', 'rust.ch' }) do
  vim.cmd('edit ' .. name)
  say(vim.bo.filetype, vim.bo.commentstring)
end
for _, name in ipairs({ 'cweb.ch', 'header.ch' }) do
  vim.cmd('edit ' .. name)
  say(vim.bo.filetype)
end
vim.cmd('edit new.web')
vim.cmd('normal i@l rust\\r@ @p loop')
say(vim.bo.commentstring, vim.fn.synIDattr(vim.fn.synID(2, 6, 1), 'name'))
";
    let expected = "web {%s}\nweb // %s\nweb // %s\nwebchange {%s}\nwebchange // %s\nchange\nch\n";
    assert_eq!(neovim(&files, script), [expected, "// %s rustRepeat\n"].concat());
}

/// Each `«Group|text»` must be in that syntax group, but for the prefix `web`.
const COLOURED: [(&str, &str); 4] = [
    (
        "pascal.web",
        r#"«TexComment|% limbo, by me@@here»
«Control|@*» «Title|Été 𝄞.» We «Prose|begin» with «Span||x|» and «Formula|$n^2$», at 5«TexCommand|\%» «Prose|off»
«Define|@d» «Macro|size»=«Number|@'17» «Comment|{a {nested} \} |@}| \{ |@{| comment}»
«Control|@P» «Keyword|BEGIN» s:=«String|'@@ {'»; «Module|@<Print |x|»
«Module|and y@>»; «ControlText|@^index@>» «Keyword|end». «Control|@» «Prose|In the same line.»
@ See |«Module|@<Print...@>»|, «Prose|and» «Module|@<Print...@>=» «Keyword|while» x «Comment|{open»
@ «Control|@(a.c@>=»
«File|if (x) {» «Module|@<Steps@>» «File|// @ end»
@ Open |bar
@ «Prose|if» @p «Keyword|if» @<Na
@ «Prose|if»"#,
    ),
    (
        "rust.web",
        r#"«Language|@l rust»
@* «Title|Été.» «Emphasis|*One*», «Span|`@p`», «Prose|me@place.org», «Module|@<Sum@>» «Prose|and 5% more».
```text
«Fence|@p»
```
«Prose|More.» «Define|@d» «Macro|twice»(#) == «rustDecNumber|2» * (#)
«Control|@p»
«rustKeyword|fn» main() {
    f(«Module|@<Sum@>», "«rustString|@<é@>»"); «rustCommentLine|// @<no@> "»
    «rustConditional|match» n { n «Code|@» 1..=9 => x «Control|@&» y("open
«Control|@» «Module|@<Sum@>=» «rustConditional|if» a /* open
@ «Prose|if»
```
@ «Module|@<A long»
«Module|name@>=» «rustRepeat|loop»"#,
    ),
    ("tex.web", "@l rust tex\n@ «TexCommand|\\TeX» «TexComment|% é»\n@p «rustKeyword|let» x"),
    (
        "alone.ch",
        r#"«Remark|Why: @p begin»
«Marker|@x» «Remark|l.12»
    «rustKeyword|let» é = f("
«Marker|@y»
«Prose|This is what we do if it fails.»
@d size=«rustDecNumber|3»
«Marker|@Z»
«Remark|if»"#,
    ),
];

#[test]
#[ignore = "needs Neovim"]
fn neovim_colours_webs_and_change_files() {
    for (name, marked) in COLOURED {
        let (mut text, mut expected) = (String::new(), String::new());
        let mut script = format!("vim.cmd('edit {name}')\n");
        for (index, piece) in marked.split(['«', '»']).enumerate() {
            let Some((group, piece)) = piece.split_once('|').filter(|_| index % 2 == 1) else {
                text += piece;
                continue;
            };
            for letter in piece.chars() {
                let line = text.matches('\n').count() + 1;
                let column = text.len() - text.rfind('\n').map_or(0, |at| at + 1) + 1;
                let name = format!("vim.fn.synIDattr(vim.fn.synID({line}, {column}, 1), 'name')");
                script += &format!("say({line}, {column}, ({name}:gsub('^web', '')))\n");
                expected += &format!("{line} {column} {group}\n");
                text.push(letter);
            }
        }
        assert_same(neovim(&[(name, &text)], &script).as_bytes(), expected.as_bytes(), name);
    }
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_jumps_to_definitions() {
    let script = r"
vim.cmd('edit a.web')
wait('diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
say('error', found.lnum + 1, found.col)
for _, phrase in ipairs({ [[add(n,\zssize]], [[\zsshow('x')]], [[add(\zsn,]] }) do jump(phrase) end
";
    let said = neovim(&[("a.web", &WEB.replace("n:=last", "n:=lost+last"))], script);
    // Neovim's own columns are bytes, from zero.
    assert_eq!(said, "error 10 28\nsize a.web:2:3\nshow a.web:7:10\nn a.web:6:13\n");
}

const RUST_WEB: &str = r#"@l rust
@* Été 𝄞.
@p
mod plain;
fn main() {
    let _ = "é𝄞"; let durée = String::from("é");
    @<Compté à part@>
}

@ Prose   stays.
@<Compté à part@>=
let _ = ("é𝄞",   durée.len(), plain::unsaved());
@<À écrire@>
"#;

#[test]
#[ignore = "needs Neovim, rust-analyzer and rustfmt"]
fn neovim_has_rust_analyzer_in_a_web() {
    let script = r#"
local function text() return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n') end
local function edit(what, action)
  local before = text()
  action()
  wait(what, function() return text() ~= before end)
end
local function client() return (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1] end
-- Asks until the answer has some words in it, since rust-analyzer answers nothing while it loads.
local function answer(method, phrase, words)
  go(phrase)
  local params = vim.lsp.util.make_position_params(0, client().offset_encoding)
  wait(words, function()
    local answers = vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000)
    return vim.inspect(answers):find(words, 1, true) ~= nil
  end)
end

vim.cmd('edit a.web')
wait('server', client)
vim.cmd('edit plain.rs')
vim.fn.append(1, 'pub fn unsaved() {}')
vim.cmd('buffer a.web')
answer('hover', [[\zsdurée.len]], 'let durée: String')
answer('completion', [[durée.\zslen]], 'push_str')
jump([[\zsdurée.len]])
jump([[plain::\zsunsaved]])
vim.cmd('buffer a.web')

go('durée.len')
edit('rename', function() vim.lsp.buf.rename('âge') end)
go('À écrire')
vim.ui.select = function(items, options, choose)
  for _, item in ipairs(items) do
    if options.format_item(item):find('À écrire') then choose(item) end
  end
end
edit('action', vim.lsp.buf.code_action)
edit('formatting', vim.lsp.buf.format or vim.lsp.buf.formatting)
say(text())
"#;
    let said = neovim(&[("a.web", RUST_WEB), ("plain.rs", "// é\n")], script);
    let web = RUST_WEB.replace("durée", "âge").replace("; let", ";\n    let").replace(",   ", ", ");
    assert_eq!(said, format!("durée a.web:6:26\nunsaved plain.rs:2:7\n{web}\n@ @<À écrire@>=\n"));
}
