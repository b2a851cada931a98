-- The split with the structural properties of a calculus. A row opens to its proof, and a case to its derivations.
local M = {}

local harrop = require("harrop")
local page = require("harrop.page")
local protocol = require("harrop.protocol")

local colours = vim.api.nvim_create_namespace("harrop.study")

local MAIN = { "identity", "weakening", "contraction", "cut" }

---@type integer?
local buffer
---@type harrop.Admissibility?
local report
---@type table<table, boolean> The findings and the cases that are open.
local is_open = {}
---@type table<integer, table> What each line opens or closes, by its number.
local owners = {}
---@type fun()? Stops the request under way.
local cancel

---@param out harrop.Page
---@param owner table
---@param indent string
---@param ... harrop.Piece
local function toggle_line(out, owner, indent, ...)
  page.line(out, { text = indent .. (is_open[owner] and "▾ " or "▸ "), group = "HarropNote" }, ...)
  owners[#out.lines] = owner
end

---@param out harrop.Page
---@param text string
---@param indent string
---@param group? string
local function paragraph(out, text, indent, group)
  local inner = { width = out.width - #indent, lines = {}, spots = {} }
  page.sentence(inner, text)
  for _, line in ipairs(inner.lines) do
    page.line(out, { text = indent .. line, group = group })
  end
end

---@param out harrop.Page
---@param case harrop.Case
---@param is_alone boolean Whether it is all there is to the proof, and so always drawn.
local function add_case(out, case, is_alone)
  if not is_alone then
    toggle_line(out, case, "      ", { text = (case.title:gsub("`", "")) })
  end
  for _, line in ipairs((is_alone or is_open[case]) and vim.list_extend(vim.list_slice(case.drawing), { "" }) or {}) do
    page.line(out, { text = line == "" and "" or "        " .. line })
    owners[#out.lines] = case
  end
end

---@param out harrop.Page
---@param finding harrop.Finding
---@param width integer That of the longest name.
local function add_finding(out, finding, width)
  local answer = finding.holds == nil and { text = "○ open ", group = "HarropHole" }
    or finding.holds and { text = "✓ holds", group = "HarropProved" }
    or { text = "✗ fails", group = "HarropError" }
  local name = finding.name .. (" "):rep(width + 2 - vim.fn.strdisplaywidth(finding.name))
  local summary = finding.summary == "" and "" or "  " .. finding.summary:gsub("`", "")
  toggle_line(out, finding, "", { text = name }, answer, { text = summary, group = "HarropNote" })
  for _, argument in ipairs(is_open[finding] and finding.arguments or {}) do
    paragraph(out, argument.title .. ". " .. argument.claim .. " " .. argument.method, "  ", "HarropTitle")
    for _, group in ipairs(argument.groups) do
      paragraph(out, group.text, "    ", "HarropNote")
      for _, case in ipairs(group.cases) do
        add_case(out, case, group.text == "")
      end
    end
  end
end

---@param message? string In place of a report.
local function draw(message)
  local window = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.fn.bufwinid(buffer) or -1
  if not buffer or window == -1 then
    return
  end
  ---@type harrop.Page
  local out = { width = vim.api.nvim_win_get_width(window) - 1, lines = {}, spots = {} }
  owners = {}
  paragraph(out, report and report.calculus or message or "", "", report and "HarropTitle" or "HarropNote")
  if report then
    paragraph(out, report.note or "", "", "HarropNote")
    local findings = vim.tbl_map(function(name)
      return report[name]
    end, MAIN)
    local width = 0
    for _, finding in ipairs(vim.list_extend(findings, report.inversions)) do
      width = math.max(width, vim.fn.strdisplaywidth(finding.name))
    end
    for at, finding in ipairs(findings) do
      if at == #MAIN + 1 then
        page.line(out, { text = "Inversions", group = "HarropTitle" })
      end
      add_finding(out, finding, width)
    end
  end
  page.write(out, buffer, colours)
end

local function press()
  local owner = owners[vim.fn.line(".")]
  if owner then
    is_open[owner] = not is_open[owner]
    draw()
    local lines = vim.tbl_filter(function(line)
      return owners[line] == owner
    end, vim.tbl_keys(owners))
    vim.fn.cursor(math.min(unpack(lines)), 1)
  end
end

local function open()
  if not buffer or not vim.api.nvim_buf_is_valid(buffer) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "harrop://structure")
    vim.bo[buffer].bufhidden = "wipe"
    vim.keymap.set("n", "<CR>", press, { buffer = buffer, desc = "Open or close a proof or a case" })
    vim.keymap.set("n", "<LeftRelease>", press, { buffer = buffer, desc = "Open or close a proof or a case" })
    vim.keymap.set("n", "q", "<Cmd>bwipeout<CR>", { buffer = buffer, desc = "Close the table" })
  end
  if vim.fn.bufwinid(buffer) == -1 then
    local split = vim.api.nvim_open_win(buffer, false, { split = "right", win = -1, style = "minimal" })
    vim.wo[split][0].wrap = false
  end
end

---For the calculus at the cursor, or for that of a lens or a code action.
---@param command? lsp.Command
function M.ask(command)
  local place = protocol.cursor(vim.api.nvim_get_current_win())
  if not place then
    return harrop.fail("no server runs for this buffer")
  end
  place.params = vim.tbl_get(command or {}, "arguments", 1) or place.params
  if cancel then
    cancel()
  end
  report, is_open = nil, {}
  open()
  draw("Proving the structural properties…")
  cancel = protocol.ask(place, "harrop/admissible", { drawings = true }, function(result, failure)
    report = result
    draw("Nothing is proved: " .. (failure or "") .. ".")
  end)
end

return M
