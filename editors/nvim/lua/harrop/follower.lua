-- Follows the cursor, and keeps a view of the proof there true. Outside a proof it stays with the last one.
local M = {}

local protocol = require("harrop.protocol")

---@class harrop.View
---@field place? harrop.Place Where the goals are from.
---@field goals? harrop.Goals
---@field extraction? harrop.Extraction It comes later than its goals.
---@field is_stale? boolean The text has changed since, and the cursor is in no proof.
---@field is_stopped? boolean

---@alias harrop.Listener fun(view: harrop.View)

---@type harrop.View
local view = {}
---@type integer? The last window with a Harrop buffer that had the cursor.
local followed
---@type fun()?
local cancel_goals
---The request for an extraction goes on while the cursor moves within what it is about.
---@type { about: string, cancel: fun() }?
local extracting

---@param new harrop.View
---@param changed harrop.Listener
local function reset(new, changed)
  if extracting then
    extracting.cancel()
  end
  view, extracting = new, nil
  changed(view)
end

---@param place harrop.Place
---@param goals harrop.Goals
---@param changed harrop.Listener
local function accept(place, goals, changed)
  local about = vim.inspect({ place.buffer, goals.version, goals.name, goals.have, goals.state })
  if extracting and extracting.about == about then
    view = { place = place, goals = goals, extraction = view.extraction }
    return changed(view)
  end
  reset({ place = place, goals = goals }, changed)
  local cancel = protocol.ask(place, "harrop/extraction", { version = goals.version }, function(extraction)
    view.extraction = extraction
    changed(view)
  end)
  extracting = { about = about, cancel = cancel }
end

---@param place harrop.Place
---@param changed harrop.Listener
local function ask(place, changed)
  cancel_goals = protocol.ask(place, "harrop/goals", {}, function(goals, failure)
    local last, shown = view.place, view.goals
    if failure then
      -- An edit has overtaken it, and the next request is on its way.
      return
    elseif goals then
      accept(place, goals, changed)
    elseif not last or not shown or last.buffer ~= place.buffer or last.client ~= place.client then
      reset({}, changed)
    elseif last ~= place and protocol.is_current(last, shown.version) then
      ask(last, changed)
    else
      reset({ place = last, goals = shown, is_stale = true }, changed)
    end
  end)
end

---@param window integer?
---@return boolean
local function shows_harrop(window)
  return window ~= nil
    and vim.api.nvim_win_is_valid(window)
    and vim.bo[vim.api.nvim_win_get_buf(window)].filetype == "harrop"
end

---@param changed harrop.Listener
function M.refresh(changed)
  if cancel_goals then
    cancel_goals()
  end
  local here = vim.tbl_filter(shows_harrop, vim.api.nvim_tabpage_list_wins(0))
  local current = vim.api.nvim_get_current_win()
  followed = shows_harrop(current) and current or vim.list_contains(here, followed) and followed or here[1]
  local place = followed and protocol.cursor(followed)
  if place then
    ask(place, changed)
  else
    reset({ is_stopped = followed ~= nil }, changed)
  end
end

return M
