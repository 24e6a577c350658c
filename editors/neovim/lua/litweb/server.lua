-- One `litweb lsp` for the whole editor. It starts when the first web is opened.

local M = { config = { name = 'litweb', cmd = { 'litweb', 'lsp' } } }

local FILETYPES = { 'web', 'webchange', 'rust' }

local client_id
local has_warned = false

local function is_running()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  return client and not client.is_stopped(client)
end

--- A buffer that shows a file, unlike a preview or one with no name yet.
local function is_file(buffer)
  return vim.bo[buffer].buftype == '' and vim.api.nvim_buf_get_name(buffer) ~= ''
end

local function start()
  local config = vim.tbl_extend('keep', M.config, { root_dir = vim.fn.getcwd() })
  if vim.fn.executable(config.cmd[1]) == 0 then
    if not has_warned then
      vim.notify(config.cmd[1] .. ' was not found, so webs get only colours', vim.log.levels.WARN)
    end
    has_warned = true
    return nil
  end
  if vim.fn.has('nvim-0.11') == 1 then
    return vim.lsp.start(config, { attach = false })
  end
  return vim.lsp.start_client(config)
end

--- The server needs the unsaved text of Rust files too, since webs use their names.
local function attach_to_all()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local is_wanted = vim.api.nvim_buf_is_loaded(buffer) and vim.tbl_contains(FILETYPES, vim.bo[buffer].filetype)
    if is_wanted and is_file(buffer) and is_running() then
      vim.lsp.buf_attach_client(buffer, client_id)
    end
  end
end

--- Serves a web's buffer, and from then on every Rust buffer.
function M.attach(buffer)
  if is_file(buffer) and not is_running() then
    client_id = start()
    local group = vim.api.nvim_create_augroup('litweb_server', {})
    vim.api.nvim_create_autocmd('FileType', { group = group, pattern = 'rust', callback = attach_to_all })
  end
  attach_to_all()
end

return M
