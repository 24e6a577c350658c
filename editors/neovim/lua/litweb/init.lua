-- The plug-in's settings, and what it does to the buffer of a web or a change file.

local M = {}

local server = require('litweb.server')

--- Neovim 0.11's own keys for a language server, and `gd`.
local KEYS = {
  gd = 'definition',
  K = 'hover',
  grr = 'references',
  grn = 'rename',
  gra = 'code_action',
  gO = 'document_symbol',
}

local COMMENTS = {
  rust = { commentstring = '// %s', comments = 's1:/*,mb:*,ex:*/,:///,://!,://' },
  pascal = { commentstring = '{%s}', comments = ':%' },
}

--- Optional. `config` overrides the fields of the server's configuration, such as `cmd` and `init_options`.
function M.setup(config)
  server.config = vim.tbl_extend('force', server.config, config or {})
end

--- Sets the comments and the colours by the buffer's languages, if those have changed.
local function follow_languages()
  local languages = require('litweb.detect').languages(0)
  if vim.deep_equal(languages, vim.b.litweb_languages) then
    return
  end
  vim.b.litweb_languages = languages
  for option, value in pairs(COMMENTS[languages.code]) do
    vim.bo[option] = value
  end
  if vim.b.current_syntax then
    vim.bo.syntax = vim.bo.syntax
  end
end

local function map_keys()
  for key, action in pairs(KEYS) do
    if vim.fn.maparg(key, 'n') == '' then
      vim.keymap.set('n', key, function() vim.lsp.buf[action]() end, { buffer = true, desc = action })
      vim.b.undo_ftplugin = vim.b.undo_ftplugin .. ' | silent! execute "nunmap <buffer> ' .. key .. '"'
    end
  end
end

--- Sets up the current buffer.
function M.ftplugin()
  local buffer = vim.api.nvim_get_current_buf()
  vim.b.did_ftplugin = 1
  vim.b.undo_ftplugin = 'setlocal commentstring< comments< omnifunc< | unlet! b:litweb_languages'
    .. ' | execute "autocmd! litweb_languages * <buffer>"'
  follow_languages()
  vim.api.nvim_create_autocmd({ 'InsertLeave', 'BufWritePost' }, {
    group = vim.api.nvim_create_augroup('litweb_languages', { clear = false }),
    buffer = buffer,
    callback = follow_languages,
  })
  vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'
  map_keys()
  server.attach(buffer)
end

return M
