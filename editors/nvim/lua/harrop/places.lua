-- Goes to places in a proof, and marks them.
local M = {}

local harrop = require("harrop")
local protocol = require("harrop.protocol")

---@param place harrop.Place
---@param position lsp.Position
---@return [integer, integer] row_and_byte Both from 0.
local function in_bytes(place, position)
  local row = math.min(position.line, vim.api.nvim_buf_line_count(place.buffer) - 1)
  local line = vim.api.nvim_buf_get_lines(place.buffer, row, row + 1, false)[1] or ""
  return { row, vim.str_byteindex(line, harrop.encoding(place.client), position.character, false) }
end

---@param place harrop.Place
---@return integer? window Its own, or else another that shows its buffer.
function M.window(place)
  local is_there = vim.api.nvim_win_is_valid(place.window) and vim.api.nvim_win_get_buf(place.window) == place.buffer
  local window = is_there and place.window or vim.fn.bufwinid(place.buffer)
  return window ~= -1 and window or nil
end

---Moves the cursor of a place's window, which need not be the current one.
---@param place harrop.Place
---@param range lsp.Range
function M.go(place, range)
  local window, start = M.window(place), in_bytes(place, range.start)
  if window then
    vim.api.nvim_win_call(window, function()
      vim.cmd("normal! m'")
      vim.api.nvim_win_set_cursor(window, { start[1] + 1, start[2] })
      vim.cmd("normal! zv")
    end)
  end
end

---@param place harrop.Place
---@param range lsp.Range
---@param namespace integer
---@param group string
function M.mark(place, range, namespace, group)
  vim.hl.range(place.buffer, namespace, group, in_bytes(place, range.start), in_bytes(place, range["end"]))
end

---@param direction "next"|"previous"
function M.hole(direction)
  local place = protocol.cursor(vim.api.nvim_get_current_win())
  if not place then
    return harrop.fail("no server runs for this buffer")
  end
  protocol.ask(place, "harrop/hole", { direction = direction }, function(hole, failure)
    if hole then
      M.go(place, hole)
    else
      vim.notify("Harrop: " .. (failure or "this file has no hole"))
    end
  end)
end

---The command `harrop.reveal`. Left to the server, it would jump to the first window that shows the file.
---@param command lsp.Command
function M.reveal(command)
  local shown = vim.tbl_get(command, "arguments", 1)
  local place = protocol.cursor(vim.api.nvim_get_current_win())
  if place and place.buffer == vim.uri_to_bufnr(shown.uri) then
    M.go(place, shown.range)
  end
  if type(shown.message) == "string" then
    vim.notify("Harrop: " .. shown.message, vim.log.levels.WARN)
  end
end

return M
