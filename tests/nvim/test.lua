-- Editing, exports and files. It also runs the other tests of this folder.
package.path = "tests/nvim/?.lua;" .. package.path
local editor = require("editor")
local lua, keys, eventually, shows = editor.lua, editor.keys, editor.eventually, editor.shows
local root, folder, codes_are = editor.root, editor.folder, editor.codes_are
local file = folder .. "/tour.hrp"
vim.fn.writefile(vim.fn.readfile("examples/tour.hrp"), file)

local LABELS = "constructive no-constructive-calculus not-constructive verdict"

local function work_on_an_example()
  lua("vim.cmd.edit(...)", file)
  codes_are("both kinds of label", LABELS)
  assert(lua("return vim.fn.synIDattr(vim.fn.synID(4, 1, 1), 'name')") == "harropDeclaration", "highlighting")
  eventually("inlay hints", "return #vim.lsp.inlay_hint.get({ bufnr = 0 }) == 3")
  eventually("code lenses", "return #lenses(0) == 4")

  lua("vim.fn.search('^rule \\\\zs'); vim.lsp.buf.hover({ focusable = false })")
  eventually("a hover shows no backslash", "return everything():find('\\nAx_R: ', 1, true) ~= nil")
  keys("gg:HarropGoals<CR>/ROr2<CR>")
  shows("the goal in the first case", "harrop://goals", "swap\n✓ proved\n\n1 goal at the cursor\n    p\n  ⇒ q ∨ p")
  keys("j")
  shows("the goal follows the cursor", "harrop://goals", "1 goal at the cursor\n    q\n  ⇒ q ∨ p")
  keys("<C-w>wG?LOr<CR><CR>")
  eventually("the tree leads to the source", "return vim.api.nvim_get_current_line() == '  LOr'")

  keys("/pick:<CR>")
  eventually("the cursor is on pick", "return vim.startswith(vim.api.nvim_get_current_line(), 'theorem pick')")
  lua([[
    local function is_replace(action) return vim.startswith(action.title, "Replace") end
    vim.lsp.buf.code_action({ apply = true, filter = is_replace })
  ]])
  shows("the goal is replaced", "%", "theorem pick: a, a → b ⇒ b {")

  -- The same file in a second window.
  keys([[:split<CR>Golemma  x: p \wedge q \seq \neg r \to q \or \neg\neg r by ?<Esc>]])
  shows("abbreviations keep their spaces, except a prefix", "%", "lemma  x: p ∧ q ⇒ ¬r → q ∨ ¬¬r by ?")
  codes_are("the hole is seen, and no error", "constructive hole no-constructive-calculus not-constructive verdict")
  keys("sauto<Esc>:write<CR>")
  local formatted = "lemma x: p ∧ q ⇒ ¬r → q ∨ ¬¬r by auto"
  eventually("saving formats", "return vim.fn.readfile(..., '', -1)[1] == select(2, ...)", file, formatted)
  codes_are("saving checks", LABELS)

  keys(":HarropExport latex<CR>")
  eventually("export", "return vim.fn.filereadable(...) == 1", folder .. "/x.tex")
  lua("vim.cmd.cd(...)", folder)
  for typed, written in pairs({
    ["svg my proof.svg"] = "my proof.svg",
    ["json an\\ escape.json"] = "an escape.json",
    ["%:r.svg"] = "tour.svg",
    ["json " .. folder] = "x.json",
  }) do
    keys(":HarropExport " .. typed .. "<CR>")
    eventually("export to " .. typed, "return vim.fn.filereadable(...) == 1", written)
  end
  assert(vim.deep_equal(lua("return vim.fn.getcompletion('HarropExport s', 'cmdline')"), { "svg" }), "formats")
  assert(lua("return vim.fn.getcompletion('HarropExport svg tour.h', 'cmdline')[1]") == "tour.hrp", "files")
  lua("vim.cmd('checkhealth harrop')")
  shows("the health check", "%", "the server is running")
  lua("vim.cmd.helptags(... .. '/editors/nvim/doc'); vim.cmd.help('HarropGoals')", root)
  shows("the help page", "%", "*:HarropGoals*")
  -- The file is wiped while the colours of an edit are still due.
  lua([[
    local defer = vim.defer_fn
    timers = {}
    vim.defer_fn = function(work, delay)
      table.insert(timers, defer(work, delay))
      return timers[#timers]
    end
    vim.fn.appendbufline(..., 0, '// edit')
    vim.cmd.bwipeout({ ..., bang = true })
    vim.defer_fn = defer
  ]], file)
  eventually("no timer is due", "return vim.iter(timers):all(function(it) return it:is_closing() end)")
  shows("the goals of a closed file go", "harrop://goals", "Put the cursor in a proof")
end

local function close_the_last_window()
  for _, closing in ipairs({ "q", ":HarropGoals<CR>" }) do
    lua("vim.cmd('tabonly | only | buffer harrop://goals')")
    keys(closing)
    eventually("the last window shows another buffer", "return vim.fn.bufname() ~= 'harrop://goals'")
  end
end

local function type_into_an_unnamed_buffer()
  keys(":enew<CR>:set filetype=harrop<CR>ilemma a: p by ?<Esc>")
  codes_are("an unnamed buffer is checked", "dead-end hole")
  keys(":enew<CR>:set filetype=harrop<CR>ilemma b: p by x<Esc>")
  codes_are("and so is a second", "unknown-name")
  keys(":write named.hrp<CR>")
  eventually("writing names it", "return vim.fn.expand('%:t') == 'named.hrp' and not vim.bo.modified")
  keys("s?<Esc>")
  codes_are("it is checked under its name", "dead-end hole")
end

local function work_outside_a_repository()
  local base, user = folder .. "/course/lib/base.hrp", folder .. "/course/app/user.hrp"
  for path, lines in pairs({
    [base] = { "lemma shared: true by RTop" },
    [user] = { 'import "../lib/base.hrp"', "lemma mine: true by shared" },
  }) do
    vim.fn.mkdir(vim.fs.dirname(path), "p")
    vim.fn.writefile(lines, path)
  end
  lua("vim.cmd.cd(vim.fs.dirname(...)); vim.cmd.edit(...)", base)
  eventually("the server is attached", "return #lenses(0) == 1")
  keys("w")
  eventually("the cursor is on the name", "return vim.fn.expand('<cword>') == 'shared'")
  lua("vim.lsp.buf.references(nil, { on_list = function(list) found = #list.items end })")
  eventually("the use in another folder is found", "return found == 2")
  keys(":HarropMove ../basics.hrp<CR>")
  eventually("the file has moved", "return vim.fn.expand('%:t') == 'basics.hrp'")
  -- Neovim answers while it writes the buffer under its new name. Only then does it drop the old one.
  eventually("the move has ended", "return vim.fn.buflisted(" .. vim.inspect(base) .. ") == 0")
  shows("its import has followed", user, 'import "../basics.hrp"')
  lua("vim.cmd.bwipeout(); vim.cmd.buffer(...)", user)
  vim.fn.writefile({ "lemma shared: true by ?" }, folder .. "/course/basics.hrp")
  codes_are("a change on disk is seen", "incomplete")
end

local passed, failure = pcall(function()
  editor.start_up()
  local tests = { work_on_an_example, close_the_last_window, type_into_an_unnamed_buffer, work_outside_a_repository }
  for _, test in ipairs(vim.list_extend(vim.list_extend(tests, require("studying")), require("proving"))) do
    test()
    local messages = lua("return vim.fn.execute('messages')")
    assert(not messages:find("rror") and not messages:find("E%d+:"), messages)
    -- nvim-lspconfig has deprecated its own `setup`.
    assert(editor.start == "lspconfig" or not messages:find("deprecated"), messages)
  end
end)
editor.stop()
local run = "Neovim " .. tostring(vim.version()) .. " through " .. editor.start
io.stdout:write(run .. ": " .. (passed and "passed" or "FAILED: " .. failure) .. "\n")
vim.cmd(passed and "quitall!" or "cquit 1")
