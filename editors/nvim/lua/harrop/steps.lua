-- Offers the steps that act on a formula of an open goal, and writes the one that is chosen.
local M = {}

local harrop = require("harrop")
local places = require("harrop.places")
local protocol = require("harrop.protocol")

---An open goal, in one version of a buffer.
---@class harrop.Aim
---@field place harrop.Place
---@field version integer
---@field goal? integer None for a step that is taken back.
---@field taken fun() Called once a step is written.

---@alias harrop.Part { left: integer }|{ right: integer }

---@param aim harrop.Aim
---@param method string
---@param own table
---@param answered fun(result: any)
local function ask(aim, method, own, answered)
  local params = vim.tbl_extend("error", own, { version = aim.version, goal = aim.goal })
  protocol.ask(aim.place, method, params, function(result, failure)
    if not protocol.is_current(aim.place, aim.version) then
      harrop.fail("the text has changed; choose the step again")
    elseif result then
      answered(result)
    else
      harrop.fail(failure or "the goal is gone")
    end
  end)
end

---@param aim harrop.Aim
---@param taken { edits: lsp.TextEdit[], selection: lsp.Range }
local function write(aim, taken)
  local buffer = aim.place.buffer
  if not vim.bo[buffer].modifiable then
    return harrop.fail("the buffer cannot be changed")
  end
  vim.api.nvim_buf_call(buffer, function()
    -- Setting this option starts a new entry for undo.
    vim.go.undolevels = vim.go.undolevels
    vim.lsp.util.apply_text_edits(taken.edits, buffer, harrop.encoding(aim.place.client))
  end)
  places.go(aim.place, taken.selection)
  aim.taken()
end

---Asks for the formulas and terms that are still missing, one by one.
---@param aim harrop.Aim
---@param step harrop.Step
---@param given { letter: string, formula: string }[]
local function take(aim, step, given)
  local letter = step.asks[#given + 1]
  if not letter then
    return ask(aim, "harrop/step", { step = step.text, with = given }, function(taken)
      write(aim, taken)
    end)
  end
  local joint = step.text:find(" with ", 1, true) and ", " or " with "
  local kind = vim.list_contains(step.terms or {}, letter) and "the term " or ""
  vim.ui.input({ prompt = step.text .. joint .. kind .. letter .. " := " }, function(formula)
    if formula and formula ~= "" then
      take(aim, step, vim.list_extend(given, { { letter = letter, formula = formula } }))
    end
  end)
end

---@param step harrop.Step
---@return string
local function describe(step)
  local outcome = #step.goals == 0 and "closes the goal" or table.concat(step.goals, "    ")
  local name = (step.title or step.text) .. (#step.asks > 0 and " with …" or "")
  name = step.label and ("%s (%s)"):format(name, step.label) or name
  return name .. (" "):rep(math.max(2, 14 - vim.fn.strdisplaywidth(name))) .. outcome
end

---@param aim harrop.Aim
---@param part? harrop.Part Without it, the steps for the whole goal.
function M.offer(aim, part)
  ask(aim, "harrop/steps", { formula = part, keeping = true }, function(found)
    if #found.steps == 0 then
      return vim.notify("Harrop: no rule of this calculus acts on it")
    end
    vim.ui.select(found.steps, { prompt = "Steps:", kind = "harrop.step", format_item = describe }, function(step)
      if step then
        take(aim, step, {})
      end
    end)
  end)
end

---Puts a hole in place of a step and of what follows from it.
---@param aim harrop.Aim
---@param step lsp.Range
function M.back(aim, step)
  local params = vim.tbl_extend("force", aim.place.params, { position = step.start })
  local there = vim.tbl_extend("force", aim, { place = vim.tbl_extend("force", aim.place, { params = params }) })
  ask(there, "harrop/back", {}, function(taken)
    write(aim, taken)
  end)
end

return M
