-- Turns `\to` and the like into symbols. Only the word itself is replaced, so whatever ended it stays.
local M = {}

---@param row integer From 0.
---@param symbols table<string, string>
---@param open_at? integer A word that ends at this column may still grow.
local function expand_line(row, symbols, open_at)
  local line = vim.api.nvim_buf_get_lines(0, row, row + 1, false)[1] or ""
  local code = line:gsub("//.*", ""):gsub('".*', "")
  local shift = 0
  for before, word, ending in code:gmatch("()\\(%a+)()") do
    local start, after = tonumber(before) --[[@as integer]], tonumber(ending) --[[@as integer]]
    local symbol = symbols[word]
    if symbol and after - 1 ~= open_at and code:sub(start - 1, start - 1) ~= "/" then
      vim.api.nvim_buf_set_text(0, row, start - 1 + shift, row, after - 1 + shift, { symbol })
      shift = shift + #symbol - (after - start)
    end
  end
end

---Expands the words on the cursor's line and on the one above, which a line break may have ended.
---@param client vim.lsp.Client
---@param is_leaving boolean Whether typing is over, so that the word at the cursor has ended too.
function M.expand(client, is_leaving)
  local symbols = vim.tbl_get(client.server_capabilities or {}, "experimental", "abbreviations") or {}
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  expand_line(row, symbols, not is_leaving and column or nil)
  if row > 0 then
    expand_line(row - 1, symbols, nil)
  end
end

return M
