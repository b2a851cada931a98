-- Turns `\to` and the like into symbols. What ended the word stays, except the space after a prefix such as `\neg`.
local M = {}

---@class harrop.Table As the server gives it.
---@field abbreviations? table<string, string>
---@field prefixes? string[]

---A line without its comment or path, and with each `/\` and `\/` blanked out, since their backslashes start no word.
---@param line string
---@return string
local function code_of(line)
  local code, at = "", 1
  while at <= #line do
    local pair = line:sub(at, at + 1)
    if pair == "//" or line:sub(at, at) == '"' then
      break
    end
    local piece = (pair == "/\\" or pair == "\\/") and "__" or line:sub(at, at)
    code, at = code .. piece, at + #piece
  end
  return code
end

---@param row integer From 0.
---@param known harrop.Table
---@param open_at? integer A word that ends at this column may still grow.
local function expand_line(row, known, open_at)
  local line = vim.api.nvim_buf_get_lines(0, row, row + 1, false)[1] or ""
  local code = line:find("\\%a") and code_of(line) or ""
  local shift = 0
  for before, word, ending, space in code:gmatch("()\\(%a+)()( ?)") do
    local start, after = tonumber(before) --[[@as integer]], tonumber(ending) --[[@as integer]]
    local symbol = (known.abbreviations or {})[word]
    if symbol and after - 1 ~= open_at then
      after = after + (vim.list_contains(known.prefixes or {}, symbol) and #space or 0)
      vim.api.nvim_buf_set_text(0, row, start - 1 + shift, row, after - 1 + shift, { symbol })
      shift = shift + #symbol - (after - start)
    end
  end
end

---Expands the words on the cursor's line and on the one above, which a line break may have ended.
---@param client vim.lsp.Client
---@param is_leaving boolean Whether typing is over, so that the word at the cursor has ended too.
function M.expand(client, is_leaving)
  local known = vim.tbl_get(client.server_capabilities or {}, "experimental") or {}
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  expand_line(row, known, not is_leaving and column or nil)
  if row > 0 then
    expand_line(row - 1, known, nil)
  end
end

return M
