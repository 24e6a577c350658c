-- What a file is, by its name and its text.

local M = {}

local RUST = { '^%s*fn ', '^%s*pub ', '^%s*let ', '^%s*impl[ <]', '^%s*//', '^%s*#%[', '%w::%w', '%w!%(', '%.[%w_]+%(', '%S {$' }
local PASCAL = { ':=', '^%s*begin%f[%W]', '^%s*procedure ', '^%s*end[;.]', '^[%%\\]' }

local function lines_of(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
end

--- The path of the buffer's file with another extension, if there is such a file.
local function sibling(buffer, extension)
  local path = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':r') .. extension
  return vim.fn.filereadable(path) == 1 and path or nil
end

--- How many lines match any of the patterns.
local function count(lines, patterns)
  return #vim.tbl_filter(function(line)
    for _, pattern in ipairs(patterns) do
      if line:find(pattern) then
        return true
      end
    end
    return false
  end, lines)
end

--- The languages that the `@l` line of limbo names, if there is one.
local function declared(lines)
  for _, line in ipairs(lines) do
    local words = line:lower():match('^@l%s+(.*)')
    if words then
      local code = words:find('^rust') and 'rust' or 'pascal'
      return { code = code, prose = (code == 'pascal' or words:find('%stex')) and 'tex' or 'markdown' }
    elseif line == '@' or line:find('^@[%s*]') then
      return nil
    end
  end
end

--- `web`, `webchange`, or nil for a `.ch` file of CWEB, CHILL, Ch or Clipper.
function M.filetype(buffer)
  if vim.api.nvim_buf_get_name(buffer):find('%.web$') then
    return 'web'
  end
  local has_changes = count(lines_of(buffer), { '^@[xX]' }) > 0
  if sibling(buffer, '.web') or (has_changes and not sibling(buffer, '.w')) then
    return 'webchange'
  end
end

--- The languages of a buffer's code and prose. `NAME.ch` has those of `NAME.web`. A file with no
--- `@l` line is Pascal, unless more of its lines look like Rust: it may be included in a Rust web.
function M.languages(buffer)
  local web = vim.bo[buffer].filetype == 'webchange' and sibling(buffer, '.web')
  local lines = web and vim.fn.readfile(web) or lines_of(buffer)
  return declared(lines)
    or count(lines, RUST) > count(lines, PASCAL) and { code = 'rust', prose = 'markdown' }
    or { code = 'pascal', prose = 'tex' }
end

return M
