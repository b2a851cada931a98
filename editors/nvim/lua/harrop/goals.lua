-- The split that shows the proof at the cursor, and its keys.
local M = {}

local follower = require("harrop.follower")
local places = require("harrop.places")

local colours = vim.api.nvim_create_namespace("harrop.goals")
local marks = vim.api.nvim_create_namespace("harrop.marks")

---@type integer?
local buffer
---@type harrop.View
local view = {}
---@type harrop.Spot[]
local spots = {}
---@type integer? The source buffer that has marks.
local marked
---@type integer? The version that a step has changed. In the next, the split's cursor goes to the first open goal.
local changed_version

---@return integer? window The split, if it is open in this tab page.
local function window()
  local found = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.fn.bufwinid(buffer) or -1
  return found ~= -1 and found or nil
end

---@return harrop.Piece? piece What is under the cursor, if that is in the split.
local function piece_at_cursor()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  for _, spot in ipairs(vim.api.nvim_get_current_buf() == buffer and spots or {}) do
    if spot.row + 1 == row and spot.start <= column and column < spot.stop then
      return spot.piece
    end
  end
  return nil
end

---Marks the step that extraction blames, and the one to which the split's cursor points.
local function mark_source()
  if marked and vim.api.nvim_buf_is_loaded(marked) then
    vim.api.nvim_buf_clear_namespace(marked, marks, 0, -1)
  end
  local place, piece = view.place, piece_at_cursor()
  if place and vim.api.nvim_buf_is_loaded(place.buffer) then
    marked = place.buffer
    local blamed = vim.tbl_get(view, "extraction", "refusal", "range")
    for group, range in pairs({ HarropBlamed = blamed, HarropCurrent = piece and piece.range }) do
      places.mark(place, range, marks, group)
    end
  end
end

---A split that is out of sight is not kept up to date, so it is emptied.
---@param new harrop.View
local function show(new)
  local split = window()
  view = split and new or {}
  if not buffer or not vim.api.nvim_buf_is_loaded(buffer) then
    return mark_source()
  end
  local page = require("harrop.page").set(view, vim.api.nvim_win_get_width(split or 0) - 1)
  spots = page.spots
  require("harrop.page").write(page, buffer, colours)
  local seeks_goal = changed_version ~= nil and changed_version ~= vim.tbl_get(view, "goals", "version")
  changed_version = not seeks_goal and changed_version or nil
  for _, spot in ipairs(spots) do
    if split and seeks_goal and spot.piece.goal then
      seeks_goal = false
      vim.api.nvim_win_set_cursor(split, { spot.row + 1, spot.start })
    end
  end
  mark_source()
end

local function refresh()
  if window() then
    follower.refresh(show)
  elseif view.goals or view.is_stopped then
    show({})
  end
end

local function after_step()
  changed_version = vim.tbl_get(view, "goals", "version")
  refresh()
end

---Offers the steps for a formula, takes one back, extracts, or goes to the source: whichever the cursor is on.
local function press()
  local piece, place, goals, extraction = piece_at_cursor(), view.place, view.goals, view.extraction
  local source = place and places.window(place)
  if not piece or not place or not goals or not source then
    return
  elseif piece.goal then
    local aim = { place = place, version = goals.version, goal = piece.goal, taken = after_step }
    require("harrop.steps").offer(aim, piece.part)
  elseif piece.takes_back then
    require("harrop.steps").back({ place = place, version = goals.version, taken = after_step }, piece.takes_back)
  elseif piece.extracts and extraction then
    local search = piece.extracts == "searched"
    local site = { position = extraction.range.start, version = goals.version, mode = "replace", search = search }
    local arguments = { vim.tbl_extend("force", place.params, site) }
    local command = { title = "Replace the goal", command = "harrop.extract", arguments = arguments }
    place.client:exec_cmd(command, { bufnr = place.buffer })
  elseif piece.range then
    vim.api.nvim_set_current_win(source)
    places.go(place, piece.range)
  end
end

---@param command string
---@return fun()
local function in_source(command)
  return function()
    local source = view.place and places.window(view.place)
    if source then
      vim.fn.win_execute(source, command)
      after_step()
    end
  end
end

---The last window cannot be closed, so it shows another buffer instead.
local function close()
  local open = window()
  if open and not pcall(vim.api.nvim_win_close, open, true) then
    local source = view.place and vim.api.nvim_buf_is_loaded(view.place.buffer) and view.place.buffer
    vim.api.nvim_win_set_buf(open, source or vim.api.nvim_create_buf(true, false))
  end
end

---@return integer
local function create()
  local created = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(created, "harrop://goals")
  vim.bo[created].syntax = "harrop"
  vim.bo[created].undolevels = -1
  vim.bo[created].modifiable = false
  vim.keymap.set("n", "<CR>", press, { buffer = created, desc = "Choose a step, or go to the source" })
  vim.keymap.set("n", "<LeftRelease>", press, { buffer = created, desc = "Choose a step, or go to the source" })
  vim.keymap.set("n", "u", in_source("undo"), { buffer = created, desc = "Undo in the proof" })
  vim.keymap.set("n", "<C-r>", in_source("redo"), { buffer = created, desc = "Redo in the proof" })
  vim.keymap.set("n", "q", close, { buffer = created, desc = "Close the goals" })
  local group = vim.api.nvim_create_augroup("harrop.goals", {})
  local of_text = { "CursorMovedI", "TextChanged", "TextChangedI", "DiagnosticChanged", "LspAttach", "LspDetach" }
  local of_windows = { "BufEnter", "BufUnload", "WinResized", "WinClosed" }
  vim.api.nvim_create_autocmd(vim.list_extend(of_text, of_windows), {
    group = group,
    callback = vim.schedule_wrap(refresh),
  })
  vim.api.nvim_create_autocmd("CursorMoved", {
    group = group,
    callback = function(event)
      vim.schedule(event.buf == created and mark_source or refresh)
    end,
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
  vim.wo[split][0].wrap = false
  show({})
  refresh()
end

return M
