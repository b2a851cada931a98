-- Sets a view out as lines, with their colours and what a key does on them.
local M = {}

---A stretch of one line.
---@class harrop.Piece
---@field text string
---@field group? string Its highlight.
---@field range? lsp.Range Its place in the source.
---@field goal? integer The open goal to which it belongs.
---@field part? harrop.Part Its formula there.
---@field extracts? "result"|"searched"
---@field takes_back? lsp.Range A step.

---@class harrop.Spot
---@field row integer From 0.
---@field start integer
---@field stop integer
---@field piece harrop.Piece

---@class harrop.Page
---@field width integer Sentences are wrapped at it.
---@field lines string[]
---@field spots harrop.Spot[]

local MARKS = { hole = "HarropHole", error = "HarropError", notConstructive = "HarropNotConstructive" }
local ARROWS = { "⇒", "=>", "⊢", "|-" }
local STATES = {
  proved = { "✓", "HarropProved" },
  open = { "○", "HarropHole" },
  error = { "✗", "HarropError" },
  incomplete = { "!", "HarropNotConstructive" },
  checking = { "…", "HarropNote" },
}

---@param page harrop.Page
---@param ... harrop.Piece
local function line(page, ...)
  local text = ""
  for _, piece in ipairs({ ... }) do
    local start = #text
    text = text .. piece.text:gsub("%c", " ")
    table.insert(page.spots, { row = #page.lines, start = start, stop = #text, piece = piece })
  end
  table.insert(page.lines, text)
end

---@param page harrop.Page
---@param text string
---@param group? string
---@param range? lsp.Range
local function sentence(page, text, group, range)
  local full = text .. (range and " (line " .. range.start.line + 1 .. ")" or "")
  for paragraph in vim.gsplit(full, "\n") do
    local filled = ""
    for word in paragraph:gmatch("%S+") do
      if filled ~= "" and vim.fn.strdisplaywidth(filled .. " " .. word) > page.width then
        line(page, { text = filled, group = group, range = range })
        filled = ""
      end
      filled = filled == "" and word or filled .. " " .. word
    end
    line(page, { text = filled, group = group, range = range })
  end
end

---@param page harrop.Page
---@param title string
local function section(page, title)
  line(page)
  line(page, { text = title, group = "HarropTitle" })
end

---@param page harrop.Page
---@param goals harrop.Goals
local function state(page, goals)
  local sign, group = unpack(STATES[goals.state.kind] or STATES.checking)
  line(page, { text = goals.name .. (goals.have and " › have " .. goals.have or ""), group = "HarropTitle" })
  local cause = goals.state.kind == "incomplete" and goals.state.range or nil
  sentence(page, sign .. " " .. goals.state.summary, group, cause)
  if goals.error then
    line(page)
    sentence(page, goals.error.message, "HarropError", goals.error.range)
  end
end

---@param page harrop.Page
---@param shown harrop.Goal
---@param range? lsp.Range
local function goal(page, shown, range)
  local id = shown.id
  for at, formula in ipairs(shown.left) do
    line(page, { text = "    " .. formula, goal = id, part = { left = at - 1 }, range = range })
  end
  local spelling = vim.tbl_filter(function(it)
    return shown.text:find(it, 1, true) ~= nil
  end, ARROWS)[1]
  local arrow = { text = spelling or "⇒", goal = id, range = range }
  local right = shown.conclusions[1] and { right = 0 } or nil
  local indent = { text = (" "):rep(3 - vim.fn.strdisplaywidth(arrow.text)), goal = id, part = right, range = range }
  local formula = { text = " " .. (shown.conclusions[1] or ""), goal = id, part = right, range = range }
  local where = { text = range and "    line " .. range.start.line + 1 or "", group = "HarropNote", range = range }
  line(page, indent, arrow, formula, where)
  for at = 2, #shown.conclusions do
    line(page, { text = "    " .. shown.conclusions[at], goal = id, part = { right = at - 1 }, range = range })
  end
end

---@param page harrop.Page
---@param found harrop.DeadEnd
local function dead_end(page, found)
  sentence(page, found.reason, "HarropNotConstructive", found.blamed)
  if found.blamed then
    line(page, { text = "[Go back to before it]", group = "HarropHole", takes_back = found.blamed })
  end
  if #found.countermodel.text > 0 then
    line(page, { text = "It fails at w0 of this countermodel:", group = "HarropNote" })
  end
  for _, world in ipairs(found.countermodel.text) do
    line(page, { text = "  " .. world })
  end
end

---@param page harrop.Page
---@param title string
---@param listed harrop.Goal[]
---@param goals harrop.Goals
local function goal_list(page, title, listed, goals)
  for at, shown in ipairs(listed) do
    if at == 1 then
      section(page, title)
    else
      line(page)
    end
    goal(page, shown, shown.id and vim.tbl_get(goals.open, shown.id + 1, "range"))
    for _, found in ipairs(shown.id and goals.deadEnds or {}) do
      if found.goal == shown.id then
        dead_end(page, found)
      end
    end
  end
end

---@param page harrop.Page
---@param goals harrop.Goals
local function all_goals(page, goals)
  local here, is_here, listed = goals.goals or {}, {}, 0
  for _, shown in ipairs(here) do
    if shown.id then
      is_here[shown.id], listed = true, listed + 1
    end
  end
  local others = vim.tbl_filter(function(open)
    return not is_here[open.id]
  end, goals.open)
  goal_list(page, goals.count .. (goals.count == 1 and " goal" or " goals") .. " at the cursor", here, goals)
  if #here == 0 then
    line(page)
    local unknown = "The goals at the cursor are unknown until the error is mended."
    sentence(page, goals.goals and "No goal at the cursor." or unknown, "HarropNote")
  end
  goal_list(page, "Open elsewhere", others, goals)
  if goals.openCount > 0 then
    local unlisted = goals.openCount - listed - #others
    local more = unlisted > 0 and "And " .. unlisted .. " more. " or ""
    line(page)
    sentence(page, more .. "<CR> on a formula gives its rules, and on the arrow all that fit.", "HarropNote")
  end
end

---A window of text has room to name the worlds beside every formula.
---@param page harrop.Page
---@param found harrop.Refutation
---@param model? { text: string[] }
local function refutation(page, found, model)
  section(page, "Countermodel")
  line(page, { text = "    " .. found.sequent })
  line(page)
  if not model then
    return sentence(page, "A model has a line for each world, such as `w0 forces p, lies below w1`.", "HarropNote")
  end
  for _, world in ipairs(model.text) do
    line(page, { text = "  " .. world })
  end
  if #found.formulas > 0 then
    section(page, "The worlds that force each formula")
  end
  for _, forced in ipairs(found.formulas) do
    local names = vim.tbl_map(function(at)
      return found.worlds[at + 1]
    end, forced.worlds)
    local is_amiss = forced.role ~= "part" and (forced.worlds[1] == 0) ~= (forced.role == "hypothesis")
    local where = "    " .. (#names > 0 and table.concat(names, ", ") or "none")
    local formula = { text = ("  "):rep(1 + math.min(forced.depth, 8)) .. forced.formula }
    line(page, formula, { text = where, group = is_amiss and "HarropError" or "HarropNote" })
  end
end

---@param page harrop.Page
---@param found harrop.Extraction
local function extraction(page, found)
  local result, refusal = found.result, found.refusal
  section(page, "Extraction")
  if refusal then
    local reason = "Nothing is extracted from `" .. found.name .. "`: " .. refusal.reason .. "."
    sentence(page, reason, "HarropNotConstructive", refusal.range)
  elseif result then
    local kind = result.isDisjunct and "" or ", an antecedent and not a disjunct"
    sentence(page, "The proof of `" .. found.name .. "` establishes " .. result.goal .. kind .. ".", "HarropProved")
    line(page, { text = "[Replace the goal]", group = "HarropHole", extracts = "result" })
    if result.note then
      sentence(page, "Note: " .. result.note .. ".", "HarropNote")
    end
    if result.provable then
      line(page, { text = "[Write that proof]", group = "HarropHole", extracts = "searched" })
    end
    for _, link in ipairs(result.chain) do
      local from = #link.from > 0 and "from " .. table.concat(link.from, ", ") .. " " or ""
      local why = "  " .. from .. link.reason .. ", line " .. link.range.start.line + 1
      local formula = { text = ("%3d. %s"):format(link.number, link.formula), range = link.range }
      line(page, formula, { text = why, group = "HarropNote", range = link.range })
    end
  end
end

---@param page harrop.Page
---@param goals harrop.Goals
local function tree(page, goals)
  if #goals.tree > 0 then
    section(page, "Proof")
  end
  local top = #page.lines
  vim.list_extend(page.lines, goals.drawing.lines)
  for _, region in ipairs(goals.drawing.regions) do
    local node = assert(goals.tree[region.node + 1])
    local bar = node.blamed and "HarropBlamed" or MARKS[node.mark] or "HarropBar"
    local group = region.bar and bar or node.current and "HarropCurrent" or nil
    local piece = { text = "", group = group, range = node.range }
    table.insert(page.spots, { row = top + region.line, start = region.start, stop = region["end"], piece = piece })
  end
end

---@param view harrop.View
---@param width integer
---@return harrop.Page
function M.set(view, width)
  ---@type harrop.Page
  local page = { width = width, lines = {}, spots = {} }
  local goals = view.goals
  if view.is_stopped then
    sentence(page, "The server is not running, so nothing is being checked. :HarropRestart starts it.", "HarropError")
  elseif not goals then
    sentence(page, "Put the cursor in a proof to see its goals.")
  else
    if view.is_stale then
      sentence(page, "The text has changed since this was shown. Put the cursor in a proof.")
      line(page)
    end
    state(page, goals)
    if goals.refutation then
      refutation(page, goals.refutation, goals.countermodel)
    else
      all_goals(page, goals)
    end
    for _, found in ipairs(goals.deadEnds or {}) do
      if not found.goal then
        section(page, "Refuted by auto")
        line(page, { text = "    " .. found.sequent, range = found.range })
        dead_end(page, found)
      end
    end
    if view.extraction then
      extraction(page, view.extraction)
    end
    tree(page, goals)
  end
  for _, spot in ipairs(view.is_stale and page.spots or {}) do
    spot.piece = { text = spot.piece.text, group = "HarropNote" }
  end
  return page
end

M.line, M.sentence = line, sentence

---Puts a page into a buffer, with its colours.
---@param page harrop.Page
---@param buffer integer
---@param colours integer A namespace.
function M.write(page, buffer, colours)
  -- Writing the same lines again would count as a change, and so ask for them again.
  if not vim.deep_equal(page.lines, vim.api.nvim_buf_get_lines(buffer, 0, -1, false)) then
    vim.bo[buffer].modifiable = true
    vim.api.nvim_buf_set_lines(buffer, 0, -1, false, page.lines)
    vim.bo[buffer].modifiable = false
  end
  vim.api.nvim_buf_clear_namespace(buffer, colours, 0, -1)
  for _, spot in ipairs(page.spots) do
    if spot.piece.group then
      local mark = { end_col = spot.stop, hl_group = spot.piece.group }
      vim.api.nvim_buf_set_extmark(buffer, colours, spot.row, spot.start, mark)
    end
  end
end

return M
