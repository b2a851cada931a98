-- The goal window, holes, snippets, quiet labels, and a server that dies.
local editor = require("editor")
local lua, keys, eventually, shows = editor.lua, editor.keys, editor.eventually, editor.shows

local function open(name, text)
  local path = editor.folder .. "/" .. name
  vim.fn.writefile(vim.split(text, "\n"), path)
  lua("vim.cmd('tabonly | only | edit ' .. ...); vim.cmd.HarropGoals(); source = vim.fn.win_getid()", path)
  eventually("the server is attached", "return #lenses(0) > 0")
end

local function example(name)
  return table.concat(vim.fn.readfile(editor.root .. "/examples/" .. name .. ".hrp"), "\n")
end

-- Sentences are wrapped, so any white space counts as one space. A view that is about to be replaced does not count:
-- it may say the same, and a key pressed on it is refused.
local function says(part)
  local code = [[
    return not next(due_goals) and text(vim.fn.bufnr("harrop://goals")):gsub("%s+", " "):find(..., 1, true) ~= nil
  ]]
  eventually("the goal window says: " .. part, code, part)
end

local function told(part)
  eventually("a message says: " .. part, "return vim.fn.execute('messages'):find(..., 1, true) ~= nil", part)
end

local function cursor_is(row, column)
  local code = "return vim.deep_equal(vim.api.nvim_win_get_cursor(source), { ... })"
  eventually("the cursor is at " .. row .. ":" .. column, code, row, column)
end

local function is_marked(group, part)
  eventually(
    group .. " marks " .. part,
    [[
    local group, part = ...
    local buffer = vim.api.nvim_win_get_buf(source)
    return vim.iter(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })):any(function(mark)
      return mark[4].hl_group == group
        and vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {})[1] == part
    end)
    ]],
    group,
    part
  )
end

-- Presses Enter, and answers Neovim's own list with the number of a step.
local function choose(step)
  lua([[
    builtin_select, offered = builtin_select or vim.ui.select, nil
    vim.ui.select = function(items, options, chosen)
      offered = vim.tbl_map(options.format_item, items)
      builtin_select(items, options, chosen)
    end
  ]])
  keys("<CR>")
  eventually("steps are offered", "return offered ~= nil")
  local offered = lua("return offered")
  for number, line in ipairs(offered) do
    if vim.startswith(line, step .. " ") then
      keys(number .. "<CR>")
      return offered
    end
  end
  error(step .. " is not among " .. vim.inspect(offered))
end

local function the_state_of_a_theorem()
  open(
    "states.hrp",
    [[
lemma half: a ⇒ a ∧ b ∧ c {
  RAnd
  { id }
  { RAnd; ?; ? }
}
lemma user: a ⇒ a ∧ b ∧ c by half
lemma wrong: a ⇒ a ∧ a { RAnd; id; RImp }

]]
  )
  keys("3G$")
  says("half ○ 2 holes No goal at the cursor. Open elsewhere a ⇒ b line 4 This goal is not provable")
  says("w0 forces a a ⇒ c line 4")
  keys("6G")
  says("! rests on `half`, which is incomplete (line 6)")
  keys("7G")
  says("✗ 1 error `RImp`")
  keys("Gi// a change<Esc>")
  says("The text has changed")
  keys("]?")
  cursor_is(4, 10)
  keys(":HarropPreviousHole<CR>")
  cursor_is(4, 13)
  for _, typed in ipairs({ "a", "i" }) do
    keys(typed .. "<C-x><C-o>")
    eventually("completion offers something", "return vim.fn.pumvisible() == 1")
    lua([[
      for at, item in ipairs(vim.fn.complete_info().items) do
        if item.word == "auto" then vim.api.nvim_select_popupmenu_item(at - 1, true, true, {}) end
      end
    ]])
    shows("completion replaces the hole", "%", typed == "a" and "{ RAnd; ?; auto }" or "{ RAnd; auto; auto }")
    keys("<Esc>:HarropNextHole<CR>")
    if typed == "a" then
      cursor_is(4, 10)
    end
  end
  told("this file has no hole")
end

local function prove_by_keys()
  open("keys.hrp", "theorem t: a ∧ b ⇒ b ∧ a {\n  ?\n}")
  says("1 hole")
  keys("<C-w>w/⇒<CR>")
  is_marked("HarropCurrent", "?")
  choose("cut with …")
  keys("b \\wedge<CR>")
  told("expected a formula")
  choose("cut with …")
  keys("b \\wedge a<CR>")
  shows("the cut is written", "keys.hrp", "cut with b ∧ a\n  { ? }\n  { ? }")
  says("2 holes")
  keys("j")
  local offered = choose("RAnd")
  assert(offered[1] == "RAnd          a ∧ b ⇒ b    a ∧ b ⇒ a", offered[1])
  assert(not table.concat(offered):find("LAnd"), "only the rules for this formula")
  says("3 holes")
  keys("u")
  says("2 holes")
  keys("u")
  says("1 hole")
  keys("j")
  choose("RAnd")
  says("2 holes")
  cursor_is(3, 4)
  local steps = { { "LAnd2", "b ⇒ b" }, { "id", "1 hole" }, { "LAnd1", "a ⇒ a" }, { "id", "✓ proved" } }
  for _, step in ipairs(steps) do
    choose(step[1])
    says(step[1] == "id" and step[2] or "cursor " .. step[2])
  end
  shows("the proof is written", "keys.hrp", "{\n  RAnd\n  { LAnd2; id }\n  { LAnd1; id }\n}")
end

local function a_dead_end_and_the_way_round_it()
  open("twice.hrp", "theorem t: ¬(p ∨ ¬p) ⇒ ⊥ {\n  LImp\n  { ? }\n  { id }\n}")
  keys("3G0f?")
  says("at the cursor ⇒ p ∨ ¬p line 3 This goal is not provable. The proof went wrong at `LImp`")
  says("It fails at w0 of this countermodel")
  keys("<C-w>w/Go back<CR><CR>")
  shows("the step is taken back", "twice.hrp", "{\n  ?\n}")
  says("at the cursor ¬(p ∨ ¬p) ⇒ ⊥ line 2")
  choose("keep it, then LImp")
  shows("the formula is kept", "twice.hrp", "{\n  Lc\n  LImp\n")
  keys([[<C-w>wGodef d := a\/\neg b /\top<Esc>]])
  shows("the backslash of a connective starts no word", "%", [[def d := a\/¬b /\top]])
end

local function a_calculus_as_its_book_has_it()
  local rules = "rule Ax { --- p ⇒ p } atomic p\nrule Ten {\n  Γ ⇒ p; Σ ⇒ q\n  --- ⊓R\n  Γ, Σ ⇒ p ⊓ q\n}\n"
  open("book.hrp", rules .. "use Ax + Ten\ntheorem t: a, b ⇒ a ⊓ b {\n  ?\n}")
  keys("9G0f?")
  says("at the cursor a b ⇒ a ⊓ b")
  keys("<C-w>w/⊓ b<CR>")
  choose("Ten on b (⊓R)")
  says("The search was complete")
  says("─ ⊓R")
  lua("vim.fn.win_gotoid(source)")
  keys([[Godef d := ?a \parr !b<Esc>]])
  shows("any symbol has its command", "%", "def d := ?a ⅋ !b")
  for _, column in ipairs({ 10, 13, 17 }) do
    local group = lua("return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('$'), ..., 1), 'name')", column)
    assert(group == "harropOperator", "the symbol at " .. column .. " is highlighted as " .. group)
  end
end

local function the_arrow_is_the_authors()
  for number, arrow in ipairs({ "⇒", "=>", "⊢", "|-" }) do
    open("arrow" .. number .. ".hrp", "lemma l: a " .. arrow .. " a by ?")
    says("at the cursor a " .. arrow .. " a line 1")
  end
end

local function each_conclusion_has_its_line()
  open("several.hrp", "use LK\ntheorem t: a ⇒ b ∨ c, a ∨ d {\n  ?\n}")
  keys("3G")
  says("a ⇒ b ∨ c line 3 a ∨ d")
  keys("<C-w>w/a ∨ d<CR>")
  choose("LK_ROr on a ∨ d")
  shows("the step is on the second conclusion", "several.hrp", "LK_ROr on a ∨ d\n  ?")
end

local function an_action_leads_to_its_hole()
  open("action.hrp", "theorem t: a ⇒ a ∧ a {\n  ?\n}")
  keys(":split<CR><C-w>j]?")
  eventually("the cursor is on the hole", "source = vim.fn.win_getid(); return vim.fn.line('.') == 2")
  lua([[vim.lsp.buf.code_action({ apply = true, filter = function(it) return it.title:find("`RAnd`") end })]])
  cursor_is(3, 4)
  assert(lua("return vim.fn.win_getid() == source"), "the cursor stays in its window")
end

local function has_lens(title)
  local code = [[
    local title = ...
    return vim.iter(lenses(vim.api.nvim_win_get_buf(source))):any(function(lens)
      return vim.startswith(lens, title)
    end)
  ]]
  eventually("a lens says: " .. title, code, title)
end

local function extraction_and_its_refusal()
  open("pick.hrp", example("tour"))
  has_lens("extract the disjunct: b")
  keys("25G")
  says("The proof of `pick` establishes b.")
  keys("<C-w>w/modus<CR>")
  is_marked("HarropCurrent", "LImp")
  keys("?Replace<CR><CR>")
  shows("the goal is replaced", "pick.hrp", "theorem pick: a, a → b ⇒ b {")

  open("search.hrp", "theorem t: a, a → b ∨ c, c → b ⇒ c ∨ b { LImp on a → b ∨ c; id; LOr; ROr2; id; ROr1; id }")
  says("A short search proves `b` instead.")
  keys("<C-w>w/Write that<CR><CR>")
  shows("the searched disjunct is written", "search.hrp", "c → b ⇒ b {")

  open("classical.hrp", example("classical"))
  has_lens("no extraction: the step that proves")
  keys("34G")
  says("uses the non-constructive rule `linearity`")
  is_marked("HarropBlamed", "linearity with p := a, q := b")
  -- Neovim 0.12 asks which of the line's lenses is meant.
  lua("vim.ui.select = function(items, _, chosen) chosen(items[#items]) end; vim.lsp.codelens.run()")
  told("Nothing is extracted")
  eventually("the cursor is on the blamed step", "return vim.fn.expand('<cword>') == 'linearity'")
  keys(":bwipeout harrop://goals<CR>")
  local marks = "vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_get_namespaces()['harrop.marks'], 0, -1, {})"
  eventually("the mark goes with the goal window", "return #" .. marks .. " == 0")
end

local function a_term_is_asked_for_and_a_witness_is_shown()
  open("witness.hrp", "use IQC\ntheorem t: ∀x P(x) ⇒ ∃y P(f(y)) {\n  ?\n}")
  keys("3G")
  says("at the cursor ∀x P(x) ⇒ ∃y P(f(y))")
  keys("<C-w>w/∃y<CR>")
  choose("REx")
  eventually("the prompt asks for a term", "return vim.fn.getcmdprompt() == 'REx with the term t := '")
  keys("g(c)<CR>")
  says("at the cursor ∀x P(x) ⇒ P(f(g(c)))")
  lua("vim.fn.win_gotoid(source)")
  keys([[ccLAll with f(g(c)); id<Esc>Godef d := \forall x \exists y x \cdot 12 \ne y<Esc>3G]])
  shows("the quantifiers have their words", "%", "def d := ∀x ∃y x · 12 ≠ y")
  for column, expected in pairs({ [10] = "harropOperator", [22] = "harropOperator", [25] = "harropConstant" }) do
    local group = lua("return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('$'), ..., 1), 'name')", column)
    assert(group == expected, "the symbol at " .. column .. " is highlighted as " .. group)
  end
  has_lens("extract the witness y := g(c)")
  says("the proof gives the witness y := g(c)")
  keys("<C-w>w/Replace<CR><CR>")
  shows("the goal is replaced", "witness.hrp", "theorem t: ∀x P(x) ⇒ P(f(g(c))) {")
end

local function a_wrong_witness_is_shown_with_a_model()
  open("wrong.hrp", "use IQC\ntheorem t: P(a), Q(c) ⇒ ∃x P(x) {\n  REx with c\n  ?\n}")
  keys("4G$")
  says("w0 has d0 and d1")
end

local function only_trouble_is_underlined()
  open("quiet.hrp", example("tour"))
  eventually(
    "one rule is underlined, and the label of the other is a hint",
    [[
    local marks = vim.api.nvim_buf_get_extmarks(0, -1, { 0, 0 }, { 13, 0 }, { details = true })
    local groups = vim.iter(marks):map(function(mark) return mark[4].hl_group or mark[4].sign_hl_group end)
    local shown = groups:filter(function(group) return vim.startswith(group, "Diagnostic") end):totable()
    table.sort(shown)
    return vim.deep_equal(shown, { "DiagnosticSignWarn", "DiagnosticUnderlineWarn" })
      and vim.diagnostic.get(0, { lnum = 3 })[1].severity == vim.diagnostic.severity.HINT
    ]]
  )
end

local function a_refutation()
  open("refute.hrp", "lemma l: ⊤ by RTop\nforbid auto\nrefute lem: p ∨ ¬p {\n  ?\n}")
  keys("4G")
  says("A model has a line for each world")
  keys("ccauto<Esc>")
  editor.codes_are("it is forbidden", "forbidden")
  keys("ccw0 lies below w1<CR>w1 forces p<Esc>")
  says("lem ✓ refuted")
  says("p ∨ ¬p w1 p w1 ¬p none")
  keys(":HarropExport ++bare tikz<CR>")
  told("lem.tex")
  assert(vim.startswith(assert(vim.fn.readfile(editor.folder .. "/lem.tex")[1]), "\\begin{tikzpicture}"))
  keys(":write<CR>")
end

local function a_snippet()
  open("snippet.hrp", "lemma l: ⊤ by RTop\n")
  keys("Gatheo<C-x><C-o>")
  eventually("a keyword and a snippet are offered", "return #vim.fn.complete_info().items == 2")
  keys("<C-n><C-y>")
  eventually("the name is selected", "return vim.fn.mode() == 's'")
  keys("mine<Esc>")
  shows("the snippet is filled in", "%", "theorem mine: p ∧ q ⇒ q ∧ p {\n  ?\n}")
end

local function a_dead_server()
  local function status_is(expected)
    eventually("the status is " .. expected, "return require('harrop').status() == ...", expected)
  end
  for _, signal in ipairs({ "sigkill", "sigterm" }) do
    status_is("Harrop running")
    says("mine ○ 1 hole")
    lua(
      [[
      assert(not vim.fn.execute("messages"):find("has stopped"))
      for _, child in ipairs(vim.api.nvim_get_proc_children(vim.uv.os_getpid())) do vim.uv.kill(child, ...) end
      ]],
      signal
    )
    status_is("Harrop stopped")
    told("the server has stopped")
    says("nothing is being checked")
    keys(":messages clear | HarropRestart<CR>")
  end
  status_is("Harrop running")
  local before = lua("return require('harrop').client(0).id")
  keys(":HarropRestart<CR>")
  eventually("a live server is replaced", "return (require('harrop').client(0) or { id = 0 }).id > ...", before)
  editor.codes_are("the new server checks", "hole")
  assert(not lua("return vim.fn.execute('messages')"):find("has stopped"), "a restart is no failure")
  keys("<C-w>w")
  status_is("")
end

return {
  the_state_of_a_theorem,
  prove_by_keys,
  a_dead_end_and_the_way_round_it,
  a_calculus_as_its_book_has_it,
  the_arrow_is_the_authors,
  each_conclusion_has_its_line,
  an_action_leads_to_its_hole,
  extraction_and_its_refusal,
  a_term_is_asked_for_and_a_witness_is_shown,
  a_wrong_witness_is_shown_with_a_model,
  only_trouble_is_underlined,
  a_refutation,
  a_snippet,
  a_dead_server,
}
