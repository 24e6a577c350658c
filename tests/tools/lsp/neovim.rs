//! A real editor, set up by the very lines that the manual gives.

use std::{env, fs};

use super::features::WEB;
use crate::common::*;

const SCRIPT: &str = r#"
vim.cmd('edit a.web')
local function wait(what, test) assert(vim.wait(20000, test, 10), 'no ' .. what) end
wait('diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
io.write(string.format('error %d:%d\n', found.lnum + 1, found.col))
for _, phrase in ipairs({ [[add(n,\zssize]], [[\zsshow('x')]], [[add(\zsn,]] }) do
  local from = vim.fn.search(phrase)
  vim.lsp.buf.definition()
  wait('jump', function() return vim.fn.line('.') ~= from end)
  io.write(string.format('%s %d:%d\n', vim.fn.expand('<cword>'), unpack(vim.api.nvim_win_get_cursor(0))))
end
"#;

#[test]
#[ignore = "needs Neovim"]
fn neovim_jumps_to_definitions() {
    let manual = fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let setup = manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let web = WEB.replace("n:=last", "n:=lost+last");
    let folder = Folder::with(&[("a.web", &web), ("init.lua", setup), ("test.lua", SCRIPT)]);
    let ours = std::path::Path::new(LITWEB).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap();
    let mut nvim = folder.command("nvim");
    nvim.env("PATH", env::join_paths([ours].into_iter().chain(env::split_paths(&path))).unwrap());
    nvim.envs(
        ["XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"]
            .map(|it| (it, folder.path())),
    );
    nvim.args(["--headless", "-n", "-u", "init.lua", "-c", "luafile test.lua", "-c", "qall!"]);
    let run = Run::of(&mut nvim).succeeds();
    // Neovim's own columns are bytes, from zero.
    assert_eq!(run.stdout, "error 10:28\nsize 2:3\nshow 7:10\nn 6:13\n", "{}", run.stderr);
}
