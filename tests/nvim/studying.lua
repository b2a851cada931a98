-- The structural properties of a calculus, and cut elimination.
local editor = require("editor")
local lua, keys, eventually, shows = editor.lua, editor.keys, editor.eventually, editor.shows

local TABLE = "harrop://structure"

local function open()
  local path = editor.folder .. "/cut.hrp"
  vim.fn.writefile(vim.fn.readfile(editor.root .. "/examples/cut.hrp"), path)
  lua("vim.cmd('tabonly | only | edit! ' .. ...)", path)
  eventually("each has its lens", "return select(2, table.concat(lenses(0)):gsub('is cut admissible', '')) == 2")
end

local function go_to(pattern)
  lua("vim.fn.cursor(1, 1); assert(vim.fn.search(...) > 0)", pattern)
end

local function a_table_opens_to_its_cases()
  open()
  go_to("^calculus S4")
  lua("vim.lsp.codelens.run()")
  shows("the lens asks", TABLE, "▸ cut                ✓ holds")
  keys("<C-w>w/▸ cut<CR><CR>")
  shows("a row opens to its proof", TABLE, "▸ Box4 against Open")
  keys("/Box4 against Box4<CR><CR>")
  shows("and a case to its derivations", TABLE, "cut(IH)")
  keys("q")
  eventually("the table is closed", "return vim.fn.bufexists(...) == 0", TABLE)

  go_to("^calculus S5")
  keys(":HarropAdmissible<CR>")
  shows("the command asks too", TABLE, "✗ fails  ⇒ □¬□p, p is not provable")
  keys(":HarropExport appendix<CR>")
  eventually("the appendix is written", "return vim.fn.filereadable(...) == 1", editor.folder .. "/S5.tex")
  keys("G:HarropAdmissible<CR>")
  shows("elsewhere it says where to ask", TABLE, "Nothing is proved")
end

local function a_cut_is_reduced_and_eliminated()
  open()
  for _, step in ipairs({ { "Reduce", "{\n  cut with p ∨ r\n" }, { "Eliminate", "{\n  ROr2\n  id\n}" } }) do
    go_to("^  cut\\zs")
    lua(
      [[
      local title = ...
      local function is_it(action) return vim.startswith(action.title, title) end
      vim.lsp.buf.code_action({ apply = true, filter = is_it })
      ]],
      step[1]
    )
    shows(step[1], "%", step[2])
    eventually("the new text is checked", "return not vim.iter(require('harrop').client(0).requests):next()")
  end
  lua("vim.cmd.write()")
end

return { a_table_opens_to_its_cases, a_cut_is_reduced_and_eliminated }
