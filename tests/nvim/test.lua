-- Drives a real Neovim, embedded in this one so that keys are typed as a user types them.
-- HARROP_START chooses how the server is started: lspconfig, enable or setup.
local root, start = vim.fn.getcwd(), vim.env.HARROP_START
local folder = vim.fn.tempname()
vim.fn.mkdir(folder, "p")
local file = folder .. "/tour.hrp"
vim.fn.writefile(vim.fn.readfile("examples/tour.hrp"), file)

local editor = vim.fn.jobstart({ vim.v.progpath, "--embed", "--headless", "--clean", "-n" }, { rpc = true })

local function lua(code, ...)
  return vim.rpcrequest(editor, "nvim_exec_lua", code, { ... })
end

local function keys(typed)
  vim.rpcrequest(editor, "nvim_input", typed)
end

local function eventually(what, code, ...)
  local arguments = { ... }
  local holds = vim.wait(tonumber(vim.env.HARROP_PATIENCE or "60000"), function()
    return not vim.rpcrequest(editor, "nvim_get_mode").blocking and lua(code, unpack(arguments)) == true
  end, 20)
  assert(holds, what .. "\n" .. lua("return text(0) .. '\\n' .. vim.fn.execute('messages')"))
end

local function shows(what, buffer, part)
  local code = "local buffer, part = ...; return text(vim.fn.bufnr(buffer)):find(part, 1, true) ~= nil"
  eventually(what, code, buffer, part)
end

local function codes_are(what, expected)
  eventually(what, "return codes() == ...", expected)
end

local LABELS = "constructive no-constructive-calculus not-constructive verdict"

local function run()
  lua(
    [[
    local root, lspconfig, start = ...
    vim.opt.runtimepath:append({ root .. "/editors/nvim", lspconfig })
    vim.cmd("runtime! plugin/harrop.lua plugin/lspconfig.lua ftdetect/harrop.lua")
    vim.o.more, vim.o.cmdheight = false, 5
    local starts = {
      lspconfig = function() require("lspconfig").harrop.setup({}) end,
      enable = function() vim.lsp.enable("harrop") end,
      setup = require("harrop").setup,
    }
    starts[start]()
    function text(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") end
    function codes()
      local found = vim.tbl_map(function(diagnostic) return diagnostic.code end, vim.diagnostic.get(0))
      table.sort(found)
      return table.concat(found, " ")
    end
    ]],
    root,
    vim.env.HARROP_LSPCONFIG,
    start
  )
  lua("vim.cmd.edit(...)", file)
  codes_are("both kinds of label", LABELS)
  assert(lua("return vim.fn.synIDattr(vim.fn.synID(4, 1, 1), 'name')") == "harropDeclaration", "highlighting")
  eventually("inlay hints", "return #vim.lsp.inlay_hint.get({ bufnr = 0 }) == 3")
  eventually("code lenses", "return #vim.lsp.codelens.get(0) == 4")

  keys(":HarropGoals<CR>/ROr2<CR>")
  shows("the goal in the first case", "harrop://goals", "swap: 1 goal\n\n  p ⇒ q ∨ p")
  keys("j")
  shows("the goal follows the cursor", "harrop://goals", "swap: 1 goal\n\n  q ⇒ q ∨ p")
  keys("<C-w>w/LOr<CR><CR>")
  eventually("the tree leads to the source", "return vim.api.nvim_get_current_line() == '  LOr'")

  keys("/pick:<CR>")
  eventually("the cursor is on pick", "return vim.startswith(vim.api.nvim_get_current_line(), 'theorem pick')")
  lua([[
    local function is_replace(action) return vim.startswith(action.title, "Replace") end
    vim.lsp.buf.code_action({ apply = true, filter = is_replace })
  ]])
  shows("the goal is replaced", "%", "theorem pick: a, a → b ⇒ b {")

  -- The same file in a second window.
  keys([[:split<CR>Golemma  x: p \wedge q \seq \neg r \to q by ?<Esc>]])
  shows("abbreviations keep their spaces", "%", "lemma  x: p ∧ q ⇒ ¬ r → q by ?")
  codes_are("the hole is seen, and no error", "constructive hole no-constructive-calculus not-constructive verdict")
  keys("sauto<Esc>:write<CR>")
  eventually("saving formats", "return vim.fn.readfile(..., '', -1)[1] == 'lemma x: p ∧ q ⇒ ¬r → q by auto'", file)
  codes_are("saving checks", LABELS)

  keys(":HarropExport latex<CR>")
  eventually("export", "return vim.fn.filereadable(...) == 1", folder .. "/x.tex")
  lua("vim.cmd('checkhealth harrop')")
  shows("the health check", "%", "the server is running")
  lua("vim.cmd.helptags(... .. '/editors/nvim/doc'); vim.cmd.help('HarropGoals')", root)
  shows("the help page", "%", "*:HarropGoals*")
  lua("vim.cmd.bwipeout({ ..., bang = true })", file)
  shows("the goals of a closed file go", "harrop://goals", "Put the cursor in a proof")
  local messages = lua("return vim.fn.execute('messages')")
  assert(not messages:find("rror"), messages)
end

local passed, failure = pcall(run)
vim.fn.jobstop(editor)
io.stdout:write("Neovim through " .. start .. ": " .. (passed and "passed" or "FAILED: " .. failure) .. "\n")
vim.cmd(passed and "quitall!" or "cquit 1")
