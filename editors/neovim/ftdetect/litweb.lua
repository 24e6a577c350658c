-- These run after Neovim's own guesses, and replace them.
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = vim.api.nvim_create_augroup('litweb_filetype', {}),
  pattern = { '*.web', '*.ch' },
  callback = function(event)
    local filetype = require('litweb.detect').filetype(event.buf)
    if filetype and vim.bo[event.buf].filetype ~= filetype then
      vim.bo[event.buf].filetype = filetype
    end
  end,
})
