vim.api.nvim_create_user_command("HarropGoals", function()
  require("harrop.goals").toggle()
end, { desc = "Open or close the goals at the cursor" })

vim.api.nvim_create_user_command("HarropExport", function(command)
  require("harrop.export").command(command.args, command.bang)
end, {
  desc = "Export the proof at the cursor",
  nargs = "*",
  bang = true,
  complete = function(lead, line, cursor)
    return require("harrop.export").complete(lead, line:sub(1, cursor))
  end,
})

vim.api.nvim_create_user_command("HarropMove", function(command)
  require("harrop.move").move(command.args)
end, { desc = "Move this file, and mend the imports", nargs = 1, complete = "file" })

for name, link in pairs({
  HarropTitle = "Title",
  HarropBar = "Comment",
  HarropHole = "DiagnosticInfo",
  HarropError = "DiagnosticError",
  HarropNotConstructive = "DiagnosticWarn",
  HarropCurrent = "Visual",
}) do
  vim.api.nvim_set_hl(0, name, { link = link, default = true })
end
