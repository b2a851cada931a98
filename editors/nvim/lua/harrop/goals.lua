-- The split with the goals at the cursor and the proof around them. It keeps the last goals until
-- it has new ones.
local M = {}

---@class harrop.Node
---@field mark string
---@field current boolean
---@field range lsp.Range|vim.NIL

---@class harrop.Region
---@field line integer
---@field start integer
---@field end integer
---@field node integer From 0.
---@field bar boolean

---@class harrop.Goals
---@field name string
---@field have? string
---@field goals? { text: string }[]
---@field count integer
---@field tree harrop.Node[]
---@field drawing { lines: string[], regions: harrop.Region[] }
---@field countermodel? { text: string[] }

---@class harrop.Shown
---@field source integer The buffer that the goals are from.
---@field goals harrop.Goals
---@field top integer The row at which the drawing starts.
---@field encoding harrop.Encoding

local GROUPS = { hole = "HarropHole", error = "HarropError", notConstructive = "HarropNotConstructive" }
local PROMPT = { "Put the cursor in a proof to see its goals." }
local namespace = vim.api.nvim_create_namespace("harrop.goals")

---@type integer?
local buffer
---@type harrop.Shown?
local shown
local latest = 0

---A field that may be JSON's null.
---@generic T
---@param value T|vim.NIL
---@return T?
local function given(value)
  return value ~= vim.NIL and value or nil
end

---@return integer? window The split, if it is open in this tab page.
local function window()
  local found = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.fn.bufwinid(buffer) or -1
  return found ~= -1 and found or nil
end

---@param target integer
---@param lines string[]
local function write(target, lines)
  vim.bo[target].modifiable = true
  vim.api.nvim_buf_set_lines(target, 0, -1, false, lines)
  vim.bo[target].modifiable = false
  vim.api.nvim_buf_clear_namespace(target, namespace, 0, -1)
end

---@param goals harrop.Goals
---@return string[]
local function heading(goals)
  local have, open, model = given(goals.have), given(goals.goals), given(goals.countermodel)
  local status = goals.count == 0 and "no goals left here" or goals.count == 1 and "1 goal" or goals.count .. " goals"
  local place = goals.name .. (have and " › have " .. have or "")
  local lines = { place .. ": " .. (open and status or "goals unknown"), "" }
  for _, goal in ipairs(open or {}) do
    table.insert(lines, "  " .. goal.text)
  end
  if model then
    vim.list_extend(lines, { "", "It fails at w0 of this countermodel:" })
    for _, world in ipairs(model.text) do
      table.insert(lines, "  " .. world)
    end
  end
  return lines[#lines] == "" and lines or vim.list_extend(lines, { "" })
end

---@param target integer
---@param new harrop.Shown
local function render(target, new)
  local lines = heading(new.goals)
  new.top = #lines
  write(target, vim.list_extend(lines, new.goals.drawing.lines))
  vim.api.nvim_buf_set_extmark(target, namespace, 0, 0, { end_col = #lines[1], hl_group = "HarropTitle" })
  for _, region in ipairs(new.goals.drawing.regions) do
    local node = assert(new.goals.tree[region.node + 1])
    local group = region.bar and (GROUPS[node.mark] or "HarropBar") or node.current and "HarropCurrent" or nil
    if group then
      local mark = { end_col = region["end"], hl_group = group }
      vim.api.nvim_buf_set_extmark(target, namespace, new.top + region.line, region.start, mark)
    end
  end
  shown = new
end

local function refresh()
  local source = vim.api.nvim_get_current_buf()
  local client = require("harrop").client(source)
  if not client or not window() then
    return
  end
  latest = latest + 1
  local request, encoding = latest, require("harrop").encoding(client)
  client:request("harrop/goals", vim.lsp.util.make_position_params(0, encoding), function(_, goals)
    if goals and buffer and request == latest and window() and vim.api.nvim_buf_is_loaded(source) then
      render(buffer, { source = source, goals = goals, top = 0, encoding = encoding })
    end
  end, source)
end

---Goes to the step of the inference under the cursor.
local function follow()
  local cursor = vim.api.nvim_win_get_cursor(0)
  local source = shown and vim.fn.bufwinid(shown.source) or -1
  if not shown or source == -1 then
    return
  end
  for _, region in ipairs(shown.goals.drawing.regions) do
    local range = given(assert(shown.goals.tree[region.node + 1]).range) --[[@as lsp.Range?]]
    local is_on_line = shown.top + region.line + 1 == cursor[1]
    if range and is_on_line and region.start <= cursor[2] and cursor[2] < region["end"] then
      vim.api.nvim_set_current_win(source)
      vim.lsp.util.show_document({ uri = vim.uri_from_bufnr(shown.source), range = range }, shown.encoding)
      return refresh()
    end
  end
end

---The last window cannot be closed, so it shows another buffer instead.
local function close()
  local open = window()
  if open and not pcall(vim.api.nvim_win_close, open, true) then
    local is_loaded = shown and vim.api.nvim_buf_is_loaded(shown.source)
    vim.api.nvim_win_set_buf(open, shown and is_loaded and shown.source or vim.api.nvim_create_buf(true, false))
  end
end

---@return integer
local function create()
  local created = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(created, "harrop://goals")
  vim.bo[created].syntax = "harrop"
  vim.keymap.set("n", "<CR>", follow, { buffer = created, desc = "Go to this step" })
  vim.keymap.set("n", "<LeftRelease>", follow, { buffer = created, desc = "Go to this step" })
  vim.keymap.set("n", "q", close, { buffer = created, desc = "Close the goals" })
  write(created, PROMPT)
  local group = vim.api.nvim_create_augroup("harrop.goals", {})
  local events = { "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI", "DiagnosticChanged", "LspAttach" }
  vim.api.nvim_create_autocmd(events, { group = group, callback = vim.schedule_wrap(refresh) })
  vim.api.nvim_create_autocmd("BufUnload", {
    group = group,
    callback = vim.schedule_wrap(function(event)
      if shown and shown.source == event.buf and vim.api.nvim_buf_is_loaded(created) then
        shown = nil
        write(created, PROMPT)
      end
    end),
  })
  return created
end

function M.toggle()
  if window() then
    return close()
  end
  if buffer and vim.api.nvim_buf_is_valid(buffer) and not vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  buffer = buffer and vim.api.nvim_buf_is_valid(buffer) and buffer or create()
  local split = vim.api.nvim_open_win(buffer, false, { split = "right", win = -1, style = "minimal" })
  vim.wo[split].wrap = false
  refresh()
end

return M
